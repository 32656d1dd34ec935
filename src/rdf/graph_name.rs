//! The name of a graph in a dataset.

use super::Iri;
use serde::{Deserialize, Serialize};

/// Which graph of a dataset is meant: the default graph, or one that an IRI names.
///
/// The default graph sorts first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum GraphName {
    Default,
    Named(Iri),
}

impl GraphName {
    /// Interprets a graph IRI that a client has sent. The special IRIs that Jena and rdflib use for
    /// the default graph give [`Self::Default`].
    pub fn meant_by(iri: Iri) -> Self {
        if is_default_graph(&iri) { Self::Default } else { Self::Named(iri) }
    }

    pub fn iri(&self) -> Option<&Iri> {
        match self {
            Self::Default => None,
            Self::Named(iri) => Some(iri),
        }
    }

    /// The name as it is stored and hashed, where the default graph is the empty string.
    pub fn stored_text(&self) -> &str {
        self.iri().map_or("", Iri::as_str)
    }

    /// Reads a name from the form that [`Self::stored_text`] gives.
    pub fn from_stored_text(text: &str) -> Self {
        if text.is_empty() { Self::Default } else { Self::Named(Iri::new_unchecked(text)) }
    }
}

/// Whether an IRI is what Jena or rdflib call the default graph.
pub fn is_default_graph(iri: &str) -> bool {
    matches!(iri, "urn:x-arq:DefaultGraph" | "urn:x-arq:DefaultGraphNode" | "urn:x-rdflib:default")
}
