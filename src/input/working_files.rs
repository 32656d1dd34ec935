//! Finding the working files that a vocabulary's `source` setting names.

use super::{is_named_as_data, module_files};
use crate::date::Date;
use crate::read::{ReadError, file_stem};
use glob::{MatchOptions, Pattern};
use std::path::{Component, Path, PathBuf};

/// Returns the files that some paths and patterns name, sorted by path. They are relative to the
/// vocabulary's `folder`. A folder stands for the release files in it. Fails if a path or a pattern
/// finds no file.
pub fn working_files(folder: &Path, source: &[String]) -> Result<Vec<PathBuf>, ReadError> {
    let mut files = Vec::new();
    for entry in source {
        let path = joined(folder, entry);
        let mut found = if path.is_file() {
            vec![path.clone()]
        } else if path.is_dir() {
            module_files(&path)?
        } else if entry.contains(['*', '?', '[']) {
            matching(folder, entry)?
        } else {
            let cause = "the setting `source` names this file, but there is no such file or folder";
            return Err(ReadError::new(&path, cause));
        };
        found.retain(|file| !is_released(folder, file));
        if found.is_empty() {
            let cause = "the setting `source` names this, but that finds no RDF file and no \
                         spreadsheet, apart from the vocabulary's own releases";
            return Err(ReadError::new(&path, cause));
        }
        files.extend(found);
    }
    files.sort();
    files.dedup();
    Ok(files)
}

/// Joins a relative path to a folder. A leading `..` takes the folder's last name away, so that
/// messages show the path that the maintainer knows, unless that name is a symbolic link.
pub fn joined(folder: &Path, relative: &str) -> PathBuf {
    let mut path = folder.to_owned();
    for part in Path::new(relative).components() {
        let ends_in_a_name = matches!(path.components().next_back(), Some(Component::Normal(_)));
        if part == Component::ParentDir && ends_in_a_name && !path.is_symlink() {
            path.pop();
        } else if part != Component::CurDir {
            path.push(part);
        }
    }
    if path.as_os_str().is_empty() { PathBuf::from(".") } else { path }
}

fn matching(folder: &Path, pattern: &str) -> Result<Vec<PathBuf>, ReadError> {
    let unusable =
        |cause: &dyn ToString| ReadError::new(&joined(folder, pattern), cause.to_string());
    // The start of the pattern that has no wildcard is joined as a path, and then escaped.
    let first_wildcard = pattern.find(['*', '?', '[']).unwrap_or(pattern.len());
    let (start, rest) =
        pattern.split_at(pattern[..first_wildcard].rfind('/').map_or(0, |at| at + 1));
    let start = Pattern::escape(&joined(folder, start).to_string_lossy());
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let paths = glob::glob_with(&format!("{start}/{rest}"), options);
    let mut files = Vec::new();
    for path in paths.map_err(|error| unusable(&error))? {
        let path = path.map_err(|error| unusable(&error))?;
        // Office programs keep a file whose name starts with `~` beside one that is open.
        if path.is_file() && is_named_as_data(&path) && !file_stem(&path).starts_with('~') {
            files.push(path);
        }
    }
    Ok(files)
}

/// Whether a file belongs to the record in a vocabulary's folder, such as a past release or a house
/// rule, and so cannot be a working file.
fn is_released(folder: &Path, file: &Path) -> bool {
    let (Ok(folder), Ok(file)) = (folder.canonicalize(), file.canonicalize()) else { return false };
    let Some(first) = file.strip_prefix(folder).ok().and_then(|inner| inner.iter().next()) else {
        return false;
    };
    let name = file_stem(Path::new(first));
    Date::exact(&name).is_some()
        || ["checks", "proposals", "history"].contains(&&*name)
        || name.starts_with("successors")
}
