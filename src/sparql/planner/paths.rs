//! Follows the property paths that remain after sequences and alternatives have been
//! [rewritten](crate::sparql::paths) as joins and unions. A path gives each pair of subject and
//! object only once. The exception is a negated property set, such as `!(:a|:b)`, which gives a
//! pair once for each statement that links the two.

use super::flow::{Flow, has_any};
use super::graphs::Graphs;
use super::values::{Value, ValueTable};
use crate::store::StoreError;
use rustc_hash::FxHashSet;
use spargebra::algebra::PropertyPathExpression as P;

pub enum Path {
    Link(Value),
    /// One step along any property except these, written `!(…)`.
    OtherLink(Vec<Value>),
    Inverse(Box<Path>),
    Sequence(Box<[Path; 2]>),
    Alternative(Box<[Path; 2]>),
    /// A path that is taken once or more, written `+`. A path with `*` is represented as
    /// `Optional(Repeated(…))`.
    Repeated(Box<Path>),
    /// A path that is taken once or not at all, written `?`.
    Optional(Box<Path>),
}

/// The way in which a path is followed. `Forward` leads from its subject to its object.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// Returns a pair unchanged for `Forward`, and swapped for `Backward`. So it turns a path's
    /// `[subject, object]` into the `[start, end]` of a walk in this direction, and back again.
    pub fn order<T>(self, pair: [T; 2]) -> [T; 2] {
        let [first, second] = pair;
        if self == Self::Forward { [first, second] } else { [second, first] }
    }
}

/// Whether the query writes a constant as the subject or the object of a property path. This
/// decides whether a path of length zero can match a term that is not in the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WrittenEnds {
    OnlyVariables,
    /// The path's subject or object is a constant. A variable also counts as a constant if an
    /// enclosing `EXISTS` has given it a value.
    WithConstant,
}

impl Path {
    pub fn of(values: &ValueTable<'_>, path: &P) -> Result<Self, StoreError> {
        let one = |path| Self::of(values, path).map(Box::new);
        let two =
            |a, b| Ok::<_, StoreError>(Box::new([Self::of(values, a)?, Self::of(values, b)?]));
        Ok(match path {
            P::NamedNode(iri) => Self::Link(values.of(iri.clone())?),
            P::NegatedPropertySet(iris) => Self::OtherLink(
                iris.iter().map(|iri| values.of(iri.clone())).collect::<Result<_, _>>()?,
            ),
            P::Reverse(path) => Self::Inverse(one(path)?),
            P::Sequence(a, b) => Self::Sequence(two(a, b)?),
            P::Alternative(a, b) => Self::Alternative(two(a, b)?),
            P::OneOrMore(path) => Self::Repeated(one(path)?),
            P::ZeroOrOne(path) => Self::Optional(one(path)?),
            P::ZeroOrMore(path) => Self::Optional(Box::new(Self::Repeated(one(path)?))),
        })
    }

    /// Whether the path can match with no steps, as `:p*` and `:p?` can, and so leads from every
    /// node to itself.
    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Link(_) | Self::OtherLink(_) => false,
            Self::Inverse(path) | Self::Repeated(path) => path.may_be_empty(),
            Self::Sequence(parts) => parts.iter().all(Self::may_be_empty),
            Self::Alternative(parts) => parts.iter().any(Self::may_be_empty),
            Self::Optional(_) => true,
        }
    }

    /// Whether the path leads from a term to itself even if the graph does not contain that term. A
    /// sequence never does, because its two parts must meet at a node of the graph.
    fn is_empty_outside_the_graph(&self) -> bool {
        match self {
            Self::Link(_) | Self::OtherLink(_) | Self::Sequence(_) => false,
            Self::Inverse(path) | Self::Repeated(path) => path.is_empty_outside_the_graph(),
            Self::Alternative(parts) => parts.iter().any(Self::is_empty_outside_the_graph),
            Self::Optional(_) => true,
        }
    }
}

/// Nodes without repeats, in the order in which they were found.
#[derive(Default)]
struct DistinctNodes {
    nodes: Vec<Value>,
    /// The same nodes as a set. It is filled only once `nodes` is too long to search one by one.
    seen: FxHashSet<Value>,
}

impl DistinctNodes {
    fn add(&mut self, node: Value) -> Flow {
        const FEW: usize = 16;
        if self.nodes.len() == FEW && self.seen.is_empty() {
            self.seen.extend(&self.nodes);
        }
        let is_new = if self.nodes.len() < FEW {
            !self.nodes.contains(&node)
        } else {
            self.seen.insert(node)
        };
        if is_new {
            self.nodes.push(node);
        }
        Ok(())
    }
}

/// Follows paths in one graph.
#[derive(Clone, Copy)]
pub struct Walker<'a> {
    pub graphs: &'a Graphs<'a>,
    pub graph: Option<Value>,
}

impl Walker<'_> {
    /// Returns the nodes that a property path leads to from `start`. A path such as `:p*` also
    /// leads from `start` to itself, but only if `start` occurs in the graph, or if the query has a
    /// constant as the path's subject or object (which `written` says).
    pub fn ends(
        self,
        path: &Path,
        direction: Direction,
        start: Value,
        written: WrittenEnds,
    ) -> Flow<Vec<Value>> {
        if let Path::OtherLink(_) = path {
            let mut ends = Vec::new();
            self.follow(path, direction, start, &mut |end| {
                ends.push(end);
                Ok(())
            })?;
            return Ok(ends);
        }
        let mut found = DistinctNodes::default();
        self.follow(path, direction, start, &mut |end| found.add(end))?;
        let needs_a_node =
            written == WrittenEnds::OnlyVariables || !path.is_empty_outside_the_graph();
        if found.nodes == [start] && needs_a_node && !self.is_node(start)? {
            found.nodes.clear();
        }
        Ok(found.nodes)
    }

    /// Returns every node that may be the subject of a match of the path. If the path can match
    /// with no steps, that is every node of the graph.
    pub fn starts(self, path: &Path) -> Flow<Vec<Value>> {
        let mut found = DistinctNodes::default();
        if path.may_be_empty() {
            self.graphs.for_each(self.graph, [Value::UNBOUND; 3], |[s, _, o, _]| {
                found.add(s).and(found.add(o))
            })?;
        } else {
            self.add_starts(path, Direction::Forward, &mut found)?;
        }
        Ok(found.nodes)
    }

    /// Adds the nodes from which the first step of a path can be taken.
    fn add_starts(self, path: &Path, direction: Direction, found: &mut DistinctNodes) -> Flow {
        match path {
            Path::Link(_) | Path::OtherLink(_) => {
                self.links(path, direction, Value::UNBOUND, |start, _| found.add(start))
            }
            Path::Inverse(path) => self.add_starts(path, direction.reversed(), found),
            Path::Sequence(parts) => {
                let [first, second] = direction.order(parts.each_ref());
                self.add_starts(first, direction, found)?;
                if first.may_be_empty() {
                    self.add_starts(second, direction, found)
                } else {
                    Ok(())
                }
            }
            Path::Alternative(parts) => {
                parts.iter().try_for_each(|part| self.add_starts(part, direction, found))
            }
            Path::Repeated(path) | Path::Optional(path) => self.add_starts(path, direction, found),
        }
    }

    /// Calls `reach` with each node that a property path leads to from `start`. A node may be given
    /// more than once.
    fn follow(
        self,
        path: &Path,
        direction: Direction,
        start: Value,
        reach: &mut dyn FnMut(Value) -> Flow,
    ) -> Flow {
        match path {
            Path::Link(_) | Path::OtherLink(_) => {
                self.links(path, direction, start, |_, end| reach(end))
            }
            Path::Inverse(path) => self.follow(path, direction.reversed(), start, reach),
            Path::Sequence(parts) => {
                let [first, second] = direction.order(parts.each_ref());
                let mut middles = DistinctNodes::default();
                self.follow(first, direction, start, &mut |middle| middles.add(middle))?;
                middles
                    .nodes
                    .into_iter()
                    .try_for_each(|middle| self.follow(second, direction, middle, reach))
            }
            Path::Alternative(parts) => {
                parts.iter().try_for_each(|part| self.follow(part, direction, start, reach))
            }
            Path::Optional(path) => {
                reach(start).and_then(|()| self.follow(path, direction, start, reach))
            }
            Path::Repeated(path) => {
                let mut found = DistinctNodes::default();
                let mut next = 0;
                self.follow(path, direction, start, &mut |end| found.add(end))?;
                while let Some(&node) = found.nodes.get(next) {
                    reach(node)?;
                    self.follow(path, direction, node, &mut |end| found.add(end))?;
                    next += 1;
                }
                Ok(())
            }
        }
    }

    /// Finds each statement that matches a path of one step, such as `:p` or `!:p`, from the node
    /// `start`. Calls `visit` with the node that the step leaves and the node that it reaches. If
    /// `start` is unbound, the step may leave any node.
    fn links(
        self,
        path: &Path,
        direction: Direction,
        start: Value,
        mut visit: impl FnMut(Value, Value) -> Flow,
    ) -> Flow {
        let (property, excluded) = match path {
            Path::Link(property) => (*property, &[][..]),
            Path::OtherLink(excluded) => (Value::UNBOUND, &excluded[..]),
            _ => return Ok(()),
        };
        let [subject, object] = direction.order([start, Value::UNBOUND]);
        self.graphs.for_each(self.graph, [subject, property, object], |[s, p, o, _]| {
            let [start, end] = direction.order([s, o]);
            if excluded.contains(&p) { Ok(()) } else { visit(start, end) }
        })
    }

    fn is_node(self, value: Value) -> Flow<bool> {
        let is_in = |triple| has_any(|found| self.graphs.for_each(self.graph, triple, |_| found()));
        Ok(is_in([value, Value::UNBOUND, Value::UNBOUND])?
            || is_in([Value::UNBOUND, Value::UNBOUND, value])?)
    }
}
