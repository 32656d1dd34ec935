//! How the published lists relate: which groups hold which lists, and who borrows from whom.

use super::group_counts::{count_terms, with_all_parts};
use super::{RegistrySnapshot, Release, Vocabulary};
use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::Id;
use crate::rdf::well_known::HAS_PART;
use crate::settings::Settings;
use crate::sorting::SharedSort;
use std::sync::Arc;

impl RegistrySnapshot {
    /// Returns a list or a group, followed by the lists and groups that it holds on a day, at any
    /// depth.
    pub fn with_all_parts(
        &self,
        vocabulary: &Vocabulary,
        day: Option<Date>,
    ) -> Vec<Arc<Vocabulary>> {
        with_all_parts(self.vocabularies(), vocabulary.name(), day).into_iter().cloned().collect()
    }

    /// Returns the term lists that a group holds on a day, at any depth. If `vocabulary` is not a
    /// group, returns only `vocabulary` itself.
    pub fn lists_in(&self, vocabulary: &Vocabulary, day: Option<Date>) -> Vec<Arc<Vocabulary>> {
        let mut lists = self.with_all_parts(vocabulary, day);
        lists.retain(|list| !list.is_group());
        lists
    }

    /// Counts the terms of a list, or of all the lists in a group, on a day. Returns how many are
    /// in use and how many are deprecated.
    pub fn count_terms(&self, vocabulary: &Vocabulary, day: Option<Date>) -> (usize, usize) {
        count_terms(self.lists_in(vocabulary, day).iter().map(|list| &**list), day)
    }

    /// Returns the direct parts that a group has on a day.
    pub fn parts_of(&self, group: &Vocabulary, day: Option<Date>) -> Vec<Arc<Vocabulary>> {
        let Some(release) = group.until(day).last() else { return Vec::new() };
        let names = release.details.settings.kind.parts().iter();
        let parts = names.filter_map(|name| self.find_vocabulary(name.as_str()));
        parts.filter(|part| !part.until(day).is_empty()).collect()
    }

    /// Returns the versions that a release's list version names with `dcterms:hasPart`. They are
    /// term versions, or for a group the versions of its parts.
    pub fn members_of(&mut self, list: &Vocabulary, release: &Release) -> Result<Vec<Id>> {
        let Some(version) = &release.details.list_version else { return Ok(Vec::new()) };
        let version = self.dictionary_mut().intern_iri(version);
        let versions = list.layers(list.newest(), &[Part::Versions]);
        let links = self.matching(&versions, [Some(version), Some(HAS_PART), None])?;
        Ok(links.iter().map(|link| link.object).collect())
    }

    /// Returns the groups that have a list as a direct part on a day.
    pub fn groups_holding(&self, part: &Settings, day: Option<Date>) -> Vec<Arc<Vocabulary>> {
        let holds_it = |group: &&Arc<Vocabulary>| {
            group
                .until(day)
                .last()
                .is_some_and(|release| release.details.settings.kind.parts().contains(&part.name))
        };
        self.vocabularies().iter().filter(holds_it).cloned().collect()
    }

    /// Returns the list that defines the terms which `borrower` borrows. If the borrower's settings
    /// name no lender that is in the registry, this is the list that defines terms in the same
    /// namespace.
    pub fn lender_of(&self, borrower: &Settings) -> Option<Arc<Vocabulary>> {
        let named = borrower.kind.lender().and_then(|name| self.find_vocabulary(name.as_str()));
        if named.is_some() || !borrower.kind.borrows() {
            return named;
        }
        self.defining_lists().find(|list| list.settings().namespace == borrower.namespace).cloned()
    }

    /// Returns the lists in which to look up facts about terms. These are the lists that define
    /// terms, followed by the borrowing lists whose lender is not in the registry.
    pub fn lists_that_speak_for_terms(&self) -> Vec<Arc<Vocabulary>> {
        let mut lists = self.vocabularies().to_vec();
        lists.retain(|list| !list.is_group() && self.lender_of(list.settings()).is_none());
        lists.shared_sort_by_key(|list| list.settings().kind.borrows());
        lists
    }

    /// Returns the other lists that borrow terms from the namespace of `list`, whether or not their
    /// settings name a lender.
    pub fn borrowers_of(&self, list: &Settings) -> Vec<Arc<Vocabulary>> {
        let borrows = |other: &Settings| {
            other.kind.borrows() && other.namespace == list.namespace && other.name != list.name
        };
        self.vocabularies().iter().filter(|other| borrows(other.settings())).cloned().collect()
    }
}
