//! An evaluator of SPARQL's algebra, written from section 18 of the specification.
//!
//! It shares no code with the planner, and takes no short cuts: each operator is evaluated alone,
//! from the inside out. Oxigraph only applies single operators and functions to constants. Where
//! the specification leaves a choice, the evaluator makes the choice that `docs/sparql.md` gives.
//!
//! This file evaluates graph patterns. Its submodules evaluate property paths, expressions, and
//! sorting and aggregates.

mod expressions;
mod modifiers;
mod paths;

use oxigraph::model::Term;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::{NamedNodePattern, TermPattern};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The value of each variable by its name. A pattern's blank nodes are bound too, under `_:label`.
pub type Solution = BTreeMap<String, Term>;
type Solutions = Vec<Solution>;

#[derive(Default)]
pub struct Graph {
    /// The subject and the object of each statement, by its property.
    pub links: HashMap<Term, Vec<(Term, Term)>>,
}

#[derive(Default)]
pub struct Dataset {
    pub default: Graph,
    pub named: HashMap<Term, Graph>,
}

pub struct Evaluator<'a> {
    pub dataset: &'a Dataset,
    /// How many more pairs of solutions may be compared. Once that is 0, the results mean nothing.
    pub steps_left: Cell<usize>,
    pub applied: &'a RefCell<HashMap<Expression, Option<Term>>>,
}

/// Where a pattern is evaluated: in which graph, and with which values substituted by `EXISTS`.
#[derive(Clone, Copy)]
struct Context<'a> {
    graph: &'a Graph,
    given: &'a Solution,
}

/// An end of a path or a position in a triple pattern.
#[derive(Clone)]
enum End {
    Term(Term),
    Variable(String),
}

fn are_compatible(a: &Solution, b: &Solution) -> bool {
    a.iter().all(|(name, value)| b.get(name).is_none_or(|other| other == value))
}

fn merged(a: &Solution, b: &Solution) -> Solution {
    a.iter().chain(b).map(|(name, value)| (name.clone(), value.clone())).collect()
}

fn distinct<T: Clone + Eq + std::hash::Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.clone()));
    items
}

/// Returns the solution in which some positions match some terms, if there is one.
fn matching(pairs: &[(&End, &Term)]) -> Option<Solution> {
    let mut solution = Solution::new();
    for &(end, term) in pairs {
        let value = match end {
            End::Term(constant) => constant,
            End::Variable(name) => solution.entry(name.clone()).or_insert_with(|| term.clone()),
        };
        if value != term {
            return None;
        }
    }
    Some(solution)
}

impl Context<'_> {
    fn end(self, pattern: &TermPattern) -> End {
        match pattern {
            TermPattern::NamedNode(iri) => End::Term(iri.clone().into()),
            TermPattern::Literal(literal) => End::Term(literal.clone().into()),
            TermPattern::BlankNode(node) => End::Variable(node.to_string()),
            TermPattern::Variable(variable) => match self.given.get(variable.as_str()) {
                Some(value) => End::Term(value.clone()),
                None => End::Variable(variable.as_str().to_owned()),
            },
        }
    }

    /// Returns the substituted values of the variables among some positions.
    fn substituted(self, positions: &[&TermPattern]) -> Solution {
        let is_there = |name: &str| {
            positions.iter().any(|it| matches!(it, TermPattern::Variable(v) if v.as_str() == name))
        };
        self.given.clone().into_iter().filter(|(name, _)| is_there(name)).collect()
    }
}

impl Evaluator<'_> {
    pub fn evaluate(&self, pattern: &GraphPattern) -> Solutions {
        self.pattern(pattern, Context { graph: &self.dataset.default, given: &Solution::new() })
    }

    /// Counts some work, and returns whether it may be done.
    fn may_spend(&self, steps: usize) -> bool {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
        self.steps_left.get() > 0
    }

    fn pattern(&self, pattern: &GraphPattern, context: Context<'_>) -> Solutions {
        let of = |pattern| self.pattern(pattern, context);
        match pattern {
            GraphPattern::Bgp { patterns } => {
                patterns.iter().fold(vec![Solution::new()], |all, it| {
                    let predicate = TermPattern::from(it.predicate.clone());
                    let positions = [&it.subject, &predicate, &it.object];
                    let [subject, predicate, object] = positions.map(|it| context.end(it));
                    let found = self.triple(&subject, &predicate, &object, context.graph);
                    self.join(&all, &self.join(&found, &[context.substituted(&positions)]))
                })
            }
            GraphPattern::Path { subject, path, object } => {
                let found =
                    self.path(&context.end(subject), path, &context.end(object), context.graph);
                self.join(&found, &[context.substituted(&[subject, object])])
            }
            GraphPattern::Values { variables, bindings } => {
                let solution = |row: &Vec<Option<_>>| {
                    let names = variables.iter().map(|variable| variable.as_str().to_owned());
                    names
                        .zip(row.clone())
                        .filter_map(|(name, term)| Some((name, Term::from(term?))))
                        .collect()
                };
                bindings
                    .iter()
                    .map(solution)
                    .filter(|it| are_compatible(it, context.given))
                    .collect()
            }
            GraphPattern::Join { left, right } => self.join(&of(left), &of(right)),
            GraphPattern::Union { left, right } => [of(left), of(right)].concat(),
            GraphPattern::Filter { expr, inner } => self.filter(of(inner), expr, context),
            GraphPattern::LeftJoin { left, right, expression } => {
                let right = of(right);
                let extend = |solution: Solution| {
                    let mut joined = self.join(std::slice::from_ref(&solution), &right);
                    if let Some(condition) = expression {
                        joined = self.filter(joined, condition, context);
                    }
                    if joined.is_empty() { vec![solution] } else { joined }
                };
                of(left).into_iter().flat_map(extend).collect()
            }
            GraphPattern::Minus { left, right } => {
                let right = of(right);
                let removes = |a: &Solution, b: &Solution| {
                    are_compatible(a, b) && a.keys().any(|name| b.contains_key(name))
                };
                let mut left = of(left);
                left.retain(|a| {
                    self.may_spend(right.len()) && !right.iter().any(|b| removes(a, b))
                });
                left
            }
            GraphPattern::Extend { inner, variable, expression } => {
                let mut solutions = of(inner);
                for solution in &mut solutions {
                    let value = self.value(expression, solution, context);
                    solution.extend(value.map(|value| (variable.as_str().to_owned(), value)));
                }
                solutions
            }
            GraphPattern::Graph { name, inner } => self.in_graphs(name, inner, context),
            GraphPattern::Project { inner, variables } => {
                let project = |mut solution: Solution| {
                    solution.retain(|name, _| variables.iter().any(|it| it.as_str() == name));
                    solution
                };
                let given = &project(context.given.clone());
                self.pattern(inner, Context { given, ..context }).into_iter().map(project).collect()
            }
            GraphPattern::Distinct { inner } => distinct(of(inner)),
            GraphPattern::Slice { inner, start, length } => {
                of(inner).into_iter().skip(*start).take(length.unwrap_or(usize::MAX)).collect()
            }
            GraphPattern::OrderBy { inner, expression } => {
                self.sort(of(inner), expression, context)
            }
            GraphPattern::Group { inner, variables, aggregates } => {
                let mut groups = HashMap::<Solution, Solutions>::new();
                if variables.is_empty() {
                    groups.insert(Solution::new(), Vec::new());
                }
                for solution in of(inner) {
                    let mut key = solution.clone();
                    key.retain(|name, _| variables.iter().any(|it| it.as_str() == name));
                    groups.entry(key).or_default().push(solution);
                }
                let summarise = |(mut key, group): (Solution, Solutions)| {
                    for (variable, aggregate) in aggregates {
                        let value = self.aggregate(aggregate, &group, context);
                        key.extend(value.map(|value| (variable.as_str().to_owned(), value)));
                    }
                    key
                };
                groups.into_iter().map(summarise).collect()
            }
            other => panic!("no query of the test has {other}"),
        }
    }

    fn triple(&self, subject: &End, predicate: &End, object: &End, graph: &Graph) -> Solutions {
        let mut solutions = Vec::new();
        for (property, links) in &graph.links {
            if matching(&[(predicate, property)]).is_some() && self.may_spend(links.len()) {
                let solution = |(s, o): &(Term, Term)| {
                    matching(&[(subject, s), (predicate, property), (object, o)])
                };
                solutions.extend(links.iter().filter_map(solution));
            }
        }
        solutions
    }

    fn join(&self, left: &[Solution], right: &[Solution]) -> Solutions {
        if !self.may_spend(left.len() * right.len()) {
            return Vec::new();
        }
        let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| are_compatible(a, b)).map(|(a, b)| merged(a, b)).collect()
    }

    fn filter(
        &self,
        mut solutions: Solutions,
        condition: &Expression,
        context: Context<'_>,
    ) -> Solutions {
        solutions.retain(|solution| self.truth(condition, solution, context) == Some(true));
        solutions
    }

    fn in_graphs(
        &self,
        name: &NamedNodePattern,
        inner: &GraphPattern,
        context: Context<'_>,
    ) -> Solutions {
        let name = TermPattern::from(name.clone());
        let mut solutions = Vec::new();
        for (iri, graph) in &self.dataset.named {
            if let Some(naming) = matching(&[(&context.end(&name), iri)]) {
                let naming = merged(&naming, &context.substituted(&[&name]));
                solutions.extend(
                    self.join(&self.pattern(inner, Context { graph, ..context }), &[naming]),
                );
            }
        }
        solutions
    }
}
