//! Records which version of the readers has read a file. When another version's result is needed,
//! this shows whether the file must be read again.

use crate::read::ReaderChoice;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct ReadBy {
    pub readers: ReaderChoice,
    /// Whether an older or a newer version of the readers may give different statements for the
    /// file.
    pub depends_on_generation: bool,
    /// Whether the file would be read differently if it belonged to an old release that has no
    /// recorded edition. This is true for a workbook. It is also true for text in a wrong encoding,
    /// which is accepted only for such old releases.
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
