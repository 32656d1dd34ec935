//! A map from stored term ids to small values.

use super::TermId;
use rustc_hash::FxHashMap;

/// How many consecutive ids one page of the map covers.
const PAGE: i64 = 64;

/// A map from stored term ids to values, in which a term without an entry has the default value.
///
/// The map is kept in pages of consecutive ids. The terms of a graph mostly have neighbouring ids,
/// so it needs few pages, and successive look-ups tend to read memory that was read just before.
#[derive(Default)]
pub struct TermMap<T>(FxHashMap<i64, Box<[T; PAGE as usize]>>);

impl<T: Copy + Default> TermMap<T> {
    #[inline]
    pub fn get(&self, term: TermId) -> T {
        let page = self.0.get(&term.0.div_euclid(PAGE));
        page.map_or_else(T::default, |page| page[term.0.rem_euclid(PAGE) as usize])
    }

    pub fn entry(&mut self, term: TermId) -> &mut T {
        let page_number = term.0.div_euclid(PAGE);
        let page = self.0.entry(page_number).or_insert_with(|| Box::new([T::default(); _]));
        &mut page[term.0.rem_euclid(PAGE) as usize]
    }

    /// Returns about how much memory the map takes.
    pub fn bytes(&self) -> usize {
        self.0.len() * size_of::<[T; PAGE as usize]>()
    }
}
