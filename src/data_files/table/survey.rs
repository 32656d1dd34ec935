//! The first pass over a table. It finds the row of headers, and the columns that hold bare names.

use super::Table;
use super::headers::{self, Row};
use crate::data_files::place::Place;
use crate::data_files::recognise::Recogniser;
use crate::data_files::uses::{BareNames, TablePart, Uses};
use crate::model::term_table::TermNumber;
use crate::text::comma_separated;
use std::cmp::Reverse;

/// The headers are looked for among this many rows that are not empty.
const TOP_ROWS: usize = 20;

/// Takes the rows of a table one by one, and then says how to read it.
pub struct Survey<'a> {
    recogniser: &'a Recogniser<'a>,
    top_rows: Vec<Row>,
    columns: Vec<NameCounts>,
}

/// How many of some cells are names in each list.
#[derive(Clone, Default)]
pub(super) struct NameCounts {
    pub cells: usize,
    lists: Vec<ListCount>,
}

#[derive(Clone, Copy)]
pub(super) struct ListCount {
    pub list: usize,
    pub names: usize,
    pub has_deprecated: bool,
    has_only_properties: bool,
}

impl NameCounts {
    pub fn add(&mut self, recogniser: &Recogniser<'_>, holders: &[(usize, TermNumber)]) {
        self.cells += 1;
        for &(list, term) in holders {
            let at = self.lists.iter().position(|count| count.list == list).unwrap_or_else(|| {
                self.lists.push(ListCount {
                    list,
                    names: 0,
                    has_deprecated: false,
                    has_only_properties: true,
                });
                self.lists.len() - 1
            });
            let count = &mut self.lists[at];
            count.names += 1;
            count.has_deprecated |= !recogniser.table.is_in_use(term);
            count.has_only_properties &= recogniser.table.term(term).is_property;
        }
    }

    /// Returns the lists that have the most of the names, in the table's order.
    pub fn leaders(&self) -> Vec<ListCount> {
        let mut lists = self.lists.clone();
        lists.sort_by_key(|count| (Reverse(count.names), count.list));
        lists.chunk_by(|a, b| a.names == b.names).next().unwrap_or_default().to_vec()
    }
}

/// Picks one of several lists that fit equally well. If that would decide whether a term is
/// deprecated, it picks none, and a note says so.
pub(super) fn choose(leaders: &[ListCount], what: &str, uses: &mut Uses<'_>) -> Option<usize> {
    if leaders.len() > 1 && leaders.iter().any(|count| count.has_deprecated) {
        let lists = &uses.recogniser.table.lists;
        let names = Vec::from_iter(leaders.iter().map(|count| &lists[count.list].name));
        uses.notes.push(format!(
            "{what} may be names in any of {}, so they were not checked. To check them, name one vocabulary.",
            comma_separated(&names)
        ));
        return None;
    }
    leaders.first().map(|count| count.list)
}

/// Whether a cell says only that its value is missing.
pub(super) fn is_placeholder(text: &str) -> bool {
    let words = ["na", "n/a", "nan", "null", "none", "-", "?", "\\n"];
    text.len() <= 4 && words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

impl<'a> Survey<'a> {
    pub fn new(recogniser: &'a Recogniser<'a>) -> Self {
        Self { recogniser, top_rows: Vec::new(), columns: Vec::new() }
    }

    /// Takes a row with its number, and each of its cells with the position of its column.
    pub fn add_row<'c>(&mut self, number: usize, cells: impl Iterator<Item = (usize, &'c str)>) {
        let filled = cells.map(|(at, text)| (at, text.trim())).filter(|(_, text)| !text.is_empty());
        if self.top_rows.len() == TOP_ROWS {
            return filled.for_each(|(column, text)| self.add_value(column, text));
        }
        let cells = Vec::from_iter(filled.map(|(column, text)| (column, text.to_owned())));
        self.top_rows.extend((!cells.is_empty()).then_some(Row { number, cells }));
    }

    fn add_value(&mut self, column: usize, text: &str) {
        let holders = self.recogniser.holders_of_first_value(text);
        if holders.is_empty() && is_placeholder(text) {
            return;
        }
        if self.columns.len() <= column {
            self.columns.resize(column + 1, NameCounts::default());
        }
        self.columns[column].add(self.recogniser, holders);
    }

    /// Decides how to read a table that may have headers. `part` is its sheet or its file.
    pub fn finish(mut self, part: Option<String>, uses: &mut Uses<'a>) -> Table<'a> {
        let at = headers::find_row(&self.top_rows, self.recogniser);
        let header = at.and_then(|at| self.top_rows.drain(..=at).next_back()).unwrap_or_default();
        let mut table = Table::new(part, header.number, header.cells.iter().cloned().collect());
        table.header_terms = headers::read(&header, &table, uses);
        self.find_columns_of_names(table, uses)
    }

    /// Decides how to read a table that was given to this survey without its headers.
    pub fn find_columns_of_names(mut self, mut table: Table<'a>, uses: &mut Uses<'a>) -> Table<'a> {
        for (column, text) in std::mem::take(&mut self.top_rows).into_iter().flat_map(|r| r.cells) {
            self.add_value(column, &text);
        }
        for (column, counts) in self.columns.iter().enumerate() {
            let mut leaders = counts.leaders();
            leaders.retain(|count| count.names * 2 > counts.cells);
            // Under `taxonRank`, "genus" and "family" are plain words, as "species" beside them is.
            if table.is_headed_by_a_term(column) {
                leaders.retain(|count| count.has_deprecated || !count.has_only_properties);
            }
            let is_that_of_headers = |count: &ListCount| table.has_header_from(count.list);
            if leaders.iter().any(is_that_of_headers) {
                leaders.retain(is_that_of_headers);
            }
            let place = Place { row: None, ..table.place(usize::MAX, column) };
            let list = choose(&leaders, &format!("The values of {place}"), uses);
            table.lists_of_names.push(list);
            if let Some(list) = list {
                let vocabulary = self.recogniser.table.lists[list].name.clone();
                let (found_in, columns) = (TablePart::Values, vec![place]);
                uses.bare_names.push(BareNames { vocabulary, found_in, columns });
            }
        }
        table
    }
}
