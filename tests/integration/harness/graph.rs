//! Graphs, read and compared by Oxigraph alone, so that they can judge the product.

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::dataset::CanonicalizationAlgorithm;
use oxigraph::model::{Graph, Triple};

/// Statements with the tests' prefixes before them, all on the first line.
pub fn turtle(statements: &str) -> String {
    let prefixes = [
        ("", super::NS),
        ("lv", "http://example.org/v/version/"),
        ("ex", "http://elsewhere.example/"),
        ("attr", "http://rs.tdwg.org/dwc/terms/attributes/"),
        ("cs", "http://purl.org/vocab/changeset/schema#"),
        ("dct", "http://purl.org/dc/terms/"),
        ("obo", "http://purl.obolibrary.org/obo/"),
        ("oio", "http://www.geneontology.org/formats/oboInOwl#"),
        ("owl", "http://www.w3.org/2002/07/owl#"),
        ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
        ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
        ("schema", "https://schema.org/"),
        ("skos", "http://www.w3.org/2004/02/skos/core#"),
        ("vs", "http://www.w3.org/2003/06/sw-vocab-status/ns#"),
        ("xl", "http://www.w3.org/2008/05/skos-xl#"),
        ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ];
    prefixes.map(|(name, iri)| format!("@prefix {name}: <{iri}> . ")).concat() + statements
}

#[derive(Debug, Clone)]
pub struct Rdf(pub Graph);

impl Rdf {
    pub fn parse(text: &str) -> Self {
        Self::parse_as("ttl", text)
    }

    pub fn parse_as(extension: &str, text: &str) -> Self {
        let format = RdfFormat::from_extension(extension).unwrap_or(RdfFormat::RdfXml);
        let quads = RdfParser::from_format(format).for_slice(text);
        Self(quads.map(|quad| Triple::from(quad.unwrap())).collect())
    }

    #[track_caller]
    pub fn has(&self, statements: &str) -> &Self {
        for triple in &Self::parse(&turtle(statements)).0 {
            assert!(self.0.contains(triple), "{triple} is missing from\n{}", self.0);
        }
        self
    }

    #[track_caller]
    pub fn lacks(&self, statements: &str) -> &Self {
        for triple in &Self::parse(&turtle(statements)).0 {
            assert!(!self.0.contains(triple), "{triple} is there");
        }
        self
    }

    #[track_caller]
    pub fn is(self, statements: &str) {
        self.same_as(Self::parse(&turtle(statements)));
    }

    #[track_caller]
    pub fn same_as(mut self, mut other: Self) {
        self.0.canonicalize(CanonicalizationAlgorithm::Unstable);
        other.0.canonicalize(CanonicalizationAlgorithm::Unstable);
        let beyond = |a: &Graph, b: &Graph| -> Vec<String> {
            a.iter().filter(|&triple| !b.contains(triple)).take(20).map(|t| t.to_string()).collect()
        };
        let extra = beyond(&self.0, &other.0);
        let missing = beyond(&other.0, &self.0);
        assert!(extra.is_empty() && missing.is_empty(), "extra {extra:#?}\nmissing {missing:#?}");
    }
}
