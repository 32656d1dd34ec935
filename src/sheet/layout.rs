//! The structure of a sheet: its header, the rows below it, and what each column means.

use super::columns::Column;
use super::grid::SheetRow;
use super::header_row::HeadedGrid;
use super::place::RowPlace;
use std::borrow::Cow;

/// The placeholder position in [`SheetLayout::names`] while no column of term names has been found.
/// No row has a cell at this position.
pub const NO_NAMES: usize = usize::MAX;

/// A sheet whose columns have their meanings, ready to be read row by row.
///
/// Columns such as `Level 1` and `Level 2`, and the `[constants]` of the settings, have already
/// been turned into ordinary columns. So the code that reads the rows needs no special case for
/// either.
pub struct SheetLayout<'a> {
    pub table: HeadedGrid<'a>,
    pub header: SheetRow,
    pub rows: Cow<'a, [SheetRow]>,
    /// The position of the column of term names.
    pub names: usize,
    pub columns: Vec<Column>,
    pub notes: Vec<String>,
}

/// A row with the layout of its table.
#[derive(Clone, Copy)]
pub struct TableRow<'a> {
    pub layout: &'a SheetLayout<'a>,
    pub row: &'a SheetRow,
}

impl<'a> TableRow<'a> {
    pub fn place(self) -> RowPlace<'a> {
        self.layout.table.place(self.row)
    }

    /// Returns the text that names the row's subject.
    pub fn name(self) -> &'a str {
        &self.row.cell(self.layout.names).text
    }
}

impl SheetLayout<'_> {
    pub fn has_names(&self) -> bool {
        self.names != NO_NAMES
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).fold(self.header.cells.len(), usize::max)
    }

    /// Returns the first row that has text in the column at `position`.
    pub fn first_filled(&self, position: usize) -> Option<&SheetRow> {
        self.rows.iter().find(|row| !row.cell(position).text.is_empty())
    }
}
