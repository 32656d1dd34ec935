//! Infers which properties and languages a history keeps on its terms and out of their versions.

use super::shares::Statements;
use crate::model::labels::TextKind;
use crate::model::{Chains, Role, Scope};
use crate::rdf::{Dictionary, Graph, Id, Triple};
use crate::settings::Settings;
use std::collections::BTreeSet;

/// Adds to a list's settings the properties and languages that its terms use and none of their newest
/// versions does. Returns the list's graph, and the asides that would make a term differ from its
/// newest version even so.
pub fn infer(
    dictionary: &mut Dictionary,
    settings: &mut Settings,
    statements: Statements,
) -> (Graph, Vec<Triple>) {
    let (certain, asides) = (Graph::from(statements.certain), Graph::from(statements.asides));
    let graph = certain.union(&asides);
    if !settings.kind.defines_terms() {
        return (graph, Vec::new());
    }
    let scope = Scope::new(settings, dictionary);
    let (list, chains) = (scope.list, Chains::read(dictionary, &graph));
    let newest = |term| chains.newest(term).map(|version| version.iri);
    let pairs: Vec<(Id, Id)> = scope
        .inventory(dictionary, &graph)
        .terms
        .into_iter()
        .filter_map(|term| Some((term, newest(term)?)))
        .collect();
    let used_by = |subject: fn(&(Id, Id)) -> Id| {
        let is_content = |&t: &Triple| {
            scope.role(dictionary, t) == Role::Content && !scope.is_link_to_list(dictionary, t)
        };
        let content: Vec<Triple> = pairs
            .iter()
            .flat_map(|pair| graph.about(subject(pair)).iter())
            .filter(is_content)
            .collect();
        let properties: BTreeSet<&str> =
            content.iter().map(|triple| dictionary.text(triple.predicate)).collect();
        let languages: BTreeSet<String> = content
            .iter()
            .filter_map(|triple| Some(dictionary.language(triple.object)?.to_lowercase()))
            .collect();
        (properties, languages)
    };
    let ((on_terms, in_terms), (on_versions, in_versions)) =
        (used_by(|pair| pair.0), used_by(|pair| pair.1));

    // A version that lacks a label, a definition or a statement of the W3C's vocabularies is faulty.
    let texts = [TextKind::Label, TextKind::Definition]
        .map(|kind| kind.properties(dictionary, settings))
        .concat();
    let is_essential = |property: &str| {
        property.starts_with("http://www.w3.org/")
            || texts.iter().any(|&id| dictionary.text(id) == property)
    };
    let unversioned = on_terms
        .difference(&on_versions)
        .filter(|property| !on_versions.is_empty() && !is_essential(property));
    settings.content.unversioned_properties =
        unversioned.map(|&property| property.to_owned()).collect();
    if !in_terms.is_subset(&in_versions) {
        settings.content.versioned_languages = in_versions.into_iter().collect();
    }

    let scope = Scope::with_list(settings, list);
    let is_stray = |&t: &Triple| {
        scope.role(dictionary, t) == Role::Content
            && !certain.contains(t)
            && newest(t.subject)
                .is_some_and(|version| !graph.about(version).has(t.predicate, t.object))
    };
    let strays: Vec<Triple> = asides.iter().filter(is_stray).collect();
    (graph.minus(&strays.clone().into()), strays)
}
