//! Follows a vocabulary and its terms across moves. In a move, a new vocabulary with another
//! namespace takes over the terms of an old one.

use super::timeline::{self, Event};
use crate::change::review::Transition;
use crate::date::Date;
use crate::error::Result;
use crate::rdf::{Iri, split_origin};
use crate::registry::lookup::resource::{self, Resolved, Resource};
use crate::registry::lookup::{describe, resolve};
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::sync::Arc;

/// A term's history under the IRI that it had before its vocabulary moved to a new namespace.
pub struct FormerHistory {
    pub vocabulary: String,
    pub iri: Iri,
    /// The releases that changed the term while it had its former IRI, newest first.
    pub events: Vec<Event>,
}

type FindNeighbour = fn(&RegistrySnapshot, &Vocabulary) -> Option<Arc<Vocabulary>>;

/// Returns the vocabularies that this one continues, or that continue it, through successive moves
/// of namespace, the nearest first. `step` chooses the direction, by giving a vocabulary's
/// predecessor or its successor. The number of steps is bounded, in case the moves form a cycle.
fn chain(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    step: FindNeighbour,
) -> Vec<Arc<Vocabulary>> {
    let all = std::iter::successors(step(snapshot, vocabulary), |last| step(snapshot, last));
    let others = all.take_while(|other| other.name() != vocabulary.name());
    others.take(snapshot.vocabularies().len()).collect()
}

/// Returns the history that the term called `name` had in each of the vocabulary's former
/// namespaces, the latest first.
pub fn former_histories(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    name: &str,
) -> Result<Vec<FormerHistory>> {
    let mut histories = Vec::new();
    for old in chain(snapshot, vocabulary, RegistrySnapshot::predecessor) {
        let iri = old.settings().namespace.term(name);
        if !matches!(resource::resource_in(snapshot, &old, &iri)?, Some(Resource::Term { .. })) {
            break;
        }
        let term = describe::term(snapshot, &old, old.newest(), name)?;
        let mut events = timeline::events(snapshot, &old, old.newest(), &term, &[])?;
        // A move to a new namespace deprecates the old IRI, but the term stays in use under its new
        // IRI. So that deprecation is left out of the term's history.
        let day_of_move = old.newest().details.succeeded_by.as_ref().map(|_| old.newest().date);
        events.retain(|event| {
            event.transition != Transition::Deprecated || Some(event.date) != day_of_move
        });
        histories.push(FormerHistory { vocabulary: old.name().to_owned(), iri, events });
    }
    Ok(histories)
}

/// Finds what the URL path of `iri` named on a day, in a vocabulary whose namespace has moved to
/// another scheme or host, such as from `http` to `https`.
///
/// Each move makes a new vocabulary in the registry. These are tried from the newest to the oldest,
/// and the first that had a release by that day and has the resource is chosen.
pub fn at_same_path(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Arc<Vocabulary>,
    iri: &str,
    day: Option<Date>,
) -> Result<Option<Resolved>> {
    let Some((_, path)) = split_origin(iri) else { return Ok(None) };
    let later = chain(snapshot, vocabulary, RegistrySnapshot::successor).into_iter().rev();
    let earlier = chain(snapshot, vocabulary, RegistrySnapshot::predecessor);
    for other in later.chain([Arc::clone(vocabulary)]).chain(earlier) {
        if let Some((origin, _)) = split_origin(&other.settings().namespace)
            && !other.until(day).is_empty()
            && let Some(found) = resolve::resource_of(snapshot, &format!("{origin}{path}"))?
            && found.0.name() == other.name()
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
