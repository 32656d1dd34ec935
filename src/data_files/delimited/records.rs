//! Finds the records and the cells of CSV and similar text.
//!
//! The `csv` crate gives each cell's value but not where it stands, so a file that went through it
//! would lose its quoting and its line ends. This gives the places, and copies nothing.

use crate::data_files::table::MOST_COLUMNS;
use std::ops::Range;

#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// The character that may enclose a cell. Much tab-separated text has none.
    pub quote: Option<u8>,
}

pub struct CellSpan {
    /// Where the cell's text is in its record, without any quotation marks around it.
    pub range: Range<usize>,
    pub is_quoted: bool,
}

pub enum Split {
    /// The record has this many bytes, with its line end.
    Whole(usize),
    /// More text is needed to find the record's end.
    Unfinished,
    BadQuotation,
    TooManyCells,
}

impl Dialect {
    /// Chooses the separator that gives the most rows of one width in the start of a file. Excel's
    /// `sep=` line overrides that, and a tie goes to the one that the file's extension suggests.
    pub fn detect(start: &str, extension: &str) -> Self {
        let with = |separator| Self { separator, quote: Some(b'"') };
        let first_line = start.lines().next().unwrap_or_default().trim_matches('"');
        if let [b's', b'e', b'p', b'=', separator] = first_line.as_bytes() {
            return with(*separator);
        }
        let usual = if matches!(extension, "tsv" | "tab") { b'\t' } else { b',' };
        // R's `write.table` puts spaces between quoted headers.
        let space = first_line.contains("\" \"").then_some(b' ');
        let candidates = space.into_iter().chain([b'|', b',', b';', b'\t', usual]).map(with);
        let fit = |dialect: &Self| {
            let unquoted = dialect.fallback().map(|unquoted| unquoted.even_rows(start));
            dialect.even_rows(start).max(unquoted.unwrap_or_default())
        };
        candidates.max_by_key(fit).unwrap_or(with(usual))
    }

    /// Returns the dialect to try if this one finds a fault in the quoting.
    pub fn fallback(self) -> Option<Self> {
        (self.separator == b'\t' && self.quote.is_some()).then_some(Self { quote: None, ..self })
    }

    /// Whether a record is really several rows of text without quoting, which two stray quotation
    /// marks have joined. Each of its lines then has the same number of separators.
    pub fn joins_rows(self, record: &str, cells: &[CellSpan]) -> bool {
        let separators = |text: &str| text.bytes().filter(|&byte| byte == self.separator).count();
        let spans_rows = |cell: &CellSpan| {
            let text = &record[cell.range.clone()];
            cell.is_quoted && text.contains('\n') && separators(text) > 0
        };
        if self.fallback().is_none() || !cells.iter().any(spans_rows) {
            return false;
        }
        let mut widths = record.lines().filter(|line| !line.is_empty()).map(separators);
        widths.next().is_some_and(|first| widths.all(|width| width == first))
    }

    /// Counts the rows that have the commonest width, leaving out those with one cell. If most rows
    /// have one cell, a separator in the others is only text.
    fn even_rows(self, mut text: &str) -> usize {
        let (mut widths, mut cells) = (Vec::new(), Vec::new());
        while !text.is_empty()
            && let Split::Whole(length) = self.split(text, true, &mut cells)
        {
            widths.extend((!text[..length].trim().is_empty()).then_some(cells.len()));
            text = &text[length..];
        }
        let is_one_column =
            widths.len() > 10 && widths.iter().filter(|&&w| w == 1).count() * 2 > widths.len();
        widths.retain(|&width| width > 1 && !is_one_column);
        widths.sort_unstable();
        widths.chunk_by(usize::eq).map(<[_]>::len).max().unwrap_or_default()
    }

    /// Finds the cells of the record at the start of a text. `is_last` says that no text follows.
    pub fn split(self, text: &str, is_last: bool, cells: &mut Vec<CellSpan>) -> Split {
        let (bytes, mut start) = (text.as_bytes(), 0);
        let past_spaces = |at: usize| {
            at + bytes[at..].iter().take_while(|&&b| b == b' ' && b != self.separator).count()
        };
        cells.clear();
        loop {
            let opening = past_spaces(start);
            let end = match self.quote.filter(|quote| bytes.get(opening) == Some(quote)) {
                Some(quote) => {
                    let Some(closing) = closing_quote(bytes, opening + 1, quote) else {
                        return if is_last { Split::BadQuotation } else { Split::Unfinished };
                    };
                    cells.push(CellSpan { range: opening + 1..closing, is_quoted: true });
                    past_spaces(closing + 1)
                }
                None => {
                    let length = memchr::memchr3(self.separator, b'\n', b'\r', &bytes[start..]);
                    let end = length.map_or(bytes.len(), |length| start + length);
                    cells.push(CellSpan { range: start..end, is_quoted: false });
                    end
                }
            };
            match bytes[end..] {
                [] | [b'\r'] if !is_last => return Split::Unfinished,
                [] => return Split::Whole(end),
                [b'\r', b'\n', ..] => return Split::Whole(end + 2),
                [b'\r' | b'\n', ..] => return Split::Whole(end + 1),
                [byte, ..] if byte != self.separator => return Split::BadQuotation,
                _ if cells.len() == MOST_COLUMNS => return Split::TooManyCells,
                _ => start = end + 1,
            }
        }
    }
}

/// Finds the mark that ends a quoted cell, in which a doubled mark stands for one.
fn closing_quote(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        at += memchr::memchr(quote, &bytes[at..])?;
        if bytes.get(at + 1) != Some(&quote) {
            return Some(at);
        }
        at += 2;
    }
}
