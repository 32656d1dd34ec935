//! Writes solutions as SPARQL's XML results. Oxigraph's serializer writes characters that XML
//! forbids, and carriage returns that a parser reads as line feeds. So this module refuses the
//! forbidden characters and escapes the carriage returns.

use super::QueryError;
use super::solutions::{Solutions, serialize};
use crate::rdf::{EscapeReturns, is_forbidden_in_xml};
use oxigraph::model::{TermRef, Variable};
use oxigraph::sparql::results::QueryResultsFormat;
use std::io::Write;

pub fn write(
    variables: &[Variable],
    solutions: &mut Solutions<'_>,
    out: &mut dyn Write,
) -> Result<(), QueryError> {
    let is_unfit = |term: &Option<TermRef<'_>>| match term {
        Some(TermRef::Literal(literal)) => literal.value().contains(is_forbidden_in_xml),
        _ => false,
    };
    let checked: &mut Solutions<'_> = &mut |take| {
        solutions(&mut |solution| match solution.iter().position(is_unfit) {
            None => take(solution),
            Some(column) => Err(QueryError::Invalid(format!(
                "XML cannot hold a value of {}, which has a control character or a noncharacter; choose another format, such as JSON",
                variables[column]
            ))),
        })
    };
    serialize(QueryResultsFormat::Xml, variables, checked, EscapeReturns(out))
}
