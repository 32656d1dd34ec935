//! Links terms to their versions, and links the versions of related terms to each other.

use super::Minter;
use crate::date::Date;
use crate::model::Role;
use crate::rdf::{Graph, Id, Triple, well_known};

impl Minter<'_> {
    /// Returns the subjects for which this vocabulary mints versions: the list, and also `terms`
    /// unless they are borrowed.
    fn versioned(&self, terms: &[Id]) -> Vec<Id> {
        if !self.scope.settings.kind.defines_terms() {
            return vec![self.scope.list];
        }
        [terms, &[self.scope.list]].concat()
    }

    /// Copies each link between two terms, or between a term and the list, to their newest
    /// versions. For example, if `A skos:broader B`, then A's version gets `skos:broader` B's
    /// version. Only content is copied, and `rdf:type` statements are not.
    pub(super) fn link_versions(&mut self) {
        for subject in self.versioned(self.focus) {
            let Some(version) = self.in_force(subject) else { continue };
            for triple in self.new.graph.about(subject).iter() {
                if triple.predicate != well_known::TYPE
                    && triple.object != subject
                    && !(triple.predicate == well_known::IS_DEFINED_BY
                        && self.has_habit_for(triple.predicate))
                    && let Some(target) = self.in_force(triple.object)
                    && self.scope.role(self.dictionary, triple) == Role::Content
                {
                    self.stated.push(Triple::new(version, triple.predicate, target));
                }
            }
        }
    }

    /// Adds the dates, version links and deprecation of each term and of the list to `links`.
    pub(super) fn add_bookkeeping_links(&self, links: &mut Vec<Triple>) {
        let is_restated = |t: &Triple| {
            t.predicate == well_known::CREATED
                && self.new.graph.about(t.subject).object(t.predicate).is_some()
        };
        links.extend(self.last.imported_links.iter().filter(|triple| !is_restated(triple)));

        for subject in self.versioned(self.focus) {
            let about = self.new.graph.about(subject);
            let chain = self.chains.of(subject);
            let mut state = |predicate, object| links.push(Triple::new(subject, predicate, object));
            chain.iter().for_each(|version| state(well_known::HAS_VERSION, version.iri));
            if let (Some(first), Some(newest)) = (chain.first(), chain.last()) {
                // In an imported history, a deprecated term's `dcterms:modified` may be the day on
                // which it was deprecated. No version has that date, so the term keeps it from the
                // previous release if it is later than the term's newest version.
                let day = |id| Date::of_literal(self.dictionary, id);
                let deprecation =
                    self.last.links.about(subject).object(well_known::MODIFIED).filter(|&stated| {
                        self.deprecated.contains(&subject) && day(stated) > day(newest.issued)
                    });
                state(well_known::MODIFIED, deprecation.unwrap_or(newest.issued));
                let imported = self.last.imported_links.about(subject);
                if about.object(well_known::CREATED).is_none()
                    && imported.object(well_known::CREATED).is_none()
                {
                    state(well_known::CREATED, first.issued);
                }
            }
            if self.deprecated.contains(&subject) {
                state(well_known::DEPRECATED, well_known::TRUE);
            }
        }
    }

    /// Returns the maintainer's own `dcterms:modified` and `dcterms:hasVersion` statements. In the
    /// current and history views, the statements that the registry derives take their place.
    pub(super) fn displaced_statements(&self) -> Graph {
        let subjects = self.versioned(&self.inventory.terms).into_iter();
        let statements = subjects.flat_map(|subject| self.new.graph.about(subject).iter());
        statements
            .filter(|t| matches!(t.predicate, well_known::MODIFIED | well_known::HAS_VERSION))
            .collect()
    }
}
