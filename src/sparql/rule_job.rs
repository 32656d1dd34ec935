//! Runs a house rule on a graph that is not stored yet.

use super::in_memory::{Bindings, InMemory};
use super::{Query, QueryError, rule_faults};
use crate::limits::RULE_SECONDS;
use crate::rdf::{Dictionary, PackedGraph, Prefixes, key_of, term_of};
use crate::read::sparql_text::on_deep_stack;
use crate::workers::{self, Fault, Job, JobControl, JobFailure};
use oxigraph::model::Literal;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

/// A job that judges a graph, which is sent with it.
pub trait RuleJob: Job + Sync {
    type Answer: Serialize + DeserializeOwned + Send;

    /// Does the work, on the bytes of a [`PackedGraph`].
    fn answer(&self, graph: &[u8]) -> Result<Self::Answer, QueryError>;

    /// Runs the job in a worker with a time limit if workers are allowed, and otherwise in this process.
    fn on(&self, graph: &PackedGraph) -> Result<Self::Answer, JobFailure> {
        if workers::are_allowed() {
            let time = (Duration::from_secs(RULE_SECONDS.value() as u64), RULE_SECONDS.setting());
            return workers::ask(
                self,
                graph.bytes(),
                &JobControl { time: Some(time), ..JobControl::default() },
            );
        }
        let answer =
            on_deep_stack(|| self.answer(graph.bytes())).map_err(QueryError::from).flatten();
        answer.map_err(|error| JobFailure {
            hint: error.hint().map(Box::new),
            names_file: matches!(error, QueryError::Syntax(_)),
            position: error.position(),
            ..Fault::Invalid.because(&error)
        })
    }

    /// Runs the job inside the worker, and writes the answer to `out` as JSON.
    fn run(&self, graph: &[u8], out: &mut dyn Write) -> Result<(), QueryError> {
        let json = serde_json::to_vec(&self.answer(graph)?).map_err(std::io::Error::from)?;
        Ok(out.write_all(&json)?)
    }
}

/// A job that runs a `SELECT` query.
#[derive(Serialize, Deserialize)]
pub struct SelectJob {
    pub file: PathBuf,
    pub text: String,
    pub prefixes: Prefixes,
}

impl Job for SelectJob {
    const KIND: u8 = b's';
}

impl RuleJob for SelectJob {
    /// Each value is given as [its key](key_of).
    type Answer = Vec<Bindings<String>>;

    fn answer(&self, graph: &[u8]) -> Result<Self::Answer, QueryError> {
        let mut query = Query::parse_file(&self.file, &self.text, (&self.prefixes).into())?;
        if !matches!(query.algebra, spargebra::Query::Select { .. }) {
            let message = "it must be a SELECT query, with one row for each fault";
            return Err(QueryError::Invalid(message.to_owned()));
        }
        if let Err(cause) = rule_faults::check_patterns(&mut query)
            .and_then(|()| rule_faults::check_properties(&mut query))
            .and_then(|()| rule_faults::check_graphs(&mut query))
        {
            return Ok(self.not_checked(&cause));
        }
        super::engine_workarounds::rewrite_concatenations(query.pattern_mut());
        let mut dictionary = Dictionary::default();
        let graph = PackedGraph::unpack(graph, &mut dictionary)?;
        let graphs = InMemory::new(&dictionary, &[(None, &graph)]);
        let rows = graphs.solutions(&query.algebra)?;
        if let Some(cause) = graphs.patterns.fault() {
            return Ok(self.not_checked(cause));
        }
        let keys =
            |row: Bindings| row.into_iter().map(|(name, term)| (name, key_of(&term))).collect();
        Ok(rows.into_iter().flatten().map(keys).collect())
    }
}

impl SelectJob {
    /// Returns a row that says why the query can find nothing. That is no failure, so that a locked release which has such a
    /// rule can still be rebuilt.
    fn not_checked(&self, cause: &str) -> Vec<Bindings<String>> {
        let message = Literal::from(format!("is not checked by {}: {cause}", self.file.display()));
        vec![vec![("message".to_owned(), key_of(&message))]]
    }

    pub fn rows(&self, graph: &PackedGraph) -> Result<Vec<Bindings>, JobFailure> {
        let terms = |row: Bindings<String>| {
            row.into_iter().map(|(name, key)| (name, term_of(&key).into_owned())).collect()
        };
        Ok(self.on(graph)?.into_iter().map(terms).collect())
    }
}
