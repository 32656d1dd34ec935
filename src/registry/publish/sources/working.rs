//! The working files of a vocabulary, from which `release` makes its next release.

use super::{VocabularySource, discover};
use crate::date::Date;
use crate::error::Result;
use crate::hint::Hint;
use crate::input::{joined, working_files};
use crate::read::{ReadError, read_bytes};
use crate::registry::publish::submission::release_file::{FileContent, ReleaseFile};
use crate::settings::{ReleaseNotes, SETTINGS_FILE};
use std::path::Path;

pub struct WorkingFiles {
    /// The files, as one release. Its date is only the default, which is today.
    pub file: ReleaseFile,
    /// What the command says about the release.
    pub notes: ReleaseNotes,
}

/// Finds the vocabularies in a vocabulary's folder or in a folder of such folders, each with its
/// working files. Fails unless at least one of them has some.
pub fn in_folder(folder: &Path, notes: &ReleaseNotes) -> Result<Vec<VocabularySource>> {
    let metadata = std::fs::metadata(folder).map_err(|error| ReadError::io(folder, &error))?;
    if !metadata.is_dir() {
        let cause = format!(
            "it is no folder; give the folder with the {SETTINGS_FILE} whose `source` names this file"
        );
        return Err(ReadError::new(folder, cause).into());
    }
    let mut sources = discover::in_folder(folder)?;
    let stated = sources.iter().filter_map(|source| source.settings.as_ref());
    let moved = Vec::from_iter(stated.filter_map(|file| file.settings.succeeds.clone()));
    for source in &mut sources {
        // A vocabulary that has moved takes no more releases, even if it still names a source.
        if source.settings.as_ref().is_some_and(|file| moved.contains(&file.settings.name)) {
            continue;
        }
        let file = working_file(source)?;
        source.working = file.map(|file| WorkingFiles { file, notes: notes.clone() });
    }
    if sources.iter().all(|source| source.working.is_none()) {
        let advice = format!(
            "add a line such as source = \"../birds.ttl\" at the top of {SETTINGS_FILE}, with the path from that file to your working file"
        );
        let error = ReadError::new(folder, "its settings name no `source`");
        return Err(error.with_hint(Hint::general(advice)).into());
    }
    for source in sources.iter().filter(|source| source.working.is_none()) {
        source.refuse_if_empty()?;
    }
    Ok(sources)
}

fn working_file(source: &VocabularySource) -> Result<Option<ReleaseFile>> {
    let Some(settings) = &source.settings else { return Ok(None) };
    let Some(first) = settings.source.first() else { return Ok(None) };
    let folder = source.folder();
    let mut files = working_files(&folder, &settings.source)?;
    let date = Date::today();
    if files.len() == 1 {
        return Ok(Some(ReleaseFile { path: files.remove(0), date, content: FileContent::OnDisk }));
    }
    let mut path = joined(&folder, first);
    if settings.source.len() > 1 {
        path.as_mut_os_string().push(" and the other working files");
    }
    Ok(Some(ReleaseFile { path, date, content: FileContent::Several(files) }))
}

/// Returns a note if a folder that has no lock holds just one release, and its one working file is no
/// longer the same. The maintainer may then have corrected the working file after `init` copied it.
pub fn note_on_stale_copy(source: &VocabularySource) -> Option<String> {
    let [copy] = &source.files[..] else { return None };
    if !source.is_folder || source.working.is_some() || !source.lock.releases.is_empty() {
        return None;
    }
    let working = working_file(source).ok()??.path;
    let bytes = |path: &Path| path.is_file().then(|| read_bytes(path).ok())?;
    let is_stale =
        working.extension() == copy.path.extension() && bytes(&working)? != bytes(&copy.path)?;
    is_stale.then(|| {
        format!(
            "{} differs from {}, which is what gets published; to have its changes in this release, withdraw the release if it is stored, copy the first file over the second, and publish again",
            working.display(),
            copy.path.display()
        )
    })
}
