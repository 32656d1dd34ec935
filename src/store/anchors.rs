//! The statements that a list version shares with the one before it, stored once.
//!
//! Each release has a list version, which holds every term's version and is linked to by many of
//! them. Nearly all of those statements differ from the last release's only in the list version's
//! IRI. So that IRI is recorded as the release's *anchor*, and such a statement is stored with a
//! [placeholder](TermId::PLACEHOLDER) in its stead. The row is called a *range*, because its
//! `since` and `until` give the range of releases for whose anchors the statement is true.

use super::{GraphId, Result, Snapshot, TermId, VersionNumber};
use crate::rdf::Id;
use crate::rdf::well_known::{IS_REPLACED_BY, IS_VERSION_OF, ISSUED, REPLACES, STATUS};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// The properties that place a list version in its chain. They are never stored as ranges, since no
/// two releases share them, and a status can change later. This list is part of the storage format.
pub const CHAIN_PROPERTIES: [Id; 5] = [IS_VERSION_OF, ISSUED, STATUS, REPLACES, IS_REPLACED_BY];

/// The positions in a triple at which a placeholder can stand: the subject and the object.
pub(super) const ENDS: [usize; 2] = [0, 2];

/// Returns the position of the anchor in a triple that has it at exactly one end.
pub(super) fn position_of<T: PartialEq>(anchor: T, triple: [T; 3]) -> Option<usize> {
    match ENDS.map(|end| triple[end] == anchor) {
        [true, false] => Some(0),
        [false, true] => Some(2),
        _ => None,
    }
}

/// The anchors of one graph. Only the graph of a vocabulary's versions has any.
#[derive(Debug, Default)]
pub struct Anchors {
    /// Each anchor with its release, oldest first.
    in_order: Vec<(VersionNumber, TermId)>,
    versions: FxHashMap<TermId, VersionNumber>,
}

impl Anchors {
    pub fn is_empty(&self) -> bool {
        self.in_order.is_empty()
    }

    /// Returns the release whose anchor a term is.
    pub fn version_of(&self, term: TermId) -> Option<VersionNumber> {
        self.versions.get(&term).copied()
    }

    /// Returns the anchors of some releases, oldest first.
    pub fn of(&self, versions: Range<VersionNumber>) -> &[(VersionNumber, TermId)] {
        let rest = &self.in_order[self.in_order.partition_point(|&(at, _)| at < versions.start)..];
        &rest[..rest.partition_point(|&(at, _)| at < versions.end)]
    }
}

impl Snapshot {
    /// Returns a graph's anchors. A file of format 1 has none.
    pub(super) fn anchors(&self, graph: GraphId) -> Result<Arc<Anchors>> {
        if let Some(anchors) = self.layout().anchors.get(&graph) {
            return Ok(Arc::clone(anchors));
        }
        let mut anchors = Anchors::default();
        if self.has_format_2() {
            let select = "SELECT version, term FROM anchors WHERE graph = ? ORDER BY version";
            anchors.in_order =
                self.rows(select, [graph.0], |row| Ok((row.get(0)?, TermId(row.get(1)?))))?;
            anchors.versions = anchors.in_order.iter().map(|&(at, term)| (term, at)).collect();
        }
        Ok(Arc::clone(self.layout().anchors.entry(graph).or_insert(Arc::new(anchors))))
    }
}
