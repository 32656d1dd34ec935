//! The account from which [`super::memory`] decides when to load a segment into memory.

use super::index::MemoryIndex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// Whether a segment is in memory, and what it has cost so far that it is not.
pub struct Residence {
    /// This is set to `None` if the segment can never be loaded.
    pub index: OnceLock<Option<Arc<MemoryIndex>>>,
    /// What reading the segment from the file has cost so far, in rows.
    pub spent: AtomicUsize,
    /// What loading it would cost, in rows, once that is known.
    pub price: OnceLock<usize>,
}

impl Residence {
    /// Starts the account of a segment that may be loaded into memory later.
    pub fn loadable() -> Self {
        Self { index: OnceLock::new(), spent: AtomicUsize::new(0), price: OnceLock::new() }
    }

    /// Starts the account of a segment that is always read from the file.
    pub fn file_only() -> Self {
        Self { index: OnceLock::from(None), ..Self::loadable() }
    }

    /// Notes what a read from the file has cost.
    pub fn charge(&self, rows: usize) {
        self.spent.fetch_add(rows, Relaxed);
    }

    pub fn rows_in_memory(&self) -> usize {
        self.index.get().and_then(Option::as_ref).map_or(0, |index| index.len())
    }
}
