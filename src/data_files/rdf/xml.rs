//! Finds the IRIs in RDF/XML: in the names of elements and attributes, and in attributes' values.

use super::{IriRole, Rename, is_annotated_source, is_plain_name, resolve};
use crate::data_files::edit::Edit;
use crate::data_files::text::WholeText;
use crate::rdf::RDF;
use crate::read::XmlEntities;
use crate::read::xml::{self, Element, XmlEvent};
use quick_xml::escape::escape;
use std::ops::Range;

struct IriWalk<'t> {
    text: &'t str,
    entities: XmlEntities,
    /// Each prefix that the open elements declare, with its namespace, the innermost last. The
    /// default namespace has the empty prefix.
    namespaces: Vec<(String, String)>,
    open: Vec<EnclosingElement>,
    edits: Vec<Edit>,
}

#[derive(Default)]
struct EnclosingElement {
    /// How many namespace declarations were in scope before this element. Any later ones are
    /// dropped when the element closes.
    outer_namespaces: usize,
    base: String,
    new_name: Option<String>,
    /// Whether the element's content is an XML literal, in which nothing is replaced.
    holds_literal: bool,
}

/// Calls `rename` with each IRI in an RDF/XML document, and returns the edits that write the new
/// IRIs which it gives. Returns `None` if the XML cannot be read.
pub fn edits(source: &WholeText, rename: Rename<'_>) -> Option<Vec<Edit>> {
    let text = source.text.as_str();
    let mut walk = IriWalk {
        text,
        entities: XmlEntities::declared_in(&source.name, text).ok()?,
        namespaces: Vec::new(),
        open: Vec::new(),
        edits: Vec::new(),
    };
    let walked = xml::walk_tags(&source.name, text, |event, place| match event {
        XmlEvent::Open(element) => walk.open(&element, place, rename),
        _ => walk.close(place),
    });
    walked.ok().map(|()| walk.edits)
}

impl IriWalk<'_> {
    /// Expands the entities in an attribute's value. This cannot fail, because the document has
    /// already been parsed without an error.
    fn expand(&self, written: &str) -> String {
        self.entities.expand(written).unwrap_or_default()
    }

    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.namespaces.iter().rfind(|(name, _)| name == prefix).map(|(_, iri)| iri.as_str())
    }

    fn iri_of(&self, name: &str) -> String {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        [self.namespace(prefix).unwrap_or_default(), local].concat()
    }

    fn open(&mut self, element: &Element<'_>, place: Range<usize>, rename: Rename<'_>) {
        let text = self.text;
        let outer = self.open.last();
        let is_literal = outer.is_some_and(|outer| outer.holds_literal);
        let mut open = EnclosingElement {
            outer_namespaces: self.namespaces.len(),
            base: outer.map(|outer| outer.base.clone()).unwrap_or_default(),
            holds_literal: is_literal,
            new_name: None,
        };
        if is_literal {
            return self.open.push(open);
        }
        let mut attributes = element.attribute_places(text);
        attributes.retain(|attribute| {
            let name = &text[attribute.name.clone()];
            let value = self.expand(&text[attribute.value.clone()]);
            match name.split_once(':').unwrap_or((name, "")) {
                ("xmlns", prefix) => self.namespaces.push((prefix.to_owned(), value)),
                ("xml", "base") => open.base = resolve(&open.base, &value),
                _ => return true,
            }
            false
        });
        let name = name_at(text, place.start + 1);
        let is_source = is_annotated_source(&self.iri_of(&text[name.clone()]));
        open.new_name = self.rename_name(name.clone(), name.end, rename);
        for attribute in attributes {
            let written = &text[attribute.value.clone()];
            match self.iri_of(&text[attribute.name.clone()]).strip_prefix(RDF) {
                Some("parseType") => {
                    open.holds_literal = !matches!(written, "Resource" | "Collection")
                }
                Some(kind @ ("about" | "resource" | "datatype" | "type")) => {
                    // The IRI in `rdf:about` counts as a subject (`Described`) only on the root
                    // element and its children. A deeper element is nested in a property, so its
                    // IRI counts as that property's value (`Used`).
                    let is_described =
                        kind == "about" && self.open.len() <= 1 || kind == "resource" && is_source;
                    let role = if is_described { IriRole::Described } else { IriRole::Used };
                    let old = resolve(&open.base, &self.expand(written));
                    if let Some(new) = rename(&old, attribute.value.start, role) {
                        let text = self.spell_value(written, &new);
                        self.edits.push(Edit { range: attribute.value, text });
                    }
                }
                _ => drop(self.rename_name(attribute.name, name.end, rename)),
            }
        }
        self.open.push(open);
    }

    fn close(&mut self, place: Range<usize>) {
        let Some(open) = self.open.pop() else { return };
        self.namespaces.truncate(open.outer_namespaces);
        // An element such as `<a/>` has no closing tag to rename.
        if !place.is_empty()
            && let Some(text) = open.new_name
        {
            self.edits.push(Edit { range: name_at(self.text, place.start + 2), text });
        }
    }

    /// Replaces an XML element's or attribute's name, such as `dwc:old`, which is at `range` in the
    /// text. `rename` is called with the IRI that the name stands for. If it gives a new IRI, the
    /// edit is recorded and the new name is returned. If no declared prefix fits the new IRI, an
    /// `xmlns` declaration is inserted at the offset `declare_at`.
    fn rename_name(
        &mut self,
        range: Range<usize>,
        declare_at: usize,
        rename: Rename<'_>,
    ) -> Option<String> {
        let written = &self.text[range.clone()];
        let new = rename(&self.iri_of(written), range.start, IriRole::Used)?;
        let own = written.split_once(':').map_or("", |(prefix, _)| prefix);
        let others = self
            .namespaces
            .iter()
            .map(|(prefix, _)| prefix.as_str())
            .filter(|prefix| !prefix.is_empty());
        let short = [own].into_iter().chain(others).find_map(|prefix| {
            let local =
                new.strip_prefix(self.namespace(prefix)?).filter(|local| is_xml_name(local))?;
            Some(if prefix.is_empty() { local.to_owned() } else { format!("{prefix}:{local}") })
        });
        let text = short.or_else(|| {
            let (namespace, local) = new.split_at(new.rfind(['/', '#'])? + 1);
            let prefix = (1..)
                .map(|number| format!("ns{number}"))
                .find(|name| self.namespace(name).is_none())?;
            let text = format!(" xmlns:{prefix}=\"{}\"", escape(namespace));
            self.edits.push(Edit { range: declare_at..declare_at, text });
            self.namespaces.push((prefix.clone(), namespace.to_owned()));
            Some(format!("{prefix}:{local}"))
        })?;
        self.edits.push(Edit { range, text: text.clone() });
        Some(text)
    }

    /// Writes an IRI as an attribute's value. If the old value started with an entity such as
    /// `&dwc;`, the new one does too, provided that the IRI starts with that entity's text.
    fn spell_value(&self, written: &str, iri: &str) -> String {
        let entity = written.split_inclusive(';').next().filter(|start| start.starts_with('&'));
        let short = entity.and_then(|entity| {
            Some([entity, &escape(iri.strip_prefix(&self.expand(entity))?)].concat())
        });
        short.unwrap_or_else(|| escape(iri).into_owned())
    }
}

fn name_at(text: &str, start: usize) -> Range<usize> {
    let length = text[start..].find(|c: char| c.is_ascii_whitespace() || c == '/' || c == '>');
    start..start + length.unwrap_or_default()
}

fn is_xml_name(local: &str) -> bool {
    is_plain_name(local) && !local.starts_with(|c: char| c.is_numeric())
}
