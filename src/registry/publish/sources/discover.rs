//! Finding out which vocabularies an input holds, with their settings and their release files.

use super::folder::{self, NearMiss};
use super::{GivenGraph, VocabularySource};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::hint::Hint;
use crate::input::working_files;
use crate::read::{ReadError, extension, file_stem, folder_entries};
use crate::registry::publish::report::Inference;
use crate::registry::publish::request::{Destination, GraphRelease, PublishRequest};
use crate::registry::publish::submission::release_file::{FileContent, ReleaseFile};
use crate::settings::lock::{self, Lock};
use crate::settings::{CHECKS_FOLDER, FileMode, SETTINGS_FILE, SettingsFile};
use crate::sheet::Sheet;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Finds the vocabularies in a release's file, a vocabulary's folder, or a folder of such folders.
pub fn in_path(path: &Path, request: &PublishRequest) -> Result<Vec<VocabularySource>> {
    let metadata = std::fs::metadata(path).map_err(|error| ReadError::io(path, &error))?;
    // A folder of files to add, such as one for each language, needs no date in its name.
    let may_be_one_release =
        request.mode == FileMode::Add || folder::date_of_folder(path).is_some();
    if !metadata.is_dir() || may_be_one_release && is_one_release(path)? {
        return Ok(vec![of_file(path, request)?]);
    }
    if request.date.is_some() {
        return Err(InvalidRequest::DateForFolder.into());
    }
    let Destination { vocabulary, namespace, settings_file, .. } = &request.destination;
    let is_named = settings_file.is_some() || namespace.is_some() || vocabulary.is_some();
    let sources =
        if is_named { vec![of_folder(path, settings_file.as_deref())?] } else { in_folder(path)? };
    // A vocabulary that so far has only a working file is passed over, unless it is the only one.
    for source in sources.iter().filter(|source| sources.len() == 1 || !source.names_a_source()) {
        source.refuse_if_empty()?;
    }
    Ok(sources)
}

/// Does the same as [`any_in_folder`], but fails if there is no vocabulary.
pub fn in_folder(path: &Path) -> Result<Vec<VocabularySource>> {
    let sources = any_in_folder(path)?;
    if sources.is_empty() {
        let cause = format!(
            "neither it nor a folder in it has a {SETTINGS_FILE}; write one with the line \
             namespace = \"https://example.org/terms/\""
        );
        return Err(ReadError::new(path, cause).with_hint(Hint::StartFolder).into());
    }
    Ok(sources)
}

/// Finds the vocabulary whose folder this is, or else those in its subfolders.
pub fn any_in_folder(path: &Path) -> Result<Vec<VocabularySource>> {
    if settings_in(path)?.is_some() {
        return Ok(vec![of_folder(path, None)?]);
    }
    let mut sources = Vec::new();
    let mut notes = Vec::new();
    for inner in folder_entries(path)?.into_iter().filter(|entry| entry.is_dir()) {
        if settings_in(&inner)?.is_some() {
            sources.push(of_folder(&inner, None)?);
        } else if inner.join(lock::FILE_NAME).exists() {
            let cause =
                format!("it has a {} but no {SETTINGS_FILE}; restore that file", lock::FILE_NAME);
            return Err(ReadError::new(&inner, cause).into());
        } else if let Some(moved) = moved_vocabulary_in(&inner)? {
            sources.extend(moved);
            if path.join(CHECKS_FOLDER).is_dir() {
                let [shared, inner] =
                    [&path.join(CHECKS_FOLDER), &inner].map(|folder| folder.display().to_string());
                notes.push(format!("{shared} does not apply to the vocabularies in {inner}, which lie one folder deeper; give that folder its own"));
            }
        } else {
            let cause = match folder::read(&inner) {
                Ok(listing) if listing.releases.is_empty() => continue,
                Ok(_) => format!("it has releases but no {SETTINGS_FILE}"),
                Err(error) => format!("it has no {SETTINGS_FILE}, and cannot be read: {error}"),
            };
            notes.push(format!("{} is passed over: {cause}", inner.display()));
        }
    }
    // The vocabularies may share a `checks/` folder, whose notes are given only once.
    let mut given = BTreeSet::new();
    for source in &mut sources {
        source.notes.retain(|note| given.insert(note.clone()));
    }
    if let Some(first) = sources.first_mut() {
        first.notes.extend(notes);
    }
    Ok(sources)
}

/// Returns the vocabularies in a folder's subfolders, if one of them has a `succeeds` setting. That
/// is how `init` lays out the old and the new vocabulary when a namespace has moved. Otherwise
/// returns `None`: vocabularies that are nested so deeply are not published, because they may be an
/// archive.
fn moved_vocabulary_in(folder: &Path) -> Result<Option<Vec<VocabularySource>>> {
    // An error in listing the folder is ignored here, because the caller reports it in a note.
    let mut inner = folder_entries(folder).unwrap_or_default();
    inner.retain(|entry| entry.join(SETTINGS_FILE).exists());
    let mut has_moved = false;
    for entry in &inner {
        has_moved |= SettingsFile::read(&entry.join(SETTINGS_FILE))?.settings.succeeds.is_some();
    }
    if !has_moved {
        return Ok(None);
    }
    let sources = inner.iter().map(|entry| of_folder(entry, None)).collect::<Result<_>>()?;
    Ok(Some(sources))
}

/// Whether a folder holds the files of one release, and is not the folder of a whole vocabulary.
fn is_one_release(path: &Path) -> Result<bool> {
    Ok(settings_in(path)?.is_none()
        && folder::read(path)?.releases.is_empty()
        && !folder_entries(path)?.iter().any(|inner| inner.join(SETTINGS_FILE).exists()))
}

/// Returns the path of a folder's settings file, if it has one. Fails if the file is there under a
/// wrong name. For example, Windows may add `.txt` to the name and then hide that ending.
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
    let entries = folder_entries(&Path::new(".").join(folder)).unwrap_or_default();
    match entries.into_iter().find(is_misnamed) {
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

pub fn of_history(file: &Path, request: &PublishRequest) -> Result<VocabularySource> {
    let settings = named_settings(request)?;
    let accept_findings = settings.as_ref().is_some_and(|file| file.accept_findings);
    let history = Some(file.to_owned());
    Ok(VocabularySource { settings, history, accept_findings, ..VocabularySource::default() })
}

pub fn of_graph(release: GraphRelease, request: &PublishRequest) -> VocabularySource {
    let mut source =
        VocabularySource { notes: release.notes.clone(), ..VocabularySource::default() };
    let date = request.date.or(release.date).unwrap_or_else(|| source.default_to_today());
    source.graph = Some(GivenGraph { release, date });
    source
}

/// Makes the source for a release's file that is not on the disk, such as an upload. The file has
/// only a name, and no path.
pub fn of_content(
    name: &str,
    content: FileContent,
    request: &PublishRequest,
) -> Result<VocabularySource> {
    let path = Path::new(name);
    let mut source = dated(path, content, request)?;
    source.settings = named_settings(request)?;
    with_folder_of_settings(source, path, request)
}

/// Reads the settings file that the request names, if it names one.
fn named_settings(request: &PublishRequest) -> Result<Option<SettingsFile>> {
    let file = request.destination.settings_file.as_deref();
    Ok(file.map(SettingsFile::read).transpose()?)
}

/// Makes a source with one release file, and chooses the date of that release.
fn dated(path: &Path, content: FileContent, request: &PublishRequest) -> Result<VocabularySource> {
    let mut source = VocabularySource::default();
    let date = match (request.date, folder::date_in(&file_stem(path))) {
        (Some(date), _) => date,
        (None, Some(date)) => source.infer_date(date, "from the file's name"),
        (None, None) if NearMiss::of(path).is_some() => {
            let error = ReadError::new(path, "the name is nearly a date");
            return Err(error.with_hint(Hint::GiveDate).into());
        }
        (None, None) => source.default_to_today(),
    };
    source.files.push(ReleaseFile { path: path.to_owned(), date, content });
    Ok(source)
}

fn of_file(path: &Path, request: &PublishRequest) -> Result<VocabularySource> {
    let destination = &request.destination;
    let mut source = dated(path, FileContent::OnDisk, request)?;
    source.settings = named_settings(request)?;

    // A release file must mint the same IRIs whether it is published alone or with its whole
    // folder. So if no settings are given, the settings file in its folder is used.
    let is_unstated = source.settings.is_none() && destination.namespace.is_none();
    let is_sheet = Sheet::EXTENSIONS.contains(&extension(path).as_str());
    if is_unstated
        && (is_sheet || Date::exact(&file_stem(path)).is_some())
        && let Some(beside) = settings_in(path.parent().unwrap_or(path))?
    {
        let file = SettingsFile::read(&beside)?;
        let settings = &file.settings;
        if destination.vocabulary.as_ref().is_none_or(|name| *name == settings.name) {
            let origin = format!("from {}", beside.display());
            source.inferred.push(Inference::new("vocabulary", &settings.name, &origin));
            if let Some(namespace) = settings.namespace_if_any() {
                source.inferred.push(Inference::new("namespace", namespace, &origin));
            }
            source.settings = Some(file);
            if Date::exact(&file_stem(path)).is_some() {
                // Only this file is being published, so a fault among the others is no error here.
                let listing = folder::read(&Path::new(".").join(beside.with_file_name("")));
                source.in_folder = listing.ok().map(|listing| listing.releases);
            }
        }
    }
    with_folder_of_settings(source, path, request)
}

/// When a single release file is published with a settings file, this adds to its `source` the
/// history that the settings say to import, and the lock from the settings file's folder. Without a
/// settings file it does nothing.
fn with_folder_of_settings(
    mut source: VocabularySource,
    file: &Path,
    request: &PublishRequest,
) -> Result<VocabularySource> {
    let Some(settings) = &source.settings else { return Ok(source) };
    source.notes.extend(settings.notes.iter().cloned());
    source.history = settings.history.clone();
    source.accept_findings = settings.accept_findings;
    let beside = request.destination.settings_file.as_deref().unwrap_or(file);
    let lock_file = beside.with_file_name(lock::FILE_NAME);
    Ok(source.locked_by(Lock::read(&lock_file)?, lock_file))
}

/// Makes the source for a vocabulary's folder. If a `settings_file` is given, it is used in place
/// of the folder's own settings.
pub fn of_folder(path: &Path, settings_file: Option<&Path>) -> Result<VocabularySource> {
    let settings_file = match settings_file {
        Some(file) => Some(file.to_owned()),
        None => settings_in(path)?,
    };
    let settings = settings_file.as_deref().map(SettingsFile::read).transpose()?;
    let history = settings.as_ref().and_then(|file| file.history.clone());
    let mut listing = folder::read(path)?;
    let lock = Lock::read(&path.join(lock::FILE_NAME))?;
    // Earlier versions of Verbarium ignored subfolders that are named by a date, so a lock from
    // that time has no release for them. They must still be ignored when the locked releases are
    // rebuilt.
    let was_passed_over = |date: &Date, release: &mut PathBuf| {
        let next = lock.releases.iter().find(|locked| locked.date >= *date);
        release.is_dir()
            && next.is_some_and(|next| {
                next.date != *date && !next.settings.edition.reads_folders_as_releases()
            })
    };
    let before_the_lock = listing.releases.extract_if(.., was_passed_over);
    listing.passed_over.extend(
        before_the_lock.map(|(_, path)| (path, "the lock has later releases, and not this one")),
    );
    listing.releases.retain(|_, file| Some(&*file) != history.as_ref());
    let source = settings.as_ref().map_or(&[][..], |file| &file.source);
    // Only `release` reads the working files, so only it reports one that is missing.
    let working = working_files(path, source).unwrap_or_default();
    listing.near_misses.retain(|miss| {
        let mut tables = settings.iter().flat_map(|file| file.successor_tables.values());
        let is_table = tables.any(|table| *table == miss.path)
            || file_stem(&miss.path).starts_with("successors");
        !is_table && !working.contains(&miss.path) && Some(&miss.path) != history.as_ref()
    });
    let is_group = settings.as_ref().is_some_and(|file| file.settings.kind.is_group());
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
    let of_checks = settings.iter().flat_map(|file| file.notes.iter().cloned());
    let source = VocabularySource {
        notes: passed_over.chain(folders).chain(fileless).chain(of_checks).collect(),
        history,
        in_folder: Some(listing.releases.clone()),
        accept_findings: settings.as_ref().is_some_and(|file| file.accept_findings),
        settings,
        files: listing
            .releases
            .into_iter()
            .map(|(date, path)| ReleaseFile { path, date, content: FileContent::OnDisk })
            .collect(),
        is_folder: true,
        near_misses: listing.near_misses,
        ..VocabularySource::default()
    };
    Ok(source.locked_by(lock, path.join(lock::FILE_NAME)))
}
