//! Reads one graph's rows exactly as they are stored. A row that several list versions share (a
//! [range](super::anchors)) is not expanded into its statements.

use super::index::{Matches, MemoryIndex};
use super::pattern::{Pattern, Span};
use super::rows::Rows;
use super::{GraphId, Result, Snapshot, StoreError, VersionNumber};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// An iterator over the rows of one graph that match a pattern, read from the file or from memory.
pub enum StoredRows<'a> {
    File(Box<Rows<'a>>),
    Memory(Matches<Arc<MemoryIndex>>),
    /// Reading could not start. The iterator gives the error once, and then ends.
    Failed(Option<StoreError>),
}

impl Iterator for StoredRows<'_> {
    type Item = Result<Span>;

    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::File(rows) => rows.next(),
            Self::Memory(matches) => matches.next().map(Ok),
            Self::Failed(error) => error.take().map(Err),
        }
    }
}

impl Snapshot {
    /// Returns the rows that match a pattern exactly as they are stored. A row that several list
    /// versions share still has [`TermId::PLACEHOLDER`](super::TermId::PLACEHOLDER) in place of the
    /// list version.
    pub(super) fn stored_rows(
        &self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
    ) -> StoredRows<'_> {
        let rows = Rows::new(self.connection(), graph, versions.clone(), pattern);
        if !self.keeps_graphs() {
            return StoredRows::File(Box::new(rows));
        }
        let scan = self.segment(&[(graph, None)], *versions.end()).and_then(|segment| {
            Ok(match self.index(&segment)? {
                Some(index) => {
                    StoredRows::Memory(Matches::new(Arc::clone(index), versions, pattern))
                }
                None => StoredRows::File(Box::new(rows.charged_to(&segment.residence))),
            })
        });
        scan.unwrap_or_else(|error| StoredRows::Failed(Some(error)))
    }
}
