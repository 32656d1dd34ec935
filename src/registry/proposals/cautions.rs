//! Cautions about proposed changes that do not conflict with the newest release, but that may not
//! do what their proposer meant.

use super::Workspace;
use crate::error::Result;
use crate::model::proposal::{PropertyChange, are_the_same};
use crate::model::{Contents, Part};
use crate::rdf::{Dictionary, Graph};
use crate::registry::Vocabulary;
use crate::text::some_of;
use std::collections::BTreeSet;

/// How many releases before the newest are searched to see whether an uploaded file restores old
/// values, which suggests that the file is out of date.
const RECENT_RELEASES: usize = 10;
/// At most this many of an uploaded file's changes are compared with recent releases, to see
/// whether they restore old values.
const CHANGES_LOOKED_UP: usize = 500;

/// Returns a caution about the changes to terms that are deprecated both before and after the
/// changes. Such a term may have been renamed since the change was proposed, and the change would
/// then miss its successor.
pub fn on_deprecated_terms<'a>(
    dictionary: &mut Dictionary,
    vocabulary: &Vocabulary,
    before_and_after: [&Graph; 2],
    changes: impl Iterator<Item = &'a PropertyChange>,
) -> Option<String> {
    let scope = vocabulary.newest().scope(dictionary);
    let stays_deprecated = |term: &_| {
        before_and_after.iter().all(|graph| scope.is_deprecated(dictionary, graph.about(*term)))
    };
    let terms = changes.map(|change| change.term).filter(stays_deprecated);
    let names =
        BTreeSet::from_iter(terms.map(|term| vocabulary.name_in_words(dictionary.text(term))));
    (!names.is_empty()).then(|| {
        format!(
            "this changes what is already deprecated, and leaves any successor as it is: {}",
            some_of(names.into_iter().map(str::to_owned), 5)
        )
    })
}

impl Workspace {
    /// Returns a caution if any of an uploaded file's `changes` gives a property the values that it
    /// had in a recent release. Such a change suggests that the file is out of date.
    pub(super) fn caution_on_undoing(
        &mut self,
        changes: &[PropertyChange],
    ) -> Result<Option<String>> {
        let vocabulary = &self.vocabulary;
        let mut places = BTreeSet::new();
        for release in vocabulary.releases.iter().rev().skip(1).take(RECENT_RELEASES) {
            let layers = vocabulary.layers(release, &[Part::Plain]);
            for change in changes.iter().take(CHANGES_LOOKED_UP) {
                let Some(property) = change.property else { continue };
                let then = Graph::from_iter(self.snapshot.description(&layers, change.subject)?);
                let dictionary = self.snapshot.dictionary();
                let values = Contents::of(dictionary, &then).of_property(
                    dictionary,
                    change.subject,
                    property,
                );
                if !then.is_empty() && are_the_same(dictionary, &values, &change.after) {
                    places.insert(vocabulary.place_in_words(dictionary, change));
                }
            }
        }
        Ok((!places.is_empty()).then(|| {
            format!(
                "the file may be out of date, because it undoes published changes to {}; if that is not meant, undo those in this proposal",
                some_of(places.into_iter(), 5)
            )
        }))
    }
}
