//! Divides a series of releases wherever the namespace of their terms changes.

use super::dates::Dated;
use super::{InitError, Result};
use crate::rdf::Namespace;

/// The releases that are in one namespace, oldest first.
pub struct Era<'a> {
    pub namespace: &'a Namespace,
    pub releases: Vec<Dated<'a>>,
}

/// Divides the releases into eras, oldest first. An era is a series of releases with the same
/// namespace. The work starts from the newest release, whose guessed namespace is the most
/// reliable. `given` is a namespace that the maintainer has named for all the releases.
pub fn eras<'a>(
    releases: Vec<Dated<'a>>,
    given: Option<&'a Namespace>,
    notes: &mut Vec<String>,
) -> Result<Vec<Era<'a>>> {
    let newest =
        given.or_else(|| releases.iter().rev().find_map(|release| release.survey.namespace()));
    let mut eras =
        vec![Era { namespace: newest.ok_or(InitError::NoNamespace)?, releases: Vec::new() }];
    for release in releases.into_iter().rev() {
        let own = release.survey.namespace().filter(|own| {
            given.is_none() && eras.last().is_some_and(|era| era.has_moved_from(own, &release))
        });
        match (own, eras.iter().position(|era| Some(era.namespace) == own)) {
            (Some(namespace), None) => eras.push(Era { namespace, releases: Vec::new() }),
            // This release has the same namespace as some newer ones, but the releases in between
            // have a different one. Those are taken to be mistakes, and are left out.
            (Some(namespace), Some(position)) => {
                for Era { namespace: stray, releases } in eras.drain(position + 1..) {
                    let note = |release: &Dated<'_>| {
                        format!(
                            "{} is left out: its terms are in {stray}, and those before and after it are in {namespace}",
                            release.candidate.name
                        )
                    };
                    notes.extend(releases.iter().map(note));
                }
            }
            (None, _) => {}
        }
        if let Some(era) = eras.last_mut() {
            era.releases.push(release);
        }
    }
    if let Some(newest) = eras[0].releases.first() {
        notes.extend(newest.survey.id_spaces.note_on_others(eras[0].namespace));
    }
    eras.reverse();
    eras.iter_mut().for_each(|era| era.releases.reverse());
    Ok(eras)
}

impl Era<'_> {
    /// Whether the vocabulary changed its namespace after the release `earlier`, from `own` to
    /// `self.namespace`. `own` is only a guess at that release's namespace, so it is tested by
    /// looking there for the terms of the next release. The namespace has changed if more of their
    /// names are found in `own` than in `self.namespace`, or if `earlier` has no terms in
    /// `self.namespace`.
    fn has_moved_from(&self, own: &Namespace, earlier: &Dated<'_>) -> bool {
        if own == self.namespace {
            return false;
        }
        let Some(later) = self.releases.last() else { return false };
        let found_in = |namespace: &Namespace| {
            later
                .survey
                .names_in(self.namespace)
                .filter(|name| earlier.survey.has(&namespace.term(name)))
                .count()
        };
        found_in(own) > found_in(self.namespace)
            || earlier.survey.names_in(self.namespace).next().is_none()
    }
}
