//! Compares a migrated XLSX workbook with its input.
//!
//! The cells are read with `calamine`, which shares no code with the rewriting. So a bug in the
//! rewriter's own reader cannot hide a mistake in what was written.

use super::tables::DefinedTable;
use crate::data_files::verification::{Discrepancy, FileComparison, Verdict};
use crate::data_files::{DataFile, Place, Uses};
use crate::read::archive::Archive;
use crate::read::xlsx::{CellAddress, Package, Relationships, SheetPart};
use calamine::{DataRef, DataType, Reader, Xlsx, XlsxError};
use rustc_hash::FxHashMap;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

type XlsxReader<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The new text of each cell of a sheet that has changed.
type NewTexts = FxHashMap<CellAddress, String>;

impl From<XlsxError> for Discrepancy {
    fn from(error: XlsxError) -> Self {
        Self(format!("its cells cannot be read again ({error})"))
    }
}

pub fn verify(old: &mut DataFile<'_>, new: &mut DataFile<'_>, uses: &Uses<'_>) -> Verdict {
    catch_unwind(AssertUnwindSafe(|| compare(old, new, uses)))
        .unwrap_or_else(|_| Err(Discrepancy("its cells cannot be read again".to_owned())))
}

fn compare(old: &mut DataFile<'_>, new: &mut DataFile<'_>, uses: &Uses<'_>) -> Verdict {
    let mut comparison = FileComparison::new(uses)?;
    let old_bytes = old.bytes()?;
    let new_bytes = new.bytes()?;
    let mut old_workbook = Xlsx::new(Cursor::new(&old_bytes[..]))?;
    let mut new_workbook = Xlsx::new(Cursor::new(&new_bytes[..]))?;
    let mut old_archive = old.archive()?;
    let mut new_archive = new.archive()?;
    for sheet in Package::of(&mut old_archive)?.sheets.iter().filter(|sheet| sheet.is_worksheet) {
        let texts =
            compare_values(&mut old_workbook, &mut new_workbook, &sheet.name, &mut comparison)?;
        if !texts.is_empty() {
            compare_formulas(&mut old_workbook, &mut new_workbook, &sheet.name)?;
        }
        compare_tables(&mut old_archive, &mut new_archive, sheet, &texts)?;
    }
    comparison.finish()
}

fn compare_values(
    old: &mut XlsxReader<'_>,
    new: &mut XlsxReader<'_>,
    sheet: &str,
    comparison: &mut FileComparison<'_, '_>,
) -> Result<NewTexts, Discrepancy> {
    let mut old_cells = old.worksheet_cells_reader(sheet)?;
    let mut new_cells = new.worksheet_cells_reader(sheet)?;
    let mut new_texts = NewTexts::default();
    loop {
        let (old, new) = match (old_cells.next_cell()?, new_cells.next_cell()?) {
            (None, None) => return Ok(new_texts),
            (Some(old), Some(new)) if old.get_position() == new.get_position() => (old, new),
            _ => return Err(Discrepancy::in_part(sheet)),
        };
        if old.get_value() == new.get_value() {
            continue;
        }
        let (row, column) = old.get_position();
        let address = CellAddress { row: row as usize + 1, column: column as usize + 1 };
        let place = || Place::of_cell(Some(sheet), address.row, column as usize);
        let text = |value: &DataRef<'_>| {
            value.get_string().map(str::to_owned).ok_or_else(|| Discrepancy::at(&place()))
        };
        let new_text = text(new.get_value())?;
        comparison.texts(&text(old.get_value())?, &new_text, place)?;
        new_texts.insert(address, new_text);
    }
}

fn compare_formulas(old: &mut XlsxReader<'_>, new: &mut XlsxReader<'_>, sheet: &str) -> Verdict {
    let mut old_cells = old.worksheet_cells_reader(sheet)?;
    let mut new_cells = new.worksheet_cells_reader(sheet)?;
    while let Some(old) = old_cells.next_formula()? {
        if new_cells.next_formula()?.is_none_or(|new| new.get_value() != old.get_value()) {
            let (row, column) = old.get_position();
            let place = Place::of_cell(Some(sheet), row as usize + 1, column as usize);
            return Err(Discrepancy::at(&place));
        }
    }
    Ok(())
}

/// Checks the XML files that define a sheet's Excel tables, which repeat the texts of header and
/// totals cells. Fails unless they have the new text of each changed cell, and still give each
/// column a different name.
fn compare_tables(
    old: &mut Archive<'_>,
    new: &mut Archive<'_>,
    sheet: &SheetPart,
    new_texts: &NewTexts,
) -> Verdict {
    let Some(entry) = sheet.entry else { return Ok(()) };
    let relationships = Relationships::of(old, &old.paths[entry].clone())?;
    let old_tables = DefinedTable::all_of(old, &relationships)?;
    let new_tables = DefinedTable::all_of(new, &relationships)?;
    for (old, new) in old_tables.iter().zip(&new_tables) {
        if old.has_unique_names() && !new.has_unique_names() {
            let clause =
                format!("a table in the sheet {:?} has two columns of one name", sheet.name);
            return Err(Discrepancy(clause));
        }
        for (old, new) in old.repeated_cells().zip(new.repeated_cells()) {
            let expected = new_texts.get(&old.address).unwrap_or(&old.text);
            // The expected text may come from the `calamine` reader, which can give different line
            // ends and drop spaces at either end. The comparison ignores both.
            if !expected.trim().lines().eq(new.text.trim().lines()) {
                let CellAddress { row, column } = old.address;
                let place = Place::of_cell(Some(&sheet.name), row, column.saturating_sub(1));
                return Err(Discrepancy(format!("a table does not follow its cell at {place}")));
            }
        }
    }
    Ok(())
}
