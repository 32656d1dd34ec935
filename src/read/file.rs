//! Takes a file's bytes from the disk, within the limit on size, and unpacks gzip.

use super::{ReadError, decode};
use crate::limits::file_bytes;
use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Reads, unpacks and decodes a file. Any warning about its encoding is discarded.
pub fn read_text(file: &Path) -> Result<String, ReadError> {
    decode(file, read_bytes(file)?, &mut Vec::new())
}

/// Returns a file's name without any `.gz`, so that its date and extension can be read from it.
pub fn unpacked_name(file: &Path) -> &Path {
    let is_packed = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let name = if is_packed { file.file_stem() } else { file.file_name() };
    Path::new(name.unwrap_or_default())
}

/// Returns a file's extension in lower case, ignoring any `.gz`: `a.TTL.gz` gives `ttl`.
pub fn extension(file: &Path) -> String {
    unpacked_name(file).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Reads a file's bytes, and unpacks them if they are gzipped. Fails if the file is over the limit
/// on size, either before or after unpacking.
pub fn read_bytes(file: &Path) -> Result<Vec<u8>, ReadError> {
    let io_error = |error| ReadError::io(file, &error);
    let opened = std::fs::File::open(file).map_err(io_error)?;
    let size = usize::try_from(opened.metadata().map_err(io_error)?.len()).unwrap_or(usize::MAX);
    file_bytes().admit(size).map_err(|error| ReadError::new(file, error))?;
    // The file may be a pipe, whose size is not known in advance. So reading also stops as soon as
    // the size limit is exceeded.
    let mut bytes = Vec::with_capacity(size);
    let most = (file_bytes().value() as u64).saturating_add(1);
    opened.take(most).read_to_end(&mut bytes).map_err(io_error)?;
    unpack(file, bytes)
}

/// Unpacks gzipped bytes, and returns any others unchanged. Fails if they exceed the size limit.
pub fn unpack(file: &Path, mut bytes: Vec<u8>) -> Result<Vec<u8>, ReadError> {
    let most = (file_bytes().value() as u64).saturating_add(1);
    if bytes.starts_with(&[0x1f, 0x8b]) && file_bytes().admit(bytes.len()).is_ok() {
        let packed = std::mem::take(&mut bytes);
        let unpacked =
            flate2::read::MultiGzDecoder::new(&packed[..]).take(most).read_to_end(&mut bytes);
        unpacked.map_err(|_| ReadError::new(file, "the gzip data is damaged or cut short"))?;
    }
    file_bytes().admit(bytes.len()).map_err(|error| ReadError::new(file, error))?;
    Ok(bytes)
}

/// A file's name without its extension and without any `.gz`.
pub fn file_stem(file: &Path) -> Cow<'_, str> {
    unpacked_name(file).file_stem().unwrap_or_default().to_string_lossy()
}

/// Returns the paths in a folder, sorted by name. Hidden files and editors' temporary files are
/// left out.
pub fn folder_entries(folder: &Path) -> Result<Vec<PathBuf>, ReadError> {
    let listed = std::fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = listed.map_err(|error| ReadError::io(folder, &error))?;
    entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with(['.', '~']));
    let mut paths: Vec<PathBuf> = entries.iter().map(std::fs::DirEntry::path).collect();
    paths.sort();
    Ok(paths)
}
