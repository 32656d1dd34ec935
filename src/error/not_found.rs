//! The errors for a vocabulary, a term or anything else that was asked for and does not exist.

use crate::date::Date;
use crate::rdf::{GraphName, Iri};
use crate::settings::VocabularyName;
use crate::text::comma_separated;

#[derive(Debug, thiserror::Error)]
pub enum NotFound {
    #[error("no term of the registry has the IRI {iri:?}")]
    TermWithIri { iri: String },
    #[error("{vocabulary} has no page for <{iri}>")]
    Subject { vocabulary: String, iri: String },
    #[error("there is no registry to copy")]
    Registry,
    #[error("the registry has no vocabulary")]
    AnyVocabulary,
    #[error("there is no vocabulary named {name:?}; the registry has {}", or_none(others))]
    Vocabulary { name: String, others: Vec<String> },
    #[error("{vocabulary} had no release by then; its first is of {first}{}", predecessor.iter().map(|name| format!(", and before that it was {name}")).collect::<String>())]
    ReleaseByThen { vocabulary: String, first: Date, predecessor: Option<VocabularyName> },
    #[error("{vocabulary} has no release of {date}; it has {}", comma_separated(others))]
    Release { vocabulary: String, date: Date, others: Vec<Date> },
    /// The vocabulary has no such term. `near` holds the names that the user may have meant, the
    /// likeliest first.
    #[error("{vocabulary} has no term named {name:?}")]
    Term { vocabulary: String, name: String, near: Vec<String> },
    #[error("the term {name:?} was added after the release of {release}")]
    TermByThen { vocabulary: String, name: String, release: Date },
    #[error("{text:?} is not an IRI, a CURIE with a known prefix, or the name of a term")]
    TermInAnyVocabulary { text: String },
    #[error("the term has no version of {date}; it has {}", comma_separated(others))]
    TermVersion { date: Date, others: Vec<Date> },
    #[error("there is no ChangeSet <{iri}>")]
    ChangeSet { iri: Iri },
    #[error("there is no dataset {text:?}")]
    Dataset { text: String },
    #[error("there is no version {text:?}")]
    DatasetVersion { text: String },
    #[error("there is no revision {text:?}")]
    Revision { text: String },
    #[error("the dataset has no graph <{}>", name.stored_text())]
    Graph { name: GraphName },
    #[error("{vocabulary} has no proposal {id}")]
    Proposal { vocabulary: String, id: crate::ids::ProposalId },
    #[error("there is no token named {name:?}")]
    Token { name: String },
    #[error("the user {user:?} has no grant")]
    Grant { user: String },
}

fn or_none(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { comma_separated(names) }
}
