//! Shapes, their targets and their constraints.

use super::path::{DataGraph, Direction, Links, Path};
use super::queries::QueryConstraint;
use crate::rdf::Id;
use std::cmp::Ordering;

/// The position of a shape in [`Shapes::all`].
pub type ShapeId = usize;

/// The shapes that have targets, and all that those refer to.
#[derive(Debug, Default)]
pub struct Shapes {
    pub all: Vec<Shape>,
    /// Each target, with its shape and the position of the file that declares it.
    pub targets: Vec<(Target, ShapeId, usize)>,
    /// Whether a shape refers to itself, also by way of others.
    pub are_recursive: bool,
}

#[derive(Debug)]
pub struct Shape {
    /// The shape's node in the shapes graph.
    pub node: Id,
    /// A property shape has a path, and a node shape has none.
    pub path: Option<Path>,
    /// This is `None` for the default, which is `sh:Violation`.
    pub severity: Option<Id>,
    pub messages: Vec<Id>,
    /// A deactivated shape has none.
    pub constraints: Vec<Constraint>,
}

#[derive(Debug, Clone, Copy)]
pub enum Target {
    Node(Id),
    Class(Id),
    SubjectsOf(Id),
    ObjectsOf(Id),
}

impl Target {
    pub fn renamed(self, rename: &mut dyn FnMut(Id) -> Id) -> Self {
        match self {
            Self::Node(node) => Self::Node(rename(node)),
            Self::Class(class) => Self::Class(rename(class)),
            Self::SubjectsOf(property) => Self::SubjectsOf(rename(property)),
            Self::ObjectsOf(property) => Self::ObjectsOf(rename(property)),
        }
    }

    pub fn focus_nodes(self, data: &DataGraph) -> Vec<Id> {
        let of = |property| data.graph.iter().filter(move |triple| triple.predicate == property);
        match self {
            Self::Node(node) => vec![node],
            Self::Class(class) => Path::to_classes().follow(data, &[class], Direction::Backward),
            Self::SubjectsOf(property) => of(property).map(|triple| triple.subject).collect(),
            Self::ObjectsOf(property) => of(property).map(|triple| triple.object).collect(),
        }
    }

    /// Returns the path that is followed from a node to see whether the target has it.
    pub fn path(self) -> Path {
        match self {
            Self::Node(_) => Path::Sequence(Vec::new()),
            Self::Class(_) => Path::to_classes(),
            Self::SubjectsOf(property) => Path::Property(property),
            Self::ObjectsOf(property) => Path::Inverse(Box::new(Path::Property(property))),
        }
    }

    pub fn has(self, links: &dyn Links, node: Id) -> bool {
        let ends = self.path().follow(links, &[node], Direction::Forward);
        match self {
            Self::Node(end) | Self::Class(end) => ends.contains(&end),
            Self::SubjectsOf(_) | Self::ObjectsOf(_) => !ends.is_empty(),
        }
    }
}

#[derive(Debug)]
pub enum Constraint {
    /// Each value is judged by itself.
    Each(ValueTest),
    Count(Bound, usize),
    UniqueLang,
    HasValue(Id),
    /// The values are compared with those of another property.
    Equals(Id),
    Disjoint(Id),
    LessThan {
        property: Id,
        or_equal: bool,
    },
    /// A value may have only these properties.
    Closed(Vec<Id>),
    Property(ShapeId),
    /// This counts the values that conform to the `shape` and to none of its `siblings`.
    Qualified {
        bound: Bound,
        count: usize,
        shape: ShapeId,
        siblings: Vec<ShapeId>,
    },
    Query(Box<QueryConstraint>),
}

#[derive(Debug)]
pub enum ValueTest {
    Class(Id),
    Datatype(Id),
    NodeKind(NodeKind),
    Range {
        bound: Bound,
        limit: Id,
        is_inclusive: bool,
    },
    Length(Bound, usize),
    Pattern {
        text: Id,
        regex: regex::Regex,
    },
    /// This is `dash:singleLine`, which many profiles use beside SHACL's own constraints.
    SingleLine,
    LanguageIn(Vec<Id>),
    In(Vec<Id>),
    Not(ShapeId),
    Node(ShapeId),
    And(Vec<ShapeId>),
    Or(Vec<ShapeId>),
    Xone(Vec<ShapeId>),
}

#[derive(Debug, Clone, Copy)]
pub struct NodeKind {
    pub allows_iri: bool,
    pub allows_blank_node: bool,
    pub allows_literal: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Min,
    Max,
}

impl Bound {
    /// Whether a value is within the bound, given its `order` against the limit. The limit itself is.
    pub fn admits(self, order: Ordering) -> bool {
        if self == Self::Min { order.is_ge() } else { order.is_le() }
    }
}

impl Constraint {
    /// Returns the shapes against which the constraint judges each value.
    pub fn shapes(&self) -> Vec<ShapeId> {
        use ValueTest::{And, Node, Not, Or, Xone};
        match self {
            Self::Each(Not(shape) | Node(shape)) | Self::Property(shape) => vec![*shape],
            Self::Each(And(shapes) | Or(shapes) | Xone(shapes)) => shapes.clone(),
            Self::Qualified { shape, siblings, .. } => [&[*shape], &siblings[..]].concat(),
            _ => Vec::new(),
        }
    }
}
