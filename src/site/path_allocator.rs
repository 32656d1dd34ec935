//! Tracks which paths a site has given out, comparing them as a case-insensitive file system would.

use std::collections::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

/// The longest name for a file or a folder, in bytes. It leaves room for an extension.
const LONGEST_NAME: usize = 240;

/// The value that is used as the page index of a file that belongs to no page, such as a download.
pub const NO_PAGE: usize = usize::MAX;

#[derive(Default)]
pub struct PathAllocator {
    /// The case-folded path of each file, with the index of the page that the file belongs to, or
    /// [`NO_PAGE`] if it belongs to none.
    files: HashMap<String, usize>,
    folders: HashSet<String>,
}

fn folded(path: &str) -> String {
    path.nfd().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

fn folders_of(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(end, _)| &path[..end])
}

/// Returns whether a file or a folder can have this name. Names that start with a dot are refused,
/// because they could belong to the web server or to git. So are names that Windows forbids,
/// because a site is often kept in git and checked out there.
pub fn is_usable(name: &str) -> bool {
    let is_foreign_to_windows = || {
        let stem = name.split('.').next().unwrap_or(name).to_ascii_lowercase();
        let is_a_port = stem.len() == 4
            && (stem.starts_with("com") || stem.starts_with("lpt"))
            && stem.ends_with(char::is_numeric);
        name.contains([':', '*', '?', '"', '<', '>', '|'])
            || name.ends_with(['.', ' '])
            || is_a_port
            || matches!(stem.as_str(), "con" | "prn" | "aux" | "nul" | "conin$" | "conout$")
    };
    let is_impossible =
        name.contains(|c: char| c.is_control() || c == '/' || c == '\\') || is_foreign_to_windows();
    (1..=LONGEST_NAME).contains(&name.len()) && !name.starts_with('.') && !is_impossible
}

impl PathAllocator {
    /// Reserves all of the paths for a page. Returns false, and reserves none, if any is taken.
    pub fn take(&mut self, paths: &[String], page: usize) -> bool {
        let paths: Vec<String> = paths.iter().map(|path| folded(path)).collect();
        let is_taken = |path: &String| {
            self.folders.contains(path)
                || folders_of(path).chain([path.as_str()]).any(|path| self.files.contains_key(path))
        };
        if paths.iter().any(is_taken) {
            return false;
        }
        self.folders.extend(paths.iter().flat_map(|path| folders_of(path)).map(str::to_owned));
        self.files.extend(paths.into_iter().map(|path| (path, page)));
        true
    }

    pub fn holder(&self, path: &str) -> Option<usize> {
        self.files.get(&folded(path)).copied()
    }
}
