//! Chooses the parser for a file: one for an RDF syntax, or one for OBO or an OWL syntax.

use super::{Document, ReadOptions, SourceText, former, obo, xml_corrections};
use crate::hint::Hint;
use crate::rdf::Syntax;
use crate::read::owl_syntax::{OwlSyntax, is_obo_graphs};
use crate::read::{ReadError, Readers, detect_syntax, syntax_of_extension};
use std::path::Path;

impl Document {
    /// Parses a file's text as RDF, or as OBO, OWL/XML, OWL's functional syntax or Manchester
    /// syntax.
    pub fn parse(file: &Path, text: &str, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        let source = SourceText { file, text };
        match options.readers.generation() {
            Readers::First => former::parse(source, options),
            Readers::Second if detect_syntax(file, text) == Syntax::RdfXml => {
                xml_corrections::parse(source, options)
            }
            Readers::Second => Self::parse_as_written(source, options),
        }
    }

    /// Detects the syntax of a text and parses it, without first
    /// [correcting](super::xml_corrections) its XML entities and XML literals.
    pub(super) fn parse_as_written(
        source: SourceText<'_>,
        options: ReadOptions<'_>,
    ) -> Result<Self, ReadError> {
        let SourceText { file, text } = source;
        if is_obo_graphs(text) {
            let hint = Hint::general(
                "give the ontology's .obo or .owl file, or convert this one with `robot convert --input FILE.json --output FILE.owl`",
            );
            return Err(source
                .error("it is in OBO Graphs JSON, which cannot be read")
                .with_hint(hint));
        }
        match (OwlSyntax::of_text(text), OwlSyntax::of_extension(file)) {
            (None, None) => Self::parse_rdf(source, options),
            // The text looks like an OWL syntax, but the file's extension names an RDF syntax. So
            // the file is parsed as RDF first, and as OWL only if that fails.
            (Some(syntax), None)
                if syntax != OwlSyntax::Xml
                    && syntax_of_extension(file).is_some_and(|named| named != Syntax::RdfXml) =>
            {
                Self::parse_rdf(source, options)
                    .or_else(|_| Self::parse_owl(source, syntax, options))
            }
            (Some(syntax), _) => Self::parse_owl(source, syntax, options),
            (None, Some(named)) => Self::parse_owl(source, named, options).or_else(|error| {
                Self::parse_rdf(source, options)
                    .ok()
                    .filter(|document| !document.is_empty())
                    .ok_or(error)
            }),
        }
    }

    pub(super) fn parse_owl(
        source: SourceText<'_>,
        syntax: OwlSyntax,
        options: ReadOptions<'_>,
    ) -> Result<Self, ReadError> {
        if syntax == OwlSyntax::Obo && options.readers.generation() > Readers::First {
            return obo::parse(source, options);
        }
        Self::parse_with_horned_owl(source, syntax, options)
    }

    #[cfg(feature = "owl")]
    fn parse_with_horned_owl(
        source: SourceText<'_>,
        syntax: OwlSyntax,
        options: ReadOptions<'_>,
    ) -> Result<Self, ReadError> {
        crate::read::sparql_text::on_deep_stack(|| super::owl::parse(source, syntax, options.base))
            .map_err(|error| source.error(format!("it cannot be read as {syntax}: {error}")))?
    }

    #[cfg(not(feature = "owl"))]
    fn parse_with_horned_owl(
        source: SourceText<'_>,
        syntax: OwlSyntax,
        _: ReadOptions<'_>,
    ) -> Result<Self, ReadError> {
        let hint = Hint::general(
            "save it as RDF/XML or Turtle, or build Verbarium with its feature `owl`",
        );
        Err(source
            .error(format!("it is in {syntax}, which this build cannot read"))
            .with_hint(hint))
    }
}
