//! A ZIP archive of data, which is read entry by entry and never unpacked to the disk.

use super::source::{DataFile, ReadSeek, Rereadable, Unpacking};
use super::target::Target;
use super::text::WholeText;
use crate::error::Result;
use crate::limits::Limit;
use crate::read::ReadError;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use zip::{ZipArchive, ZipWriter};

pub struct Archive<'a> {
    pub name: &'a Path,
    zip: ZipArchive<&'a mut dyn ReadSeek>,
    /// The path of each entry, with `/` between its parts.
    pub paths: Vec<String>,
    limit: Limit,
}

/// One file in an [`Archive`].
pub struct Entry<'e, 'a> {
    archive: &'e mut Archive<'a>,
    pub index: usize,
}

impl<'a> Archive<'a> {
    /// Opens an archive, and refuses one that could do harm to whoever unpacks the mended copy.
    pub fn open(file: &'a mut DataFile<'_>) -> std::result::Result<Self, ReadError> {
        let (name, limit) = (file.name, file.limit);
        let damaged = |_| ReadError::new(name, "the ZIP archive is damaged or cut short");
        let input: &'a mut dyn ReadSeek = file.input;
        let mut zip = ZipArchive::new(input).map_err(damaged)?;
        let (mut paths, mut room) = (Vec::new(), limit.value());
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(damaged)?;
            let path = entry.name().map_err(damaged)?.replace('\\', "/");
            let refuse = |cause: &str| ReadError::new(name, format!("its entry {path:?} {cause}"));
            match () {
                () if leaves_the_archive(&path) => {
                    return Err(refuse("has a path that leaves the archive"));
                }
                () if entry.is_symlink() => {
                    return Err(refuse("is a link, which may lead out of the archive"));
                }
                () if entry.encrypted() => return Err(refuse("is protected by a password")),
                () => drop(entry),
            }
            // The size that an entry states may be false, so it is unpacked to find out.
            let unpackable = |_| refuse("is damaged, or packed with a method other than Deflate");
            let mut content =
                Unpacking { input: zip.by_index(index).map_err(unpackable)?, room, limit };
            io::copy(&mut content, &mut io::sink())
                .map_err(|error| ReadError::io(&name.join(&path), &error))?;
            room = content.room;
            paths.push(path);
        }
        Ok(Self { name, zip, paths, limit })
    }

    /// Finds an entry by its path. An archive that was made on Windows may spell it in another case.
    pub fn find(&self, path: &str) -> Option<usize> {
        let exact = self.paths.iter().position(|known| known == path);
        exact.or_else(|| self.paths.iter().position(|known| known.eq_ignore_ascii_case(path)))
    }

    /// Returns the files, without the hidden ones that macOS and other systems add.
    pub fn files(&self) -> impl Iterator<Item = (usize, &str)> {
        let is_hidden = |part: &str| part == "__MACOSX" || part.starts_with('.') && part != ".";
        let paths = self.paths.iter().map(String::as_str).enumerate();
        paths.filter(move |(_, path)| !path.ends_with('/') && !path.split('/').any(is_hidden))
    }

    /// Returns the name by which messages call an entry.
    pub fn name_of(&self, index: usize) -> PathBuf {
        self.name.join(&self.paths[index])
    }

    pub fn entry(&mut self, index: usize) -> Entry<'_, 'a> {
        Entry { archive: self, index }
    }

    pub fn text(&mut self, index: usize) -> std::result::Result<WholeText, ReadError> {
        self.entry(index).text()
    }

    /// Writes a copy in which `write` gives the content of the `changed` entries. The others are
    /// copied without being unpacked, and so is the whole archive if there are none.
    pub fn rewrite(
        mut self,
        target: Target<'_>,
        changed: &[usize],
        mut write: impl FnMut(&mut Entry<'_, 'a>, &mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        if changed.is_empty() {
            let input = self.zip.into_inner();
            input.rewind()?;
            return Ok(io::copy(input, target.out).map(drop)?);
        }
        let mut copy = ZipWriter::new(target.out).set_auto_large_file();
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
        Ok(copy.finish().map(drop).map_err(io::Error::from)?)
    }
}

impl Entry<'_, '_> {
    pub fn text(&mut self) -> std::result::Result<WholeText, ReadError> {
        let (name, mut bytes) = (self.archive.name_of(self.index), Vec::new());
        let read = self.reader().and_then(|mut input| input.read_to_end(&mut bytes));
        read.map_err(|error| ReadError::io(&name, &error))?;
        WholeText::decode(name, bytes)
    }
}

impl Rereadable for Entry<'_, '_> {
    fn reader(&mut self) -> io::Result<Box<dyn Read + '_>> {
        let (input, limit) = (self.archive.zip.by_index(self.index)?, self.archive.limit);
        Ok(Box::new(Unpacking { input, room: limit.value(), limit }))
    }
}

fn leaves_the_archive(path: &str) -> bool {
    let has_drive = matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    path.starts_with('/') || has_drive || path.split('/').any(|part| part == "..")
}

/// Follows a relative path from the folder of the entry at `from`.
pub fn path_from(from: &str, relative: &str) -> String {
    let (relative, mut parts) = (relative.replace('\\', "/"), Vec::from_iter(from.split('/')));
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
