//! Decides which [segments](super::segment) to keep in memory, where a look-up costs a hundredth of
//! one in SQLite.
//!
//! A segment is loaded once reading it from the file has cost about as much as loading would. So
//! one query never pays much more than it had to, and repeated ones get fast.

use super::index::MemoryIndex;
use super::residence::Residence;
use super::segment::{Segment, SegmentGraph};
use super::segment_rows::SegmentRows;
use super::{Result, Snapshot, VersionNumber};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The most rows to keep in memory for all segments together, which take about 110 MB.
const MOST_ROWS: usize = 1_500_000;

impl Snapshot {
    /// Returns what the connection knows of a segment. What it knew before `version` is dropped.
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

    /// Returns a segment's index, and loads it first if reading the file has cost enough by now.
    #[inline]
    pub(super) fn index<'s>(&self, segment: &'s Segment) -> Result<Option<&'s Arc<MemoryIndex>>> {
        if segment.residence.index.get().is_none() {
            self.load_if_worthwhile(segment)?;
        }
        Ok(segment.residence.index.get().and_then(Option::as_ref))
    }

    fn load_if_worthwhile(&self, segment: &Segment) -> Result<()> {
        /// What loading a segment is taken to cost, in rows, until its size is known.
        const FIRST_PRICE: usize = 256;

        let Residence { index, spent, price } = &*segment.residence;
        if price.get().is_none() && spent.load(Relaxed) > FIRST_PRICE {
            let rows = segment.count_stored_rows(self.connection())?;
            price.get_or_init(|| rows);
        }
        match price.get() {
            Some(&rows) if rows > MOST_ROWS => drop(index.set(None)),
            Some(&rows) if spent.load(Relaxed) > rows && self.make_room(rows) => {
                let every_row =
                    SegmentRows::new(self.connection(), segment, 0..=segment.head, [None; 3])?;
                let loaded = MemoryIndex::of(every_row)?;
                index.get_or_init(|| loaded.map(Arc::new));
            }
            Some(&rows) if spent.load(Relaxed) > rows => spent.store(0, Relaxed),
            _ => {}
        }
        Ok(())
    }

    /// Returns whether this many more rows fit in memory, after dropping segments that the running
    /// query does not use, if that is needed.
    fn make_room(&self, rows: usize) -> bool {
        let segments = &mut self.layout().segments;
        let in_memory: usize =
            segments.values().map(|segment| segment.residence.rows_in_memory()).sum();
        let mut total = in_memory + rows;
        segments.retain(|_, segment| {
            let held = segment.residence.rows_in_memory();
            let is_in_use = Arc::strong_count(segment) > 1;
            let is_kept = total <= MOST_ROWS || held == 0 || is_in_use;
            if !is_kept {
                total -= held;
            }
            is_kept
        });
        total <= MOST_ROWS
    }
}
