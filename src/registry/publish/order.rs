//! The order in which a command prepares its lists: each after the lists that its settings name.

use super::moves;
use super::sources::VocabularySource;
use crate::error::{InvalidRequest, Result};
use crate::registry::RegistrySnapshot;
use crate::settings::{ListKind, Settings, VocabularyName};
use rustc_hash::{FxHashMap, FxHashSet};

/// The parts of every group, by the settings of this command or else by those in the registry.
#[derive(Default)]
pub struct GroupParts(FxHashMap<VocabularyName, Vec<VocabularyName>>);

/// One list's turn in a command.
pub enum Turn<'a> {
    Source(&'a VocabularySource),
    /// A published group that the command has no files for. It gets a version if a part has a
    /// release.
    Follower(VocabularyName),
}

impl Turn<'_> {
    pub fn builds_on_others(&self) -> bool {
        match self {
            Self::Source(source) => settings_of(source)
                .is_some_and(|settings| settings.kind.named_lists().next().is_some()),
            Self::Follower(_) => true,
        }
    }
}

pub fn settings_of(source: &VocabularySource) -> Option<&Settings> {
    source.settings.as_ref().map(|file| &file.settings)
}

impl GroupParts {
    pub fn of<'a>(
        snapshot: &'a RegistrySnapshot,
        given: impl Iterator<Item = &'a Settings>,
    ) -> Self {
        let published = snapshot.vocabularies().iter().map(|vocabulary| vocabulary.settings());
        let groups = published.chain(given).filter(|settings| settings.kind.is_group());
        Self(groups.map(|group| (group.name.clone(), group.kind.parts().to_vec())).collect())
    }

    /// Puts the lists that define terms first, then those that borrow, and then the groups from the
    /// innermost outwards.
    pub fn turns<'a>(&self, sources: &'a [VocabularySource]) -> Vec<Turn<'a>> {
        let kind =
            |source| settings_of(source).map_or(&ListKind::Defining, |settings| &settings.kind);
        let (groups, mut lists): (Vec<_>, Vec<_>) =
            moves::in_order(sources).into_iter().partition(|source| kind(source).is_group());
        lists.sort_by_key(|source| kind(source).borrows());
        let mut turns: Vec<Turn<'a>> = lists.into_iter().map(Turn::Source).collect();

        let sources_of = |name: &VocabularyName| -> Vec<&'a VocabularySource> {
            let is_it = |source: &&VocabularySource| {
                settings_of(source).is_some_and(|settings| settings.name == *name)
            };
            groups.iter().copied().filter(is_it).collect()
        };
        // A locked group is rebuilt with the parts that it had in the past.
        let inner = |name: &VocabularyName| {
            let locked = sources_of(name).into_iter().flat_map(|source| &source.lock.releases);
            self.0[name]
                .iter()
                .chain(locked.flat_map(|release| release.settings.kind.parts()))
                .cloned()
                .collect()
        };
        for name in innermost_first(self.0.keys().cloned().collect(), inner) {
            match sources_of(&name)[..] {
                [] => turns.push(Turn::Follower(name)),
                ref own => turns.extend(own.iter().copied().map(Turn::Source)),
            }
        }
        // A single source goes before every published group. Its name is not certain until its
        // first file has been read, and there is no other source that it could have to wait for.
        if sources.len() == 1 {
            turns.sort_by_key(|turn| matches!(turn, Turn::Follower(_)));
        }
        turns
    }

    /// Returns the groups' names, each after those of the groups that it holds.
    pub fn innermost_first(&self) -> Vec<VocabularyName> {
        innermost_first(self.0.keys().cloned().collect(), |name| self.0[name].clone())
    }

    /// Fails if a group would be among its own parts, at any depth.
    pub fn refuse_cycle(&self, group: &Settings) -> Result<()> {
        let parts = |name: &VocabularyName| {
            if *name == group.name {
                group.kind.parts()
            } else {
                self.0.get(name).map_or(&[][..], Vec::as_slice)
            }
        };
        let mut paths = vec![vec![&group.name]];
        let mut seen = FxHashSet::default();
        while let Some(path) = paths.pop() {
            for part in parts(path[path.len() - 1]) {
                let longer = [&path[..], &[part]].concat();
                if *part == group.name {
                    return Err(InvalidRequest::CycleOfGroups {
                        names: longer.into_iter().cloned().collect(),
                    }
                    .into());
                }
                paths.extend(seen.insert(part).then_some(longer));
            }
        }
        Ok(())
    }
}

/// Sorts groups so that each follows those of its `parts` that are among them. Apart from that, and
/// within a cycle, the order depends only on their names.
pub fn innermost_first(
    mut groups: Vec<VocabularyName>,
    parts: impl Fn(&VocabularyName) -> Vec<VocabularyName>,
) -> Vec<VocabularyName> {
    groups.sort_by(|a, b| b.as_str().cmp(a.as_str()));
    let mut waiting: FxHashSet<VocabularyName> = groups.iter().cloned().collect();
    // Each entry says whether the group's parts have already been put above it on the stack.
    let mut stack: Vec<(VocabularyName, bool)> =
        groups.into_iter().map(|name| (name, false)).collect();
    let mut ordered = Vec::new();
    while let Some((name, is_opened)) = stack.pop() {
        if is_opened {
            ordered.push(name);
        } else if waiting.remove(&name) {
            let inner = parts(&name);
            stack.push((name, true));
            stack.extend(inner.into_iter().rev().map(|part| (part, false)));
        }
    }
    ordered
}
