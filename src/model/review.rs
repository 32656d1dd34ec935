//! Compares two states of a vocabulary, and says what the difference means for each term.

use super::labels::{TextKind, Texts};
use super::{Inventory, Role, Scope};
use crate::change::Delta;
use crate::change::review::{self, Review, StatementEdit, SubjectChange, Transition};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Prefixes, Triple};

/// One side of a comparison: a graph with canonical blank-node labels, read as a vocabulary.
pub struct VocabularyState<'a> {
    /// The graph as it was given. It may hold quads: see [`Dictionary::in_graph`].
    whole: &'a Graph,
    /// The statements of `whole` without their graph names.
    triples: Graph,
    scope: Scope<'a>,
    inventory: Inventory,
}

impl<'a> VocabularyState<'a> {
    pub fn new(dictionary: &mut Dictionary, scope: Scope<'a>, whole: &'a Graph) -> Self {
        let triples: Graph = whole.iter().map(|triple| dictionary.flatten(triple)).collect();
        Self { whole, inventory: scope.inventory(dictionary, &triples), triples, scope }
    }

    /// Returns whether the subject is deprecated, or `None` if there is no statement about it.
    fn deprecation(&self, dictionary: &Dictionary, subject: Id) -> Option<bool> {
        let about = self.triples.about(subject);
        (!about.is_empty()).then(|| self.scope.is_deprecated(dictionary, about))
    }
}

/// Describes the difference between two states, subject by subject, for a person to read.
pub fn compare(
    dictionary: &Dictionary,
    prefixes: &Prefixes,
    heading: String,
    old: &VocabularyState<'_>,
    new: &VocabularyState<'_>,
) -> Review {
    let language = [new.scope.settings.language.as_str()];
    let describe = |(subject, delta): (Id, Delta)| {
        let is_term = [old, new].map(|state| state.inventory.is_term(subject));
        let transition = match [old, new].map(|state| state.deprecation(dictionary, subject)) {
            _ if is_term == [true, false] => Transition::Removed,
            _ if is_term == [false, true] => Transition::Added,
            [None, Some(_)] => Transition::Added,
            [Some(_), None] => Transition::Removed,
            [Some(false), Some(true)] => Transition::Deprecated,
            [Some(true), Some(false)] => Transition::Reinstated,
            _ => Transition::Changed,
        };
        let label = [new, old].iter().find_map(|state| {
            Texts::new(dictionary, state.scope.settings, &state.triples, TextKind::Label)
                .best(subject, &language)
        });
        let edits = review::edits(dictionary, prefixes, subject, &delta, [old.whole, new.whole]);
        SubjectChange {
            iri: dictionary.text(subject).to_owned(),
            curie: prefixes.show(dictionary, subject),
            label: label.map(|label| dictionary.text(label).to_owned()),
            is_term: is_term.contains(&true),
            breaks: if is_term[0] {
                breaks(dictionary, [old, new], subject, transition, &edits)
            } else {
                Vec::new()
            },
            transition,
            edits,
        }
    };
    let shares = Delta::between(old.whole, new.whole).by_subject(dictionary, new.scope.list);
    let mut subjects: Vec<SubjectChange> = shares.into_iter().map(describe).collect();
    // A subject without edits usually just shares blank nodes with an edited subject, so it is left
    // out. If no subject has edits, all are kept so that the change is still reported.
    if subjects.iter().any(|subject| !subject.edits.is_empty()) {
        subjects.retain(|subject| !subject.edits.is_empty());
    }
    subjects.sort_by_key(|subject| !subject.is_term);
    Review { heading, subjects }
}

/// Lists the reasons why the change to a term can break its users. `states` holds the old state and
/// then the new one.
fn breaks(
    dictionary: &Dictionary,
    states: [&VocabularyState<'_>; 2],
    term: Id,
    transition: Transition,
    edits: &[StatementEdit],
) -> Vec<&'static str> {
    if transition == Transition::Removed {
        return vec!["removed"];
    }
    let aspects: [(&str, &[Id]); 4] = [
        ("type changed", &[TYPE]),
        ("domain changed", &[DOMAIN, DOMAIN_INCLUDES_HTTP, DOMAIN_INCLUDES_HTTPS]),
        ("range changed", &[RANGE, RANGE_INCLUDES_HTTP, RANGE_INCLUDES_HTTPS]),
        ("parent changed", &[SUB_CLASS_OF, SUB_PROPERTY_OF, BROADER]),
    ];
    let has_changed = |&property: &Id| {
        // A type such as `owl:DeprecatedClass` is a deprecation, and not a change of type.
        let [old, new] = states.map(|state| {
            let is_content = |&value: &Id| {
                state.scope.role(dictionary, Triple::new(term, property, value)) == Role::Content
            };
            state.triples.about(term).objects(property).filter(is_content).collect::<Vec<_>>()
        });
        let is_edited = |edit: &StatementEdit| {
            edit.predicate.is_some_and(|p| dictionary.text(p) == dictionary.text(property))
        };
        old != new && edits.iter().any(is_edited)
    };
    let changed = aspects.into_iter().filter(|(_, properties)| properties.iter().any(has_changed));
    (transition == Transition::Deprecated)
        .then_some("deprecated")
        .into_iter()
        .chain(changed.map(|(name, _)| name))
        .collect()
}
