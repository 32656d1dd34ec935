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
    /// Chooses the grid whose header comes first, and of several such grids the one with the widest
    /// header. Whatever is above the header is ignored.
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

/// Finds the first row that has a header for names and at least one other cell.
fn header_index(rows: &[SheetRow], settings: &Settings) -> Option<usize> {
    let is_header = |row: &SheetRow| {
        filled(row) > 1 && row.cells.iter().any(|cell| name_rank(settings, &cell.text).is_some())
    };
    let has_everyday = |row: &SheetRow| row.texts().any(is_everyday_header);
    let first = rows.iter().take(50).position(is_header)?;
    if has_everyday(&rows[first]) {
        return Some(first);
    }
    // The row may be a title such as `Name | Birds`. The real header is then wider, and follows
    // soon.
    let is_real_header =
        |row: &SheetRow| is_header(row) && filled(row) > filled(&rows[first]) && has_everyday(row);
    Some(first + rows[first..].iter().take(10).position(is_real_header).unwrap_or(0))
}
