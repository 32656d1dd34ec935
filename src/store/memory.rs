//! Decides which [segments](super::segment) to keep in memory. A segment is a set of graphs that
//! are read as one. A look-up in memory costs about a hundredth of a look-up in SQLite.
//!
//! A segment is loaded once the look-ups in the file have together cost about as much as loading it
//! would. So a single query is never slowed much by loading, and repeated queries become fast.

use super::index::MemoryIndex;
use super::residence::Residence;
use super::segment::{Segment, SegmentGraph};
use super::segment_rows::SegmentRows;
use super::{Result, Snapshot, VersionNumber};
use crate::limits::WORKER_BYTES;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// About how much memory a row takes in an index.
const BYTES_PER_ROW: usize = 70;

/// Returns the most rows to keep in memory for all segments together. They may take a quarter of a
/// worker's memory, because a worker that holds more than a third is not used again.
fn most_rows() -> usize {
    WORKER_BYTES.value() / 4 / BYTES_PER_ROW
}

impl Snapshot {
    /// Returns the [`Segment`] that reads `graphs` as one graph. It comes from the connection's
    /// cache, unless the cache lacks it or it was cached before `version` was written.
    pub(super) fn segment(
        &self,
        graphs: &[SegmentGraph],
        version: VersionNumber,
    ) -> Result<Arc<Segment>> {
        if let Some(known) =
            self.layout().segments.get(graphs).filter(|known| known.head >= version)
        {
            return Ok(Arc::clone(known));
        }
        let segment = Arc::new(self.read_segment(graphs)?);
        self.layout().segments.insert(graphs.into(), Arc::clone(&segment));
        Ok(segment)
    }

    fn read_segment(&self, graphs: &[SegmentGraph]) -> Result<Segment> {
        let mut anchored = None;
        let mut anchors = Arc::default();
        for &(graph, _) in graphs {
            let own = self.anchors(graph)?;
            if !own.is_empty() {
                anchored = Some(graph);
                anchors = own;
            }
        }
        let residence =
            if self.keeps_graphs() { Residence::loadable() } else { Residence::file_only() };
        Segment::read(self.connection(), graphs, anchored, anchors, residence)
    }

    /// Returns the in-memory index of a segment's rows, or `None` if they must be read from the
    /// file. The index is built first if the reads from the file have by now cost more than
    /// building it would.
    #[inline]
    pub(super) fn index<'s>(&self, segment: &'s Segment) -> Result<Option<&'s Arc<MemoryIndex>>> {
        if segment.residence.index.get().is_none() {
            self.load_if_worthwhile(segment)?;
        }
        Ok(segment.residence.index.get().and_then(Option::as_ref))
    }

    fn load_if_worthwhile(&self, segment: &Segment) -> Result<()> {
        /// To learn what loading a segment into memory would cost, its rows must be counted. That
        /// is worthwhile only once reading it from the file has cost more than this many rows.
        const FIRST_PRICE: usize = 256;

        let Residence { index, spent, price } = &*segment.residence;
        if price.get().is_none() && spent.load(Relaxed) > FIRST_PRICE {
            let rows = segment.count_stored_rows(self.connection())?;
            price.get_or_init(|| rows);
            if rows > most_rows() {
                index.get_or_init(|| None);
                return Ok(());
            }
        }
        match price.get() {
            Some(&rows) if spent.load(Relaxed) > rows && self.make_room(rows) => {
                let every_row =
                    SegmentRows::new(self.connection(), segment, 0..=segment.head, [None; 3])?;
                let loaded = MemoryIndex::of(every_row, rows)?;
                index.get_or_init(|| loaded.map(Arc::new));
            }
            // There is no room in memory. The cost of the reads so far is reset to zero, so that
            // loading is not tried again at once.
            Some(&rows) if spent.load(Relaxed) > rows => spent.store(0, Relaxed),
            _ => {}
        }
        Ok(())
    }

    /// Returns whether this many more rows fit in memory. To make room, it may drop segments that
    /// the running query does not use.
    fn make_room(&self, rows: usize) -> bool {
        let segments = &mut self.layout().segments;
        let in_memory: usize =
            segments.values().map(|segment| segment.residence.rows_in_memory()).sum();
        let most = most_rows();
        let mut total = in_memory + rows;
        segments.retain(|_, segment| {
            let held = segment.residence.rows_in_memory();
            let is_in_use = Arc::strong_count(segment) > 1;
            let is_kept = total <= most || held == 0 || is_in_use;
            if !is_kept {
                total -= held;
            }
            is_kept
        });
        total <= most
    }
}
