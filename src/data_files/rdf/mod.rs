//! RDF files and SPARQL queries.
//!
//! The terms of a file are counted in its parsed statements. They are replaced directly in its
//! text, so that its comments and its layout are kept. The result is then parsed again, and must
//! have exactly the input's statements with the terms replaced.

mod json_ld;
pub mod query;
mod rewrite;
mod statements;
mod turtle;
mod xml;

use super::edit::Edit;
use super::place::{Lines, Place};
use super::source::unsupported;
use super::text::WholeText;
use super::{DataFile, Outcome, Target, Uses, WriteRefusal};
use crate::error::Result;
use crate::rdf::{Dictionary, Iri, OBO, OWL, Syntax, obo_id};
use crate::read::{Document, OwlSyntax, ReadError, ReadOptions, extension, is_rdf_extension};
use rustc_hash::FxHashMap;

/// A function that is given an IRI, its offset in the text and its role there. It returns the IRI
/// to put in its place, or `None` to leave it.
type Rename<'r> = &'r mut dyn FnMut(&str, usize, IriRole) -> Option<String>;

/// Whether an IRI is what a statement describes, or is only used in it, as a property or a value
/// for example.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum IriRole {
    /// The IRI is the statement's subject. The value of `owl:annotatedSource` has this role too,
    /// because it is the subject of the statement that an axiom annotates.
    Described,
    Used,
}

/// The base against which relative IRIs are resolved, since a data file need not state its own
/// address.
const UNKNOWN_BASE: &str = "http://unknown-base.invalid/";

pub fn migrate(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let source = file.text()?;
    let document =
        parse(&source, &source.text).map_err(|error| other_markup(&source).unwrap_or(error))?;
    let owl_syntax = OwlSyntax::of_text(&source.text).or(OwlSyntax::of_extension(file.name));
    let mut dictionary = Dictionary::default();
    let statements = document.import(&mut dictionary);
    let places = first_places(&source, document.syntax, uses);
    let renamed = statements::count(&dictionary, &statements, &places, uses);
    // A file of plain JSON may still give statements when it is parsed as JSON-LD, because any key
    // with a colon is read as an IRI. So the test for plain JSON is not a lack of statements, but
    // that the file has no `@context` and no known term.
    let is_plain_json = document.syntax == Syntax::JsonLd
        && uses.terms.is_empty()
        && !source.text.contains("\"@context\"");
    if is_plain_json {
        let note = "The JSON has no @context, so only whole IRIs were checked. To check its other keys, give it one, or save it as CSV.";
        uses.notes.push(note.to_owned());
    } else if statements.quads.is_empty() && !source.text.is_empty() {
        uses.notes.push("The file has no RDF statements, so nothing was checked.".to_owned());
    }
    if document.syntax == Syntax::JsonLd {
        // The report warns if a file writes `http` for a namespace that has `https`. Verbarium's
        // built-in JSON-LD context for schema.org expands names to `http` IRIs, which is not the
        // file's fault. So that warning is kept only if the file's own text has the `http` form.
        let lists = &uses.recogniser.table.lists;
        uses.with_other_scheme.retain(|&list| {
            source.text.contains(&lists[list].namespace.replacen("https:", "http:", 1))
                || lists[list].namespace.starts_with("http:")
        });
    }
    let format =
        owl_syntax.map_or_else(|| document.syntax.title().to_owned(), |syntax| syntax.to_string());
    if renamed.is_empty() {
        let Some(mut target) = target else { return Ok(Outcome::of(format)) };
        let verdict = target.copy(file)?;
        return Ok(Outcome::verified(format, verdict));
    }
    let refused = |cause| Outcome {
        refusal: Some(WriteRefusal { cause, offers_csv: false }),
        ..Outcome::of(&format)
    };
    if owl_syntax.is_some() {
        let cause =
            format!("{format} can be checked, but not rewritten; save it as Turtle or RDF/XML");
        return Ok(refused(cause));
    }
    let mut rewriter =
        rewrite::RdfRewriter { source: &source, document: &document, dictionary, renamed };
    let mended = match rewriter.mend(statements, &mut uses.notes) {
        Ok(mended) => mended,
        Err(cause) => return Ok(refused(cause)),
    };
    let Some(mut target) = target else { return Ok(Outcome::of(format)) };
    Ok(Outcome::verified(format, rewriter.write(&mended, &mut target)?))
}

fn parse(source: &WholeText, text: &str) -> std::result::Result<Document, ReadError> {
    let base = UNKNOWN_BASE.parse::<Iri>().ok();
    Document::parse(
        &source.name,
        text,
        ReadOptions::with_base(base.as_ref()).with_builtin_contexts(),
    )
}

/// Returns a plain error if the file is HTML or XML that was never meant to be RDF. An RDF parser's
/// message about such a file would only puzzle the user.
fn other_markup(source: &WholeText) -> Option<ReadError> {
    let is_markup = source.text.trim_start().starts_with('<') && source.text.contains("</");
    let means_rdf =
        ["rdf-syntax-ns", "2002/07/owl", "rdf:RDF"].iter().any(|sign| source.text.contains(sign))
            || is_rdf_extension(&source.name) && extension(&source.name) != "xml";
    let cause = "it is XML or HTML, but neither RDF nor the meta.xml of an archive";
    (is_markup && !means_rdf).then(|| unsupported(&source.name, cause))
}

fn edits(source: &WholeText, syntax: Syntax, rename: Rename<'_>) -> Option<Vec<Edit>> {
    match syntax {
        Syntax::RdfXml => xml::edits(source, rename),
        Syntax::JsonLd => json_ld::edits(&source.text, rename),
        _ => Some(turtle::edits(&source.text, Default::default(), rename)),
    }
}

/// Finds the line on which each IRI of a known namespace is first written.
fn first_places(source: &WholeText, syntax: Syntax, uses: &Uses<'_>) -> FxHashMap<String, Place> {
    let mut places = FxHashMap::default();
    let mut lines = Lines::of(&source.text);
    let mut note = |iri: &str, offset: usize, _| {
        if !places.contains_key(iri) && uses.recogniser.iri(iri).is_some() {
            places.insert(iri.to_owned(), lines.place(offset));
        }
        None
    };
    edits(source, syntax, &mut note);
    // A file in the OBO ontology format writes terms as ids such as `GO:0005634`, which look like
    // Turtle's prefixed names. So the Turtle scanner can find them, once it is given prefixes such
    // as `GO`.
    if OwlSyntax::of_text(&source.text) == Some(OwlSyntax::Obo) {
        let known = uses.recogniser.table.terms().filter_map(|(_, term)| obo_id(&term.iri));
        let prefixes = known.map(|(letters, _)| (letters.to_owned(), format!("{OBO}{letters}_")));
        turtle::edits(&source.text, prefixes.collect(), &mut note);
    }
    places
}

fn resolve(base: &str, iri: &str) -> String {
    let resolved = oxiri::Iri::parse(base).and_then(|base| base.resolve(iri));
    resolved.map_or_else(|_| iri.to_owned(), oxiri::Iri::into_inner)
}

/// Whether a local name can follow a prefix, as in `dwc:name`, without escapes in any RDF syntax.
fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && !name.ends_with('.')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

/// Whether an IRI is `owl:annotatedSource`, whose value is the subject of the annotated statement.
fn is_annotated_source(iri: &str) -> bool {
    iri.strip_prefix(OWL) == Some("annotatedSource")
}
