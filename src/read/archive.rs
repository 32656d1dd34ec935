//! A ZIP archive, such as a workbook. It is read entry by entry, and never unpacked to the disk.

use super::{ReadError, decode, extension};
use crate::limits::{Exceeded, Limit};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use zip::{ZipArchive, ZipWriter};

pub trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

/// A source of bytes that can be read from its start more than once.
pub trait Rereadable {
    /// Starts reading from the beginning.
    fn reader(&mut self) -> io::Result<Box<dyn Read + '_>>;
}

pub struct Archive<'a> {
    pub name: &'a Path,
    zip: ZipArchive<&'a mut dyn ReadSeek>,
    /// The path of each entry, with `/` between its parts.
    pub paths: Vec<String>,
    limit: Limit,
}

/// One file in an [`Archive`].
pub struct ArchiveEntry<'e, 'a> {
    archive: &'e mut Archive<'a>,
    pub index: usize,
}

impl<'a> Archive<'a> {
    /// Opens a ZIP archive. Fails if it is damaged, or if the total unpacked size of its entries
    /// exceeds `limit`.
    pub fn open(
        name: &'a Path,
        input: &'a mut dyn ReadSeek,
        limit: Limit,
    ) -> Result<Self, ReadError> {
        // A message about a workbook does not call it a ZIP archive, because few people know that
        // it is one.
        let is_workbook = ["xlsx", "xlsm", "xlsb", "ods"].contains(&extension(name).as_str());
        let noun = if is_workbook { "workbook" } else { "ZIP archive" };
        let damaged = |_| ReadError::new(name, format!("the {noun} is damaged or cut short"));
        let mut zip = ZipArchive::new(input).map_err(damaged)?;
        let mut paths = Vec::new();
        let mut room = limit.value();
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(damaged)?;
            let path = entry.name().map_err(damaged)?.replace('\\', "/");
            if entry.encrypted() {
                return Err(faulty_entry(name, &path, "is protected by a password"));
            }
            drop(entry);
            // The size that an entry states may be false, so it is unpacked to find out.
            let input = zip.by_index(index).map_err(|_| {
                faulty_entry(name, &path, "is damaged, or packed with a method other than Deflate")
            })?;
            let mut content = Unpacking { input, room, limit };
            io::copy(&mut content, &mut io::sink())
                .map_err(|error| ReadError::io(&name.join(path.trim_start_matches('/')), &error))?;
            room = content.room;
            paths.push(path);
        }
        Ok(Self { name, zip, paths, limit })
    }

    /// Fails if unpacking the archive could write outside the target folder, through an entry's
    /// path or a symbolic link. A rewritten copy of the archive would carry the same danger.
    pub fn require_harmless(&mut self) -> Result<(), ReadError> {
        for (index, path) in self.paths.iter().enumerate() {
            if leaves_the_archive(path) {
                return Err(faulty_entry(self.name, path, "has a path that leaves the archive"));
            }
            if self.zip.by_index_raw(index).is_ok_and(|entry| entry.is_symlink()) {
                let cause = "is a link, which may lead out of the archive";
                return Err(faulty_entry(self.name, path, cause));
            }
        }
        Ok(())
    }

    /// Returns the index of the entry at `path`. If there is no exact match, case and a leading
    /// slash are ignored, because some programs write paths that way.
    pub fn find(&self, path: &str) -> Option<usize> {
        let normalised = |path: &str| path.trim_start_matches('/').to_lowercase();
        self.paths.iter().position(|known| known == path).or_else(|| {
            let wanted = normalised(path);
            self.paths.iter().position(|known| normalised(known) == wanted)
        })
    }

    /// Returns the index and the path of each file in the archive, except the hidden ones that
    /// macOS and other systems add.
    pub fn files(&self) -> impl Iterator<Item = (usize, &str)> {
        let is_hidden = |part: &str| part == "__MACOSX" || part.starts_with('.') && part != ".";
        let paths = self.paths.iter().map(String::as_str).enumerate();
        paths.filter(move |(_, path)| !path.ends_with('/') && !path.split('/').any(is_hidden))
    }

    /// Returns the name of an entry for use in messages: the archive's name followed by the entry's
    /// path.
    pub fn name_of(&self, index: usize) -> PathBuf {
        self.name.join(self.paths[index].trim_start_matches('/'))
    }

    pub fn entry(&mut self, index: usize) -> ArchiveEntry<'_, 'a> {
        ArchiveEntry { archive: self, index }
    }

    pub fn bytes(&mut self, index: usize) -> Result<Vec<u8>, ReadError> {
        self.entry(index).bytes()
    }

    pub fn text(&mut self, index: usize) -> Result<String, ReadError> {
        decode(&self.name_of(index), self.bytes(index)?, &mut Vec::new())
    }

    /// Returns the checksum and the size of an entry's content. [`Self::open`] has read every
    /// entry, and so has verified the checksum.
    pub fn fingerprint(&mut self, index: usize) -> io::Result<(u32, u64)> {
        let entry = self.zip.by_index_raw(index)?;
        Ok((entry.crc32(), entry.size()))
    }

    /// Writes a copy of the archive to `out`. For each entry whose index is in `changed`, `write`
    /// is called to produce the new content. The other entries are copied without being unpacked.
    pub fn rewrite<E: From<io::Error>>(
        &mut self,
        out: impl Write + Seek,
        changed: &[usize],
        mut write: impl FnMut(&mut ArchiveEntry<'_, 'a>, &mut dyn Write) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut copy = ZipWriter::new(out).set_auto_large_file();
        copy.set_raw_comment(self.zip.comment().into()).map_err(io::Error::from)?;
        for index in 0..self.zip.len() {
            let entry = self.zip.by_index_raw(index).map_err(io::Error::from)?;
            if !changed.contains(&index) {
                copy.raw_copy_file(entry).map_err(io::Error::from)?;
                continue;
            }
            let started = entry.name().and_then(|name| copy.start_file(name, entry.options()));
            started.map_err(io::Error::from)?;
            drop(entry);
            write(&mut self.entry(index), &mut copy)?;
        }
        Ok(copy.finish().map_err(io::Error::from)?.flush()?)
    }
}

impl ArchiveEntry<'_, '_> {
    /// Returns the entry's name for use in messages: the archive's name followed by the entry's
    /// path.
    pub fn name(&self) -> PathBuf {
        self.archive.name_of(self.index)
    }

    pub fn bytes(&mut self) -> Result<Vec<u8>, ReadError> {
        let mut bytes = Vec::new();
        let read = self.reader().and_then(|mut input| input.read_to_end(&mut bytes));
        read.map(|_| bytes).map_err(|error| ReadError::io(&self.name(), &error))
    }
}

impl Rereadable for ArchiveEntry<'_, '_> {
    fn reader(&mut self) -> io::Result<Box<dyn Read + '_>> {
        let input = self.archive.zip.by_index(self.index)?;
        let limit = self.archive.limit;
        Ok(Box::new(Unpacking { input, room: limit.value(), limit }))
    }
}

/// A reader of unpacked data that fails once it has given more bytes than a limit allows.
pub struct Unpacking<R> {
    pub input: R,
    /// The number of bytes that may still be read.
    pub room: usize,
    pub limit: Limit,
}

impl<R: Read> Read for Unpacking<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |_| io::Error::other("the packed data is damaged or cut short");
        let length = self.input.read(buffer).map_err(damaged)?;
        let too_large = || io::Error::other(format!("unpacked, it is {}", Exceeded(self.limit)));
        self.room = self.room.checked_sub(length).ok_or_else(too_large)?;
        Ok(length)
    }
}

fn faulty_entry(archive: &Path, path: &str, cause: &str) -> ReadError {
    ReadError::new(archive, format!("its entry {path:?} {cause}"))
}

fn leaves_the_archive(path: &str) -> bool {
    let has_drive = matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    path.starts_with('/') || has_drive || path.split('/').any(|part| part == "..")
}

/// Resolves a relative path against the folder of the entry at `from`. For example, `../b.xml` from
/// `xl/sheets/a.xml` gives `xl/b.xml`.
pub fn path_from(from: &str, relative: &str) -> String {
    let relative = relative.replace('\\', "/");
    let mut parts = Vec::from_iter(from.split('/'));
    parts.truncate(if relative.starts_with('/') { 0 } else { parts.len() - 1 });
    for part in relative.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
