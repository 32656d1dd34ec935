//! The error that says which file cannot be read, where and why.

use crate::hint::Hint;
use crate::text::TextPosition;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::path::{Path, PathBuf};

/// An error that says which file cannot be read, where in it the fault lies, and why.
///
/// Create one with [`Self::new`], and add the position with a method such as [`Self::at`].
#[derive(Debug, Clone, Serialize, Deserialize, thiserror::Error)]
pub struct ReadError {
    file: PathBuf,
    /// Where in the file the error is, as a unit and a number, such as `("line", 3)` or
    /// `("row", 7)`.
    part: Option<(String, usize)>,
    column: Option<usize>,
    cause: String,
    hint: Option<Box<Hint>>,
}

impl ReadError {
    pub fn new(file: &Path, cause: impl ToString) -> Self {
        Self {
            file: file.to_owned(),
            part: None,
            column: None,
            cause: cause.to_string(),
            hint: None,
        }
    }

    pub fn with_hint(self, hint: Hint) -> Self {
        Self { hint: Some(Box::new(hint)), ..self }
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Returns the place and the cause, for a message that names the file in its own way.
    pub fn without_file(&self) -> String {
        match &self.part {
            Some((unit, number)) => format!("{unit} {number}: {}", self.cause),
            None => self.cause.clone(),
        }
    }

    pub fn hint(&self) -> Option<Hint> {
        self.hint.as_deref().cloned()
    }

    /// Returns the error's line and column, if [`Self::at`] has given it both.
    pub fn position(&self) -> Option<TextPosition> {
        let column = self.column?;
        let (_, line) = self.part.as_ref().filter(|(unit, _)| unit == "line")?;
        Some(TextPosition { line: *line, column })
    }

    pub fn io(file: &Path, error: &std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::NotFound => Self::new(file, "there is no such file or folder"),
            _ => Self::new(file, error),
        }
    }

    /// Sets the error's position to the line of `text` that contains the byte `offset`.
    pub fn on_line_of(self, text: &str, offset: usize) -> Self {
        self.in_part("line", text[..text.floor_char_boundary(offset)].matches('\n').count() + 1)
    }

    /// Sets the error's position to a numbered part of the file, such as line 3 or row 7.
    pub fn in_part(self, unit: &str, number: usize) -> Self {
        Self { part: Some((unit.to_owned(), number)), ..self }
    }

    /// Sets the error's line by searching `text` for each of the strings in `clues` in turn,
    /// ignoring ASCII case. If none of them occurs, the error is returned unchanged.
    pub fn near(self, text: &str, clues: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let lower = text.to_ascii_lowercase();
        match clues.into_iter().find_map(|clue| lower.find(&clue.as_ref().to_ascii_lowercase())) {
            Some(offset) => self.on_line_of(text, offset),
            None => self,
        }
    }

    /// Sets the error's position to the line and column of the byte `offset` in `text`.
    pub fn at(mut self, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        self.column = Some(before.chars().rev().take_while(|&c| c != '\n').count() + 1);
        self.on_line_of(text, offset)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        if let Some((unit, number)) = &self.part {
            write!(f, ", {unit} {number}")?;
        }
        if let Some(column) = self.column {
            write!(f, ", column {column}")?;
        }
        write!(f, ": {}", self.cause)
    }
}
