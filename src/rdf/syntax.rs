//! The RDF syntaxes, by their short names, file extensions and media types.

use oxigraph::io::{JsonLdProfileSet, RdfFormat};
use std::str::FromStr;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Syntax {
    #[default]
    Turtle,
    NTriples,
    NQuads,
    TriG,
    RdfXml,
    JsonLd,
}

impl Syntax {
    /// Every RDF syntax, in the order in which the server offers them to clients.
    pub const ALL: [Self; 6] =
        [Self::Turtle, Self::JsonLd, Self::RdfXml, Self::NTriples, Self::NQuads, Self::TriG];

    /// The short name, which is also the usual file extension.
    pub fn name(self) -> &'static str {
        match self {
            Self::Turtle => "ttl",
            Self::NTriples => "nt",
            Self::NQuads => "nq",
            Self::TriG => "trig",
            Self::RdfXml => "rdf",
            Self::JsonLd => "jsonld",
        }
    }

    pub fn has_named_graphs(self) -> bool {
        matches!(self, Self::NQuads | Self::TriG | Self::JsonLd)
    }

    /// The name to show to people, such as "Turtle".
    pub fn title(self) -> &'static str {
        self.format().name()
    }

    pub fn media_type(self) -> &'static str {
        self.format().media_type()
    }

    pub fn format(self) -> RdfFormat {
        match self {
            Self::Turtle => RdfFormat::Turtle,
            Self::NTriples => RdfFormat::NTriples,
            Self::NQuads => RdfFormat::NQuads,
            Self::TriG => RdfFormat::TriG,
            Self::RdfXml => RdfFormat::RdfXml,
            Self::JsonLd => RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() },
        }
    }
}

impl FromStr for Syntax {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_ascii_lowercase().as_str() {
            "ttl" | "turtle" => Ok(Self::Turtle),
            "nt" | "ntriples" => Ok(Self::NTriples),
            "nq" | "nquads" => Ok(Self::NQuads),
            "trig" => Ok(Self::TriG),
            "rdf" | "owl" | "xml" | "rdfs" => Ok(Self::RdfXml),
            "jsonld" | "json-ld" | "json" => Ok(Self::JsonLd),
            _ => {
                Err(format!("{name:?} is not an RDF format; use ttl, nt, nq, trig, rdf or jsonld"))
            }
        }
    }
}
