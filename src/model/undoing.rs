//! Finds where a new release takes back what some earlier releases changed.

use crate::change::Delta;
use crate::rdf::{Dictionary, Graph, Id, Triple};

/// The subjects whose changes a new release does not keep, each in order of IRI.
#[derive(Default)]
pub struct Undone {
    /// The subjects for which it goes back to what was said before those changes.
    pub reverted: Vec<Id>,
    /// The subjects for which it only puts values of its own in the place of the changed ones.
    pub rewritten: Vec<Id>,
}

/// Compares a `new` plain view with the changes from `base` to `last`. `list` is the vocabulary's
/// list. All three views must have canonical labels for their blank nodes.
pub fn undone(
    dictionary: &Dictionary,
    list: Id,
    base: &Graph,
    last: &Graph,
    new: &Graph,
) -> Undone {
    let changes = Delta::between(base, last);
    let lost = changes.added.minus(new);
    let returned = changes.removed.minus(&changes.removed.minus(new));
    let own = new.minus(last).minus(base);
    let by_subject = Delta { removed: lost, added: returned.union(&own) };

    // A value is rewritten if the subject gets a new one for the same property and language. The
    // statements of blank nodes all count as one property.
    let slot = |triple: Triple| {
        let is_named = dictionary.is_iri(triple.subject);
        is_named.then(|| (triple.predicate, dictionary.language(triple.object)))
    };
    let mut undone = Undone::default();
    for (subject, delta) in by_subject.by_subject(dictionary, list) {
        let is_rewritten = |lost| delta.added.iter().any(|added| slot(added) == slot(lost));
        if delta.added.iter().any(|triple| returned.contains(triple))
            || !delta.removed.iter().all(is_rewritten)
        {
            undone.reverted.push(subject);
        } else if !delta.removed.is_empty() {
            undone.rewritten.push(subject);
        }
    }
    undone
}
