//! Finds where a new release takes back what some earlier releases changed.

use super::labels::TextKind;
use super::{Completed, Scope};
use crate::change::Delta;
use crate::rdf::{Dictionary, Graph, Id, Triple, well_known};

/// A subject whose changes a new release does not keep.
pub struct UndoneSubject {
    pub subject: Id,
    /// One of the properties that this is so for, or `None` if it is so for the whole subject.
    pub property: Option<Id>,
}

/// What a new release does not keep, each in order of IRI.
#[derive(Default)]
pub struct Undone {
    /// Where it goes back to what was said before, or drops what was added.
    pub reverted: Vec<UndoneSubject>,
    /// Where it only puts a value of its own in the place of a changed one. Its author may or may not
    /// have seen that value.
    pub rewritten: Vec<UndoneSubject>,
}

/// Compares a `new` release with the changes from the plain view `base` to `last`. All three must
/// have canonical labels for their blank nodes.
pub fn undone(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    base: &Graph,
    last: &Graph,
    new: &Completed,
) -> Undone {
    let changes = Delta::between(base, last);
    let mut lost = changes.added.minus(&new.plain);
    // Vocabularies have several properties for successors, and any of them will do.
    let is_link = |triple: Triple| scope.is_replacement_link(dictionary, triple.predicate);
    lost.retain(|&link| {
        let mut others = new.plain.about(link.subject).iter();
        !is_link(link) || !others.any(|other| is_link(other) && other.object == link.object)
    });
    let returned = changes.removed.minus(&changes.removed.minus(&new.plain));
    let own = new.plain.minus(last).minus(base);
    let one_each = [TextKind::Label, TextKind::Definition]
        .map(|kind| kind.properties(dictionary, scope.settings))
        .concat();

    // A slot is a property with a language. The statements of blank nodes all share one slot.
    let slot = |triple: Triple| {
        let is_named = dictionary.is_iri(triple.subject);
        is_named.then(|| (triple.predicate, dictionary.language(triple.object)))
    };
    let mut undone = Undone::default();
    let compared = Delta { removed: lost, added: returned.union(&own) };
    for (subject, delta) in compared.by_subject(dictionary, scope.list) {
        // If the subject is new, the two may be different terms that were given the same name.
        let is_known = !base.about(subject).is_empty()
            || last
                .about(subject)
                .iter()
                .any(|kept| dictionary.is_literal(kept.object) && new.plain.contains(kept));
        let is_rewritten = |lost: Triple| {
            let was_replaced =
                changes.removed.about(subject).iter().any(|old| slot(old) == slot(lost));
            let has_one_value =
                was_replaced || one_each.contains(&lost.predicate) || slot(lost).is_none();
            is_known && has_one_value && delta.added.iter().any(|added| slot(added) == slot(lost))
        };
        let named = |triples: Vec<Triple>| {
            let own = triples.iter().filter(|triple| triple.subject == subject);
            let property = own.map(|triple| triple.predicate).min_by_key(|&id| dictionary.key(id));
            (!triples.is_empty()).then_some(UndoneSubject { subject, property })
        };
        let back = delta.added.iter().filter(|&triple| returned.contains(triple));
        let dropped = delta.removed.iter().filter(|&lost| !is_rewritten(lost));
        if let Some(reverted) = named(back.chain(dropped).collect()) {
            undone.reverted.push(reverted);
        } else if !last.about(subject).has(well_known::TYPE, well_known::ONTOLOGY) {
            // A header gets a new version in every release, so rewriting it is no news.
            undone.rewritten.extend(named(delta.removed.iter().collect()));
        }
    }
    // A term that the new release leaves out has been put back, so it does not show as lost.
    for &subject in new.removed.iter().filter(|&&term| base.about(term).is_empty()) {
        if undone.reverted.iter().all(|reverted| reverted.subject != subject) {
            undone.reverted.push(UndoneSubject { subject, property: None });
        }
    }
    undone
}
