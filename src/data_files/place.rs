//! Describes where a term occurs in a data file, by its line or by its row and column.

use crate::text::on_one_line;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A place in a file. Rows, lines and columns are counted from 1.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Place {
    /// The sheet of a workbook, or the file in an archive.
    pub part: Option<String>,
    pub row: Option<usize>,
    pub line: Option<usize>,
    pub column: Option<usize>,
    /// The header of the column.
    pub header: Option<String>,
}

impl Place {
    /// Returns the place of a cell. The argument `column` is counted from 0, and `row` from 1.
    pub fn of_cell(part: Option<&str>, row: usize, column: usize) -> Self {
        let part = part.map(str::to_owned);
        Self { part, row: Some(row), column: Some(column + 1), ..Self::default() }
    }

    pub fn is_same_cell(&self, other: &Self) -> bool {
        self.part == other.part && self.row == other.row && self.column == other.column
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = [("row", self.row), ("line", self.line), ("column", self.column)];
        let numbered = numbers.iter().filter_map(|(unit, at)| Some(format!("{unit} {}", (*at)?)));
        let parts =
            Vec::from_iter(self.part.as_deref().map(on_one_line).into_iter().chain(numbered));
        f.write_str(&parts.join(", "))?;
        match &self.header {
            Some(header) => write!(f, " ({})", on_one_line(header)),
            None => Ok(()),
        }
    }
}

/// Turns byte offsets in a text into line numbers. It is quick if the offsets never decrease.
pub struct Lines<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    pub fn place(&mut self, offset: usize) -> Place {
        if offset < self.offset {
            *self = Self::of(self.text);
        }
        let bytes = self.text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', &bytes[self.offset..offset]);
        self.line += breaks.filter(|at| !bytes[self.offset + at..].starts_with(b"\r\n")).count();
        self.offset = offset;
        Place { line: Some(self.line), ..Place::default() }
    }
}
