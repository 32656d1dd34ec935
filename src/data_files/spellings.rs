//! Records how a file writes each replaced term, and how the mended file is to write its successor.
//! The final check uses this record to explain the differences between the two files.

use crate::model::term_table::TermNumber;
use rustc_hash::FxHashMap;

/// The ways in which a file writes the terms that are replaced. The keys are the old texts.
#[derive(Default)]
pub struct Spellings(FxHashMap<Box<str>, Vec<Respelling>>);

/// The term that an old text was taken for, and the text that replaces it.
pub struct Respelling {
    pub term: TermNumber,
    pub new: Box<str>,
}

impl Spellings {
    /// Records that a term, which the file writes as `old`, is to become `new`.
    pub fn add(&mut self, term: TermNumber, old: &str, new: &str) {
        let is_known = |known: &Respelling| known.term == term && *known.new == *new;
        if !self.0.get(old).is_some_and(|known| known.iter().any(is_known)) {
            self.0.entry(old.into()).or_default().push(Respelling { term, new: new.into() });
        }
    }

    pub fn of(&self, old: &str) -> &[Respelling] {
        self.0.get(old).map_or(&[], Vec::as_slice)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Respelling)> {
        self.0.iter().flat_map(|(old, all)| all.iter().map(move |respelling| (&**old, respelling)))
    }
}
