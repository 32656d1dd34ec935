//! Reading a release that is kept as a folder of files. The release is the union of their
//! statements.

use super::{Content, Input};
use crate::change::ParsedFile;
use crate::limits::{Exceeded, NESTING, file_bytes};
use crate::rdf::{Dictionary, blank};
use crate::read::{
    Document, ReadError, ReadOptions, extension, file_stem, folder_entries, is_rdf_extension,
    read_bytes,
};
use crate::sheet::Sheet;
use crate::text::some_of;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Whether a file could be a release, judging by its extension. This is also true for a file with
/// no extension, since its format is then recognised from its content.
pub fn has_release_extension(path: &Path) -> bool {
    let extension = extension(path);
    let mut others = Sheet::EXTENSIONS.iter().chain(&ParsedFile::EXTENSIONS);
    is_rdf_extension(path) || others.any(|known| extension == *known) || extension.is_empty()
}

/// Whether a file has an extension that a release's file can have. Unlike
/// [`has_release_extension`], this is false for a file with no extension, such as `LICENSE`.
pub fn is_named_as_data(path: &Path) -> bool {
    has_release_extension(path) && !extension(path).is_empty()
}

/// Returns the files in a release's folder and its subfolders whose extensions are those of release
/// files, sorted by path. A file with no extension, such as `LICENSE`, is left out.
pub fn module_files(folder: &Path) -> Result<Vec<PathBuf>, ReadError> {
    let mut files = Vec::new();
    let mut pending = vec![(folder.to_owned(), 0)];
    while let Some((folder, depth)) = pending.pop() {
        NESTING.admit(depth).map_err(|error: Exceeded| ReadError::new(&folder, error))?;
        for path in folder_entries(&folder)? {
            if path.is_dir() {
                // A symbolic link is not followed, because it could lead back to a folder that is
                // being read.
                if !path.is_symlink() {
                    pending.push((path, depth + 1));
                }
            } else if is_named_as_data(&path) {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Whether an XML or JSON file in a release's folder holds no RDF, and so is not part of the
/// release. Examples are the `catalog-v001.xml` that the Protégé editor writes, and JSON that shows
/// no sign of being JSON-LD or OBO Graphs.
pub fn is_companion(file: &Path, bytes: &[u8]) -> bool {
    let has = |text: &str| memchr::memmem::find(bytes, text.as_bytes()).is_some();
    match extension(file).as_str() {
        // A file with a NUL byte may be in UTF-16, where the ASCII texts below would never be
        // found. So such a file is taken to be part of the release.
        _ if bytes.contains(&0) => false,
        "xml" => {
            !has("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
                && !has("http://www.w3.org/2002/07/owl#")
        }
        "json" => !has("\"@") && !has("\"graphs\""),
        _ => false,
    }
}

/// Reads a folder as one release. Each file's blank nodes stay apart from the others'.
pub(super) fn read(folder: &Path, options: ReadOptions<'_>) -> Result<Input, ReadError> {
    read_files(folder, &module_files(folder)?, options)
}

/// Reads some files as one release. `folder` stands for them all in errors.
pub(super) fn read_files(
    folder: &Path,
    files: &[PathBuf],
    options: ReadOptions<'_>,
) -> Result<Input, ReadError> {
    let mut inputs = Vec::new();
    let mut notes = Vec::new();
    let mut size = 0;
    for file in files.iter().cloned() {
        let name = file.strip_prefix(folder).unwrap_or(&file).display().to_string();
        let bytes = read_bytes(&file)?;
        if is_companion(&file, &bytes) {
            notes.push(format!("{name} is passed over, because it is no RDF"));
            continue;
        }
        size += bytes.len();
        file_bytes()
            .admit(size)
            .map_err(|error| ReadError::new(folder, format!("its files together are {error}")))?;
        let mut input = Input::of(&file, bytes, options)?;
        if let Content::Other(ParsedFile::Rdf(document, text)) = &mut input.content {
            input.notes.append(&mut document.notes);
            *text = String::new();
        }
        notes.extend(input.notes.iter().map(|note| format!("{name}: {note}")));
        inputs.push((file, input.content));
    }
    let content = match inputs.len() {
        0 => return Err(ReadError::new(folder, "it holds no RDF file and no spreadsheet")),
        1 => inputs.remove(0).1,
        _ => Content::Other(ParsedFile::Rdf(Box::new(union(inputs, &mut notes)?), String::new())),
    };
    Ok(Input::new(content, notes, options.readers))
}

fn union(inputs: Vec<(PathBuf, Content)>, notes: &mut Vec<String>) -> Result<Document, ReadError> {
    let mut whole = Document::default();
    let mut headers = BTreeMap::new();
    let mut headerless = Vec::new();
    let mut last = None::<(PathBuf, Box<Document>)>;
    for (file, content) in inputs {
        let Content::Other(ParsedFile::Rdf(document, _)) = content else {
            let cause = "only RDF files can be joined into one release; move this one out of the folder, or publish it on a day of its own";
            return Err(ReadError::new(&file, cause));
        };
        // The folder may hold the same statements in two syntaxes, as `a.ttl` and `a.rdf`. Only the
        // first file is used, because joining both would give two copies of each blank node.
        if let Some((other, _)) = last.as_ref().filter(|(other, its)| {
            file_stem(other) == file_stem(&file) && says_the_same(its, &document)
        }) {
            let [name, other] =
                [&file, other].map(|path| path.file_name().unwrap_or_default().display());
            notes.push(format!("{name} is passed over, because it says the same as {other}"));
            continue;
        }
        let name = file.file_name().unwrap_or_default().display().to_string();
        let header = document.own_ontology();
        if header.is_none() {
            headerless.push(name.clone());
        }
        if let Some(header) = header
            && let Some(other) = headers.insert(header.clone(), name.clone())
        {
            notes.push(format!(
                "{other} and {name} both have the header <{header}>, and are joined; if one is an old copy, remove it"
            ));
        }
        whole.append(&document);
        last = Some((file, document));
    }
    if !headers.is_empty() && !headerless.is_empty() {
        notes.push(format!(
            "a file with no owl:Ontology header is no module, so whoever imports the modules does not get its statements: {}",
            some_of(headerless.into_iter(), 5)
        ));
    }
    Ok(whole)
}

fn says_the_same(a: &Document, b: &Document) -> bool {
    let dictionary = &mut Dictionary::default();
    let [a, b] = [a, b].map(|document| document.graph(dictionary));
    blank::isomorphic(dictionary, &a, &b).unwrap_or(false)
}
