//! Changes that are laid over a stored graph, so that a query sees them although they are not
//! stored. For example, each operation of an update sees the changes of the operations before it.

use super::terms::{QueryTerm, QueryTriple};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

#[derive(Default)]
pub struct Overlay {
    /// The triples that have been added (true) or removed (false). An entry overrides whatever the
    /// store says about its triple.
    triples: FxHashMap<QueryTriple, bool>,
    /// The triples that the overlay adds, indexed by subject, by predicate and by object. The index
    /// is built on first use, and dropped on every change.
    index: OnceCell<[FxHashMap<QueryTerm, Vec<QueryTriple>>; 3]>,
}

impl Overlay {
    pub fn insert(&mut self, triple: QueryTriple) {
        self.triples.insert(triple, true);
        self.index.take();
    }

    pub fn remove(&mut self, triple: QueryTriple) {
        self.triples.insert(triple, false);
        self.index.take();
    }

    /// Returns whether the overlay adds or removes the triple, and so overrides the store.
    pub fn decides(&self, triple: &QueryTriple) -> bool {
        self.triples.contains_key(triple)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&QueryTriple, bool)> {
        self.triples.iter().map(|(triple, &holds)| (triple, holds))
    }

    fn holding(&self) -> impl Iterator<Item = &QueryTriple> {
        self.iter().filter_map(|(triple, holds)| holds.then_some(triple))
    }

    pub fn matching(&self, pattern: [Option<&QueryTerm>; 3]) -> Vec<QueryTriple> {
        let by_position = |at: usize| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for triple in self.holding() {
                index.entry(triple[at].clone()).or_default().push(triple.clone());
            }
            index
        };
        let candidates = |(at, term): (usize, Option<&QueryTerm>)| {
            let term = term?;
            let index = &self.index.get_or_init(|| std::array::from_fn(by_position))[at];
            Some(index.get(term).map_or(&[][..], Vec::as_slice))
        };
        let fits = |triple: &&QueryTriple| {
            triple.iter().zip(pattern).all(|(term, wanted)| wanted.is_none_or(|w| w == term))
        };
        match pattern.into_iter().enumerate().filter_map(candidates).min_by_key(|found| found.len())
        {
            Some(fewest) => fewest.iter().filter(fits).cloned().collect(),
            None => self.holding().cloned().collect(),
        }
    }
}
