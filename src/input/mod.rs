//! Reads a file that holds a vocabulary or a change to one, in any supported format.

mod history;
mod modules;
mod parsed_inputs;
mod read_by;
mod working_files;

pub use history::history_files;
pub use modules::{has_release_extension, is_companion, is_named_as_data, module_files};
pub use parsed_inputs::{ParsedInput, ParsedInputs};
pub use read_by::ReadBy;
pub use working_files::{joined, working_files};

use crate::change::ParsedFile;
use crate::read::{ReadError, ReadOptions, ReaderChoice, formerly_misread, read_bytes};
use crate::sheet::{Sheet, unrecorded};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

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
    pub read_by: ReadBy,
}

/// Returns the error for a file whose namespace is unknown: no settings give it, and the file has
/// no terms to infer it from.
pub fn no_namespace_in(file: &Path) -> ReadError {
    ReadError::new(file, "it describes no terms from which to infer a namespace")
}

impl Input {
    /// Reads and parses a file, or a folder of files. A Konig ChangeSet may refer to the JSON-LD
    /// contexts that are built into Verbarium, even if `options` does not allow those.
    pub fn read(file: &Path, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        if file.is_dir() {
            return modules::read(file, options);
        }
        Self::of(file, read_bytes(file)?, options)
    }

    /// Reads some files as one release. Errors about them all call them by `name`.
    pub fn read_together(
        name: &Path,
        files: &[PathBuf],
        options: ReadOptions<'_>,
    ) -> Result<Self, ReadError> {
        modules::read_files(name, files, options)
    }

    /// Whether the bytes are a workbook or a binary patch, and so must not be decoded as text.
    pub fn is_binary(bytes: &[u8]) -> bool {
        Sheet::is_workbook(bytes) || ParsedFile::is_binary(bytes)
    }

    /// Reads a release's file, or its folder of files. Releases from before editions were recorded
    /// could be published from text in a wrong encoding, which garbled it. Unlike [`Self::read`],
    /// this garbles such a file in the same way, so that the release gives the same statements as
    /// before.
    pub fn read_release(file: &Path, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        if file.is_dir() {
            return modules::read(file, options);
        }
        let bytes = read_bytes(file)?;
        if options.readers == ReaderChoice::Unrecorded
            && let Some((garbled, _)) = formerly_misread(file, &bytes)
        {
            let mut input = Self::of(file, garbled.into_bytes(), options)?;
            input.read_by.differs_if_unrecorded = true;
            return Ok(input);
        }
        Self::of(file, bytes, options)
    }

    pub fn of(file: &Path, bytes: Vec<u8>, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        let mut notes = Vec::new();
        let sheet = match options.readers {
            ReaderChoice::Unrecorded => unrecorded::recognise(file, &bytes, &mut notes)?,
            ReaderChoice::Generation(_) => Sheet::recognise(file, &bytes, &mut notes)?,
        };
        let content = match sheet {
            Some(sheet) => Content::Sheet(sheet),
            None => Content::Other(ParsedFile::parse(file, bytes, options, &mut notes)?),
        };
        Ok(Self::new(content, notes, options.readers))
    }

    fn new(content: Content, notes: Vec<String>, readers: ReaderChoice) -> Self {
        // Work out whether another version of the readers might give different statements for this
        // file. Only the newest readers can detect that. So if older readers were used, assume that
        // it might, unless the file is a sheet.
        let is_former = readers != ReaderChoice::NEWEST;
        let depends_on_generation = match &content {
            Content::Sheet(_) => false,
            Content::Other(ParsedFile::Rdf(document, _)) => {
                is_former || document.depends_on_readers
            }
            Content::Other(_) => is_former,
        };
        let is_workbook = matches!(&content, Content::Sheet(sheet) if sheet.is_from_workbook());
        let read_by = ReadBy { readers, depends_on_generation, differs_if_unrecorded: is_workbook };
        Self { content, notes, read_by }
    }
}
