//! A parsed query, and what can be set on it before it runs.

use super::algebra::{refuse_service, visit};
use super::{Prologue, ProtocolDataset, QueryError};
use crate::limits::QUERY_BYTES;
use crate::read::sparql_text::explain;
use oxigraph::model::NamedNode;
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{GroundTerm, NamedNodePattern};
use std::path::Path;
use std::time::Duration;

/// A SPARQL query that has been parsed, and found to be within the limits and free of `SERVICE`.
///
/// Make one with [`Query::parse`], adjust it with [`Query::bind`] or [`Query::set_dataset`] if
/// needed, and run it with [`answer`](super::answer()).
#[derive(Debug, Clone)]
pub struct Query {
    pub(super) algebra: spargebra::Query,
    /// Whether a query that returns a graph also returns the statements about each blank node in
    /// that graph, as `DESCRIBE` would.
    pub(super) describes_blank_nodes: bool,
    /// If this is set, the query's plan is given in place of its answer.
    pub explain: Option<Explain>,
}

impl From<spargebra::Query> for Query {
    fn from(algebra: spargebra::Query) -> Self {
        Self { algebra, describes_blank_nodes: false, explain: None }
    }
}

/// A request for a query's plan in place of its answer.
#[derive(Debug, Clone, Copy, serde::Serialize, serde::Deserialize)]
pub struct Explain {
    /// How long the query may run. If it is stopped at this limit, the explanation shows what each
    /// step had done by then.
    pub time_limit: Option<Duration>,
}

/// The named graphs that a query can reach.
pub enum NamedGraphs {
    All,
    Only(Vec<NamedNode>),
}

impl NamedGraphs {
    pub fn include(&self, iri: &str) -> bool {
        match self {
            Self::All => true,
            Self::Only(names) => names.iter().any(|name| name.as_str() == iri),
        }
    }
}

impl Query {
    pub fn parse<'a>(text: &str, prologue: impl Into<Prologue<'a>>) -> Result<Self, QueryError> {
        Self::parse_file(Path::new("the query"), text, prologue.into())
    }

    pub fn parse_file(file: &Path, text: &str, prologue: Prologue<'_>) -> Result<Self, QueryError> {
        QUERY_BYTES.admit(text.len())?;
        let text = &*super::group_aliases::with_aliases_kept(text);
        let parser = prologue.parser_for(text)?;
        let algebra =
            parser.clone().parse_query(text).map_err(|error| match parser.parse_update(text) {
                Ok(update) if !update.operations.is_empty() => QueryError::UpdateAsQuery,
                _ => explain(file, text, &error.to_string(), prologue.prefixes).into(),
            })?;
        let mut query = Self::from(algebra);
        refuse_service(query.pattern_mut())?;
        super::paths::expand(query.pattern_mut());
        Ok(query)
    }

    /// Whether the answer is a graph, as opposed to solutions or a boolean.
    pub fn gives_graph(&self) -> bool {
        self.explain.is_none()
            && matches!(
                self.algebra,
                spargebra::Query::Construct { .. } | spargebra::Query::Describe { .. }
            )
    }

    /// Returns the graphs that the query's `FROM` and `GRAPH` clauses can reach.
    pub fn named_graphs(&mut self) -> NamedGraphs {
        let from = self.dataset_mut().as_ref();
        let mut names = from.map(|from| from.default.clone()).unwrap_or_default();
        let mut has_variable = false;
        visit(self.pattern_mut(), &mut |part| match part {
            GraphPattern::Graph { name: NamedNodePattern::NamedNode(name), .. } => {
                names.push(name.clone())
            }
            GraphPattern::Graph { .. } => has_variable = true,
            _ => {}
        });
        if has_variable { NamedGraphs::All } else { NamedGraphs::Only(names) }
    }

    /// Sets a parameter of the query. Wherever a `VALUES` block has `UNDEF` for the variable
    /// `name`, it gets `values` instead. They are put into the parsed query as terms, so their text
    /// is never parsed as SPARQL.
    ///
    /// A subquery with a `LIMIT` is repeated for each value, so that the limit applies to each
    /// value separately. In this way, a query that finds the newest release of one list can find
    /// the newest release of every list in a group.
    pub fn bind(&mut self, name: &str, values: &[GroundTerm]) {
        visit(self.pattern_mut(), &mut |pattern| {
            if values.len() > 1 && matches!(pattern, GraphPattern::Slice { .. }) {
                let copy = |value| {
                    let mut copy = pattern.clone();
                    bind_undefined(&mut copy, name, std::slice::from_ref(value)).then_some(copy)
                };
                let copies: Option<Vec<GraphPattern>> = values.iter().map(copy).collect();
                if let Some(union) = copies.and_then(union_of) {
                    *pattern = union;
                }
            }
        });
        bind_undefined(self.pattern_mut(), name, values);
    }

    /// Replaces the query's `FROM` and `FROM NAMED` clauses with the graphs that an HTTP request
    /// names in the SPARQL Protocol's `default-graph-uri` and `named-graph-uri` parameters.
    pub fn set_dataset(&mut self, dataset: ProtocolDataset) {
        *self.dataset_mut() = Some(dataset.into());
    }

    pub(super) fn pattern(&self) -> &GraphPattern {
        use spargebra::Query::{Ask, Construct, Describe, Select};
        let (Select { pattern, .. }
        | Construct { pattern, .. }
        | Describe { pattern, .. }
        | Ask { pattern, .. }) = &self.algebra;
        pattern
    }

    pub(super) fn pattern_mut(&mut self) -> &mut GraphPattern {
        use spargebra::Query::{Ask, Construct, Describe, Select};
        let (Select { pattern, .. }
        | Construct { pattern, .. }
        | Describe { pattern, .. }
        | Ask { pattern, .. }) = &mut self.algebra;
        pattern
    }

    /// Returns the query's `FROM` and `FROM NAMED` clauses, which are `None` if it has neither.
    pub(super) fn dataset_mut(&mut self) -> &mut Option<QueryDataset> {
        use spargebra::Query::{Ask, Construct, Describe, Select};
        let (Select { dataset, .. }
        | Construct { dataset, .. }
        | Describe { dataset, .. }
        | Ask { dataset, .. }) = &mut self.algebra;
        dataset
    }
}

/// Finds each row of a `VALUES` block that has `UNDEF` for the variable `name`, and replaces it
/// with one row for each of `values`. Returns whether there was such a row.
fn bind_undefined(root: &mut GraphPattern, name: &str, values: &[GroundTerm]) -> bool {
    let mut found = false;
    visit(root, &mut |pattern| {
        if let GraphPattern::Values { variables, bindings } = pattern
            && let Some(column) = variables.iter().position(|v| v.as_str() == name)
        {
            let undefined: Vec<_> = bindings.extract_if(.., |row| row[column].is_none()).collect();
            for mut row in undefined {
                found = true;
                for value in values {
                    row[column] = Some(value.clone());
                    bindings.push(row.clone());
                }
            }
        }
    });
    found
}

/// Returns the `UNION` of some patterns, or `None` if there are none. The tree of unions is
/// balanced, so that hundreds of patterns do not nest deeply.
fn union_of(mut patterns: Vec<GraphPattern>) -> Option<GraphPattern> {
    if patterns.len() < 2 {
        return patterns.pop();
    }
    let right = union_of(patterns.split_off(patterns.len() / 2))?;
    Some(GraphPattern::Union { left: Box::new(union_of(patterns)?), right: Box::new(right) })
}
