//! Puts a dump's files in place, so that no vocabulary's folder is ever half written.

use crate::error::{InvalidRequest, Result};
use crate::read::folder_entries;
use crate::registry::publish::{FolderUpdate, NewFile};
use crate::settings::lock::{self, Lock};
use crate::settings::write_atomically;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// What is to be written to one vocabulary's folder.
pub struct PlannedFolder {
    /// Whether the folder is the vocabulary's already.
    pub exists: bool,
    pub update: FolderUpdate,
    /// The files that are no releases, with their paths from the folder as their names.
    pub others: Vec<NewFile>,
}

impl PlannedFolder {
    pub fn new(lock_file: PathBuf, lock: Lock) -> Self {
        let update = FolderUpdate { lock_file, lock, files: Vec::new() };
        Self { exists: false, update, others: Vec::new() }
    }

    fn path(&self) -> PathBuf {
        self.update.lock_file.parent().map(Path::to_owned).unwrap_or_default()
    }

    /// Writes a new vocabulary's whole folder at `path`.
    fn write_new(&self, path: &Path) -> io::Result<()> {
        write_files(path, &self.update.files)?;
        write_files(path, &self.others)?;
        self.update.lock.write(&path.join(lock::FILE_NAME)).map(drop)
    }
}

/// Writes the `planned` folders, which are `folder` itself or lie in it.
pub fn write(folder: &Path, planned: Vec<PlannedFolder>) -> Result<()> {
    let (existing, new): (Vec<_>, Vec<_>) = planned.into_iter().partition(|planned| planned.exists);
    for path in new.iter().map(PlannedFolder::path) {
        if path.exists() && (!path.is_dir() || !folder_entries(&path)?.is_empty()) {
            return Err(InvalidRequest::DumpInTheWay { path }.into());
        }
    }
    let unwritten = |cause| InvalidRequest::FileNotWritten { file: folder.to_owned(), cause };
    write_new_folders(folder, &new).map_err(unwritten)?;
    let mut updates = Vec::new();
    for planned in existing {
        write_files(&planned.path(), &planned.others).map_err(unwritten)?;
        updates.push(planned.update);
    }
    FolderUpdate::write_all(&updates).map(drop)
}

/// Builds the new folders in a hidden place, and then moves each to its own.
fn write_new_folders(folder: &Path, new: &[PlannedFolder]) -> io::Result<()> {
    if new.is_empty() {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    let hidden = tempfile::Builder::new().prefix(".verbarium-dump-").tempdir_in(folder)?;
    let draft_of = |position: usize| hidden.path().join(position.to_string());
    for (position, planned) in new.iter().enumerate() {
        planned.write_new(&draft_of(position))?;
    }
    for (position, planned) in new.iter().enumerate() {
        fs::rename(draft_of(position), planned.path())?;
    }
    Ok(())
}

fn write_files(folder: &Path, files: &[NewFile]) -> io::Result<()> {
    for NewFile { name, content } in files {
        let file = folder.join(name);
        fs::create_dir_all(file.parent().unwrap_or(folder))?;
        write_atomically(&file, content)?;
    }
    Ok(())
}
