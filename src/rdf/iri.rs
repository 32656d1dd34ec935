//! IRIs and namespaces outside a graph: in settings, options, reports and stored records.

use oxigraph::model::NamedNode;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

/// An absolute IRI, such as `https://example.org/birds/wing`.
///
/// Users' text becomes an `Iri` by parsing, so a function that takes one need not check it. It
/// dereferences to `str`. Inside a [`Graph`](super::Graph), an IRI is an [`Id`](super::Id) instead.
#[derive(
    Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(transparent)]
#[schemars(description = "An absolute IRI.", extend("format" = "iri"))]
pub struct Iri(String);

impl Iri {
    /// Takes text that is known to be an IRI, because the registry made it or checked it before.
    pub fn new_unchecked(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Reads an IRI as a user types it, so white space around it is dropped.
impl FromStr for Iri {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = NamedNode::new(text.trim());
        parsed.map(Self::from).map_err(|error| format!("it is not a full IRI: {error}"))
    }
}

impl From<NamedNode> for Iri {
    fn from(node: NamedNode) -> Self {
        Self(node.into_string())
    }
}

impl From<Iri> for NamedNode {
    fn from(iri: Iri) -> Self {
        Self::new_unchecked(iri.0)
    }
}

impl From<Iri> for String {
    fn from(iri: Iri) -> Self {
        iri.0
    }
}

impl Deref for Iri {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl PartialEq<Iri> for &str {
    fn eq(&self, iri: &Iri) -> bool {
        *self == iri.as_str()
    }
}

impl fmt::Display for Iri {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The start that the IRIs of all of a vocabulary's terms share, such as
/// `https://example.org/birds/`.
///
/// The rest of a term's IRI is the term's name. A namespace is an IRI itself, and dereferences to
/// one.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
#[schemars(description = "The start that the IRIs of a vocabulary's terms share.")]
pub struct Namespace(Iri);

impl Namespace {
    /// Returns a placeholder namespace for a group, since a group has no terms. No real IRI starts
    /// with it.
    pub fn none() -> Self {
        Self(Iri::new_unchecked("urn:verbarium:no-namespace:"))
    }

    /// The IRI that a term of this name has, or would have.
    pub fn term(&self, name: &str) -> Iri {
        Iri(format!("{self}{name}"))
    }

    /// The name that an IRI has in this namespace, or `None` if the IRI is not in it.
    pub fn name_of<'a>(&self, iri: &'a str) -> Option<&'a str> {
        iri.strip_prefix(self.as_str()).filter(|name| !name.is_empty())
    }

    /// Whether this is a hash namespace. A client does not send the part of an IRI after `#`, so it
    /// asks for the same document for every term.
    pub fn is_hash(&self) -> bool {
        self.contains('#')
    }
}

impl From<Iri> for Namespace {
    fn from(iri: Iri) -> Self {
        Self(iri)
    }
}

impl FromStr for Namespace {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.parse().map(Self)
    }
}

impl Deref for Namespace {
    type Target = Iri;

    fn deref(&self) -> &Iri {
        &self.0
    }
}

impl fmt::Display for Namespace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Splits an absolute IRI into its origin and the rest, such as `https://example.org` and
/// `/birds/wing`. Returns `None` if the IRI has no origin, as a URN has none.
pub fn split_origin(iri: &str) -> Option<(&str, &str)> {
    let authority = iri.find("://")? + 3;
    let end = iri[authority..].find(['/', '?', '#']).map_or(iri.len(), |at| authority + at);
    Some(iri.split_at(end))
}

/// Whether two IRIs have the same origin, which is the scheme, host and port. This is also true if
/// neither has an origin, as with two URNs.
pub fn have_same_origin(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|iri| split_origin(iri).map(|(origin, _)| origin));
    a == b
}

/// Counts the bytes that two IRIs have in common at their start.
pub fn shared_start(a: &str, b: &str) -> usize {
    a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()
}
