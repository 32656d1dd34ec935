//! An expression that Oxigraph's engine evaluates, for one combination of arguments at a time.
//!
//! The engine's own call for that compiles the expression each time, regular expressions included.
//! So the expression is put into a query that is started once, on a dataset whose endless matches
//! are the arguments. Each solution of that query is then one result.

use super::corrections::{ENGINE, correct};
use super::memo::{self, Memo};
use super::values::{Value, ValueTable};
use crate::sparql::QueryError;
use oxigraph::model::{Literal, Term, Variable};
use spareval::{InternalQuad, QueryResults, QuerySolutionIter, QueryableDataset};
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::TriplePattern;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::convert::Infallible;
use std::rc::Rc;

type Result<T> = std::result::Result<T, QueryError>;

pub struct Function {
    /// The query without its arguments: it binds the result, and selects nothing yet.
    query: Query,
    /// What the engine is given of each argument.
    aspects: Vec<Aspect>,
    results: Memo<Value>,
    /// A running query for each choice of the arguments that are bound.
    running: RefCell<Vec<(Vec<bool>, Running)>>,
}

/// The part of a term that an expression uses.
///
/// The engine turns a number, a boolean or a date into its value, and so forgets how it is written
/// and which subtype it has. An expression that asks for those is therefore given them in its place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    Whole,
    Text,
    Datatype,
}

impl Aspect {
    /// Returns a term of which `STR` or `DATATYPE` gives what it should give of this one.
    pub fn of(self, term: Term) -> Term {
        match (self, term) {
            (Self::Text, Term::Literal(literal)) => Literal::from(literal.destruct().0).into(),
            (Self::Datatype, Term::Literal(literal)) if literal.language().is_none() => {
                // No number, boolean or date is written so, and the engine leaves the literal alone.
                Literal::new_typed_literal("", literal.datatype()).into()
            }
            (_, term) => term,
        }
    }
}

struct Running {
    arguments: Arguments,
    results: QuerySolutionIter<'static>,
}

impl Function {
    /// Returns the variable that stands for an argument in a function's expression.
    pub fn argument(number: usize) -> Variable {
        Variable::new_unchecked(format!("a{number}"))
    }

    /// Makes a function of an expression. It takes its base IRI from the `template`.
    pub fn new(template: &Query, mut expression: Expression, aspects: Vec<Aspect>) -> Result<Self> {
        correct(&mut expression)?;
        let variable = Variable::new_unchecked("result");
        let pattern = GraphPattern::Extend { inner: Box::default(), variable, expression };
        Ok(Self {
            query: Query::Select { dataset: None, pattern, base_iri: template.base_iri().cloned() },
            results: Memo::new(aspects.len()),
            aspects,
            running: RefCell::default(),
        })
    }

    /// Makes every call evaluate the expression again. An expression such as `RAND()` needs this,
    /// because it can give different results for the same arguments.
    pub fn forget_results(&mut self) {
        self.results = Memo::disabled();
    }

    /// Fails if the expression uses a function that the engine does not have.
    pub fn validate(&self) -> Result<()> {
        self.start(&[]).map(drop)
    }

    #[inline]
    pub fn call(&self, values: &ValueTable<'_>, arguments: &[Value]) -> Result<Value> {
        self.results.get_or_compute(memo::key(arguments.iter().copied()), || {
            self.evaluate(values, arguments)
        })
    }

    fn evaluate(&self, values: &ValueTable<'_>, arguments: &[Value]) -> Result<Value> {
        let mut running = self.running.borrow_mut();
        let are_bound = arguments.iter().map(|value| value.is_bound());
        let at = running.iter().position(|(bound, _)| bound.iter().copied().eq(are_bound.clone()));
        let at = match at {
            Some(at) => at,
            None => {
                let are_bound: Vec<bool> = are_bound.collect();
                let started = self.start(&are_bound)?;
                running.push((are_bound, started));
                running.len() - 1
            }
        };
        let Running { arguments: queue, results } = &mut running[at].1;
        for (&argument, aspect) in arguments.iter().zip(&self.aspects) {
            if let Some(term) = values.term(argument)? {
                queue.0.pending.borrow_mut().push_back(aspect.of(term));
            }
        }
        let solution = results.next().transpose()?;
        Ok(match solution.as_ref().and_then(|solution| solution.get(0)) {
            Some(result) => values.computed(result.clone()),
            None => Value::UNBOUND,
        })
    }

    /// Starts a query in which triple patterns bind the arguments, three at a time.
    fn start(&self, are_bound: &[bool]) -> Result<Running> {
        let mut numbers: Vec<usize> = (0..are_bound.len()).filter(|&at| are_bound[at]).collect();
        let padding = numbers.len().max(1).next_multiple_of(3) - numbers.len();
        numbers.extend((0..padding).map(|at| usize::MAX - at));
        let patterns = numbers.as_chunks::<3>().0.iter().map(|numbers| {
            let [s, p, o] = numbers.map(Self::argument);
            GraphPattern::Bgp {
                patterns: vec![TriplePattern {
                    subject: s.into(),
                    predicate: p.into(),
                    object: o.into(),
                }],
            }
        });
        let patterns = patterns
            .reduce(|left, right| GraphPattern::Lateral { left: left.into(), right: right.into() });
        let mut query = self.query.clone();
        if let Query::Select { pattern, .. } = &mut query
            && let GraphPattern::Extend { inner, variable, .. } = pattern
        {
            **inner = patterns.unwrap_or_default();
            let variables = vec![variable.clone()];
            *pattern = GraphPattern::Project { inner: std::mem::take(pattern).into(), variables };
        }
        let arguments = Arguments::default();
        match ENGINE.prepare(&query).execute(arguments.clone())? {
            QueryResults::Solutions(results) => Ok(Running { arguments, results }),
            _ => Err(QueryError::Failed("an expression gave no solutions".to_owned())),
        }
    }
}

/// The dataset that a function's query runs on.
#[derive(Clone, Default)]
struct Arguments(Rc<ArgumentQueue>);

#[derive(Default)]
struct ArgumentQueue {
    /// The arguments of the present call that no pattern has taken yet.
    pending: RefCell<VecDeque<Term>>,
    has_started: Cell<bool>,
}

impl QueryableDataset<'static> for Arguments {
    /// `None` fills the positions for which there is no argument.
    type InternalTerm = Option<Term>;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        _: Option<&Option<Term>>,
        _: Option<&Option<Term>>,
        _: Option<&Option<Term>>,
        _: Option<Option<&Option<Term>>>,
    ) -> impl Iterator<Item = std::result::Result<InternalQuad<Option<Term>>, Infallible>> + use<>
    {
        // The first pattern has a match for every call. Each of the others is asked anew each time.
        let matches = if self.0.has_started.replace(true) { 1 } else { usize::MAX };
        let queue = Rc::clone(&self.0);
        (0..matches).map(move |_| {
            let [subject, predicate, object] =
                [(); 3].map(|()| queue.pending.borrow_mut().pop_front());
            Ok(InternalQuad { subject, predicate, object, graph_name: None })
        })
    }

    fn internalize_term(&self, term: Term) -> std::result::Result<Option<Term>, Infallible> {
        Ok(Some(term))
    }

    fn externalize_term(&self, term: Option<Term>) -> std::result::Result<Term, Infallible> {
        Ok(term.unwrap_or_else(|| unreachable!("no expression mentions a filler")))
    }
}
