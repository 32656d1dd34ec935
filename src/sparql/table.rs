//! Solutions as aligned columns, for a terminal.

use super::QueryError;
use super::solutions::Solutions;
use crate::rdf::Prefixes;
use oxigraph::model::{TermRef, Variable};
use std::io::Write;
use unicode_width::UnicodeWidthStr;

/// The greatest width of a column. A longer cell overflows instead of widening every row.
const WIDEST: usize = 80;

pub fn write(
    variables: &[Variable],
    solutions: &mut Solutions<'_>,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> Result<(), QueryError> {
    let cell = |term: &Option<TermRef<'_>>| match *term {
        None => String::new(),
        Some(TermRef::Literal(literal)) if literal.language().is_none() => {
            crate::text::on_one_line(literal.value())
        }
        Some(term) => prefixes.show_term(term),
    };
    let mut lines = vec![variables.iter().map(|name| name.as_str().to_owned()).collect::<Vec<_>>()];
    solutions(&mut |solution| {
        lines.push(solution.iter().map(cell).collect());
        Ok(())
    })?;
    let width_of = |column: usize| {
        let widths = lines.iter().filter_map(|line| Some(line.get(column)?.width()));
        widths.max().unwrap_or_default().min(WIDEST)
    };
    let widths: Vec<usize> = (0..variables.len()).map(width_of).collect();
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    for line in lines {
        let padded = line.iter().zip(&widths).map(|(cell, width)| {
            format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
        });
        writeln!(out, "{}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}
