//! Takes the tags or the commits of a local git repository as candidates for releases.

mod paths;
mod repository;

pub use repository::RevisionKind;

use super::dates::version_numbers;
use super::{CandidateRelease, Result};
use crate::date::Date;
use crate::registry::publish::Progress;
use crate::text::some_of;
use paths::{SelectedFiles, Tree, WantedPaths};
use repository::{GitRevision, Repository};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Finds the tags or the commits of the git repository in `folder` that could become releases. The
/// vocabulary's files in each are copied into a folder under `scratch`.
pub fn candidates(
    folder: &Path,
    paths: &[PathBuf],
    kind: RevisionKind,
    scratch: &Path,
    progress: Progress<'_>,
    notes: &mut Vec<String>,
) -> Result<Vec<CandidateRelease>> {
    progress(0, 1, "reading the repository's history");
    let repository = Repository::open(folder)?;
    if repository.is_shallow()? {
        notes.push("the clone is shallow, so the start of the history is missing; to get it, run `git fetch --unshallow --tags` there and start again".to_owned());
    }
    let revisions = match kind {
        RevisionKind::Commit => repository.last_commits_of_days()?,
        RevisionKind::Tag => main_line(&repository, notes)?,
    };
    let mut wanted =
        WantedPaths::new(paths, folder, &repository.prefix()?, repository.renames(kind)?);
    // A file may have been renamed between git revisions. So list the files of every revision
    // before choosing which belong to the vocabulary.
    for (done, revision) in revisions.iter().enumerate() {
        progress(done, revisions.len(), &format!("listing {}", revision.name()));
        wanted.look_at(repository.tree(revision)?);
    }
    let selections = wanted.select(kind.noun())?;
    let releases = distinct(revisions.into_iter().zip(selections), notes);

    let mut candidates = Vec::new();
    let mut last = &Tree::new();
    for (done, (revision, SelectedFiles { files, new_beside })) in releases.iter().enumerate() {
        progress(done, releases.len(), &format!("copying {}", revision.name()));
        if !files.keys().eq(last.keys()) {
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
        let has_reason = kind == RevisionKind::Commit && !revision.subject.is_empty();
        match repository.copy(files, &scratch.join(done.to_string())) {
            Ok(path) => candidates.push(CandidateRelease {
                name: revision.name(),
                path,
                named_date: revision.tag.as_deref().and_then(|tag| Some(Date::find_in(tag)?.0)),
                tag: revision.tag.clone(),
                commit_dates: Some(revision.dates),
                reason: has_reason.then(|| revision.subject.clone()),
            }),
            Err(error) => notes.push(format!("{} is left out: {error}", revision.name())),
        }
    }
    Ok(candidates)
}

/// Returns the top of a repository's work tree, and the user's `paths` as seen from there. Returns
/// `None` for a bare repository.
pub fn from_top(folder: &Path, paths: &[PathBuf]) -> Result<Option<(PathBuf, Vec<String>)>> {
    let repository = Repository::open(folder)?;
    let Some(top) = repository.top()? else { return Ok(None) };
    let wanted = WantedPaths::new(paths, folder, &repository.prefix()?, Vec::new());
    Ok(Some((top, wanted.patterns)))
}

/// Returns the tags, except those that patch an old version on a side branch, such as a 1.0.1 that
/// was made after 2.0. As a release, such a tag would undo the newer version.
fn main_line(repository: &Repository<'_>, notes: &mut Vec<String>) -> Result<Vec<GitRevision>> {
    let numbers =
        |revision: &GitRevision| version_numbers(revision.tag.as_deref().unwrap_or_default());
    let mut line: Vec<GitRevision> = Vec::new();
    for revision in repository.tags(notes)? {
        match line.last().filter(|last| {
            numbers(&revision) < numbers(last) && !repository.descends_from(&revision, last)
        }) {
            Some(last) => notes.push(format!(
                "{} is left out: it came after {}, on a branch that lacks that",
                revision.name(),
                last.name()
            )),
            None => line.push(revision),
        }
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

fn is_pre_release(tag: &str) -> bool {
    let mut words = tag.split(|c: char| !c.is_ascii_alphabetic());
    words.any(|word| {
        ["alpha", "beta", "dev", "draft", "pre", "rc", "snapshot"]
            .contains(&word.to_lowercase().as_str())
    })
}
