//! Adds release files to a vocabulary's folder together with their entries in its lock.

use crate::error::{Error, InvalidRequest, Result};
use crate::settings::lock::{self, Lock};
use crate::settings::{partial_path, write_atomically, write_durably};
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub struct NewFile {
    pub name: String,
    pub content: Vec<u8>,
}

/// New release files for one folder, oldest first, with the lock that covers them.
pub struct FolderUpdate {
    pub lock_file: PathBuf,
    pub lock: Lock,
    pub files: Vec<NewFile>,
}

/// What has been written to some folders, so that it can be taken back.
#[derive(Default)]
pub struct Written {
    files: Vec<PathBuf>,
    /// Each lock file with the content that it had, or `None` if it did not exist.
    locks: Vec<(PathBuf, Option<Vec<u8>>)>,
}

impl FolderUpdate {
    /// Makes all the updates, or else none of them. No file is overwritten but the locks.
    ///
    /// Everything is first written under hidden names. The release files then take their names, and
    /// the locks come last. If the program is killed in between, [`Lock::read`] finds the entries
    /// of those releases under the lock's hidden name.
    pub fn write_all(updates: &[Self]) -> Result<Written> {
        let mut written = Written::default();
        let result = Self::write_in_steps(updates, &mut written);
        if result.is_err() {
            written.take_back();
        }
        result.map(|()| written)
    }

    fn write_in_steps(updates: &[Self], written: &mut Written) -> Result<()> {
        let files = Vec::from_iter(updates.iter().flat_map(Self::paths_and_contents));
        for (path, content) in &files {
            if path.symlink_metadata().is_ok() {
                return Err(unwritten(path, ErrorKind::AlreadyExists.into()));
            }
            let partial = partial_path(path);
            written.files.push(partial.clone());
            write_durably(&partial, content).map_err(|cause| unwritten(path, cause))?;
        }
        for Self { lock_file, lock, .. } in updates {
            written.files.push(lock::staged_path(lock_file));
            lock.stage(lock_file).map_err(|cause| unwritten(lock_file, cause))?;
        }
        for (path, _) in &files {
            fs::rename(partial_path(path), path).map_err(|cause| unwritten(path, cause))?;
            written.files.push(path.clone());
        }
        for Self { lock_file, lock, .. } in updates {
            let old = match fs::read(lock_file) {
                Err(error) if error.kind() == ErrorKind::NotFound => None,
                old => Some(old.map_err(|cause| unwritten(lock_file, cause))?),
            };
            if lock.write(lock_file).map_err(|cause| unwritten(lock_file, cause))? {
                written.locks.push((lock_file.clone(), old));
            }
        }
        Ok(())
    }

    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.paths_and_contents().map(|(path, _)| path)
    }

    fn paths_and_contents(&self) -> impl Iterator<Item = (PathBuf, &[u8])> {
        self.files.iter().map(|file| (self.lock_file.with_file_name(&file.name), &file.content[..]))
    }
}

impl Written {
    /// Returns the lock files that have changed.
    pub fn locks(&self) -> impl Iterator<Item = &Path> {
        self.locks.iter().map(|(file, _)| file.as_path())
    }

    /// Restores the locks, and then removes the new files. This is called when another error is
    /// about to be reported, so failures are ignored. At any point the folder can still be
    /// published.
    pub fn take_back(&self) {
        for (file, old) in &self.locks {
            let restored = match old {
                Some(content) => write_atomically(file, content),
                None => fs::remove_file(file),
            };
            if restored.is_err() {
                return;
            }
        }
        for file in self.files.iter().rev() {
            let _ = fs::remove_file(file);
        }
    }
}

fn unwritten(file: &Path, cause: io::Error) -> Error {
    InvalidRequest::FileNotWritten { file: file.to_owned(), cause }.into()
}
