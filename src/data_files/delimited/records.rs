//! Reads a file of delimited text record by record, and holds only a piece of it in memory.

use super::detect;
use crate::data_files::text::{Rest, TextEncoding, TextReader};
use crate::read::archive::Rereadable;
use crate::read::delimited::{CellSpan, Dialect, RecordEnd, TextEnd};
use std::io::{self, Read};

/// The most bytes that a row may have. A longer row is assumed to come from a quotation mark that
/// is never closed.
const LONGEST_ROW: usize = 32 << 20;

pub struct Records<'r> {
    dialect: &'r Dialect,
    reader: TextReader<Box<dyn Read + 'r>>,
    /// The piece of the file that is in memory. Its first `done` bytes have been read already.
    text: String,
    done: usize,
    rest: Rest,
    cells: Vec<CellSpan>,
    /// The number of the next row.
    pub number: usize,
}

/// One row as the file has it, with its line end.
pub struct Record<'a> {
    pub number: usize,
    pub text: &'a str,
    pub cells: &'a [CellSpan],
}

/// Why a row cannot be read. `Encoding` and `Quotation` may mean that the file's encoding or
/// dialect was guessed wrongly.
pub enum RowFault {
    Encoding,
    Quotation,
    TooManyCells,
    Unreadable(io::Error),
}

impl<'a> Record<'a> {
    pub fn texts(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.cells.iter().map(|cell| &self.text[cell.range.clone()]).enumerate()
    }
}

impl<'r> Records<'r> {
    pub fn new(
        source: &'r mut dyn Rereadable,
        encoding: &TextEncoding,
        dialect: &'r Dialect,
    ) -> io::Result<Self> {
        Ok(Self {
            dialect,
            reader: TextReader::new(source.reader()?, encoding)?,
            text: String::new(),
            done: 0,
            rest: Rest::More,
            cells: Vec::new(),
            number: 1,
        })
    }

    /// Returns the next record, or `None` at the end of the file.
    #[inline]
    pub fn next(&mut self) -> Result<Option<Record<'_>>, RowFault> {
        let length = loop {
            let unread = &self.text[self.done..];
            let is_last = self.rest == Rest::Nothing;
            if unread.is_empty() && is_last {
                return Ok(None);
            }
            let text_end = if is_last { TextEnd::EndOfFile } else { TextEnd::MoreFollows };
            match self.dialect.split(unread, text_end, &mut self.cells) {
                RecordEnd::Whole(length) => break length,
                RecordEnd::Unfinished if unread.len() <= LONGEST_ROW => self.read_more()?,
                RecordEnd::Unfinished | RecordEnd::BadQuotation(_) => {
                    return Err(RowFault::Quotation);
                }
                RecordEnd::TooManyCells => return Err(RowFault::TooManyCells),
            }
        };
        let text = &self.text[self.done..self.done + length];
        if detect::joins_rows(self.dialect, text, &self.cells) {
            return Err(RowFault::Quotation);
        }
        let number = self.number;
        self.done += length;
        // A first line such as `sep=;` is Excel's way to state the separator. It is returned with
        // no cells, and is not counted as a row.
        if number == 1 && Dialect::stated_by(text).is_some() {
            return Ok(Some(Record { number, text, cells: &[] }));
        }
        self.number += 1;
        Ok(Some(Record { number, text, cells: &self.cells }))
    }

    /// Skips the `expected` text if the file continues with exactly that text. Returns whether it
    /// was skipped.
    #[inline]
    pub fn skip(&mut self, expected: &str) -> Result<bool, RowFault> {
        while self.text.len() - self.done < expected.len() && self.rest != Rest::Nothing {
            self.read_more()?;
        }
        let is_there = self.text[self.done..].starts_with(expected);
        if is_there {
            self.done += expected.len();
        }
        Ok(is_there)
    }

    /// Whether the unread text of this file equals that of the other. This is much quicker than
    /// comparing their records.
    pub fn ends_like(mut self, mut other: Self) -> Result<bool, RowFault> {
        while other.skip(&self.text[self.done..])? {
            self.done = self.text.len();
            if self.rest == Rest::Nothing {
                return Ok(other.next()?.is_none());
            }
            self.read_more()?;
        }
        Ok(false)
    }

    fn read_more(&mut self) -> Result<(), RowFault> {
        if self.rest == Rest::Malformed {
            return Err(RowFault::Encoding);
        }
        self.text.drain(..self.done);
        self.done = 0;
        self.rest = self.reader.read_into(&mut self.text).map_err(RowFault::Unreadable)?;
        Ok(())
    }
}
