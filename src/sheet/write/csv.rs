//! Writes a sheet as CSV.

use super::SheetText;
use crate::sheet::guard::guard;
use std::io::{self, Write};

pub fn write(text: &SheetText, out: &mut dyn Write) -> io::Result<()> {
    let rows = text.rows.iter().map(|row| {
        let mut record = vec![String::new(); text.headers.len()];
        for (position, value) in row {
            record[*position].clone_from(value);
        }
        record
    });
    write_table(&text.headers, rows, out)
}

/// Writes a table as CSV. A cell that a spreadsheet program would take for a formula or an error is
/// escaped with an apostrophe.
pub fn write_table(
    headers: &[impl AsRef<str>],
    rows: impl Iterator<Item = Vec<String>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let headers = headers.iter().map(|header| header.as_ref().to_owned()).collect();
    let guarded = rows.map(|row| row.iter().map(|cell| guard(cell)).collect());
    write_records([headers].into_iter().chain(guarded), out)
}

/// Writes rows as CSV without escaping formulas. The caller must already have passed each text cell
/// through [`guard`].
pub fn write_records(
    records: impl Iterator<Item = Vec<String>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records {
        writer.write_record(record)?;
    }
    let bytes = writer.into_inner().map_err(|error| error.into_error())?;
    // Excel needs a byte order mark to read the file as UTF-8.
    out.write_all(if bytes.is_ascii() { b"" } else { "\u{feff}".as_bytes() })?;
    out.write_all(&bytes)
}
