//! Keeps up a [convention](crate::model::habit) of TDWG's imported histories in newly minted
//! versions. If a term links to its list, as with `rdfs:isDefinedBy`, the term's versions link to
//! `{namespace}version/` instead.

use super::Minter;
use crate::rdf::{Graph, Id, Triple, well_known};

impl Minter<'_> {
    /// Finds the links to `{namespace}version/` that the terms' newest versions have and the terms
    /// themselves lack, as in TDWG's histories. Returns each distinct link as a property and its
    /// value, so that new versions can be given the same links. Other histories have none.
    pub(super) fn find_habit(&self) -> Vec<(Id, Id)> {
        let mut habit = Vec::new();
        if self.dictionary.find_iri(&self.scope.settings.namespace.term("version/")).is_none() {
            return habit;
        }
        for &term in &self.inventory.terms {
            let Some(newest) = self.chains.newest(term) else { continue };
            for triple in self.last.versions.about(newest.iri).iter() {
                let link = (triple.predicate, triple.object);
                if self.scope.is_link_to_list_of_versions(self.dictionary, triple)
                    && !self.old.graph.about(term).has(link.0, link.1)
                    && !habit.contains(&link)
                {
                    habit.push(link);
                }
            }
        }
        habit
    }

    pub(super) fn has_habit_for(&self, property: Id) -> bool {
        self.habit.iter().any(|&(habitual, _)| habitual == property)
    }

    /// Returns the content for a new version of a term. If this history's versions link to
    /// `{namespace}version/`, as TDWG's do, those links replace the term's own links to the list.
    pub(super) fn following_habit(&self, term: Id, content: Graph) -> Graph {
        if self.habit.is_empty() {
            return content;
        }
        let is_replaced = |t: &Triple| {
            t.subject == term && t.object == self.scope.list && self.has_habit_for(t.predicate)
        };
        let links = self.habit.iter().map(|&(property, value)| Triple::new(term, property, value));
        content.iter().filter(|triple| !is_replaced(triple)).chain(links).collect()
    }

    /// Whether a statement is a `dcterms:hasPart` from the list to one of its terms, in a history
    /// that follows [TDWG's conventions](crate::model::habit). Such a statement is not copied to
    /// the list's new version, because list versions in those histories name only term versions.
    pub(super) fn names_a_term_by_habit(&self, triple: Triple) -> bool {
        !self.habit.is_empty()
            && triple.predicate == well_known::HAS_PART
            && self.inventory.is_term(triple.object)
    }
}
