//! Records how a file writes each replaced term, and how the migrated file is to write its
//! successor. When the two files are compared afterwards, this record says which differences are
//! intended.

use crate::model::term_table::TermNumber;
use rustc_hash::FxHashMap;

/// Maps each text that is replaced in a file, such as `dwc:old`, to the term that it names and the
/// text that replaces it.
#[derive(Default)]
pub struct Spellings(FxHashMap<Box<str>, Vec<Respelling>>);

/// One replacement in a data file: the deprecated term, and its successor as it is to be written.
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
