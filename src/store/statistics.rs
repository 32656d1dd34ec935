//! Counts a pattern's matches, for a planner that must choose which pattern to read first.

use super::{Result, StoreError};
use rustc_hash::FxHashSet;
use std::hash::Hash;

/// How many triples match a pattern in the newest version, and how many different subjects and
/// objects those have.
#[derive(Debug, Clone, Copy, Default)]
pub struct Statistics {
    pub triples: f64,
    pub subjects: f64,
    pub objects: f64,
    /// Whether the count stopped at its limit, so that the true figures are higher.
    pub is_partial: bool,
}

impl Statistics {
    /// Adds the counts in `other`, each multiplied by `weight`.
    pub fn add(&mut self, other: Self, weight: f64) {
        self.triples += other.triples * weight;
        self.subjects += other.subjects * weight;
        self.objects += other.objects * weight;
        self.is_partial |= other.is_partial;
    }
}

/// Counts triples and their distinct subjects and objects, and stops after a given number of rows.
pub struct Counter<T> {
    limit: usize,
    rows: usize,
    triples: usize,
    ends: [FxHashSet<T>; 2],
}

/// The outcome of a counted scan. `Err(None)` stops the scan because the limit has been reached,
/// and `Err(Some(_))` is a real error.
type Counted = std::result::Result<(), Option<StoreError>>;

impl<T: Hash + Eq> Counter<T> {
    pub fn new(limit: usize) -> Self {
        Self { limit, rows: 0, triples: 0, ends: Default::default() }
    }

    /// Counts one stored row, which stands for the given number of `triples`. That number is 1,
    /// except for a row that the list versions of several releases share.
    pub fn count(&mut self, [s, _, o]: [T; 3], triples: usize) -> Counted {
        self.ends[0].insert(s);
        self.ends[1].insert(o);
        self.triples += triples;
        self.rows += 1;
        if self.rows < self.limit { Ok(()) } else { Err(None) }
    }

    /// Corrects the counts of distinct subjects and objects for rows that several list versions
    /// share. Such a row has `placeholder` where the list version would be. If the placeholder was
    /// counted as a subject or an object, the list versions in `terms` are counted instead.
    pub(super) fn substitute(&mut self, placeholder: &T, terms: impl Iterator<Item = T> + Clone) {
        for end in &mut self.ends {
            if end.remove(placeholder) {
                end.extend(terms.clone());
            }
        }
    }

    pub fn finish(&self, scan: Counted) -> Result<Statistics> {
        if let Err(Some(error)) = scan {
            return Err(error);
        }
        let [subjects, objects] = self.ends.each_ref().map(|terms| terms.len() as f64);
        Ok(Statistics {
            triples: self.triples as f64,
            subjects,
            objects,
            is_partial: scan.is_err(),
        })
    }
}
