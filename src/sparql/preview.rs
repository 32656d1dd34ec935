//! The beginning of a query's result, cut to a size that a web page can show.

use super::QueryError;
use super::solutions::Solutions;
use crate::rdf::Prefixes;
use oxigraph::model::{TermRef, Variable};
use serde::{Deserialize, Serialize};
use std::io::Write;

pub(super) const ROWS: usize = 2000;
const CELL_BYTES: usize = 10_000;

#[derive(Default, Serialize, Deserialize)]
pub struct Preview {
    pub columns: Vec<String>,
    /// The rows to show. Each cell has its text, and its full IRI if the value is an IRI.
    pub rows: Vec<Vec<(String, Option<String>)>>,
    /// The number of rows or triples in the whole result.
    pub total: usize,
    /// The result as text, if it is a boolean or a graph. A graph is written in Turtle.
    pub text: Option<String>,
    pub is_graph: bool,
}

impl Preview {
    pub fn is_partial(&self) -> bool {
        self.total > ROWS
    }

    pub(super) fn of(
        variables: &[Variable],
        solutions: &mut Solutions<'_>,
        prefixes: &Prefixes,
    ) -> Result<Self, QueryError> {
        let cell = |term: &Option<TermRef<'_>>| match term {
            None => (String::new(), None),
            Some(TermRef::Literal(literal)) => {
                let (shown, rest) =
                    literal.value().split_at(literal.value().floor_char_boundary(CELL_BYTES));
                (format!("{shown}{}", if rest.is_empty() { "" } else { "…" }), None)
            }
            Some(TermRef::BlankNode(node)) => (node.to_string(), None),
            Some(TermRef::NamedNode(iri)) => {
                let iri = iri.as_str();
                (prefixes.curie(iri).unwrap_or_else(|| iri.to_owned()), Some(iri.to_owned()))
            }
        };
        let columns = variables.iter().map(|name| name.as_str().to_owned()).collect();
        let mut preview = Self { columns, ..Self::default() };
        solutions(&mut |solution| {
            preview.total += 1;
            if !preview.is_partial() {
                preview.rows.push(solution.iter().map(cell).collect());
            }
            Ok(())
        })?;
        Ok(preview)
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> Result<(), QueryError> {
        Ok(serde_json::to_writer(out, self).map_err(std::io::Error::from)?)
    }
}
