//! Writes the statements about a release's list version as [ranges](super::anchors).

use super::anchors::{CHAIN_PROPERTIES, ENDS, position_of};
use super::pattern::replaced;
use super::{GraphAt, Result, TermId, Transaction};
use crate::rdf::{Id, Triple};
use rustc_hash::FxHashSet;

/// The list version of the release that a change belongs to.
#[derive(Clone, Copy)]
pub struct Anchor {
    pub term: Id,
}

impl Anchor {
    /// Returns the position of the anchor in a statement that is stored as a range.
    pub(super) fn position_in(self, triple: Triple) -> Option<usize> {
        position_of(self.term, triple.ids())
            .filter(|_| !CHAIN_PROPERTIES.contains(&triple.predicate))
    }
}

impl Transaction {
    /// Records a version's anchor, and those of the `added` statements that are about it. Only what
    /// differs from the version before is written. Returns the number of such statements.
    pub(super) fn write_ranges(
        &self,
        at: GraphAt,
        anchor: Anchor,
        added: impl Iterator<Item = Triple>,
    ) -> Result<u32> {
        let with_placeholder = |triple: Triple| {
            let end = anchor.position_in(triple)?;
            Some(replaced(self.terms.of(triple), end, TermId::PLACEHOLDER))
        };
        let mut begun: Vec<[TermId; 3]> = added.filter_map(with_placeholder).collect();
        let size = begun.len() as u32;
        let mut ended = self.open_ranges(at)?;
        begun.retain(|range| !ended.remove(range));
        begun.sort_unstable();
        self.retract(at, ended)?;
        self.assert(at, begun)?;
        let row = (at.graph.0, at.version, self.terms.id(anchor.term).0, size);
        self.execute("INSERT INTO anchors VALUES (?, ?, ?, ?)", row)?;
        Ok(size)
    }

    fn open_ranges(&self, at: GraphAt) -> Result<FxHashSet<[TermId; 3]>> {
        let ranges = ENDS.into_iter().flat_map(|end| {
            let pattern = replaced([None; 3], end, Some(TermId::PLACEHOLDER));
            self.snapshot.stored_rows(at.graph, at.version..=at.version, pattern)
        });
        ranges.map(|range| Ok(range?.triple)).collect()
    }
}
