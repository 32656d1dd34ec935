//! Recognises the ontology formats that are not RDF but can be converted to it: OBO, OWL/XML, and
//! OWL's functional and Manchester syntaxes.

use super::extension;
use quick_xml::events::Event;
use std::fmt;
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OwlSyntax {
    Obo,
    Xml,
    Functional,
    Manchester,
}

impl OwlSyntax {
    pub fn of_extension(file: &Path) -> Option<Self> {
        Some(match extension(file).as_str() {
            "obo" => Self::Obo,
            "owx" => Self::Xml,
            "ofn" => Self::Functional,
            "omn" => Self::Manchester,
            _ => return None,
        })
    }

    /// Recognises a syntax by how a text starts. The extension is a poor guide, because Protégé
    /// saves every syntax as `.owl`.
    pub fn of_text(text: &str) -> Option<Self> {
        let mut lines = text.split(['\n', '\r']).map(str::trim);
        let first = lines.find(|line| !line.is_empty() && !line.starts_with(['#', '!']))?;
        let rest = ["Prefix", "Ontology"].iter().find_map(|keyword| first.strip_prefix(keyword));
        match rest {
            Some(rest) if rest.trim_start().starts_with('(') => Some(Self::Functional),
            Some(rest) if rest.starts_with(':') => Some(Self::Manchester),
            _ if first.starts_with('<') => is_owl_xml(text).then_some(Self::Xml),
            _ => ["format-version:", "data-version:", "ontology:", "[Term]", "[Typedef]"]
                .iter()
                .any(|start| first.starts_with(start))
                .then_some(Self::Obo),
        }
    }
}

/// Whether an XML text is OWL/XML, which has `Ontology` as its root element. RDF/XML can have
/// `owl:Ontology` as its root too, but then gives it an `rdf:about`.
fn is_owl_xml(text: &str) -> bool {
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                let mut attributes = root.attributes();
                let mut attributes = attributes.with_checks(false).flatten();
                return root.local_name().as_ref() == b"Ontology"
                    && attributes.all(|attribute| attribute.key.local_name().as_ref() != b"about");
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

/// Whether a text is in OBO Graphs, the JSON format of OBO ontologies. That is not JSON-LD, and
/// would give no statements.
pub fn is_obo_graphs(text: &str) -> bool {
    let first_key = text.trim_start().strip_prefix('{').map(str::trim_start);
    first_key.is_some_and(|rest| {
        rest.starts_with("\"graphs\"")
            || rest.starts_with("\"meta\"") && rest.contains("\"graphs\"")
    }) && !text.contains("\"@context\"")
}

impl fmt::Display for OwlSyntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Obo => "OBO",
            Self::Xml => "OWL/XML",
            Self::Functional => "OWL's functional syntax",
            Self::Manchester => "Manchester syntax",
        })
    }
}
