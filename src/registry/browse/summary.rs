//! The few facts that a page shows about a term in a link or a listing, and the order in which
//! terms are listed.

use super::borrowing;
use crate::date::Date;
use crate::error::Result;
use crate::language::Collation;
use crate::model::Scope;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Graph, Id, last_segment, well_known};
use crate::registry::lookup::describe;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::sorting::SharedSort;

#[derive(Debug, Clone, Copy)]
pub struct Summary {
    pub term: Id,
    pub label: Option<Id>,
    /// The term's code, such as `P1.07`.
    pub notation: Option<Id>,
    pub is_deprecated: bool,
}

impl Summary {
    /// Reads a term's label, notation and deprecation from a graph. The label is the one that best
    /// suits a reader of `languages`.
    pub fn of(
        dictionary: &Dictionary,
        scope: &Scope<'_>,
        graph: &Graph,
        term: Id,
        languages: &[&str],
    ) -> Self {
        let about = graph.about(term);
        let notations = about.objects(well_known::NOTATION).filter(|&id| dictionary.is_literal(id));
        Self {
            term,
            label: Texts::new(dictionary, scope.settings, graph, TextKind::Label)
                .best(term, languages),
            notation: notations.min_by_key(|&id| dictionary.text(id)),
            is_deprecated: scope.is_deprecated(dictionary, about),
        }
    }

    /// Loads a term's label, its code (`skos:notation`) and whether it is deprecated, as of
    /// `release`.
    pub fn load(
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        release: &Release,
        day: Option<Date>,
        term: Id,
        languages: &[&str],
    ) -> Result<Self> {
        let mut graph = describe::labels(snapshot, vocabulary, release, term)?;
        if vocabulary.settings().kind.borrows() {
            graph = borrowing::with_lenders_words(snapshot, release, day, graph, &[term])?;
        }
        let mut scope = release.scope(snapshot.dictionary_mut());
        // The newest release's settings decide which properties give labels, even when an older
        // release is shown.
        scope.settings = vocabulary.settings();
        Ok(Self::of(snapshot.dictionary(), &scope, &graph, term, languages))
    }
}

/// Sorts terms by their `skos:notation` codes and then by their labels, with the deprecated terms
/// last. Texts are compared by the alphabet of the first of the reader's `languages` in which any
/// of the terms is labelled.
pub fn sort<T>(
    dictionary: &Dictionary,
    languages: &[&str],
    terms: &mut [T],
    summary: impl Fn(&T) -> Summary,
) {
    let tags = terms.iter().filter_map(|term| dictionary.language(summary(term).label?));
    let used = tags.map(|tag| crate::language::distance(languages, Some(tag)).0).min();
    let collation =
        Collation::of(used.and_then(|at| languages.get(at)).or(languages.last()).unwrap_or(&""));
    terms.shared_sort_by_key(|term| {
        let Summary { term, label, notation, is_deprecated } = summary(term);
        let iri = dictionary.text(term);
        let name = last_segment(iri.trim_end_matches('/'));
        let notation = notation.map(|id| collation.key(dictionary.text(id)));
        let label = collation.key(label.map_or(name, |id| dictionary.text(id)));
        (is_deprecated, notation.is_none(), notation, label, iri)
    });
}
