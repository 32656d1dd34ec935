//! Builds two kinds of tree for pages: groups with their parts, and a group's version with the
//! versions of its parts.

use crate::date::Date;
use crate::error::Result;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::sorting::SharedSort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// One node of a tree that has been flattened depth first, so that a template can write nested HTML
/// lists in a single loop.
pub struct TreeRow<T> {
    pub item: T,
    /// How many direct children follow this row. If an item appears several times in the tree, its
    /// children follow only its first row.
    pub children: usize,
    /// How many nested HTML lists end after this row.
    pub closes: usize,
}

impl<T> TreeRow<T> {
    pub fn with<U>(&self, item: U) -> TreeRow<U> {
        TreeRow { item, children: self.children, closes: self.closes }
    }
}

/// Flattens the trees under some `roots` into rows, depth first. Two items with the same `key`
/// count as the same item, and its children follow only its first row.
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

/// Builds the tree of groups and their parts as it was on a day, starting from the `roots`. A part
/// is included only if `keep` returns `true` for it.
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

/// A version of one of a group's parts, as a version of the group refers to it.
#[derive(Clone)]
pub struct HeldVersion {
    pub list: Arc<Vocabulary>,
    pub date: Date,
}

/// An index from IRI to version, for the versions of a group and of all its parts.
pub struct HeldVersions(FxHashMap<String, HeldVersion>);

impl HeldVersions {
    /// Indexes the versions of a group, and of every list and group that has ever been a part of
    /// it, at any depth.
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

    /// Returns a tree of the versions of a group's parts, as one release of the group holds them.
    /// If a part is itself a group, the versions of its own parts are its children.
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
