//! The folder of a group that a command does not name, though it publishes a part that lies beside
//! it.

use super::{Options, Staging, VocabularySource};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::read::folder_entries;
use crate::settings::{SETTINGS_FILE, Settings, SettingsFile};
use std::path::{Path, PathBuf};

/// Finds the folders that lie beside those of the sources, each with its settings if it is a
/// group's.
pub fn group_folders(sources: &[VocabularySource]) -> Vec<(PathBuf, Settings)> {
    let parent = |source: &VocabularySource| {
        Some(std::path::absolute(source.lock_file.as_ref()?).ok()?.parent()?.parent()?.to_owned())
    };
    let mut parents: Vec<PathBuf> = sources.iter().filter_map(parent).collect();
    parents.dedup();
    let folders = parents.iter().flat_map(|parent| folder_entries(parent).unwrap_or_default());
    let read = |folder: PathBuf| {
        Some((SettingsFile::read(&folder.join(SETTINGS_FILE)).ok()?.settings, folder))
    };
    folders
        .filter_map(read)
        .filter(|(settings, _)| settings.kind.is_group())
        .map(|(settings, folder)| (folder, settings))
        .collect()
}

/// Fails if a group's folder would give it other releases than those that it has just got from its
/// stored settings, which came after its release of `last`. Returns a note if the folder's lock
/// falls behind.
pub fn compare(
    folder: &Path,
    group: &Staging,
    last: Date,
    options: &Options,
) -> Result<Option<String>> {
    let source = VocabularySource::of_folder(folder, &Options::default())?;
    let Some(file) = &source.settings else { return Ok(None) };
    let (stated, stored) = (&file.settings, group.settings());
    let mut days = source.files.iter().map(|file| file.date).chain(file.releases.keys().copied());
    let has_other_pattern =
        file.states_patterns[1] && stated.list_version_iri != stored.list_version_iri;
    if (&stated.kind, &stated.sheet) != (&stored.kind, &stored.sheet)
        || has_other_pattern
        || days.any(|day| day > last && Some(day) <= group.last_date())
    {
        return Err(InvalidRequest::GroupFolderHasNews {
            group: stored.name.clone(),
            folder: folder.to_owned(),
        }
        .into());
    }
    let is_behind = options.lock && !source.lock.releases.is_empty();
    Ok(is_behind.then(|| {
        format!(
            "the lock of the group {} lacks its new version until {} is published and locked too",
            stored.name,
            folder.display()
        )
    }))
}
