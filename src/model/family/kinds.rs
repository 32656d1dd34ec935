//! Decides the namespace of each list, and whether it defines its terms or borrows them.

use super::discover::{FoundList, FoundLists};
use crate::model::Chains;
use crate::model::infer::namespace_of;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Iri, Namespace, Triple, shared_start, split_origin};
use crate::settings::{ListKind, Settings, VocabularyName};
use std::cmp::Reverse;

pub enum FoundKind {
    Defining(Namespace),
    /// A list that borrows the terms of this namespace. The number is the lender's position among
    /// the lists found in the import, or `None` if the lender is not one of them.
    Borrowing(Namespace, Option<usize>),
    Group,
}

impl FoundKind {
    /// Returns the settings for a list of this kind. `names` has the name of every list found in
    /// the import, and `at` is this list's position in it. `parts` is used only for a group.
    pub fn settings(
        &self,
        names: &[VocabularyName],
        at: usize,
        iri: Iri,
        parts: Vec<VocabularyName>,
    ) -> Settings {
        let name = names[at].clone();
        match self {
            Self::Defining(namespace) => Settings::new(name, namespace.clone(), Some(iri)),
            Self::Borrowing(namespace, lender) => Settings {
                kind: ListKind::Borrowing { lender: lender.map(|at| names[at].clone()) },
                ..Settings::new(name, namespace.clone(), Some(iri))
            },
            Self::Group => Settings::for_group(name, iri, parts),
        }
    }
}

/// Decides for each found list whether it defines its terms, borrows them, or is a group. Of the
/// lists that share a namespace, at most one defines its terms.
pub fn decide(dictionary: &Dictionary, graph: &Graph, found: &FoundLists) -> Vec<FoundKind> {
    let lists = &found.lists;
    let chains = &Chains::read(dictionary, &with_owners(graph, found));
    let namespaces: Vec<Namespace> =
        lists.iter().map(|list| namespace(dictionary, graph, list, chains)).collect();
    let could_define = |at: usize| {
        let list = &lists[at];
        let namespace = &namespaces[at];
        let is_own = namespace.starts_with(dictionary.text(list.iri).trim_end_matches(['/', '#']));
        !list.is_group
            && list.ever_held.iter().any(|&term| chains.newest(term).is_some())
            && split_origin(namespace).is_none_or(|(_, path)| !path.is_empty())
            // In TDWG's model, a term list that defines terms has their namespace as its IRI. So a
            // list whose `rdf:type` is TDWG's term list can define terms only if their namespace
            // starts with its IRI.
            && (is_own || !graph.about(list.iri).has(TYPE, TERM_LIST))
    };
    let definer = |namespace: &Namespace| {
        let rivals =
            (0..lists.len()).filter(|&at| namespaces[at] == *namespace && could_define(at));
        rivals.min_by_key(|&at| {
            let iri = dictionary.text(lists[at].iri);
            (
                iri != namespace.as_str(),
                Reverse((lists[at].ever_held.len(), shared_start(iri, namespace))),
            )
        })
    };
    let kind = |(at, namespace): (usize, &Namespace)| match definer(namespace) {
        _ if lists[at].is_group => FoundKind::Group,
        Some(definer) if definer == at => FoundKind::Defining(namespace.clone()),
        lender => FoundKind::Borrowing(namespace.clone(), lender),
    };
    namespaces.iter().enumerate().map(kind).collect()
}

/// Returns a graph with each version's `dcterms:issued` and `dcterms:isVersionOf`, from which
/// [`Chains::read`] puts the versions in order. The `dcterms:isVersionOf` statements are made here,
/// because the files may state only the inverse, `dcterms:hasVersion`.
fn with_owners(graph: &Graph, found: &FoundLists) -> Graph {
    let dates = graph.iter().filter(|triple| {
        triple.predicate == ISSUED && found.owner(triple.subject) != triple.subject
    });
    dates
        .flat_map(|date| {
            [date, Triple::new(date.subject, IS_VERSION_OF, found.owner(date.subject))]
        })
        .collect()
}

/// Returns the namespace that a list states, or else what the IRIs of its terms start with.
fn namespace(
    dictionary: &Dictionary,
    graph: &Graph,
    list: &FoundList,
    chains: &Chains,
) -> Namespace {
    let stated =
        graph.about(list.iri).objects(PREFERRED_NAMESPACE).map(|id| dictionary.text(id).trim());
    let holds_a_term = |namespace: &&str| {
        list.members.is_empty()
            || list.members.iter().any(|&term| dictionary.is_in(term, namespace))
    };
    if let Some(stated) = stated.filter(holds_a_term).min().and_then(|text| text.parse().ok()) {
        return stated;
    }
    // Infer the namespace only from the members that have versions, if there are any. A member with
    // no versions may not be one of the list's terms.
    let versioned: Vec<Id> =
        list.ever_held.iter().copied().filter(|&term| chains.newest(term).is_some()).collect();
    let terms =
        if versioned.is_empty() { Vec::from_iter(list.members.iter().copied()) } else { versioned };
    let own = dictionary.text(list.iri);
    let is_under_own = |&term: &Id| {
        dictionary.text(term).strip_prefix(own).is_some_and(|name| !name.contains('#'))
    };
    if terms.is_empty() || own.ends_with(['/', '#']) && terms.iter().all(is_under_own) {
        return dictionary.iri(list.iri).into();
    }
    let starts = terms.iter().map(|&term| namespace_of(dictionary.text(term)).unwrap_or_default());
    let common = starts.reduce(|a, b| {
        if a == b { a } else { up_to_separator(&a[..a.floor_char_boundary(shared_start(a, b))]) }
    });
    Iri::new_unchecked(common.filter(|start| !start.is_empty()).unwrap_or(own)).into()
}

fn up_to_separator(start: &str) -> &str {
    &start[..start.rfind(['/', '#', ':']).map_or(0, |at| at + 1)]
}
