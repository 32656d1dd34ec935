//! The rule `outside-namespace`. It finds subjects that look like the vocabulary's terms, but get
//! no versions because their IRIs are outside its namespace.

use super::kinds::TermKind;
use super::{Finding, IndexedHistory, Rule};
use crate::model::infer::namespace_of;
use crate::rdf::well_known::*;
use crate::rdf::{Id, split_origin};
use rustc_hash::FxHashMap;

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let IndexedHistory { dictionary, scope, graph, inventory, .. } = history;
    let own = scope.settings.namespace.as_str();
    let host = |iri| split_origin(iri).map(|(origin, _)| loosely(origin));
    let mut outsiders = FxHashMap::<&str, Vec<Id>>::default();
    for (subject, about) in graph.descriptions() {
        if history.descriptions.has(subject)
            || !dictionary.is_iri(subject)
            || scope.covers(dictionary, subject)
        {
            continue;
        }
        let kind = history.kind(subject);
        let iri = dictionary.text(subject);
        if kind == TermKind::Scheme {
            continue;
        }
        let Some(namespace) = namespace_of(iri) else { continue };
        let is_in_ours = about.has(IN_SCHEME, scope.list)
            || about.objects(BROADER).any(|parent| inventory.is_term(parent));
        let is_a_concept_of_ours = kind == TermKind::Concept
            && (is_in_ours || host(iri).is_some() && host(iri) == host(own));
        // Deprecated subjects are not reported, because a vocabulary that has moved to a new
        // namespace may still describe its old IRIs as deprecated.
        if (is_a_concept_of_ours || loosely(namespace) == loosely(own))
            && !scope.is_deprecated(dictionary, about)
        {
            outsiders.entry(namespace).or_default().push(subject);
        }
    }
    for (namespace, subjects) in outsiders {
        let remedy = if loosely(namespace) == loosely(own) {
            format!("write {own} in place of {namespace}")
        } else {
            "to version what is there, publish the file again as another vocabulary with that namespace, or give a new vocabulary a namespace that covers both".to_owned()
        };
        let Some(first) = subjects.iter().copied().min_by_key(|&id| dictionary.key(id)) else {
            continue;
        };
        let noun = if history.kind(first) == TermKind::Concept { "concept" } else { "subject" };
        let message = |count, _: &str| match count {
            1 => format!(
                "is the only {noun} in {namespace}, which is outside the namespace {own}, so it is no term and gets no versions; {remedy}"
            ),
            _ => format!(
                "is one of {count} {noun}s in {namespace}, which is outside the namespace {own}, so they are no terms and get no versions; {remedy}"
            ),
        };
        findings.push(history.finding_for_all(Rule::OutsideNamespace, first, subjects, message));
    }
}

/// Simplifies an IRI for a loose comparison, by dropping what people most often get wrong: the
/// scheme, `www.`, the letter case and the last separator. For example,
/// `https://www.Example.org/herb/` gives `example.org/herb`.
fn loosely(iri: &str) -> String {
    let rest = iri.split_once("://").map_or(iri, |(_, rest)| rest).to_lowercase();
    rest.trim_start_matches("www.").trim_end_matches(['/', '#']).to_owned()
}
