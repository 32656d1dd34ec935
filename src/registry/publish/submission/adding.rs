//! Adds a file's statements to the last release, and says what its author may not expect.

use super::Base;
use super::content::Remarks;
use crate::model::adding;
use crate::rdf::{Dictionary, Graph, Triple, headings};
use crate::text::some_of;
use std::collections::BTreeSet;

pub fn onto(
    dictionary: &Dictionary,
    base: Base<'_>,
    statements: &Graph,
    remarks: &mut Remarks,
) -> Graph {
    let added = adding::add(dictionary, base.scope, base.plain, statements);
    for &header in &added.own_headers {
        let header = dictionary.text(header);
        remarks.notes.push(format!("the header <{header}> describes the file, so it is not added"));
    }
    if !added.unknown_terms.is_empty() {
        let iris = BTreeSet::from_iter(
            added.unknown_terms.iter().map(|&term| format!("<{}>", dictionary.text(term))),
        );
        remarks.notes.push(format!(
            "the last release lacks {}; if that is no new term, correct its spelling",
            some_of(iris.into_iter(), 5)
        ));
    }
    let place = |text: &Triple| {
        let subject = dictionary.text(text.subject);
        let name = base.scope.settings.namespace.name_of(subject).unwrap_or(subject);
        format!("{name} ({})", headings::of(dictionary.text(text.predicate), None))
    };
    let places = BTreeSet::from_iter(added.beside_older.iter().map(place));
    if !places.is_empty() {
        remarks.notes.push(format!(
            "it adds a text beside an older one of the same language in {}; only a preferred label or a definition replaces the older text",
            some_of(places.into_iter(), 5)
        ));
    }
    added.graph
}
