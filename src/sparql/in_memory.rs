//! Runs a `SELECT` query on a graph that is not stored yet, which is how a house rule is checked.

use super::engine_dataset::{EngineDataset, Matches, QuadSource, QueryPattern, QueryQuad};
use super::terms::QueryTerm;
use super::{Query, QueryError};
use crate::limits::RULE_SECONDS;
use crate::rdf::{Dictionary, Graph, Id, IdMap, Prefixes, key_of, term_of};
use crate::read::sparql_text::on_deep_stack;
use crate::store::{StoreError, TermId};
use crate::workers::{self, Fault, Job, JobControl, JobFailure};
use oxigraph::model::Term;
use serde::{Deserialize, Serialize};
use spareval::{QueryEvaluator, QueryResults};
use std::io::Write;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

/// A job in which a worker runs a `SELECT` query on a graph that is not stored. The graph is sent
/// with the job, as a [`PackedGraph`].
#[derive(Serialize, Deserialize)]
pub struct SelectJob {
    pub file: PathBuf,
    pub text: String,
    pub prefixes: Prefixes,
}

impl Job for SelectJob {
    const KIND: u8 = b's';
}

/// A graph serialised for a worker. It is JSON that holds a list of the graph's IRIs, blank nodes
/// and literals as texts (see [`key_of`]), and each triple as three positions in that list.
pub struct PackedGraph(Vec<u8>);

type Bindings<T> = Vec<(String, T)>;

impl PackedGraph {
    pub fn of(dictionary: &Dictionary, graph: &Graph) -> Self {
        let mut keys = Vec::new();
        let mut positions = IdMap::default();
        let mut position = |id| {
            *positions.entry(id).or_insert_with(|| {
                keys.push(dictionary.key(id));
                keys.len() - 1
            })
        };
        let triples: Vec<[usize; 3]> =
            graph.iter().map(|triple| triple.ids().map(&mut position)).collect();
        Self(serde_json::to_vec(&(keys, triples)).unwrap_or_default())
    }
}

impl SelectJob {
    /// Runs the query on a graph, and returns each solution's bound variables with their names. It
    /// runs in a worker with a time limit if workers are allowed, and otherwise in this process.
    pub fn on(&self, graph: &PackedGraph) -> Result<Vec<Bindings<Term>>, JobFailure> {
        let time = (Duration::from_secs(RULE_SECONDS.value() as u64), RULE_SECONDS.setting());
        let rows: Vec<Bindings<String>> = if workers::are_allowed() {
            workers::ask(self, &graph.0, &JobControl { time: Some(time), ..JobControl::default() })?
        } else {
            self.rows_in_this_process(graph)?
        };
        let terms = |row: Bindings<String>| {
            row.into_iter().map(|(name, key)| (name, term_of(&key).into_owned())).collect()
        };
        Ok(rows.into_iter().map(terms).collect())
    }

    /// Runs the query without a worker, and reports an error as a worker would.
    fn rows_in_this_process(
        &self,
        graph: &PackedGraph,
    ) -> Result<Vec<Bindings<String>>, JobFailure> {
        let rows = on_deep_stack(|| self.rows(graph.0.clone())).map_err(QueryError::from).flatten();
        rows.map_err(|error| JobFailure {
            hint: error.hint().map(Box::new),
            names_file: matches!(error, QueryError::Syntax(_)),
            position: error.position(),
            ..Fault::Invalid.because(&error)
        })
    }

    /// Runs the job inside the worker, and writes the solutions to `out` as JSON.
    pub fn run(&self, payload: Vec<u8>, out: &mut dyn Write) -> Result<(), QueryError> {
        Ok(serde_json::to_writer(out, &self.rows(payload)?).map_err(std::io::Error::from)?)
    }

    fn rows(&self, payload: Vec<u8>) -> Result<Vec<Bindings<String>>, QueryError> {
        let mut query = Query::parse_file(&self.file, &self.text, (&self.prefixes).into())?;
        super::engine_workarounds::rewrite_concatenations(query.pattern_mut());
        let graph = InMemory::unpack(payload)?;
        let evaluator = QueryEvaluator::new();
        let QueryResults::Solutions(solutions) =
            evaluator.prepare(&query.algebra).execute(EngineDataset::of(&graph))?
        else {
            let message = "it must be a SELECT query, with one row for each fault";
            return Err(QueryError::Invalid(message.to_owned()));
        };
        let row = |solution: spareval::QuerySolution| -> Bindings<String> {
            solution.iter().map(|(name, term)| (name.as_str().to_owned(), key_of(term))).collect()
        };
        Ok(solutions.map(|solution| solution.map(row)).collect::<Result<_, _>>()?)
    }
}

/// A graph in memory, indexed so that Oxigraph's engine can match patterns in it.
struct InMemory {
    dictionary: Dictionary,
    /// The dictionary's id of each term in the graph. Oxigraph's engine refers to the term at index
    /// `i` by the number `i + 1`.
    ids: Vec<Id>,
    numbers: IdMap<TermId>,
    /// Three sorted copies of the triples, in the orders subject-predicate-object,
    /// predicate-object-subject and object-subject-predicate. So the triples of the copy at index
    /// `i` are rotated left by `i` places.
    orders: [Vec<[TermId; 3]>; 3],
}

impl InMemory {
    fn unpack(payload: Vec<u8>) -> std::io::Result<Self> {
        let (keys, triples): (Vec<String>, Vec<[usize; 3]>) = serde_json::from_slice(&payload)?;
        drop(payload);
        let mut dictionary = Dictionary::default();
        let ids: Vec<Id> = keys.into_iter().map(|key| dictionary.intern_key(&key)).collect();
        let numbered = Vec::from_iter((1..=ids.len() as i64).filter_map(TermId::from_number));
        let orders = std::array::from_fn(|places| {
            let mut rotated: Vec<[TermId; 3]> =
                triples.iter().map(|triple| triple.map(|at| numbered[at])).collect();
            rotated.iter_mut().for_each(|triple| triple.rotate_left(places));
            rotated.sort_unstable();
            rotated
        });
        let numbers = ids.iter().copied().zip(numbered).collect();
        Ok(Self { dictionary, ids, numbers, orders })
    }
}

impl<'a> QuadSource<'a> for &'a InMemory {
    fn quads(
        &self,
        mut pattern: QueryPattern<'_>,
        graph: Option<Option<&QueryTerm>>,
    ) -> Matches<'a, QueryQuad> {
        let places = match pattern {
            [None, Some(_), _] => 1,
            [_, None, Some(_)] => 2,
            _ => 0,
        };
        pattern.rotate_left(places);
        let known = pattern.into_iter().flatten().map(|term| match term {
            QueryTerm::Stored(number) => Some(*number),
            QueryTerm::Other(_) => None,
        });
        let (Some(start), Some(None)) = (known.collect::<Option<Vec<TermId>>>(), graph) else {
            return Box::new(std::iter::empty());
        };
        let all = &self.orders[places];
        let rest = &all[all.partition_point(|triple| triple[..] < start[..])..];
        let matches = rest.iter().take_while(move |triple| triple.starts_with(&start));
        Box::new(matches.map(move |&(mut triple)| {
            triple.rotate_right(places);
            let [subject, predicate, object] = triple.map(QueryTerm::Stored);
            Ok(QueryQuad { subject, predicate, object, graph_name: None })
        }))
    }

    fn internalize(&self, term: Term) -> Result<QueryTerm, StoreError> {
        let number = self.dictionary.find_key(&key_of(&term)).and_then(|id| self.numbers.get(&id));
        Ok(number
            .map_or_else(|| QueryTerm::Other(Rc::new(term)), |&number| QueryTerm::Stored(number)))
    }

    fn externalize(&self, term: QueryTerm) -> Result<Term, StoreError> {
        Ok(match term {
            QueryTerm::Stored(number) => {
                let id = self.ids[number.number() as usize - 1];
                self.dictionary.term(id).into_owned()
            }
            QueryTerm::Other(term) => Rc::unwrap_or_clone(term),
        })
    }
}
