//! Tells what kind of file of data a file is.

use super::source::DataFile;
use super::text::TextEncoding;
use crate::hint::Hint;
use crate::read::{ReadError, extension, is_rdf_extension};
use std::path::Path;

/// The kind is told from this many bytes.
const SAMPLE: u64 = 16 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Delimited,
    /// A ZIP archive that is no workbook.
    Archive,
    /// The `meta.xml` of a Darwin Core Archive.
    Descriptor,
}

impl FileKind {
    pub fn of(file: &mut DataFile<'_>) -> Result<Self, ReadError> {
        let bytes = file.start(SAMPLE)?;
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
            return Ok(Self::Archive);
        }
        let text = TextEncoding::stated_by(&bytes).encoding.decode(&bytes).0;
        if text.contains('\0') || text.starts_with("%PDF") {
            let hint = "give a table, a workbook, a Darwin Core Archive, RDF or a SPARQL query";
            return Err(ReadError::new(file.name, "it is not text").with_hint(Hint::general(hint)));
        }
        let start = text.trim_start();
        let is_descriptor = start.starts_with('<')
            && ["<archive", ":archive "].iter().any(|tag| start.contains(tag));
        Ok(if is_descriptor { Self::Descriptor } else { Self::Delimited })
    }

    /// Fails if the name of the mended file promises another format than it would have.
    pub fn admit_target(self, input: &Path, target: &Path) -> Result<(), ReadError> {
        let (old, new) = (extension(input), extension(target));
        let is_table = |extension: &str| matches!(extension, "csv" | "tsv" | "tab");
        let names_a_format = is_table(&new)
            || is_rdf_extension(target)
            || matches!(new.as_str(), "xlsx" | "xlsm" | "xls" | "ods" | "zip");
        let fits = match self {
            Self::Delimited => is_table(&new) && !is_table(&old),
            Self::Archive => new == "zip",
            Self::Descriptor => new == "xml",
        };
        if old == new || fits || !names_a_format {
            return Ok(());
        }
        let cause = format!("the mended file keeps the format of {}", input.display());
        Err(ReadError::new(target, cause).with_hint(Hint::general("give it the same extension")))
    }
}
