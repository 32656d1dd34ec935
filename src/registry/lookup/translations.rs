//! Finds in a vocabulary's history which translations are out of date.

use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::model::translations::{self, Confirmation, Outdated};
use crate::rdf::well_known::{HAS_VERSION, ISSUED, REPLACES};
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
        let past = past_of(snapshot, vocabulary, subject)?;
        let states = Vec::from_iter(past.states.iter().chain([plain]));
        found.extend(translations::outdated(
            snapshot.dictionary(),
            settings,
            subject,
            &states,
            &past.confirmations,
        ));
    }
    Ok(found)
}

/// What the history says about the translations of one subject.
#[derive(Default)]
struct Past {
    /// The subject's description as of each of its versions but the newest, oldest first.
    states: Vec<Graph>,
    confirmations: Vec<Confirmation>,
}

/// Loads the past of a subject. A term that has taken the place of another, as after a renaming, has that one's past too.
fn past_of(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary, subject: Id) -> Result<Past> {
    let mut past = Past::default();
    let mut term = subject;
    let mut until: Option<&Release> = None;
    loop {
        let mut dates = version_dates(snapshot, vocabulary, term)?;
        dates.retain(|&date| until.is_none_or(|until| date <= until.date));
        let before_first = dates.first().and_then(|&first| vocabulary.before(first));
        // A translation may have come without a version. Where the settings allow that, the state before each version counts too.
        let earlier = dates.iter().skip(1).filter_map(|&date| vocabulary.before(date));
        let earlier = Vec::from_iter(
            earlier.filter(|release| has_unversioned(release)).map(|release| release.date),
        );
        match until {
            Some(until) => dates.extend([until.date]),
            None => dates = dates.iter().rev().skip(1).copied().collect(),
        }
        dates.extend(earlier);
        for release in
            dates.into_iter().rev().filter_map(|date| vocabulary.until(Some(date)).last())
        {
            let state: Graph =
                snapshot.description(&vocabulary.layers(release, &[Part::Plain]), term)?.into();
            past.states.push(if term == subject {
                state
            } else {
                state.renamed(|id| if id == term { subject } else { id })
            });
        }
        past.confirmations.extend(confirmations(snapshot, vocabulary, Some(term))?);
        let Some(before_first) = before_first else { break };
        let Some(earlier_term) = predecessor(snapshot, vocabulary, term, before_first)? else {
            break;
        };
        (term, until) = (earlier_term, Some(before_first));
    }
    past.states.reverse();
    Ok(past)
}

fn has_unversioned(release: &Release) -> bool {
    let content = &release.details.settings.content;
    !content.versioned_languages.is_empty() || !content.unversioned_properties.is_empty()
}

fn version_dates(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    subject: Id,
) -> Result<BTreeSet<Date>> {
    let [links, versions] =
        [Part::Links, Part::Versions].map(|part| vocabulary.layers(vocabulary.newest(), &[part]));
    let mut dates = BTreeSet::new();
    for link in snapshot.matching(&links, [Some(subject), Some(HAS_VERSION), None])?.iter() {
        let issued = snapshot.matching(&versions, [Some(link.object), Some(ISSUED), None])?;
        dates.extend(
            issued
                .iter()
                .filter_map(|issued| Date::of_literal(snapshot.dictionary(), issued.object)),
        );
    }
    Ok(dates)
}

/// Returns the term whose place a `term` has taken. It was in use in the release `before` that term. Of several, it is the one
/// that has the most texts in common with it.
fn predecessor(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    term: Id,
    before: &Release,
) -> Result<Option<Id>> {
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    let [now, then] =
        [vocabulary.newest(), before].map(|release| vocabulary.layers(release, &[Part::Plain]));
    let mut found = Vec::new();
    for link in snapshot.matching(&now, [None, None, Some(term)])?.iter() {
        if link.predicate == REPLACES
            || !scope.is_replacement_link(snapshot.dictionary(), link.predicate)
        {
            continue;
        }
        let own = snapshot.matching(&now, [Some(term), None, None])?;
        let former = snapshot.matching(&then, [Some(link.subject), None, None])?;
        let dictionary = snapshot.dictionary();
        if !former.is_empty() && !scope.is_deprecated(dictionary, former.about(link.subject)) {
            let texts = former.iter().filter(|text| dictionary.language(text.object).is_some());
            let shared = texts.filter(|text| own.about(term).has(text.predicate, text.object));
            found.push((shared.count(), link.subject));
        }
    }
    let best =
        found.into_iter().max_by_key(|&(shared, old)| (shared, snapshot.dictionary().text(old)));
    Ok(best.map(|(_, old)| old))
}
