//! Carries proposed changes onto a graph in which someone else may have changed the same properties.
//!
//! Two changes conflict only if they touch the same property of the same subject in the same language,
//! and cannot both hold. Otherwise both are made.

use super::change::{PropertyChange, are_the_same};
use super::values::{Language, Values};
use crate::model::labels::TextKind;
use crate::model::{Contents, Scope};
use crate::rdf::well_known::{DEPRECATED, HAS_TOP_CONCEPT, LITERAL_FORM, MEMBER, NARROWER, VALUE};
use crate::rdf::{Dictionary, Graph, Id};
use std::collections::BTreeSet;

/// The part of a proposed change that conflicts with someone else's.
#[derive(Debug, Clone)]
pub struct Clash {
    /// The proposed change, with only the values in the `languages` that conflict.
    pub change: PropertyChange,
    pub languages: Vec<Language>,
    /// The values in those languages that the other change has left.
    pub now: Graph,
    /// The values with both changes made. This is `None` if that would keep two wordings of one text.
    pub both: Option<Graph>,
}

/// A graph with some proposed changes made to it.
pub struct Carried {
    /// The graph without the changes. Where one conflicts, it has the values that the change started
    /// from, so that the conflict lasts if the changes are worked out again from here.
    pub base: Graph,
    /// The graph with the changes. Where one conflicts, it has the proposed values.
    pub state: Graph,
    pub clashes: Vec<Clash>,
}

/// Applies proposed changes to a graph. A change that someone else has already made is skipped.
pub fn carry(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    graph: &Graph,
    changes: &[PropertyChange],
) -> Carried {
    let contents = Contents::of(dictionary, graph);
    let mut clashes = Vec::new();
    let mut removed = Vec::new();
    let mut added = Vec::new();
    for change in changes {
        let now = change.statements_in(dictionary, &contents);
        if now == change.before {
            removed.extend(now.iter());
            added.extend(change.after.iter());
        } else if !are_the_same(dictionary, &now, &change.after) {
            removed.extend(now.iter());
            let (agreed, clash) = merge(dictionary, scope, change, now);
            added.extend(agreed.iter());
            added.extend(clash.iter().flat_map(|clash| clash.change.after.iter()));
            clashes.extend(clash);
        }
    }
    let theirs = clashes.iter().flat_map(|clash| clash.now.iter()).collect();
    let former = clashes.iter().flat_map(|clash| clash.change.before.iter()).collect();
    Carried {
        base: graph.minus(&theirs).union(&former),
        state: graph.minus(&removed.into()).union(&added.into()),
        clashes,
    }
}

/// How many values of a property a subject can sensibly have in one language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Multiplicity {
    One,
    /// It may have several, and removing one while adding another may be a rewording.
    Several,
    /// It lists other terms, such as children, which have nothing to do with each other.
    Members,
}

impl Multiplicity {
    fn of(dictionary: &Dictionary, scope: &Scope<'_>, property: Id) -> Self {
        let gives =
            |kind: TextKind| kind.properties(dictionary, scope.settings).contains(&property);
        match property {
            NARROWER | HAS_TOP_CONCEPT | MEMBER => Self::Members,
            DEPRECATED | LITERAL_FORM | VALUE => Self::One,
            _ if gives(TextKind::Label) || gives(TextKind::Definition) => Self::One,
            _ if scope.is_replacement_link(dictionary, property) => Self::One,
            _ => Self::Several,
        }
    }
}

/// Merges a proposed change with the one that has led to the values `now`. Returns the resulting values
/// of the languages that have no conflict, and the conflict in the others.
fn merge(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    change: &PropertyChange,
    now: Graph,
) -> (Graph, Option<Clash>) {
    let Some(property) = change.property else {
        let clash = Clash { change: change.clone(), languages: Vec::new(), now, both: None };
        return (Graph::default(), Some(clash));
    };
    let multiplicity = Multiplicity::of(dictionary, scope, property);
    let sides = [&change.before, &change.after, &now]
        .map(|statements| Values::of(dictionary, statements, change.subject, property));
    let mut agreed = Graph::default();
    let mut clash = Clash {
        change: PropertyChange { before: Graph::default(), after: Graph::default(), ..*change },
        languages: Vec::new(),
        now: Graph::default(),
        both: Some(Graph::default()),
    };
    for language in BTreeSet::from_iter(sides.iter().flat_map(Values::languages)) {
        let [before, after, now] = sides.each_ref().map(|side| side.in_language(language));
        let removed = before.without(dictionary, &after);
        let only_proposed = after.without(dictionary, &before).without(dictionary, &now);
        let only_theirs = now.without(dictionary, &before).without(dictionary, &after);
        let both =
            now.without(dictionary, &removed).statements().union(&only_proposed.statements());

        let both_remove_one = !removed.without(dictionary, &now).is_empty();
        let either_adds = !only_proposed.is_empty() || !only_theirs.is_empty();
        let both_add = !only_proposed.is_empty() && !only_theirs.is_empty();
        let conflicts = match multiplicity {
            Multiplicity::One => both_remove_one && either_adds || both_add,
            Multiplicity::Several => both_remove_one && either_adds,
            Multiplicity::Members => false,
        };
        if !conflicts {
            agreed = agreed.union(&both);
            continue;
        }
        clash.languages.push(language.clone());
        clash.change.before = clash.change.before.union(&before.statements());
        clash.change.after = clash.change.after.union(&after.statements());
        clash.now = clash.now.union(&now.statements());
        let both_reword = multiplicity == Multiplicity::One && both_remove_one && both_add;
        clash.both = clash.both.filter(|_| !both_reword).map(|earlier| earlier.union(&both));
    }
    (agreed, Some(clash).filter(|clash| !clash.languages.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::{Dictionary, Graph, Scope, carry};
    use crate::model::proposal::between;
    use crate::rdf::well_known::{ANNOTATED_PROPERTY, ANNOTATED_SOURCE, AXIOM, LABEL, TYPE};
    use crate::rdf::{Triple, blank};
    use crate::settings::Settings;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Makes a test graph. Each of `statements` picks its subject and object by index from three
    /// IRIs and four blank nodes. The last blank node is always an `owl:Axiom`.
    fn graph(dictionary: &mut Dictionary, statements: &[[usize; 3]]) -> Graph {
        let nodes = ["<urn:a", "<urn:b", "<urn:c", "_w", "_x", "_y", "_z"]
            .map(|key| dictionary.intern_key(key));
        let axiom = [(TYPE, AXIOM), (ANNOTATED_SOURCE, nodes[0]), (ANNOTATED_PROPERTY, LABEL)];
        let axiom = axiom.map(|(property, value)| Triple::new(nodes[6], property, value));
        let triples = statements
            .iter()
            .map(|&[s, p, o]| Triple::new(nodes[s], [LABEL, nodes[2]][p % 2], nodes[o]));
        blank::relabel(dictionary, triples.chain(axiom).collect()).unwrap()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(19), cases: 1000, ..Default::default() })]

        #[test]
        fn carrying_the_changes_between_two_graphs_gives_the_second(
            [shared, removed, added] in prop::array::uniform3(prop::collection::vec(prop::array::uniform3(0..7usize), 0..5)),
        ) {
            let (dictionary, settings) = (&mut Dictionary::default(), Settings::for_any_graph());
            let [old, new] = [removed, added].map(|own| graph(dictionary, &[shared.clone(), own].concat()));
            let scope = Scope::new(&settings, dictionary);
            let carried = carry(dictionary, &scope, &old, &between(dictionary, &scope, &old, &new));
            prop_assert!(carried.clashes.is_empty());
            prop_assert_eq!(blank::relabel(dictionary, carried.state).unwrap(), new);
        }
    }
}
