//! What a version holds, if its list borrows terms or is a group.
//!
//! Such a version holds the versions of other lists, which are called its list's *neighbours*. The
//! model sees those as a graph of a few kinds of statement: the `dcterms:isVersionOf` and
//! `dcterms:issued` of their versions, the lender's `owl:deprecated true`, and the group's
//! `dcterms:hasPart` for each part that has begun.

use super::{Chains, Scope};
use crate::date::Date;
use crate::rdf::well_known::HAS_PART;
use crate::rdf::{Dictionary, Graph, Id};

/// Returns what the list's version of a day holds, sorted by id. For each borrowed term and each part,
/// that is its version of the day. One that has no known version is held itself.
pub fn of(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    plain: &Graph,
    neighbours: &Graph,
    day: Date,
) -> Vec<Id> {
    let (owners, chains): (Vec<Id>, _) = if scope.settings.kind.is_group() {
        // A group's own file may name further parts, such as documents, and describe their versions.
        let all = neighbours.union(plain);
        let parts = all.about(scope.list).objects(HAS_PART).filter(|&part| dictionary.is_iri(part));
        (parts.collect(), Chains::read(dictionary, &all))
    } else {
        let mut terms = scope.inventory(dictionary, plain).terms;
        terms.retain(|&term| !scope.is_deprecated(dictionary, plain.about(term)));
        (terms, Chains::read(dictionary, neighbours))
    };
    let held = |owner| chains.on(owner, day).map_or(owner, |version| version.iri);
    let mut members: Vec<Id> = owners.into_iter().map(held).collect();
    members.sort_unstable();
    members.dedup();
    members
}
