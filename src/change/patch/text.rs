//! RDF Patch's text form.

use super::lexer::{Lexer, PatchToken};
use super::{Item, PatchQuad, PatchRow};
use crate::read::ReadError;
use oxigraph::model::{LiteralRef, Term};
use std::io::{self, Write};
use std::path::Path;

/// The operation codes that a row of RDF Patch can start with, such as `A` for add and `D` for
/// delete.
pub const CODES: [&str; 10] = ["H", "TX", "TB", "TC", "TA", "PA", "PD", "A", "D", "Z"];

pub fn read(file: &Path, text: &str) -> Result<Vec<PatchRow>, ReadError> {
    let mut lexer = Lexer::new(text);
    let mut rows = Vec::new();
    let mut line = 1;
    let mut counted = 0;
    loop {
        let mut tokens = Vec::new();
        let mut row_start = None;
        loop {
            let token =
                lexer.token().map_err(|cause| ReadError::new(file, cause).at(text, lexer.start))?;
            let start = *row_start.get_or_insert(lexer.start);
            match token {
                PatchToken::End if tokens.is_empty() => return Ok(rows),
                PatchToken::End => {
                    return Err(
                        ReadError::new(file, "the row has no final dot").on_line_of(text, start)
                    );
                }
                PatchToken::Dot => break,
                token => tokens.push(token),
            }
        }
        let start = row_start.unwrap_or(counted);
        line += text[counted..start].matches('\n').count();
        counted = start;
        let item =
            item(tokens).map_err(|cause| ReadError::new(file, cause).in_part("line", line))?;
        rows.push(PatchRow { place: ("line".into(), line), item });
    }
}

fn item(tokens: Vec<PatchToken<'_>>) -> Result<Item, String> {
    use PatchToken::{Term as T, Word};
    let [Word(code), arguments @ ..] = &tokens[..] else {
        return Err(format!("a row starts with one of {}", CODES.join(", ")));
    };
    // The key in a header row (`H`) and the name in a prefix row (`PA`, `PD`) may be written with
    // or without quotes. A prefix's IRI may be given as a string.
    let text = |token: &PatchToken<'_>| match token {
        Word(word) => Some((*word).to_owned()),
        T(Term::Literal(literal)) => Some(literal.value().to_owned()),
        _ => None,
    };
    let namespace = |token: &PatchToken<'_>| match token {
        T(Term::NamedNode(iri)) => Some(iri.as_str().to_owned()),
        T(_) => text(token),
        _ => None,
    };
    let item = match (*code, arguments) {
        ("TX" | "TB", []) => Some(Item::Begin),
        ("TC", []) => Some(Item::Commit),
        ("TA", []) => Some(Item::Abort),
        ("Z", []) => Some(Item::Segment),
        ("H", [key, T(value)]) => text(key).map(|key| Item::Header(key, value.clone())),
        // `PA` adds a prefix. Apache Jena allows a graph's name at the end of such a row. The
        // graph's name is ignored, because prefixes belong to the whole dataset.
        ("PA", [name, iri] | [name, iri, T(_)]) => {
            text(name).zip(namespace(iri)).map(|(name, iri)| Item::AddPrefix(name, iri))
        }
        ("PD", [name] | [name, T(_)]) => text(name).map(Item::DeletePrefix),
        ("A" | "D", [T(s), T(p), T(o), rest @ ..]) if matches!(rest, [] | [T(_)]) => {
            let graph = if let [T(graph)] = rest { Some(graph.clone()) } else { None };
            let quad = PatchQuad::new([s, p, o].map(Term::clone), graph)?;
            Some(if *code == "A" { Item::Add(quad) } else { Item::Delete(quad) })
        }
        _ => None,
    };
    item.ok_or_else(|| {
        let takes = match *code {
            "TX" | "TB" | "TC" | "TA" | "Z" => "nothing",
            "H" => "a key and a term",
            "PA" => "a prefix and an IRI",
            "PD" => "a prefix",
            "A" | "D" => "three or four terms",
            _ => return format!("{code} is not an operation; use one of {}", CODES.join(", ")),
        };
        format!("{code} takes {takes}, and then a dot")
    })
}

pub fn write(items: &[Item], out: &mut dyn Write) -> io::Result<()> {
    let quoted = |name: &str| LiteralRef::new_simple_literal(name).to_string();
    for item in items {
        match item {
            Item::Header(key, value) => write!(out, "H {key} {value}")?,
            Item::Begin => write!(out, "TX")?,
            Item::Commit => write!(out, "TC")?,
            Item::Abort => write!(out, "TA")?,
            Item::Segment => write!(out, "Z")?,
            Item::AddPrefix(name, iri) => write!(out, "PA {} <{iri}>", quoted(name))?,
            Item::DeletePrefix(name) => write!(out, "PD {}", quoted(name))?,
            Item::Add(quad) | Item::Delete(quad) => {
                write!(out, "{}", if matches!(item, Item::Add(_)) { 'A' } else { 'D' })?;
                for term in quad.triple.iter().chain(&quad.graph) {
                    match term {
                        Term::BlankNode(node) => write!(out, " <{node}>")?,
                        _ => write!(out, " {term}")?,
                    }
                }
            }
        }
        writeln!(out, " .")?;
    }
    Ok(())
}
