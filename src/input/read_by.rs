//! Records which version of the readers has read a file, so that it is read again only for a
//! version that might give a different result.

use crate::read::ReaderChoice;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct ReadBy {
    pub readers: ReaderChoice,
    /// Whether an older or a newer version of the readers may give different statements for the
    /// file.
    pub depends_on_generation: bool,
    /// Whether the file is read differently for a release from before editions were recorded. That
    /// is so for a workbook, and for text in a wrong encoding, which only the readers of those
    /// releases accept.
    pub differs_if_unrecorded: bool,
}

impl ReadBy {
    /// Whether the `other` readers are certain to give the same result for the file, so that it
    /// need not be read again with them.
    pub fn is_same_as(self, other: ReaderChoice) -> bool {
        let is_other_generation = other.generation() != self.readers.generation();
        self.has_same_text_and_cells_as(other)
            && !(self.depends_on_generation && is_other_generation)
    }

    /// Whether the `other` readers would decode the file to the same text, or to the same cells of
    /// a workbook. They may still parse that text into different statements.
    pub fn has_same_text_and_cells_as(self, other: ReaderChoice) -> bool {
        let is_unrecorded = |readers| readers == ReaderChoice::Unrecorded;
        !self.differs_if_unrecorded || is_unrecorded(self.readers) == is_unrecorded(other)
    }
}
