//! Finds the property values in RDF/XML that contain XML tags.
//!
//! Oxigraph's parser garbles an XML literal (`rdf:parseType="Literal"`), so each is rewritten as
//! escaped text with the datatype `rdf:XMLLiteral` before the parser sees it. Tags in any other
//! value are refused, with advice on how to write them. The same pass turns the tabs and line ends
//! in attributes into spaces, which XML requires and the parser does not do.

use super::SourceText;
use super::canonical_xml::{CanonicalXml, XmlName};
use super::xml_edits::XmlEdit;
use super::xml_entities::XmlEntities;
use crate::hint::Hint;
use crate::rdf::RDF;
use crate::read::ReadError;
use quick_xml::NsReader;
use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};

const XHTML: &str = "http://www.w3.org/1999/xhtml";

/// The edits and the warnings that result from searching an RDF/XML file for XML literals.
#[derive(Default)]
pub struct XmlLiterals {
    /// The edits that rewrite the file's XML literals, and the white space in its attributes, so
    /// that the parser reads them correctly. They do not change line numbers.
    pub edits: Vec<XmlEdit>,
    pub notes: Vec<String>,
}

/// What the grammar of RDF/XML allows inside an element.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AllowedContent {
    Nodes,
    Properties,
    /// The value of a property: either one element that describes a resource, or text.
    Value,
    /// The value of a property element that has an `rdf:datatype`, which can only be text.
    TypedText,
}

struct OpenElement {
    name: String,
    content: AllowedContent,
    has_text: bool,
    has_child: bool,
    /// Whether the element looks like HTML. It does if it has no attribute in the RDF namespace,
    /// and its name either is in the XHTML namespace or has no prefix.
    looks_like_html: bool,
}

struct Tag {
    name: XmlName,
    attributes: Vec<(XmlName, String)>,
}

struct Walk<'a> {
    source: SourceText<'a>,
    entities: &'a XmlEntities,
    reader: NsReader<&'a [u8]>,
    open: Vec<OpenElement>,
    found: XmlLiterals,
}

impl XmlLiterals {
    /// Whether RDF/XML text might contain an XML literal, HTML tags that the parser would mistake
    /// for a resource, or an attribute value that spans several lines. This test is much quicker
    /// than [`Self::find`], and lets most files skip that search.
    pub fn may_be_in(text: &str) -> bool {
        let states_other_content = |rest: &str| {
            let value = rest.trim_start_matches(['=', '"', '\'', ' ']);
            !["Resource\"", "Resource'", "Collection\"", "Collection'"]
                .iter()
                .any(|usual| value.starts_with(usual))
        };
        text.split("parseType").skip(1).any(states_other_content)
            || ["XMLLiteral", "#HTML", ";HTML", XHTML].iter().any(|sign| text.contains(sign))
            || may_have_a_broken_attribute(text)
    }

    /// Finds the XML literals and attributes that must be rewritten before parsing. Fails if any
    /// other value contains tags. The text must be well-formed RDF/XML whose lines end in line
    /// feeds.
    pub fn find(source: SourceText<'_>, entities: &XmlEntities) -> Result<Self, ReadError> {
        let mut reader = NsReader::from_str(source.text);
        reader.config_mut().expand_empty_elements = true;
        let mut walk = Walk { source, entities, reader, open: Vec::new(), found: Self::default() };
        loop {
            let start = walk.position();
            match walk.next_event()? {
                Event::Start(tag) => walk.open_element(&tag, start)?,
                Event::End(_) => drop(walk.open.pop()),
                Event::Text(text) if text.trim_ascii().is_empty() => {}
                Event::Text(_) | Event::CData(_) => walk.meet_text()?,
                Event::Eof => return Ok(walk.found),
                _ => {}
            }
        }
    }
}

impl Tag {
    fn rdf_attribute(&self, local: &str) -> Option<&(XmlName, String)> {
        self.attributes.iter().find(|(name, _)| name.namespace == RDF && name.local() == local)
    }

    fn looks_like_html(&self) -> bool {
        let is_of_rdf = |(name, _): &(XmlName, String)| name.namespace == RDF;
        let is_named_so = self.name.prefix().is_empty() || self.name.namespace == XHTML;
        is_named_so && !self.attributes.iter().any(is_of_rdf)
    }
}

impl<'a> Walk<'a> {
    fn open_element(&mut self, start: &BytesStart<'_>, offset: usize) -> Result<(), ReadError> {
        let tag = self.read_tag(start)?;
        let outer = self.open.last().map(|outer| outer.content);
        if let Some(outer) = self.open.last_mut() {
            outer.has_child = true;
            let is_html = tag.looks_like_html() && ["", XHTML].contains(&&*tag.name.namespace);
            let is_markup = match outer.content {
                AllowedContent::TypedText => true,
                AllowedContent::Value => outer.has_text || is_html,
                AllowedContent::Nodes | AllowedContent::Properties => false,
            };
            if is_markup {
                return Err(self.markup_in(self.open.len() - 1));
            }
        }
        let parse_type = tag.rdf_attribute("parseType").map(|(_, value)| value.as_str());
        let content = match (outer, parse_type) {
            (None, _) if tag.name.namespace == RDF && tag.name.local() == "RDF" => {
                AllowedContent::Nodes
            }
            (Some(AllowedContent::Properties), Some("Collection")) => AllowedContent::Nodes,
            (Some(AllowedContent::Properties), Some("Resource")) => AllowedContent::Properties,
            (Some(AllowedContent::Properties), Some(_)) => {
                return self.rewrite_literal(&tag, start, offset);
            }
            (Some(AllowedContent::Properties), None) if tag.rdf_attribute("datatype").is_some() => {
                AllowedContent::TypedText
            }
            (Some(AllowedContent::Properties), None) => AllowedContent::Value,
            _ => AllowedContent::Properties,
        };
        let place = offset..self.position();
        if let Some(rewritten) = with_spaces_in_attributes(&self.source.text[place.clone()]) {
            self.found.edits.push(XmlEdit { place, text: rewritten });
        }
        self.open.push(OpenElement {
            looks_like_html: tag.looks_like_html(),
            name: tag.name.written,
            content,
            has_text: false,
            has_child: false,
        });
        Ok(())
    }

    /// Records that the innermost open element contains text. Fails if this reveals a property
    /// value that mixes text and tags, as in `a <b>bold</b> word`. That is the case if the text
    /// stands beside a child element of the property, or inside a child that looks like HTML.
    fn meet_text(&mut self) -> Result<(), ReadError> {
        let depth = self.open.len();
        match &mut self.open[..] {
            [.., value] if value.content == AllowedContent::Value && value.has_child => {
                return Err(self.markup_in(depth - 1));
            }
            [.., value, inner]
                if value.content == AllowedContent::Value && inner.looks_like_html =>
            {
                return Err(self.markup_in(depth - 2));
            }
            [.., element] => element.has_text = true,
            [] => {}
        }
        Ok(())
    }

    fn markup_in(&self, depth: usize) -> ReadError {
        let OpenElement { name, content, .. } = &self.open[depth];
        let where_to = match content {
            AllowedContent::TypedText => "in place of its rdf:datatype",
            _ => "as an attribute",
        };
        let advice = format!(
            "to keep the markup, give <{name}> rdf:parseType=\"Literal\" {where_to}; to make it \
             plain text, write each `<` in it as `&lt;`"
        );
        self.error(format!("the text of <{name}> holds markup")).with_hint(Hint::general(advice))
    }

    /// Reads to the end of a property element whose content is an XML literal. Records an edit that
    /// rewrites it as escaped text with the datatype `rdf:XMLLiteral`. `offset` is where its start
    /// tag begins.
    fn rewrite_literal(
        &mut self,
        tag: &Tag,
        start: &BytesStart<'_>,
        offset: usize,
    ) -> Result<(), ReadError> {
        let Some((attribute, parse_type)) = tag.rdf_attribute("parseType") else { return Ok(()) };
        let name = &tag.name.written;
        let is_allowed = |other: &XmlName| match other.namespace.as_str() {
            RDF => matches!(other.local(), "parseType" | "ID"),
            _ => other.prefix() == "xml",
        };
        if let Some((other, _)) = tag.attributes.iter().find(|(other, _)| !is_allowed(other)) {
            return Err(self.error(format!(
                "<{name}> has both {} and {}; remove one of them",
                attribute.written, other.written
            )));
        }
        if parse_type != "Literal" && self.found.notes.is_empty() {
            let line = self.source.text[..offset].matches('\n').count() + 1;
            self.found.notes.push(format!(
                "line {line}: the content of <{name}> is read as an XML literal, because its parseType \
                 {parse_type:?} is neither \"Resource\" nor \"Collection\""
            ));
        }

        let mut rewritten = format!("<{name} {}:datatype=\"{RDF}XMLLiteral\"", attribute.prefix());
        for other in start.attributes().with_checks(false).flatten() {
            let key = String::from_utf8_lossy(other.key.as_ref());
            if key != attribute.written {
                let value = String::from_utf8_lossy(&other.value).replace('"', "&quot;");
                rewritten += &format!(" {key}=\"{}\"", value.replace('\n', " "));
            }
        }
        let value = escape(self.read_literal()?).replace('\n', "&#10;");
        let place = offset..self.position();
        let lines = "\n".repeat(self.source.text[place.clone()].matches('\n').count());
        let text = format!("{rewritten}>{value}</{name}{lines}>");
        self.found.edits.push(XmlEdit { place, text });
        Ok(())
    }

    /// Reads the content of the current element up to its end tag, and returns it as canonical XML.
    fn read_literal(&mut self) -> Result<String, ReadError> {
        let mut xml = CanonicalXml::default();
        loop {
            match self.next_event()? {
                Event::Start(start) => {
                    let tag = self.read_tag(&start)?;
                    xml.open(tag.name, tag.attributes);
                }
                Event::End(_) if xml.has_open_element() => xml.close(),
                Event::End(_) | Event::Eof => return Ok(xml.finish()),
                Event::Text(text) => xml.write_text(&self.expand(&String::from_utf8_lossy(&text))?),
                Event::CData(text) => xml.write_text(&String::from_utf8_lossy(&text)),
                Event::Comment(text) => xml.write_comment(&String::from_utf8_lossy(&text)),
                Event::PI(text) => xml.write_instruction(&String::from_utf8_lossy(&text)),
                _ => {}
            }
        }
    }

    /// Reads a tag's name and its attributes, other than those that declare namespaces.
    fn read_tag(&self, start: &BytesStart<'_>) -> Result<Tag, ReadError> {
        let name = self.name(start.name(), self.reader.resolve_element(start.name()).0)?;
        let mut attributes = Vec::new();
        for attribute in start.attributes() {
            let attribute = attribute.map_err(|error| self.error(error))?;
            if attribute.key.as_namespace_binding().is_none() {
                let name =
                    self.name(attribute.key, self.reader.resolve_attribute(attribute.key).0)?;
                // XML reads a tab or a line end in an attribute as a space.
                let written = String::from_utf8_lossy(&attribute.value).replace(['\t', '\n'], " ");
                attributes.push((name, self.expand(&written)?));
            }
        }
        Ok(Tag { name, attributes })
    }

    fn name(&self, name: QName<'_>, namespace: ResolveResult<'_>) -> Result<XmlName, ReadError> {
        let written = String::from_utf8_lossy(name.as_ref()).into_owned();
        let namespace = match namespace {
            ResolveResult::Bound(iri) => self.expand(&String::from_utf8_lossy(iri.as_ref()))?,
            ResolveResult::Unbound => String::new(),
            ResolveResult::Unknown(_) => {
                return Err(self.error(format!("the prefix of {written} is not declared")));
            }
        };
        Ok(XmlName { written, namespace })
    }

    fn expand(&self, written: &str) -> Result<String, ReadError> {
        self.entities.expand(written).map_err(|cause| self.error(cause))
    }

    fn next_event(&mut self) -> Result<Event<'a>, ReadError> {
        self.reader.read_event().map_err(|error| self.error(error))
    }

    fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    /// Makes an error that points at the line that the XML reader has reached.
    fn error(&self, cause: impl ToString) -> ReadError {
        self.source.error(cause).on_line_of(self.source.text, self.position().saturating_sub(1))
    }
}

/// Whether any quoted text after an `=` has a tab or a line end in it, as the value of an attribute
/// may.
fn may_have_a_broken_attribute(text: &str) -> bool {
    text.match_indices('=').any(|(at, _)| {
        let [mark @ (b'"' | b'\''), value @ ..] = text.as_bytes()[at + 1..].trim_ascii_start()
        else {
            return false;
        };
        let end = value.iter().find(|&byte| byte == mark || matches!(byte, b'\t' | b'\n' | b'<'));
        matches!(end, Some(b'\t' | b'\n'))
    })
}

/// Replaces the tabs and line ends in a tag's attribute values with spaces, or returns `None` if
/// there are none. Each line end is put back after its value, so that line numbers do not change.
fn with_spaces_in_attributes(tag: &str) -> Option<String> {
    let mut rewritten = String::new();
    let mut rest = tag;
    while let Some(start) = rest.find(['"', '\'']) {
        let mark = &rest[start..=start];
        let (value, after) = rest[start + 1..].split_once(mark)?;
        let line_ends = "\n".repeat(value.matches('\n').count());
        rewritten.extend([&rest[..=start], &value.replace(['\t', '\n'], " "), mark, &line_ends]);
        rest = after;
    }
    rewritten += rest;
    (rewritten != tag).then_some(rewritten)
}
