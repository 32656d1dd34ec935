//! Reads the cells of an XLSX sheet, and the list of strings that its sheets share.

use super::rich_text::TextRuns;
use crate::data_files::edit::{self, Edit};
use crate::data_files::table::MOST_COLUMNS;
use crate::data_files::text::WholeText;
use crate::read::ReadError;
use crate::read::xlsx::CellAddress;
use crate::read::xml::{self, XmlEvent};
use crate::sorting::SharedSort;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct XlsxCell {
    /// Rows are counted from 1, and columns from 0.
    pub row: usize,
    pub column: usize,
    /// Whether the cell's value is an index into the workbook's shared strings.
    pub is_shared: bool,
    /// Where its formula is in the sheet's XML, if it has one.
    pub formula: Option<Range<usize>>,
    pub value: TextRuns,
}

impl XlsxCell {
    pub fn address(&self) -> CellAddress {
        CellAddress { row: self.row, column: self.column + 1 }
    }
}

pub struct ChangedCell {
    pub old: String,
    pub new: String,
}

pub type ChangedCells = FxHashMap<CellAddress, ChangedCell>;

/// Gives `visit` each row of a sheet. Only one row is held in memory.
pub fn each_row(sheet: &WholeText, mut visit: impl FnMut(&[XlsxCell])) -> Result<(), ReadError> {
    let mut cells = Vec::<XlsxCell>::new();
    let mut is_in_cell = false;
    let mut too_wide = None;
    let mut address = CellAddress::default();
    xml::walk_tags(&sheet.name, &sheet.text, |event, place| match (&event, cells.last_mut()) {
        (XmlEvent::Close(b"c"), _) => is_in_cell = false,
        (XmlEvent::Open(element), Some(cell)) if is_in_cell && element.name() == b"f" => {
            cell.formula = Some(place.end..place.end)
        }
        (XmlEvent::Close(b"f"), Some(XlsxCell { formula: Some(formula), .. })) if is_in_cell => {
            formula.end = place.start.max(formula.start)
        }
        (_, Some(cell)) if is_in_cell => cell.value.take(&event, &place),
        (XmlEvent::Open(element), _) if element.name() == b"row" => address.enter_row(element),
        (XmlEvent::Open(element), _) if element.name() == b"c" => {
            address.enter_cell(element);
            let CellAddress { row, column } = address;
            if !(1..=MOST_COLUMNS).contains(&column) || cells.len() == MOST_COLUMNS {
                too_wide.get_or_insert(row);
                return;
            }
            cells.push(XlsxCell {
                row,
                column: column - 1,
                is_shared: element.has("t", &["s"]),
                formula: None,
                value: TextRuns::default(),
            });
            is_in_cell = true;
        }
        (XmlEvent::Close(b"row"), Some(_)) => visit(&std::mem::take(&mut cells)),
        _ => {}
    })?;
    if let Some(row) = too_wide {
        return Err(
            ReadError::new(&sheet.name, "a cell lies outside the sheet").in_part("row", row)
        );
    }
    Ok(())
}

/// The shared strings of an XLSX workbook: a list of texts that cells refer to by index. Several
/// cells may share a string although it means a term in only some of them. So a string is never
/// changed. A changed copy is added to the list instead.
#[derive(Default)]
pub struct SharedStrings {
    xml: String,
    strings: Vec<SharedString>,
    /// The XML of each string that is to be appended to the workbook's shared strings, with the
    /// index that it will have.
    added: FxHashMap<String, usize>,
    /// The byte range in the XML of the value of `uniqueCount`, the attribute that states the
    /// number of shared strings.
    count_place: Option<Range<usize>>,
}

struct SharedString {
    place: Range<usize>,
    runs: TextRuns,
    text: String,
}

impl SharedStrings {
    pub fn read(part: WholeText) -> Result<Self, ReadError> {
        let mut strings = Vec::new();
        let mut count_place = None;
        let mut open = None;
        xml::walk_tags(&part.name, &part.text, |event, place| match (&event, &mut open) {
            (XmlEvent::Open(element), None) if element.name() == b"si" => {
                open = Some((place.start, TextRuns::default()))
            }
            (XmlEvent::Open(element), None) if element.name() == b"sst" => {
                count_place = element.value_place(&part.text, "uniqueCount")
            }
            (XmlEvent::Close(b"si"), _) => {
                if let Some((start, runs)) = open.take() {
                    let text = runs.text(&part.text);
                    strings.push(SharedString { place: start..place.end, text, runs });
                }
            }
            (_, Some((_, runs))) => runs.take(&event, &place),
            _ => {}
        })?;
        Ok(Self { xml: part.text, strings, added: FxHashMap::default(), count_place })
    }

    fn of(&self, cell: &XlsxCell, sheet: &str) -> Option<&SharedString> {
        self.strings.get(cell.value.text(sheet).trim().parse::<usize>().ok()?)
    }

    pub fn text_of(&self, cell: &XlsxCell, sheet: &str) -> String {
        if cell.is_shared {
            self.of(cell, sheet).map(|string| string.text.clone()).unwrap_or_default()
        } else {
            cell.value.text(sheet)
        }
    }

    /// Turns edits of a cell's text into edits of its sheet's XML. If the text is one of the
    /// workbook's shared strings, the edit points the cell at a changed copy of it. Returns `None`
    /// if the edits cannot be made, as when only half of a term is in bold.
    pub fn edits_of_sheet(
        &mut self,
        cell: &XlsxCell,
        sheet: &str,
        edits: &[Edit],
    ) -> Option<Vec<Edit>> {
        if !cell.is_shared {
            return cell.value.edits_of_xml(sheet, edits);
        }
        let SharedString { place, runs, .. } = self.of(cell, sheet)?;
        let mut edits = runs.edits_of_xml(&self.xml, edits)?;
        for Edit { range, .. } in &mut edits {
            *range = range.start - place.start..range.end - place.start;
        }
        let copy = edit::apply(&self.xml[place.clone()], &edits);
        let next = self.strings.len() + self.added.len();
        let text = self.added.entry(copy).or_insert(next).to_string();
        Some(vec![Edit { range: cell.value.only_run()?, text }])
    }

    /// Returns the edits of the workbook's `sharedStrings.xml` that append the added strings and
    /// update their count.
    pub fn into_edits(self) -> Vec<Edit> {
        if self.added.is_empty() {
            return Vec::new();
        }
        let Some(last) = self.strings.last() else { return Vec::new() };
        let text = (self.strings.len() + self.added.len()).to_string();
        let mut edits = Vec::from_iter(self.count_place.map(|range| Edit { range, text }));
        let mut added = Vec::from_iter(self.added);
        added.shared_sort_by_key(|&(_, number)| number);
        let text = added.into_iter().map(|(xml, _)| xml).collect();
        edits.push(Edit { range: last.place.end..last.place.end, text });
        edits
    }
}
