//! How the published lists relate: which groups hold which lists, and who borrows from whom.

use super::release::Counts;
use super::{RegistryView, Release, Vocabulary};
use crate::date::Date;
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
    let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![name]);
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

/// Gives each release of each group the sums of its lists' counts. A term that two lists hold
/// counts twice.
pub(super) fn count_terms_of_groups(all: &mut [Vocabulary]) {
    for at in 0..all.len() {
        let group = &all[at];
        let counts_of = |release: &Release| {
            let (mut sums, since) =
                (release.details.counts, group.before(release.date).map(|before| before.date));
            for list in with_all_parts(all, group.name(), Some(release.date))
                .into_iter()
                .filter(|list| !list.is_group())
            {
                let releases = list.until(Some(release.date));
                let Counts { in_use, deprecated, .. } = releases[releases.len() - 1].details.counts;
                (sums.in_use, sums.deprecated) =
                    (sums.in_use + in_use, sums.deprecated + deprecated);
                let new = releases.iter().rev().take_while(|release| Some(release.date) > since);
                sums.minted += new.map(|release| release.details.counts.minted).sum::<usize>();
            }
            sums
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

impl RegistryView {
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

    /// Returns the other lists that borrow terms of this one's namespace, whether or not they name
    /// a lender.
    pub fn borrowers_of(&self, list: &Settings) -> Vec<Arc<Vocabulary>> {
        let borrows = |other: &Settings| {
            other.kind.borrows() && other.namespace == list.namespace && other.name != list.name
        };
        self.vocabularies().iter().filter(|other| borrows(other.settings())).cloned().collect()
    }
}
