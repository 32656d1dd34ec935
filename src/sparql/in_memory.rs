//! Graphs that are not stored, indexed so that Oxigraph's engine can match patterns in them.

use super::QueryError;
use super::engine_dataset::{EngineDataset, Matches, QuadSource, QueryPattern, QueryQuad};
use super::rule_faults::PatternWatch;
use super::terms::QueryTerm;
use crate::rdf::{Dictionary, Graph, Id, key_of};
use crate::store::{StoreError, TermId};
use oxigraph::model::Term;
use spareval::QueryResults;
use std::rc::Rc;

/// A query cannot name a blank node, so it names this IRI followed by the node's label.
pub(super) const BLANK_NODE: &str = "urn:verbarium:blank-node:";

/// The variables that one solution binds, each with its value.
pub type Bindings<T = Term> = Vec<(String, T)>;

pub struct InMemory<'d> {
    dictionary: &'d Dictionary,
    /// Oxigraph's engine refers to the id at index `i` by the number `i + 1`.
    ids: Vec<Id>,
    graphs: Vec<SortedGraph>,
    pub(super) patterns: PatternWatch,
}

struct SortedGraph {
    name: Option<QueryTerm>,
    /// Three sorted copies of the triples, in the orders subject-predicate-object,
    /// predicate-object-subject and object-subject-predicate. So the triples of the copy at index
    /// `i` are rotated left by `i` places.
    orders: [Vec<[Id; 3]>; 3],
}

impl<'d> InMemory<'d> {
    /// Indexes some graphs, each with its name. The one without a name is the default graph.
    pub fn new(dictionary: &'d Dictionary, graphs: &[(Option<Id>, &Graph)]) -> Self {
        let sorted = |&(name, graph): &(Option<Id>, &Graph)| SortedGraph {
            name: name.and_then(numbered),
            orders: std::array::from_fn(|places| {
                let mut rotated = Vec::from_iter(graph.iter().map(|triple| triple.ids()));
                rotated.iter_mut().for_each(|triple| triple.rotate_left(places));
                rotated.sort_unstable();
                rotated
            }),
        };
        Self {
            dictionary,
            ids: dictionary.ids().collect(),
            graphs: graphs.iter().map(sorted).collect(),
            patterns: PatternWatch::default(),
        }
    }

    /// Returns the solutions of a query, or `None` if it gives a graph. An `ASK` has one empty solution if it is true.
    pub(super) fn solutions(
        &self,
        query: &spargebra::Query,
    ) -> Result<Option<Vec<Bindings>>, QueryError> {
        let row = |solution: spareval::QuerySolution| -> Bindings {
            solution.iter().map(|(name, term)| (name.as_str().to_owned(), term.clone())).collect()
        };
        Ok(match self.patterns.evaluator().prepare(query).execute(EngineDataset::of(self))? {
            QueryResults::Solutions(solutions) => {
                Some(solutions.map(|solution| solution.map(row)).collect::<Result<_, _>>()?)
            }
            QueryResults::Boolean(is_true) => Some(Vec::from_iter(is_true.then(Vec::new))),
            QueryResults::Graph(_) => None,
        })
    }

    fn id_of(&self, number: TermId) -> Id {
        self.ids[number.number() as usize - 1]
    }
}

fn numbered(id: Id) -> Option<QueryTerm> {
    TermId::from_number(id.index() as i64 + 1).map(QueryTerm::Stored)
}

impl SortedGraph {
    /// Returns the quads that begin with `start` when they are rotated left by some `places`.
    fn starting_with(&self, start: Vec<Id>, places: usize) -> impl Iterator<Item = QueryQuad> {
        let all = &self.orders[places];
        let rest = &all[all.partition_point(|triple| triple[..] < start[..])..];
        let matches = rest.iter().take_while(move |triple| triple.starts_with(&start));
        matches.filter_map(move |&(mut triple)| {
            triple.rotate_right(places);
            let [subject, predicate, object] = triple.map(numbered);
            Some(QueryQuad {
                subject: subject?,
                predicate: predicate?,
                object: object?,
                graph_name: self.name.clone(),
            })
        })
    }
}

impl<'a> QuadSource<'a> for &'a InMemory<'_> {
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
            QueryTerm::Stored(number) => Some(self.id_of(*number)),
            QueryTerm::Other(_) => None,
        });
        let Some(start) = known.collect::<Option<Vec<Id>>>() else {
            return Box::new(std::iter::empty());
        };
        let wanted = graph.map(Option::<&QueryTerm>::cloned);
        let graphs = self.graphs.iter().filter(move |graph| match &wanted {
            Some(name) => graph.name == *name,
            None => graph.name.is_some(),
        });
        Box::new(graphs.flat_map(move |graph| graph.starting_with(start.clone(), places)).map(Ok))
    }

    fn graph_names(&self) -> Matches<'a, QueryTerm> {
        Box::new(self.graphs.iter().filter_map(|graph| graph.name.clone()).map(Ok))
    }

    fn internalize(&self, term: Term) -> Result<QueryTerm, StoreError> {
        let label = match &term {
            Term::NamedNode(iri) => iri.as_str().strip_prefix(BLANK_NODE),
            _ => None,
        };
        let key = label.map_or_else(|| key_of(&term), |label| format!("_{label}"));
        let known = self.dictionary.find_key(&key).and_then(numbered);
        Ok(known.unwrap_or_else(|| QueryTerm::Other(Rc::new(term))))
    }

    fn externalize(&self, term: QueryTerm) -> Result<Term, StoreError> {
        Ok(match term {
            QueryTerm::Stored(number) => self.dictionary.term(self.id_of(number)).into_owned(),
            QueryTerm::Other(term) => Rc::unwrap_or_clone(term),
        })
    }
}
