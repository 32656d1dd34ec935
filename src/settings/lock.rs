//! `verbarium.lock`, the record of what a folder has published.
//!
//! A registry that is rebuilt from a folder each time cannot know what was published before. The
//! lock file records that, and `registry::publish` compares each rebuild with it.

use super::partial::{partial_path, write_atomically};
use super::{FileMode, ReleaseNotes, Settings, StoredSettings, Successors, VocabularyName};
use crate::date::Date;
use crate::ids::{MintedHash, VersionId};
use crate::rdf::Iri;
use crate::read::{ReadError, file_stem, folder_entries, read_text};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

pub const FILE_NAME: &str = "verbarium.lock";
/// The newest format of the file. A lock is written in the oldest format that has all its keys, so that
/// earlier versions of Verbarium can read it.
const FORMAT: u32 = 3;
const HEADING: &str =
    "# What has been published. Commit this file; `verbarium publish --lock` writes it.\n";

/// The releases that a folder has published. A folder with no lock file has an empty lock.
#[derive(Debug, Default)]
pub struct Lock {
    /// The releases, oldest first.
    pub releases: Vec<LockedRelease>,
}

/// The lock's record of one release. It has what is needed to build the release again from its
/// file, and the hashes that show whether the result is the same.
#[derive(Debug, Clone)]
pub struct LockedRelease {
    pub date: Date,
    /// A hash of the content of this release and of all earlier releases. It is also the id of the
    /// dataset version that stores the release.
    pub content: VersionId,
    pub minted: MintedHash,
    /// Whether the release came from an imported history.
    pub is_imported: bool,
    /// Set only on the release that records a move of the terms to a new namespace. It is the name
    /// of the vocabulary that has the new namespace. Verbarium makes such a release itself, so the
    /// release has no file.
    pub succeeded_by: Option<VocabularyName>,
    /// Whether this is a release of a group that was made because one of its parts had a release.
    /// Such a release has no file.
    pub is_from_parts: bool,
    pub notes: ReleaseNotes,
    pub settings: Settings,
    pub extras: LockedExtras,
}

/// What a lock of format 2 records about a release, and one of format 1 does not.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct LockedExtras {
    /// A hash of which statements each module has, if the release has modules.
    pub modules: Option<String>,
    /// What the release took from a successor table. A rebuild uses this, and not the table.
    pub successors: Successors,
    /// Whether the release's file is a patch that stands for the maintainer's whole vocabulary, so
    /// that their working file has its changes.
    pub is_whole: bool,
    /// The terms that the maintainer's file newly left out, if the release's file is a patch.
    pub put_back: Vec<Iri>,
    /// The terms that the maintainer's file had left out before, and describes again.
    pub taken_up: Vec<Iri>,
    /// The ChangeSets that have another creator or reason than the release, as those of proposals do.
    pub credits: Vec<LockedCredit>,
    /// This is set on the last imported release, if `dump` wrote the file of the history.
    pub history: Option<DumpedHistory>,
}

/// The creator and the reason in the ChangeSets of some subjects.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LockedCredit {
    pub creator: String,
    pub reason: String,
    pub subjects: Vec<Iri>,
}

/// Says that a dumped history stands for the file that was first imported. The two differ, because
/// importing adds the inverse links that a history lacks.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DumpedHistory {
    /// A hash of the statements in the dumped file.
    pub dumped: String,
    /// A hash of the statements that were first imported.
    pub original: String,
}

impl LockedRelease {
    /// Whether the release is made without a file that is named by its date.
    pub fn needs_no_file(&self) -> bool {
        self.is_imported || self.succeeded_by.is_some() || self.is_from_parts
    }
}

/// Returns the hidden name under which a lock is [staged](Lock::stage).
pub fn staged_path(file: &Path) -> PathBuf {
    file.with_file_name(format!(".{FILE_NAME}.next"))
}

/// The TOML structure of `verbarium.lock`. The names and the order of these fields are part of the
/// file format.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredLock {
    format: u32,
    #[serde(default)]
    release: Vec<StoredLockedRelease>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredLockedRelease {
    date: Date,
    content: VersionId,
    minted: MintedHash,
    modules: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    imported: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    merge: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    add: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    whole: bool,
    #[serde(rename = "from-parts", default, skip_serializing_if = "std::ops::Not::not")]
    from_parts: bool,
    #[serde(rename = "succeeded-by")]
    succeeded_by: Option<VocabularyName>,
    creator: Option<String>,
    reason: Option<String>,
    label: Option<String>,
    #[serde(rename = "put-back", default, skip_serializing_if = "Vec::is_empty")]
    put_back: Vec<Iri>,
    #[serde(rename = "taken-up", default, skip_serializing_if = "Vec::is_empty")]
    taken_up: Vec<Iri>,
    /// The release's settings, or `None` if they are the same as those of the release before.
    settings: Option<StoredSettings>,
    #[serde(default, skip_serializing_if = "Successors::is_empty")]
    successors: Successors,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    credits: Vec<LockedCredit>,
    history: Option<DumpedHistory>,
}

impl Lock {
    /// Reads a lock file. If there is no such file, the lock is empty.
    ///
    /// A command may have been killed after it wrote a release's file, and before it wrote the
    /// lock. That release's entry is then taken from the [staged](Self::stage) lock.
    pub fn read(file: &Path) -> Result<Self, ReadError> {
        let mut lock = Self::read_file(file)?;
        let mut staged = Self::read_file(&staged_path(file))?.releases;
        staged.retain(|release| !lock.covers(release.date));
        if staged.is_empty() {
            return Ok(lock);
        }
        let mut files = folder_entries(&Path::new(".").join(file.with_file_name("")))?;
        files.retain(|file| !partial_path(file).exists());
        let has_file = |release: &LockedRelease| {
            files.iter().any(|file| Date::exact(&file_stem(file)) == Some(release.date))
        };
        let written = staged.iter().rposition(has_file).map_or(0, |last| last + 1);
        let is_whole = |release: &LockedRelease| release.needs_no_file() || has_file(release);
        lock.releases.extend(staged.into_iter().take(written).take_while(is_whole));
        Ok(lock)
    }

    fn read_file(file: &Path) -> Result<Self, ReadError> {
        #[derive(Deserialize)]
        struct FormatOnly {
            format: u32,
        }
        if !file.exists() {
            return Ok(Self::default());
        }
        let text = read_text(file)?;
        let damaged = |cause: &str| {
            ReadError::new(file, format!("{}; restore it from version control", cause.trim()))
        };
        let placed = |error: toml::de::Error| {
            let cause = if error.message().starts_with("unknown field") {
                &format!("{}, so it is damaged or needs a newer Verbarium", error.message().trim())
            } else {
                error.message()
            };
            damaged(cause).on_line_of(&text, error.span().unwrap_or_default().start)
        };
        // The format number is read on its own first, because a newer format may have keys that
        // would make parsing the whole file fail.
        let FormatOnly { format } = toml::from_str(&text).map_err(placed)?;
        if format > FORMAT {
            let cause = format!("it has format {format}, which needs a newer Verbarium");
            return Err(ReadError::new(file, cause));
        }
        Self::from_stored(toml::from_str(&text).map_err(placed)?)
            .ok_or_else(|| damaged("its releases are out of order, or the first is missing"))
    }

    /// Writes the lock to `file` in one step, and removes any staged lock. Returns whether the file
    /// changed.
    pub fn write(&self, file: &Path) -> std::io::Result<bool> {
        let text = self.to_text()?;
        let is_unchanged = read_text(file).is_ok_and(|old| old.replace("\r\n", "\n") == text);
        if !is_unchanged {
            write_atomically(file, text.as_bytes())?;
        }
        if staged_path(file).exists() {
            std::fs::remove_file(staged_path(file))?;
        }
        Ok(!is_unchanged)
    }

    /// Writes the lock under a hidden name beside `file`, before the files of its new releases are
    /// put in place.
    pub fn stage(&self, file: &Path) -> std::io::Result<()> {
        write_atomically(&staged_path(file), self.to_text()?.as_bytes())
    }

    fn to_text(&self) -> std::io::Result<String> {
        Ok(HEADING.to_owned()
            + &toml::to_string(&self.to_stored()).map_err(std::io::Error::other)?)
    }

    /// Converts the parsed lock file into a `Lock`. Returns `None` if the releases are not in order
    /// of date, or if the first has no settings.
    fn from_stored(stored: StoredLock) -> Option<Self> {
        let mut releases: Vec<LockedRelease> = Vec::new();
        for release in stored.release {
            let StoredLockedRelease { date, creator, reason, label, merge, add, .. } = release;
            let inherited = || Some(releases.last()?.settings.clone());
            let settings = release.settings.map(Settings::from).or_else(inherited)?;
            releases.push(LockedRelease {
                date,
                content: release.content,
                minted: release.minted,
                is_imported: release.imported,
                is_from_parts: release.from_parts,
                succeeded_by: release.succeeded_by,
                notes: ReleaseNotes {
                    creator,
                    reason,
                    label,
                    mode: FileMode::of_options(merge, add),
                },
                settings,
                extras: LockedExtras {
                    modules: release.modules,
                    successors: release.successors,
                    is_whole: release.whole,
                    put_back: release.put_back,
                    taken_up: release.taken_up,
                    credits: release.credits,
                    history: release.history,
                },
            });
        }
        releases.is_sorted_by(|a, b| a.date < b.date).then_some(Self { releases })
    }

    fn to_stored(&self) -> StoredLock {
        let mut last_settings = None;
        let release = self.releases.iter().map(|release| {
            let ReleaseNotes { creator, reason, label, mode } = release.notes.clone();
            let has_changed = last_settings != Some(&release.settings);
            last_settings = Some(&release.settings);
            StoredLockedRelease {
                date: release.date,
                content: release.content.clone(),
                minted: release.minted.clone(),
                modules: release.extras.modules.clone(),
                successors: release.extras.successors.clone(),
                imported: release.is_imported,
                from_parts: release.is_from_parts,
                succeeded_by: release.succeeded_by.clone(),
                merge: mode == FileMode::Merge,
                add: mode == FileMode::Add,
                whole: release.extras.is_whole,
                put_back: release.extras.put_back.clone(),
                taken_up: release.extras.taken_up.clone(),
                credits: release.extras.credits.clone(),
                history: release.extras.history.clone(),
                creator,
                reason,
                label,
                settings: has_changed.then(|| release.settings.clone().into()),
            }
        });
        let has_extras =
            self.releases.iter().any(|release| release.extras != LockedExtras::default());
        let adds = self.releases.iter().any(|release| release.notes.mode == FileMode::Add);
        let format = if adds {
            3
        } else if has_extras {
            2
        } else {
            1
        };
        StoredLock { format, release: release.collect() }
    }

    /// Whether a day is on or before the day of the last locked release.
    pub fn covers(&self, date: Date) -> bool {
        self.releases.last().is_some_and(|last| date <= last.date)
    }

    /// Returns the settings that were in force on a day. Returns `None` if the day is before the
    /// first locked release or after the last.
    pub fn settings_on(&self, date: Date) -> Option<&Settings> {
        let in_force = self.releases.iter().rfind(|release| release.date <= date)?;
        self.covers(date).then_some(&in_force.settings)
    }

    pub fn first_settings(&self) -> Option<&Settings> {
        Some(&self.releases.first()?.settings)
    }

    /// Returns the settings under which a history was imported, if the vocabulary began with one.
    pub fn adopted_settings(&self) -> Option<&Settings> {
        // The settings are taken from the last imported release. Those of earlier imported releases
        // may differ, because a group may have had other parts then.
        Some(&self.last_imported()?.settings)
    }

    pub fn last_imported(&self) -> Option<&LockedRelease> {
        self.releases.iter().rfind(|release| release.is_imported)
    }

    pub fn release_on(&self, date: Date) -> Option<&LockedRelease> {
        let position = self.releases.binary_search_by_key(&date, |release| release.date).ok()?;
        self.releases.get(position)
    }

    /// Returns the creator, reason and label that the release of this day was published with.
    pub fn notes_on(&self, date: Date) -> Option<ReleaseNotes> {
        Some(self.release_on(date)?.notes.clone())
    }
}
