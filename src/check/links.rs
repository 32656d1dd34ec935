//! A table that maps each id to several others, such as a term to its versions or to its parents.
//! All the links from one id to another are kept in one array. That takes a fraction of the time
//! and memory of a map with a `Vec` for each id.

use super::IdTable;
use crate::rdf::{Dictionary, Id};
use std::ops::Range;

pub struct LinkTable {
    /// For each id that has links, the range of `targets` that holds the ids to which it links.
    ranges: IdTable<Range<u32>>,
    targets: Vec<Id>,
}

impl LinkTable {
    /// Collects links, each given as its source and its target. A repeated link counts once.
    pub fn of(dictionary: &Dictionary, mut pairs: Vec<(Id, Id)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let ranges = pairs.chunk_by(|a, b| a.0 == b.0).scan(0, |end, run| {
            let start = std::mem::replace(end, *end + run.len() as u32);
            Some((run[0].0, start..*end))
        });
        let ranges = IdTable::of(dictionary, ranges);
        Self { ranges, targets: pairs.iter().map(|&(_, target)| target).collect() }
    }

    /// Sorts the ids to which each id links by `key`. Until this is called, they are sorted by id.
    pub fn sort_targets_by_key<K: Ord>(&mut self, key: impl Fn(Id) -> K) {
        for (_, range) in self.ranges.iter() {
            self.targets[widened(range)].sort_by_key(|&target| key(target));
        }
    }

    pub fn from(&self, source: Id) -> &[Id] {
        self.ranges.get(source).map_or(&[], |range| &self.targets[widened(range)])
    }

    /// Iterates over the ids that have links, in ascending order, each with the ids to which it
    /// links.
    pub fn iter(&self) -> impl Iterator<Item = (Id, &[Id])> {
        self.ranges.iter().map(|(source, range)| (source, &self.targets[widened(range)]))
    }
}

fn widened(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}
