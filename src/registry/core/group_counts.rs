//! Finds the lists that a group holds at any depth, and counts their terms.

use super::release::{Counts, Release};
use super::vocabulary::Vocabulary;
use crate::date::Date;
use rustc_hash::FxHashSet;
use std::borrow::Borrow;

/// Returns a list or a group, followed by every list and group that it holds on a day, at any
/// depth. Each appears once, after the first group that holds it. A list that has had no release by
/// that day is left out. `all` must be sorted by name.
pub fn with_all_parts<'a, V: Borrow<Vocabulary>>(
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
            let parts = release.details.settings.kind.parts();
            pending.extend(parts.iter().rev().map(|part| part.as_str()));
        }
    }
    found
}

/// Adds up the terms that some lists have on a day. Returns how many are in use and how many are
/// deprecated.
pub fn count_terms<'a>(
    lists: impl Iterator<Item = &'a Vocabulary>,
    day: Option<Date>,
) -> (usize, usize) {
    let mut in_use = 0;
    let mut deprecated = 0;
    for release in lists.filter_map(|list| list.until(day).last()) {
        in_use += release.details.counts.in_use;
        deprecated += release.details.counts.deprecated;
    }
    (in_use, deprecated)
}

/// Adds the lists' counts of terms and minted versions to each release of the groups that hold
/// those lists. A term that is in two lists of one group is counted twice.
pub fn count_terms_of_groups(all: &mut [Vocabulary]) {
    for at in 0..all.len() {
        let group = &all[at];
        if !group.is_group() {
            continue;
        }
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
        let counts: Vec<Counts> = group.releases.iter().map(counts_of).collect();
        for (release, counts) in all[at].releases.iter_mut().zip(counts) {
            release.details.counts = counts;
        }
    }
}
