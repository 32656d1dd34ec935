//! Finds the terms of a release whose deprecation is announced.

use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::model::announcements::announced_day;
use crate::rdf::well_known::DEPRECATE_ON;
use crate::rdf::{Graph, Iri};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::collections::BTreeMap;

/// Returns the descriptions of the subjects that have an announcement.
pub fn descriptions(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
) -> Result<Graph> {
    let plain = list.layers(release, &[Part::Plain]);
    let mut statements = Vec::new();
    for (subject, _) in snapshot.matching(&plain, [None, Some(DEPRECATE_ON), None])?.descriptions()
    {
        statements.extend(snapshot.description(&plain, subject)?);
    }
    Ok(statements.into())
}

/// Returns each term in use that has an announcement, with its day.
pub fn days(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
) -> Result<BTreeMap<Iri, Date>> {
    let graph = descriptions(snapshot, list, release)?;
    let scope = release.scope(snapshot.dictionary_mut());
    let dictionary = snapshot.dictionary();
    let terms = graph.descriptions().filter(|&(subject, _)| scope.covers(dictionary, subject));
    Ok(terms
        .filter_map(|(term, about)| {
            Some((dictionary.iri(term), announced_day(dictionary, &scope, about)?))
        })
        .collect())
}
