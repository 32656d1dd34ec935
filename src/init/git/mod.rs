//! Takes the tags or the commits of a local git repository as candidates for releases.

mod paths;
mod reason;
mod repository;

pub use repository::RevisionKind;

use super::dates::version_numbers;
use super::decision::{Decision, Remarks};
use super::drafts::is_pre_release;
use super::{CandidateRelease, InitError, Result};
use crate::date::Date;
use crate::registry::publish::Progress;
use crate::text::some_of;
use paths::{FileHistory, SelectedFiles, Tree, files_matching, patterns_from_top};
use repository::{GitRevision, Repository};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The tags or the commits of a repository that could become releases, with the files of each.
pub struct GitHistory<'a> {
    repository: Repository<'a>,
    kind: RevisionKind,
    revisions: Vec<GitRevision>,
    files: FileHistory,
    /// The files, folders and glob patterns that the user gave, from the top of the repository.
    pub patterns: Vec<String>,
}

impl<'a> GitHistory<'a> {
    pub fn read(
        folder: &'a Path,
        paths: &[PathBuf],
        kind: RevisionKind,
        progress: Progress<'_>,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        progress(0, 1, "reading the repository's history");
        let repository = Repository::open(folder)?;
        if repository.is_shallow()? {
            remarks.decisions.push(Decision::doubt(
                "The clone is shallow, so the start of the history is missing.",
                "To get it, run `git fetch --unshallow --tags` there, and start again.",
            ));
        }
        let revisions = match kind {
            RevisionKind::Commit => repository.last_commits_of_days()?,
            RevisionKind::Tag => main_line(&repository, &mut remarks.notes)?,
        };
        let patterns = patterns_from_top(paths, folder, &repository.prefix()?);
        let mut files = FileHistory::new(repository.renames(kind)?);
        // A file may have been renamed between git revisions. So list the files of every revision
        // before choosing which belong to the vocabulary.
        for (done, revision) in revisions.iter().enumerate() {
            progress(done, revisions.len(), &format!("listing {}", revision.name()));
            files.look_at(repository.tree(revision)?, &patterns);
        }
        Ok(Self { repository, kind, revisions, files, patterns })
    }

    /// Returns the top of the repository's work tree, or `None` for a bare repository.
    pub fn top(&self) -> Result<Option<PathBuf>> {
        self.repository.top()
    }

    /// Returns the paths in the newest tag or commit that the user's patterns match. Files that
    /// have come or gone since the last tag get a note.
    pub fn newest_files(&self, notes: &mut Vec<String>) -> Result<Vec<String>> {
        let no_files = Tree::new();
        let newest = self.files.newest().unwrap_or(&no_files);
        let present = self.repository.present_tree()?;
        let mut files = BTreeSet::new();
        let mut untagged = BTreeSet::new();
        for pattern in &self.patterns {
            let matching = files_matching(newest, pattern);
            if matching.is_empty() {
                return Err(InitError::PathNotInNewest {
                    revision: self.kind.noun(),
                    path: pattern.clone(),
                });
            }
            files.extend(matching.into_iter().cloned());
            let today = files_matching(&present, pattern).into_iter();
            untagged.extend(today.filter(|path| !newest.contains_key(*path)).cloned());
        }
        if !untagged.is_empty() {
            let paths = some_of(untagged.into_iter(), 8);
            notes.push(format!("a file that the newest tag does not have is not taken: {paths}"));
        }
        Ok(files.into_iter().collect())
    }

    /// Returns the tags or the commits in which the files that match the `patterns` change. The
    /// files of each are copied into a folder under `scratch`.
    pub fn candidates(
        &self,
        patterns: &[String],
        scratch: &Path,
        progress: Progress<'_>,
        remarks: &mut Remarks,
    ) -> Result<Vec<CandidateRelease>> {
        let selections = self.files.select(patterns, self.kind.noun())?;
        if let Some(newest) = self.revisions.last()
            && selections.last().is_some_and(|selection| selection.files.is_empty())
        {
            remarks.decisions.push(Decision::doubt(
                format!("The newest, {}, has none of the files.", newest.name()),
                "If they have other paths there, start again and give those too.",
            ));
        }
        let notes = &mut remarks.notes;
        let releases = distinct(self.revisions.iter().cloned().zip(selections), notes);
        let mut candidates = Vec::new();
        let mut last = &Tree::new();
        for (done, (revision, SelectedFiles { files, new_beside })) in releases.iter().enumerate() {
            progress(done, releases.len(), &format!("copying {}", revision.name()));
            let is_as_given = done == 0 && files.keys().eq(patterns);
            if !files.keys().eq(last.keys()) && !is_as_given {
                notes.push(format!(
                    "from {} on, the files are {}",
                    revision.name(),
                    some_of(files.keys().cloned(), 8)
                ));
            }
            last = files;
            if !new_beside.is_empty() {
                notes.push(format!(
                    "{} has new files beside them, which are not taken: {}; if those are modules of the vocabulary, start again and give their paths too",
                    revision.name(), some_of(new_beside.iter().cloned(), 5)
                ));
            }
            candidates.push(self.candidate(revision, files, &scratch.join(done.to_string())));
        }
        Ok(candidates)
    }

    fn candidate(&self, revision: &GitRevision, files: &Tree, copy: &Path) -> CandidateRelease {
        let has_reason = self.kind == RevisionKind::Commit && !revision.reason.is_empty();
        let mut candidate = CandidateRelease {
            name: revision.name(),
            path: copy.to_owned(),
            named_date: revision.tag.as_deref().and_then(|tag| Some(Date::find_in(tag)?.0)),
            tag: revision.tag.clone(),
            commit_dates: Some(revision.dates),
            reason: has_reason.then(|| revision.reason.clone()),
            ..CandidateRelease::default()
        };
        match self.repository.copy(files, copy) {
            Ok(path) => candidate.path = path,
            Err(error) => candidate.copy_error = Some(error),
        }
        candidate
    }
}

/// Fails if the clone lacks the files of any of the `candidates`. A history with gaps could never be
/// mended after it is published.
pub fn require_full_clone(candidates: &[CandidateRelease]) -> Result<()> {
    for candidate in candidates {
        if let Some(InitError::PartialClone { repository }) = &candidate.copy_error {
            return Err(InitError::PartialClone { repository: repository.clone() });
        }
    }
    Ok(())
}

/// Returns the top of a repository's work tree, and the user's `paths` as seen from there. Returns
/// `None` for a bare repository.
pub fn from_top(folder: &Path, paths: &[PathBuf]) -> Result<Option<(PathBuf, Vec<String>)>> {
    let repository = Repository::open(folder)?;
    let Some(top) = repository.top()? else { return Ok(None) };
    Ok(Some((top, patterns_from_top(paths, folder, &repository.prefix()?))))
}

/// Returns the tags, except those that patch an old version on a side branch, such as a 1.0.1 that
/// was made after 2.0. As a release, such a tag would undo the newer version.
fn main_line(repository: &Repository<'_>, notes: &mut Vec<String>) -> Result<Vec<GitRevision>> {
    let numbers =
        |revision: &GitRevision| version_numbers(revision.tag.as_deref().unwrap_or_default());
    let mut line: Vec<GitRevision> = Vec::new();
    let mut late = Vec::new();
    for revision in repository.tags(notes)? {
        match line.last().filter(|last| {
            numbers(&revision) < numbers(last) && !repository.descends_from(&revision, last)
        }) {
            Some(last) => late.push(format!("{} (after {})", revision.name(), last.name())),
            None => line.push(revision),
        }
    }
    if !late.is_empty() {
        let tags = some_of(late.into_iter(), 12);
        notes.push(format!(
            "a late fix to an older version, on a branch of its own, is left out: {tags}"
        ));
    }
    Ok(line)
}

/// Drops each git revision that has none of the vocabulary's files, or in which they are the same
/// as in the revision before. If a tag has the same files as a pre-release before it, as `1.0` may
/// have after `1.0-rc1`, the pre-release is dropped instead.
fn distinct(
    revisions: impl Iterator<Item = (GitRevision, SelectedFiles)>,
    notes: &mut Vec<String>,
) -> Vec<(GitRevision, SelectedFiles)> {
    let contents =
        |selection: &SelectedFiles| selection.files.values().cloned().collect::<BTreeSet<_>>();
    let mut kept = Vec::<(GitRevision, SelectedFiles)>::new();
    let mut lacking = Vec::new();
    let mut repeating = Vec::new();
    for (revision, selection) in revisions {
        match kept.last_mut().filter(|(_, last)| contents(last) == contents(&selection)) {
            Some((last, _)) if last.tag.as_deref().is_some_and(is_pre_release) => {
                repeating.extend(std::mem::replace(last, revision).tag)
            }
            Some(_) => repeating.extend(revision.tag),
            None if selection.files.is_empty() => lacking.extend(revision.tag),
            None => kept.push((revision, selection)),
        }
    }
    let early = kept
        .iter()
        .filter_map(|(revision, _)| revision.tag.clone().filter(|tag| is_pre_release(tag)))
        .collect();
    for (tags, remark) in [
        (lacking, "a tag that has none of the files is left out"),
        (repeating, "a tag that has the same files as the one next to it is left out"),
        (
            early,
            "some tags look like pre-releases; to keep one out of the history, delete its file from the folder before you publish",
        ),
    ] {
        if !tags.is_empty() {
            notes.push(format!("{remark}: {}", some_of(tags.into_iter(), 20)));
        }
    }
    kept
}
