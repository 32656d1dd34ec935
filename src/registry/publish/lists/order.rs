//! The order in which a command prepares its lists. Each list comes after its lender, its parts and
//! any vocabulary that it succeeds.

use crate::error::{InvalidRequest, Result};
use crate::registry::RegistrySnapshot;
use crate::registry::publish::sources::VocabularySource;
use crate::settings::{ListKind, Settings, VocabularyName};
use crate::sorting::SharedSort;
use rustc_hash::{FxHashMap, FxHashSet};

/// The names of each group's parts, by the group's name. They come from the group's settings in the
/// command's input if there are any, and otherwise from the registry.
#[derive(Default)]
pub struct GroupParts(FxHashMap<VocabularyName, Vec<VocabularyName>>);

/// One entry in the ordered sequence of lists that a command prepares.
pub enum ListTurn<'a> {
    Source(&'a VocabularySource),
    /// A published group that the command has no files for. It gets a new version if the command
    /// gives one of its parts a release.
    Follower(VocabularyName),
}

impl ListTurn<'_> {
    /// Whether the list borrows from another list or is a group with parts.
    pub fn builds_on_others(&self) -> bool {
        match self {
            Self::Source(source) => source
                .stated_settings()
                .is_some_and(|settings| settings.kind.named_lists().next().is_some()),
            Self::Follower(_) => true,
        }
    }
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
    pub fn turns<'a>(&self, sources: &'a [VocabularySource]) -> Vec<ListTurn<'a>> {
        let kind = |source: &'a VocabularySource| {
            source.stated_settings().map_or(&ListKind::Defining, |settings| &settings.kind)
        };
        let (groups, mut lists): (Vec<_>, Vec<_>) =
            predecessors_first(sources).into_iter().partition(|source| kind(source).is_group());
        lists.shared_sort_by_key(|source| kind(source).borrows());
        let mut turns: Vec<ListTurn<'a>> = lists.into_iter().map(ListTurn::Source).collect();

        let sources_of = |name: &VocabularyName| -> Vec<&'a VocabularySource> {
            let is_it = |source: &&VocabularySource| {
                source.stated_settings().is_some_and(|settings| settings.name == *name)
            };
            groups.iter().copied().filter(is_it).collect()
        };
        // A group with a lock file is rebuilt with the parts that it had in the past. So those
        // former parts must be prepared before the group, like its present ones.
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
                [] => turns.push(ListTurn::Follower(name)),
                ref own => turns.extend(own.iter().copied().map(ListTurn::Source)),
            }
        }
        // If the input has only one vocabulary, it is prepared before all the groups that the
        // command has no files for. Any of them might have it as a part, since its name is not
        // certain until its first file has been read. And the input has no other list that it must
        // wait for.
        if sources.len() == 1 {
            turns.shared_sort_by_key(|turn| matches!(turn, ListTurn::Follower(_)));
        }
        turns
    }

    /// Returns the names of all groups, sorted so that each comes after the groups among its parts.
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
                if seen.insert(part) {
                    paths.push(longer);
                }
            }
        }
        Ok(())
    }
}

/// A step of a depth-first walk through the groups. The walk leaves a group only after it has left
/// all of that group's parts.
enum Visit {
    Enter(VocabularyName),
    Leave(VocabularyName),
}

/// Sorts groups so that each group comes after any of its `parts` that are groups too. Where that
/// does not settle the order, or where groups form a cycle, the order depends only on their names.
pub fn innermost_first(
    mut groups: Vec<VocabularyName>,
    parts: impl Fn(&VocabularyName) -> Vec<VocabularyName>,
) -> Vec<VocabularyName> {
    groups.shared_sort_by(|a, b| b.as_str().cmp(a.as_str()));
    let mut waiting: FxHashSet<VocabularyName> = groups.iter().cloned().collect();
    let mut stack = Vec::from_iter(groups.into_iter().map(Visit::Enter));
    let mut ordered = Vec::new();
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Enter(name) if waiting.remove(&name) => {
                let inner = parts(&name);
                stack.push(Visit::Leave(name));
                stack.extend(inner.into_iter().rev().map(Visit::Enter));
            }
            Visit::Enter(_) => {}
            Visit::Leave(name) => ordered.push(name),
        }
    }
    ordered
}

/// Returns the name of the vocabulary that this one took over from when its namespace moved. That
/// is the `succeeds` setting, from the settings file or else from the lock.
fn predecessor(source: &VocabularySource) -> Option<&VocabularyName> {
    let stated = source.settings.as_ref().and_then(|file| file.settings.succeeds.as_ref());
    stated.or_else(|| source.lock.releases.last()?.settings.succeeds.as_ref())
}

pub fn is_succeeded_in(sources: &[VocabularySource], name: &VocabularyName) -> bool {
    sources.iter().any(|source| predecessor(source) == Some(name))
}

/// Returns the sources in their given order, except that a vocabulary comes after the one that its
/// `succeeds` setting names.
fn predecessors_first(sources: &[VocabularySource]) -> Vec<&VocabularySource> {
    let before = |source: &&VocabularySource| {
        let name = predecessor(source)?;
        sources
            .iter()
            .find(|other| other.settings.as_ref().is_some_and(|file| file.settings.name == *name))
    };
    let mut ordered: Vec<&VocabularySource> = sources.iter().collect();
    // Each source is sorted by how many of the others it succeeds, directly or indirectly, through
    // `succeeds` settings. `take` stops the count if those settings form a cycle. The first
    // vocabulary of such a cycle is later refused, because its predecessor has not been prepared.
    ordered.shared_sort_by_key(|&source| {
        std::iter::successors(Some(source), before).take(sources.len()).count()
    });
    ordered
}
