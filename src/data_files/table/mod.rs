//! Finds the terms in a table of data, whatever the format of its file.
//!
//! A table is read twice. A [`TableSurvey`] first sees all the rows, because only a whole column
//! shows whether its values are names of terms. The survey gives a [`TableReading`], which then
//! says what to change in each cell.

mod cell_edits;
mod header_match;
mod header_names;
mod header_parts;
mod headers;
mod mappings;
mod name_counts;
mod passed_over;
mod restyled;
mod survey;
mod value_names;

pub use headers::with_collisions;
pub use survey::TableSurvey;
pub use value_names::note_numbers;

use super::place::Place;
use super::uses::Uses;
use crate::rdf::last_segment;
use cell_edits::ReadCells;
use headers::HeaderTerm;
use rustc_hash::{FxHashMap, FxHashSet};

/// A table is refused if one of its rows has more cells than this.
pub const MOST_COLUMNS: usize = 100_000;

/// A header or an unknown name is shortened to this many bytes in a report.
const LONGEST_SHOWN: usize = 100;

/// How the cells of one table are to be read.
pub struct TableReading<'a> {
    /// The name of the workbook's sheet or the archive's file that holds the table. It is `None` if
    /// the table is a whole file.
    part: Option<String>,
    /// The number of the row of headers. It is 0 if there is none.
    header_row: usize,
    headers: FxHashMap<usize, String>,
    header_terms: FxHashMap<usize, HeaderTerm>,
    /// For each column whose header names a term, the index of the list that has that term.
    lists_of_headers: FxHashMap<usize, usize>,
    /// For each column whose values are names of terms without a prefix, the index of the list that
    /// has those terms.
    lists_of_names: Vec<Option<usize>>,
    ignored_columns: FxHashSet<usize>,
    /// The row and the column of each header of an Excel table that must stay as it is, because its
    /// successor would duplicate another header of that table.
    kept_headers: FxHashSet<(usize, usize)>,
    read_cells: ReadCells,
    /// Tests whether a text can be written in a cell, given the file's encoding and quoting.
    pub can_hold: Box<dyn Fn(&str) -> bool + 'a>,
}

impl<'a> TableReading<'a> {
    fn new(
        part: Option<String>,
        header_row: usize,
        headers: FxHashMap<usize, String>,
        uses: &mut Uses<'_>,
    ) -> Self {
        let ignored = headers.iter().filter(|(_, header)| uses.ignores(header));
        let ignored_columns = ignored.map(|(&column, _)| column).collect();
        Self {
            part,
            header_row,
            headers,
            header_terms: FxHashMap::default(),
            lists_of_headers: FxHashMap::default(),
            lists_of_names: Vec::new(),
            ignored_columns,
            kept_headers: FxHashSet::default(),
            read_cells: ReadCells::default(),
            can_hold: Box::new(|_| true),
        }
    }

    /// Returns the `TableReading` for a table in a Darwin Core Archive. Such a table's columns are
    /// described by the archive's `meta.xml`, and not by a row of headers. `terms` has the IRI that
    /// it gives for each column, and `part` is the path of the table's file.
    pub fn described(part: String, terms: &FxHashMap<usize, String>, uses: &mut Uses<'_>) -> Self {
        let recogniser = uses.recogniser;
        let names = terms.iter().map(|(&column, term)| (column, last_segment(term).to_owned()));
        let lists = terms
            .iter()
            .filter_map(|(&column, term)| Some((column, recogniser.identifier(term)?.list)));
        Self {
            lists_of_headers: lists.collect(),
            ..Self::new(Some(part), 0, names.collect(), uses)
        }
    }

    pub fn has_header(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.headers.values().any(|header| is_wanted(header))
    }

    /// Marks a header of an Excel table as one that must not be replaced, because its successor
    /// would duplicate another header of that table.
    pub fn keep_header(&mut self, row: usize, column: usize) {
        self.kept_headers.insert((row, column));
    }

    fn is_kept_header(&self, row: usize, column: usize) -> bool {
        !self.kept_headers.is_empty() && self.kept_headers.contains(&(row, column))
    }

    /// Returns words such as ` of "Sheet1"` for a message, or nothing if the table is a whole file.
    fn of_part(&self) -> String {
        self.part.as_ref().map(|part| format!(" of {part:?}")).unwrap_or_default()
    }

    fn place_of_column(&self, column: usize) -> Place {
        Place { row: None, ..self.place(usize::MAX, column) }
    }

    pub fn place(&self, row: usize, column: usize) -> Place {
        let header = match self.headers.get(&column) {
            Some(header) if row > self.header_row => Some(shortened(header)),
            _ => None,
        };
        Place { header, ..Place::of_cell(self.part.as_deref(), row, column) }
    }
}

fn shortened(text: &str) -> String {
    let end = text.floor_char_boundary(LONGEST_SHOWN);
    [&text[..end], if end < text.len() { "…" } else { "" }].concat()
}
