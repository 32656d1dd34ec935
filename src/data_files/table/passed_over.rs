//! Adds notes to the report about cells that look like names of terms, but that migration does not
//! treat as terms.

use super::TableReading;
use super::headers::TopRow;
use crate::data_files::recognise::{Recogniser, is_compound};
use crate::data_files::uses::Uses;
use crate::model::term_table::TermNumber;
use std::collections::BTreeMap;

/// Watches for rows that look like a second row of headers: at least half of their cells are names
/// of terms, and one of those terms is deprecated.
#[derive(Default)]
pub(super) struct FurtherHeaders {
    /// For each column, the first header-like row that names a deprecated term in that column: the
    /// row's number, and the term.
    found: BTreeMap<usize, (usize, TermNumber)>,
    /// The number of cells so far in the row that is being read. `names` counts those that hold a
    /// term's name. `deprecated` has the column and the term of each cell that holds a deprecated
    /// term's name of several words.
    cells: usize,
    names: usize,
    deprecated: Vec<(usize, TermNumber)>,
}

impl FurtherHeaders {
    /// Counts a cell of the row that is being read. `holders` are the terms whose name is the
    /// cell's text, each after the index of its list.
    #[inline]
    pub fn add_cell(
        &mut self,
        column: usize,
        holders: &[(usize, TermNumber)],
        recogniser: &Recogniser<'_>,
    ) {
        self.cells += 1;
        if !holders.is_empty() {
            self.names += 1;
            if let Some(term) = deprecated_term(holders, recogniser) {
                self.deprecated.push((column, term));
            }
        }
    }

    #[inline]
    pub fn end_row(&mut self, number: usize) {
        if self.names * 2 >= self.cells {
            for &(column, term) in &self.deprecated {
                // Keep the lowest row number for each column. Rows do not arrive in order, because
                // `TableSurvey` adds a table's first rows last.
                let first = self.found.entry(column).or_insert((number, term));
                *first = (number, term).min(*first);
            }
        }
        self.cells = 0;
        self.names = 0;
        self.deprecated.clear();
    }

    /// Adds a note to the report if a row that looks like a second row of headers has the name of a
    /// deprecated term, and migration will skip that cell. A cell is skipped if it is above the
    /// real headers, or if its column's values are not read as names of terms. Only the first such
    /// cell is reported.
    pub fn note(&self, table: &TableReading<'_>, uses: &mut Uses<'_>) {
        let is_passed_over = |(column, (row, _)): &(&usize, &(usize, TermNumber))| {
            let has_names = table.lists_of_names.get(**column).is_some_and(Option::is_some);
            (*row < table.header_row || !has_names) && !table.ignored_columns.contains(column)
        };
        let missed = self.found.iter().filter(is_passed_over);
        if let Some(&(row, term)) = missed.map(|(_, found)| found).min() {
            uses.notes.push(format!(
                "Row {row}{} has the deprecated name {:?}, which was not checked, because the headers were taken to be in row {}. If it is a header, move it to that row, or give its table a sheet or a file of its own.",
                table.of_part(),
                uses.recogniser.table.name(term),
                table.header_row
            ));
        }
    }
}

/// Adds a note to the report for each header that does not name a term, but in which one of the
/// words is the name of a deprecated term.
pub(super) fn note_words_of_headers(table: &TableReading<'_>, uses: &mut Uses<'_>) {
    let recogniser = uses.recogniser;
    for (column, header) in BTreeMap::from_iter(&table.headers) {
        if table.header_terms.contains_key(column) || table.ignored_columns.contains(column) {
            continue;
        }
        let mut words = header.split(|c: char| !c.is_alphanumeric() && !"_:/#".contains(c));
        let is_deprecated = |word: &&str| {
            word != header && deprecated_term(recogniser.holders_of(word), recogniser).is_some()
        };
        if let Some(word) = words.find(is_deprecated) {
            uses.notes.push(format!(
                "The header {:?}{} has the deprecated name {word:?} among other words, and was left as it is.",
                super::shortened(header),
                table.of_part()
            ));
        }
    }
}

/// Adds a note to the report for each column in which most values differ from the names of terms
/// only in case or punctuation, as `PRESERVED_SPECIMEN` does from `PreservedSpecimen`. `rows` are
/// the table's first rows below the headers.
pub(super) fn note_restyled_values(rows: &[TopRow], table: &TableReading<'_>, uses: &mut Uses<'_>) {
    let recogniser = uses.recogniser;
    let is_like_a_compound_name = |text: &str| {
        let holders = recogniser.holders_of_folded(text);
        holders.iter().any(|&(_, term)| is_compound(recogniser.table.name(term)))
    };
    let mut restyled = BTreeMap::<usize, usize>::new();
    for (column, text) in rows.iter().flat_map(|row| &row.cells) {
        // A value with spaces, such as "preserved specimen", is more likely plain text than another
        // spelling of a term's name.
        let may_be_restyled = !text.contains(' ') && recogniser.holders_of(text).is_empty();
        if may_be_restyled && is_like_a_compound_name(text) {
            *restyled.entry(*column).or_default() += 1;
        }
    }
    for (column, count) in restyled {
        if count * 2 > rows.len().max(2) && !table.ignored_columns.contains(&column) {
            uses.notes.push(format!(
                "The values in {} are like names of terms, but differ in case or punctuation, so they were not read as names.",
                table.place_of_column(column)
            ));
        }
    }
}

/// Returns the first of `holders`, which are all the terms that share one name, each after the
/// index of its list. Returns `None` unless all of them are deprecated and the name has several
/// words, as `eventDate` has.
fn deprecated_term(
    holders: &[(usize, TermNumber)],
    recogniser: &Recogniser<'_>,
) -> Option<TermNumber> {
    let table = recogniser.table;
    let &(_, term) = holders.first()?;
    let is_deprecated = holders.iter().all(|&(_, term)| !table.is_in_use(term));
    (is_deprecated && is_compound(table.name(term))).then_some(term)
}
