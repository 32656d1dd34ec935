//! Counts a pattern's matches, for a planner that must choose which pattern to read first.

use super::anchors::position_of;
use super::pattern::replaced;
use super::segment::Segment;
use super::{Pattern, Result, Snapshot, StoreError, TermId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

/// The most patterns of one segment whose counts are remembered.
const MOST_REMEMBERED: usize = 4096;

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
    /// Adds the figures of another part of the data, multiplied by `weight`.
    pub fn add(&mut self, other: Self, weight: f64) {
        self.triples += other.triples * weight;
        self.subjects += other.subjects * weight;
        self.objects += other.objects * weight;
        self.is_partial |= other.is_partial;
    }
}

/// The statistics of each pattern that has been counted, by the pattern and the count's limit.
#[derive(Default)]
pub struct KnownStatistics(Mutex<FxHashMap<(Pattern, usize), Statistics>>);

/// Counts triples and their distinct ends up to a limit.
pub struct Counter<T> {
    limit: usize,
    rows: usize,
    triples: usize,
    ends: [FxHashSet<T>; 2],
}

/// How a scan that is counted ends. It fails with `None` if it reaches the limit.
type Counted = std::result::Result<(), Option<StoreError>>;

impl<T: Hash + Eq> Counter<T> {
    pub fn new(limit: usize) -> Self {
        Self { limit, rows: 0, triples: 0, ends: Default::default() }
    }

    /// Counts a row that stands for some triples.
    pub fn count(&mut self, [s, _, o]: [T; 3], triples: usize) -> Counted {
        self.ends[0].insert(s);
        self.ends[1].insert(o);
        self.triples += triples;
        self.rows += 1;
        if self.rows < self.limit { Ok(()) } else { Err(None) }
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

impl Segment {
    /// Counts a pattern's matches, reading at most `limit` rows.
    pub fn statistics(
        &self,
        snapshot: &Snapshot,
        pattern: Pattern,
        limit: usize,
    ) -> Result<Statistics> {
        let mut known = self.statistics.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&statistics) = known.get(&(pattern, limit)) {
            return Ok(statistics);
        }
        let mut counter = Counter::new(limit);
        let head = self.head;
        let scan = self.for_each_row(snapshot, head..=head, pattern, |row| {
            let is_range = position_of(TermId::PLACEHOLDER, row.triple).is_some();
            counter.count(row.triple, if is_range { (head + 1 - row.since) as usize } else { 1 })
        });
        let scan = scan.and_then(|()| {
            self.anchors_in(pattern).try_for_each(|(end, anchor, at)| {
                let ranges = replaced(pattern, end, Some(TermId::PLACEHOLDER));
                self.for_each_row(snapshot, at..=at, ranges, |row| {
                    counter.count(replaced(row.triple, end, anchor), 1)
                })
            })
        });
        for end in &mut counter.ends {
            if end.remove(&TermId::PLACEHOLDER) {
                end.extend(self.anchors.of(0..head + 1).iter().map(|&(_, anchor)| anchor));
            }
        }
        let statistics = counter.finish(scan)?;
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        known.insert((pattern, limit), statistics);
        Ok(statistics)
    }
}
