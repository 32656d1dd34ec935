//! Puts a subject's statements in the order in which a page shows them. Nothing here reads the
//! registry.

use crate::language::distance;
use crate::model::Contents;
use crate::model::labels::literals_of;
use crate::model::text_resources::takes_text_resources;
use crate::rdf::nested::{NestedValue, Nesting};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Prefixes, Triple, headings};
use crate::sorting::SharedSort;

/// A statement, with what its axioms say about it.
pub(super) struct NestedStatement {
    pub triple: Triple,
    /// The statement's value, if that is a literal. If the value is a label or a note that is a
    /// resource, as in SKOS-XL, this is the literal that holds its text.
    pub text: Option<Id>,
    pub value: NestedValue,
    pub annotations: Vec<(Id, NestedValue)>,
}

/// Returns a subject's statements in order. An axiom goes with the statement that it annotates, or
/// comes last if the graph lacks that statement.
pub(super) fn ordered(
    dictionary: &Dictionary,
    prefixes: &Prefixes,
    languages: &[&str],
    graph: &Graph,
    subject: Id,
) -> Vec<NestedStatement> {
    let mut triples = Vec::from_iter(graph.about(subject).iter());
    let text_of = |triple: &Triple| {
        if dictionary.is_literal(triple.object) || takes_text_resources(triple.predicate) {
            literals_of(dictionary, graph, triple.object).next()
        } else {
            None
        }
    };
    triples.shared_sort_by_key(|triple| {
        let property = dictionary.text(triple.predicate);
        let value = text_of(triple).unwrap_or(triple.object);
        let distance = distance(languages, dictionary.language(value));
        (headings::position(property), property, distance, dictionary.key(value))
    });
    let mut nesting = Nesting::new(dictionary, graph);
    let statement = |triple: &Triple| {
        let is_text_resource =
            takes_text_resources(triple.predicate) && !graph.about(triple.object).is_empty();
        let value = if is_text_resource {
            NestedValue::Node(nesting.statements(triple.object))
        } else {
            nesting.value(triple.object)
        };
        NestedStatement { triple: *triple, text: text_of(triple), value, annotations: Vec::new() }
    };
    let mut statements: Vec<NestedStatement> = triples.iter().map(statement).collect();
    let mut axioms = Contents::of(dictionary, graph).axioms(subject).to_vec();
    dictionary.sort(&mut axioms);
    for axiom in axioms {
        let about = graph.about(axiom);
        let mut said = nesting.statements(axiom);
        // If an axiom annotates an OWL expression, its `owl:annotatedTarget` is a copy of the
        // expression with different blank nodes. So the copy is matched to the original by its
        // Turtle text, and not by its id.
        let in_turtle = |value: &NestedValue| value.show(dictionary, prefixes);
        let copy = said
            .iter()
            .find(|(property, value)| {
                *property == ANNOTATED_TARGET && !matches!(value, NestedValue::Term(_))
            })
            .map(|(_, value)| in_turtle(value));
        let is_annotated = |NestedStatement { triple, value, .. }: &NestedStatement| {
            about.has(ANNOTATED_PROPERTY, triple.predicate)
                && (about.has(ANNOTATED_TARGET, triple.object)
                    || copy.as_ref().is_some_and(|copy| *copy == in_turtle(value)))
        };
        match statements.iter_mut().find(|statement| is_annotated(statement)) {
            Some(statement) => {
                said.retain(|(property, _)| !frames_an_axiom(*property));
                statement.annotations.extend(said);
            }
            None => statements.push(NestedStatement {
                triple: Triple::new(subject, AXIOM, axiom),
                text: None,
                value: NestedValue::Node(said),
                annotations: Vec::new(),
            }),
        }
    }
    statements
}
