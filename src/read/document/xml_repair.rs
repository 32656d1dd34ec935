//! Rewrites legal XML that Oxigraph's RDF/XML parser rejects or misreads, and refuses XML that the
//! parser would wrongly accept. The rewriting aims to keep line numbers, for error messages.

use super::SourceText;
use super::xml_edits::{XmlEdit, apply_edits};
use crate::limits::{Exceeded, NESTING, XML_ATTRIBUTES};
use crate::read::ReadError;
use quick_xml::events::Event;
use std::borrow::Cow;

/// A placeholder language tag that replaces `xml:lang=""`, which the RDF/XML parser cannot handle.
/// Literals with this tag are turned into plain strings after parsing.
pub const NO_LANGUAGE: &str = "x-unmarked";

/// Rewrites the XML constructs that the RDF/XML parser would reject or misread, such as CDATA
/// sections, and returns the new text. Fails if the XML is malformed, or if it exceeds a limit
/// before or after its entities are expanded.
pub fn repair(source: SourceText<'_>) -> Result<String, ReadError> {
    let text = with_line_feeds(source.text);
    let edits = edits(SourceText { text: &text, ..source })?;
    let repaired = apply_edits(&text, edits);
    super::xml_entities::admit(&repaired)
        .map_err(|error| source.error(format!("with its entities expanded, it is {error}")))?;
    Ok(repaired)
}

/// Turns every line end into a line feed, as XML reads it.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        return text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text.into()
}

/// Returns the edits that rewrite what the RDF/XML parser would reject or misread, such as CDATA
/// sections and comments inside literals. Fails if the XML is malformed or exceeds a limit.
fn edits(source: SourceText<'_>) -> Result<Vec<XmlEdit>, ReadError> {
    let mut reader = quick_xml::Reader::from_str(source.text);
    let deepest = NESTING.value();
    let mut depth = 0;
    let most_attributes = XML_ATTRIBUTES.value();
    let mut edits = Vec::new();
    let mut no_language = vec!["xml:lang=\"\"", "xml:lang=''"];
    no_language.retain(|attribute| source.text.contains(attribute));
    // XML comments inside a literal must be removed. `comments` collects an edit that removes each
    // comment since the last start tag. If the next tag is an end tag, the element has no children
    // and so holds a literal, and those edits are made. Otherwise they are discarded.
    let mut comments: Option<Vec<XmlEdit>> = None;
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            source.error(error).on_line_of(source.text, reader.error_position() as usize)
        })?;
        let range = start..reader.buffer_position() as usize;
        let markup = source.text.get(range.clone()).unwrap_or_default();
        let refuse = |cause: &dyn ToString| {
            Err(source
                .error(cause.to_string())
                .on_line_of(source.text, range.end.saturating_sub(1)))
        };
        let replacement = match event {
            Event::Start(_) if depth == deepest => return refuse(&Exceeded(NESTING)),
            Event::Start(ref tag) | Event::Empty(ref tag)
                if tag.attributes().with_checks(false).nth(most_attributes).is_some() =>
            {
                return refuse(&Exceeded(XML_ATTRIBUTES));
            }
            Event::Start(_) | Event::Empty(_) => {
                if matches!(event, Event::Start(_)) {
                    comments = Some(Vec::new());
                    depth += 1;
                } else {
                    comments = None;
                }
                let empty = no_language.iter().find(|&attribute| markup.contains(attribute));
                empty.map(|empty| markup.replace(empty, &format!("xml:lang='{NO_LANGUAGE}'")))
            }
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                edits.extend(comments.take().into_iter().flatten());
                None
            }
            Event::Comment(_) | Event::PI(_) => {
                if let Some(comments) = &mut comments {
                    comments.push(XmlEdit { place: range.clone(), text: String::new() });
                }
                None
            }
            Event::CData(text) => {
                Some(quick_xml::escape::escape(String::from_utf8_lossy(&text)).into_owned())
            }
            // The XML declaration is dropped, because the encoding that it names does not apply to
            // text that has been decoded.
            Event::Decl(_) => Some("\n".repeat(markup.matches('\n').count())),
            Event::DocType(_) => match with_double_quotes(markup) {
                Some(declarations) => Some(declarations),
                None => {
                    return refuse(
                        &"the file declares an external entity, and the registry never fetches \
                          anything; put the entity's text in the file",
                    );
                }
            },
            // The parser would accept a truncated file as complete, and terms would be lost.
            Event::Eof if depth > 0 => {
                return refuse(&"the file ends before its elements are closed; was it cut short?");
            }
            Event::Eof => return Ok(edits),
            Event::Text(_) => None,
        };
        if let Some(text) = replacement
            && !markup.is_empty()
        {
            edits.push(XmlEdit { place: range, text });
        }
    }
}

/// Rewrites a document type declaration so that each entity's value is in double quotes. Returns
/// `None` if an entity is external.
fn with_double_quotes(declarations: &str) -> Option<String> {
    let mut entities = declarations.split("<!ENTITY");
    let mut rewritten = entities.next().unwrap_or_default().to_owned();
    for entity in entities {
        let mut words = entity.split_whitespace().filter(|&word| word != "%");
        if matches!(words.nth(1), Some("SYSTEM" | "PUBLIC")) {
            return None;
        }
        rewritten.push_str("<!ENTITY");
        match entity.splitn(3, '\'').collect::<Vec<_>>()[..] {
            [name, value, rest] if !name.contains('"') => {
                rewritten.extend([name, "\"", &value.replace('"', "&quot;"), "\"", rest]);
            }
            _ => rewritten.push_str(entity),
        }
    }
    Some(rewritten)
}
