//! How the published lists relate: which groups hold which lists, and who borrows from whom.

use super::release::Counts;
use super::{RegistrySnapshot, Release, Vocabulary};
use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::Id;
use crate::rdf::well_known::HAS_PART;
use crate::settings::Settings;
use rustc_hash::FxHashSet;
use std::borrow::Borrow;
use std::sync::Arc;

/// Returns a list or a group, followed by all that it holds on a day, at any depth. Each comes
/// once, after the first group that holds it. One that has had no release by then is left out.
/// `all` is in order of name.
fn with_all_parts<'a, V: Borrow<Vocabulary>>(
    all: &'a [V],
    name: &'a str,
    day: Option<Date>,
) -> Vec<&'a V> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![name];
    while let Some(name) = pending.pop() {
        if let Ok(at) = all.binary_search_by_key(&name, |other| other.borrow().name())
            && let Some(release) = all[at].borrow().until(day).last()
            && seen.insert(at)
        {
            found.push(&all[at]);
            pending.extend(
                release.details.settings.kind.parts().iter().rev().map(|part| part.as_str()),
            );
        }
    }
    found
}

/// Adds up the terms that some lists have on a day: those in use, and the deprecated ones.
fn count_terms<'a>(
    lists: impl Iterator<Item = &'a Vocabulary>,
    day: Option<Date>,
) -> (usize, usize) {
    let counts =
        lists.filter_map(|list| list.until(day).last()).map(|release| release.details.counts);
    counts.fold((0, 0), |(in_use, deprecated), counts| {
        (in_use + counts.in_use, deprecated + counts.deprecated)
    })
}

/// Gives each release of each group the sums of its lists' counts. A term that two lists hold
/// counts twice.
pub(super) fn count_terms_of_groups(all: &mut [Vocabulary]) {
    for at in 0..all.len() {
        let group = &all[at];
        let counts_of = |release: &Release| {
            let day = Some(release.date);
            let own = release.details.counts;
            let mut lists = with_all_parts(all, group.name(), day);
            lists.retain(|list| !list.is_group());
            let (in_use, deprecated) = count_terms(lists.iter().copied(), day);
            let since = group.before(release.date).map(|before| before.date);
            let new = lists.iter().flat_map(|list| {
                list.until(day).iter().rev().take_while(|release| Some(release.date) > since)
            });
            let minted: usize = new.map(|release| release.details.counts.minted).sum();
            Counts {
                in_use: own.in_use + in_use,
                deprecated: own.deprecated + deprecated,
                minted: own.minted + minted,
                ..own
            }
        };
        let counts: Vec<Counts> =
            group.releases.iter().filter(|_| group.is_group()).map(counts_of).collect();
        all[at]
            .releases
            .iter_mut()
            .zip(counts)
            .for_each(|(release, counts)| release.details.counts = counts);
    }
}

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

    /// Returns the term lists in a group on a day. For a term list, that is the list itself.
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
        let names = group
            .until(day)
            .last()
            .into_iter()
            .flat_map(|release| release.details.settings.kind.parts());
        names
            .filter_map(|name| self.find_vocabulary(name.as_str()))
            .filter(|part| !part.until(day).is_empty())
            .collect()
    }

    /// Returns what the list version of a release holds.
    pub fn members_of(&mut self, list: &Vocabulary, release: &Release) -> Result<Vec<Id>> {
        let Some(version) = &release.details.list_version else { return Ok(Vec::new()) };
        let version = self.dictionary_mut().intern_iri(version);
        let versions = list.layers(list.newest(), &[Part::Versions]);
        let links = self.matching(&versions, [Some(version), Some(HAS_PART), None])?;
        Ok(links.iter().map(|link| link.object).collect())
    }

    /// Returns the groups that have this one as a direct part on a day.
    pub fn groups_holding(&self, part: &Settings, day: Option<Date>) -> Vec<Arc<Vocabulary>> {
        let holds_it = |group: &&Arc<Vocabulary>| {
            group
                .until(day)
                .last()
                .is_some_and(|release| release.details.settings.kind.parts().contains(&part.name))
        };
        self.vocabularies().iter().filter(holds_it).cloned().collect()
    }

    /// Returns the list that defines the terms which this one borrows, whether or not it is named
    /// as the lender.
    pub fn lender_of(&self, borrower: &Settings) -> Option<Arc<Vocabulary>> {
        let named = borrower.kind.lender().and_then(|name| self.find_vocabulary(name.as_str()));
        let by_namespace = || {
            self.defining_lists()
                .find(|list| list.settings().namespace == borrower.namespace)
                .cloned()
        };
        named.or_else(|| borrower.kind.borrows().then(by_namespace)?)
    }

    /// Returns the lists whose word on their terms counts: those that define terms, and then those
    /// whose lender is elsewhere.
    pub fn lists_that_speak_for_terms(&self) -> Vec<Arc<Vocabulary>> {
        let mut lists = self.vocabularies().to_vec();
        lists.retain(|list| !list.is_group() && self.lender_of(list.settings()).is_none());
        lists.sort_by_key(|list| list.settings().kind.borrows());
        lists
    }

    /// Returns the other lists that borrow terms of this one's namespace, whether or not they name
    /// a lender.
    pub fn borrowers_of(&self, list: &Settings) -> Vec<Arc<Vocabulary>> {
        let borrows = |other: &Settings| {
            other.kind.borrows() && other.namespace == list.namespace && other.name != list.name
        };
        self.vocabularies().iter().filter(|other| borrows(other.settings())).cloned().collect()
    }
}
