//! The values of a workbook's visible sheets, without their formulas and their formatting.

use crate::data_files::table::TableSurvey;
use crate::data_files::verification::{Discrepancy, FileComparison, Verdict};
use crate::data_files::{DataFile, Place, Target, Uses, edit};
use crate::error::Result;
use crate::sheet::{self, Cell, Grid, Origin};
use rustc_hash::FxHashMap;

/// The visible sheets of a workbook that are not empty, each with the replacements to make in it.
pub struct Sheets(Vec<MendedSheet>);

struct MendedSheet {
    grid: Grid,
    /// The new text of each cell that changes, by the number of its row and the position of its
    /// column.
    mended: FxHashMap<(usize, usize), String>,
}

impl Sheets {
    pub fn read(file: &mut DataFile<'_>, uses: &mut Uses<'_>) -> Result<Self> {
        let sheets = sheet::read_workbook(file.name, &file.bytes()?)?;
        for name in &sheets.hidden_names {
            uses.notes.push(format!("The sheet {name:?} is hidden, and was not checked."));
        }
        let mut grids = sheets.visible;
        grids.retain(|grid| grid.rows.iter().any(|row| row.texts().next().is_some()));
        Ok(Self(grids.into_iter().map(|grid| MendedSheet::new(grid, uses)).collect()))
    }

    pub fn changed(&self) -> usize {
        self.0.iter().filter(|sheet| !sheet.mended.is_empty()).count()
    }

    /// Writes one sheet as CSV, and verifies the output. It is the sheet that has terms to replace,
    /// or else the first sheet.
    pub fn write_csv(&self, target: &mut Target<'_>, uses: &mut Uses<'_>) -> Result<Verdict> {
        let changed = self.0.iter().find(|sheet| !sheet.mended.is_empty());
        let Some(sheet) = changed.or(self.0.first()) else {
            return target.write(|_| Ok(())).map(Ok);
        };
        if self.0.len() > 1 {
            uses.notes.push(format!("The CSV file holds only the sheet {:?}.", sheet.grid.name));
        }
        uses.notes.extend(sheet.note_on_broken_cells());
        if let Some(place) = sheet.first_place(|cell| cell.origin == Origin::Formatted) {
            uses.notes.push(format!(
                "The CSV file has the values of cells without their formats, such as leading zeros or a percent sign. The first is at {place}."
            ));
        }
        if let Some(place) =
            sheet.first_place(|cell| guarded(cell.stored_text()) != cell.stored_text())
        {
            uses.notes.push(format!(
                "In the CSV file, a text that would be taken for a formula or an error has an apostrophe before it. The first is at {place}."
            ));
        }
        target.write(|out| Ok(sheet::write_records(sheet.records(), out)?))?;
        Ok(sheet.verify(&mut target.written(), uses))
    }
}

impl MendedSheet {
    fn new(mut grid: Grid, uses: &mut Uses<'_>) -> Self {
        grid.clear_merged_copies();
        let mut survey = TableSurvey::new(uses.recogniser);
        for row in &grid.rows {
            survey.add_row(row.number, row.filled_cells());
        }
        let mut table = survey.finish(Some(grid.name.clone()), uses);
        let mut mended = FxHashMap::default();
        for row in &grid.rows {
            for (column, _) in row.filled_cells() {
                let text = row.cell(column).stored_text();
                let edits = table.edits(row.number, column, text, uses);
                if !edits.is_empty() {
                    mended.insert((row.number, column), edit::apply(text, edits));
                }
            }
        }
        Self { grid, mended }
    }

    fn first_place(&self, is_wanted: impl Fn(&Cell) -> bool) -> Option<Place> {
        self.grid.rows.iter().find_map(|row| {
            let column = row.cells.iter().position(&is_wanted)?;
            Some(Place::of_cell(Some(&self.grid.name), row.number, column))
        })
    }

    fn note_on_broken_cells(&self) -> Option<String> {
        let (row, breakage) = self.grid.rows.iter().find_map(|row| {
            row.cells.iter().find_map(|cell| match cell.origin {
                Origin::Broken(breakage) => Some((row.number, breakage)),
                _ => None,
            })
        })?;
        Some(format!(
            "The CSV file may lack a value of row {row} in the sheet {:?}: {}.",
            self.grid.name,
            breakage.explain()
        ))
    }

    fn records(&self) -> impl Iterator<Item = Vec<String>> {
        let width = self.grid.rows.iter().map(|row| row.cells.len()).max().unwrap_or_default();
        self.grid.rows.iter().map(move |row| {
            let value = |column| {
                let cell = row.cell(column);
                let mended = self.mended.get(&(row.number, column));
                guarded(mended.map_or(cell.stored_text(), String::as_str))
            };
            (0..width).map(value).collect()
        })
    }

    /// Compares the CSV file with the sheet, cell by cell.
    fn verify(&self, written: &mut DataFile<'_>, uses: &Uses<'_>) -> Verdict {
        let mut comparison = FileComparison::new(uses)?;
        let bytes = written.bytes()?;
        let mut records =
            csv::ReaderBuilder::new().has_headers(false).from_reader(&bytes[..]).into_records();
        for row in &self.grid.rows {
            let place = |column| Place::of_cell(Some(&self.grid.name), row.number, column);
            let record = records.next().and_then(std::result::Result::ok);
            let record = record.ok_or_else(|| Discrepancy::at(&place(0)))?;
            for column in 0..record.len().max(row.cells.len()) {
                let new = sheet::unguard(record.get(column).unwrap_or_default());
                let old = without_own_guard(row.cell(column).stored_text());
                comparison.texts(&old, &new, || place(column))?;
            }
        }
        if records.next().is_some() {
            return Err(Discrepancy("it has more rows than the sheet".to_owned()));
        }
        comparison.finish()
    }
}

/// Returns a text as it is written in the CSV file. A text that a spreadsheet program would take
/// for a formula is guarded by an apostrophe before it. A number or a lone hyphen is not a formula,
/// so it needs no guard.
fn guarded(text: &str) -> String {
    if text == "-" || text.trim().replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite) {
        return text.to_owned();
    }
    sheet::guard(&without_own_guard(text))
}

/// Removes the apostrophe from a text such as `'=A1`. A leading apostrophe stops a spreadsheet
/// program from taking the text for a formula. The CSV writer adds one itself, so the text would
/// otherwise get two.
fn without_own_guard(text: &str) -> String {
    let unguarded = sheet::unguard(text);
    if sheet::guard(&unguarded) == text { unguarded } else { text.to_owned() }
}
