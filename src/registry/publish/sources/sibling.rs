//! Finding the folder of a group that a command does not name. When a command publishes one of a
//! group's parts, the group gets a release too. If the group has a folder beside the part's folder,
//! that release must agree with it.

use super::{VocabularySource, discover};
use crate::date::Date;
use crate::error::{Error, InvalidRequest, Result};
use crate::hint::Hint;
use crate::read::{ReadError, folder_entries};
use crate::registry::publish::request::PublishRequest;
use crate::registry::publish::staging::Staging;
use crate::settings::lock::{self, Lock};
use crate::settings::{SETTINGS_FILE, Settings, SettingsFile};
use std::path::{Path, PathBuf};

/// The vocabulary folders that have the same parent as the folders that a command publishes. A
/// group's folder is looked for among them.
#[derive(Default)]
pub struct Siblings {
    /// Each folder that has a settings file, with the settings in that file.
    folders: Vec<(PathBuf, Settings)>,
    /// The error from the first folder that could not be read, if there was one.
    fault: Option<ReadError>,
}

impl Siblings {
    pub fn of(sources: &[VocabularySource]) -> Result<Self> {
        let mut parents = Vec::new();
        for lock_file in sources.iter().filter_map(|source| source.lock_file.as_ref()) {
            let lock_file =
                std::path::absolute(lock_file).map_err(|error| ReadError::io(lock_file, &error))?;
            parents.extend(lock_file.ancestors().nth(2).map(Path::to_owned));
        }
        parents.sort();
        parents.dedup();
        let mut siblings = Self::default();
        for parent in parents {
            for folder in folder_entries(&parent)?.into_iter().filter(|entry| entry.is_dir()) {
                match settings_of(&folder) {
                    Ok(settings) => siblings.folders.extend(settings.map(|found| (folder, found))),
                    Err(Error::Unreadable(error)) => {
                        siblings.fault.get_or_insert(error);
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(siblings)
    }

    /// Returns a group's folder, if it has one. Fails if none is found but some folder could not be
    /// read, since that may be the group's folder.
    pub fn folder_of(&self, group: &Settings) -> Result<Option<&Path>> {
        let by_iri = self.folders.iter().find(|(_, settings)| settings.iri == group.iri);
        let by_name = || self.folders.iter().find(|(_, settings)| settings.name == group.name);
        match (by_iri.or_else(by_name), &self.fault) {
            (Some((folder, _)), _) => Ok(Some(folder)),
            (None, None) => Ok(None),
            (None, Some(fault)) => {
                let advice = format!(
                    "mend this first, because it may be the folder of the group {}, which gets a version with its part",
                    group.name
                );
                Err(fault.clone().with_hint(Hint::general(advice)).into())
            }
        }
    }
}

/// Reads the settings in a folder. Returns `None` if the folder does not belong to a vocabulary.
fn settings_of(folder: &Path) -> Result<Option<Settings>> {
    if let Some(file) = discover::settings_in(folder)? {
        return Ok(Some(SettingsFile::read(&file)?.settings));
    }
    let lock = Lock::read(&folder.join(lock::FILE_NAME))?;
    if lock.first_settings().is_some_and(|settings| settings.kind.is_group()) {
        let cause = format!("it has a {} but no {SETTINGS_FILE}", lock::FILE_NAME);
        return Err(ReadError::new(folder, cause).into());
    }
    Ok(None)
}

/// Checks that a group's new releases agree with its `folder`, which the command was not asked to
/// publish. These are the releases after the date `last`. The group got them because its parts had
/// releases, and they were made under the settings in the registry. Fails if publishing the folder
/// would have given different releases. If the command writes locks, returns a note that the
/// folder's lock lacks the new releases.
pub fn compare(
    folder: &Path,
    group: &Staging,
    last: Date,
    request: &PublishRequest,
) -> Result<Option<String>> {
    let source = discover::of_folder(folder, None)?;
    let Some(file) = &source.settings else { return Ok(None) };
    let stated = &file.settings;
    let stored = group.settings();
    if stated.name != stored.name {
        let cause = format!(
            "its settings name the group {}, but that was published as {}, and a name cannot change",
            stated.name, stored.name
        );
        return Err(ReadError::new(folder, cause).into());
    }
    let mut days = source.files.iter().map(|file| file.date).chain(file.releases.keys().copied());
    let has_other_pattern =
        file.stated_patterns.list_versions && stated.list_version_iri != stored.list_version_iri;
    if (&stated.iri, &stated.kind, &stated.sheet) != (&stored.iri, &stored.kind, &stored.sheet)
        || has_other_pattern
        || days.any(|day| day > last && Some(day) <= group.last_date())
    {
        return Err(InvalidRequest::GroupFolderHasNews {
            group: stored.name.clone(),
            folder: folder.to_owned(),
        }
        .into());
    }
    let is_behind = request.writes_locks() && !source.lock.releases.is_empty();
    Ok(is_behind.then(|| {
        format!(
            "the lock of the group {} lacks its new version until {} is published and locked too",
            stored.name,
            folder.display()
        )
    }))
}
