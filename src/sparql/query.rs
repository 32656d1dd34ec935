//! A parsed query, and what can be set on it before it runs.

use super::algebra::{refuse_service, visit};
use super::{Prologue, ProtocolDataset, QueryError};
use crate::limits::QUERY_BYTES;
use crate::read::sparql_text::explain;
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::GroundTerm;
use std::path::Path;

/// A SPARQL query that has been parsed, and found to be within the limits and free of `SERVICE`.
///
/// Make one with [`Query::parse`], adjust it with [`Query::bind`] or [`Query::set_dataset`] if
/// needed, and run it with [`answer`](super::answer()).
#[derive(Debug)]
pub struct Query {
    pub(super) algebra: spargebra::Query,
    /// Whether a graph answer also describes each blank node in it, as `DESCRIBE` would.
    pub(super) describes_blank_nodes: bool,
}

impl Query {
    pub fn parse<'a>(text: &str, prologue: impl Into<Prologue<'a>>) -> Result<Self, QueryError> {
        Self::parse_file(Path::new("the query"), text, prologue.into())
    }

    pub fn parse_file(file: &Path, text: &str, prologue: Prologue<'_>) -> Result<Self, QueryError> {
        QUERY_BYTES.admit(text.len())?;
        let parser = prologue.parser_for(text)?;
        let algebra =
            parser.clone().parse_query(text).map_err(|error| match parser.parse_update(text) {
                Ok(update) if !update.operations.is_empty() => QueryError::UpdateAsQuery,
                _ => explain(file, text, &error.to_string(), prologue.prefixes).into(),
            })?;
        let mut query = Self { algebra, describes_blank_nodes: false };
        refuse_service(query.parts().1).map(|()| query)
    }

    /// Whether the answer is a graph, as opposed to solutions or a boolean.
    pub fn gives_graph(&self) -> bool {
        matches!(
            self.algebra,
            spargebra::Query::Construct { .. } | spargebra::Query::Describe { .. }
        )
    }

    /// Returns whether the query needs named graphs, because it has a `FROM` or a `GRAPH` clause.
    pub fn names_graphs(&mut self) -> bool {
        let (from, pattern) = self.parts();
        let mut found = from.is_some();
        visit(pattern, &mut |part| found |= matches!(part, GraphPattern::Graph { .. }));
        found
    }

    /// Gives a variable its values in every `VALUES` block that lists it, with a row for each. A value goes
    /// into the algebra as a term, so no text of it is ever parsed as SPARQL.
    pub fn bind(&mut self, name: &str, values: &[GroundTerm]) {
        visit(self.parts().1, &mut |pattern| {
            if let GraphPattern::Values { variables, bindings } = pattern
                && let Some(column) = variables.iter().position(|v| v.as_str() == name)
            {
                let with_value = |row: &Vec<_>, value: &GroundTerm| {
                    let mut row = row.clone();
                    row[column] = Some(value.clone());
                    row
                };
                *bindings = bindings
                    .iter()
                    .flat_map(|row| values.iter().map(|value| with_value(row, value)))
                    .collect();
            }
        });
    }

    /// Replaces the query's `FROM` and `FROM NAMED`, as the protocol's parameters do.
    pub fn set_dataset(&mut self, dataset: ProtocolDataset) {
        *self.parts().0 = Some(dataset.into());
    }

    pub(super) fn parts(&mut self) -> (&mut Option<QueryDataset>, &mut GraphPattern) {
        use spargebra::Query::{Ask, Construct, Describe, Select};
        let (Select { dataset, pattern, .. }
        | Construct { dataset, pattern, .. }
        | Describe { dataset, pattern, .. }
        | Ask { dataset, pattern, .. }) = &mut self.algebra;
        (dataset, pattern)
    }
}
