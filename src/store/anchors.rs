//! Anchors and ranges, which let the file store a statement once when successive list versions all
//! make it.
//!
//! Each release has a list version. It links to a version of every term with `dcterms:hasPart`, and
//! many of those versions link back. Nearly all of these statements differ from the last release's
//! only in the list version's IRI. So that IRI is recorded as the release's *anchor*, and such a
//! statement is stored with a [placeholder](TermId::PLACEHOLDER) where the anchor would be. The row
//! is called a *range*, because its `since` and `until` give the range of releases for whose
//! anchors the statement is true.
//!
//! For example, the row `PLACEHOLDER dcterms:hasPart v` with `since` 2 and `until` 5 stands for
//! three statements: one each about the list versions of releases 2, 3 and 4.

use super::{TermId, VersionNumber};
use crate::rdf::well_known::{IS_REPLACED_BY, IS_VERSION_OF, ISSUED, REPLACES, STATUS};
use crate::rdf::{Graph, Id, Triple};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The properties that link a list version to its list, its date, its status, and the list versions
/// before and after it. A statement with one of these always has its own row, and never shares a
/// row with other releases (a [range](self)). That is because most of their values differ in each
/// release, and a status can change later. This list is part of the storage format.
pub const CHAIN_PROPERTIES: [Id; 5] = [IS_VERSION_OF, ISSUED, STATUS, REPLACES, IS_REPLACED_BY];

/// The positions of the subject and the object in a triple, which are called its *ends*. Only these
/// can hold [`TermId::PLACEHOLDER`], the id that stands in for a list version.
pub(super) const ENDS: [usize; 2] = [0, 2];

/// Returns the position of `anchor` (a list version, or its placeholder) in a triple: 0 for the
/// subject and 2 for the object. Returns `None` if it is both or neither.
pub(super) fn position_of<T: PartialEq>(anchor: T, triple: [T; 3]) -> Option<usize> {
    match ENDS.map(|end| triple[end] == anchor) {
        [true, false] => Some(0),
        [false, true] => Some(2),
        _ => None,
    }
}

/// The list version of the release that is being written. The store calls it the release's
/// *anchor*, and stores most statements about it in rows that successive releases share.
#[derive(Clone, Copy)]
pub struct Anchor<'a> {
    pub term: Id,
    /// The statements about the previous list version that this release has worked out afresh, with
    /// the new list version substituted for the previous one. Each applies to the new list version
    /// only if the release adds it. All other statements in [shared rows](self) carry over to the
    /// new list version automatically.
    ///
    /// This is set if the release was minted from an excerpt of the history, and then has the
    /// statements that the excerpt held. It is `None` if the release adds every statement about its
    /// list version.
    pub restated: Option<&'a Graph>,
}

/// Returns whether a triple is stored as a *range*, which is one row that successive list versions
/// share. It is if `list_version` is its subject or its object (but not both), unless its property
/// is one of [`CHAIN_PROPERTIES`], such as the date or the status.
pub fn is_range(list_version: Id, triple: Triple) -> bool {
    position_of(list_version, triple.ids()).is_some()
        && !CHAIN_PROPERTIES.contains(&triple.predicate)
}

/// The *anchors* of one stored graph: for each release, the id of its list version's IRI. Only the
/// graph that holds a vocabulary's versions has any.
#[derive(Debug, Default)]
pub struct Anchors {
    /// The number of each release and the id of its list version, oldest first.
    in_order: Vec<(VersionNumber, TermId)>,
    versions: FxHashMap<TermId, VersionNumber>,
}

impl Anchors {
    /// Takes a pair for each release, oldest first: the release's number and the id of its list
    /// version.
    pub fn new(in_order: Vec<(VersionNumber, TermId)>) -> Self {
        let versions = in_order.iter().map(|&(release, term)| (term, release)).collect();
        Self { in_order, versions }
    }

    pub fn is_empty(&self) -> bool {
        self.in_order.is_empty()
    }

    /// If `term` is the IRI of a release's list version, returns the number of that release.
    pub fn version_of(&self, term: TermId) -> Option<VersionNumber> {
        self.versions.get(&term).copied()
    }

    /// Returns the number and the list version of each release in `versions`, oldest first.
    pub fn of(&self, versions: Range<VersionNumber>) -> &[(VersionNumber, TermId)] {
        let rest = &self.in_order[self.in_order.partition_point(|&(at, _)| at < versions.start)..];
        &rest[..rest.partition_point(|&(at, _)| at < versions.end)]
    }
}
