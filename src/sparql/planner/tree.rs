//! A query's pattern in the form that the planner works on. The tree says what must be matched, but
//! not yet in which order or by which method.

use super::expression::Expr;
use super::paths::Path;
use super::values::Value;
use super::variables::{Operand, Slot, Variables};
use crate::store::Statistics;
use spargebra::algebra::AggregateFunction;
use std::cell::Cell;

/// A graph pattern, with what is known about its variables.
pub struct Node {
    pub kind: Kind,
    /// The variables that every solution binds.
    pub certain: Variables,
    /// The variables that may be bound in a solution of the pattern, though perhaps not in every
    /// one.
    pub possible: Variables,
    /// Every variable that occurs in the pattern, even if only in an expression.
    pub mentioned: Variables,
    /// The variables that would change the meaning of this pattern if another pattern had already
    /// bound them.
    ///
    /// By SPARQL's definition, a pattern is evaluated by itself and then joined with the others. It
    /// is far quicker to evaluate it once for each solution of the others, with that solution's
    /// values substituted. But the answer is the same only if none of these variables gets a value
    /// in that way. For example, a filter must not see a variable that is bound only outside the
    /// filter's own `{ … }`.
    pub sensitive: Variables,
    /// Whether the pattern has an expression, such as `RAND()`, that can give different results for
    /// the same values.
    pub is_volatile: bool,
}

pub enum Kind {
    Triple(TriplePattern),
    Path(PathPattern),
    /// The variables of a `VALUES` block, and its rows.
    Values(Vec<Slot>, Vec<Vec<Value>>),
    Join(Vec<Node>),
    Union(Vec<Node>),
    Optional(Box<[Node; 2]>, Vec<Computation>),
    Minus(Box<[Node; 2]>),
    Lateral(Box<[Node; 2]>),
    Filter(Box<Node>, Vec<Computation>),
    Bind(Box<Node>, Slot, Computation),
    /// A `GRAPH` clause, whose pattern is matched in each named graph that the `Operand` (an IRI or
    /// a variable) matches. The row holds the current graph's name at the `Slot` meanwhile.
    EachGraph(Operand, Slot, Box<Node>),
    /// The pattern of a subquery. The variables that it does not select already have their own
    /// positions in the row, so they cannot clash with outer variables of the same name.
    Project(Box<Node>),
    Modified(Modifier, Box<Node>),
}

/// An operation on a whole sequence of solutions.
pub enum Modifier {
    Group(Vec<Slot>, Vec<(Slot, Aggregate)>),
    Order(Vec<OrderKey>),
    Distinct,
    /// The `OFFSET`, and the `LIMIT` if there is one.
    Slice(usize, Option<usize>),
}

/// One key of an `ORDER BY` clause.
pub struct OrderKey {
    pub computation: Computation,
    pub is_descending: bool,
}

impl Modifier {
    /// Returns the expressions that are evaluated for each solution: the keys of `ORDER BY`, or the
    /// arguments of the aggregate functions.
    pub fn computations(&self) -> Vec<&Computation> {
        match self {
            Self::Group(_, aggregates) => {
                aggregates.iter().flat_map(|(_, aggregate)| &aggregate.argument).collect()
            }
            Self::Order(keys) => keys.iter().map(|key| &key.computation).collect(),
            Self::Distinct | Self::Slice(..) => Vec::new(),
        }
    }
}

pub struct Aggregate {
    pub function: AggregateFunction,
    /// The expression to aggregate, or `None` for `COUNT(*)`.
    pub argument: Option<Computation>,
    pub is_distinct: bool,
    /// The variables whose values `COUNT(DISTINCT *)` compares to tell solutions apart.
    pub solution_slots: Vec<Slot>,
}

pub struct TriplePattern {
    pub triple: [Operand; 3],
    /// The graph's name, or `None` for the default graph.
    pub graph: Option<Operand>,
    /// A cached count of the stored triples that match the pattern when none of its variables is
    /// bound. The `usize` is the limit at which counting would have stopped.
    pub statistics: Cell<Option<(usize, Statistics)>>,
}

pub struct PathPattern {
    pub ends: [Operand; 2],
    pub path: Path,
    /// The name of the graph in which the path is followed, or `None` for the default graph. It is
    /// never an `Operand::Variable`.
    pub graph: Option<Operand>,
}

/// An expression, with the patterns of its `EXISTS` tests.
pub struct Computation {
    pub expr: Expr,
    pub patterns: Vec<Node>,
    pub mentioned: Variables,
    /// Whether the same values can give another result each time, as with `RAND()`.
    pub is_volatile: bool,
    /// The expression in SPARQL's syntax, to be shown when the plan is explained. It is empty if no
    /// explanation was asked for.
    pub text: String,
}

impl Node {
    pub fn new(kind: Kind) -> Self {
        let mut certain = Variables::default();
        let mut possible = Variables::default();
        let mut mentioned = Variables::default();
        let mut sensitive = Variables::default();
        for part in kind.parts() {
            certain.add(&part.certain);
            possible.add(&part.possible);
            mentioned.add(&part.mentioned);
        }
        let computed: Variables = kind
            .computations()
            .iter()
            .flat_map(|computation| computation.mentioned.iter())
            .collect();
        mentioned.add(&computed);
        match &kind {
            Kind::Triple(TriplePattern { triple, graph, .. }) => {
                certain = triple.iter().chain(graph).filter_map(|operand| operand.slot()).collect();
            }
            Kind::Path(PathPattern { ends, .. }) => {
                certain = ends.iter().filter_map(|operand| operand.slot()).collect();
            }
            Kind::Values(slots, rows) => {
                let is_full = |&column: &usize| rows.iter().all(|row| row[column].is_bound());
                certain = (0..slots.len()).filter(is_full).map(|column| slots[column]).collect();
                possible = slots.iter().copied().collect();
            }
            Kind::Join(_) | Kind::Project(_) => {}
            Kind::Union(branches) => {
                certain = branches.iter().fold(certain, |all, branch| all.common(&branch.certain));
            }
            Kind::Optional(sides, _) => {
                certain = sides[0].certain.clone();
                sensitive = sides[1].possible.union(&computed).without(&certain);
            }
            Kind::Minus(sides) => {
                let [left, right] = &**sides;
                certain = left.certain.clone();
                possible = left.possible.clone();
                sensitive = possible.common(&right.possible).without(&certain);
            }
            Kind::Lateral(sides) => sensitive = sides[1].mentioned.without(&sides[0].certain),
            Kind::Filter(..) => sensitive = computed.without(&certain),
            Kind::Bind(_, slot, _) => {
                sensitive = computed.without(&certain);
                possible.insert(*slot);
            }
            Kind::EachGraph(name, ..) => {
                if let Some(slot) = name.slot() {
                    certain.insert(slot);
                }
            }
            Kind::Modified(Modifier::Group(keys, aggregates), _) => {
                possible = keys.iter().copied().collect();
                certain = certain.common(&possible);
                aggregates.iter().for_each(|&(slot, _)| possible.insert(slot));
            }
            Kind::Modified(..) => {}
        }
        if let Kind::Triple(TriplePattern { graph, .. }) | Kind::Path(PathPattern { graph, .. }) =
            &kind
            && let &Some(Operand::ActiveGraph(slot)) = graph
        {
            mentioned.insert(slot);
        }
        possible.add(&certain);
        mentioned.add(&possible);
        let is_volatile = kind.parts().iter().any(|part| part.is_volatile)
            || kind.computations().iter().any(|computation| computation.is_volatile);
        Self { kind, certain, possible, mentioned, sensitive, is_volatile }
    }

    /// Makes a subquery, outside which only the `visible` variables can be seen.
    pub fn project(inner: Self, visible: &Variables) -> Self {
        let node = Self::new(Kind::Project(Box::new(inner)));
        Self {
            certain: node.certain.common(visible),
            possible: node.possible.common(visible),
            ..node
        }
    }

    /// Makes the join of some patterns. Nested joins are flattened into one, so that the planner
    /// can put all of their patterns in order together.
    pub fn join(nodes: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        for node in nodes {
            match node.kind {
                Kind::Join(inner) => parts.extend(inner),
                _ => parts.push(node),
            }
        }
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::new(Kind::Join(parts)),
        }
    }
}

impl Kind {
    fn computations(&self) -> Vec<&Computation> {
        match self {
            Self::Optional(_, conditions) | Self::Filter(_, conditions) => {
                conditions.iter().collect()
            }
            Self::Bind(_, _, computation) => vec![computation],
            Self::Modified(modifier, _) => modifier.computations(),
            _ => Vec::new(),
        }
    }

    fn parts(&self) -> &[Node] {
        match self {
            Self::Triple(_) | Self::Path(_) | Self::Values(..) => &[],
            Self::Join(parts) | Self::Union(parts) => parts,
            Self::Optional(sides, _) | Self::Minus(sides) | Self::Lateral(sides) => &sides[..],
            Self::Filter(inner, _)
            | Self::Bind(inner, ..)
            | Self::EachGraph(_, _, inner)
            | Self::Project(inner)
            | Self::Modified(_, inner) => std::slice::from_ref(inner),
        }
    }
}
