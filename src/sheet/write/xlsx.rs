//! Writes a sheet as an XLSX workbook. Every cell is formatted as text, including the empty cells
//! that someone may fill in later, so that no spreadsheet program turns `007` into a number.

use super::SheetText;
use crate::sheet::guard::{guard, is_error, unguard};
use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, XlsxError,
};
use std::io::{self, Write};

/// The index of the built-in number format for text.
const TEXT_FORMAT: u8 = 49;

/// The least width of a column, in characters.
const NARROWEST: usize = 14;

/// The greatest width of a column, in characters.
const WIDEST: usize = 60;

pub fn write(text: &SheetText, sheet_name: &str, out: &mut dyn Write) -> io::Result<()> {
    let too_long = text
        .rows
        .iter()
        .find(|row| row.iter().any(|(_, value)| value.encode_utf16().count() > 32_767));
    let bytes = match too_long.and_then(|row| row.first()) {
        Some((_, name)) => Err(format!("{name} has a value of more than 32,767 characters")),
        None => workbook(text, sheet_name).map_err(|error| match error {
            XlsxError::RowColumnLimitError => {
                "the vocabulary needs more rows or columns than a sheet has".to_owned()
            }
            other => other.to_string(),
        }),
    };
    let unfit = |cause| {
        io::Error::new(
            io::ErrorKind::InvalidData,
            format!("{cause}, which XLSX cannot hold; use csv"),
        )
    };
    out.write_all(&bytes.map_err(unfit)?)
}

fn workbook(text: &SheetText, sheet_name: &str) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The workbook's creation date is a constant, so that exporting the same release always gives
    // the same bytes.
    workbook.set_properties(
        &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
    );
    let sheet = workbook.add_worksheet();
    // If `sheet_name` is not a name that Excel allows, the sheet keeps its default name. That does
    // no harm, because Verbarium reads a workbook's only sheet whatever it is called.
    let _ = sheet.set_name(sheet_name);
    let cell_format =
        Format::new().set_num_format_index(TEXT_FORMAT).set_text_wrap().set_align(FormatAlign::Top);
    let header_format = cell_format.clone().set_bold().set_background_color(Color::RGB(0xe8_eef4));
    let column =
        |position: usize| u16::try_from(position).map_err(|_| XlsxError::RowColumnLimitError);

    let mut widths: Vec<usize> =
        text.headers.iter().map(|header| header.chars().count().min(30)).collect();
    for (number, row) in (1..).zip(&text.rows) {
        for (position, value) in row {
            widths[*position] = widths[*position].max(value.chars().take(WIDEST).count());
            // A cell that is stored as text is never taken for a formula, so most values need no
            // escaping apostrophe. One is needed only if Verbarium's sheet reader would take the
            // value for an error such as `#REF!`, or would strip an apostrophe that belongs to the
            // value.
            let needs_guard = is_error(value) || unguard(value) != *value;
            let value = if needs_guard { guard(value) } else { value.clone() };
            sheet.write_string_with_format(number, column(*position)?, value, &cell_format)?;
        }
    }
    for (position, (header, width)) in text.headers.iter().zip(widths).enumerate() {
        sheet.write_string_with_format(0, column(position)?, header, &header_format)?;
        sheet.set_column_width(column(position)?, (width + 2).clamp(NARROWEST, WIDEST) as f64)?;
        sheet.set_column_format(column(position)?, &cell_format)?;
    }
    sheet.set_freeze_panes(1, 1)?;
    workbook.save_to_buffer()
}
