//! Finds the translations that are out of date, because their source text has changed since they were made.

use super::{PropertyTexts, Text, digest, translated, wordings};
use crate::change::Delta;
use crate::model::Scope;
use crate::model::text_resources::takes_text_resources;
use crate::rdf::well_known::{LITERAL_FORM, VALUE};
use crate::rdf::{Dictionary, Graph, Id, IdSet};
use crate::settings::Settings;
use std::collections::{BTreeMap, BTreeSet};

pub use crate::confirmation::Confirmation;

/// The most wordings of one property among which every choice is tried.
const MOST_MIXED: usize = 12;

/// The translation of one property of one subject into one language, which is out of date.
#[derive(Debug, Clone)]
pub struct Outdated {
    pub subject: Id,
    pub property: Id,
    pub language: String,
    /// The source texts that it translates. This is empty if the history does not have them.
    pub former_sources: Vec<Text>,
}

/// Returns the translations of a subject that are out of date in the last of its `states`. Those are its
/// descriptions after each change, oldest first. `confirmations` are those of the subject.
pub fn outdated(
    dictionary: &Dictionary,
    settings: &Settings,
    subject: Id,
    states: &[&Graph],
    confirmations: &[Confirmation],
) -> Vec<Outdated> {
    let Some(now) = states.last() else { return Vec::new() };
    let mut found = Vec::new();
    for (property, _) in translated(dictionary, settings, now, subject) {
        let history = Vec::from_iter(states.iter().map(|state| {
            let texts = PropertyTexts::of(dictionary, settings, state, subject, property);
            (digest(wordings(dictionary, &texts.sources)), texts)
        }));
        let Some((source, texts)) = history.last() else { continue };
        let is_settled = |(former, texts): &(String, PropertyTexts)| {
            texts.sources.is_empty() || former == source
        };
        if confirmations.is_empty() && history.iter().all(is_settled) {
            continue;
        }
        for (language, translations) in &texts.translations {
            let translation = digest(wordings(dictionary, translations));
            let own = Vec::from_iter(confirmations.iter().filter(|confirmation| {
                confirmation.translation == translation
                    && confirmation.language == *language
                    && confirmation.property == dictionary.text(property)
            }));
            let mut fitting = Vec::from_iter(own.iter().map(|confirmation| &confirmation.source));
            if own.iter().all(|confirmation| !confirmation.was_outdated) {
                fitting.extend(made_from(dictionary, &history, language, &translation));
            }
            if !fitting.contains(&source) {
                let former = history.iter().rfind(|(source, _)| fitting.contains(&source));
                let former_sources = match former {
                    Some((_, texts)) => texts.sources.clone(),
                    None => mixed_sources(dictionary, &history, &fitting),
                };
                found.push(Outdated {
                    subject,
                    property,
                    language: language.clone(),
                    former_sources,
                });
            }
        }
    }
    found
}

/// Returns the hash of the source texts that a `translation` was made from. One that came before its source text counts as
/// made from the first. One that has come back beside a text that it stood beside before, as after an undo, is not made anew.
fn made_from<'h>(
    dictionary: &Dictionary,
    history: &'h [(String, PropertyTexts)],
    language: &str,
    translation: &str,
) -> Option<&'h String> {
    let lacks_it = |(_, texts): &(String, PropertyTexts)| {
        digest(wordings(dictionary, texts.in_language(language))) != translation
    };
    let sources_in = |period: &'h [(String, PropertyTexts)]| {
        let states = period.iter().filter(|(_, texts)| !texts.sources.is_empty());
        Vec::from_iter(states.map(|(source, _)| source))
    };
    let periods = Vec::from_iter(history.split(lacks_it).map(sources_in));
    let on_arrival = periods.last()?.first()?;
    periods.iter().find(|sources| sources.contains(on_arrival))?.first().copied()
}

/// Finds the source texts that have one of the `hashes`, where they never stood together. That happens when several
/// texts have changed and a translator has dealt with only some of them.
fn mixed_sources(
    dictionary: &Dictionary,
    history: &[(String, PropertyTexts)],
    hashes: &[&String],
) -> Vec<Text> {
    let mut all =
        Vec::from_iter(history.iter().flat_map(|(_, texts)| texts.sources.iter().copied()));
    all.sort_unstable_by_key(|text| text.wording.object);
    all.dedup_by_key(|text| text.wording.object);
    if all.len() > MOST_MIXED {
        return Vec::new();
    }
    let choice = |bits: usize| {
        Vec::from_iter((0..all.len()).filter(|at| bits >> at & 1 == 1).map(|at| all[at]))
    };
    let mut choices = (1..1 << all.len()).map(choice);
    choices.find(|texts| hashes.contains(&&digest(wordings(dictionary, texts)))).unwrap_or_default()
}

/// What a new release does to its translations.
#[derive(Default)]
pub struct Judgement {
    /// The confirmations of translations that the release leaves as they were, and the records of new
    /// translations that were made from an earlier source text.
    pub confirmations: Vec<Confirmation>,
    /// The subject, the property and the language of each translation that the release makes out of date, or
    /// that is out of date when it arrives.
    pub outdated: Vec<(Id, Id, String)>,
}

/// Compares a `new` plain view with the `last`. The `claims` say from which source texts the release's
/// translators have worked.
pub fn judge(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    [last, new]: [&Graph; 2],
    claims: &[Confirmation],
) -> Judgement {
    let digests = |graph: &Graph, subject, property, language: &str| {
        let texts = PropertyTexts::of(dictionary, scope.settings, graph, subject, property);
        [&texts.sources[..], texts.in_language(language)]
            .map(|texts| digest(wordings(dictionary, texts)))
    };
    let mut judgement = Judgement::default();
    let mut confirmed = Vec::new();
    for claim in claims {
        let ids = dictionary.find_iri(&claim.term).zip(dictionary.find_iri(&claim.property));
        let Some((subject, property)) = ids else { continue };
        let [source, translation] = digests(new, subject, property, &claim.language);
        if translation != claim.translation {
            continue;
        }
        let [_, former_translation] = digests(last, subject, property, &claim.language);
        let is_new = former_translation != translation;
        let was_outdated = source != claim.source;
        let place = (subject, property, claim.language.clone());
        if was_outdated {
            judgement.outdated.push(place)
        } else {
            confirmed.push(place)
        }
        // A term that is renamed in this release has all its translations anew, also those that are only confirmed.
        if is_new == was_outdated || last.about(subject).is_empty() {
            judgement.confirmations.push(Confirmation { was_outdated, ..claim.clone() });
        }
    }
    confirmed.sort_unstable();

    for subject in reworded_subjects(dictionary, last, new) {
        let is_tracked = subject == scope.list || scope.covers(dictionary, subject);
        if !is_tracked || scope.is_deprecated(dictionary, new.about(subject)) {
            continue;
        }
        for (property, now) in translated(dictionary, scope.settings, new, subject) {
            let before = PropertyTexts::of(dictionary, scope.settings, last, subject, property);
            let are_same = |a: &[Text], b: &[Text]| {
                digest(wordings(dictionary, a)) == digest(wordings(dictionary, b))
            };
            if before.sources.is_empty() || are_same(&before.sources, &now.sources) {
                continue;
            }
            for (language, texts) in now.translations {
                let is_unchanged = are_same(before.in_language(&language), &texts);
                let place = (subject, property, language);
                if is_unchanged && confirmed.binary_search(&place).is_err() {
                    judgement.outdated.push(place);
                }
            }
        }
    }
    judgement
}

/// Says from which source texts the translations were made that came with an `amended` release, if its replacement
/// changes those texts. The history will have only the `last` release before it and the `new` one.
pub fn claims_of_amended(
    dictionary: &Dictionary,
    settings: &Settings,
    [last, amended, new]: [&Graph; 3],
) -> Vec<Confirmation> {
    let mut claims = Vec::new();
    for subject in reworded_subjects(dictionary, amended, new) {
        for (property, now) in translated(dictionary, settings, new, subject) {
            let [earlier, then] = [last, amended]
                .map(|graph| PropertyTexts::of(dictionary, settings, graph, subject, property));
            let hash = |texts: &[Text]| digest(wordings(dictionary, texts));
            if then.sources.is_empty() || hash(&then.sources) == hash(&now.sources) {
                continue;
            }
            for (language, texts) in now.translations {
                let translation = hash(&texts);
                if translation == hash(then.in_language(&language))
                    && translation != hash(earlier.in_language(&language))
                {
                    let [term, property] =
                        [subject, property].map(|id| dictionary.text(id).to_owned());
                    claims.push(Confirmation {
                        term,
                        property,
                        language,
                        source: hash(&then.sources),
                        translation,
                        was_outdated: false,
                    });
                }
            }
        }
    }
    claims
}

/// Says from which source texts the translations were made that a `proposed` graph changes, if no `stated` claim does.
/// A translation keeps its `earlier` claim. One whose source text is proposed with it needs none.
pub fn implied_claims(
    dictionary: &Dictionary,
    settings: &Settings,
    [released, proposed]: [&Graph; 2],
    stated: &[Confirmation],
    earlier: &[Confirmation],
) -> Vec<Confirmation> {
    let key = |claim: &Confirmation| {
        [&claim.term, &claim.property, &claim.language, &claim.translation].map(String::clone)
    };
    let stated = BTreeSet::from_iter(stated.iter().map(key));
    let earlier = BTreeMap::from_iter(earlier.iter().map(|claim| (key(claim), claim)));
    let hash = |texts: &[Text]| digest(wordings(dictionary, texts));
    let mut claims = Vec::new();
    for subject in reworded_subjects(dictionary, released, proposed) {
        for (property, now) in translated(dictionary, settings, proposed, subject) {
            let before = PropertyTexts::of(dictionary, settings, released, subject, property);
            if hash(&before.sources) != hash(&now.sources) {
                continue;
            }
            for (language, texts) in &now.translations {
                let claim = Confirmation {
                    term: dictionary.text(subject).to_owned(),
                    property: dictionary.text(property).to_owned(),
                    language: language.clone(),
                    source: hash(&now.sources),
                    translation: hash(texts),
                    was_outdated: false,
                };
                let is_changed = claim.translation != hash(before.in_language(language));
                if is_changed && !stated.contains(&key(&claim)) {
                    claims.push(earlier.get(&key(&claim)).map_or(claim, |&kept| kept.clone()));
                }
            }
        }
    }
    claims.sort();
    claims
}

/// Returns the subjects of the `last` release that have lost or gained a text or another value.
fn reworded_subjects(dictionary: &Dictionary, last: &Graph, new: &Graph) -> IdSet {
    if last.is_empty() {
        return IdSet::default();
    }
    let delta = Delta::between(last, new);
    let changed = || delta.removed.iter().chain(delta.added.iter());
    let mut subjects = IdSet::from_iter(changed().map(|statement| statement.subject));
    if changed().any(|statement| matches!(statement.predicate, LITERAL_FORM | VALUE)) {
        let links = new
            .iter()
            .filter(|link| takes_text_resources(link.predicate) && subjects.contains(&link.object));
        let owners = Vec::from_iter(links.map(|link| link.subject));
        subjects.extend(owners);
    }
    subjects.retain(|&subject| dictionary.is_iri(subject) && !last.about(subject).is_empty());
    subjects
}
