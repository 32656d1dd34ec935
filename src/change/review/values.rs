//! Writes the values of statements so that they can be compared, and so that they can be read.

use crate::rdf::manchester::Manchester;
use crate::rdf::nested::NestedValue;
use crate::rdf::{Dictionary, Graph, Id, IdSet, Prefixes, Triple, well_known};
use crate::sorting::SharedSort;
use crate::text::{collapse_whitespace, on_one_line};

/// The deepest nesting of blank nodes that one value shows.
const DEEPEST: usize = 32;
/// The most statements to show for one value with nested blank nodes. Beyond this number, its
/// remaining blank nodes are shown as empty.
const MOST_STATEMENTS: usize = 5000;

/// What a review needs to know about a vocabulary in order to show the values of its statements as
/// text.
pub struct Notation<'a> {
    pub dictionary: &'a Dictionary,
    pub prefixes: &'a Prefixes,
    /// A function that returns the label of a resource, if it has one.
    pub label: &'a dyn Fn(Id) -> Option<Id>,
    /// Tells whether a statement's object is a resource that holds a label or a note of the
    /// subject, such as a SKOS-XL label. Such a resource is shown as part of the subject.
    pub leads_to_part: &'a dyn Fn(&Graph, Triple) -> bool,
    /// A function that returns a literal's plain text, without any markup.
    pub words: &'a dyn Fn(Id) -> String,
    pub ignore_whitespace: bool,
}

/// One value, in the forms that a review needs.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ShownValue {
    /// The form in which values are compared. An old and a new value with the same key count as
    /// unchanged.
    pub key: String,
    /// The form that is easiest to read. Two different values can have the same readable form.
    pub readable: String,
    /// The value in Turtle's notation.
    pub exact: String,
    /// The value as a page shows it, with labels and with no quotes or escapes.
    pub prose: String,
}

impl Notation<'_> {
    /// Writes the object of a statement, with everything that is nested in it.
    pub(super) fn object(&self, graph: &Graph, triple: Triple) -> ShownValue {
        if !(self.leads_to_part)(graph, triple) {
            return self.value(&self.unfolder(graph).value(triple.object), None);
        }
        let node = self.unfolder(graph).node(triple.object);
        let mut shown = self.value(&node, None);
        let name = self.prefixes.show(self.dictionary, triple.object);
        for form in [&mut shown.key, &mut shown.exact] {
            *form = format!("{name} {form}");
        }
        shown
    }

    /// Writes a blank node that nothing points to, such as an axiom.
    ///
    /// An axiom repeats the value that it annotates, so it changes whenever that value does. If the
    /// annotated statement is among the `edited` statements, that value is left out of
    /// [`ShownValue::key`], by which old and new values are compared. The same edit is then not
    /// reported twice.
    pub(super) fn loose_node(&self, graph: &Graph, node: Id, edited: &Graph) -> ShownValue {
        let value = self.unfolder(graph).node(node);
        let about = graph.about(node);
        let annotated = [
            well_known::ANNOTATED_SOURCE,
            well_known::ANNOTATED_PROPERTY,
            well_known::ANNOTATED_TARGET,
        ]
        .map(|property| about.object(property));
        let follows_an_edit = match annotated {
            [Some(source), Some(property), Some(target)] => {
                edited.contains(Triple::new(source, property, target))
            }
            _ => false,
        };
        self.value(&value, follows_an_edit.then_some(well_known::ANNOTATED_TARGET))
    }

    /// Writes a value in each of the forms of a [`ShownValue`]. One of those forms, `key`, is what
    /// old and new values are compared by. The value's nested statements with the `ignored`
    /// property are left out of `key`, so a difference in them does not count as a change.
    fn value(&self, value: &NestedValue, ignored: Option<Id>) -> ShownValue {
        let exact = value.show(self.dictionary, self.prefixes);
        let key = if ignored.is_some() || self.ignore_whitespace {
            self.key(value, ignored)
        } else {
            exact.clone()
        };
        ShownValue {
            key,
            readable: self.readable(value).unwrap_or_else(|| exact.clone()),
            exact,
            prose: self.prose(value),
        }
    }

    fn key(&self, value: &NestedValue, ignored: Option<Id>) -> String {
        match value {
            NestedValue::Term(id) if self.ignore_whitespace && self.dictionary.is_literal(*id) => {
                format!("{:?}", self.dictionary.collapsed_key(*id))
            }
            NestedValue::Term(_) => value.show(self.dictionary, self.prefixes),
            NestedValue::List(members) => {
                format!(
                    "( {} )",
                    members
                        .iter()
                        .map(|member| self.key(member, None))
                        .collect::<Vec<_>>()
                        .join(" ")
                )
            }
            NestedValue::Node(statements) => {
                let counted = statements.iter().filter(|(property, _)| Some(*property) != ignored);
                let mut keys: Vec<String> = counted
                    .map(|(property, value)| {
                        format!("{} {}", self.dictionary.key(*property), self.key(value, None))
                    })
                    .collect();
                keys.sort();
                format!("[ {} ]", keys.join(" ; "))
            }
        }
    }

    /// Returns a form of a blank node that is easier to read than Turtle, if there is one. An OWL
    /// expression is written with the labels of its terms, and a SKOS-XL label resource as its
    /// text. An axiom is written as its annotations, followed by the statement that they are about.
    fn readable(&self, value: &NestedValue) -> Option<String> {
        let NestedValue::Node(statements) = value else { return None };
        let turtle = |value: &NestedValue| value.show(self.dictionary, self.prefixes);
        let of = |wanted| {
            statements.iter().find(|(property, _)| *property == wanted).map(|(_, value)| value)
        };
        if let Some(text) = of(well_known::LITERAL_FORM) {
            return Some(turtle(text));
        }
        if let Some((property, target)) =
            of(well_known::ANNOTATED_PROPERTY).zip(of(well_known::ANNOTATED_TARGET))
        {
            let is_annotation =
                |(property, _): &&(Id, NestedValue)| !well_known::frames_an_axiom(*property);
            let show = |(property, value): &(Id, NestedValue)| {
                format!("{} {}", self.prefixes.show(self.dictionary, *property), turtle(value))
            };
            let annotations: Vec<String> =
                statements.iter().filter(is_annotation).map(show).collect();
            let target = self.readable(target).unwrap_or_else(|| turtle(target));
            return Some(format!("{}, on {} {target}", annotations.join(" ; "), turtle(property)));
        }
        let name = |id| match (self.label)(id) {
            Some(label) => on_one_line(&collapse_whitespace(self.dictionary.text(label))),
            None => self.prefixes.show(self.dictionary, id),
        };
        Manchester { dictionary: self.dictionary, name: &name }.expression(value)
    }

    fn unfolder<'a>(&'a self, graph: &'a Graph) -> Unfolder<'a> {
        Unfolder { notation: self, graph, path: Vec::new(), statements: 0 }
    }
}

/// Expands a value and the blank nodes nested in it into a tree. A blank node is repeated wherever
/// it occurs, and statements are sorted by property and value. So the tree never depends on the
/// labels of blank nodes, which change whenever a linked node changes.
struct Unfolder<'a> {
    notation: &'a Notation<'a>,
    graph: &'a Graph,
    /// The blank nodes that are being expanded, from the outermost to the current one.
    path: Vec<Id>,
    statements: usize,
}

impl Unfolder<'_> {
    fn value(&mut self, id: Id) -> NestedValue {
        if !self.notation.dictionary.is_blank(id) {
            return NestedValue::Term(id);
        }
        if self.path.contains(&id) || self.path.len() > DEEPEST || self.statements > MOST_STATEMENTS
        {
            // The blank node is nested inside itself, or the value is too deep or too large to show
            // whole. So the node is shown as `[ ]`, with no statements.
            return NestedValue::Node(Vec::new());
        }
        self.node(id)
    }

    fn node(&mut self, id: Id) -> NestedValue {
        let Notation { dictionary, prefixes, .. } = *self.notation;
        self.path.push(id);
        let value = if let Some(members) = self.list(id) {
            self.statements += members.len();
            NestedValue::List(members.into_iter().map(|member| self.value(member)).collect())
        } else {
            let about = self.graph.about(id);
            self.statements += about.iter().count();
            let mut statements: Vec<_> =
                about.iter().map(|t| (t.predicate, self.value(t.object))).collect();
            statements.shared_sort_by_key(|(property, value)| {
                (
                    *property != well_known::TYPE,
                    dictionary.key(*property),
                    value.show(dictionary, prefixes),
                )
            });
            NestedValue::Node(statements)
        };
        self.path.pop();
        value
    }

    /// Returns the members of the RDF list whose first node is `cell`, or `None` if it is not a
    /// well-formed list.
    fn list(&self, mut cell: Id) -> Option<Vec<Id>> {
        let mut members = Vec::new();
        let mut cells = IdSet::default();
        while cell != well_known::NIL {
            let about = self.graph.about(cell);
            let is_cell = about.iter().count() == 2 && self.notation.dictionary.is_blank(cell);
            if !is_cell || !cells.insert(cell) {
                return None;
            }
            members.push(about.object(well_known::FIRST)?);
            cell = about.object(well_known::REST)?;
        }
        Some(members)
    }
}
