//! Changes single statements of a graph, and keeps the axioms about them in step.

use super::Contents;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Triple};

/// The properties whose links a vocabulary may also state in the opposite direction, each paired
/// with its inverse.
pub const INVERSES: [(Id, Id); 4] = [
    (BROADER, NARROWER),
    (NARROWER, BROADER),
    (RELATED, RELATED),
    (TOP_CONCEPT_OF, HAS_TOP_CONCEPT),
];

pub fn inverse_of(property: Id) -> Option<Id> {
    INVERSES.into_iter().find(|pair| pair.0 == property).map(|pair| pair.1)
}

/// Returns the statement that says the same as a link from its other end, if there is such a one.
pub fn mirror_of(link: Triple) -> Option<Triple> {
    let inverse = match link.predicate {
        HAS_TOP_CONCEPT => TOP_CONCEPT_OF,
        property => inverse_of(property)?,
    };
    Some(Triple::new(link.object, inverse, link.subject))
}

/// Collects the statements to remove from a graph and to add to it.
pub struct Rewriting<'g> {
    pub contents: Contents<'g>,
    removed: Vec<Triple>,
    added: Vec<Triple>,
}

impl<'g> Rewriting<'g> {
    pub fn of(dictionary: &Dictionary, graph: &'g Graph) -> Self {
        Self { contents: Contents::of(dictionary, graph), removed: Vec::new(), added: Vec::new() }
    }

    pub fn add(&mut self, statements: impl IntoIterator<Item = Triple>) {
        self.added.extend(statements);
    }

    pub fn remove(&mut self, statements: &Graph) {
        self.removed.extend(statements.iter());
    }

    /// Gives a statement another value, or removes it if `value` is `None`. The axioms about the
    /// statement are changed or removed with it.
    pub fn replace(&mut self, dictionary: &Dictionary, old: Triple, value: Option<Id>) {
        let graph = self.contents.graph;
        if !graph.contains(old) {
            return;
        }
        self.removed.push(old);
        self.added.extend(value.map(|object| Triple { object, ..old }));
        for axiom in self.contents.axioms_on(old) {
            match value {
                Some(value) => {
                    self.removed.push(Triple::new(axiom, ANNOTATED_TARGET, old.object));
                    self.added.push(Triple::new(axiom, ANNOTATED_TARGET, value));
                }
                None => {
                    let statements = self.contents.reach(dictionary, Vec::new(), &[axiom]);
                    self.removed.extend(statements.iter());
                }
            }
        }
    }

    /// Removes a statement with its axioms, and with the blank node that is its value.
    pub fn remove_value(&mut self, dictionary: &Dictionary, statement: Triple) {
        self.replace(dictionary, statement, None);
        let statements = self.contents.reach(dictionary, vec![statement], &[]);
        self.remove(&statements);
    }

    pub fn removes(&self, statement: Triple) -> bool {
        self.removed.contains(&statement)
    }

    /// Takes back the removal of any statements about a subject.
    pub fn keep_all_about(&mut self, subject: Id) {
        self.removed.retain(|removed| removed.subject != subject);
    }

    /// Marks a term as deprecated, in place of any other `owl:deprecated` that it has.
    pub fn deprecate(&mut self, dictionary: &Dictionary, term: Id) {
        for value in self.contents.graph.about(term).objects(DEPRECATED) {
            self.replace(dictionary, Triple::new(term, DEPRECATED, value), None);
        }
        self.add([Triple::new(term, DEPRECATED, TRUE)]);
    }

    pub fn finish(self) -> Graph {
        self.contents.graph.minus(&self.removed.into()).union(&self.added.into())
    }
}
