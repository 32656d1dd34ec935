//! Writes solutions as SPARQL JSON. Oxigraph's own writer is not used because it handles one
//! character at a time, which took a quarter of the time of a measured join query.

use super::QueryError;
use super::solutions::Solutions;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{TermRef, Variable};
use std::io::{self, Write};

pub fn write(
    variables: &[Variable],
    solutions: &mut Solutions<'_>,
    out: &mut dyn Write,
) -> Result<(), QueryError> {
    let names: Vec<&str> = variables.iter().map(Variable::as_str).collect();
    write!(out, r#"{{"head":{{"vars":{}}},"results":{{"bindings":["#, serde_json::json!(names))?;
    let mut row = Vec::new();
    solutions(&mut |solution| {
        let start: &[u8] = if row.is_empty() { b"{" } else { b",{" };
        row.clear();
        row.extend_from_slice(start);
        let bound = names.iter().zip(solution).filter_map(|(name, term)| Some((name, (*term)?)));
        for (column, (name, term)) in bound.enumerate() {
            field(&mut row, if column == 0 { "" } else { "," }, name)?;
            value(&mut row, term)?;
        }
        row.push(b'}');
        Ok(out.write_all(&row)?)
    })?;
    Ok(out.write_all(b"]}}")?)
}

fn value(row: &mut Vec<u8>, term: TermRef<'_>) -> io::Result<()> {
    match term {
        TermRef::NamedNode(iri) => field(row, r#":{"type":"uri","value":"#, iri.as_str())?,
        TermRef::BlankNode(node) => field(row, r#":{"type":"bnode","value":"#, node.as_str())?,
        TermRef::Literal(literal) => {
            field(row, r#":{"type":"literal","value":"#, literal.value())?;
            match (literal.language(), literal.datatype()) {
                (Some(language), _) => field(row, r#","xml:lang":"#, language)?,
                (None, xsd::STRING) => {}
                (None, datatype) => field(row, r#","datatype":"#, datatype.as_str())?,
            }
        }
    }
    row.push(b'}');
    Ok(())
}

/// Appends `before` as it is, and then `text` as a JSON string.
fn field(row: &mut Vec<u8>, before: &str, text: &str) -> io::Result<()> {
    row.extend_from_slice(before.as_bytes());
    // Most texts need no escaping. The `fold` tests every byte and never stops early, which lets
    // the compiler test many bytes at once.
    let is_escaped = |byte: u8| (byte < 0x20) | (byte == b'"') | (byte == b'\\');
    if text.bytes().fold(false, |found, byte| found | is_escaped(byte)) {
        return Ok(serde_json::to_writer(row, text)?);
    }
    row.push(b'"');
    row.extend_from_slice(text.as_bytes());
    row.push(b'"');
    Ok(())
}
