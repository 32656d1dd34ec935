//! Starts a vocabulary's folder from the files or the git repository that its maintainer has.
//!
//! The folder is built in a temporary place and published there as a dry run. Only when that
//! succeeds is it moved to where it belongs, so a failure leaves nothing behind.

mod dates;
mod error;
mod files;
mod folder;
mod git;
mod namespaces;
mod plan;
mod source;
mod starter;
mod successors;
mod survey;
mod trial;
mod update;

pub use error::InitError;
pub use plan::{PlannedRelease, PlannedVocabulary};
pub use update::Updated;

use crate::date::Date;
use crate::rdf::Namespace;
use crate::registry::publish::Progress;
use crate::settings::VocabularyName;
use folder::NewFolder;
use git::RevisionKind;
use std::path::{Path, PathBuf};
use survey::Surveyed;

type Result<T> = std::result::Result<T, InitError>;

/// What a folder is started from.
pub enum InitOrigin<'a> {
    /// Each file or folder is one release.
    Files(&'a [PathBuf]),
    /// Each git tag is a release, or with `by_commits`, each day's last commit. `paths` are the
    /// vocabulary's files, folders or glob patterns in the repository.
    Git { repository: &'a Path, paths: &'a [PathBuf], by_commits: bool },
    /// There are no files yet, so the folder gets a workbook of examples.
    Nothing,
}

pub struct Init<'a> {
    pub folder: &'a Path,
    pub origin: InitOrigin<'a>,
    pub name: Option<&'a VocabularyName>,
    pub namespace: Option<&'a Namespace>,
    /// A successor table. Each row applies to the release in which its old term vanishes.
    pub successors: Option<&'a Path>,
}

/// The result of `init`: the vocabularies that were written to the new folder, with the reason for
/// each setting.
pub struct Started {
    /// One vocabulary for each namespace, the oldest first.
    pub vocabularies: Vec<PlannedVocabulary>,
    pub notes: Vec<String>,
}

/// A file, a folder, a git tag or a commit that may become a release, and has not been read yet.
#[derive(Default)]
struct CandidateRelease {
    /// The file, tag or commit, as messages name it.
    name: String,
    /// The file or the folder that holds the candidate's content.
    path: PathBuf,
    /// The date in the candidate's name or tag, or the date that the user has given for it.
    named_date: Option<Date>,
    tag: Option<String>,
    commit_dates: Option<CommitDates>,
    /// The reason to record for the release, which is the subject line of its commit.
    reason: Option<String>,
}

/// The two dates that git records for a commit.
#[derive(Clone, Copy)]
struct CommitDates {
    committed: Date,
    /// The day on which the change was first written. A rebase leaves this date as it is.
    authored: Date,
}

impl Init<'_> {
    pub fn run(&self, progress: Progress<'_>) -> Result<Started> {
        let folder = NewFolder::beside(self.folder)?;
        let mut notes = Vec::new();
        if matches!(self.origin, InitOrigin::Nothing) {
            return starter::write(self, folder);
        }
        let candidates = self.candidates(&folder, progress, &mut notes)?;
        let mut releases = surveyed(candidates, self.namespace, progress, &mut notes);
        loop {
            if releases.is_empty() {
                return Err(InitError::NoRelease { notes });
            }
            let mut plan_notes = Vec::new();
            let mut vocabularies = plan::of(self, &releases, &mut plan_notes)?;
            folder.fill(&vocabularies)?;
            match trial::run(&folder, &mut vocabularies, self.successors, progress)? {
                Ok(report) => {
                    notes.append(&mut plan_notes);
                    notes.extend(successors::apply(
                        &folder,
                        &mut vocabularies,
                        &report,
                        self.successors,
                    )?);
                    let candidates =
                        Vec::from_iter(releases.iter().map(|(candidate, _)| candidate));
                    source::choose(self, &candidates, &mut vocabularies)?;
                    folder.write_settings(&vocabularies)?;
                    folder.put_in_place()?;
                    return Ok(Started { vocabularies, notes });
                }
                Err(trial::Refused { source, file, cause, .. }) => {
                    let Some(position) =
                        releases.iter().position(|(candidate, _)| candidate.path == source)
                    else {
                        return Err(InitError::NoRelease { notes: vec![cause] });
                    };
                    let (refused, _) = releases.remove(position);
                    notes.push(refused.left_out(&file, &cause));
                }
            }
        }
    }

    fn candidates(
        &self,
        folder: &NewFolder<'_>,
        progress: Progress<'_>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<CandidateRelease>> {
        match self.origin {
            InitOrigin::Files(paths) => files::candidates(paths, self.namespace, notes),
            InitOrigin::Git { repository, paths, by_commits } => {
                let kind = if by_commits { RevisionKind::Commit } else { RevisionKind::Tag };
                git::candidates(repository, paths, kind, &folder.scratch(), progress, notes)
            }
            InitOrigin::Nothing => Ok(Vec::new()),
        }
    }
}

/// Reads the candidates. One that cannot be read is left out, with a note.
fn surveyed(
    candidates: Vec<CandidateRelease>,
    namespace: Option<&Namespace>,
    progress: Progress<'_>,
    notes: &mut Vec<String>,
) -> Vec<(CandidateRelease, Surveyed)> {
    let total = candidates.len();
    let mut releases = Vec::new();
    for (done, candidate) in candidates.into_iter().enumerate() {
        progress(done, total, &format!("reading {}", candidate.name));
        match Surveyed::read(&candidate, namespace) {
            Ok(survey) => releases.push((candidate, survey)),
            Err(cause) => {
                // The note on a skipped candidate should not show the path `copy`, so
                // `left_out` strips it from the start of the error. For a file copied from git,
                // strip only the temporary folder and keep the file's name. Otherwise the note
                // would name only the tag or the commit.
                let is_file_from_git = candidate.commit_dates.is_some() && candidate.path.is_file();
                let copy = match candidate.path.parent() {
                    Some(folder) if is_file_from_git => folder,
                    _ => &candidate.path,
                };
                notes.push(candidate.left_out(copy, &cause));
            }
        }
    }
    releases
}

impl CandidateRelease {
    /// Returns the note that says why this candidate is left out. `cause` may name `copy`, which is
    /// a temporary copy of the candidate's files. The user has never seen that path, so it is
    /// removed or replaced by the candidate's name.
    fn left_out(&self, copy: &Path, cause: &str) -> String {
        let copy = copy.display().to_string();
        let cause = [": ", ", ", "/"]
            .iter()
            .find_map(|mark| cause.strip_prefix(&format!("{copy}{mark}")))
            .unwrap_or(cause);
        format!("{} is left out: {}", self.name, cause.replace(&copy, &self.name))
    }
}
