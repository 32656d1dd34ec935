//! The bytes of a file of data, which can be read more than once.

use super::text::{TextEncoding, WholeText};
use crate::hint::Hint;
use crate::limits::Limit;
use crate::read::ReadError;
use crate::read::archive::{Archive, ReadSeek, Rereadable, Unpacking};
use crate::sheet::CurieMap;
use flate2::read::MultiGzDecoder;
use std::io::{self, Read};
use std::path::Path;

/// A file whose terms are to be checked.
pub struct DataFile<'a> {
    /// The file's name, which messages show and whose extension hints at the format.
    pub name: &'a Path,
    pub input: &'a mut dyn ReadSeek,
    /// The most bytes that may be unpacked from the file, or read from it into memory as a whole.
    pub limit: Limit,
}

impl DataFile<'_> {
    /// Reads the prefixes that an SSSOM file declares above its table. Returns `None` for any other
    /// file.
    pub fn curie_map(&mut self) -> Result<Option<CurieMap>, ReadError> {
        // The declarations, and the row of headers below them, are looked for in this many bytes.
        const SAMPLE: u64 = 1 << 20;
        let start = self.start(SAMPLE)?;
        let (text, ..) = TextEncoding::stated_by(&start).encoding.decode(&start);
        Ok(CurieMap::parse(&text))
    }

    pub fn is_gzipped(&mut self) -> io::Result<bool> {
        let mut start = Vec::new();
        self.input.rewind()?;
        self.input.take(2).read_to_end(&mut start)?;
        self.input.rewind()?;
        Ok(start == [0x1f, 0x8b])
    }

    /// Reads up to `most` bytes from the beginning of the file, unpacking it if it is gzipped.
    pub fn start(&mut self, most: u64) -> Result<Vec<u8>, ReadError> {
        let mut bytes = Vec::new();
        let read = self.reader().and_then(|input| input.take(most).read_to_end(&mut bytes));
        read.map(|_| bytes).map_err(|error| ReadError::io(self.name, &error))
    }

    pub fn bytes(&mut self) -> Result<Vec<u8>, ReadError> {
        let bytes = self.start((self.limit.value() as u64).saturating_add(1))?;
        self.limit.admit(bytes.len()).map_err(|error| ReadError::new(self.name, error))?;
        Ok(bytes)
    }

    /// Opens the file as a ZIP archive. Fails if an entry is a symbolic link or has a path that
    /// leaves the archive, because the migrated copy could then harm whoever unpacks it.
    pub(super) fn archive(&mut self) -> Result<Archive<'_>, ReadError> {
        let mut archive = Archive::open(self.name, self.input, self.limit)?;
        archive.require_harmless()?;
        Ok(archive)
    }

    pub(super) fn text(&mut self) -> Result<WholeText, ReadError> {
        WholeText::decode(self.name.to_owned(), self.bytes()?)
    }
}

/// Makes the error for a data file whose format Verbarium cannot search for terms.
pub fn unsupported(file: &Path, cause: &str) -> ReadError {
    let hint = "give a table, a workbook, a Darwin Core Archive, RDF or a SPARQL query";
    ReadError::new(file, cause).with_hint(Hint::general(hint))
}

impl Rereadable for DataFile<'_> {
    fn reader(&mut self) -> io::Result<Box<dyn Read + '_>> {
        if !self.is_gzipped()? {
            return Ok(Box::new(&mut *self.input));
        }
        let input = MultiGzDecoder::new(&mut *self.input);
        Ok(Box::new(Unpacking { input, room: self.limit.value(), limit: self.limit }))
    }
}
