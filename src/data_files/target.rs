//! The output file to which migrated data is written.

use super::source::DataFile;
use super::verification::{Discrepancy, Verdict};
use crate::error::Result;
use crate::limits::OWN_OUTPUT;
use crate::read::archive::{Archive, ArchiveEntry, ReadSeek, Rereadable};
use flate2::Compression;
use flate2::write::GzEncoder;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

/// A file that can be written, and then read again.
pub trait RereadableOutput: ReadSeek + Write {}

impl<T: ReadSeek + Write> RereadableOutput for T {}

pub struct Target<'a> {
    /// The name that the file will have. If the name ends in `.gz`, the text is gzipped.
    pub name: &'a Path,
    pub out: &'a mut dyn RereadableOutput,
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

    /// Returns what has been written, as a file to read.
    pub(super) fn written(&mut self) -> DataFile<'_> {
        DataFile { name: self.name, input: self.out, limit: OWN_OUTPUT }
    }

    pub(super) fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let is_gzipped = self.is_gzipped();
        let mut out = BufWriter::new(&mut *self.out);
        if is_gzipped {
            let mut packed = GzEncoder::new(&mut out, Compression::default());
            write(&mut packed)?;
            packed.try_finish()?;
        } else {
            write(&mut out)?;
        }
        Ok(out.flush()?)
    }

    /// Writes a copy of a ZIP archive, in which `write` gives the content of the entries whose
    /// indexes are in `changed`. It then reads the copy back. The returned `Verdict` says whether
    /// the copy has the same list of entries, and whether all the other entries are unchanged.
    pub(super) fn write_archive(
        &mut self,
        archive: &mut Archive<'_>,
        changed: &[usize],
        write: impl FnMut(&mut ArchiveEntry<'_, '_>, &mut dyn Write) -> Result<()>,
    ) -> Result<Verdict> {
        archive.rewrite(BufWriter::new(&mut *self.out), changed, write)?;
        Ok(self.verify_other_entries(archive, changed))
    }

    fn verify_other_entries(&mut self, old: &mut Archive<'_>, changed: &[usize]) -> Verdict {
        let mut written = self.written();
        let mut new = written.archive()?;
        if new.paths != old.paths {
            return Err(Discrepancy("it has other entries than the input".to_owned()));
        }
        for entry in (0..old.paths.len()).filter(|entry| !changed.contains(entry)) {
            if old.fingerprint(entry)? != new.fingerprint(entry)? {
                return Err(Discrepancy::in_part(&old.paths[entry]));
            }
        }
        Ok(())
    }

    /// Copies a data file that has no terms to replace, and returns whether the copy has the same
    /// content.
    pub(super) fn copy(&mut self, file: &mut DataFile<'_>) -> Result<Verdict> {
        if file.is_gzipped()? == self.is_gzipped() {
            io::copy(file.input, self.out)?;
        } else {
            let mut unpacked = file.reader()?;
            self.write(|out| Ok(io::copy(&mut unpacked, out).map(drop)?))?;
        }
        Ok(self.verify_copy(file))
    }

    fn verify_copy(&mut self, file: &mut DataFile<'_>) -> Verdict {
        let mut written = self.written();
        let mut old = BufReader::new(file.reader()?);
        let mut new = BufReader::new(written.reader()?);
        loop {
            let old_bytes = old.fill_buf()?;
            let new_bytes = new.fill_buf()?;
            if old_bytes.is_empty() && new_bytes.is_empty() {
                return Ok(());
            }
            let length = old_bytes.len().min(new_bytes.len());
            if length == 0 || old_bytes[..length] != new_bytes[..length] {
                let clause = "it differs from the input, which has nothing to replace";
                return Err(Discrepancy(clause.to_owned()));
            }
            old.consume(length);
            new.consume(length);
        }
    }
}
