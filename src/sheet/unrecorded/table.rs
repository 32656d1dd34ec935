//! Finds the header row and the column of names.

use crate::settings::Settings;
use crate::sheet::first_headers::{is_everyday_header, name_rank};
use crate::sheet::grid::{Grid, SheetRow};
use std::cmp::Reverse;

/// A header row with the rows below it.
pub struct HeadedRows<'a> {
    pub header: &'a SheetRow,
    pub rows: &'a [SheetRow],
    /// The position of the column of term names.
    pub names: usize,
}

impl<'a> HeadedRows<'a> {
    /// Finds the table of terms in `grids`. It chooses the grid whose header row is nearest the
    /// top, and breaks a tie by the widest header row. Rows above the header row are ignored.
    pub fn find(grids: &'a [Grid], settings: &Settings) -> Option<Self> {
        let headed =
            grids.iter().filter_map(|grid| Some((&grid.rows, header_index(&grid.rows, settings)?)));
        let (rows, index) =
            headed.min_by_key(|&(rows, index)| (index, Reverse(filled(&rows[index]))))?;
        let header = &rows[index];
        let cells = header.cells.iter().enumerate();
        let ranked = cells.filter_map(|(at, cell)| Some((name_rank(settings, &cell.text)?, at)));
        let (_, names) = ranked.min()?;
        Some(Self { header, rows: &rows[index + 1..], names })
    }
}

fn filled(row: &SheetRow) -> usize {
    row.texts().count()
}

/// Finds the first row that has at least two filled cells, one of which is a header for the column
/// of term names, such as `ID`.
fn header_index(rows: &[SheetRow], settings: &Settings) -> Option<usize> {
    let is_header = |row: &SheetRow| {
        filled(row) > 1 && row.cells.iter().any(|cell| name_rank(settings, &cell.text).is_some())
    };
    let has_everyday = |row: &SheetRow| row.texts().any(is_everyday_header);
    let first = rows.iter().take(50).position(is_header)?;
    if has_everyday(&rows[first]) {
        return Some(first);
    }
    // The first row that looks like a header row may be only a title, such as `Name | Birds`. So
    // prefer a header row with more filled cells, if there is one within ten rows.
    let is_real_header =
        |row: &SheetRow| is_header(row) && filled(row) > filled(&rows[first]) && has_everyday(row);
    Some(first + rows[first..].iter().take(10).position(is_real_header).unwrap_or(0))
}
