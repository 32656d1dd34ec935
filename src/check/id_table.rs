//! A map whose keys are dictionary ids. It is for the rules that do a look-up for every statement
//! of a history. It is built on an array, so ids that were made together lie together in memory. A
//! hash map would scatter them, which is slow with millions of entries.

use crate::rdf::{Dictionary, Id};

pub struct IdTable<V> {
    /// For each id, the position of its entry plus one, or 0 if it has no entry.
    positions: Vec<u32>,
    entries: Vec<(Id, V)>,
}

impl<V> IdTable<V> {
    /// Builds a table. If an id has several entries, a look-up finds the last of them.
    pub fn of(dictionary: &Dictionary, entries: impl IntoIterator<Item = (Id, V)>) -> Self {
        let mut positions = vec![0; dictionary.ids().len()];
        let entries = Vec::from_iter(entries);
        for (position, (id, _)) in (1..).zip(&entries) {
            positions[id.index()] = position;
        }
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
