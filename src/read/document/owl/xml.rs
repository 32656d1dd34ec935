//! Rewrites OWL/XML so that each IRI is written in full. `horned-owl` knows neither `xml:base` nor
//! entities, and takes an unknown prefix for part of an IRI. Line numbers are preserved, so that
//! errors point to the right line.

use super::SourceText;
use crate::limits::{Exceeded, expanded_bytes};
use crate::rdf::{Iri, OWL, Prefixes};
use crate::read::ReadError;
use crate::read::document::xml_repair;
use quick_xml::escape::{escape, resolve_xml_entity, unescape_with};
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use rustc_hash::FxHashMap;

pub fn with_full_iris(source: SourceText<'_>, base: Option<&Iri>) -> Result<String, ReadError> {
    let text = &xml_repair::repair(source)?;
    let mut rewriter = Rewriter { base: base.map(Iri::to_string), ..Rewriter::default() };
    let mut reader = quick_xml::NsReader::from_str(text);
    let mut rewritten = String::with_capacity(text.len());
    let most = expanded_bytes(text).value().saturating_add(text.len());
    loop {
        let start = reader.buffer_position() as usize;
        let refuse = |cause: String| source.error(cause).on_line_of(text, start);
        let (namespace, event) =
            reader.read_resolved_event().map_err(|error| refuse(error.to_string()))?;
        let is_owl =
            matches!(namespace, ResolveResult::Bound(bound) if bound.as_ref() == OWL.as_bytes());
        let markup = &text[start..reader.buffer_position() as usize];
        let is_inside_a_literal = rewriter.element == "Literal";
        let is_start = matches!(event, Event::Start(_));
        let piece = match event {
            Event::Start(_) | Event::Empty(_) if is_inside_a_literal => {
                Err("a literal holds an element; write its `<` as `&lt;`".to_owned())
            }
            // An element outside the OWL namespace is refused, because `horned-owl` would silently
            // skip it and its content.
            Event::Start(_) | Event::Empty(_) if !is_owl => {
                Err(format!("{markup} is no element of OWL/XML"))
            }
            Event::Start(tag) => rewriter.tag(&tag, ">"),
            // These empty elements are given an end tag. `horned-owl` would otherwise read all the
            // rest of the file as the text of an element such as `<Literal/>`.
            Event::Empty(tag)
                if matches!(
                    tag.local_name().as_ref(),
                    b"Literal" | b"IRI" | b"AbbreviatedIRI" | b"Import" | b"Ontology"
                ) =>
            {
                rewriter.tag(&tag, &format!("></{}>", String::from_utf8_lossy(tag.name().as_ref())))
            }
            Event::Empty(tag) => rewriter.tag(&tag, "/>"),
            Event::Text(_) => rewriter.text(markup),
            Event::DocType(_) => rewriter.declare_entities(markup).map(|()| String::new()),
            Event::End(_) => Ok(markup.to_owned()),
            Event::Eof => return Ok(rewritten),
            _ => Ok(String::new()),
        };
        let piece = piece.map_err(refuse)?;
        if !is_start && piece.starts_with('<') {
            rewriter.element.clear();
        }
        let lost_lines = markup.matches('\n').count().saturating_sub(piece.matches('\n').count());
        // If the rewritten tag has fewer lines than the original, the missing line ends are added,
        // so that line numbers stay right. They go inside the tag, because after the tag they could
        // become part of a literal.
        let end =
            piece.find('>').map_or(piece.len(), |end| piece[..end].trim_end_matches('/').len());
        rewritten.extend([&piece[..end], &"\n".repeat(lost_lines), &piece[end..]]);
        if rewritten.len() > most {
            return Err(source.error(format!(
                "with its prefixes expanded, it is {}",
                Exceeded(expanded_bytes(text))
            )));
        }
    }
}

#[derive(Default)]
struct Rewriter {
    base: Option<String>,
    entities: FxHashMap<String, String>,
    prefixes: FxHashMap<String, String>,
    /// The name of the element whose text comes next.
    element: String,
}

impl Rewriter {
    fn unescape(&self, text: &str) -> Result<String, String> {
        let entity = |name: &str| {
            resolve_xml_entity(name).or_else(|| self.entities.get(name).map(String::as_str))
        };
        unescape_with(text, entity).map(String::from).map_err(|error| error.to_string())
    }

    fn declare_entities(&mut self, declarations: &str) -> Result<(), String> {
        for declaration in declarations.split("<!ENTITY").skip(1) {
            if let [name, value, _] = declaration.splitn(3, '"').collect::<Vec<_>>()[..] {
                self.entities.insert(name.trim().to_owned(), self.unescape(value)?);
            }
        }
        Ok(())
    }

    fn tag(&mut self, tag: &BytesStart<'_>, end: &str) -> Result<String, String> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| error.to_string())?;
            attributes
                .push((text(attribute.key.as_ref()), self.unescape(&text(&attribute.value))?));
        }
        let value_of =
            |key| attributes.iter().find(|(name, _)| name == key).map(|(_, value)| value.clone());
        self.element = text(tag.local_name().as_ref());
        match self.element.as_str() {
            "Ontology" => {
                self.base =
                    value_of("xml:base").or_else(|| value_of("ontologyIRI")).or(self.base.take())
            }
            "Prefix" => self.prefixes.extend(value_of("name").zip(value_of("IRI"))),
            _ => {}
        }
        let mut rewritten = format!("<{}", text(tag.name().as_ref()));
        for (name, value) in attributes {
            let value = match name.as_str() {
                "xml:lang" if value == xml_repair::NO_LANGUAGE => continue,
                "IRI" if self.element != "Prefix" => self.resolve(&value)?,
                "abbreviatedIRI" => self.expand(&value)?,
                _ => value,
            };
            rewritten += &format!(" {name}=\"{}\"", escape(&value));
        }
        Ok(rewritten + end)
    }

    fn text(&self, markup: &str) -> Result<String, String> {
        let text = self.unescape(markup)?;
        let text = match self.element.as_str() {
            _ if text.trim().is_empty() => text,
            "IRI" | "Import" => self.resolve(text.trim())?,
            "AbbreviatedIRI" => self.expand(text.trim())?,
            _ => text,
        };
        Ok(escape(&text).into_owned())
    }

    /// Resolves a relative IRI by simply appending it to the base. That is how Protégé writes and
    /// reads such IRIs, although it differs from the standard rules that browsers follow.
    fn resolve(&self, iri: &str) -> Result<String, String> {
        match &self.base {
            _ if iri.split(['/', '#', '?']).next().is_some_and(|start| start.contains(':')) => {
                Ok(iri.to_owned())
            }
            Some(base) if iri.starts_with('#') => {
                Ok(format!("{}{iri}", base.trim_end_matches('#')))
            }
            Some(base) if !iri.starts_with('.') => Ok(format!("{base}{iri}")),
            _ => Err(format!("the IRI {iri:?} is relative; write it in full")),
        }
    }

    fn expand(&self, curie: &str) -> Result<String, String> {
        let (prefix, name) = curie.split_once(':').unwrap_or(("", curie));
        let standard = || {
            ["owl", "rdf", "rdfs", "xsd"]
                .contains(&prefix)
                .then(|| Prefixes::common_with([]).expand(curie))?
        };
        let declared = self.prefixes.get(prefix).map(|namespace| format!("{namespace}{name}"));
        declared
            .or_else(|| standard().map(String::from))
            .ok_or_else(|| format!("the prefix of {curie:?} is not declared"))
    }
}
