//! Finds the content of a file that Git LFS keeps. Git itself has only a small pointer to it.

use crate::read::{ReadError, read_bytes};
use std::path::Path;

pub fn is_pointer(content: &[u8]) -> bool {
    content.starts_with(b"version https://git-lfs.github.com/spec/")
}

/// Reads the content to which a `pointer` leads from the store in `git_folder`. Nothing is fetched.
/// `file` is the pointer's path in the repository, for the error.
pub fn content(file: &Path, pointer: &[u8], git_folder: &Path) -> Result<Vec<u8>, ReadError> {
    let pointer = String::from_utf8_lossy(pointer);
    let is_hash = |hash: &&str| hash.len() == 64 && hash.bytes().all(|b| b.is_ascii_hexdigit());
    let hash = pointer.lines().find_map(|line| line.strip_prefix("oid sha256:")).filter(is_hash);
    let store = git_folder.join("lfs").join("objects");
    let stored = hash.map(|hash| store.join(&hash[..2]).join(&hash[2..4]).join(hash));
    match stored {
        Some(stored) if stored.is_file() => read_bytes(&stored),
        _ => {
            let cause = "it is a Git LFS pointer, and the clone lacks its content; run `git lfs fetch --all` there";
            Err(ReadError::new(file, cause))
        }
    }
}
