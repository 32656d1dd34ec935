//! The text that a cell's author typed, and whether a spreadsheet program may have altered it.

use super::grid::{Cell, Origin};
use super::guard;

pub struct CellText {
    /// The cell's text without the escapes that keep a spreadsheet program from interpreting it. So
    /// `'=1` gives `=1`, and `="007"` gives `007`.
    pub text: String,
    /// Whether the cell is marked or stored as text, so that no program has taken it for a number.
    pub is_surely_text: bool,
}

impl CellText {
    pub fn of(cell: &Cell) -> Self {
        if cell.origin == Origin::Untyped
            && let Some(text) = guard::marked_as_text(&cell.text)
        {
            return Self { text: text.to_owned(), is_surely_text: true };
        }
        Self { text: guard::unguard(&cell.text), is_surely_text: cell.origin == Origin::Text }
    }
}

/// Checks a cell that should hold a term's name or an IRI. Fails if the workbook stores it as a
/// fraction, a date or a formatted value, because the spelling that was typed is then lost. Also
/// fails if the cell has no value that can be read.
pub fn refuse_if_converted(cell: &Cell) -> Result<(), String> {
    match cell.origin {
        Origin::Untyped | Origin::Text | Origin::WholeNumber | Origin::Boolean => Ok(()),
        Origin::Broken(breakage) => Err(breakage.explain().to_owned()),
        _ => Err(format!(
            "the name {} is stored as a number or a date, which loses zeros as in 007 or 1.10; format the column as text, and type the name again",
            cell.text
        )),
    }
}
