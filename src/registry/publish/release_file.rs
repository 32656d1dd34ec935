//! One release's file, which can be read by the readers of any generation.

use crate::date::Date;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::read::{ReadOptions, Readers};
use crate::registry::Upload;
use crate::workers::JobControl;
use std::path::PathBuf;

#[derive(Debug)]
pub struct ReleaseFile {
    pub path: PathBuf,
    pub date: Date,
    /// The content, if the file came over HTTP. Its path is then only a name.
    pub upload: Option<(Upload, JobControl)>,
}

impl ReleaseFile {
    pub fn on_disk(path: PathBuf, date: Date) -> Self {
        Self { path, date, upload: None }
    }

    pub fn read(&self, options: ReadOptions<'_>) -> Result<Input> {
        match &self.upload {
            Some((upload, control)) => upload.parse(options, control),
            None => Ok(Input::read_release(&self.path, options)?),
        }
    }
}

/// Reads a file before it is certain which readers apply to it, starting with the `likely` ones. If
/// all readers refuse it, the error is that of the newest.
pub fn with_any_readers<T>(likely: Readers, read: impl Fn(Readers) -> Result<T>) -> Result<T> {
    if likely != Readers::NEWEST
        && let Ok(reading) = read(likely)
    {
        return Ok(reading);
    }
    read(Readers::NEWEST).or_else(|error| {
        let is_refusal = matches!(error, Error::Unreadable(_));
        let mut others = Readers::former().filter(|&readers| is_refusal && readers != likely);
        others.find_map(|readers| read(readers).ok()).ok_or(error)
    })
}
