//! The statements that a list version shares with the one before it, stored once.
//!
//! Each release has a list version, which holds every term's version and is linked to by many of
//! them. Nearly all of those statements differ from the last release's only in the list version's
//! IRI. So that IRI is recorded as the release's *anchor*, and such a statement is stored with a
//! [placeholder](TermId::PLACEHOLDER) in its stead. The row is called a *range*, because its
//! `since` and `until` give the range of releases for whose anchors the statement is true.

use super::{TermId, VersionNumber};
use crate::rdf::well_known::{IS_REPLACED_BY, IS_VERSION_OF, ISSUED, REPLACES, STATUS};
use crate::rdf::{Graph, Id, Triple};
use rustc_hash::FxHashMap;
use std::ops::Range;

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

/// The list version of the release that a change belongs to.
#[derive(Clone, Copy)]
pub struct Anchor<'a> {
    pub term: Id,
    /// If the change has only some of the statements about the anchor, these are the last release's
    /// statements that it speaks for, written with the new anchor. All the others go on holding.
    pub restated: Option<&'a Graph>,
}

/// Returns whether a statement about a list version is one that is stored as a range.
pub fn is_range(list_version: Id, triple: Triple) -> bool {
    position_of(list_version, triple.ids()).is_some()
        && !CHAIN_PROPERTIES.contains(&triple.predicate)
}

/// The anchors of one graph. Only the graph of a vocabulary's versions has any.
#[derive(Debug, Default)]
pub struct Anchors {
    /// Each anchor with its release, oldest first.
    in_order: Vec<(VersionNumber, TermId)>,
    versions: FxHashMap<TermId, VersionNumber>,
}

impl Anchors {
    /// Takes each anchor with the number of its release, oldest first.
    pub fn new(in_order: Vec<(VersionNumber, TermId)>) -> Self {
        let versions = in_order.iter().map(|&(release, term)| (term, release)).collect();
        Self { in_order, versions }
    }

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
