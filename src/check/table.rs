//! A map from ids, for the rules that look up every statement of a history. Ids that were made
//! together lie together in it, which a hash map of millions of entries pays dearly for losing.

use crate::rdf::{Dictionary, Id};

pub struct Table<V> {
    /// For each id, one more than the position of its entry, or 0.
    positions: Vec<u32>,
    entries: Vec<(Id, V)>,
}

impl<V> Table<V> {
    /// Of two entries for an id, the later counts in a look-up.
    pub fn of(dictionary: &Dictionary, entries: impl IntoIterator<Item = (Id, V)>) -> Self {
        let (mut positions, entries) = (vec![0; dictionary.ids().len()], Vec::from_iter(entries));
        (1..).zip(&entries).for_each(|(position, (id, _))| positions[id.index()] = position);
        Self { positions, entries }
    }

    pub fn get(&self, id: Id) -> Option<&V> {
        let position = self.positions[id.index()].checked_sub(1)?;
        Some(&self.entries[position as usize].1)
    }

    pub fn has(&self, id: Id) -> bool {
        self.positions[id.index()] > 0
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id, &V)> {
        self.entries.iter().map(|(id, value)| (*id, value))
    }
}
