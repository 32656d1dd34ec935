//! The callbacks through which a query's solutions reach the writer of a format, one at a time.

use super::QueryError;
use oxigraph::model::{TermRef, Variable};
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use std::io::Write;

type Result<T> = std::result::Result<T, QueryError>;

/// The value of each of a query's variables in one solution.
pub type Solution<'a> = [Option<TermRef<'a>>];

/// A function that is called once for each solution.
pub type TakeSolution<'a> = dyn FnMut(&Solution<'_>) -> Result<()> + 'a;

/// A source of solutions. Calling it runs the query, and passes each solution to the given
/// function.
pub type Solutions<'a> = dyn FnMut(&mut TakeSolution<'_>) -> Result<()> + 'a;

/// Writes solutions with Oxigraph's serializer.
pub fn serialize(
    format: QueryResultsFormat,
    variables: &[Variable],
    solutions: &mut Solutions<'_>,
    out: impl Write,
) -> Result<()> {
    let mut writer = QueryResultsSerializer::from_format(format)
        .serialize_solutions_to_writer(out, variables.to_vec())?;
    solutions(&mut |solution| {
        let bound = variables
            .iter()
            .zip(solution)
            .filter_map(|(variable, term)| Some((variable, (*term)?)));
        Ok(writer.serialize(bound)?)
    })?;
    Ok(writer.finish().map(drop)?)
}
