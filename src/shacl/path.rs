//! SHACL's property paths, and following them through a graph.

use crate::rdf::well_known::{ANNOTATED_SOURCE, SUB_CLASS_OF, TYPE};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Triple};
use std::cell::OnceCell;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Path {
    Property(Id),
    /// SHACL cannot write this path. It stands for what a closed shape looks at.
    AnyProperty,
    Inverse(Box<Path>),
    Sequence(Vec<Path>),
    Alternative(Vec<Path>),
    ZeroOrMore(Box<Path>),
    OneOrMore(Box<Path>),
    ZeroOrOne(Box<Path>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From subject to object.
    Forward,
    Backward,
}

impl Direction {
    pub(super) fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// Returns the node from which a statement is followed, and the node to which it leads.
    pub fn ends_of(self, statement: Triple) -> [Id; 2] {
        match self {
            Self::Forward => [statement.subject, statement.object],
            Self::Backward => [statement.object, statement.subject],
        }
    }
}

/// Statements that can be followed from a node.
pub trait Links {
    /// Returns the nodes that are one step from a `node`, by one `property` or by any if none is given.
    fn follow(&self, node: Id, property: Option<Id>, direction: Direction) -> Vec<Id>;
}

/// A graph in memory. Its statements are turned round when a path first goes backwards.
pub struct DataGraph {
    pub graph: Graph,
    reversed: OnceCell<Graph>,
}

impl From<Graph> for DataGraph {
    fn from(graph: Graph) -> Self {
        Self { graph, reversed: OnceCell::new() }
    }
}

impl DataGraph {
    /// Returns the nearest IRI whose description has a blank node or a literal. That of an OWL axiom is its source.
    pub fn named_owner(&self, dictionary: &Dictionary, node: Id) -> Option<Id> {
        let mut seen = IdSet::default();
        let mut nodes = vec![node];
        while !nodes.is_empty() {
            let named = nodes.iter().filter(|&&node| dictionary.is_iri(node));
            if let Some(owner) = named.min_by_key(|&&node| dictionary.key(node)) {
                return Some(*owner);
            }
            let sources = Path::Property(ANNOTATED_SOURCE).follow(self, &nodes, Direction::Forward);
            nodes = [sources, Path::AnyProperty.follow(self, &nodes, Direction::Backward)].concat();
            nodes.retain(|&node| seen.insert(node));
        }
        None
    }
}

impl Links for DataGraph {
    fn follow(&self, node: Id, property: Option<Id>, direction: Direction) -> Vec<Id> {
        let reverse = |triple: Triple| Triple::new(triple.object, triple.predicate, triple.subject);
        let graph = match direction {
            Direction::Forward => &self.graph,
            Direction::Backward => {
                self.reversed.get_or_init(|| self.graph.iter().map(reverse).collect())
            }
        };
        match property {
            Some(property) => graph.about(node).objects(property).collect(),
            None => graph.about(node).iter().map(|triple| triple.object).collect(),
        }
    }
}

impl Path {
    /// Returns the path from a node to each class that it is an instance of.
    pub fn to_classes() -> Self {
        Self::Sequence(vec![
            Self::Property(TYPE),
            Self::ZeroOrMore(Box::new(Self::Property(SUB_CLASS_OF))),
        ])
    }

    pub fn renamed(&self, rename: &mut dyn FnMut(Id) -> Id) -> Self {
        match self {
            Self::Property(property) => Self::Property(rename(*property)),
            Self::AnyProperty => Self::AnyProperty,
            Self::Inverse(path) => Self::Inverse(Box::new(path.renamed(rename))),
            Self::Sequence(steps) => {
                Self::Sequence(steps.iter().map(|step| step.renamed(rename)).collect())
            }
            Self::Alternative(paths) => {
                Self::Alternative(paths.iter().map(|path| path.renamed(rename)).collect())
            }
            Self::ZeroOrMore(path) => Self::ZeroOrMore(Box::new(path.renamed(rename))),
            Self::OneOrMore(path) => Self::OneOrMore(Box::new(path.renamed(rename))),
            Self::ZeroOrOne(path) => Self::ZeroOrOne(Box::new(path.renamed(rename))),
        }
    }

    pub fn as_property(&self) -> Option<Id> {
        match self {
            Self::Property(property) => Some(*property),
            _ => None,
        }
    }

    /// Returns the nodes to which the path leads from any of the `starts`, sorted and each once.
    pub fn follow(&self, links: &dyn Links, starts: &[Id], direction: Direction) -> Vec<Id> {
        let mut ends = match self {
            Self::Property(_) | Self::AnyProperty => starts
                .iter()
                .flat_map(|&node| links.follow(node, self.as_property(), direction))
                .collect(),
            Self::Inverse(path) => path.follow(links, starts, direction.opposite()),
            Self::Sequence(steps) => {
                let take = |nodes: Vec<Id>, step: &Self| step.follow(links, &nodes, direction);
                match direction {
                    Direction::Forward => steps.iter().fold(starts.to_vec(), take),
                    Direction::Backward => steps.iter().rfold(starts.to_vec(), take),
                }
            }
            Self::Alternative(paths) => {
                paths.iter().flat_map(|path| path.follow(links, starts, direction)).collect()
            }
            Self::ZeroOrMore(path) => path.repeat(links, starts.to_vec(), direction),
            Self::OneOrMore(path) => {
                path.repeat(links, path.follow(links, starts, direction), direction)
            }
            Self::ZeroOrOne(path) => [starts, &path.follow(links, starts, direction)].concat(),
        };
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    /// Returns the `starts`, and all that following the path again and again leads to from them.
    pub(super) fn repeat(
        &self,
        links: &dyn Links,
        starts: Vec<Id>,
        direction: Direction,
    ) -> Vec<Id> {
        let mut seen = IdSet::from_iter(starts.iter().copied());
        let mut newest = starts;
        while !newest.is_empty() {
            newest = self.follow(links, &newest, direction);
            newest.retain(|&node| seen.insert(node));
        }
        seen.into_iter().collect()
    }

    /// Writes the path as SPARQL does. `name` writes a property.
    pub fn written(&self, name: &dyn Fn(Id) -> String) -> String {
        let part = |path: &Self| match path {
            Self::Property(property) => name(*property),
            _ => format!("({})", path.written(name)),
        };
        match self {
            Self::Property(property) => name(*property),
            Self::AnyProperty => "!()".to_owned(),
            Self::Inverse(path) => format!("^{}", part(path)),
            Self::Sequence(steps) => Vec::from_iter(steps.iter().map(part)).join("/"),
            Self::Alternative(paths) => Vec::from_iter(paths.iter().map(part)).join("|"),
            Self::ZeroOrMore(path) => format!("{}*", part(path)),
            Self::OneOrMore(path) => format!("{}+", part(path)),
            Self::ZeroOrOne(path) => format!("{}?", part(path)),
        }
    }
}
