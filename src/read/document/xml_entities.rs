//! Reads the entities that an XML file declares, and limits the size of the text that they expand
//! to.

use super::xml_edits::XmlEdit;
use crate::limits::{Exceeded, expanded_bytes};
use crate::read::ReadError;
use petgraph::graphmap::DiGraphMap;
use quick_xml::escape::{EscapeError, escape, resolve_xml_entity, unescape, unescape_with};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

/// The entities that an XML file declares with `<!ENTITY>`, each with the text that it stands for.
#[derive(Default)]
pub struct XmlEntities {
    values: FxHashMap<String, String>,
    /// The byte range of the `<!DOCTYPE>` declaration, if it must be rewritten because the RDF/XML
    /// and OWL/XML parsers would misread it.
    awkward_place: Option<Range<usize>>,
}

struct Declaration<'a> {
    name: &'a str,
    /// The text that replaces a reference to this XML entity. It may refer to other entities.
    value: Cow<'a, str>,
    offset: usize,
}

/// A document type declaration, with the entities that it declares in their order.
struct DocumentType<'a> {
    place: Range<usize>,
    declarations: Vec<Declaration<'a>>,
    /// The offset of the first unsupported declaration in the `<!DOCTYPE>`, with the error message
    /// for it. An example is a default value for an attribute, which adds content that the parsers
    /// would miss.
    unsupported: Option<(usize, &'static str)>,
}

impl XmlEntities {
    /// Reads the entity declarations in a file's `<!DOCTYPE>`, by the rules of XML. An entity may
    /// use one that is declared later, and if a name is declared twice, the first declaration
    /// counts.
    pub fn declared_in(file: &Path, text: &str) -> Result<Self, ReadError> {
        let Some(document_type) = DocumentType::of(text) else { return Ok(Self::default()) };
        if let Some((offset, cause)) = document_type.unsupported {
            return Err(ReadError::new(file, cause).on_line_of(text, offset));
        }
        let refuse = |declaration: &Declaration<'_>, cause: &str| {
            ReadError::new(file, format!("the entity {:?} {cause}", declaration.name))
                .on_line_of(text, declaration.offset)
        };
        let ordered = document_type
            .in_order_of_use()
            .map_err(|declaration| refuse(declaration, "is defined in terms of itself"))?;
        expanded_bytes(text).admit(total_size(&ordered)).map_err(|error| {
            ReadError::new(file, format!("with its entities expanded, it is {error}"))
        })?;
        let mut entities = Self::default();
        for declaration in ordered {
            if declaration.value.contains('<') {
                let cause =
                    "holds markup, which is not supported; write the markup where it is used";
                return Err(refuse(declaration, cause));
            }
            let value = entities
                .expand(&declaration.value)
                .map_err(|cause| refuse(declaration, &format!("cannot be read: {cause}")))?;
            entities.values.insert(declaration.name.to_owned(), value);
        }
        if !document_type.is_plain(text) {
            entities.awkward_place = Some(document_type.place);
        }
        Ok(entities)
    }

    /// Replaces the references to entities and characters in a text or an attribute's value.
    pub fn expand(&self, written: &str) -> Result<String, String> {
        let entity =
            |name: &str| resolve_xml_entity(name).or(self.values.get(name).map(String::as_str));
        match unescape_with(written, entity) {
            Ok(text) => Ok(text.into_owned()),
            Err(EscapeError::UnrecognizedEntity(_, name)) => {
                Err(format!("the entity {name:?} is not declared"))
            }
            Err(EscapeError::UnterminatedEntity(_)) => {
                Err("an `&` starts no entity; write it as `&amp;`".to_owned())
            }
            Err(other) => Err(other.to_string()),
        }
    }

    /// Returns an edit that replaces the document type declaration with a simpler one, if the
    /// parsers would misread the original. The new declaration has as many lines as the old, so
    /// line numbers do not change.
    pub(super) fn plain_declaration(&self, text: &str) -> Option<XmlEdit> {
        let place = self.awkward_place.clone()?;
        let mut declaration = "<!DOCTYPE document [".to_owned();
        for (name, value) in &self.values {
            let value = escape(value).replace('\n', "&#10;").replace('\r', "&#13;");
            declaration += &format!("<!ENTITY {name} \"{value}\">");
        }
        declaration += &"\n".repeat(text[place.clone()].matches('\n').count());
        Some(XmlEdit { place, text: declaration + "]>" })
    }
}

impl<'a> DocumentType<'a> {
    /// Reads the document type declaration of a text. Returns `None` if there is none. It also
    /// returns `None` if the declaration is faulty or has an external entity, because a later step
    /// refuses those.
    fn of(text: &'a str) -> Option<Self> {
        let mut rest = text.trim_start();
        while let Some(after) = past_remark(rest) {
            rest = after.trim_start();
        }
        let start = text.len() - rest.len();
        rest = rest.strip_prefix("<!DOCTYPE")?;
        let mut declarations = Vec::new();
        let mut unsupported = None;
        let mut depth = 1;
        while depth > 0 {
            rest = &rest[rest.find(['<', '>', '"', '\''])?..];
            let offset = text.len() - rest.len();
            if declares_a_default(rest) {
                let cause = "a default for an attribute is not supported; write the attribute on each element";
                unsupported.get_or_insert((offset, cause));
            }
            if let Some(after) = past_remark(rest) {
                rest = after;
            } else if let Some((_, after)) = quotation(rest) {
                rest = after;
            } else if let Some(after) = rest.strip_prefix("<!ENTITY") {
                let is_parameter = after.trim_start().starts_with('%');
                let after = after.trim_start().trim_start_matches('%').trim_start();
                let (name, after) = after.split_once(char::is_whitespace)?;
                let (value, after) = quotation(after.trim_start())?;
                let value = replacement_text(value);
                if is_parameter && value.contains('<') {
                    let cause = "a parameter entity that holds declarations is not supported; write them out";
                    unsupported.get_or_insert((offset, cause));
                }
                // Two kinds of declaration are skipped. A parameter entity cannot be used in the
                // body of the document, and a predefined entity such as `lt` cannot be redefined.
                if !is_parameter && resolve_xml_entity(name).is_none() {
                    declarations.push(Declaration { name, value, offset });
                }
                rest = after.trim_start().strip_prefix('>')?;
            } else {
                depth += if rest.starts_with('<') { 1 } else { -1 };
                rest = &rest[1..];
            }
        }
        Some(Self { place: start..text.len() - rest.len(), declarations, unsupported })
    }

    /// Returns the first declaration of each entity, ordered so that each comes after the entities
    /// that it uses. If an entity is defined in terms of itself, its declaration is returned as the
    /// error.
    fn in_order_of_use(&self) -> Result<Vec<&Declaration<'a>>, &Declaration<'a>> {
        let mut first_positions = FxHashMap::default();
        for (position, declaration) in self.declarations.iter().enumerate() {
            first_positions.entry(declaration.name).or_insert(position);
        }
        let mut uses = DiGraphMap::<usize, ()>::new();
        for &position in first_positions.values() {
            uses.add_node(position);
            let names = references(&self.declarations[position].value);
            for &used in names.filter_map(|name| first_positions.get(name)) {
                uses.add_edge(used, position, ());
            }
        }
        match petgraph::algo::toposort(&uses, None) {
            Ok(order) => Ok(order.into_iter().map(|at| &self.declarations[at]).collect()),
            Err(cycle) => Err(&self.declarations[cycle.node_id()]),
        }
    }

    /// Whether the RDF/XML and OWL/XML parsers would read this `<!DOCTYPE>` correctly as it is
    /// written. They read its entity declarations strictly in order, and find their ends by looking
    /// only for `<` and `>`, with no regard for quotation marks or comments.
    fn is_plain(&self, text: &str) -> bool {
        let mut earlier = FxHashSet::default();
        for Declaration { name, value, .. } in &self.declarations {
            let is_known = |used| earlier.contains(used) || resolve_xml_entity(used).is_some();
            let looks_back = references(value).all(is_known);
            let is_as_written = matches!(value, Cow::Borrowed(_));
            if !looks_back || !is_as_written || value.contains('>') || !earlier.insert(*name) {
                return false;
            }
        }
        let markup = &text[self.place.clone()];
        markup.matches("<!ENTITY").count() == self.declarations.len()
            && markup.matches('<').count() == markup.matches('>').count()
    }
}

/// Whether a text starts with an `<!ATTLIST` declaration that gives an attribute a default value.
fn declares_a_default(text: &str) -> bool {
    let first_mark = |rest: &str| rest.chars().find(|c| matches!(c, '>' | '"' | '\''));
    text.strip_prefix("<!ATTLIST").and_then(first_mark).is_some_and(|mark| mark != '>')
}

/// Expands the character references in an entity's value that stand for markup: `&#60;`, which
/// starts a tag, and `&#38;` where it starts another reference. They count as markup because XML
/// expands character references when an entity is declared, and parses the result where the entity
/// is used.
fn replacement_text(written: &str) -> Cow<'_, str> {
    let mut text = String::new();
    let mut copied = 0;
    for (start, _) in written.match_indices("&#") {
        let Some(length) = written[start..].find(';') else { break };
        let (reference, rest) = written[start..].split_at(length + 1);
        let is_name_part = |c: char| c.is_alphanumeric() || "#_-.:".contains(c);
        let names_another = rest.trim_start_matches(is_name_part).starts_with(';');
        let character = match unescape(reference).as_deref() {
            Ok("<") => "<",
            Ok("&") if names_another => "&",
            _ => continue,
        };
        text.extend([&written[copied..start], character]);
        copied = start + reference.len();
    }
    if copied == 0 { written.into() } else { (text + &written[copied..]).into() }
}

/// Returns what follows the comment or the processing instruction with which a text starts.
fn past_remark(text: &str) -> Option<&str> {
    let end = if text.starts_with("<!--") { "-->" } else { "?>" };
    let rest = text.strip_prefix("<!--").or(text.strip_prefix("<?"))?;
    Some(rest.split_once(end)?.1)
}

/// If `text` starts with a string in single or double quotes, returns the string's content and the
/// text after it.
fn quotation(text: &str) -> Option<(&str, &str)> {
    let mark = text.chars().next().filter(|mark| matches!(mark, '"' | '\''))?;
    text[1..].split_once(mark)
}

/// Returns the names of the XML entities that a text refers to, such as `owl` for `&owl;`.
fn references(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split('&').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0));
    names.filter(|name| !name.starts_with('#'))
}

/// Estimates the total size of the entities once they are expanded. Each declaration must come
/// after the entities that it uses.
fn total_size(declarations: &[&Declaration<'_>]) -> usize {
    let mut sizes = FxHashMap::default();
    for declaration in declarations {
        sizes.insert(declaration.name, expanded(&declaration.value, &sizes));
    }
    sizes.into_values().fold(0, usize::saturating_add)
}

/// Fails if the text would exceed the limit on file size once its entities were expanded.
pub fn admit(text: &str) -> Result<(), Exceeded> {
    let mut sizes = FxHashMap::<&str, usize>::default();
    for declaration in text.split("<!ENTITY").skip(1) {
        let Some((name, rest)) = declaration.split_once('"') else { continue };
        let size = expanded(rest.split('"').next().unwrap_or_default(), &sizes);
        let known = sizes.entry(name.trim().trim_start_matches('%').trim()).or_default();
        *known = size.max(*known);
    }
    if sizes.is_empty() { Ok(()) } else { expanded_bytes(text).admit(expanded(text, &sizes)) }
}

/// Estimates the length of `text` after expansion, given the expanded size of each entity.
fn expanded(text: &str, sizes: &FxHashMap<&str, usize>) -> usize {
    let used = references(text).filter_map(|name| sizes.get(name));
    used.fold(text.len(), |size, &more| size.saturating_add(more))
}
