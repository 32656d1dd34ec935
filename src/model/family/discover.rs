//! Finds the lists and groups in a graph, and what each of them holds.

use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet};
use crate::settings::VocabularyName;
use crate::sorting::SharedSort;

pub struct FoundList {
    pub iri: Id,
    pub is_group: bool,
    pub versions: Vec<Id>,
    /// The terms that the list has now, or the parts that the group has now.
    pub members: IdSet,
    /// The present members, together with every term or part that one of the list's versions has
    /// held.
    pub ever_held: IdSet,
}

pub struct FoundLists {
    /// The lists, in order of IRI.
    pub lists: Vec<FoundList>,
    positions: IdMap<usize>,
    /// The term, list or document that each version belongs to, keyed by the version.
    owners: IdMap<Id>,
}

impl FoundLists {
    /// Finds the lists and groups in a graph. A subject is one if it has TDWG's type for a term
    /// list, a vocabulary or a standard, or if its versions have `dcterms:hasPart`. `published` has
    /// the name of each list that the registry already has, by its IRI.
    pub fn of(dictionary: &Dictionary, graph: &Graph, published: &IdMap<VocabularyName>) -> Self {
        let owners = owners_of_versions(dictionary, graph);
        let mut versions = IdMap::<Vec<Id>>::default();
        let mut claimed = IdMap::<IdSet>::default();
        for (&version, &owner) in &owners {
            versions.entry(owner).or_default().push(version);
        }
        for triple in graph.iter().filter(|triple| triple.predicate == IS_PART_OF) {
            claimed.entry(triple.object).or_default().insert(triple.subject);
        }
        let parts =
            |holder| graph.about(holder).objects(HAS_PART).filter(|&part| dictionary.is_iri(part));
        let held = |&version: &Id| {
            parts(version).map(|member| owners.get(&member).copied().unwrap_or(member))
        };

        let mut lists = Vec::new();
        for (iri, about) in graph
            .descriptions()
            .filter(|(id, _)| dictionary.is_iri(*id) && !owners.contains_key(id))
        {
            let mut versions = versions.remove(&iri).unwrap_or_default();
            versions.shared_sort_by_key(|&version| {
                (
                    graph.about(version).object(ISSUED).map(|day| dictionary.text(day)),
                    dictionary.key(version),
                )
            });
            // A `dcterms:Standard` is a group only if it has parts, because that type is also given
            // to a standard's versions and to standards that are only cited.
            let is_group = about.has(TYPE, TDWG_VOCABULARY)
                || about.has(TYPE, STANDARD) && parts(iri).next().is_some();
            let mut ever_held: IdSet = versions.iter().flat_map(held).collect();
            if is_group || about.has(TYPE, TERM_LIST) || !ever_held.is_empty() {
                let mut members: IdSet =
                    parts(iri).chain(claimed.remove(&iri).unwrap_or_default()).collect();
                members.retain(|member| !owners.contains_key(member));
                if members.is_empty() {
                    members.extend(versions.last().into_iter().flat_map(held));
                }
                ever_held.extend(&members);
                lists.push(FoundList { iri, is_group, versions, members, ever_held });
            }
        }
        let is_typed =
            |list: &FoundList| list.is_group || graph.about(list.iri).has(TYPE, TERM_LIST);
        drop_terms_with_parts(&mut lists, is_typed);
        lists.shared_sort_by_key(|list| dictionary.key(list.iri));
        let positions: IdMap<usize> =
            lists.iter().enumerate().map(|(at, list)| (list.iri, at)).collect();
        let is_list = |id: &Id| positions.contains_key(id) || published.contains_key(id);
        for list in lists.iter_mut().filter(|list| !is_typed(list)) {
            // A list that has no TDWG type to say what it is counts as a group if its members
            // include other lists. It also does if all its members' IRIs end in `/` or `#`, because
            // such IRIs name lists and never terms.
            list.is_group = list.ever_held.iter().any(is_list)
                || list.members.iter().all(|&id| dictionary.text(id).ends_with(['/', '#']))
                    && !list.members.is_empty();
        }
        Self { lists, positions, owners }
    }

    pub fn position(&self, iri: Id) -> Option<usize> {
        self.positions.get(&iri).copied()
    }

    /// If `id` is a version, returns the term, list or document that it is a version of. Otherwise
    /// returns `id` itself.
    pub fn owner(&self, id: Id) -> Id {
        self.owners.get(&id).copied().unwrap_or(id)
    }
}

impl FoundList {
    /// Returns the list's first term as an example for an error, if the graph describes none of the
    /// list's terms. A term counts as described if it has an `rdf:type` or a literal value.
    pub fn first_term_if_none_is_described(
        &self,
        dictionary: &Dictionary,
        graph: &Graph,
    ) -> Option<Id> {
        let is_described = |&term: &Id| {
            graph
                .about(term)
                .iter()
                .any(|triple| triple.predicate == TYPE || dictionary.is_literal(triple.object))
        };
        if self.members.iter().any(is_described) {
            return None;
        }
        self.members.iter().copied().min_by_key(|&term| dictionary.key(term))
    }

    /// Returns a part of this group that is not a known list and that the graph does not describe,
    /// if there is one. A part is exempt if one of the group's versions names it directly with
    /// `dcterms:hasPart`. Such a part has no versions and needs no description, like a web page.
    pub fn undescribed_part(
        &self,
        dictionary: &Dictionary,
        graph: &Graph,
        is_list: impl Fn(Id) -> bool,
    ) -> Option<Id> {
        let is_unknown = |&part: &Id| {
            !is_list(part)
                && graph.about(part).iter().all(|triple| triple.predicate == IS_PART_OF)
                && !self.versions.iter().any(|&version| graph.about(version).has(HAS_PART, part))
        };
        if !self.is_group {
            return None;
        }
        self.members.iter().copied().filter(is_unknown).min_by_key(|&part| dictionary.key(part))
    }
}

/// Maps each version to the term, list or document that it is a version of. If there are several,
/// one that names the version with `dcterms:hasVersion` is preferred to one that is only named by
/// `dcterms:isVersionOf`. The lowest IRI breaks a tie, so that the choice does not depend on the
/// order of the files.
fn owners_of_versions(dictionary: &Dictionary, graph: &Graph) -> IdMap<Id> {
    let mut owners = IdMap::<Id>::default();
    for triple in graph.iter() {
        let (version, owner) = match triple.predicate {
            HAS_VERSION => (triple.object, triple.subject),
            IS_VERSION_OF => (triple.subject, triple.object),
            _ => continue,
        };
        if version != owner && dictionary.is_iri(version) && dictionary.is_iri(owner) {
            let known = owners.entry(version).or_insert(owner);
            *known = std::cmp::min_by_key(*known, owner, |&id| {
                (!graph.about(id).has(HAS_VERSION, version), dictionary.key(id))
            });
        }
    }
    owners
}

/// Removes the terms that were mistaken for lists. A term may have other terms as parts, and its
/// versions then look like those of a list. Such a term is recognised because another list holds
/// both the term and one of its parts.
fn drop_terms_with_parts(lists: &mut Vec<FoundList>, is_typed: impl Fn(&FoundList) -> bool) {
    loop {
        let iris: IdSet = lists.iter().map(|list| list.iri).collect();
        let is_a_term = |inner: &&FoundList| {
            let mut holders = lists
                .iter()
                .filter(|outer| outer.iri != inner.iri && outer.ever_held.contains(&inner.iri));
            !is_typed(inner)
                && holders.any(|outer| {
                    inner
                        .ever_held
                        .iter()
                        .any(|part| !iris.contains(part) && outer.ever_held.contains(part))
                })
        };
        let terms: IdSet = lists.iter().filter(is_a_term).map(|list| list.iri).collect();
        if terms.is_empty() {
            return;
        }
        lists.retain(|list| !terms.contains(&list.iri));
    }
}
