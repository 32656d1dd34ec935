//! A set of ids, with one bit for each.

use super::Id;
use fixedbitset::FixedBitSet;

/// A set of ids. If it holds a large share of a dictionary's ids, it is much smaller and quicker
/// than an [`IdSet`](super::IdSet).
#[derive(Debug, Clone, Default)]
pub struct IdBits(FixedBitSet);

impl IdBits {
    pub fn has(&self, id: Id) -> bool {
        self.0.contains(id.index())
    }

    /// Adds an id, and returns whether it is new.
    pub fn insert(&mut self, id: Id) -> bool {
        if id.index() >= self.0.len() {
            self.0.grow((id.index() + 1).next_power_of_two());
        }
        !self.0.put(id.index())
    }
}

impl FromIterator<Id> for IdBits {
    fn from_iter<I: IntoIterator<Item = Id>>(ids: I) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}
