//! A sheet's cells as they were read from the file, before any of them has a meaning.

use super::guard;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// The cells of one sheet of a workbook, or of a text file such as CSV. A text file is split once
/// for each possible separator, and each resulting grid has its separator as its `name`.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Grid {
    pub name: String,
    pub rows: Vec<SheetRow>,
    /// The number of a row that could not be read, and the cause. The fault is reported only if
    /// this grid is chosen as the one that holds the terms.
    pub fault: Option<(usize, String)>,
    pub hidden_columns: Vec<RangeInclusive<usize>>,
    pub merged: Vec<Area>,
}

/// A rectangle of cells. Its rows and columns are counted from 0.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Area {
    pub rows: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct SheetRow {
    /// The row's number as a spreadsheet program shows it, counted from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
    pub is_hidden: bool,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Cell {
    /// The cell's text, trimmed and with every line ending turned into a line feed.
    pub text: String,
    /// The untrimmed text of a workbook's cell, if it differs from `text`.
    #[serde(skip)]
    pub padded: Option<Box<str>>,
    #[serde(skip_serializing_if = "is_default")]
    pub origin: Origin,
    #[serde(skip_serializing_if = "is_default")]
    pub link: Option<Box<Link>>,
    #[serde(skip_serializing_if = "is_default")]
    pub style: Style,
}

/// How a cell's value was stored in the file, for example as text, a number or a date. This tells
/// whether the text that Verbarium reads may differ from what the sheet's author typed and sees.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// A cell of a text file such as CSV, which records no types. Its text may still have been
    /// altered, as from `007` to `7`, if a spreadsheet program has saved the file.
    #[default]
    Untyped,
    /// A cell that a workbook stores as text.
    Text,
    /// A whole number that is shown as its digits.
    WholeNumber,
    /// A number that is not whole. Trailing zeros may have been lost: if the author typed `1.10`,
    /// the workbook stores 1.1.
    Fraction,
    /// A value whose cell format makes it look different from what is stored. For example, 0.25 is
    /// shown as `25%`, 7 as `007`, or a date as only its year.
    Formatted,
    /// A truth value. Its text is `true` or `false`.
    Boolean,
    /// A day, with a time unless that is midnight. Its text is in ISO form.
    Date,
    /// A time of day or a length of time. Its text is `hh:mm:ss`, with any number of hours.
    Time,
    /// The cell has no value that can be read.
    Broken(Breakage),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Breakage {
    Error,
    NotCalculated,
    AmbiguousDate,
    TooManyDigits,
}

/// Where a cell's hyperlink leads.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Link {
    Target(String),
    /// The target is not known, because a formula computes it or the cell has several links.
    Unknown,
}

/// The formatting of a cell that may mean something to its author, and that is lost when only the
/// text is published.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Style {
    /// Whether any of the text is struck out.
    pub is_struck: bool,
    /// Whether any of the text is a superscript or a subscript.
    pub is_raised: bool,
    /// Whether the text is indented, by its format or with spaces.
    pub is_indented: bool,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

impl Grid {
    pub fn is_empty(&self) -> bool {
        self.rows.iter().all(|row| row.texts().next().is_none())
    }

    /// Whether this is the sheet that the settings call `name`.
    pub fn is_named(&self, name: &str) -> bool {
        self.name.trim().to_lowercase() == name.trim().to_lowercase()
    }

    /// Empties the cells of each merged area below its first row. The workbook reader copies a
    /// merged cell's value into every row that it spans, and this undoes that copying.
    pub fn clear_merged_copies(&mut self) {
        for area in &self.merged {
            let rows = self.rows.iter_mut().take(area.rows.end().saturating_add(1));
            for row in rows.skip(area.rows.start().saturating_add(1)) {
                if let Some(copy) = row.cells.get_mut(*area.columns.start()) {
                    *copy = Cell::default();
                }
            }
        }
    }
}

impl Area {
    pub fn of_cell(row: usize, column: usize) -> Self {
        Self { rows: row..=row, columns: column..=column }
    }
}

impl SheetRow {
    pub fn cell(&self, position: usize) -> &Cell {
        static EMPTY: Cell = Cell {
            text: String::new(),
            padded: None,
            origin: Origin::Untyped,
            link: None,
            style: Style::PLAIN,
        };
        self.cells.get(position).unwrap_or(&EMPTY)
    }

    /// Returns a mutable reference to the cell at `position`. If the row is too short, it is first
    /// extended with empty cells.
    pub fn cell_mut(&mut self, position: usize) -> &mut Cell {
        if self.cells.len() <= position {
            self.cells.resize_with(position + 1, Cell::default);
        }
        &mut self.cells[position]
    }

    /// Returns the position and the text of each cell that is not empty.
    pub fn filled_cells(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        let texts = self.cells.iter().map(|cell| cell.text.as_str());
        texts.enumerate().filter(|(_, text)| !text.is_empty())
    }

    /// Returns the text of each cell that is not empty. To know their columns, use
    /// [`Self::filled_cells`].
    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.filled_cells().map(|(_, text)| text)
    }
}

impl Cell {
    pub fn new(padded: &str) -> Self {
        let text = padded
            .trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        let origin =
            if guard::is_error(text) { Origin::Broken(Breakage::Error) } else { Origin::Untyped };
        // A single leading space does not count as indentation, because CSV files often have a
        // space after each comma.
        let is_indented =
            !text.is_empty() && (padded.starts_with("  ") || padded.starts_with('\t'));
        Self {
            text: with_line_feeds(text),
            padded: None,
            origin,
            link: None,
            style: Style { is_indented, ..Style::PLAIN },
        }
    }

    /// Returns the text before it was trimmed.
    pub fn stored_text(&self) -> &str {
        self.padded.as_deref().unwrap_or(&self.text)
    }
}

impl Breakage {
    /// Returns a message that says why the cell cannot be read, and how its author can correct it.
    pub fn explain(self) -> &'static str {
        match self {
            Self::Error => "the cell shows an error; mend it, or if it is text, put ' before it",
            Self::NotCalculated => {
                "the cell is a formula with no result; open the workbook in a spreadsheet program, and save it"
            }
            Self::AmbiguousDate => {
                "spreadsheet programs disagree about which day the cell holds; format it as text, and type the day as YYYY-MM-DD"
            }
            Self::TooManyDigits => {
                "the cell holds a number of more than 15 digits, and a workbook keeps only 15; format it as text, and type it again"
            }
        }
    }
}

impl Link {
    /// Makes a link from its target. Returns `None` if the target is a place in the workbook or a
    /// local file, because such a target is no IRI that could be published.
    pub fn to(target: &str) -> Option<Self> {
        let is_iri = target.contains("://") && !target.starts_with("file:")
            || ["mailto:", "urn:", "doi:"].iter().any(|scheme| target.starts_with(scheme));
        is_iri.then(|| Self::Target(target.to_owned()))
    }
}

impl Style {
    pub const PLAIN: Self = Self { is_struck: false, is_raised: false, is_indented: false };

    /// Combines the styles of two pieces of text in one cell. Each flag is set if either style has
    /// it.
    pub fn and(self, other: Self) -> Self {
        Self {
            is_struck: self.is_struck || other.is_struck,
            is_raised: self.is_raised || other.is_raised,
            is_indented: self.is_indented || other.is_indented,
        }
    }
}
