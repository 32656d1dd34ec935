//! Cautions about proposed changes that do not conflict with the newest release, but that may not
//! do what their proposer meant.

use crate::error::Result;
use crate::model::proposal::{PropertyChange, are_the_same};
use crate::model::{Contents, Part};
use crate::rdf::{Dictionary, Graph, Id, Triple};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::text::some_of;
use std::collections::BTreeSet;

/// How many releases before the newest are searched for the values that a proposal brings back.
const RECENT_RELEASES: usize = 10;
/// At most this many of a proposal's changes are compared with those releases.
const CHANGES_LOOKED_UP: usize = 500;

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
