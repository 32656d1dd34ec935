//! Decides whether a change to a term can break the data or the programs that use the term.
//!
//! A change can do so if data that was right becomes wrong, or if something that could be inferred
//! no longer can. A new parent or type, and a wider domain or range, have neither effect.

use super::Role;
use super::vocabulary_state::VocabularyState;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdSet, Triple};

/// The classes and properties at the top of every hierarchy. Naming one as a parent, a domain or a
/// range says nothing, so such statements are ignored.
const UNIVERSAL: [&str; 4] = [
    "http://www.w3.org/2002/07/owl#Thing",
    "http://www.w3.org/2000/01/rdf-schema#Resource",
    "http://www.w3.org/2002/07/owl#topObjectProperty",
    "http://www.w3.org/2002/07/owl#topDataProperty",
];

/// Returns the reasons, such as "range changed", why the change to a term can break data or
/// programs that use it. The term is in use in both `old` and `new`.
pub(super) fn reasons(
    dictionary: &Dictionary,
    old: &VocabularyState<'_>,
    new: &VocabularyState<'_>,
    term: Id,
) -> Vec<&'static str> {
    let values = |state: &VocabularyState<'_>, properties: &[Id]| -> Vec<Id> {
        let counts = |&triple: &Triple| {
            properties.contains(&triple.predicate)
                && !UNIVERSAL.contains(&dictionary.text(triple.object))
                // A type such as `owl:DeprecatedClass` only deprecates the term, so it is not
                // counted among the term's types.
                && state.scope.role(dictionary, triple) != Role::Deprecation
        };
        state.triples.about(term).iter().filter(counts).map(|triple| triple.object).collect()
    };
    let lost = |properties: &[Id]| {
        let kept = values(new, properties);
        let mut lost = values(old, properties);
        lost.retain(|id| dictionary.is_iri(*id) && !kept.contains(id));
        lost
    };
    // Tells whether the term's domain or range has become narrower. `demand` is `rdfs:domain` or
    // `rdfs:range`. Data must belong to all the classes given with that property, so adding a class
    // narrows it, unless an old class implies the new one. `choices` is schema.org's
    // `domainIncludes` or `rangeIncludes`, with `http` and with `https`. Data may belong to any one
    // of the classes given with those, so removing a class narrows it.
    let is_narrowed = |demand: Id, choices: [Id; 2]| {
        let before: Vec<_> = values(old, &[demand])
            .into_iter()
            .map(|class| members(dictionary, &old.triples, class))
            .collect();
        let is_implied = |class| {
            let allowed = members(dictionary, &new.triples, class);
            before.iter().any(|classes| {
                classes.iter().all(|&class| is_within(&new.triples, class, &allowed))
            })
        };
        let allowed = values(new, &choices);
        let has_new_demand = !values(new, &[demand]).into_iter().all(is_implied);
        let has_lost_a_choice = !allowed.is_empty()
            && lost(&choices).into_iter().any(|class| !is_within(&new.triples, class, &allowed));
        has_new_demand || has_lost_a_choice
    };
    let parents = lost(&[SUB_CLASS_OF, SUB_PROPERTY_OF, BROADER]);
    let mut reasons = Vec::new();
    if !lost(&[TYPE]).is_empty() {
        reasons.push("type changed");
    }
    if is_narrowed(DOMAIN, [DOMAIN_INCLUDES_HTTP, DOMAIN_INCLUDES_HTTPS]) {
        reasons.push("domain changed");
    }
    if is_narrowed(RANGE, [RANGE_INCLUDES_HTTP, RANGE_INCLUDES_HTTPS]) {
        reasons.push("range changed");
    }
    // `parents` are those that the term no longer links to. Such a parent is not lost if it still
    // links to the term with `skos:narrower`.
    if parents.iter().any(|&parent| !new.triples.about(parent).has(NARROWER, term)) {
        reasons.push("parent changed");
    }
    reasons
}

/// Returns the members of a class that is an `owl:unionOf`, or else the class alone.
fn members(dictionary: &Dictionary, graph: &Graph, class: Id) -> Vec<Id> {
    if !dictionary.is_blank(class) {
        return vec![class];
    }
    let first_cell = graph.about(class).object(UNION_OF);
    let mut seen = IdSet::default();
    let cells = std::iter::successors(first_cell, |&cell| graph.about(cell).object(REST))
        .take_while(|&cell| seen.insert(cell));
    let members: Vec<Id> = cells.filter_map(|cell| graph.about(cell).object(FIRST)).collect();
    if members.is_empty() { vec![class] } else { members }
}

/// Whether a class is one of the `allowed` classes, or a subclass of one of them at any depth.
fn is_within(graph: &Graph, class: Id, allowed: &[Id]) -> bool {
    let mut pending = vec![class];
    let mut seen = IdSet::default();
    while let Some(class) = pending.pop() {
        if allowed.contains(&class) {
            return true;
        }
        for parent in graph.about(class).objects(SUB_CLASS_OF) {
            if seen.insert(parent) {
                pending.push(parent);
            }
        }
    }
    false
}
