//! A workbook's cells as they were read before releases recorded their edition.
//!
//! Formatting is ignored. A day before 1900 is read as 1899-12-31, only XLSX has links, and the
//! value of a merged cell in ODS counts only for its first row.

use crate::sheet::grid::{Cell, Grid, Link, SheetRow};
use crate::sheet::workbook::{OpenSheet, Workbook};
use calamine::{Data, Range, Sheets};

pub fn grid(sheet: OpenSheet<'_, '_>) -> Grid {
    let rows = rows(sheet.workbook, sheet.name, &sheet.values);
    Grid { name: sheet.name.to_owned(), rows, ..Grid::default() }
}

/// Returns a worksheet's rows, leaving out the empty rows at the top and at the bottom.
fn rows(workbook: &mut Workbook<'_>, sheet: &str, range: &Range<Data>) -> Vec<SheetRow> {
    let (top, left) = range.start().unwrap_or_default();
    let numbers = (top as usize + 1..).take(range.height());
    let mut rows: Vec<SheetRow> =
        numbers.map(|number| SheetRow { number, ..SheetRow::default() }).collect();
    for (row, column, value) in range.used_cells() {
        *rows[row].cell_mut(left as usize + column) = Cell::new(&text(value));
    }
    let (links, merged) = match workbook {
        Sheets::Xlsx(reader) => (
            reader.hyperlinks_by_sheet_name(sheet).unwrap_or_default(),
            reader.merge_cells_by_sheet_name(sheet).unwrap_or_default(),
        ),
        Sheets::Xls(reader) => {
            (Vec::new(), reader.merge_cells_by_sheet_name(sheet).unwrap_or_default())
        }
        _ => Default::default(),
    };
    // Converts a row and a column of the worksheet into an index in `rows` and an index in that
    // row. Gives `None` for a cell outside the rows that hold values, or to the right of them all.
    let index = |(row, column): (u32, u32)| {
        let (bottom, right) = range.end()?;
        ((top..=bottom).contains(&row) && column <= right)
            .then(|| ((row - top) as usize, column as usize))
    };
    for link in links {
        let Some((row, column)) = index(link.range.start) else { continue };
        let fragment = link.location.map(|location| format!("#{location}")).unwrap_or_default();
        let target = link.target.filter(|target| target.contains("://"));
        rows[row].cell_mut(column).link =
            target.map(|target| Box::new(Link::Target(target + &fragment)));
    }
    for area in merged {
        let Some((row, column)) = index(area.start) else { continue };
        let value = rows[row].cell(column).clone();
        for (row, column) in (area.start.0..=area.end.0).map_while(|row| index((row, area.start.1)))
        {
            *rows[row].cell_mut(column) = value.clone();
        }
    }
    rows
}

fn text(value: &Data) -> String {
    let moment = match value {
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
        Data::DateTimeIso(text) => text.clone(),
        Data::Error(error) => return error.to_string(),
        other => return other.to_string(),
    };
    moment.trim_end_matches("T00:00:00").to_owned()
}
