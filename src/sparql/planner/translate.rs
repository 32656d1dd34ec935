//! Turns SPARQL's algebra into the planner's [tree](super::tree).

use super::conjuncts::listed_iris;
use super::paths::Path;
use super::tree::{Aggregate, Kind, Modifier, Node, OrderKey, PathPattern, TriplePattern};
use super::values::{Value, ValueTable};
use super::variables::{Operand, Slot};
use crate::sparql::QueryError;
use oxigraph::model::{Term, Variable};
use oxsdatatypes::DateTime;
use rustc_hash::FxHashMap;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, GraphPattern as P, OrderExpression,
};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};
use std::cell::Cell;
use std::cell::OnceCell;

pub(super) type Result<T> = std::result::Result<T, QueryError>;

/// The state of one query's translation.
pub struct Translator<'a> {
    pub values: &'a ValueTable<'a>,
    /// The query that is being translated. Each [`Function`](super::function::Function) that is
    /// made for one of its expressions takes its base IRI from here.
    pub template: &'a spargebra::Query,
    /// Whether the plan will be explained, in which case each expression keeps its text.
    pub is_explained: bool,
    /// What `NOW()` gives everywhere in the query. Few queries ask, so it is worked out on demand.
    pub now: OnceCell<DateTime>,
    /// The name of the variable or blank node at each position of a row, such as `?term`.
    pub names: Vec<String>,
    /// The variables and blank nodes that are visible in the current subquery, by name, each with
    /// its position in a row.
    scope: FxHashMap<String, Slot>,
    /// The graph that the present pattern is matched in, or `None` for the default graph.
    graph: Option<Operand>,
}

impl<'a> Translator<'a> {
    pub fn new(values: &'a ValueTable<'a>, template: &'a spargebra::Query) -> Self {
        Self {
            values,
            template,
            is_explained: false,
            now: OnceCell::new(),
            names: Vec::new(),
            scope: FxHashMap::default(),
            graph: None,
        }
    }

    pub fn slot(&mut self, variable: &Variable) -> Slot {
        self.slot_named(["?", variable.as_str()].concat())
    }

    fn slot_named(&mut self, name: String) -> Slot {
        *self.scope.entry(name).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.names.len() - 1
        })
    }

    pub fn operand(&mut self, term: &TermPattern) -> Result<Operand> {
        Ok(match term {
            TermPattern::NamedNode(iri) => Operand::Constant(self.values.of(iri.clone())?),
            TermPattern::Literal(literal) => Operand::Constant(self.values.of(literal.clone())?),
            TermPattern::BlankNode(node) => Operand::Variable(self.slot_named(node.to_string())),
            TermPattern::Variable(variable) => Operand::Variable(self.slot(variable)),
        })
    }

    pub fn iri_operand(&mut self, term: &NamedNodePattern) -> Result<Operand> {
        Ok(match term {
            NamedNodePattern::NamedNode(iri) => Operand::Constant(self.values.of(iri.clone())?),
            NamedNodePattern::Variable(variable) => Operand::Variable(self.slot(variable)),
        })
    }

    pub fn node(&mut self, pattern: &P) -> Result<Node> {
        Ok(Node::new(match pattern {
            P::Bgp { patterns } => {
                let triples = patterns.iter().map(|triple| self.triple(triple));
                return Ok(Node::join(triples.collect::<Result<Vec<_>>>()?));
            }
            P::Path { subject, path, object } => Kind::Path(PathPattern {
                ends: [self.operand(subject)?, self.operand(object)?],
                path: Path::of(self.values, path)?,
                graph: self.graph,
            }),
            P::Values { variables, bindings } => self.values_block(variables, bindings)?,
            P::Join { left, right } => return Ok(Node::join(*self.sides(left, right)?)),
            P::Union { .. } => Kind::Union(self.branches(pattern)?),
            P::LeftJoin { left, right, expression } => {
                let sides = self.sides(left, right)?;
                let conditions = expression.as_ref().map(|expression| self.conditions(expression));
                Kind::Optional(sides, conditions.transpose()?.unwrap_or_default())
            }
            P::Minus { left, right } => Kind::Minus(self.sides(left, right)?),
            P::Lateral { left, right } => Kind::Lateral(self.sides(left, right)?),
            P::Filter { expr, inner } => self.filter(inner, expr)?,
            P::Extend { inner, variable, expression } => {
                Kind::Bind(self.boxed(inner)?, self.slot(variable), self.computation(expression)?)
            }
            P::Graph { name, inner } => return self.in_graph(name, inner),
            P::Project { inner, variables } => return self.subquery(inner, variables),
            P::Group { inner, variables, aggregates } => {
                let inner = self.boxed(inner)?;
                let keys = variables.iter().map(|key| self.slot(key)).collect();
                Kind::Modified(Modifier::Group(keys, self.aggregates(aggregates, &inner)?), inner)
            }
            P::OrderBy { inner, expression } => {
                let keys = expression.iter().map(|key| match key {
                    OrderExpression::Asc(key) => {
                        Ok(OrderKey { computation: self.computation(key)?, is_descending: false })
                    }
                    OrderExpression::Desc(key) => {
                        Ok(OrderKey { computation: self.computation(key)?, is_descending: true })
                    }
                });
                Kind::Modified(Modifier::Order(keys.collect::<Result<_>>()?), self.boxed(inner)?)
            }
            P::Distinct { inner } | P::Reduced { inner } => {
                Kind::Modified(Modifier::Distinct, self.boxed(inner)?)
            }
            P::Slice { inner, start, length } => {
                Kind::Modified(Modifier::Slice(*start, *length), self.boxed(inner)?)
            }
            P::Service { .. } => return Err(QueryError::service()),
        }))
    }

    fn boxed(&mut self, pattern: &P) -> Result<Box<Node>> {
        self.node(pattern).map(Box::new)
    }

    fn sides(&mut self, left: &P, right: &P) -> Result<Box<[Node; 2]>> {
        Ok(Box::new([self.node(left)?, self.node(right)?]))
    }

    fn triple(&mut self, pattern: &spargebra::term::TriplePattern) -> Result<Node> {
        let triple = [
            self.operand(&pattern.subject)?,
            self.iri_operand(&pattern.predicate)?,
            self.operand(&pattern.object)?,
        ];
        Ok(Node::new(Kind::Triple(TriplePattern {
            triple,
            graph: self.graph,
            statistics: Cell::new(None),
        })))
    }

    fn values_block(
        &mut self,
        variables: &[Variable],
        rows: &[Vec<Option<GroundTerm>>],
    ) -> Result<Kind> {
        let value = |term: &Option<GroundTerm>| {
            term.clone().map_or(Ok(Value::UNBOUND), |term| self.values.of(Term::from(term)))
        };
        let rows = rows
            .iter()
            .map(|row| row.iter().map(value).collect())
            .collect::<std::result::Result<_, _>>()?;
        Ok(Kind::Values(variables.iter().map(|variable| self.slot(variable)).collect(), rows))
    }

    fn branches(&mut self, union: &P) -> Result<Vec<Node>> {
        let mut pending = vec![union];
        let mut branches = Vec::new();
        while let Some(pattern) = pending.pop() {
            match pattern {
                P::Union { left, right } => pending.extend([&**right, left]),
                _ => branches.push(self.node(pattern)?),
            }
        }
        Ok(branches)
    }

    /// Translates a filter. A condition that restricts a variable to a list of IRIs, such as `?x IN
    /// (:a, :b)`, also becomes a `VALUES` block, so that the join can start from those IRIs.
    fn filter(&mut self, inner: &P, expression: &Expression) -> Result<Kind> {
        let mut inner = self.node(inner)?;
        for (variable, iris) in listed_iris(expression) {
            if inner.certain.has(self.slot(variable)) {
                let rows: Vec<_> =
                    iris.into_iter().map(|iri| vec![Some(iri.clone().into())]).collect();
                inner = Node::join([
                    Node::new(self.values_block(std::slice::from_ref(variable), &rows)?),
                    inner,
                ]);
            }
        }
        Ok(Kind::Filter(Box::new(inner), self.conditions(expression)?))
    }

    fn in_graph(&mut self, name: &NamedNodePattern, inner: &P) -> Result<Node> {
        let name = self.iri_operand(name)?;
        if is_only_triples(inner) {
            // This `GRAPH ?g` or `GRAPH <iri>` clause contains only triple patterns. Each of them
            // can be matched as a quad, with the graph as its fourth term. So the clause needs no
            // step of its own.
            return self.node_in(name, inner);
        }
        // A `GRAPH` clause that contains anything besides triple patterns must be run once in each
        // graph. The body of `GRAPH ?g` must not see `?g` as bound. So the current graph's name is
        // held at a separate position in the row, `active`.
        let active = self.names.len();
        let active_name = name.slot().map(|slot| self.names[slot].clone()).unwrap_or_default();
        self.names.push(active_name);
        let graph = if name.slot().is_some() { Operand::ActiveGraph(active) } else { name };
        let inner = self.node_in(graph, inner)?;
        Ok(Node::new(Kind::EachGraph(name, active, Box::new(inner))))
    }

    /// Translates a pattern that is to be matched in a named graph.
    fn node_in(&mut self, graph: Operand, pattern: &P) -> Result<Node> {
        let outer = self.graph.replace(graph);
        let node = self.node(pattern)?;
        self.graph = outer;
        Ok(node)
    }

    fn subquery(&mut self, inner: &P, variables: &[Variable]) -> Result<Node> {
        let slots: Vec<Slot> = variables.iter().map(|variable| self.slot(variable)).collect();
        let own = slots.iter().map(|&slot| (self.names[slot].clone(), slot)).collect();
        let outer = std::mem::replace(&mut self.scope, own);
        let inner = self.node(inner)?;
        self.scope = outer;
        Ok(Node::project(inner, &slots.into_iter().collect()))
    }

    fn aggregates(
        &mut self,
        aggregates: &[(Variable, AggregateExpression)],
        inner: &Node,
    ) -> Result<Vec<(Slot, Aggregate)>> {
        // Blank nodes have positions in a row too, including those that stand for the intermediate
        // nodes of a path. They are not part of a solution, so `COUNT(DISTINCT *)` must ignore
        // them.
        let is_variable = |&slot: &Slot| self.names[slot].starts_with('?');
        let solution_slots = Vec::from_iter(inner.possible.iter().filter(is_variable));
        let translate = |(variable, aggregate): &(Variable, AggregateExpression)| {
            let aggregate = match aggregate {
                AggregateExpression::CountSolutions { distinct } => Aggregate {
                    function: AggregateFunction::Count,
                    argument: None,
                    is_distinct: *distinct,
                    solution_slots: solution_slots.clone(),
                },
                AggregateExpression::FunctionCall { name, expr, distinct } => Aggregate {
                    function: name.clone(),
                    argument: Some(self.computation(expr)?),
                    is_distinct: *distinct,
                    solution_slots: Vec::new(),
                },
            };
            Ok((self.slot(variable), aggregate))
        };
        aggregates.iter().map(translate).collect()
    }
}

fn is_only_triples(pattern: &P) -> bool {
    match pattern {
        P::Bgp { patterns } => !patterns.is_empty(),
        P::Join { left, right } | P::Union { left, right } => {
            is_only_triples(left) && is_only_triples(right)
        }
        _ => false,
    }
}
