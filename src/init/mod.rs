//! Starts a vocabulary's folder from the files or the git repository that its maintainer has.
//!
//! The folder is built in a temporary place and published there as a dry run. Only when that
//! succeeds is it moved to where it belongs, so a failure leaves nothing behind.

mod date_sources;
mod dates;
mod decision;
mod drafts;
mod each;
mod error;
mod files;
mod flag_settings;
mod folder;
mod git;
mod given;
mod header_dates;
mod id_spaces;
mod languages;
mod left_out;
mod lfs;
mod list;
mod list_evidence;
mod namespaces;
mod needed_settings;
mod own_flags;
mod plan;
mod planned;
mod reading;
mod settings_text;
mod sheets;
mod source;
mod starter;
mod stated;
mod successors;
mod survey;
mod surveyed_sheet;
mod toml_text;
mod translations;
mod trial;
mod unrelated;
mod update;

pub use decision::Decision;
pub use each::{Outcome, StartedEach};
pub use error::InitError;
pub use planned::{PlannedRelease, PlannedVocabulary};
pub use update::Updated;

use crate::date::Date;
use crate::rdf::{Iri, Namespace};
use crate::registry::publish::Progress;
use crate::settings::VocabularyName;
use decision::Remarks;
use folder::NewFolder;
use git::{GitHistory, RevisionKind};
use given::Given;
use left_out::LeftOut;
use reading::{ReadCandidates, surveyed};
use std::path::{Path, PathBuf};

type Result<T> = std::result::Result<T, InitError>;

/// What a folder is started from.
#[derive(Clone, Copy)]
pub enum InitOrigin<'a> {
    /// Each file or folder is one release.
    Files(&'a [PathBuf]),
    /// Each git tag is a release, or with `by_commits`, each day's last commit. `paths` are the
    /// vocabulary's files, folders or glob patterns in the repository.
    Git { repository: &'a Path, paths: &'a [PathBuf], by_commits: bool },
    /// There are no files yet, so the folder gets a workbook of examples.
    Nothing,
}

#[derive(Clone, Copy)]
pub struct Init<'a> {
    pub folder: &'a Path,
    pub origin: InitOrigin<'a>,
    pub name: Option<&'a VocabularyName>,
    pub namespace: Option<&'a Namespace>,
    /// The IRI of the term list.
    pub iri: Option<&'a Iri>,
    /// A file of settings to obey, which may be incomplete.
    pub settings: Option<&'a Path>,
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

impl Started {
    /// Returns what needs a decision, the gravest last.
    pub fn decisions(&self) -> Vec<&Decision> {
        let of_all = self.vocabularies.iter().flat_map(|vocabulary| &vocabulary.decisions);
        let mut decisions = Vec::from_iter(of_all);
        decisions.sort_by_key(|decision| decision.kind);
        decisions
    }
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
    /// Whether the user has given the `named_date`, as in `2017-10-19=FILE`.
    is_date_given: bool,
    /// The candidate's place among all of them. For git, that is the order of the commits.
    position: usize,
    /// Why the candidate's files could not be copied out of git.
    copy_error: Option<InitError>,
    tag: Option<String>,
    commit_dates: Option<CommitDates>,
    /// The reason to record for the release, which is taken from its commit's message.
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
        let given = Given::of(self, &folder.scratch())?;
        let mut remarks = Remarks::default();
        let candidates = match self.origin {
            InitOrigin::Nothing => match source::stated_candidate(&given, self.folder, &folder)? {
                Some(working_files) => vec![working_files],
                None => return starter::write(self, &given, folder),
            },
            _ => self.candidates(&given, &folder, progress, &mut remarks)?,
        };
        let started = self.build(&given, &folder, candidates, remarks, progress)?;
        folder.put_in_place_with(given.stated.as_ref())?;
        Ok(started)
    }

    /// Fills the temporary `folder` with the releases that can be made of the `candidates`.
    fn build(
        &self,
        given: &Given,
        folder: &NewFolder<'_>,
        candidates: Vec<CandidateRelease>,
        mut remarks: Remarks,
        progress: Progress<'_>,
    ) -> Result<Started> {
        git::require_full_clone(&candidates)?;
        let ReadCandidates { mut releases, mut left_out } = surveyed(candidates, given, progress);
        let candidates = releases.iter().map(|(candidate, _)| candidate);
        if let Some(newest) = candidates.max_by_key(|candidate| candidate.named_date) {
            unrelated::check_joined(newest, given, &mut remarks)?;
        }
        if self.successors.is_none() {
            unrelated::check_history(&releases, &mut remarks)?;
        }
        let mut vocabularies = loop {
            if releases.is_empty() {
                remarks.notes.extend(left_out.iter().map(LeftOut::note));
                return Err(InitError::NoRelease { notes: remarks.notes });
            }
            let mut of_attempt = Remarks::default();
            let mut vocabularies = plan::of(self, given, &releases, &mut of_attempt)?;
            folder.fill(&vocabularies)?;
            match needed_settings::try_out(folder, &mut vocabularies, self.successors, progress)? {
                Ok(mut notes) => {
                    remarks.append(of_attempt);
                    remarks.notes.append(&mut notes);
                    break vocabularies;
                }
                Err(trial::Refused { source, file, date, cause, .. }) => {
                    let Some(position) =
                        releases.iter().position(|(candidate, _)| candidate.path == source)
                    else {
                        return Err(InitError::NoRelease { notes: vec![cause] });
                    };
                    let (refused, _) = releases.remove(position);
                    left_out.push(LeftOut { date, ..LeftOut::new(refused, &file, &cause) });
                }
            }
        };
        let candidates = Vec::from_iter(releases.iter().map(|(candidate, _)| candidate));
        source::choose(self, &candidates, &mut vocabularies)?;
        if let Some(newest) = vocabularies.last_mut() {
            if let Some(release) = newest.releases.last()
                && let Some(kept) = candidates.iter().find(|kept| kept.path == release.source)
            {
                left_out::report(left_out, release, kept, &mut remarks);
            }
            newest.decisions.append(&mut remarks.decisions);
        }
        folder.write_settings(&vocabularies)?;
        Ok(Started { vocabularies, notes: remarks.notes })
    }

    fn candidates(
        &self,
        given: &Given,
        folder: &NewFolder<'_>,
        progress: Progress<'_>,
        remarks: &mut Remarks,
    ) -> Result<Vec<CandidateRelease>> {
        if let InitOrigin::Files(paths) = self.origin {
            return files::candidates(paths, given, &mut remarks.notes);
        }
        match self.git_history(progress, remarks)? {
            Some(history) => {
                history.candidates(&history.patterns, &folder.scratch(), progress, remarks)
            }
            None => Ok(Vec::new()),
        }
    }

    /// Reads the repository, if the folder is started from one.
    fn git_history(
        &self,
        progress: Progress<'_>,
        remarks: &mut Remarks,
    ) -> Result<Option<GitHistory<'_>>> {
        let InitOrigin::Git { repository, paths, by_commits } = self.origin else {
            return Ok(None);
        };
        let kind = if by_commits { RevisionKind::Commit } else { RevisionKind::Tag };
        GitHistory::read(repository, paths, kind, progress, remarks).map(Some)
    }
}

impl CandidateRelease {
    /// Rewords a `cause` that may name `copy`, which is a temporary copy of the candidate's files.
    /// The user has never seen that path, so it is removed or replaced by the candidate's name.
    fn without_path(&self, copy: &Path, cause: &str) -> String {
        let copy = copy.display().to_string();
        let cause = [": ", ", ", "/"]
            .iter()
            .find_map(|mark| cause.strip_prefix(&format!("{copy}{mark}")))
            .unwrap_or(cause);
        cause.replace(&copy, &self.name)
    }
}
