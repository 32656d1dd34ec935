//! Finds in a vocabulary's history which translations are out of date.

use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::model::translations::{self, Confirmation, Outdated};
use crate::rdf::well_known::{HAS_VERSION, ISSUED};
use crate::rdf::{Graph, Id};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::collections::BTreeSet;

/// Returns the confirmations of one subject of a vocabulary, or else all of them. They are sorted.
pub fn confirmations(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    subject: Option<Id>,
) -> Result<Vec<Confirmation>> {
    let iri = subject.map(|subject| snapshot.dictionary().text(subject));
    Ok(snapshot.records().confirmations(vocabulary.stored.dataset, iri)?)
}

/// Returns the subjects whose translations are looked after, which are the list and its terms in use. `plain` is
/// the newest plain view. A list that borrows its terms has none, because their texts are the lender's.
pub fn subjects(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    plain: &Graph,
) -> Vec<Id> {
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    let dictionary = snapshot.dictionary();
    if !scope.settings.kind.defines_terms() {
        return Vec::new();
    }
    let mut terms = scope.inventory(dictionary, plain).terms;
    terms.retain(|&term| !scope.is_deprecated(dictionary, plain.about(term)));
    dictionary.sort(&mut terms);
    [scope.list].into_iter().chain(terms).collect()
}

/// Returns the out-of-date translations of some `subjects` in the newest release. `plain` must have their descriptions.
pub fn outdated(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    plain: &Graph,
    subjects: &[Id],
) -> Result<Vec<Outdated>> {
    let settings = vocabulary.settings();
    let mut found = Vec::new();
    for &subject in subjects {
        if translations::translated(snapshot.dictionary(), settings, plain, subject).is_empty() {
            continue;
        }
        let past = past_states(snapshot, vocabulary, subject)?;
        let states = Vec::from_iter(past.iter().chain([plain]));
        let confirmed = confirmations(snapshot, vocabulary, Some(subject))?;
        found.extend(translations::outdated(
            snapshot.dictionary(),
            settings,
            subject,
            &states,
            &confirmed,
        ));
    }
    Ok(found)
}

/// Loads a subject's description as of each of its versions but the newest, oldest first. A translation may
/// have come without a version, so where the settings allow that, the state before each version is loaded too.
fn past_states(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    subject: Id,
) -> Result<Vec<Graph>> {
    let [links, versions] =
        [Part::Links, Part::Versions].map(|part| vocabulary.layers(vocabulary.newest(), &[part]));
    let links = snapshot.matching(&links, [Some(subject), Some(HAS_VERSION), None])?;
    if links.len() < 2 {
        return Ok(Vec::new());
    }
    let mut dates = BTreeSet::new();
    for link in links.iter() {
        let issued = snapshot.matching(&versions, [Some(link.object), Some(ISSUED), None])?;
        dates.extend(
            issued
                .iter()
                .filter_map(|issued| Date::of_literal(snapshot.dictionary(), issued.object)),
        );
    }
    let has_unversioned = |release: &&Release| {
        let content = &release.details.settings.content;
        !content.versioned_languages.is_empty() || !content.unversioned_properties.is_empty()
    };
    let earlier =
        dates.iter().skip(1).filter_map(|&date| vocabulary.before(date)).filter(has_unversioned);
    let earlier = Vec::from_iter(earlier.map(|release| release.date));
    dates.pop_last();
    dates.extend(earlier);
    let mut states = Vec::new();
    for release in dates.into_iter().filter_map(|date| vocabulary.until(Some(date)).last()) {
        states.push(
            snapshot.description(&vocabulary.layers(release, &[Part::Plain]), subject)?.into(),
        );
    }
    Ok(states)
}
