//! Writes a query's solutions in the requested format, as they are produced.

use super::solutions::{Solutions, serialize};
use super::{AnswerOutput, Preview, QueryError, ResultFormat, json, table, xml};
use oxigraph::model::Variable;

pub fn write(
    variables: &[Variable],
    solutions: &mut Solutions<'_>,
    output: AnswerOutput<'_>,
) -> Result<(), QueryError> {
    let AnswerOutput { format, prefixes, out } = output;
    match (format, format.standard()) {
        (ResultFormat::Json, _) => json::write(variables, solutions, out),
        (ResultFormat::Xml, _) => xml::write(variables, solutions, out),
        (ResultFormat::Table, _) => table::write(variables, solutions, prefixes, out),
        (_, Some(standard)) => serialize(standard, variables, solutions, out),
        (_, None) => Preview::of(variables, solutions, prefixes)?.write(out),
    }
}
