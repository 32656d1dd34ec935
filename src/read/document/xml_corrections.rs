//! Rewrites the entity declarations and XML literals that the RDF/XML and OWL/XML parsers would
//! misread, before those parsers see the text. Line numbers are preserved, for error messages.

use super::xml_edits::apply_edits;
use super::xml_entities::XmlEntities;
use super::xml_literals::XmlLiterals;
use super::xml_repair::{repair, with_line_feeds};
use super::{Document, ReadOptions, SourceText};
use crate::read::{OwlSyntax, ReadError};

/// Parses RDF/XML or OWL/XML.
pub fn parse(source: SourceText<'_>, options: ReadOptions<'_>) -> Result<Document, ReadError> {
    let mut text = with_line_feeds(source.text);
    let entities = XmlEntities::declared_in(source.file, &text)?;
    let mut is_corrected = false;
    if let Some(declaration) = entities.plain_declaration(&text) {
        text = apply_edits(&text, vec![declaration]).into();
        is_corrected = true;
    }

    let is_rdf = OwlSyntax::of_text(&text).is_none();
    let may_have_literals = is_rdf && XmlLiterals::may_be_in(&text);
    let mut notes = Vec::new();
    if may_have_literals {
        let found = find_literals(SourceText { text: &text, ..source }, &entities)?;
        notes = found.notes;
        is_corrected |= !found.edits.is_empty();
        text = apply_edits(&text, found.edits).into();
    }

    let source = SourceText { text: &text, ..source };
    let parsed = Document::parse_as_written(source, options);
    if parsed.is_err() && is_rdf && !may_have_literals {
        // The parser may have failed because a property's text contains tags, such as `<b>`. Its
        // message would not say so. `find_literals` detects that case, and fails with a clearer
        // message.
        find_literals(source, &entities)?;
    }
    let mut document = parsed?;
    document.notes.append(&mut notes);
    document.depends_on_readers |= is_corrected;
    Ok(document)
}

fn find_literals(source: SourceText<'_>, entities: &XmlEntities) -> Result<XmlLiterals, ReadError> {
    // `repair` is called only for its checks. It fails if the XML is not well-formed, or is over a
    // limit.
    repair(source)?;
    XmlLiterals::find(source, entities)
}
