//! Which readers have read a file, and which other readers would make the same of it.

use crate::read::ReaderChoice;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct ReadBy {
    pub readers: ReaderChoice,
    /// Whether the readers of another generation may read other statements from the file.
    pub depends_on_generation: bool,
    /// Whether the readers of unrecorded releases read the file unlike all the others. They do so
    /// for a workbook, and for text in a wrong encoding, which only they accept.
    pub differs_if_unrecorded: bool,
}

impl ReadBy {
    /// Whether the `other` readers would surely give the same, so that the file need not be read
    /// again for them.
    pub fn is_same_as(self, other: ReaderChoice) -> bool {
        let is_other_generation = other.generation() != self.readers.generation();
        self.has_same_text_and_cells_as(other)
            && !(self.depends_on_generation && is_other_generation)
    }

    /// Whether the `other` readers would start from the same text, or from the same cells of a
    /// workbook. Their parsers may still make other statements of that text.
    pub fn has_same_text_and_cells_as(self, other: ReaderChoice) -> bool {
        let is_unrecorded = |readers| readers == ReaderChoice::Unrecorded;
        !self.differs_if_unrecorded || is_unrecorded(self.readers) == is_unrecorded(other)
    }
}
