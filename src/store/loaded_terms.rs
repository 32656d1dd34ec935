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
    pub fn of(&mut self, TermId(term): TermId) -> &mut Loading {
        let page = self.0.entry(term.div_euclid(PAGE));
        &mut page.or_insert_with(|| Box::new([Loading::NotMet; _]))[term.rem_euclid(PAGE) as usize]
    }
}
