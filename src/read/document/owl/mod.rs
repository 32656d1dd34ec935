//! Reads OWL/XML, functional and Manchester syntax with `horned-owl`, and maps them to RDF. The
//! first readers read OBO in this way too.

mod bounds;
mod corrections;
mod former_obo;
mod statements;
mod xml;

use super::{Document, SourceText};
use crate::rdf::{Iri, Prefixes};
use crate::read::ReadError;
use crate::read::owl_syntax::OwlSyntax;
use horned_owl::error::{HornedError, Location};
use horned_owl::io::{self, ParserConfiguration};
use horned_owl::model::{AnnotatedComponent, Build, RcStr};
use horned_owl::ontology::set::SetOntology;

/// The comment line that starts a section at the end of a Manchester file, in which `horned-owl`
/// writes further axioms in OWL's functional syntax.
const GENERAL_AXIOMS: &str = "# General axioms";

/// An ontology as a parser gave it, with any warnings for the maintainer about how it was read.
#[derive(Default)]
struct ParsedOntology {
    components: Vec<AnnotatedComponent<RcStr>>,
    prefixes: Prefixes,
    notes: Vec<String>,
    /// Corrections to make to the ontology's IRIs, as pairs of the old and the new text. An old
    /// text that ends in `#` replaces a whole namespace, and any other replaces one IRI.
    renamed: Vec<(String, String)>,
}

/// Parses an ontology in OBO, OWL/XML, functional or Manchester syntax into RDF statements. This
/// recurses as deeply as the text is nested, so it needs a deep stack.
pub fn parse(
    source: SourceText<'_>,
    syntax: OwlSyntax,
    base: Option<&Iri>,
) -> Result<Document, ReadError> {
    // All line ends become line feeds, so that a text of several lines has the same value whichever
    // line ends the file was saved with.
    let text = source.text.replace("\r\n", "\n").replace('\r', "\n");
    let source = SourceText { text: &text, ..source };
    bounds::admit(source, syntax)?;
    let ontology = match syntax {
        OwlSyntax::Obo => former_obo::read(source)?,
        OwlSyntax::Xml => {
            read(SourceText { text: &xml::with_full_iris(source, base)?, ..source }, syntax)?
        }
        OwlSyntax::Functional => read(source, syntax)?,
        OwlSyntax::Manchester => {
            // A Manchester file may end in a section of "general axioms" in functional syntax. The
            // Manchester parser silently skips that section if it has an error, so it is first
            // parsed alone to report the error. Empty lines are put before it to keep the line
            // numbers right.
            if let Some((before, axioms)) = text.split_once(&format!("\n{GENERAL_AXIOMS}")) {
                let text = &format!(
                    "Ontology({}{axioms}\n)",
                    "\n".repeat(before.matches('\n').count() + 1)
                );
                read(SourceText { text, ..source }, OwlSyntax::Functional)?;
            }
            read(SourceText { text: &with_plain_self(&text), ..source }, syntax)?
        }
    };
    statements::document(source, syntax, ontology)
}

/// Replaces the `some` in `p some Self` with spaces. Protégé writes that for the standard's
/// `p Self`, and the parser would take `Self` for the name of a class.
fn with_plain_self(text: &str) -> String {
    let mut plain = text.to_owned();
    let mut some_at = None;
    for (at, token) in bounds::tokens(text).filter(|(_, token)| !token.trim().is_empty()) {
        if token == "Self"
            && let Some(start) = some_at
        {
            plain.replace_range(start..start + 4, "    ");
        }
        some_at = (token == "some").then_some(at);
    }
    plain
}

fn read(source: SourceText<'_>, syntax: OwlSyntax) -> Result<ParsedOntology, ReadError> {
    let bytes = &mut source.text.as_bytes();
    let configuration = ParserConfiguration::new(Build::new_rc());
    let parsed = match syntax {
        OwlSyntax::Obo => io::obo::reader::read(bytes, configuration),
        OwlSyntax::Xml => io::owx::reader::read(bytes, configuration),
        OwlSyntax::Functional => io::ofn::reader::read(bytes, configuration),
        OwlSyntax::Manchester => io::omn::reader::read(bytes, configuration),
    };
    let (ontology, prefixes): (SetOntology<RcStr>, _) =
        parsed.map_err(|error| explain(source, syntax, error))?;
    Ok(ParsedOntology {
        components: ontology.into_iter().collect(),
        prefixes: prefixes.mappings().map(|(name, iri)| (name.as_str(), iri.as_str())).collect(),
        notes: Vec::new(),
        renamed: Vec::new(),
    })
}

/// Turns a parser's error into a message. The parsers' own messages list the names of grammar
/// rules, which tell a maintainer nothing, so the text at fault is quoted instead.
fn explain(source: SourceText<'_>, syntax: OwlSyntax, error: HornedError) -> ReadError {
    let (cause, location) = match error {
        HornedError::ParserError(cause, location) => {
            ((syntax == OwlSyntax::Xml).then(|| cause.to_string()), location)
        }
        HornedError::ValidityError(cause, location) => (Some(cause), location),
        other => (Some(other.to_string()), Location::Unknown),
    };
    // The parsers of functional and Manchester syntax count positions from the first character that
    // is not white space.
    let is_trimmed = matches!(syntax, OwlSyntax::Functional | OwlSyntax::Manchester);
    let skipped = if is_trimmed { source.text.len() - source.text.trim_start().len() } else { 0 };
    let offset = match location {
        Location::BytePosition(start) | Location::ByteSpan(std::ops::Range { start, .. }) => {
            Some(skipped + start as usize)
        }
        Location::Unknown => None,
    };
    let cause = cause.unwrap_or_else(|| {
        let rest = &source.text[source.text.floor_char_boundary(offset.unwrap_or_default())..];
        match rest.trim_start().lines().next() {
            Some(line) => {
                format!("`{}` cannot come here", line.chars().take(60).collect::<String>())
            }
            None => "the file ends too early; was it cut short?".to_owned(),
        }
    });
    let error = ReadError::new(source.file, format!("it is not valid in {syntax}: {cause}"));
    match offset {
        // The parser saw a rewritten copy of the XML, which has the file's line numbers but not its
        // columns. So only the line is reported.
        Some(offset) if syntax == OwlSyntax::Xml => error.on_line_of(source.text, offset),
        Some(offset) => error.at(source.text, offset),
        None => error,
    }
}
