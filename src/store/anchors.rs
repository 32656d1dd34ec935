//! Anchors and ranges, by which the statements that successive list versions share are stored once.
//!
//! Each release has a list version, which has every term's version as a part, and to which many of
//! those versions link back. Nearly all of these statements differ from the last release's only in
//! the list version's IRI. So that IRI is recorded as the release's *anchor*, and such a statement
//! is stored with a [placeholder](TermId::PLACEHOLDER) where the anchor would be. The row is called
//! a *range*, because its `since` and `until` give the range of releases for whose anchors the
//! statement is true.
//!
//! For example, the row `PLACEHOLDER dcterms:hasPart v` with `since` 2 and `until` 5 stands for
//! three statements: one each about the list versions of releases 2, 3 and 4.

use super::{TermId, VersionNumber};
use crate::rdf::well_known::{IS_REPLACED_BY, IS_VERSION_OF, ISSUED, REPLACES, STATUS};
use crate::rdf::{Graph, Id, Triple};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The properties that link a list version to its list, its date, its status and its neighbours.
/// Statements with these properties are never stored as ranges, because most of their values differ
/// in each release, and a status can change later. This list is part of the storage format.
pub const CHAIN_PROPERTIES: [Id; 5] = [IS_VERSION_OF, ISSUED, STATUS, REPLACES, IS_REPLACED_BY];

/// The *ends* of a triple, which are the positions of its subject and its object. A placeholder can
/// stand only at an end.
pub(super) const ENDS: [usize; 2] = [0, 2];

/// Returns 0 if `anchor` is the triple's subject, and 2 if it is the object. Returns `None` if it
/// is both or neither.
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
    /// This is `None` if the change adds every statement about the new list version. If the release
    /// was minted from an excerpt of the history, this holds the excerpt's statements about the
    /// last list version, with the new list version put in its place. The range of such a statement
    /// ends unless the change adds the statement again. All other ranges go on holding.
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
    /// The number and the anchor of each release, oldest first.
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

    /// If a term is the anchor of a release, returns the number of that release.
    pub fn version_of(&self, term: TermId) -> Option<VersionNumber> {
        self.versions.get(&term).copied()
    }

    /// Returns the anchors of some releases, oldest first.
    pub fn of(&self, versions: Range<VersionNumber>) -> &[(VersionNumber, TermId)] {
        let rest = &self.in_order[self.in_order.partition_point(|&(at, _)| at < versions.start)..];
        &rest[..rest.partition_point(|&(at, _)| at < versions.end)]
    }
}
