//! Minting for a list that borrows its terms, and for a group. Only the list itself gets a version.

use super::{Minter, TermChanges};
use crate::limits::Exceeded;
use crate::model::{Chains, Whitespace, same_content};
use crate::rdf::well_known::{DEPRECATED, HAS_PART, IS_PART_OF, TRUE};
use crate::rdf::{Graph, Triple};

impl Minter<'_> {
    /// For a list that borrows its terms, finds which terms this release adds, drops or changes. A
    /// borrowed term has changed if the list says something new about it, or now holds a newer
    /// version of it.
    pub(super) fn compare_borrowed_terms(
        &mut self,
        neighbours: &Graph,
    ) -> Result<TermChanges, Exceeded> {
        let mut changes = TermChanges::default();
        let whitespace = Whitespace::under(self.scope.settings);
        let before = self.last_scope.inventory(self.dictionary, self.old.graph);
        let lent = Chains::read(self.dictionary, neighbours);
        let last = self.chains.newest(self.scope.list);
        let held_before = last.map(|last| self.last.versions.about(last.iri)).unwrap_or_default();
        let has_moved_on = |term| {
            lent.of(term).iter().rev().skip(1).any(|earlier| held_before.has(HAS_PART, earlier.iri))
        };
        for &term in &self.inventory.terms {
            self.note_status(term);
            let was_deprecated =
                self.last_scope.is_deprecated(self.dictionary, self.old.graph.about(term));
            if self.deprecated.contains(&term) && !was_deprecated {
                changes.deprecated.push(term);
            }
            let [old, new] =
                [&self.old, &self.new].map(|side| side.content(self.dictionary, self.scope, term));
            if !before.is_term(term) {
                changes.added.push(term);
            } else if was_deprecated && !self.deprecated.contains(&term) {
                changes.reinstated.push(term);
            } else if has_moved_on(term)
                || !same_content(self.dictionary, term, [&old, &new], whitespace)?
            {
                changes.changed.push(term);
            }
        }
        changes.dropped =
            before.terms.into_iter().filter(|&term| !self.inventory.is_term(term)).collect();
        Ok(changes)
    }

    /// Links the list to each term that it borrows, or the group to each of its parts.
    pub(super) fn link_members(&self, neighbours: &Graph) -> Vec<Triple> {
        let list = self.scope.list;
        let mut links = Vec::new();
        for part in neighbours.about(list).objects(HAS_PART) {
            links.extend([Triple::new(list, HAS_PART, part), Triple::new(part, IS_PART_OF, list)]);
        }
        for &term in &self.inventory.terms {
            links.push(if self.deprecated.contains(&term) {
                Triple::new(term, DEPRECATED, TRUE)
            } else {
                Triple::new(list, HAS_PART, term)
            });
        }
        links
    }
}
