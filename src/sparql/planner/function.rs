//! An expression that Oxigraph's engine evaluates, for one combination of arguments at a time.
//!
//! The engine's function for evaluating an expression compiles the expression on every call,
//! regular expressions included. To compile it only once, the expression is put into a query that
//! is started once and never ends. That query reads from a special dataset, which returns the
//! arguments of the current call as its next match. So each solution of the query is the result of
//! one call.

use super::corrections::{ENGINE, correct};
use super::memo::{self, Memo};
use super::values::{Value, ValueTable};
use crate::sparql::QueryError;
use crate::sparql::engine_dataset::{EngineDataset, Matches, QuadSource, QueryPattern, QueryQuad};
use crate::sparql::terms::QueryTerm;
use crate::store::StoreError;
use oxigraph::model::{Literal, Term, Variable};
use spareval::{QueryResults, QuerySolutionIter};
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern};
use spargebra::term::TriplePattern;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

type Result<T> = std::result::Result<T, QueryError>;

pub struct Function {
    /// The query through which Oxigraph's engine evaluates the expression. It only binds `?result`
    /// to the expression. [`Self::start`] adds triple patterns to it, which bind the arguments.
    query: Query,
    /// For each argument, whether Oxigraph's engine is given the whole term, only its text, or only
    /// its datatype.
    aspects: Vec<Aspect>,
    results: Memo<Value>,
    /// The running queries through which Oxigraph's engine evaluates the expression. Each query
    /// never ends, and yields one more solution for each call of this function. Each combination of
    /// bound and unbound arguments needs its own query, and the `Vec<bool>` says which arguments
    /// are bound.
    running: RefCell<Vec<(Vec<bool>, Running)>>,
}

/// The part of a term that an expression uses.
///
/// The engine turns a number, a boolean or a date into its value, and so forgets how it was written
/// and which subtype it had. For example, `"01"^^xsd:byte` becomes the integer 1. So the operand of
/// `STR` or `DATATYPE` is replaced with a term that keeps the text or the datatype.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    Whole,
    Text,
    Datatype,
}

impl Aspect {
    /// Returns the term to give to Oxigraph's engine as the operand of `STR` or `DATATYPE`. The
    /// engine would normalise a literal such as `"01"^^xsd:byte`. So it is given a substitute that
    /// preserves the text or the datatype, whichever is needed.
    pub fn of(self, term: Term) -> Term {
        match (self, term) {
            (Self::Text, Term::Literal(literal)) => Literal::from(literal.destruct().0).into(),
            (Self::Datatype, Term::Literal(literal)) if literal.language().is_none() => {
                // Oxigraph's engine normalises the datatype of a valid number, boolean or date. An
                // empty text is none of those, so this literal keeps its datatype.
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
    /// Returns the variable by which a function's expression refers to one of its arguments, such
    /// as `?a0` for the first.
    pub fn argument(number: usize) -> Variable {
        Variable::new_unchecked(format!("a{number}"))
    }

    /// Makes a function that evaluates an expression. The base IRI is taken from the query
    /// `template`.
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

    /// Starts the query through which Oxigraph's engine evaluates the expression. It never ends,
    /// and yields one more solution for each call of this function. `are_bound` says which
    /// arguments have a value. The query receives those as the matches of its triple patterns,
    /// three arguments to a pattern.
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
        match ENGINE.prepare(&query).execute(EngineDataset::of(arguments.clone()))? {
            QueryResults::Solutions(results) => Ok(Running { arguments, results }),
            _ => Err(QueryError::Failed("an expression gave no solutions".to_owned())),
        }
    }
}

/// A stand-in for a dataset, through which a [`Function`]'s arguments reach Oxigraph's engine. It
/// answers any triple pattern with the next three arguments of the current call.
#[derive(Clone, Default)]
struct Arguments(Rc<ArgumentQueue>);

#[derive(Default)]
struct ArgumentQueue {
    /// The arguments of the current call of the [`Function`] that have not yet been handed to
    /// Oxigraph's engine.
    pending: RefCell<VecDeque<Term>>,
    has_started: Cell<bool>,
}

impl QuadSource<'static> for Arguments {
    fn quads(
        &self,
        _: QueryPattern<'_>,
        _: Option<Option<&QueryTerm>>,
    ) -> Matches<'static, QueryQuad> {
        // Arguments reach Oxigraph's engine as the matches of a query's triple patterns. The engine
        // asks only once for the matches of the first pattern. So that pattern gets an endless
        // series of matches, one for each call of the `Function`. The engine asks for each later
        // pattern again on every call, so those get one match.
        let matches = if self.0.has_started.replace(true) { 1 } else { usize::MAX };
        let queue = Rc::clone(&self.0);
        // The arguments are handed to the engine three at a time, as the terms of a quad. If fewer
        // than three are left, this dummy term fills the gap. The expression never reads it.
        let filler = Rc::new(Term::from(Literal::from("")));
        Box::new((0..matches).map(move |_| {
            let mut pending = queue.pending.borrow_mut();
            let mut next = || {
                QueryTerm::Other(pending.pop_front().map_or_else(|| Rc::clone(&filler), Rc::new))
            };
            Ok(QueryQuad { subject: next(), predicate: next(), object: next(), graph_name: None })
        }))
    }

    fn internalize(&self, term: Term) -> std::result::Result<QueryTerm, StoreError> {
        Ok(QueryTerm::Other(Rc::new(term)))
    }

    fn externalize(&self, term: QueryTerm) -> std::result::Result<Term, StoreError> {
        match term {
            QueryTerm::Other(term) => Ok(Rc::unwrap_or_clone(term)),
            QueryTerm::Stored(_) => unreachable!("the arguments hold no stored term"),
        }
    }
}
