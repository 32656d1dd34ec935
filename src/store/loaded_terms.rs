//! The dictionary's id for each stored term that has been loaded.

use super::TermId;
use crate::rdf::Id;
use rustc_hash::FxHashMap;

/// The map from stored term ids to dictionary ids is kept in pages, and this is how many
/// consecutive ids one page covers. The terms of a graph mostly have neighbouring ids, so loading a
/// graph needs few pages.
const PAGE: i64 = 64;

/// Whether a stored term has been read into the loader's dictionary yet, and its id there if so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loading {
    NotMet,
    /// The term is queued to be read from the file, in one batch with others.
    Wanted,
    Done(Id),
}

#[derive(Default)]
pub struct LoadedTerms(FxHashMap<i64, Box<[Loading; PAGE as usize]>>);

impl LoadedTerms {
    pub fn of(&mut self, term: TermId) -> &mut Loading {
        let page_number = term.0.div_euclid(PAGE);
        let page = self.0.entry(page_number).or_insert_with(|| Box::new([Loading::NotMet; _]));
        &mut page[term.0.rem_euclid(PAGE) as usize]
    }
}
