//! Arranges statements for people to read, with blank nodes nested and RDF lists shown as lists.

use super::{Dictionary, Graph, Id, IdSet, Prefixes, well_known};

/// The greatest depth of nesting. A deeper blank node is shown by its label, which bounds the
/// recursion both here and in the code that renders a [`NestedValue`].
const DEEPEST: usize = 32;

/// The object of a statement, with any blank nodes nested inside it.
pub enum NestedValue {
    /// An IRI, a literal, or a blank node that is shown elsewhere.
    Term(Id),
    /// A blank node that is shown in place, as pairs of a property and a value.
    Node(Vec<(Id, NestedValue)>),
    List(Vec<NestedValue>),
}

/// A blank node that is the subject of some statements, but that [`Nesting`] has not yet put into
/// its output.
pub struct LooseNode {
    pub id: Id,
    /// Whether no statement has the node as its object.
    pub is_root: bool,
}

/// Turns the subjects of a graph into trees of [`NestedValue`]s.
///
/// It remembers which blank nodes it has shown, so that each is nested only once. Call
/// [`Self::statements`] for each subject, and then [`Self::loose_nodes`] to find the blank nodes
/// that those subjects did not reach.
pub struct Nesting<'a> {
    dictionary: &'a Dictionary,
    graph: &'a Graph,
    shown: IdSet,
    /// The blank nodes that must be referred to by label, and never nested.
    named: IdSet,
}

impl<'a> Nesting<'a> {
    pub fn new(dictionary: &'a Dictionary, graph: &'a Graph) -> Self {
        Self { dictionary, graph, shown: IdSet::default(), named: IdSet::default() }
    }

    /// Like [`Self::new`], but a blank node that is the object of several statements is referred to
    /// by its label and never nested. The output can then be parsed back into the same graph.
    pub fn exact(dictionary: &'a Dictionary, graph: &'a Graph) -> Self {
        let mut seen = IdSet::default();
        let nodes = graph.iter().map(|triple| triple.object).filter(|&id| dictionary.is_blank(id));
        Self {
            named: nodes.filter(|&id| !seen.insert(id)).collect(),
            ..Self::new(dictionary, graph)
        }
    }

    /// Returns a subject's statements as pairs of a property and a value, with its types first.
    pub fn statements(&mut self, subject: Id) -> Vec<(Id, NestedValue)> {
        self.statements_at(subject, 0)
    }

    pub fn has_shown(&self, node: Id) -> bool {
        self.shown.contains(&node)
    }

    pub fn value(&mut self, id: Id) -> NestedValue {
        self.value_at(id, 0)
    }

    /// Returns the blank nodes that have statements and have not been shown yet. Those that are the
    /// object of no statement come first, because showing one of them also shows the nodes nested
    /// in it.
    pub fn loose_nodes(&self) -> Vec<LooseNode> {
        let objects: IdSet = self.graph.iter().map(|triple| triple.object).collect();
        let subjects = self.graph.descriptions().map(|(subject, _)| subject);
        let mut nodes: Vec<LooseNode> = subjects
            .filter(|&id| self.dictionary.is_blank(id) && !self.has_shown(id))
            .map(|id| LooseNode { id, is_root: !objects.contains(&id) })
            .collect();
        nodes.sort_unstable_by_key(|node| (!node.is_root, self.dictionary.key(node.id)));
        nodes
    }

    fn value_at(&mut self, id: Id, depth: usize) -> NestedValue {
        if depth > DEEPEST || !self.can_nest(id) {
            // Once a blank node has been referred to by its label, as in `_:b1`, it must not be
            // nested later. A nested node is written without its label, so the earlier reference
            // would point to nothing.
            if self.dictionary.is_blank(id) {
                self.named.insert(id);
            }
            return NestedValue::Term(id);
        }
        if let Some(members) = self.take_list(id) {
            return NestedValue::List(
                members.into_iter().map(|m| self.value_at(m, depth + 1)).collect(),
            );
        }
        NestedValue::Node(self.statements_at(id, depth + 1))
    }

    fn can_nest(&self, id: Id) -> bool {
        self.dictionary.is_blank(id) && !self.has_shown(id) && !self.named.contains(&id)
    }

    fn statements_at(&mut self, subject: Id, depth: usize) -> Vec<(Id, NestedValue)> {
        self.shown.insert(subject);
        let mut statements: Vec<_> = self.graph.about(subject).iter().collect();
        statements.sort_by_key(|t| {
            let [_, predicate, object] = t.ids().map(|id| self.dictionary.key(id));
            (t.predicate != well_known::TYPE, predicate, object)
        });
        statements.iter().map(|t| (t.predicate, self.value_at(t.object, depth))).collect()
    }

    /// If `cell` is the first blank node of a well-formed RDF list (`rdf:first` and `rdf:rest`)
    /// that can be written in place as `( … )`, returns the list's members. Its blank nodes are
    /// added to `shown`, so that they are not written again.
    fn take_list(&mut self, mut cell: Id) -> Option<Vec<Id>> {
        let mut members = Vec::new();
        let mut cells = IdSet::default();
        while cell != well_known::NIL {
            let about = self.graph.about(cell);
            if !self.can_nest(cell) || about.iter().count() != 2 || !cells.insert(cell) {
                return None;
            }
            members.push(about.object(well_known::FIRST)?);
            cell = about.object(well_known::REST)?;
        }
        self.shown.extend(cells);
        Some(members)
    }
}

impl NestedValue {
    /// Formats the value in Turtle's notation, on one line.
    pub fn show(&self, dictionary: &Dictionary, prefixes: &Prefixes) -> String {
        let show = |value: &Self| value.show(dictionary, prefixes);
        match self {
            Self::Term(id) => prefixes.show(dictionary, *id),
            Self::List(members) => {
                format!("( {} )", members.iter().map(show).collect::<Vec<_>>().join(" "))
            }
            Self::Node(statements) => {
                let statements: Vec<String> = (statements.iter())
                    .map(|(p, value)| format!("{} {}", prefixes.show(dictionary, *p), show(value)))
                    .collect();
                format!("[ {} ]", statements.join(" ; "))
            }
        }
    }
}
