//! Reading a history that is kept in one file, or in a folder of files.

use super::modules::{is_companion, module_files};
use crate::limits::file_bytes;
use crate::read::{
    Document, ReadError, ReadOptions, Readers, decode, is_rdf_extension, read_bytes,
};
use std::path::{Path, PathBuf};

/// The files of a history, and notes on how they were read.
type HistoryFiles = (Vec<(PathBuf, Document)>, Vec<String>);

/// Reads an RDF file, or each RDF file in a folder and in the folders within it.
pub fn history_files(path: &Path, readers: Readers) -> Result<HistoryFiles, ReadError> {
    let is_folder = path.is_dir();
    let mut documents = Vec::new();
    let mut notes = Vec::new();
    let mut size = 0;
    for file in if is_folder { module_files(path)? } else { vec![path.to_owned()] } {
        let bytes = read_bytes(&file)?;
        if is_folder && (!is_rdf_extension(&file) || is_companion(&file, &bytes)) {
            notes.push(format!("{} is passed over, because it is no RDF", file.display()));
            continue;
        }
        size += bytes.len();
        file_bytes()
            .admit(size)
            .map_err(|error| ReadError::new(path, format!("its files together are {error}")))?;
        let mut own_notes = Vec::new();
        let text = decode(&file, bytes, &mut own_notes)?;
        let document =
            Document::parse(&file, &text, ReadOptions::with_base(None).with_readers(readers))?;
        notes.extend(
            own_notes
                .iter()
                .chain(&document.notes)
                .map(|note| format!("{}: {note}", file.display())),
        );
        documents.push((file, document));
    }
    if documents.is_empty() {
        return Err(ReadError::new(path, "it holds no RDF file"));
    }
    Ok((documents, notes))
}
