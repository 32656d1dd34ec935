//! Writing a file of a vocabulary's folder so that it is never seen half written.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Returns the hidden name under which a file is written, before it is renamed.
pub fn partial_path(file: &Path) -> PathBuf {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    file.with_file_name(format!(".{name}.partial"))
}

/// Writes a file, and waits until it is on the disk.
pub fn write_durably(file: &Path, content: &[u8]) -> io::Result<()> {
    let mut open = File::create(file)?;
    open.write_all(content)?;
    open.sync_all()
}

/// Creates or replaces a file in one step.
pub fn write_atomically(file: &Path, content: &[u8]) -> io::Result<()> {
    let partial = partial_path(file);
    write_durably(&partial, content)?;
    std::fs::rename(partial, file)
}
