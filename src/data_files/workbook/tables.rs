//! The tables that an XLSX sheet defines.
//!
//! Each table has an XML file of its own in the archive, called its part, which repeats the table's
//! headers and the labels of its totals. Excel calls the workbook damaged if those texts differ
//! from their cells, or if two columns of a table have the same name.

use super::cells::ChangedCells;
use super::rich_text;
use crate::data_files::edit::Edit;
use crate::read::ReadError;
use crate::read::archive::Archive;
use crate::read::xlsx::{CellAddress, Relationships};
use crate::read::xml::{Element, each_element};
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct DefinedTable {
    /// The index of the archive's entry that defines the table.
    pub entry: usize,
    /// The table's top left cell and its bottom right cell.
    corners: [CellAddress; 2],
    pub headers: Vec<RepeatedCell>,
    pub totals_labels: Vec<RepeatedCell>,
}

/// A header or a totals label of an Excel table. XLSX stores its text in a cell, and again in the
/// XML file that defines the table.
pub struct RepeatedCell {
    pub address: CellAddress,
    pub text: String,
    /// The byte range of the text in the XML file that defines the table.
    place: Range<usize>,
}

impl DefinedTable {
    /// Reads the Excel tables of a sheet. `sheet` is the sheet's XLSX relationships, which name the
    /// files that define its tables.
    pub fn all_of(
        archive: &mut Archive<'_>,
        sheet: &Relationships,
    ) -> Result<Vec<Self>, ReadError> {
        sheet.entries_of_kind("table").map(|entry| Self::read(archive, entry)).collect()
    }

    fn read(archive: &mut Archive<'_>, entry: usize) -> Result<Self, ReadError> {
        let xml = archive.text(entry)?;
        let mut table = Self {
            entry,
            corners: Default::default(),
            headers: Vec::new(),
            totals_labels: Vec::new(),
        };
        let mut header_row = None;
        let mut totals_row = None;
        let mut column = 0_usize;
        each_element(&archive.name_of(entry), &xml, |element| match element.name() {
            b"table" => {
                let area = element.attribute("ref").and_then(|area| CellAddress::corners(&area));
                if let Some([first, last]) = area {
                    header_row = (element.number("headerRowCount") != Some(0)).then_some(first.row);
                    totals_row = (element.number("totalsRowCount") > Some(0)).then_some(last.row);
                    column = first.column;
                    table.corners = [first, last];
                }
            }
            b"tableColumn" => {
                let cell = |row: Option<usize>, attribute| {
                    RepeatedCell::read(CellAddress { row: row?, column }, element, attribute, &xml)
                };
                table.headers.extend(cell(header_row, "name"));
                table.totals_labels.extend(cell(totals_row, "totalsRowLabel"));
                column = column.saturating_add(1);
            }
            _ => {}
        })?;
        Ok(table)
    }

    pub fn has_row(&self, row: usize) -> bool {
        let [first, last] = self.corners;
        (first.row..=last.row).contains(&row)
    }

    pub fn has_cell(&self, cell: CellAddress) -> bool {
        let [first, last] = self.corners;
        self.has_row(cell.row) && (first.column..=last.column).contains(&cell.column)
    }

    pub fn repeated_cells(&self) -> impl Iterator<Item = &RepeatedCell> {
        self.headers.iter().chain(&self.totals_labels)
    }

    /// Returns the headers that must not be replaced, because two columns of the table would then
    /// have the same name. `mended` gives a header's text with its deprecated terms replaced.
    pub fn colliding_headers(&self, mended: impl Fn(&RepeatedCell) -> String) -> Vec<CellAddress> {
        let mut names = Vec::from_iter(self.headers.iter().map(mended));
        let mut colliding = Vec::new();
        // A header whose replacement would collide gets its old text back. That text may in turn
        // collide with another header's new text. So repeat until no new collision is found.
        loop {
            let counts = counts_ignoring_case(&names);
            let before = colliding.len();
            for (header, name) in self.headers.iter().zip(&mut names) {
                if *name != header.text && counts[&name.to_lowercase()] > 1 {
                    name.clone_from(&header.text);
                    colliding.push(header.address);
                }
            }
            if colliding.len() == before {
                return colliding;
            }
        }
    }

    pub fn has_unique_names(&self) -> bool {
        let names = Vec::from_iter(self.headers.iter().map(|header| header.text.clone()));
        counts_ignoring_case(&names).len() == names.len()
    }

    /// Returns the edits of the XML file that defines the table. That file repeats the headers and
    /// the totals labels, so it must get the new text of each such cell that has changed.
    pub fn edits(&self, changed: &ChangedCells) -> Vec<Edit> {
        let edit = |cell: &RepeatedCell| {
            let text = rich_text::escape(&changed.get(&cell.address)?.new);
            Some(Edit { range: cell.place.clone(), text })
        };
        self.repeated_cells().filter_map(edit).collect()
    }
}

impl RepeatedCell {
    fn read(
        address: CellAddress,
        column: &Element<'_>,
        attribute: &str,
        xml: &str,
    ) -> Option<Self> {
        let place = column.value_place(xml, attribute)?;
        // Turn tabs and line ends into spaces, as XML requires when an attribute's value is read.
        let written = xml[place.clone()].replace("\r\n", " ").replace(['\r', '\n', '\t'], " ");
        Some(Self { address, text: rich_text::unescape(&written), place })
    }
}

fn counts_ignoring_case(names: &[String]) -> FxHashMap<String, usize> {
    let mut counts = FxHashMap::default();
    for name in names {
        *counts.entry(name.to_lowercase()).or_default() += 1;
    }
    counts
}
