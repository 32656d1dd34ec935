//! The record of costs from which [`super::memory`] decides when to load a segment (a set of graphs
//! that are read as one) into memory.

use super::index::MemoryIndex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// Holds a segment's index once it is in memory, and until then counts the cost of reading the
/// segment from the file. Costs are measured in rows read.
pub struct Residence {
    /// The in-memory index of the segment's rows. The cell is unset until it is decided whether to
    /// load the segment. It holds `None` if the segment will never be loaded.
    pub index: OnceLock<Option<Arc<MemoryIndex>>>,
    /// What reading the segment from the file has cost so far, in rows.
    pub spent: AtomicUsize,
    /// What loading the segment would cost, in rows, once that is known.
    pub price: OnceLock<usize>,
}

impl Residence {
    /// Makes a `Residence` for a segment that may be loaded into memory later.
    pub fn loadable() -> Self {
        Self { index: OnceLock::new(), spent: AtomicUsize::new(0), price: OnceLock::new() }
    }

    /// Makes a `Residence` for a segment that will never be loaded into memory.
    pub fn file_only() -> Self {
        Self { index: OnceLock::from(None), ..Self::loadable() }
    }

    /// Adds the cost of one read from the file to the total.
    pub fn charge(&self, rows: usize) {
        self.spent.fetch_add(rows, Relaxed);
    }

    pub fn rows_in_memory(&self) -> usize {
        self.index.get().and_then(Option::as_ref).map_or(0, |index| index.len())
    }
}
