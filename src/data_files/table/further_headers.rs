//! Points out the headers of a second table, further down, which are not read as headers.

use super::Table;
use crate::data_files::recognise::{Recogniser, is_compound};
use crate::data_files::uses::Uses;
use crate::model::term_table::TermNumber;
use std::collections::BTreeMap;

/// Watches the rows below the headers for one that is mostly names, of which one is deprecated.
#[derive(Default)]
pub(super) struct FurtherHeaders {
    /// For each column, the first such row that has its deprecated name there, and that term.
    found: BTreeMap<usize, (usize, TermNumber)>,
    /// The counts for the row that is being read.
    cells: usize,
    names: usize,
    deprecated: Vec<(usize, TermNumber)>,
}

impl FurtherHeaders {
    /// Takes a cell of the present row, whose name these lists hold.
    #[inline]
    pub fn add_cell(
        &mut self,
        column: usize,
        holders: &[(usize, TermNumber)],
        recogniser: &Recogniser<'_>,
    ) {
        self.cells += 1;
        let Some(&(_, term)) = holders.first() else { return };
        self.names += 1;
        let table = recogniser.table;
        if holders.iter().all(|&(_, term)| !table.is_in_use(term)) && is_compound(table.name(term))
        {
            self.deprecated.push((column, term));
        }
    }

    #[inline]
    pub fn end_row(&mut self, number: usize) {
        if self.names >= 2 && self.names * 2 >= self.cells {
            for &(column, term) in &self.deprecated {
                // The top rows of a table come last.
                let first = self.found.entry(column).or_insert((number, term));
                *first = (number, term).min(*first);
            }
        }
        self.cells = 0;
        self.names = 0;
        self.deprecated.clear();
    }

    /// Adds a note on the first such name that the table would pass over.
    pub fn note(&self, table: &Table<'_>, uses: &mut Uses<'_>) {
        let is_passed_over = |column: usize| {
            table.lists_of_names.get(column).is_none_or(Option::is_none)
                && !table.ignored_columns.contains(&column)
        };
        let missed = self.found.iter().filter(|(column, _)| is_passed_over(**column));
        if let Some(&(row, term)) = missed.map(|(_, found)| found).min() {
            uses.notes.push(format!(
                "Row {row}{} looks like the headers of a further table, and has the deprecated name {:?}. It was not checked. To check it, give that table a sheet or a file of its own.",
                table.of_part(),
                uses.recogniser.table.name(term)
            ));
        }
    }
}
