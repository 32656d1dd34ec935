//! What former readers did differently from today's.
//!
//! A release that was read by former readers must rebuild to the same statements, so the code here
//! must never change.
//!
//! The first readers gave XML to the parsers without [correcting it](super::xml_corrections). As a
//! result, the last declaration of an entity counted, even if it was in a comment. A property with
//! an unknown `parseType` was dropped, and an element inside a typed literal was read as a node. An
//! XML literal had the value that the parser gave it, without the declarations of the prefixes that
//! it did not use.

use super::{Document, ReadOptions, SourceText};
use crate::rdf::Syntax;
use crate::read::ReadError;
use oxigraph::model::LiteralRef;
use oxigraph::model::vocab::rdf;

/// Parses a text as [the first readers](crate::read::Readers::First) did.
pub fn parse(source: SourceText<'_>, options: ReadOptions<'_>) -> Result<Document, ReadError> {
    let mut document = Document::parse_as_written(source, options)?;
    let marks = ["parseType=\"Literal", "parseType='Literal"];
    if document.syntax == Syntax::RdfXml && marks.iter().any(|mark| source.text.contains(mark)) {
        trim_xml_literals(&mut document);
    }
    Ok(document)
}

fn trim_xml_literals(document: &mut Document) {
    let dictionary = &mut document.dictionary;
    for (triple, _) in &mut document.quads {
        let literal = dictionary.literal(triple.object);
        if let Some(literal) = literal.filter(|literal| literal.datatype() == rdf::XML_LITERAL) {
            let value = without_unused_namespaces(literal.value());
            triple.object =
                dictionary.intern(LiteralRef::new_typed_literal(&value, rdf::XML_LITERAL));
        }
    }
}

/// Removes the namespace declarations that an XML literal does not use. The parser copies every
/// prefix that is in force into the literal, so declaring one more at the top of the file would
/// otherwise change the literal's value.
fn without_unused_namespaces(xml: &str) -> String {
    let mut pieces = xml.split(" xmlns:");
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let declaration =
            piece.split_once("=\"").and_then(|(name, rest)| Some((name, rest.split_once('"')?.1)));
        match declaration {
            Some((name, rest))
                if !["<", " "].iter().any(|before| xml.contains(&format!("{before}{name}:"))) =>
            {
                kept.push_str(rest);
            }
            _ => kept.extend([" xmlns:", piece]),
        }
    }
    kept
}
