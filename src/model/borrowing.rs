//! Decides which subjects of a graph are the terms of a list that borrows them.

use super::{Inventory, Scope, is_described};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdSet, Triple};

impl Scope<'_> {
    /// Finds the borrowed terms and the versions in a graph. An IRI in the namespace is a borrowed
    /// term if the graph describes it, or if the list names it with `dcterms:hasPart`.
    ///
    /// An imported history may also describe the lender's versions of those terms. They are counted
    /// as versions, so that they are not taken for terms.
    pub(super) fn borrowed_inventory(&self, dictionary: &Dictionary, graph: &Graph) -> Inventory {
        let says_something = |triple: Triple| match triple.predicate {
            HAS_VERSION => false,
            IS_PART_OF => triple.object == self.list,
            property => !self.is_replacement_link(dictionary, property),
        };
        let mut terms: Vec<Id> = graph.about(self.list).objects(HAS_PART).collect();
        let mut versions = Vec::new();
        for (subject, about) in graph.descriptions() {
            versions.extend(self.version_links(subject, about));
            // `version_links` may skip a version that has neither a date nor a status. The lender's
            // versions can lack both, so here every subject with `dcterms:isVersionOf` counts as a
            // version.
            for owner in about.objects(IS_VERSION_OF).filter(|&owner| owner != self.list) {
                versions.push((subject, owner));
            }
            // A subject with a status is a version, even if it does not say what it is a version
            // of.
            let is_no_term = about.has(TYPE, ONTOLOGY)
                || about.has(TYPE, CHANGE_SET)
                || about.object(STATUS).is_some();
            if !is_no_term && about.iter().any(says_something) {
                terms.push(subject);
            }
        }
        versions.retain(|&(version, owner)| {
            version != owner
                && version != self.list
                && is_described(graph.about(version))
                && (owner == self.list || self.covers(dictionary, owner))
        });
        versions.sort_unstable();
        versions.dedup();
        let mut others: IdSet = self.text_resources(dictionary, graph);
        others.extend(versions.iter().map(|&(version, _)| version));
        terms.retain(|&term| self.covers(dictionary, term) && !others.contains(&term));
        terms.sort_unstable();
        terms.dedup();
        Inventory::new(terms, versions)
    }
}
