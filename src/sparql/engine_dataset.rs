//! The one type of dataset that Oxigraph's engine is given.
//!
//! The engine is generic, so all of it is compiled again for each type of dataset that it runs on.
//! To keep the build short, every source of quads hides behind [`EngineDataset`].

use super::terms::QueryTerm;
use crate::store::StoreError;
use oxigraph::model::Term;
use spareval::{InternalQuad, QueryableDataset};

pub type Matches<'a, T> = Box<dyn Iterator<Item = Result<T, StoreError>> + 'a>;
pub type QueryQuad = InternalQuad<QueryTerm>;

/// A triple pattern: a subject, a predicate and an object. `None` in a position matches any term.
pub type QueryPattern<'a> = [Option<&'a QueryTerm>; 3];

/// A source of quads that Oxigraph's engine can run a query on.
pub trait QuadSource<'a> {
    /// Returns the quads that match a pattern. `graph` is `Some(None)` for the default graph, and
    /// `None` for every named graph.
    fn quads(
        &self,
        pattern: QueryPattern<'_>,
        graph: Option<Option<&QueryTerm>>,
    ) -> Matches<'a, QueryQuad>;

    fn graph_names(&self) -> Matches<'a, QueryTerm> {
        Box::new(std::iter::empty())
    }

    /// Converts an RDF term to the [`QueryTerm`] that stands for it in this source's quads. Equal
    /// terms must give equal results.
    fn internalize(&self, term: Term) -> Result<QueryTerm, StoreError>;

    fn externalize(&self, term: QueryTerm) -> Result<Term, StoreError>;
}

pub struct EngineDataset<'a>(Box<dyn QuadSource<'a> + 'a>);

impl<'a> EngineDataset<'a> {
    pub fn of(source: impl QuadSource<'a> + 'a) -> Self {
        Self(Box::new(source))
    }
}

impl<'a> QueryableDataset<'a> for EngineDataset<'a> {
    type InternalTerm = QueryTerm;
    type Error = StoreError;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&QueryTerm>,
        predicate: Option<&QueryTerm>,
        object: Option<&QueryTerm>,
        graph_name: Option<Option<&QueryTerm>>,
    ) -> impl Iterator<Item = Result<QueryQuad, StoreError>> + use<'a> {
        self.0.quads([subject, predicate, object], graph_name)
    }

    fn internal_named_graphs(
        &self,
    ) -> impl Iterator<Item = Result<QueryTerm, StoreError>> + use<'a> {
        self.0.graph_names()
    }

    fn internalize_term(&self, term: Term) -> Result<QueryTerm, StoreError> {
        self.0.internalize(term)
    }

    fn externalize_term(&self, term: QueryTerm) -> Result<Term, StoreError> {
        self.0.externalize(term)
    }
}
