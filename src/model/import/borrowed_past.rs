//! Reconstructs which terms an imported list borrowed on an earlier day, and what it said about
//! them.

use super::PastStates;
use crate::date::Date;
use crate::model::{Contents, Role};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Id, Triple};

impl PastStates<'_> {
    /// Returns the statements about the terms that the list borrowed on `day`. Those terms are the
    /// members of the newest list version that had been issued by then.
    ///
    /// What the list said about a term at that time is known only if the history describes the term
    /// version that was the member. Many of TDWG's list versions do not state their members, so a
    /// list version with none is assumed to have had today's terms.
    pub(super) fn borrowed_terms(&self, dictionary: &Dictionary, day: Date) -> Vec<Triple> {
        let list = self.scope.list;
        let mut statements = Vec::new();
        if !self.scope.settings.kind.borrows() {
            return statements;
        }
        let Some(version) = self.chains.on(list, day) else {
            return statements;
        };
        let mut members: Vec<Id> =
            self.versions.graph.about(version.iri).objects(HAS_PART).collect();
        if members.is_empty() {
            let held = |&term: &Id| self.chains.on(term, day).map_or(term, |version| version.iri);
            members = self.adopted.inventory.terms.iter().map(held).collect();
        }
        for member in members {
            let owner = [self.versions.graph, self.neighbours]
                .iter()
                .find_map(|graph| graph.about(member).object(IS_VERSION_OF));
            let term = owner.unwrap_or(member);
            let iri = dictionary.text(term);
            let is_an_unknown_version = owner.is_none()
                && !self.adopted.inventory.is_term(term)
                && (iri.ends_with('#') || Date::find_in(iri).is_some());
            if is_an_unknown_version || !self.scope.covers(dictionary, term) {
                continue;
            }
            let is_said = |t: Triple| {
                self.scope.role(dictionary, t) == Role::Content
                    && !matches!(t.predicate, IS_DEFINED_BY | IS_PART_OF)
            };
            let said = self.versions.select(dictionary, member, is_said);
            statements.extend(Contents::restate(&said, member, term).iter());
            statements.extend(
                self.plain.graph.about(term).iter().filter(|t| t.predicate == IS_DEFINED_BY),
            );
            statements.push(Triple::new(term, IS_PART_OF, list));
        }
        statements
    }
}
