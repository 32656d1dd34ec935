//! Walks through an XML document. The names of elements and attributes are compared without their
//! namespace prefixes.

use super::ReadError;
use std::ops::Range;
use std::path::Path;

use quick_xml::events::{BytesStart, Event};

pub enum XmlEvent<'a> {
    Open(Element<'a>),
    /// The closing tag of the element with this name. A self-closing tag such as `<a/>` gives this
    /// event too.
    Close(&'a [u8]),
    Text(&'a str),
}

pub struct Element<'a>(&'a BytesStart<'a>);

pub struct AttributePlace {
    pub name: Range<usize>,
    /// The byte range of the attribute's value in the XML text, without its quotation marks.
    pub value: Range<usize>,
}

impl Element<'_> {
    pub fn name(&self) -> &[u8] {
        self.0.local_name().into_inner()
    }

    /// Returns the byte ranges in `xml` of the name and the value of each attribute. `xml` must be
    /// the very text from which this element was parsed.
    pub fn attribute_places(&self, xml: &str) -> Vec<AttributePlace> {
        // The XML parser returns slices that point into `xml`, so subtracting the address of `xml`
        // from that of a slice gives the slice's offset.
        let place = |bytes: &[u8]| {
            let start = bytes.as_ptr().addr().checked_sub(xml.as_ptr().addr())?;
            xml.get(start..start + bytes.len()).map(|_| start..start + bytes.len())
        };
        let mut attributes = self.0.attributes();
        let attributes = attributes.with_checks(false).map_while(Result::ok);
        let places = attributes.filter_map(|found| {
            Some(AttributePlace {
                name: place(found.key.into_inner())?,
                value: place(&found.value)?,
            })
        });
        places.collect()
    }

    /// Returns the byte range of an attribute's value in `xml`, which must be the text from which
    /// this element was parsed.
    pub fn value_place(&self, xml: &str, name: &str) -> Option<Range<usize>> {
        let mut places = self.attribute_places(xml).into_iter();
        let found = places.find(|place| xml[place.name.clone()].rsplit(':').next() == Some(name));
        found.map(|place| place.value)
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        // The XML parser's check for repeated attributes is turned off, because it takes quadratic
        // time.
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found =
            attributes.find(|found| found.key.local_name().into_inner() == name.as_bytes())?;
        Some(found.unescape_value().ok()?.into_owned())
    }

    pub fn number(&self, attribute: &str) -> Option<usize> {
        self.attribute(attribute)?.trim().parse().ok()
    }

    pub fn has(&self, attribute: &str, values: &[&str]) -> bool {
        self.attribute(attribute).is_some_and(|value| values.contains(&value.as_str()))
    }
}

/// Calls `visit` for each opening tag, closing tag and piece of text in a document. Returns `None`
/// if the document is not well-formed.
pub fn walk(xml: &str, mut visit: impl FnMut(XmlEvent<'_>)) -> Option<()> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().ok()? {
            Event::Start(start) => visit(XmlEvent::Open(Element(&start))),
            Event::End(end) => visit(XmlEvent::Close(end.local_name().into_inner())),
            Event::Text(text) => visit(XmlEvent::Text(&text.unescape().ok()?)),
            Event::Eof => return Some(()),
            _ => {}
        }
    }
}

/// Calls `visit` for each opening tag of a document.
pub fn each_element(
    file: &Path,
    xml: &str,
    mut visit: impl FnMut(&Element<'_>),
) -> Result<(), ReadError> {
    walk_tags(file, xml, |event, _| {
        if let XmlEvent::Open(element) = event {
            visit(&element);
        }
    })
}

/// Returns the text of an element, given the `content` between its tags. The content may have
/// escapes, comments and CDATA sections. Returns `None` if it is not well-formed.
pub fn text_of(content: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(content);
    let mut text = String::new();
    loop {
        match reader.read_event().ok()? {
            Event::Text(piece) => text.push_str(&piece.unescape().ok()?),
            Event::CData(piece) => text.push_str(&String::from_utf8_lossy(&piece)),
            Event::Eof => return Some(text),
            _ => {}
        }
    }
}

/// Calls `visit` for each opening and closing tag, with the tag's byte range in `xml`. The text
/// between tags is not reported, but the caller can find it between those ranges.
pub fn walk_tags(
    file: &Path,
    xml: &str,
    mut visit: impl FnMut(XmlEvent<'_>, Range<usize>),
) -> Result<(), ReadError> {
    let malformed = |cause: &dyn std::fmt::Display, offset: u64| {
        let cause =
            cause.to_string().replace("ill-formed document: ", "").replace("syntax error: ", "");
        ReadError::new(file, format!("it is not well-formed XML: {cause}")).at(xml, offset as usize)
    };
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0_usize;
    loop {
        let start = reader.buffer_position();
        let event =
            reader.read_event().map_err(|error| malformed(&error, reader.error_position()))?;
        let place = start as usize..reader.buffer_position() as usize;
        match event {
            Event::Start(tag) => {
                if tag.attributes().with_checks(false).any(|attribute| attribute.is_err()) {
                    return Err(malformed(
                        &"an attribute lacks its value or its quotation marks",
                        start,
                    ));
                }
                depth += 1;
                visit(XmlEvent::Open(Element(&tag)), place);
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                visit(XmlEvent::Close(tag.local_name().into_inner()), place);
            }
            Event::Eof if depth > 0 => return Err(malformed(&"it ends inside an element", start)),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
