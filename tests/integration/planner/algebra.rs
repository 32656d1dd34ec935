//! An evaluator of SPARQL's algebra, written from section 18 of the specification.
//!
//! It shares no code with the planner, and takes no short cuts: each operator is evaluated alone, from
//! the inside out. Oxigraph only applies single operators and functions to constants. Where the
//! specification leaves a choice, this makes the one that `docs/sparql.md` gives.

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNode, Term, Variable};
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern, OrderExpression,
    PropertyPathExpression as Path,
};
use spargebra::term::{NamedNodePattern, TermPattern};
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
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

impl Graph {
    fn nodes(&self) -> HashSet<&Term> {
        self.links.values().flatten().flat_map(|(subject, object)| [subject, object]).collect()
    }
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

    /// Section 18.4.
    fn path(&self, from: &End, path: &Path, to: &End, graph: &Graph) -> Solutions {
        let fresh = End::Variable(format!("_:middle of {path:p}"));
        let without_fresh = |mut solution: Solution| {
            solution.retain(|name, _| !matches!(&fresh, End::Variable(fresh) if fresh == name));
            solution
        };
        match path {
            Path::NamedNode(iri) => self.triple(from, &End::Term(iri.clone().into()), to, graph),
            Path::Reverse(path) => self.path(to, path, from, graph),
            Path::Alternative(a, b) => [a, b].map(|path| self.path(from, path, to, graph)).concat(),
            Path::Sequence(a, b) => {
                let joined =
                    self.join(&self.path(from, a, &fresh, graph), &self.path(&fresh, b, to, graph));
                joined.into_iter().map(without_fresh).collect()
            }
            Path::NegatedPropertySet(excluded) => {
                let is_allowed = |property: &&Term| {
                    !excluded.iter().any(|it| Term::from(it.clone()) == **property)
                };
                let by =
                    |property: &Term| self.triple(from, &End::Term(property.clone()), to, graph);
                graph.links.keys().filter(is_allowed).flat_map(by).collect()
            }
            Path::ZeroOrOne(_) | Path::ZeroOrMore(_) | Path::OneOrMore(_) => match (from, to) {
                (End::Variable(_), End::Term(_)) => self.repeated(to, &inverse(path), from, graph),
                _ => self.repeated(from, path, to, graph),
            },
        }
    }

    fn repeated(&self, from: &End, path: &Path, to: &End, graph: &Graph) -> Solutions {
        let (Path::ZeroOrOne(step) | Path::ZeroOrMore(step) | Path::OneOrMore(step)) = path else {
            unreachable!()
        };
        let next = |node: &Term| {
            let found =
                self.path(&End::Term(node.clone()), step, &End::Variable("next".to_owned()), graph);
            Vec::from_iter(found.into_iter().flat_map(Solution::into_values))
        };
        let starts = match from {
            End::Term(term) => HashSet::from([term]),
            End::Variable(_) => graph.nodes(),
        };
        let mut solutions = Vec::new();
        for start in starts {
            let mut reached = HashSet::new();
            let mut pending = next(start);
            while let Some(node) = pending.pop() {
                if reached.insert(node.clone()) && !matches!(path, Path::ZeroOrOne(_)) {
                    pending.extend(next(&node));
                }
            }
            if !matches!(path, Path::OneOrMore(_)) {
                reached.insert(start.clone());
            }
            solutions
                .extend(reached.iter().filter_map(|end| matching(&[(from, start), (to, end)])));
        }
        solutions
    }

    fn sort(
        &self,
        mut solutions: Solutions,
        keys: &[OrderExpression],
        context: Context<'_>,
    ) -> Solutions {
        solutions.sort_by(|a, b| {
            let order = |key| compare(&self.value(key, a, context), &self.value(key, b, context));
            keys.iter().fold(Ordering::Equal, |so_far, key| match key {
                OrderExpression::Asc(key) => so_far.then_with(|| order(key)),
                OrderExpression::Desc(key) => so_far.then_with(|| order(key).reverse()),
            })
        });
        solutions
    }

    /// Section 18.5.1.
    fn aggregate(
        &self,
        aggregate: &AggregateExpression,
        group: &[Solution],
        context: Context<'_>,
    ) -> Option<Term> {
        let number = |count: usize| Term::from(Literal::from(count as i64));
        let (function, expression, is_distinct) = match aggregate {
            AggregateExpression::CountSolutions { distinct: false } => {
                return Some(number(group.len()));
            }
            AggregateExpression::CountSolutions { distinct: true } => {
                let variables = |solution: &Solution| {
                    Solution::from_iter(
                        solution.clone().into_iter().filter(|(name, _)| !name.starts_with("_:")),
                    )
                };
                return Some(number(distinct(group.iter().map(variables).collect()).len()));
            }
            AggregateExpression::FunctionCall { name, expr, distinct } => (name, expr, *distinct),
        };
        let values =
            Vec::from_iter(group.iter().map(|solution| self.value(expression, solution, context)));
        let values = if is_distinct { distinct(values) } else { values };
        let bound = values.iter().filter(|value| value.is_some()).cloned();
        let sum = || {
            values.iter().try_fold(number(0), |sum, value| {
                self.binary(Expression::Add, &sum, value.as_ref()?)
            })
        };
        match function {
            AggregateFunction::Count => Some(number(bound.count())),
            AggregateFunction::Sum => sum(),
            AggregateFunction::Avg if values.is_empty() => Some(number(0)),
            AggregateFunction::Avg => {
                self.binary(Expression::Divide, &sum()?, &number(values.len()))
            }
            AggregateFunction::Min => bound.min_by(compare)?,
            AggregateFunction::Max => bound.max_by(compare)?,
            AggregateFunction::GroupConcat { separator } => {
                let texts = bound.flatten().map(|term| text_of(&term).unwrap_or(term.to_string()));
                Some(
                    Literal::from(Vec::from_iter(texts).join(separator.as_deref().unwrap_or(" ")))
                        .into(),
                )
            }
            other => panic!("no query of the test has {other}"),
        }
    }

    /// Section 17. An error gives `None`.
    fn value(
        &self,
        expression: &Expression,
        solution: &Solution,
        context: Context<'_>,
    ) -> Option<Term> {
        use Expression as E;
        let value = |expression| self.value(expression, solution, context);
        let truth = |expression| self.truth(expression, solution, context);
        let boolean = |truth: bool| Some(Term::from(Literal::from(truth)));
        let variable = |name: &str| solution.get(name).or(context.given.get(name)).cloned();
        match expression {
            E::NamedNode(iri) => Some(iri.clone().into()),
            E::Literal(literal) => Some(literal.clone().into()),
            E::Variable(name) => variable(name.as_str()),
            E::Bound(name) => boolean(variable(name.as_str()).is_some()),
            E::Not(operand) => boolean(!truth(operand)?),
            E::Or(a, b) => boolean(any([truth(a), truth(b)])?),
            E::And(a, b) => boolean(!any([truth(a), truth(b)].map(|it| it.map(|it| !it)))?),
            E::If(condition, yes, no) => value(if truth(condition)? { yes } else { no }),
            E::Coalesce(list) => list.iter().find_map(value),
            E::SameTerm(a, b) => boolean(value(a)? == value(b)?),
            E::In(a, list) => {
                let equals = |b: &E| {
                    self.truth(&E::Equal(a.clone(), Box::new(b.clone())), solution, context)
                };
                boolean(any(list.iter().map(equals))?)
            }
            E::Exists(pattern) => {
                let given = &merged(context.given, solution);
                boolean(!self.pattern(pattern, Context { given, ..context }).is_empty())
            }
            E::Equal(a, b) => self.binary(E::Equal, &value(a)?, &value(b)?),
            E::Less(a, b) => self.binary(E::Less, &value(a)?, &value(b)?),
            E::GreaterOrEqual(a, b) => self.binary(E::GreaterOrEqual, &value(a)?, &value(b)?),
            E::Add(a, b) => self.binary(E::Add, &value(a)?, &value(b)?),
            E::FunctionCall(function, arguments) => {
                let arguments = arguments.iter().map(value).collect::<Option<Vec<_>>>()?;
                match (function, &arguments[0]) {
                    (Function::Str, term) => Some(Literal::from(text_of(term)?).into()),
                    (Function::Datatype, Term::Literal(literal)) => {
                        Some(literal.datatype().into_owned().into())
                    }
                    _ => self.apply(E::FunctionCall(
                        function.clone(),
                        arguments.iter().map(constant).collect(),
                    )),
                }
            }
            other => panic!("no query of the test has {other}"),
        }
    }

    fn truth(
        &self,
        expression: &Expression,
        solution: &Solution,
        context: Context<'_>,
    ) -> Option<bool> {
        let value = constant(&self.value(expression, solution, context)?);
        Some(self.apply(Expression::Not(Box::new(value)))? == Literal::from(false).into())
    }

    fn binary(
        &self,
        operator: fn(Box<Expression>, Box<Expression>) -> Expression,
        a: &Term,
        b: &Term,
    ) -> Option<Term> {
        self.apply(operator(Box::new(constant(a)), Box::new(constant(b))))
    }

    /// Applies one operator or function to constants.
    fn apply(&self, expression: Expression) -> Option<Term> {
        let mut applied = self.applied.borrow_mut();
        let result = applied.entry(expression).or_insert_with_key(|expression| {
            let variable = Variable::new_unchecked("result");
            let pattern = GraphPattern::Extend {
                inner: Box::default(),
                variable,
                expression: expression.clone(),
            };
            let query = spargebra::Query::Select { dataset: None, pattern, base_iri: None };
            let engine = spareval::QueryEvaluator::new().without_optimizations();
            match engine.prepare(&query).execute(&oxigraph::model::Dataset::new()).unwrap() {
                spareval::QueryResults::Solutions(mut rows) => {
                    rows.next()?.unwrap().get("result").cloned()
                }
                _ => unreachable!(),
            }
        });
        result.clone()
    }
}

/// Returns a path with `*`, `+` or `?` that leads the other way.
fn inverse(path: &Path) -> Path {
    let mut inverse = path.clone();
    if let Path::ZeroOrOne(step) | Path::ZeroOrMore(step) | Path::OneOrMore(step) = &mut inverse {
        **step = Path::Reverse(step.clone());
    }
    inverse
}

/// The logical "or" of section 17.2, in which one true operand outweighs any error.
fn any(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let truths = Vec::from_iter(truths);
    if truths.contains(&Some(true)) {
        Some(true)
    } else {
        (!truths.contains(&None)).then_some(false)
    }
}

fn constant(term: &Term) -> Expression {
    match term {
        Term::NamedNode(iri) => iri.clone().into(),
        Term::Literal(literal) => literal.clone().into(),
        Term::BlankNode(node) => {
            Expression::FunctionCall(Function::BNode, vec![Literal::from(node.as_str()).into()])
        }
    }
}

fn text_of(term: &Term) -> Option<String> {
    match term {
        Term::NamedNode(iri) => Some(iri.as_str().to_owned()),
        Term::Literal(literal) => Some(literal.value().to_owned()),
        Term::BlankNode(_) => None,
    }
}

/// Section 15.1, with numbers before dates and dates before text. The test's dates have no zones.
fn compare(a: &Option<Term>, b: &Option<Term>) -> Ordering {
    let key = |value: &Option<Term>| match value {
        None => (0, 0.0, String::new()),
        Some(Term::BlankNode(node)) => (1, 0.0, node.as_str().to_owned()),
        Some(Term::NamedNode(iri)) => (2, 0.0, iri.as_str().to_owned()),
        Some(Term::Literal(literal)) => {
            let text = literal.value();
            match literal.datatype() {
                xsd::INTEGER | xsd::INT | xsd::DECIMAL => (3, text.parse().unwrap(), String::new()),
                xsd::DATE => (4, 0.0, format!("{text}T00:00:00Z")),
                xsd::DATE_TIME => (4, 0.0, text.to_owned()),
                datatype => (5, 0.0_f64, format!("{text}\0{}", NamedNode::from(datatype))),
            }
        }
    };
    key(a).partial_cmp(&key(b)).unwrap()
}
