//! Works out what a list version holds, for a list that borrows its terms and for a group.
//!
//! The members of such a version are versions from other lists: the lender, or the group's parts.
//! Those lists are called *neighbours*, and the model sees them only as a small graph. That graph
//! has the `dcterms:isVersionOf` and `dcterms:issued` of their versions, `owl:deprecated true` for
//! each term that the lender has deprecated, and the group's `dcterms:hasPart` for each part that
//! already has a release.

use super::{Chains, Scope};
use crate::date::Date;
use crate::rdf::well_known::{HAS_PART, HAS_VERSION, ISSUED};
use crate::rdf::{Dictionary, Graph, Id};

/// Returns the members of a list version that is issued on `day`, for a group or a list that
/// borrows its terms. Each member is the newest version, as of `day`, of a part of the group or of
/// a borrowed term. If no version is known, the part or the term itself is the member. The result
/// is sorted by id.
pub fn of(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    plain: &Graph,
    neighbours: &Graph,
    day: Date,
) -> Vec<Id> {
    let chains = Chains::read(dictionary, neighbours);
    let held = |owner| chains.on(owner, day).map(|version| version.iri);
    let mut members: Vec<Id> = if scope.settings.kind.is_group() {
        // A group's parts are the lists that `neighbours` gives for it, and anything else, such as
        // a document, that the group's own file (`plain`) names with `dcterms:hasPart`.
        let parts = [neighbours, plain]
            .into_iter()
            .flat_map(|graph| graph.about(scope.list).objects(HAS_PART));
        let version = |part| {
            held(part).or_else(|| version_of_document(dictionary, plain, part, day)).unwrap_or(part)
        };
        parts.filter(|&part| dictionary.is_iri(part)).map(version).collect()
    } else {
        let terms = scope.inventory(dictionary, plain).terms.into_iter();
        terms
            .filter(|&term| !scope.is_deprecated(dictionary, plain.about(term)))
            .map(|term| held(term).unwrap_or(term))
            .collect()
    };
    members.sort_unstable();
    members.dedup();
    members
}

/// Returns the newest version, as of `day`, of a document that a group names as one of its parts. A
/// document's `dcterms:issued` is often plain text, so any text with a date in it is accepted.
fn version_of_document(
    dictionary: &Dictionary,
    plain: &Graph,
    document: Id,
    day: Date,
) -> Option<Id> {
    let dated = |version| {
        let issued = plain.about(version).object(ISSUED)?;
        let (date, _) = Date::find_in(dictionary.text(issued))?;
        Some((date, dictionary.key(version), version))
    };
    let versions = plain.about(document).objects(HAS_VERSION).filter_map(dated);
    versions.filter(|&(issued, ..)| issued <= day).max().map(|(.., version)| version)
}
