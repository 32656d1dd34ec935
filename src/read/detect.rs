//! Tells which RDF syntax a file is in.

use super::owl_syntax::OwlSyntax;
use crate::rdf::Syntax;
use std::path::Path;

pub fn syntax_of_extension(file: &Path) -> Option<Syntax> {
    super::extension(file).parse().ok()
}

/// Whether a file has the extension of an RDF syntax, or of an ontology format that is converted to
/// RDF, such as OBO.
pub fn is_rdf_extension(file: &Path) -> bool {
    syntax_of_extension(file).is_some()
        || OwlSyntax::of_extension(file).is_some()
        || super::extension(file) == "n3"
}

/// Detects a file's syntax from the start of its text. If the text does not settle it, the file's
/// extension is consulted, and the last resort is Turtle.
pub fn detect_syntax(file: &Path, text: &str) -> Syntax {
    let text = text.trim_start();
    let second = text.get(1..).unwrap_or_default().trim_start().chars().next();
    // A text that starts with `<` may be RDF/XML, or Turtle that starts with an IRI. An IRI
    // contains no space, whereas the first tag of RDF/XML has `xmlns` attributes after a space.
    let is_tag = || {
        text.split('>')
            .next()
            .is_some_and(|tag| tag.split_whitespace().skip(1).any(|word| word.starts_with("xmlns")))
    };
    let is_iri = || text.split(['>', ' ', '\n']).next().is_some_and(|word| word.contains("://"));
    match (text.chars().next(), second, syntax_of_extension(file)) {
        (Some('<'), Some('?' | '!'), _) => Syntax::RdfXml,
        (Some('<'), _, Some(Syntax::RdfXml)) if !is_iri() => Syntax::RdfXml,
        (Some('<'), ..) if is_tag() => Syntax::RdfXml,
        (Some('{'), Some('"'), _) | (Some('['), Some('{'), _) => Syntax::JsonLd,
        _ if matches!(text.trim_end(), "[]" | "{}") => Syntax::JsonLd,
        (Some('{' | '['), _, Some(Syntax::JsonLd)) => Syntax::JsonLd,
        (.., Some(named)) if !matches!(named, Syntax::RdfXml | Syntax::JsonLd) => named,
        _ => Syntax::Turtle,
    }
}
