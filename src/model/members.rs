//! What a version holds, if its list borrows terms or is a group.
//!
//! Such a version holds the versions of other lists, which are called its list's *neighbours*. The
//! model sees those as a graph of a few kinds of statement: the `dcterms:isVersionOf` and
//! `dcterms:issued` of their versions, the lender's `owl:deprecated true`, and the group's
//! `dcterms:hasPart` for each part that has begun.

use super::{Chains, Scope};
use crate::date::Date;
use crate::rdf::well_known::{HAS_PART, HAS_VERSION, ISSUED};
use crate::rdf::{Dictionary, Graph, Id};

/// Returns what the list's version of a day holds, sorted by id. For each borrowed term and each
/// part, that is its version of the day. One that has no known version is held itself.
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
        // A group's own file may name further parts, such as documents, and describe their
        // versions.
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

/// Returns a document's newest version on a day. Documents are often dated in plain text.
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
