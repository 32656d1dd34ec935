//! What a command has for each vocabulary: its settings, its lock and its releases, not yet read.

pub mod discover;
mod folder;
pub mod identify;
pub mod locked;
mod outside;
pub mod sibling;
pub mod working;

use super::report::Inference;
use super::request::{GraphBasis, GraphRelease, PublishRequest};
use super::submission::Provenance;
use super::submission::release_file::ReleaseFile;
use crate::date::Date;
use crate::error::Result;
use crate::hint::Hint;
use crate::input::joined;
use crate::read::ReadError;
use crate::registry::core::contributions::Contribution;
use crate::settings::lock::Lock;
use crate::settings::{ReleaseNotes, SETTINGS_FILE, Settings, SettingsFile};
use folder::NearMiss;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use working::WorkingFiles;

/// The input that one command has for one vocabulary: its settings, its lock and its unread files.
/// The default value is empty. It is used for a group that the command has no files for, which gets
/// a release only because one of its parts does.
#[derive(Default)]
pub struct VocabularySource {
    pub settings: Option<SettingsFile>,
    /// The release files, oldest first.
    pub files: Vec<ReleaseFile>,
    /// The working files, if they are to be released after `files`.
    pub working: Option<WorkingFiles>,
    /// Every release file in the vocabulary's folder, if the input is that folder or lies in it.
    pub in_folder: Option<BTreeMap<Date, PathBuf>>,
    /// The release, if the input is a graph and not a file, as it is when a draft or some proposals
    /// are published.
    pub graph: Option<GivenGraph>,
    /// The file of an existing history, which is imported before the release files.
    pub history: Option<PathBuf>,
    pub accept_findings: bool,
    pub is_folder: bool,
    /// Whether the release is dated today only because no other date was given or found.
    pub is_undated: bool,
    pub notes: Vec<String>,
    pub inferred: Vec<Inference>,
    /// The path of the lock file, whether or not that file exists yet.
    pub lock_file: Option<PathBuf>,
    pub lock: Lock,
    near_misses: Vec<NearMiss>,
}

/// A release that was handed in as a graph, with the date that it gets.
pub struct GivenGraph {
    pub release: GraphRelease,
    pub date: Date,
}

impl VocabularySource {
    /// Returns the settings in the source's settings file, if it has one.
    pub fn stated_settings(&self) -> Option<&Settings> {
        self.settings.as_ref().map(|file| &file.settings)
    }

    /// Returns the path of the settings file, for use in a report. The file need not exist.
    pub fn settings_path(&self) -> PathBuf {
        self.lock_file.clone().unwrap_or_default().with_file_name(SETTINGS_FILE)
    }

    /// Returns the vocabulary's folder, if the input has one.
    pub fn folder(&self) -> PathBuf {
        joined(&self.settings_path(), "..")
    }

    pub fn graph_release(&self) -> Option<&GraphRelease> {
        self.graph.as_ref().map(|given| &given.release)
    }

    /// Returns who changed which subject, if the input is a graph that records this, such as one
    /// made from proposals.
    pub fn contributions(&self) -> impl Iterator<Item = &Contribution> {
        self.graph_release().into_iter().flat_map(|release| &release.contributions)
    }

    pub fn provenance(&self) -> Provenance {
        match self.graph_release().map(|release| &release.basis) {
            None => Provenance::File,
            Some(GraphBasis::NewestRelease) => Provenance::Edit,
            Some(GraphBasis::Dataset(_)) => Provenance::Dataset,
        }
    }

    /// Chooses the creator, the reason and the label of a day's release. If the lock records them
    /// for that day, those are used. Otherwise both the request and the `[releases."YYYY-MM-DD"]`
    /// table in the settings may give them. The table takes precedence when a whole folder is
    /// published, and the request does when a single file is.
    pub fn release_notes(&self, date: Date, request: &PublishRequest) -> ReleaseNotes {
        if let Some(locked) = self.lock.notes_on(date) {
            return locked;
        }
        let stated = match self.graph_release() {
            Some(release) => ReleaseNotes {
                creator: release.creator.clone(),
                reason: release.reason.clone(),
                ..ReleaseNotes::default()
            },
            None => {
                let table = self.settings.as_ref().and_then(|file| file.releases.get(&date));
                table.cloned().unwrap_or_default()
            }
        };
        let choose = |requested: &Option<String>, stated: Option<String>| {
            if self.is_folder { stated.or(requested.clone()) } else { requested.clone().or(stated) }
        };
        ReleaseNotes {
            creator: choose(&request.credit.creator, stated.creator),
            reason: choose(&request.credit.reason, stated.reason),
            label: stated.label,
            // An edit of the newest release is a whole release, so there is nothing to merge.
            mode: if stated.mode.is_partial() || self.provenance() == Provenance::Edit {
                stated.mode
            } else {
                request.mode
            },
        }
    }

    /// Fails if a new `file` of translations or mappings lies in a vocabulary's folder, whose settings do not say that it is
    /// added. The folder must give the same history without the flags of this command.
    pub fn refuse_unmarked_addition(&self, file: &Path, date: Date) -> Result<()> {
        if self.lock_file.is_none() || self.lock.covers(date) {
            return Ok(());
        }
        let cause = format!(
            "it is a table of translations or mappings, which can only be added; write add = true under [releases.\"{date}\"] in the settings"
        );
        Err(ReadError::new(file, cause).into())
    }

    fn default_to_today(&mut self) -> Date {
        self.is_undated = true;
        self.infer_date(Date::today(), "today")
    }

    /// Whether the settings name working files.
    fn names_a_source(&self) -> bool {
        self.settings.as_ref().is_some_and(|file| !file.source.is_empty())
    }

    /// Fails if the source is a folder with nothing to publish.
    fn refuse_if_empty(&self) -> std::result::Result<(), ReadError> {
        let has_lock = self.lock_file.as_ref().is_some_and(|file| file.exists());
        if !self.files.is_empty() || self.is_group() || self.history.is_some() || has_lock {
            return Ok(());
        }
        let folder = self.folder();
        if self.names_a_source() {
            let cause = "it holds no release yet, and publishing does not read its `source`";
            return Err(ReadError::new(&folder, cause).with_hint(Hint::MakeRelease));
        }
        Err(match self.near_misses.first() {
            Some(miss) => ReadError::new(&miss.path, "name a release YYYY-MM-DD.ext")
                .with_hint(Hint::StartFolder),
            None => {
                ReadError::new(&folder, "it holds no release; add one named like 2024-01-05.ttl")
            }
        })
    }

    pub fn is_group(&self) -> bool {
        self.settings.as_ref().is_some_and(|file| file.settings.kind.is_group())
    }

    /// Returns the date of the newest release in this input, whether that is a file or a graph.
    pub fn last_date(&self) -> Option<Date> {
        let of_files = self.files.last().map(|file| file.date);
        of_files.or(self.graph.as_ref().map(|given| given.date))
    }

    /// Gives the source its lock. If the settings state no name, the name in the lock is used, so
    /// that the vocabulary keeps its name when its folder is renamed. Likewise, the list's IRI
    /// comes from the lock if the settings state none.
    fn locked_by(mut self, lock: Lock, file: PathBuf) -> Self {
        self.lock = lock;
        if let Some(stated) = self.settings.as_mut().filter(|stated| !stated.states_name)
            && let Some(locked) = self.lock.first_settings()
        {
            stated.settings.name = locked.name.clone();
            stated.states_name = true;
        }
        if let (Some(stated), Some(locked)) = (&mut self.settings, self.lock.first_settings()) {
            let mut settings = stated.settings.clone();
            stated.default_to_list_of(locked, &mut settings);
            stated.settings = settings;
        }
        Self { lock_file: Some(file), ..self }
    }

    fn infer_date(&mut self, date: Date, origin: &str) -> Date {
        self.inferred.push(Inference::new("date", &date, origin));
        date
    }

    /// Fails if a file in the folder is not named as a release, but its name suggests a date
    /// between the `last` release and the `next`. Releases can only be added in order of date, so
    /// that file could never be published after `next`.
    pub fn check_near_misses(&self, last: Option<Date>, next: Date) -> Result<()> {
        let is_skipped = |date: Date| {
            last < Some(date) && date < next && self.files.iter().all(|file| file.date != date)
        };
        let mut misses = self.near_misses.iter().filter_map(|miss| Some((miss, miss.meant?)));
        let Some((miss, date)) = misses.find(|&(_, date)| is_skipped(date)) else { return Ok(()) };
        let extension = miss.path.extension().unwrap_or_default().to_string_lossy();
        let cause = format!(
            "this looks like a release, and once {next} is published it can never be; \
             rename it {date}.{extension}, or move it out of the folder"
        );
        Err(ReadError::new(&miss.path, cause).into())
    }
}
