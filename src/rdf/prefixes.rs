//! Namespace prefixes, both built-in and declared by files, and conversion between IRIs and CURIEs.

use super::{Dictionary, Id, Iri};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{LiteralRef, NamedNode, NamedNodeRef, TermRef};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The namespace of OBO ontologies and of their terms. For example, the id `GO:0005634` stands for
/// this namespace followed by `GO_0005634`.
pub const OBO: &str = "http://purl.obolibrary.org/obo/";
pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// Returns the two parts of the id that an OBO IRI stands for, such as `GO` and `0005634`.
pub fn obo_id(iri: &str) -> Option<(&str, &str)> {
    split_obo_name(iri.strip_prefix(OBO)?)
}

/// Returns the IRI that an OBO id such as `GO:0005634` stands for.
pub fn obo_iri(id: &str) -> Option<String> {
    let name = id.replacen(':', "_", 1);
    (id.contains(':') && split_obo_name(&name).is_some()).then(|| format!("{OBO}{name}"))
}

/// Splits a name such as `GO_0005634` into its letters and its digits.
pub fn split_obo_name(name: &str) -> Option<(&str, &str)> {
    name.split_once('_').filter(|(prefix, number)| {
        prefix.starts_with(|c: char| c.is_ascii_alphabetic())
            && prefix.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && !number.is_empty()
            && number.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// Returns what follows the last `/` or `#` of an IRI.
pub fn last_segment(iri: &str) -> &str {
    iri.rsplit(['/', '#']).next().unwrap_or(iri)
}

/// The prefixes that the version model's own statements use. No vocabulary may give them another
/// meaning in a query.
const RESERVED: &[(&str, &str)] = &[
    ("cs", "http://purl.org/vocab/changeset/schema#"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("dwcattributes", "http://rs.tdwg.org/dwc/terms/attributes/"),
    ("owl", OWL),
    ("rdf", RDF),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// Prefixes that are offered by default, but that a vocabulary may redefine.
const WIDELY_USED: &[(&str, &str)] = &[
    ("adms", "http://www.w3.org/ns/adms#"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("dct", "http://purl.org/dc/terms/"),
    ("dwc", "http://rs.tdwg.org/dwc/terms/"),
    ("es", "http://drugis.org/eventSourcing/es#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("obo", OBO),
    ("oboInOwl", OBO_IN_OWL),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("schema", "https://schema.org/"),
    ("skosxl", "http://www.w3.org/2008/05/skos-xl#"),
    ("vann", "http://purl.org/vocab/vann/"),
    ("vs", "http://www.w3.org/2003/06/sw-vocab-status/ns#"),
];

/// A map from prefix names to namespaces, sorted by name.
///
/// It expands the CURIEs that users type, and shortens IRIs in output. Collect pairs of a name and
/// a namespace to get only those prefixes, or use [`Self::common_with`] to add the common ones.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Prefixes(BTreeMap<String, String>);

impl Prefixes {
    /// Combines the prefixes in `own` with the built-in ones. `own` cannot redefine a prefix in
    /// [`RESERVED`], such as `rdf`, but can redefine one in [`WIDELY_USED`], such as `schema`.
    pub fn common_with<'a>(own: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        RESERVED.iter().copied().chain(own).chain(WIDELY_USED.iter().copied()).collect()
    }

    /// Whether a vocabulary may use a name as a prefix for a namespace.
    pub fn can_define(name: &str, namespace: &str) -> bool {
        Self::common_with([(name, namespace)]).namespace_of(name) == Some(namespace)
    }

    /// Returns these prefixes with those that a file declares for its own use. Any name will do for
    /// those, even an empty or a reserved one.
    pub fn overridden_by<'a>(
        &self,
        declared: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Self {
        let mut all = self.0.clone();
        all.extend(declared.into_iter().map(|(name, iri)| (name.to_owned(), iri.to_owned())));
        Self(all)
    }

    pub fn namespace_of(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, iri)| (name.as_str(), iri.as_str()))
    }

    /// Returns the IRI that `text` stands for. The text may be a CURIE, or an IRI with or without
    /// angle brackets. Returns `None` if the prefix is unknown or the IRI is invalid.
    pub fn expand(&self, text: &str) -> Option<Iri> {
        let bracketed = text.strip_prefix('<').and_then(|text| text.strip_suffix('>'));
        let iri = match (bracketed, text.split_once(':')?) {
            (Some(iri), _) => iri.to_owned(),
            (None, (scheme, rest)) if rest.starts_with("//") || scheme == "urn" => text.to_owned(),
            (None, (name, local)) => format!("{}{local}", self.0.get(name)?),
        };
        NamedNode::new(iri).ok().map(Iri::from)
    }

    /// Returns the name and the namespace of the prefix that shortens an IRI most.
    pub fn best_for(&self, iri: &str) -> Option<(&str, &str)> {
        let rank = |prefix: (&str, &str)| (prefix.1.len(), RESERVED.contains(&prefix));
        let mut best = None;
        for (name, namespace) in self.iter() {
            let fits = iri.strip_prefix(namespace).is_some_and(is_plain_local_name);
            if fits && best.is_none_or(|best| rank((name, namespace)) >= rank(best)) {
                best = Some((name, namespace));
            }
        }
        best
    }

    pub fn curie(&self, iri: &str) -> Option<String> {
        self.best_for(iri).map(|(name, namespace)| format!("{name}:{}", &iri[namespace.len()..]))
    }

    /// Formats a term in Turtle's notation, on one line.
    pub fn show_term(&self, term: TermRef<'_>) -> String {
        match term {
            TermRef::NamedNode(iri) => self.curie(iri.as_str()).unwrap_or_else(|| iri.to_string()),
            TermRef::Literal(literal) if is_bare_in_turtle(literal) => literal.value().to_owned(),
            TermRef::Literal(literal)
                if literal.language().is_none() && literal.datatype() != xsd::STRING =>
            {
                let value = LiteralRef::new_simple_literal(literal.value());
                format!("{value}^^{}", self.show_term(literal.datatype().into()))
            }
            other => other.to_string(),
        }
    }

    pub fn show(&self, dictionary: &Dictionary, id: Id) -> String {
        self.show_term(dictionary.term(id))
    }
}

/// Whether Turtle and SPARQL accept `name` after a prefix without any escapes.
fn is_plain_local_name(name: &str) -> bool {
    let is_allowed = |c: char| match c {
        '\u{c0}'..='\u{2ff}' | '\u{370}'..='\u{1fff}' | '\u{3001}'..='\u{d7ff}' => {
            c.is_alphabetic()
        }
        _ => c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'),
    };
    name.chars().all(is_allowed) && !name.starts_with(['-', '.']) && !name.ends_with('.')
}

/// Whether Turtle can write a literal without quotes or a datatype, as in `true` or `42`. Only
/// booleans and integers in their canonical form qualify, because a parser might turn another form,
/// such as `042`, into a different literal.
fn is_bare_in_turtle(literal: LiteralRef<'_>) -> bool {
    let value = literal.value();
    match literal.datatype() {
        xsd::BOOLEAN => matches!(value, "true" | "false"),
        xsd::INTEGER => value.parse::<i64>().is_ok_and(|number| number.to_string() == value),
        _ => false,
    }
}

/// Collects pairs of a prefix name and a namespace, keeping the first definition of each name.
/// Names that some RDF syntax cannot write are dropped, and so are namespaces that are not valid
/// IRIs.
impl<'a> FromIterator<(&'a str, &'a str)> for Prefixes {
    fn from_iter<I: IntoIterator<Item = (&'a str, &'a str)>>(pairs: I) -> Self {
        let mut prefixes = BTreeMap::new();
        for (name, iri) in pairs {
            let portable = name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
                && !name.to_ascii_lowercase().starts_with("xml");
            if portable && NamedNodeRef::new(iri).is_ok() {
                prefixes.entry(name.to_owned()).or_insert_with(|| iri.to_owned());
            }
        }
        Self(prefixes)
    }
}
