//! The first pass over a table. It finds the row of headers, and the columns whose values are names
//! of terms without a prefix.

use super::TableReading;
use super::headers::{self, TopRow};
use super::mappings;
use super::name_counts::NameCounts;
use super::passed_over::{self, FurtherHeaders};
use super::value_names::Values;
use crate::data_files::recognise::{Recogniser, is_compound};
use crate::data_files::uses::Uses;

/// The row of headers is looked for among this many rows at the top of a table, not counting empty
/// rows.
const TOP_ROWS: usize = 20;

/// The first pass over a table. It is given the rows one by one, and then decides which row has the
/// headers and which columns hold names of terms.
pub struct TableSurvey<'a> {
    recogniser: &'a Recogniser<'a>,
    top_rows: Vec<TopRow>,
    columns: Vec<NameCounts>,
    further_headers: FurtherHeaders,
    /// Whether the first row is known to hold the headers.
    starts_with_headers: bool,
}

/// Whether a cell says only that its value is missing.
pub(super) fn is_placeholder(text: &str) -> bool {
    let words = ["na", "n/a", "nan", "null", "none", "-", "?", "\\n"];
    text.len() <= 4 && words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

impl<'a> TableSurvey<'a> {
    pub fn new(recogniser: &'a Recogniser<'a>) -> Self {
        Self {
            recogniser,
            top_rows: Vec::new(),
            columns: Vec::new(),
            further_headers: FurtherHeaders::default(),
            starts_with_headers: false,
        }
    }

    /// Makes a survey of a table whose first row is known to hold its headers.
    pub fn with_headers(recogniser: &'a Recogniser<'a>) -> Self {
        Self { starts_with_headers: true, ..Self::new(recogniser) }
    }

    /// Adds a row to the survey. `cells` gives the column index and the text of each cell.
    pub fn add_row<'c>(&mut self, number: usize, cells: impl Iterator<Item = (usize, &'c str)>) {
        let filled = cells.map(|(at, text)| (at, text.trim())).filter(|(_, text)| !text.is_empty());
        if self.top_rows.len() == TOP_ROWS {
            return self.add_values(number, filled);
        }
        let cells = Vec::from_iter(filled.map(|(column, text)| (column, text.to_owned())));
        if !cells.is_empty() {
            self.top_rows.push(TopRow { number, cells });
        }
    }

    fn add_values<'c>(&mut self, row: usize, cells: impl Iterator<Item = (usize, &'c str)>) {
        cells.for_each(|(column, text)| self.add_value(column, text));
        self.further_headers.end_row(row);
    }

    fn add_value(&mut self, column: usize, text: &str) {
        let holders = self.recogniser.holders_of_first_value(text);
        self.further_headers.add_cell(column, holders, self.recogniser);
        if holders.is_empty() && is_placeholder(text) {
            return;
        }
        if self.columns.len() <= column {
            self.columns.resize(column + 1, NameCounts::default());
        }
        self.columns[column].add(self.recogniser, holders);
    }

    /// Returns the number of the row of headers, or 0 if there is none.
    pub fn header_row(&self) -> usize {
        self.position_of_headers().map_or(0, |at| self.top_rows[at].number)
    }

    fn position_of_headers(&self) -> Option<usize> {
        if self.starts_with_headers && !self.top_rows.is_empty() {
            return Some(0);
        }
        headers::find_row(&self.top_rows, self.recogniser)
    }

    /// Ends the survey: finds the row of headers, and decides how to read each column. `part` is
    /// the name of the workbook's sheet or the archive's file that holds the table.
    pub fn finish(mut self, part: Option<String>, uses: &mut Uses<'a>) -> TableReading<'a> {
        let at = self.position_of_headers();
        let mut above = Vec::from_iter(self.top_rows.drain(..at.map_or(0, |at| at + 1)));
        let header = above.pop().unwrap_or_default();
        for row in above {
            for (column, text) in &row.cells {
                let holders = self.recogniser.holders_of(text);
                self.further_headers.add_cell(*column, holders, self.recogniser);
            }
            self.further_headers.end_row(row.number);
        }
        let mut table =
            TableReading::new(part, header.number, header.cells.iter().cloned().collect(), uses);
        table.header_terms = headers::read(&header, &table, uses);
        let lists = table.header_terms.iter().map(|(&column, term)| (column, term.mention.list));
        table.lists_of_headers = lists.collect();
        passed_over::note_words_of_headers(&table, uses);
        self.find_columns_of_names(table, uses)
    }

    /// Finds the columns whose values are names of terms without a prefix, and records them in
    /// `table`. The survey must hold only rows of data, and no row of headers.
    pub fn find_columns_of_names(
        mut self,
        mut table: TableReading<'a>,
        uses: &mut Uses<'a>,
    ) -> TableReading<'a> {
        let top_rows = std::mem::take(&mut self.top_rows);
        for row in &top_rows {
            self.add_values(row.number, row.cells.iter().map(|(at, text)| (*at, text.as_str())));
        }
        for (column, counts) in self.columns.iter().enumerate() {
            let place = table.place_of_column(column);
            // Find out whether the column's header names a term. `lists_of_headers` is not enough
            // for that, because it may leave out a list that matches only one header.
            let is_a_name = |header: &String| {
                is_compound(header) && !self.recogniser.holders_of(header).is_empty()
            };
            let is_under_a_term = table.lists_of_headers.contains_key(&column)
                || table.headers.get(&column).is_some_and(is_a_name);
            let values = Values { table: &table, is_under_a_term, place };
            let is_ignored = table.ignored_columns.contains(&column);
            let list = if is_ignored { None } else { values.list_of_names(counts, uses) };
            table.lists_of_names.push(list);
        }
        mappings::note(&top_rows, &table, uses);
        passed_over::note_restyled_values(&top_rows, &table, uses);
        mappings::note_sssom(&table, uses);
        if table.header_row > 0 {
            self.further_headers.note(&table, uses);
        }
        table
    }
}
