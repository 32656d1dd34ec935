//! Cautions about proposed changes that do not conflict with the newest release, but that may not
//! do what their proposer meant.

use crate::date::Date;
use crate::error::Result;
use crate::model::proposal::{PropertyChange, are_the_same};
use crate::model::{Contents, Part};
use crate::rdf::well_known::{DEPRECATED, TRUE};
use crate::rdf::{Dictionary, Graph, Id, Triple};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::store::EventSubject;
use crate::text::some_of;
use std::collections::BTreeSet;

/// How many releases before the newest are searched for the values that a proposal brings back.
const RECENT_RELEASES: usize = 10;
/// At most this many of a proposal's changes are compared with those releases.
const CHANGES_LOOKED_UP: usize = 500;

/// How many of a vocabulary's newest events are searched for an amendment or a withdrawal.
const EVENTS_LOOKED_AT: u32 = 5000;

/// How the caution about undoing starts.
pub const UNDOING: &str = "this undoes published changes to";

/// Returns a caution about changes to some `terms` that someone else deprecates, or has deprecated.
pub fn on_deprecated_terms(
    dictionary: &Dictionary,
    vocabulary: &Vocabulary,
    terms: impl Iterator<Item = Id>,
) -> Option<String> {
    let names =
        BTreeSet::from_iter(terms.map(|term| vocabulary.name_in_words(dictionary.text(term))));
    (!names.is_empty()).then(|| {
        format!(
            "this changes what is already deprecated, and leaves any successor as it is: {}",
            some_of(names.into_iter().map(str::to_owned), 5)
        )
    })
}

/// Returns a caution if any of some `changes` takes back what a recent release changed. A file that was
/// downloaded before that release does so by itself.
pub fn on_undoing(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    changes: &[PropertyChange],
) -> Result<Option<String>> {
    let mut places = BTreeSet::new();
    for release in vocabulary.releases.iter().rev().skip(1).take(RECENT_RELEASES) {
        let layers = vocabulary.layers(release, &[Part::Plain]);
        for change in changes.iter().take(CHANGES_LOOKED_UP) {
            let Some(property) = change.property else { continue };
            let then = Graph::from_iter(snapshot.description(&layers, change.subject)?);
            let dictionary = snapshot.dictionary();
            let values =
                Contents::of(dictionary, &then).of_property(dictionary, change.subject, property);
            if !then.is_empty() && goes_back_to(dictionary, change, &values) {
                places.insert(vocabulary.place_in_words(dictionary, change));
            }
        }
    }
    Ok((!places.is_empty()).then(|| {
        format!(
            "{UNDOING} {}; if that is not meant, as when a file is out of date, undo those in the proposal",
            some_of(places.into_iter(), 5)
        )
    }))
}

/// Returns a caution if a file's `changes` replace values that its author may never have seen. Those are
/// the values that came after the date in the file's `name`, or else with the newest release.
pub fn on_overwriting(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    name: &str,
    changes: &[PropertyChange],
) -> Result<Option<String>> {
    let newest = vocabulary.newest().date;
    let seen = match Date::find_in(name) {
        Some((date, _)) => vocabulary.until(Some(date)).last(),
        None => vocabulary.before(newest),
    };
    let Some(seen) = seen.filter(|seen| seen.date < newest) else { return Ok(None) };
    let layers = vocabulary.layers(seen, &[Part::Plain]);
    let mut places = BTreeSet::new();
    for change in changes {
        let then = snapshot.matching(&layers, [Some(change.subject), change.property, None])?;
        let dictionary = snapshot.dictionary();
        let is_later = |link: Triple| !dictionary.is_blank(link.object) && !then.contains(link);
        if change.delta().removed.about(change.subject).iter().any(is_later) {
            places.insert(vocabulary.place_in_words(dictionary, change));
        }
    }
    Ok((!places.is_empty()).then(|| {
        format!(
            "the file replaces values that were published after {}, in {}; if it was made before those, check that they should go",
            seen.date,
            some_of(places.into_iter(), 20)
        )
    }))
}

/// Returns a caution if a file may have been downloaded from a release that was then amended or withdrawn. What
/// that took back is erased, so nothing can tell whether the file brings it back. That release is the one of the date
/// in the file's `name`, or else the one to which something has happened last.
pub fn on_retracted_source(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    name: &str,
) -> Result<Option<String>> {
    let events = snapshot.records().newest_events(vocabulary.name(), EVENTS_LOOKED_AT)?;
    let mut of_releases = events.iter().filter_map(|event| match &event.subject {
        EventSubject::Release(date) => Some((date, event.action.as_str())),
        EventSubject::Proposal(_) => None,
    });
    let is_retraction = |&(_, action): &(&String, &str)| action != "published";
    let retraction = match Date::find_in(name) {
        Some((named, _)) => {
            of_releases.filter(is_retraction).find(|(date, _)| **date == named.to_string())
        }
        None => of_releases.next().filter(is_retraction),
    };
    Ok(retraction.map(|(date, action)| {
        format!("the release of {date} has been {action}; if the file was made before that, it brings back what was taken back, so check each difference")
    }))
}

/// Returns a caution if the reversal of a release deprecates terms that later releases have changed.
pub fn on_stranded_edits(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    reversed: Date,
    changes: &[PropertyChange],
) -> Result<Option<String>> {
    let [then, now] = [vocabulary.release_of(reversed)?, vocabulary.newest()]
        .map(|release| vocabulary.layers(release, &[Part::Plain]));
    let mut names = BTreeSet::new();
    for change in
        changes.iter().filter(|change| change.after.about(change.term).has(DEPRECATED, TRUE))
    {
        let pattern = [Some(change.term), None, None];
        if snapshot.matching(&then, pattern)? != snapshot.matching(&now, pattern)? {
            let iri = snapshot.dictionary().text(change.term);
            names.insert(vocabulary.name_in_words(iri).to_owned());
        }
    }
    Ok((!names.is_empty()).then(|| {
        format!(
            "this deprecates {}, which a later release has edited; those edits stay with the deprecated term, so repeat any that are still wanted",
            some_of(names.into_iter(), 20)
        )
    }))
}

/// Whether a change gives its property the `former` values, brings one of them back, or drops a value
/// that has been added since.
fn goes_back_to(dictionary: &Dictionary, change: &PropertyChange, former: &Graph) -> bool {
    let delta = change.delta();
    let is_plain_value = |link: &Triple| !dictionary.is_blank(link.object);
    let added = Vec::from_iter(delta.added.about(change.subject).iter().filter(is_plain_value));
    let is_dropped = |removed: Triple| {
        let language = dictionary.language(removed.object);
        !former.contains(removed)
            && added.iter().all(|new| dictionary.language(new.object) != language)
    };
    are_the_same(dictionary, former, &change.after)
        || added.iter().any(|&value| former.contains(value))
        || delta.removed.about(change.subject).iter().filter(is_plain_value).any(is_dropped)
}
