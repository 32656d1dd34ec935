//! Parses JSON-LD. Invalid IRIs and language tags are refused, although the standard says to drop
//! them silently.

use super::{Document, ReadOptions, SourceText, context_depth};
use crate::limits::{Exceeded, NESTING};
use crate::rdf::{Prefixes, Syntax, last_segment};
use crate::read::ReadError;
use oxigraph::io::{LoadedDocument, RdfParser};
use oxigraph::model::{Literal, NamedNodeRef, TermRef};
use std::collections::BTreeSet;
use std::error::Error;

/// The JSON-LD context that defines the keys of a Konig ChangeSet.
pub const KONIG_CONTEXT: &str = include_str!("konig-context.json");

/// A short substitute for schema.org's JSON-LD context. It turns a key such as `name` into its
/// schema.org IRI, but lacks the datatypes that the real context gives to some values.
const SCHEMA_CONTEXT: &str = r#"{"@vocab": "http://schema.org/", "schema": "http://schema.org/", "id": "@id", "type": "@type"}"#;

/// The JSON-LD parser's error message contains this text when a file names a remote context, which
/// Verbarium never fetches. It is used to recognise that error.
const NEVER_FETCHED: &str = "LoadDocumentCallback";

/// Returns the JSON-LD context that `url` names, if Verbarium has a built-in version of it.
pub fn built_in_context(url: &str) -> Option<&'static str> {
    match url.split_once("://")?.1.trim_end_matches('/') {
        "www.konig.io/ctx/changeset" => Some(KONIG_CONTEXT),
        "schema.org" => Some(SCHEMA_CONTEXT),
        _ => None,
    }
}

fn load_context(url: &str) -> Result<LoadedDocument, Box<dyn Error + Send + Sync>> {
    let context = built_in_context(url).ok_or(NEVER_FETCHED)?;
    let content = format!("{{\"@context\": {context}}}").into_bytes();
    Ok(LoadedDocument { url: url.to_owned(), content, format: Syntax::JsonLd.format() })
}

pub fn parse(
    source: SourceText<'_>,
    parser: RdfParser,
    options: ReadOptions<'_>,
) -> Result<Document, ReadError> {
    if let Some(term) = context_depth::too_deep(source.text) {
        let cause = format!(
            "the context defines {term:?} through a chain of other terms that is {}",
            Exceeded(NESTING)
        );
        return Err(source.error(cause).near(source.text, [format!("\"{term}\"")]));
    }
    let mut document = Document::default();
    let mut unmapped = BTreeSet::new();
    let mut quads = parser.lenient().for_slice(source.text);
    if options.allow_builtin_contexts {
        quads = quads.with_document_loader(load_context);
    }
    for quad in &mut quads {
        let quad = quad.map_err(|error| match error.location() {
            Some(_) => source.syntax_error(&error),
            None => explain(source, &error.to_string()),
        })?;
        // The standard says to ignore a key that the context does not map to an IRI. Such keys are
        // collected for a warning.
        if quad.predicate.as_str().contains(':') {
            document.add(&quad, source)?;
        } else {
            unmapped.insert(format!("{:?}", quad.predicate.as_str()));
        }
    }
    document.prefixes = quads.prefixes().filter(|(_, iri)| iri.ends_with(['/', '#'])).collect();
    for id in document.dictionary.ids() {
        check_term(source, document.dictionary.term(id))?;
    }
    document.notes = notes(&document, &unmapped);
    Ok(document)
}

/// Returns a warning for each JSON key in `unmapped`, which the JSON-LD context does not define,
/// and for each well-known prefix, such as `skos`, that the file uses without defining it.
fn notes(document: &Document, unmapped: &BTreeSet<String>) -> Vec<String> {
    let dictionary = &document.dictionary;
    let common = Prefixes::common_with([]);
    let iris = dictionary.ids().filter(|&id| dictionary.is_iri(id)).map(|id| dictionary.text(id));
    let schemes: BTreeSet<&str> = iris.filter_map(|iri| Some(iri.split_once(':')?.0)).collect();
    let mut notes = Vec::new();
    for key in unmapped {
        notes.push(format!("the key {key} is ignored, since the context does not define it"));
    }
    for (name, _) in common.iter().filter(|(name, _)| schemes.contains(name)) {
        notes.push(format!(
            "the context does not define the prefix \"{name}\", so it is read as a scheme"
        ));
    }
    notes
}

/// Fails if an RDF term has an invalid IRI, datatype or language tag. The JSON-LD parser runs in
/// its lenient mode, which does not check those.
fn check_term(source: SourceText<'_>, term: TermRef<'_>) -> Result<(), ReadError> {
    let (text, what, fault) = match term {
        TermRef::NamedNode(iri) => {
            (iri.as_str(), "IRI", NamedNodeRef::new(iri.as_str()).err().map(|e| e.to_string()))
        }
        TermRef::Literal(literal) => match literal.language() {
            Some(tag) => {
                let fault = Literal::new_language_tagged_literal("", tag).err();
                (tag, "language tag", fault.map(|e| e.to_string()))
            }
            None => return check_term(source, literal.datatype().into()),
        },
        TermRef::BlankNode(_) => return Ok(()),
    };
    let Some(fault) = fault else { return Ok(()) };
    let error = source.error(format!("{text:?} is not a valid {what}: {fault}"));
    // The file may have written the IRI as a CURIE. Only the IRI's last segment is then in the
    // text, so that is searched for too.
    let local = last_segment(text);
    Err(error.near(source.text, [format!("\"{text}\""), format!("{local}\"")]))
}

/// Makes an error from a message of the JSON-LD parser that has no position, as is the case when
/// valid JSON breaks a rule of JSON-LD. Most such messages quote the text at fault, so the line is
/// found by searching the file for the words of the message.
fn explain(source: SourceText<'_>, message: &str) -> ReadError {
    if message.contains(NEVER_FETCHED) {
        let error = source.error(
            "the file names a remote context, and the registry never fetches anything; \
             put the context in the file",
        );
        return error.near(source.text, ["\"@import\"", "\"@context\""]);
    }
    let quoted: Vec<String> = (message.split_whitespace().rev())
        .map(|word| format!("\"{}\"", word.trim_matches(['\'', '"', ',', '.'])))
        .collect();
    source.error(message).near(source.text, quoted)
}
