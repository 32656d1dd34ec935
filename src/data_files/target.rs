//! Where the mended file goes.

use super::edit::Edit;
use super::source::DataFile;
use super::text::WholeText;
use crate::error::Result;
use crate::read::archive::{Entry, Rereadable};
use flate2::Compression;
use flate2::write::GzEncoder;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::io::{self, Seek, Write};
use std::path::Path;

pub trait WriteSeek: Write + Seek {}

impl<T: Write + Seek> WriteSeek for T {}

pub struct Target<'a> {
    /// The name that the file will have. Text is gzipped if it ends in `.gz`.
    pub name: &'a Path,
    pub out: &'a mut dyn WriteSeek,
}

/// Why a file cannot be rewritten.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct WriteRefusal {
    pub cause: String,
    /// Whether its table can be written as CSV instead.
    pub offers_csv: bool,
}

impl Target<'_> {
    pub(super) fn is_gzipped(&self) -> bool {
        self.name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
    }

    pub(super) fn write(self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        if !self.is_gzipped() {
            return write(self.out);
        }
        let mut packed = GzEncoder::new(self.out, Compression::default());
        write(&mut packed)?;
        Ok(packed.try_finish()?)
    }

    pub(super) fn write_edited(
        self,
        file: &mut DataFile<'_>,
        text: &WholeText,
        edits: &[Edit],
    ) -> Result<()> {
        match edits {
            [] => self.copy(file),
            _ => self.write(|out| Ok(text.write_edited(edits, out)?)),
        }
    }

    /// Writes a copy of an archive, in which `write` gives the content of the `changed` entries.
    pub(super) fn write_archive(
        self,
        file: &mut DataFile<'_>,
        changed: &[usize],
        write: impl FnMut(&mut Entry<'_, '_>, &mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        if changed.is_empty() {
            return self.copy(file);
        }
        file.archive()?.rewrite(self.out, changed, write)
    }

    /// Writes a file in which there is nothing to change.
    pub(super) fn copy(self, file: &mut DataFile<'_>) -> Result<()> {
        if file.is_gzipped()? == self.is_gzipped() {
            return Ok(io::copy(file.input, self.out).map(drop)?);
        }
        let mut unpacked = file.reader()?;
        self.write(|out| Ok(io::copy(&mut unpacked, out).map(drop)?))
    }
}
