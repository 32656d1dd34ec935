//! Copying the file while others may be using it.

use super::{Store, file};
use std::fs::{File, OpenOptions};
use std::path::Path;

impl Store {
    /// Copies the registry to `to`. The copy is written under a temporary name, and is renamed only
    /// once it is complete and synced to the disk. It gets the registry's own permissions.
    pub fn back_up(&self, to: &Path) -> std::io::Result<()> {
        let mut partial = Path::new(".").join(to).into_os_string();
        partial.push(format!(".{}.partial", std::process::id()));
        let copy = || -> std::io::Result<()> {
            let mut options = OpenOptions::new();
            // The registry holds drafts and the hashes of tokens, so only the copy's owner may read
            // it until it gets the registry's permissions.
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
            let copy = options.write(true).create_new(true).open(&partial)?;
            file::copy(&self.path, Path::new(&partial)).map_err(std::io::Error::other)?;
            copy.set_permissions(self.path.metadata()?.permissions())?;
            copy.sync_all()?;
            drop(copy);
            std::fs::rename(&partial, to)?;
            sync_folder_of(Path::new(&partial))
        };
        copy().inspect_err(|_| drop(std::fs::remove_file(&partial)))
    }
}

/// Syncs the folder that holds a file, so that a rename in it survives a power cut. This does
/// nothing outside Unix, or if the user may not open the folder.
fn sync_folder_of(file: &Path) -> std::io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    match file.parent().map(File::open) {
        Some(Ok(folder)) => folder.sync_all(),
        _ => Ok(()),
    }
}
