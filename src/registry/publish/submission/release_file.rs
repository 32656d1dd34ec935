//! One release's file, which can be read more than once, with different readers.

use crate::date::Date;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::read::{ReadOptions, ReaderChoice, unpack};
use crate::registry::Upload;
use crate::workers::JobControl;
use std::path::PathBuf;
use std::sync::Arc;

pub struct ReleaseFile {
    /// Where the file is. For one that is not on the disk, this is only a name.
    pub path: PathBuf,
    pub date: Date,
    pub content: FileContent,
}

/// Where a file's bytes are.
pub enum FileContent {
    OnDisk,
    /// The release is the union of these files, and the path only names them all.
    Several(Vec<PathBuf>),
    InMemory(Arc<[u8]>),
    /// The bytes came over HTTP, so only a worker may parse them.
    Uploaded(Upload, JobControl),
}

impl ReleaseFile {
    pub fn read(&self, options: ReadOptions<'_>) -> Result<Input> {
        match &self.content {
            FileContent::OnDisk => Ok(Input::read_release(&self.path, options)?),
            FileContent::Several(files) => Ok(Input::read_together(&self.path, files, options)?),
            FileContent::InMemory(bytes) => {
                let bytes = unpack(&self.path, bytes.to_vec())?;
                Ok(Input::of(&self.path, bytes, options)?)
            }
            FileContent::Uploaded(upload, control) => upload.parse(options, control),
        }
    }
}

/// Reads a file before it is certain which version of the readers applies to it. This calls `read`
/// with the `likely` readers, then with the newest, and then with the others, until one succeeds.
/// If all refuse the file, the error of the newest readers is returned.
pub fn with_any_readers<T>(
    likely: ReaderChoice,
    read: impl Fn(ReaderChoice) -> Result<T>,
) -> Result<T> {
    if likely != ReaderChoice::NEWEST
        && let Ok(reading) = read(likely)
    {
        return Ok(reading);
    }
    match read(ReaderChoice::NEWEST) {
        Err(refusal @ Error::Unreadable(_)) => {
            let mut others = ReaderChoice::fallbacks().filter(|&readers| readers != likely);
            others.find_map(|readers| read(readers).ok()).ok_or(refusal)
        }
        result => result,
    }
}
