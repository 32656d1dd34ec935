//! Reads workbooks in the XLSX, XLS and ODS formats.
//!
//! `calamine` gives the values of the cells. It leaves out much of what a person sees, such as
//! hidden rows, struck-out words and links. So each format also has a module that finds the
//! [`Appearance`] of its sheets. From there on, the three formats are treated alike.

mod appearance;
mod ods;
mod values;
mod xls;
mod xlsx;

use super::grid::Grid;
use crate::limits::file_bytes;
use crate::read::ReadError;
use crate::read::archive::Archive;
use appearance::Appearance;
use calamine::{Data, Range, Reader, SheetType, SheetVisible, Sheets};
use std::io::Cursor;
use std::panic::catch_unwind;
use std::path::Path;
use values::Epoch;

pub type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// Returns whether the bytes start like a ZIP archive (XLSX and ODS) or an old Excel file (XLS).
pub fn is_recognised(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])
}

/// The sheets of a workbook. Only the visible ones are read.
#[derive(Default)]
pub struct WorkbookSheets {
    pub visible: Vec<Grid>,
    pub hidden_names: Vec<String>,
}

/// A visible sheet whose size has been checked, and from which a grid can be made.
pub struct OpenSheet<'w, 'a> {
    pub workbook: &'w mut Workbook<'a>,
    pub name: &'w str,
    pub values: Range<Data>,
    /// The sheet's formatting, or `None` if that cannot be read.
    appearance: Option<Appearance>,
}

type MakeGrid = fn(OpenSheet<'_, '_>) -> Grid;

pub fn read(file: &Path, bytes: &[u8]) -> Result<WorkbookSheets, ReadError> {
    read_with(file, bytes, grid_as_shown)
}

/// Opens a workbook within the limits on its size, and calls `make_grid` for each visible sheet.
pub fn read_with(
    file: &Path,
    bytes: &[u8],
    make_grid: MakeGrid,
) -> Result<WorkbookSheets, ReadError> {
    catch_unwind(|| grids(file, bytes, make_grid))
        .unwrap_or_else(|_| Err(ReadError::new(file, "the workbook is damaged or cut short")))
}

fn grids(file: &Path, bytes: &[u8], make_grid: MakeGrid) -> Result<WorkbookSheets, ReadError> {
    let refuse = |cause: String| ReadError::new(file, cause);
    let unreadable =
        |cause: calamine::Error| refuse(format!("it cannot be read as a workbook: {cause}"));
    let input = &mut Cursor::new(bytes);
    let mut archive =
        bytes.starts_with(b"PK").then(|| Archive::open(file, input, file_bytes())).transpose()?;
    // `calamine` builds all the sheets of an ODS file in memory as it opens the file, so their size
    // must be checked before that.
    let mut ods_sheets = match &mut archive {
        Some(archive) => ods::appearances(archive)?,
        None => None,
    };
    for (name, appearance) in ods_sheets.iter().flatten() {
        appearance.admit(name).map_err(refuse)?;
    }
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let mut found = WorkbookSheets::default();
    for (index, sheet) in sheets.iter().enumerate() {
        let name = &sheet.name;
        if sheet.typ == SheetType::ChartSheet {
            continue;
        }
        if sheet.visible != SheetVisible::Visible {
            found.hidden_names.push(name.clone());
            continue;
        }
        let appearance = match &mut workbook {
            Sheets::Xlsx(reader) => {
                archive.as_mut().and_then(|archive| xlsx::appearance(reader, archive, name))
            }
            Sheets::Xls(reader) => xls::appearance(reader, bytes, index),
            Sheets::Ods(_) => ods_sheets.as_mut().and_then(|sheets| sheets.remove(name)),
            Sheets::Xlsb(_) => None,
        };
        if let Some(appearance) = &appearance {
            appearance.admit(name).map_err(refuse)?;
        }
        let values = workbook.worksheet_range(name).map_err(unreadable)?;
        let sheet = OpenSheet { workbook: &mut workbook, name, values, appearance };
        found.visible.push(make_grid(sheet));
    }
    Ok(found)
}

/// Makes a grid whose cells have both their values and what their formatting shows.
fn grid_as_shown(sheet: OpenSheet<'_, '_>) -> Grid {
    let OpenSheet { workbook, name, values, appearance } = sheet;
    let fault = appearance.is_none().then(|| {
        (1, format!("the formatting of the sheet {name:?} cannot be read, so it may show other text than it holds; save the workbook again as XLSX"))
    });
    let mut appearance = appearance.unwrap_or_default();
    add_formulas(workbook, name, &mut appearance);
    let grid = appearance.applied_to(values::rows(&values, epoch(workbook)));
    Grid { name: name.to_owned(), fault, ..grid }
}

fn epoch(workbook: &Workbook<'_>) -> Epoch {
    match workbook {
        Sheets::Xlsx(reader) if reader.has_1904_epoch() => Epoch::Year1904,
        Sheets::Xls(reader) if reader.has_1904_epoch() => Epoch::Year1904,
        _ => Epoch::Year1900,
    }
}

fn add_formulas(workbook: &mut Workbook<'_>, sheet: &str, appearance: &mut Appearance) {
    // The formulas of XLSX can be read one by one, which avoids building a second grid of the
    // sheet's size.
    if let Sheets::Xlsx(reader) = workbook {
        let Ok(mut cells) = reader.worksheet_cells_reader(sheet) else { return };
        while let Ok(Some(cell)) = cells.next_formula() {
            let (row, column) = cell.get_position();
            appearance.add_formula(row as usize, column as usize, cell.get_value());
        }
    } else if let Ok(formulas) = workbook.worksheet_formula(sheet) {
        let (top, left) = formulas.start().unwrap_or_default();
        for (row, column, formula) in formulas.used_cells() {
            appearance.add_formula(top as usize + row, left as usize + column, formula);
        }
    }
}
