//! Finds the records and the cells of CSV and similar text, for publishing and for migrating.
//!
//! The `csv` crate gives each cell's value but not its position, so a file that was rewritten with
//! that crate would lose its quoting and its line ends. This module gives the positions, and copies
//! nothing.

use std::borrow::Cow;
use std::ops::Range;

/// A variant of CSV: the characters that separate its cells, quote them and end its records.
#[derive(Debug, Clone)]
pub struct Dialect {
    pub separator: u8,
    /// The quotation mark that may enclose a cell, or `None` if cells are never quoted, as in many
    /// tab-separated files.
    pub quote: Option<u8>,
    /// The text that ends a record, or `None` if a line end does. The text is never empty.
    pub terminator: Option<String>,
    /// The most cells that a record may have. A wider record gives [`RecordEnd::TooManyCells`].
    pub most_cells: usize,
}

pub struct CellSpan {
    /// Where the cell's text is in its record, without any quotation marks around it.
    pub range: Range<usize>,
    pub is_quoted: bool,
}

/// Whether the text that is given to [`Dialect::split`] reaches the end of its file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextEnd {
    EndOfFile,
    MoreFollows,
}

/// What [`Dialect::split`] found out about where a record ends.
pub enum RecordEnd {
    /// The record is complete. The number is its length in bytes, including its line end.
    Whole(usize),
    /// One of the record's cells opens with a quotation mark that is not properly closed. That cell
    /// is taken to run on to the next separator, or else to the end of the text. The number is the
    /// record's length in bytes.
    BadQuotation(usize),
    /// More text is needed to find the record's end.
    Unfinished,
    TooManyCells,
}

impl Dialect {
    /// Returns ordinary CSV with this separator: cells may be in double quotes, and a line end ends
    /// a record.
    pub fn with_separator(separator: u8) -> Self {
        Self { separator, quote: Some(b'"'), terminator: None, most_cells: usize::MAX }
    }

    /// If `line` is the hint with which Excel names a CSV file's separator, such as `sep=;`,
    /// returns the dialect with that separator.
    pub fn stated_by(line: &str) -> Option<Self> {
        match line.trim_end_matches(['\r', '\n']).trim_matches('"').as_bytes() {
            [b's', b'e', b'p', b'=', separator] => Some(Self::with_separator(*separator)),
            _ => None,
        }
    }

    /// For tab-separated text, returns the same dialect without quoting, to try if this one finds a
    /// badly quoted cell. Much tab-separated text is written without quoting, so a quotation mark
    /// in it is just text.
    pub fn fallback(&self) -> Option<Self> {
        (self.separator == b'\t' && self.quote.is_some())
            .then(|| Self { quote: None, ..self.clone() })
    }

    /// Whether `text` contains the separator or a custom record terminator, and so must be quoted
    /// in a cell.
    pub fn needs_quoting(&self, text: &str) -> bool {
        text.as_bytes().contains(&self.separator)
            || self.terminator.as_ref().is_some_and(|terminator| text.contains(terminator))
    }

    /// Returns a cell's value, in which a doubled quotation mark has become one.
    pub fn value<'a>(&self, record: &'a str, cell: &CellSpan) -> Cow<'a, str> {
        let text = &record[cell.range.clone()];
        match self.quote.map(char::from).filter(|&quote| cell.is_quoted && text.contains(quote)) {
            Some(quote) => text.replace(&format!("{quote}{quote}"), &quote.to_string()).into(),
            None => text.into(),
        }
    }

    /// Splits the first record of `text` into cells, and returns where the record ends. `cells` is
    /// cleared, and then receives the position of each cell.
    #[inline]
    pub fn split(&self, text: &str, text_end: TextEnd, cells: &mut Vec<CellSpan>) -> RecordEnd {
        let bytes = text.as_bytes();
        let mut start = 0;
        let mut whole: fn(usize) -> RecordEnd = RecordEnd::Whole;
        cells.clear();
        loop {
            let opening = self.past_padding(bytes, start);
            let end = match self.quote.filter(|quote| bytes.get(opening) == Some(quote)) {
                None => {
                    let end = self.end_of_cell(bytes, start);
                    cells.push(CellSpan { range: start..end, is_quoted: false });
                    end
                }
                Some(quote) => {
                    let closing = closing_quote(bytes, opening + 1, quote);
                    let after = closing.map_or(bytes.len(), |at| self.past_padding(bytes, at + 1));
                    let end = self.end_of_cell(bytes, after);
                    let closing = closing.filter(|_| end == after);
                    if closing.is_none() {
                        whole = RecordEnd::BadQuotation;
                    }
                    let range = opening + 1..closing.unwrap_or(end);
                    cells.push(CellSpan { range, is_quoted: true });
                    end
                }
            };
            match (&bytes[end..], &self.terminator) {
                ([], _) | ([b'\r'], None) if text_end == TextEnd::MoreFollows => {
                    return RecordEnd::Unfinished;
                }
                ([], _) => return whole(end),
                (rest, Some(terminator)) if rest.starts_with(terminator.as_bytes()) => {
                    return whole(end + terminator.len());
                }
                ([b'\r', b'\n', ..], None) => return whole(end + 2),
                ([b'\r' | b'\n', ..], None) => return whole(end + 1),
                _ if cells.len() == self.most_cells => return RecordEnd::TooManyCells,
                _ => start = end + 1,
            }
        }
    }

    /// Skips the spaces, tabs and no-break spaces that may stand around a quoted cell.
    #[inline]
    fn past_padding(&self, bytes: &[u8], mut at: usize) -> usize {
        loop {
            match bytes[at..] {
                [byte @ (b' ' | b'\t'), ..] if !self.starts_a_mark(byte) => at += 1,
                [0xc2, 0xa0, ..] => at += 2,
                _ => return at,
            }
        }
    }

    fn starts_a_mark(&self, byte: u8) -> bool {
        byte == self.separator
            || self.terminator.as_ref().is_some_and(|terminator| terminator.as_bytes()[0] == byte)
    }

    /// Returns where the next separator or the end of the record is, or else the end of the text.
    #[inline]
    fn end_of_cell(&self, bytes: &[u8], start: usize) -> usize {
        let rest = &bytes[start..];
        let length = match self.terminator.as_ref().map(String::as_bytes) {
            None => memchr::memchr3(self.separator, b'\n', b'\r', rest),
            Some(terminator) => memchr::memchr2_iter(self.separator, terminator[0], rest)
                .find(|&at| rest[at] == self.separator || rest[at..].starts_with(terminator)),
        };
        length.map_or(bytes.len(), |length| start + length)
    }
}

/// Finds the quotation mark that ends a quoted text, searching from `at`. Two marks in a row stand
/// for one mark inside the text, and do not end it.
pub fn closing_quote(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        at += memchr::memchr(quote, &bytes[at..])?;
        if bytes.get(at + 1) != Some(&quote) {
            return Some(at);
        }
        at += 2;
    }
}
