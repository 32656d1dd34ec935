//! The dictionary's id for each stored term that has been loaded.

use super::TermId;
use crate::rdf::Id;
use rustc_hash::FxHashMap;

/// How many consecutive terms share an entry of the map. A graph's terms were mostly stored
/// together, so loading it then stays within little memory.
const PAGE: i64 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loading {
    NotMet,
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
