//! Parses RDF/XML, and finds the positions of errors, which Oxigraph's parser does not give.

use super::xml_repair::{self, NO_LANGUAGE};
use super::{Document, SourceText};
use crate::read::ReadError;
use oxigraph::io::RdfParser;
use oxigraph::model::{Literal, Term};
use std::cell::Cell;
use std::io::{self, Read};

pub fn parse(source: SourceText<'_>, parser: RdfParser) -> Result<Document, ReadError> {
    let text = &xml_repair::repair(source)?;
    let mut quads = parser.clone().for_slice(text);
    let mut document = Document::default();
    while let Some(quad) = quads.next() {
        let mut quad = quad.map_err(|error| {
            source.error(error).on_line_of(text, error_offset(text, parser.clone()))
        })?;
        if let Term::Literal(literal) = &mut quad.object
            && literal.language() == Some(NO_LANGUAGE)
        {
            *literal = Literal::new_simple_literal(literal.value());
        }
        document.add(&quad, source)?;
        // The parser forgets a prefix when the element that declares it ends. So the prefixes are
        // collected at the first statement, while the root element is still open.
        if document.quads.len() == 1 {
            document.prefixes = quads.prefixes().collect();
        }
    }
    Ok(document)
}

/// Parses the text again, one tag at a time, to find the byte offset at which parsing fails.
fn error_offset(text: &str, parser: RdfParser) -> usize {
    let given = Cell::new(0);
    parser.for_reader(ByTag { text: text.as_bytes(), given: &given }).find(Result::is_err);
    given.get().saturating_sub(1)
}

/// A reader that hands the parser one tag at a time, so that the number of bytes handed over shows
/// where the parser failed.
struct ByTag<'a> {
    text: &'a [u8],
    given: &'a Cell<usize>,
}

impl Read for ByTag<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &self.text[self.given.get()..];
        let rest = &rest[..rest.len().min(buffer.len())];
        let length = rest.iter().position(|&byte| byte == b'>').map_or(rest.len(), |at| at + 1);
        buffer[..length].copy_from_slice(&rest[..length]);
        self.given.set(self.given.get() + length);
        Ok(length)
    }
}
