//! Finding out which vocabularies a path holds, with their settings and their release files.

use super::Options;
use super::folder::{self, NearMiss};
use super::proposals::ProposedRelease;
use super::release_file::ReleaseFile;
use super::report::Inference;
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::hint::Hint;
use crate::read::{ReadError, extension, file_stem, folder_entries};
use crate::registry::Upload;
use crate::settings::lock::{self, Lock};
use crate::settings::{SETTINGS_FILE, SettingsFile};
use crate::sheet::Sheet;
use crate::workers::JobControl;
use std::path::{Path, PathBuf};

/// The files that one command has for one vocabulary.
#[derive(Debug, Default)]
pub struct VocabularySource {
    pub settings: Option<SettingsFile>,
    /// The release files, oldest first.
    pub files: Vec<ReleaseFile>,
    /// The release that proposals make, in place of any file.
    pub proposed: Option<ProposedRelease>,
    /// The file of an existing history, which is imported before the release files.
    pub history: Option<PathBuf>,
    pub accept_findings: bool,
    pub is_folder: bool,
    /// Whether the release is dated today for want of any other date.
    pub is_undated: bool,
    pub notes: Vec<String>,
    pub inferred: Vec<Inference>,
    /// The path of the lock file, whether or not that file exists yet.
    pub lock_file: Option<PathBuf>,
    pub lock: Lock,
    near_misses: Vec<NearMiss>,
}

pub fn discover(path: &Path, options: &Options) -> Result<Vec<VocabularySource>> {
    let metadata = std::fs::metadata(path).map_err(|error| ReadError::io(path, &error))?;
    if !metadata.is_dir() || is_one_release(path)? {
        return Ok(vec![VocabularySource::of_file(path, options)?]);
    }
    if options.date.is_some() {
        return Err(InvalidRequest::DateForFolder.into());
    }
    let is_named =
        options.settings.is_some() || options.namespace.is_some() || options.vocabulary.is_some();
    if is_named || settings_in(path)?.is_some() {
        return Ok(vec![VocabularySource::of_folder(path, options)?]);
    }
    let mut sources = Vec::new();
    let mut notes = Vec::new();
    for inner in folder_entries(path)?.into_iter().filter(|entry| entry.is_dir()) {
        if settings_in(&inner)?.is_some() {
            sources.push(VocabularySource::of_folder(&inner, options)?);
        } else if inner.join(lock::FILE_NAME).exists() {
            let cause =
                format!("it has a {} but no {SETTINGS_FILE}; restore that file", lock::FILE_NAME);
            return Err(ReadError::new(&inner, cause).into());
        } else if let Some(moved) = moved_vocabulary_in(&inner, options)? {
            sources.extend(moved);
        } else {
            let cause = match folder::read(&inner) {
                Ok(listing) if listing.releases.is_empty() => continue,
                Ok(_) => format!("it has releases but no {SETTINGS_FILE}"),
                Err(error) => format!("it has no {SETTINGS_FILE}, and cannot be read: {error}"),
            };
            notes.push(format!("{} is passed over: {cause}", inner.display()));
        }
    }
    let Some(first) = sources.first_mut() else {
        let cause = format!(
            "neither it nor a folder in it has a {SETTINGS_FILE}; write one with the line \
             namespace = \"https://example.org/terms/\""
        );
        return Err(ReadError::new(path, cause).with_hint(Hint::StartFolder).into());
    };
    first.notes.extend(notes);
    Ok(sources)
}

/// Returns the vocabularies in a folder that `init` has written for a namespace that moved. Any
/// other folder that lies so deep may be an archive, and is left alone.
fn moved_vocabulary_in(folder: &Path, options: &Options) -> Result<Option<Vec<VocabularySource>>> {
    // The caller notes a folder that cannot be listed.
    let mut inner = folder_entries(folder).unwrap_or_default();
    inner.retain(|entry| entry.join(SETTINGS_FILE).exists());
    let mut has_moved = false;
    for entry in &inner {
        has_moved |= SettingsFile::read(&entry.join(SETTINGS_FILE))?.settings.succeeds.is_some();
    }
    let sources = inner.iter().map(|entry| VocabularySource::of_folder(entry, options));
    has_moved.then(|| sources.collect()).transpose()
}

/// Whether a folder holds the files of one release, and is no vocabulary's folder.
fn is_one_release(path: &Path) -> Result<bool> {
    Ok(folder::date_of_folder(path).is_some()
        && settings_in(path)?.is_none()
        && folder::read(path)?.releases.is_empty()
        && !folder_entries(path)?.iter().any(|inner| inner.join(SETTINGS_FILE).exists()))
}

/// Returns the path of a folder's settings, if it has any. Fails if they are there under a wrong
/// name, such as the one that Windows gives by adding a `.txt` which it does not show.
pub(super) fn settings_in(folder: &Path) -> Result<Option<PathBuf>> {
    let file = folder.join(SETTINGS_FILE);
    if file.exists() {
        return Ok(Some(file));
    }
    let is_misnamed = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        name.strip_prefix(SETTINGS_FILE)
            .is_some_and(|rest| ["", ".txt", ".rtf", ".docx", ".toml"].contains(&rest))
    };
    match folder_entries(&Path::new(".").join(folder))
        .unwrap_or_default()
        .into_iter()
        .find(is_misnamed)
    {
        Some(misnamed) => {
            let misnamed = folder.join(misnamed.file_name().unwrap_or_default());
            let cause = format!(
                "the settings are not read under this name; save them as plain text, named exactly {SETTINGS_FILE}. Your system may be hiding the end of the name"
            );
            Err(ReadError::new(&misnamed, cause).into())
        }
        None => Ok(None),
    }
}

impl VocabularySource {
    pub fn of_history(file: &Path, accept_findings: bool, options: &Options) -> Result<Self> {
        let settings = options.settings.as_deref().map(SettingsFile::read).transpose()?;
        let accept_findings =
            accept_findings || settings.as_ref().is_some_and(|file| file.accept_findings);
        Ok(Self { settings, history: Some(file.to_owned()), accept_findings, ..Self::default() })
    }

    pub fn is_group(&self) -> bool {
        self.settings.as_ref().is_some_and(|file| file.settings.kind.is_group())
    }

    pub fn of_proposals(release: ProposedRelease) -> Self {
        Self { proposed: Some(release), ..Self::default() }
    }

    /// Returns the date of the last release that the source has.
    pub fn last_date(&self) -> Option<Date> {
        self.files
            .last()
            .map(|file| file.date)
            .or(self.proposed.as_ref().map(ProposedRelease::date))
    }

    pub fn of_upload(upload: &Upload, options: &Options, control: &JobControl) -> Result<Self> {
        let mut source = Self::dated(Path::new(&upload.name), options)?;
        for file in &mut source.files {
            file.upload = Some((upload.clone(), control.clone()));
        }
        Ok(source)
    }

    fn dated(path: &Path, options: &Options) -> Result<Self> {
        let mut source = Self::default();
        let stem = file_stem(path);
        let date = match (options.date, folder::date_in(&stem)) {
            (Some(date), _) => date,
            (None, Some(date)) => source.infer_date(date, "from the file's name"),
            (None, None) if NearMiss::of(path).is_some() => {
                return Err(ReadError::new(path, "the name is nearly a date")
                    .with_hint(Hint::GiveDate)
                    .into());
            }
            (None, None) => {
                source.is_undated = true;
                source.infer_date(Date::today(), "today")
            }
        };
        source.files.push(ReleaseFile::on_disk(path.to_owned(), date));
        Ok(source)
    }

    fn of_file(path: &Path, options: &Options) -> Result<Self> {
        let mut source = Self::dated(path, options)?;
        let stem = file_stem(path);
        source.settings = options.settings.as_deref().map(SettingsFile::read).transpose()?;

        // A release in a vocabulary's folder must mint the same IRIs alone as with the others.

        let is_unstated = source.settings.is_none() && options.namespace.is_none();
        let is_sheet = Sheet::EXTENSIONS.contains(&extension(path).as_str());
        if is_unstated
            && (is_sheet || Date::exact(&stem).is_some())
            && let Some(beside) = settings_in(path.parent().unwrap_or(path))?
        {
            let file = SettingsFile::read(&beside)?;
            if options.vocabulary.as_ref().is_none_or(|name| *name == file.settings.name) {
                let settings = &file.settings;
                let origin = format!("from {}", beside.display());
                source.inferred.push(Inference::new("vocabulary", &settings.name, &origin));
                source.inferred.extend(
                    settings
                        .namespace_if_any()
                        .map(|namespace| Inference::new("namespace", namespace, &origin)),
                );
                source.settings = Some(file);
            }
        }
        if let Some(file) = &source.settings {
            source.history = file.history.clone();
            source.accept_findings = file.accept_findings;
            let lock_file =
                options.settings.as_deref().unwrap_or(path).with_file_name(lock::FILE_NAME);
            return Ok(source.locked_by(Lock::read(&lock_file)?, lock_file));
        }
        Ok(source)
    }

    /// Takes the lock. If the settings state no name, the one in the lock is used, so that the
    /// vocabulary keeps its name when its folder is renamed. The same goes for the list's IRI.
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

    pub fn of_folder(path: &Path, options: &Options) -> Result<Self> {
        let own = if options.settings.is_none() { settings_in(path)? } else { None };
        let settings =
            options.settings.clone().or(own).as_deref().map(SettingsFile::read).transpose()?;
        let history = settings.as_ref().and_then(|file| file.history.clone());
        let mut listing = folder::read(path)?;
        let lock = Lock::read(&path.join(lock::FILE_NAME))?;
        // Subfolders were once passed over, and a lock from that time must still rebuild.
        let was_passed_over = |date: &Date, release: &mut PathBuf| {
            let next = lock.releases.iter().find(|locked| locked.date >= *date);
            release.is_dir()
                && next.is_some_and(|next| {
                    next.date != *date && !next.settings.edition.corrects_misreads()
                })
        };
        let before_the_lock = listing.releases.extract_if(.., was_passed_over);
        listing.passed_over.extend(
            before_the_lock
                .map(|(_, path)| (path, "the lock has later releases, and not this one")),
        );
        listing.releases.retain(|_, file| Some(&*file) != history.as_ref());
        listing.near_misses.retain(|miss| Some(&miss.path) != history.as_ref());
        let is_group = settings.as_ref().is_some_and(|file| file.settings.kind.is_group());
        if listing.releases.is_empty()
            && !is_group
            && history.is_none()
            && !path.join(lock::FILE_NAME).exists()
        {
            return Err(match listing.near_misses.first() {
                Some(miss) => ReadError::new(&miss.path, "name a release YYYY-MM-DD.ext")
                    .with_hint(Hint::StartFolder),
                None => {
                    ReadError::new(path, "it holds no release; add one named like 2024-01-05.ttl")
                }
            }
            .into());
        }
        let passed_over = listing.near_misses.iter().map(|miss| {
            format!(
                "{} is passed over: a release is named YYYY-MM-DD.ttl, .csv, .xlsx or the like",
                miss.path.display()
            )
        });
        let folders = listing
            .passed_over
            .iter()
            .map(|(path, reason)| format!("{} is passed over: {reason}", path.display()));
        let described = settings.iter().flat_map(|file| file.releases.keys());
        let fileless = described
            .filter(|date| !is_group && !listing.releases.contains_key(date))
            .map(|date| format!("[releases.\"{date}\"] has no file in {}", path.display()));
        Ok(Self {
            notes: passed_over.chain(folders).chain(fileless).collect(),
            history,
            accept_findings: settings.as_ref().is_some_and(|file| file.accept_findings),
            settings,
            files: listing
                .releases
                .into_iter()
                .map(|(date, path)| ReleaseFile::on_disk(path, date))
                .collect(),
            is_folder: true,
            near_misses: listing.near_misses,
            ..Self::default()
        }
        .locked_by(lock, path.join(lock::FILE_NAME)))
    }

    /// Fails if a misnamed file looks like a release between `last` and `next`. Publishing `next`
    /// would shut that release out of the history for good.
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
