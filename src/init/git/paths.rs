//! Finds the vocabulary's files in each git revision (a tag or a commit), even if they have been
//! renamed or moved.

use crate::init::{InitError, Result};
use crate::input::is_named_as_data;
use crate::model::infer::split_version;
use crate::read::{extension, file_stem};
use crate::text::nearest;
use glob::{MatchOptions, Pattern};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Component, Path, PathBuf};

/// Some files of one git revision. It maps each file's path to the id of its git blob.
pub type Tree = BTreeMap<String, String>;

/// The vocabulary's files in one git revision.
pub struct SelectedFiles {
    pub files: Tree,
    /// The files that are new in this revision and are in the same folder as a selected file, but
    /// that match none of the paths that the user gave.
    pub new_beside: Vec<String>,
}

/// The files of each git revision, oldest first, and how they were renamed.
pub struct FileHistory {
    /// For each path, the paths that it was renamed from or to.
    renamed: BTreeMap<String, Vec<String>>,
    trees: Vec<Tree>,
}

fn split_name(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// Returns what stays of a path when its file gets another version number or another syntax:
/// `onto/birds-1.0.owl` and `onto/birds-1.1.ttl` both give the folder `onto` and the name `birds`.
fn series_of(path: &str) -> (&str, String) {
    let (folder, name) = split_name(path);
    (folder, split_version(&file_stem(Path::new(name))).0.to_owned())
}

fn could_be_a_release(path: &str) -> bool {
    is_named_as_data(Path::new(path))
}

/// Whether a path fits a pattern, which may be a file, a folder or a glob. A folder or a glob
/// matches only files that could be releases.
fn matches(pattern: &str, path: &str) -> bool {
    let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
    let is_inside = || {
        pattern.is_empty() || path.strip_prefix(pattern).is_some_and(|rest| rest.starts_with('/'))
    };
    let fits = || {
        pattern.contains(['*', '?', '['])
            && Pattern::new(pattern).is_ok_and(|glob| glob.matches_with(path, options))
    };
    path == pattern || could_be_a_release(path) && (is_inside() || fits())
}

/// Converts the `paths` that the user gave into patterns from the root of the git work tree.
/// `repository` is the folder that the user named, and `prefix` is its path from that root. Each of
/// the `paths` is relative to that folder, or starts with `repository`, as it does when a shell has
/// expanded a pattern.
pub fn patterns_from_top(paths: &[PathBuf], repository: &Path, prefix: &str) -> Vec<String> {
    let from_top = |path: &PathBuf| {
        let start = if path.is_absolute() {
            std::path::absolute(repository).unwrap_or_default()
        } else {
            repository.to_owned()
        };
        let inside = match path.strip_prefix(start) {
            Ok(inside) if path.is_absolute() || !repository.join(path).exists() => inside,
            _ => path.as_path(),
        };
        let parts = Path::new(prefix).components().chain(inside.components());
        let names = parts
            .filter(|part| *part != Component::CurDir)
            .map(|part| part.as_os_str().to_string_lossy());
        names.collect::<Vec<_>>().join("/")
    };
    paths.iter().map(from_top).collect()
}

/// Returns the files of one git revision that match a pattern. If a pattern without a slash matches
/// nothing at the top of the repository, it is looked for in every folder.
pub fn files_matching<'a>(tree: &'a Tree, pattern: &str) -> Vec<&'a String> {
    let matching =
        |pattern: &str| Vec::from_iter(tree.keys().filter(|path| matches(pattern, path)));
    let found = matching(pattern);
    if found.is_empty() && !pattern.contains('/') {
        return matching(&format!("**/{pattern}"));
    }
    found
}

/// Returns the paths that `tree` has and `other` lacks, by their [series](series_of).
fn only_in<'a>(tree: &'a Tree, other: &Tree) -> BTreeMap<(&'a str, String), Vec<&'a str>> {
    let mut by_series = BTreeMap::<_, Vec<&str>>::new();
    for path in tree.keys().filter(|path| !other.contains_key(*path)) {
        by_series.entry(series_of(path)).or_default().push(path);
    }
    by_series
}

impl FileHistory {
    /// `renames` are pairs of a file's old and new path.
    pub fn new(renames: Vec<(String, String)>) -> Self {
        let mut history = Self { renamed: BTreeMap::new(), trees: Vec::new() };
        for (old, new) in renames {
            history.add_rename(old, new);
        }
        history
    }

    fn add_rename(&mut self, old: String, new: String) {
        self.renamed.entry(old.clone()).or_default().push(new.clone());
        self.renamed.entry(new).or_default().push(old);
    }

    /// Adds the files of the next git revision. Only those that could be releases, or that one of
    /// the `patterns` names exactly, are kept.
    pub fn look_at(&mut self, mut tree: Tree, patterns: &[String]) {
        tree.retain(|path, _| could_be_a_release(path) || patterns.contains(path));
        // Git does not see that a file has replaced another if it is in another syntax, or if the
        // old one has moved to an archive.
        let last = self.trees.last().unwrap_or(&tree);
        let gone = only_in(last, &tree);
        let mut replacements = Vec::new();
        for (series, new) in only_in(&tree, last) {
            if let ([new], Some([old])) = (&new[..], gone.get(&series).map(Vec::as_slice)) {
                replacements.push((old.to_string(), new.to_string()));
            }
        }
        for (old, new) in replacements {
            self.add_rename(old, new);
        }
        self.trees.push(tree);
    }

    /// Returns the files of the newest git revision.
    pub fn newest(&self) -> Option<&Tree> {
        self.trees.last()
    }

    /// Returns, for each git revision, the files that match the user's paths. Fails if a path
    /// matches nothing in any revision. `revision` is the word for a revision in that error, "tag"
    /// or "commit".
    pub fn select(
        &self,
        patterns: &[String],
        revision: &'static str,
    ) -> Result<Vec<SelectedFiles>> {
        let known: BTreeSet<&String> =
            self.trees.iter().flat_map(Tree::keys).chain(self.renamed.keys()).collect();
        let mut selections = vec![Tree::new(); self.trees.len()];
        for given in patterns {
            let matching = |pattern: &str| -> Vec<&str> {
                known
                    .iter()
                    .map(|path| path.as_str())
                    .filter(|path| matches(pattern, path))
                    .collect()
            };
            // If a pattern without a slash matches nothing at the top of the repository, it is
            // looked for in every folder.
            let pattern = if matching(given).is_empty() && !given.contains('/') {
                &format!("**/{given}")
            } else {
                given
            };
            let matched = matching(pattern);
            let mut is_found = false;
            for (tree, selection) in self.trees.iter().zip(&mut selections) {
                for path in self.files_in(tree, pattern, &matched) {
                    if let Some(blob) = tree.get(path) {
                        selection.insert(path.to_owned(), blob.clone());
                    }
                    is_found = true;
                }
            }
            if !is_found {
                let files =
                    || self.trees.last().into_iter().flat_map(Tree::keys).map(String::as_str);
                let near = nearest(given, files());
                let files = near.iter().copied().chain(files().filter(|file| !near.contains(file)));
                return Err(InitError::PathNowhere {
                    revision,
                    path: given.clone(),
                    files: files.map(str::to_owned).collect(),
                });
            }
        }
        let new_beside: Vec<_> =
            (0..selections.len()).map(|at| self.new_beside(&selections, at)).collect();
        Ok(selections
            .into_iter()
            .zip(new_beside)
            .map(|(files, new_beside)| SelectedFiles { files, new_beside })
            .collect())
    }

    /// Returns the files that the user's paths may have missed, because the vocabulary was split
    /// into more files. They are new in the git revision at position `at`, and are not in
    /// `selections`, but have the same folder and extension as a file that is.
    fn new_beside(&self, selections: &[Tree], at: usize) -> Vec<String> {
        let Some(before) = at.checked_sub(1).filter(|&before| !selections[before].is_empty())
        else {
            return Vec::new();
        };
        let known: BTreeSet<&str> =
            self.trees[before].keys().map(|path| split_name(path).1).collect();
        let kind = |path: &str| (split_name(path).0.to_owned(), extension(Path::new(path)));
        let kinds: BTreeSet<_> = selections[at].keys().map(|path| kind(path)).collect();
        let is_new = |path: &&String| {
            !selections[at].contains_key(*path)
                && !known.contains(split_name(path).1)
                && kinds.contains(&kind(path))
        };
        self.trees[at].keys().filter(is_new).cloned().collect()
    }

    /// Returns the files of one git revision (`tree`) that match `pattern`, or that do so under an
    /// earlier or a later name. `matched` are the paths that match the pattern in any revision.
    fn files_in<'a>(
        &'a self,
        tree: &'a Tree,
        pattern: &str,
        matched: &[&'a str],
    ) -> BTreeSet<&'a str> {
        let (present, absent): (Vec<&str>, Vec<&str>) =
            matched.iter().partition(|&&path| tree.contains_key(path));
        let mut files: BTreeSet<&str> =
            absent.iter().filter_map(|path| self.other_name(tree, path, &present)).collect();
        if present.is_empty() {
            // Git does not see a rename if the same commit changed the file a lot. So a missing
            // file is also looked for by its file name alone, and is accepted if exactly one folder
            // has a file of that name. Two files that were ever there together are not the same one.
            let were_together = |one: &str, other: &str| {
                self.trees.iter().any(|tree| tree.contains_key(one) && tree.contains_key(other))
            };
            let namesakes = |path: &&str| {
                tree.keys()
                    .filter(|other| split_name(other).1 == split_name(path).1)
                    .filter(|other| !were_together(path, other))
                    .collect::<Vec<_>>()
            };
            let lost = absent.iter().filter(|path| self.other_name(tree, path, &present).is_none());
            files.extend(
                lost.map(namesakes).filter(|found| found.len() == 1).map(|found| found[0].as_str()),
            );
        }
        let name_pattern = split_name(pattern).1;
        if present.is_empty() && name_pattern.contains(['*', '?', '[']) {
            // Nothing in this revision matches the glob, but following renames may have found the
            // files in another folder. So match the glob's last segment, such as `*.ttl`, in that
            // folder too. This finds files that git never saw renamed, because they were deleted
            // before the folder moved, or added afterwards.
            let folders: BTreeSet<&str> = files.iter().map(|path| split_name(path).0).collect();
            let beside = tree.keys().filter(|path| {
                folders.contains(split_name(path).0) && matches(name_pattern, split_name(path).1)
            });
            files.extend(beside.map(String::as_str));
        }
        files.extend(present);
        files
    }

    /// Returns the path that the file `path` has in one git revision (`tree`), by following as few
    /// renames as possible. Returns `None` if the revision lacks the file, or if the file is
    /// already among the `present` paths under another name.
    fn other_name<'a>(&'a self, tree: &Tree, path: &'a str, present: &[&str]) -> Option<&'a str> {
        let mut pending = VecDeque::from([path]);
        let mut seen = BTreeSet::from([path]);
        let mut found = None;
        while let Some(name) = pending.pop_front() {
            if present.contains(&name) {
                return None;
            }
            if found.is_none() && tree.contains_key(name) {
                found = Some(name);
            }
            for other in self.renamed.get(name).into_iter().flatten() {
                if seen.insert(other) {
                    pending.push_back(other);
                }
            }
        }
        found
    }
}
