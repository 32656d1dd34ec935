//! A file that holds a vocabulary or a change to one, in whatever form.

mod history;
mod modules;

pub use history::history_files;
pub use modules::{has_release_extension, is_named_as_data, module_files};

use crate::change::ParsedFile;
use crate::read::{ReadError, ReadOptions, Readers, formerly_misread, read_bytes};
use crate::sheet::Sheet;
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Content {
    Sheet(Sheet),
    Other(ParsedFile),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Input {
    pub content: Content,
    /// Notes for the user about things in the file that could be read, but may not be intended.
    pub notes: Vec<String>,
    /// Why no new release may be made of the file, if its text is garbled. Only
    /// [`Self::read_release`] gives such a file, for a release that was once published from it.
    pub misread: Option<ReadError>,
    /// The readers that read the file, unless all readers make the same of it.
    pub read_by: Option<Readers>,
}

/// Returns the error for a file that comes with no settings and gives nothing to infer them from.
pub fn no_namespace_in(file: &Path) -> ReadError {
    ReadError::new(file, "it describes no terms from which to infer a namespace")
}

impl Input {
    /// Reads and parses a file, or a folder of files. A change file may name the built-in JSON-LD
    /// contexts, whatever the options say.
    pub fn read(file: &Path, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        if file.is_dir() {
            return modules::read(file, options);
        }
        Self::of(file, read_bytes(file)?, options)
    }

    /// Returns whether the bytes are a workbook or a binary patch, which have no encoding.
    pub fn is_binary(bytes: &[u8]) -> bool {
        Sheet::is_workbook(bytes) || ParsedFile::is_binary(bytes)
    }

    /// Reads a release's file, or its folder of files, before it is known under which edition.
    pub fn read_release(file: &Path, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        if file.is_dir() {
            return modules::read(file, options);
        }
        let bytes = read_bytes(file)?;
        let Some((text, refusal)) = formerly_misread(file, &bytes) else {
            return Self::of(file, bytes, options);
        };
        match Self::of(file, text.into_bytes(), options) {
            Ok(input) => Ok(Self { misread: Some(refusal), ..input }),
            Err(_) => Err(refusal),
        }
    }

    pub fn of(file: &Path, bytes: Vec<u8>, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        let mut notes = Vec::new();
        let content = match Sheet::recognise(file, &bytes, &mut notes)? {
            Some(sheet) => Content::Sheet(sheet),
            None => Content::Other(ParsedFile::parse(file, bytes, options, &mut notes)?),
        };
        Ok(Self::new(content, notes, options.readers))
    }

    fn new(content: Content, notes: Vec<String>, readers: Readers) -> Self {
        // Former readers cannot tell what has been corrected since.
        let depends_on_readers = readers != Readers::NEWEST
            || matches!(&content, Content::Other(ParsedFile::Rdf(document, _)) if document.depends_on_readers);
        Self { content, notes, misread: None, read_by: depends_on_readers.then_some(readers) }
    }
}
