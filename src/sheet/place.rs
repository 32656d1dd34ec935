//! Where a row is, for a message.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowPlace<'a> {
    /// The name of the row's sheet, if several sheets are read.
    pub sheet: Option<&'a str>,
    /// The row's number as a spreadsheet program shows it.
    pub number: usize,
}

impl From<usize> for RowPlace<'_> {
    fn from(number: usize) -> Self {
        Self { sheet: None, number }
    }
}

impl fmt::Display for RowPlace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}", self.number)?;
        match self.sheet {
            Some(sheet) => write!(f, " of the sheet {sheet:?}"),
            None => Ok(()),
        }
    }
}
