//! Divides an XLSX sheet into the tables that are read on their own.
//!
//! A sheet is usually read as one table, even if it defines an Excel table (a named range with
//! headers) over only some of its cells. Any further Excel table on the sheet has headers of its
//! own, and is read apart from the rest.

use super::cells::{self, SharedStrings};
use super::tables::DefinedTable;
use crate::data_files::Uses;
use crate::data_files::table::{TableReading, TableSurvey};
use crate::data_files::text::WholeText;
use crate::error::Result;
use crate::progress::{self, Activity};
use crate::read::xlsx::CellAddress;
use crate::sorting::SharedSort;

/// A sheet divided into regions, each of which is read as a table with its own headers.
pub struct Regions<'d, 'a> {
    /// The Excel tables that are read on their own, apart from the rest of the sheet.
    apart: Vec<&'d DefinedTable>,
    /// How to read the cells of each table in `apart`, in the same order. One more entry at the end
    /// is for the rest of the sheet.
    tables: Vec<TableReading<'a>>,
}

impl<'d, 'a> Regions<'d, 'a> {
    pub fn of(
        name: &str,
        sheet: &WholeText,
        strings: &SharedStrings,
        defined: &'d [DefinedTable],
        uses: &mut Uses<'a>,
    ) -> Result<Self> {
        let mut surveys = survey(sheet, strings, &[], uses)?;
        let header_row = surveys[0].header_row();
        let mut apart = Vec::from_iter(defined.iter().filter(|table| !table.headers.is_empty()));
        let has_the_headers = |table: &DefinedTable| table.has_row(header_row);
        if apart.iter().filter(|table| has_the_headers(table)).count() == 1 {
            apart.retain(|table| !has_the_headers(table));
        }
        if !apart.is_empty() {
            surveys = survey(sheet, strings, &apart, uses)?;
        }
        let tables = surveys.into_iter().map(|survey| survey.finish(Some(name.to_owned()), uses));
        Ok(Self { apart, tables: tables.collect() })
    }

    pub fn table_at(&mut self, address: CellAddress) -> &mut TableReading<'a> {
        &mut self.tables[region_of(address, &self.apart)]
    }

    pub fn rest(&self) -> &TableReading<'a> {
        &self.tables[self.apart.len()]
    }
}

fn region_of(address: CellAddress, apart: &[&DefinedTable]) -> usize {
    apart.iter().position(|table| table.has_cell(address)).unwrap_or(apart.len())
}

/// Makes the first pass over a sheet's cells. Returns a [`TableSurvey`] for each Excel table in
/// `apart`, followed by one for the rest of the sheet.
fn survey<'a>(
    sheet: &WholeText,
    strings: &SharedStrings,
    apart: &[&DefinedTable],
    uses: &Uses<'a>,
) -> Result<Vec<TableSurvey<'a>>> {
    let mut surveys =
        Vec::from_iter(apart.iter().map(|_| TableSurvey::with_headers(uses.recogniser)));
    surveys.push(TableSurvey::new(uses.recogniser));
    cells::each_row(sheet, |cells| {
        let row = cells[0].row;
        let mut texts = Vec::from_iter(cells.iter().map(|cell| {
            (region_of(cell.address(), apart), cell.column, strings.text_of(cell, &sheet.text))
        }));
        texts.shared_sort_by_key(|&(region, ..)| region);
        for of_region in texts.chunk_by(|a, b| a.0 == b.0) {
            let (region, ..) = of_region[0];
            let cells = of_region.iter().map(|(_, column, text)| (*column, text.as_str()));
            surveys[region].add_row(row, cells);
        }
        progress::note(Activity::Surveying(row), row);
    })?;
    Ok(surveys)
}
