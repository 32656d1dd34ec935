//! The terms in a table, whatever format it is in.
//!
//! A table is read twice. A [`Survey`] first sees all its rows, because only a whole column shows
//! whether it holds names. The [`Table`] that it gives then says what to change in each cell.

mod header_names;
mod headers;
mod name_counts;
mod restyled;
mod survey;

pub use headers::with_collisions;
pub use survey::Survey;

use super::cell;
use super::edit::Edit;
use super::place::Place;
use super::recognise::{Mention, Named, Recogniser, last_segment};
use super::uses::{Obstacle, Uses};
use headers::HeaderTerm;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A reader refuses a row with more cells than this.
pub const MOST_COLUMNS: usize = 100_000;

/// A header or an unknown name is shortened to this many bytes in a report.
const LONGEST_SHOWN: usize = 100;

/// How the cells of one table are to be read.
pub struct Table<'a> {
    /// The sheet of a workbook, or the file in an archive.
    part: Option<String>,
    /// The number of the row of headers. It is 0 if there is none.
    header_row: usize,
    headers: FxHashMap<usize, String>,
    header_terms: FxHashMap<usize, HeaderTerm>,
    /// For each column that is headed by a term, that term's list.
    lists_of_headers: FxHashMap<usize, usize>,
    /// For each column, the list whose bare names it holds, if it holds any.
    lists_of_names: Vec<Option<usize>>,
    /// Whether the file can hold a text in a cell.
    pub can_hold: Box<dyn Fn(&str) -> bool + 'a>,
}

impl<'a> Table<'a> {
    fn new(part: Option<String>, header_row: usize, headers: FxHashMap<usize, String>) -> Self {
        Self {
            part,
            header_row,
            headers,
            header_terms: FxHashMap::default(),
            lists_of_headers: FxHashMap::default(),
            lists_of_names: Vec::new(),
            can_hold: Box::new(|_| true),
        }
    }

    /// Makes a table without a row of headers, for which a descriptor gives each column's term.
    pub fn described(
        part: String,
        terms: &FxHashMap<usize, String>,
        recogniser: &Recogniser<'_>,
    ) -> Self {
        let names = terms.iter().map(|(&column, term)| (column, last_segment(term).to_owned()));
        let lists = terms
            .iter()
            .filter_map(|(&column, term)| Some((column, recogniser.identifier(term)?.list)));
        Self { lists_of_headers: lists.collect(), ..Self::new(Some(part), 0, names.collect()) }
    }

    fn of_part(&self) -> String {
        self.part.as_ref().map(|part| format!(" of {part:?}")).unwrap_or_default()
    }

    pub fn place(&self, row: usize, column: usize) -> Place {
        let header = self.headers.get(&column).filter(|_| row > self.header_row);
        Place {
            part: self.part.clone(),
            row: Some(row),
            line: None,
            column: Some(column + 1),
            header: header.map(|header| shortened(header)),
        }
    }

    /// Whether a cell is worth a closer look. Most are not, and this tells so quickly.
    #[inline]
    pub fn may_have_terms(&self, row: usize, column: usize, text: &str) -> bool {
        row == self.header_row
            || self.lists_of_names.get(column).is_some_and(Option::is_some)
            || memchr::memchr2(b':', b'_', text.as_bytes()).is_some()
    }

    /// Counts the terms in a cell, and returns the edits that bring them up to date. Rows are
    /// counted from 1, and columns from 0.
    pub fn edits(&self, row: usize, column: usize, text: &str, uses: &mut Uses<'_>) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut take = |range: Range<usize>,
                        mention: &Mention,
                        collides: bool,
                        uses: &mut Uses<'_>| {
            let Some(successor) = uses.record(mention, || self.place(row, column)) else { return };
            let text = uses.recogniser.respell(&text[range.clone()], mention, successor);
            match (collides, (self.can_hold)(&text)) {
                (true, _) => uses.leave(mention, Obstacle::DuplicateColumn),
                (_, false) => uses.leave(mention, Obstacle::CannotBeWritten),
                _ => edits.push(Edit { range, text }),
            }
        };
        if row == self.header_row
            && let Some(header) = self.header_terms.get(&column)
        {
            take(cell::trimmed(text), &header.mention, header.would_collide, uses);
            return edits;
        }
        let list =
            self.lists_of_names.get(column).copied().flatten().filter(|_| row >= self.header_row);
        if !self.may_have_terms(row, column, text) {
            return edits;
        }
        // A table may have no headers, so its first row may hold a name. Other text there is no
        // unknown name.
        let is_value = row > self.header_row;
        let (whole, recogniser) = (cell::trimmed(text), uses.recogniser);
        let bare = |name: &str| {
            let named = match recogniser.name_in(list?, name) {
                Some(term) => Named::Term(term),
                None if is_value
                    && !name.is_empty()
                    && !survey::is_placeholder(name)
                    && !name.contains(':') =>
                {
                    Named::Unknown(shortened(name))
                }
                None => return None,
            };
            Some(Mention::bare(list?, named))
        };
        let value = &text[whole.clone()];
        let mention = recogniser.identifier(value).or_else(|| bare(value));
        if mention.as_ref().is_some_and(|found| found.term().is_some()) || cell::is_one_word(value)
        {
            mention.iter().for_each(|mention| take(whole.clone(), mention, false, uses));
            return edits;
        }
        let identifiers = cell::identifiers(text);
        let mut taken = Vec::new();
        for word in identifiers.words {
            match recogniser.identifier(&text[word.clone()]) {
                Some(mention) if identifiers.are_values => {
                    take(word.clone(), &mention, false, uses)
                }
                Some(mention) => uses.record_in_sentence(&mention, || self.place(row, column)),
                None => continue,
            }
            taken.push(word.start);
        }
        for value in cell::values(text).filter(|_| list.is_some()) {
            let next_taken = taken.get(taken.partition_point(|&start| start < value.start));
            if next_taken.is_none_or(|&start| start >= value.end)
                && let Some(mention) = bare(&text[value.clone()])
            {
                take(value, &mention, false, uses);
            }
        }
        edits
    }
}

fn shortened(text: &str) -> String {
    let end = text.floor_char_boundary(LONGEST_SHOWN);
    [&text[..end], if end < text.len() { "…" } else { "" }].concat()
}
