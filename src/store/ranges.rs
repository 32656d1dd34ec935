//! Writes the statements about a release's list version as [ranges](super::anchors). A range is one
//! row that makes the same statement about the list versions of several successive releases.

use super::anchors::{Anchor, ENDS, is_range, position_of};
use super::pattern::replaced;
use super::{GraphAt, Result, TermId, Transaction};
use crate::rdf::Triple;
use rustc_hash::FxHashSet;

impl Transaction {
    /// Records a release's list version (its `anchor`), and stores the `added` statements about it
    /// as *ranges*, which are rows that successive list versions share. A statement that was also
    /// true of the previous list version keeps its row, so only the differences are written.
    /// Returns how many statements about the new list version are stored as ranges.
    pub(super) fn write_ranges(
        &self,
        at: GraphAt,
        anchor: Anchor<'_>,
        added: impl Iterator<Item = Triple>,
    ) -> Result<u32> {
        let with_placeholder = |triple: Triple| {
            if !is_range(anchor.term, triple) {
                return None;
            }
            let end = position_of(anchor.term, triple.ids())?;
            Some(replaced(self.terms.of(triple), end, TermId::PLACEHOLDER))
        };
        let mut begun: Vec<[TermId; 3]> = added.filter_map(with_placeholder).collect();
        let mut ended = match anchor.restated {
            None if at.version == 1 => FxHashSet::default(),
            None => self.open_ranges(at)?,
            Some(restated) => {
                let ranges =
                    restated.iter().filter_map(with_placeholder).chain(begun.iter().copied());
                self.open_ranges_among(at, ranges)?
            }
        };
        begun.retain(|range| !ended.remove(range));
        begun.sort_unstable();
        let last_size =
            "SELECT coalesce((SELECT size FROM anchors WHERE graph = ? ORDER BY version DESC), 0)";
        let last_size: u32 =
            self.snapshot.connection().query_row(last_size, [at.graph.0], |row| row.get(0))?;
        let size = last_size + begun.len() as u32 - ended.len() as u32;
        self.retract(at, ended)?;
        self.assert(at, begun)?;
        let row = (at.graph.0, at.version, self.terms.id(anchor.term).0, size);
        self.execute("INSERT INTO anchors VALUES (?, ?, ?, ?)", row)?;
        Ok(size)
    }

    /// Returns those of `ranges` that are stored in the graph and have not been removed by the
    /// version `at`. A range is a row that successive list versions share, and is given here as a
    /// triple with a placeholder for the list version.
    fn open_ranges_among(
        &self,
        at: GraphAt,
        ranges: impl Iterator<Item = [TermId; 3]>,
    ) -> Result<FxHashSet<[TermId; 3]>> {
        let rows = ranges.flat_map(|range| {
            self.snapshot.stored_rows(at.graph, at.version..=at.version, range.map(Some))
        });
        rows.map(|range| Ok(range?.triple)).collect()
    }

    /// Returns each row of a graph that has a placeholder for the list version, and that still
    /// holds.
    fn open_ranges(&self, at: GraphAt) -> Result<FxHashSet<[TermId; 3]>> {
        let ranges = ENDS.into_iter().flat_map(|end| {
            let pattern = replaced([None; 3], end, Some(TermId::PLACEHOLDER));
            self.snapshot.stored_rows(at.graph, at.version..=at.version, pattern)
        });
        ranges.map(|range| Ok(range?.triple)).collect()
    }
}
