//! A proposed change to one property, and finding those that lead from one graph to another.

use crate::change::Delta;
use crate::model::text_resources::takes_text_resources;
use crate::model::{Contents, Scope};
use crate::rdf::well_known::{ANNOTATED_PROPERTY, ANNOTATED_SOURCE};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Triple, blank};
use std::collections::BTreeSet;

/// What a proposal does to one property of one subject.
///
/// The change holds all of the property's statements, both as they were and as they should be,
/// together with their axioms and the blank nodes that they reach. So the change does not depend on
/// the release that it was made against. It can be [carried](super::carry) onto any other.
#[derive(Debug, Clone)]
pub struct PropertyChange {
    /// The term that the change belongs to, which is usually `subject`. If `subject` is a label or
    /// a note with an IRI of its own, as in SKOS-XL, this is the term that owns it.
    pub term: Id,
    pub subject: Id,
    /// The property that changes. It is `None` for a change to blank nodes that cannot be reached
    /// from any subject with an IRI, and `subject` is then the list.
    pub property: Option<Id>,
    pub before: Graph,
    pub after: Graph,
}

impl Contents<'_> {
    /// Returns the statements that give one property's values, with their axioms and blank nodes.
    pub fn of_property(&self, dictionary: &Dictionary, subject: Id, property: Id) -> Graph {
        let mut axioms = self.axioms(subject).to_vec();
        axioms.retain(|&axiom| self.graph.about(axiom).has(ANNOTATED_PROPERTY, property));
        let values = self.graph.about(subject).objects(property);
        self.reach(
            dictionary,
            values.map(|value| Triple::new(subject, property, value)).collect(),
            &axioms,
        )
    }
}

impl PropertyChange {
    pub fn place(&self) -> (Id, Option<Id>) {
        (self.subject, self.property)
    }

    /// Returns the statements that this change's subject has for its property in the graph of
    /// `contents`, with their axioms and blank nodes.
    pub(super) fn statements_in(&self, dictionary: &Dictionary, contents: &Contents<'_>) -> Graph {
        match self.property {
            Some(property) => contents.of_property(dictionary, self.subject, property),
            None => self
                .before
                .iter()
                .chain(self.after.iter())
                .filter(|&triple| contents.graph.contains(triple))
                .collect(),
        }
    }

    pub fn delta(&self) -> Delta {
        Delta::between(&self.before, &self.after)
    }
}

pub fn are_the_same(dictionary: &Dictionary, a: &Graph, b: &Graph) -> bool {
    blank::isomorphic(dictionary, a, b).unwrap_or(false)
}

/// Returns the changes that lead from one graph to another, in no particular order. The graphs may
/// be excerpts of a release, but must have the whole description of each subject that differs.
pub fn between(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    old: &Graph,
    new: &Graph,
) -> Vec<PropertyChange> {
    let delta = Delta::between(old, new);
    let mut places = places_of(dictionary, old, &delta.removed);
    places.extend(places_of(dictionary, new, &delta.added));
    let contents = [old, new].map(|graph| Contents::of(dictionary, graph));
    let owners = owners_of_texts(dictionary, scope, [old, new]);
    let mut changes = Vec::from_iter(places.into_iter().map(|(subject, property)| {
        let [before, after] =
            contents.each_ref().map(|contents| contents.of_property(dictionary, subject, property));
        let term = owners.get(&subject).copied().unwrap_or(subject);
        PropertyChange { term, subject, property: Some(property), before, after }
    }));
    let placed: Graph =
        changes.iter().flat_map(|change| change.before.iter().chain(change.after.iter())).collect();
    changes.push(PropertyChange {
        term: scope.list,
        subject: scope.list,
        property: None,
        before: delta.removed.minus(&placed),
        after: delta.added.minus(&placed),
    });
    without_relabellings(dictionary, changes)
}

/// Drops the changes that only give blank nodes other labels. Such a change is kept if it shares a
/// blank node with another change, because applying only one of the two would split that node.
fn without_relabellings(
    dictionary: &Dictionary,
    mut changes: Vec<PropertyChange>,
) -> Vec<PropertyChange> {
    let nodes = |change: &PropertyChange| -> IdSet {
        change
            .before
            .iter()
            .chain(change.after.iter())
            .flat_map(Triple::ids)
            .filter(|&id| dictionary.is_blank(id))
            .collect()
    };
    let mut users = IdMap::<usize>::default();
    for node in changes.iter().flat_map(nodes) {
        *users.entry(node).or_default() += 1;
    }
    changes.retain(|change| {
        nodes(change).iter().any(|node| users[node] > 1)
            || !are_the_same(dictionary, &change.before, &change.after)
    });
    changes
}

/// Returns the pairs of a subject (with an IRI) and a property that `statements` belong to in
/// `graph`. A statement about a blank node belongs to each subject and property that lead to that
/// node. A statement about an axiom belongs to the subject and property that the axiom annotates.
fn places_of(dictionary: &Dictionary, graph: &Graph, statements: &Graph) -> BTreeSet<(Id, Id)> {
    let mut links = IdMap::<Vec<Triple>>::default();
    if statements.iter().any(|triple| dictionary.is_blank(triple.subject)) {
        for link in graph.iter().filter(|triple| dictionary.is_blank(triple.object)) {
            links.entry(link.object).or_default().push(link);
        }
    }
    let mut places = BTreeSet::new();
    let mut seen = IdSet::default();
    let mut pending = Vec::from_iter(statements.iter());
    while let Some(Triple { subject, predicate, .. }) = pending.pop() {
        if !dictionary.is_blank(subject) {
            places.insert((subject, predicate));
        } else if seen.insert(subject) {
            let source =
                graph.about(subject).object(ANNOTATED_SOURCE).filter(|&id| dictionary.is_iri(id));
            places.extend(source.zip(graph.about(subject).object(ANNOTATED_PROPERTY)));
            pending.extend(links.get(&subject).into_iter().flatten());
        }
    }
    places
}

/// Maps each label or note that has an IRI of its own, as in SKOS-XL, to the subject that has that
/// label or note.
fn owners_of_texts(dictionary: &Dictionary, scope: &Scope<'_>, graphs: [&Graph; 2]) -> IdMap<Id> {
    let mut owners = IdMap::default();
    for graph in graphs {
        let links = graph
            .iter()
            .filter(|link| takes_text_resources(link.predicate) && dictionary.is_iri(link.subject));
        let links = links.filter(|&link| scope.leads_to_text_resource(dictionary, graph, link));
        owners.extend(links.map(|link| (link.object, link.subject)));
    }
    owners
}

/// Returns two copies of a graph, one from before `changes` and one from after them. In each copy,
/// the statements of every changed property are replaced by those that the change records for that
/// side.
pub fn both_sides(
    dictionary: &Dictionary,
    graph: &Graph,
    changes: &[PropertyChange],
) -> [Graph; 2] {
    let contents = Contents::of(dictionary, graph);
    let now = changes
        .iter()
        .flat_map(|change| Vec::from_iter(change.statements_in(dictionary, &contents).iter()));
    let rest = graph.minus(&now.collect());
    let before = changes.iter().flat_map(|change| change.before.iter()).collect();
    let after = changes.iter().flat_map(|change| change.after.iter()).collect();
    [rest.union(&before), rest.union(&after)]
}
