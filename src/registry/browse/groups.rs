//! What a group's versions hold, and the lists and groups of a registry as a tree.

use crate::date::Date;
use crate::error::Result;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::sorting::SharedSort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A row of a tree, in a flat sequence that a template can nest.
pub struct TreeRow<T> {
    pub item: T,
    /// How many direct children follow this row. If an item appears several times in the tree, its
    /// children follow only its first row.
    pub children: usize,
    /// How many levels of nesting close after this row.
    pub closes: usize,
}

impl<T> TreeRow<T> {
    pub fn with<U>(&self, item: U) -> TreeRow<U> {
        TreeRow { item, children: self.children, closes: self.closes }
    }
}

/// Lists the items of the trees under some roots, depth first. Two items with the same `key` are
/// the same item, whose children are listed only once.
fn walk<T>(
    roots: Vec<T>,
    key: impl Fn(&T) -> String,
    mut children: impl FnMut(&T) -> Result<Vec<T>>,
) -> Result<Vec<TreeRow<T>>> {
    let mut pending: Vec<(T, usize)> = roots.into_iter().rev().map(|root| (root, 0)).collect();
    let mut rows = Vec::new();
    let mut seen = FxHashSet::default();
    while let Some((item, depth)) = pending.pop() {
        let below = if seen.insert(key(&item)) { children(&item)? } else { Vec::new() };
        let children = below.len();
        pending.extend(below.into_iter().rev().map(|child| (child, depth + 1)));
        rows.push(TreeRow {
            item,
            children,
            closes: depth.saturating_sub(pending.last().map_or(0, |&(_, depth)| depth)),
        });
    }
    Ok(rows)
}

/// Arranges lists and groups under the `roots` as they were on a day. Only the parts that `keep`
/// accepts are shown.
pub fn tree(
    snapshot: &RegistrySnapshot,
    roots: Vec<Arc<Vocabulary>>,
    day: Option<Date>,
    keep: impl Fn(&Vocabulary) -> bool,
) -> Result<Vec<TreeRow<Arc<Vocabulary>>>> {
    let parts = |group: &Arc<Vocabulary>| {
        Ok(snapshot.parts_of(group, day).into_iter().filter(|part| keep(part)).collect())
    };
    walk(roots, |list| list.name().to_owned(), parts)
}

/// A version of a list or a group, which a group's version holds.
#[derive(Clone)]
pub struct HeldVersion {
    pub list: Arc<Vocabulary>,
    pub date: Date,
}

/// Finds the versions that groups' versions hold.
pub struct HeldVersions(FxHashMap<String, HeldVersion>);

impl HeldVersions {
    /// Indexes the versions of everything that a group has ever held.
    pub fn of(snapshot: &RegistrySnapshot, group: &Vocabulary) -> Self {
        let mut by_iri = FxHashMap::default();
        let mut seen = FxHashSet::default();
        let days = group.releases.iter().map(|release| release.date);
        for list in days.flat_map(|day| snapshot.with_all_parts(group, Some(day))) {
            if !seen.insert(list.name().to_owned()) {
                continue;
            }
            for release in &list.releases {
                if let Some(iri) = &release.details.list_version {
                    let held = HeldVersion { list: Arc::clone(&list), date: release.date };
                    by_iri.insert(iri.to_string(), held);
                }
            }
        }
        Self(by_iri)
    }

    /// Returns the versions that a group's release holds. The version of an inner group is followed
    /// by the versions that it holds in turn.
    pub fn tree(
        &self,
        snapshot: &mut RegistrySnapshot,
        group: &Vocabulary,
        release: &Release,
    ) -> Result<Vec<TreeRow<HeldVersion>>> {
        let roots = self.held_by(snapshot, group, release)?;
        walk(
            roots,
            |held| format!("{} {}", held.list.name(), held.date),
            |held| self.held_by(snapshot, &held.list, held.list.release_of(held.date)?),
        )
    }

    fn held_by(
        &self,
        snapshot: &mut RegistrySnapshot,
        group: &Vocabulary,
        release: &Release,
    ) -> Result<Vec<HeldVersion>> {
        if !group.is_group() {
            return Ok(Vec::new());
        }
        let members = snapshot.members_of(group, release)?;
        let mut held: Vec<HeldVersion> = members
            .into_iter()
            .filter_map(|member| self.0.get(snapshot.dictionary().text(member)))
            .cloned()
            .collect();
        held.shared_sort_by(|a, b| (a.list.name(), a.date).cmp(&(b.list.name(), b.date)));
        Ok(held)
    }
}
