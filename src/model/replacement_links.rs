//! Recognises *replacement links*, which are the statements that link a resource and its successor.
//!
//! The properties here count in every vocabulary. `Scope::is_replacement_link` adds the properties
//! that depend on a vocabulary's edition and settings.

use crate::rdf::well_known::{
    IS_REPLACED_BY, OBO_REPLACED_BY, REPLACES, SUPERSEDED_BY_HTTP, SUPERSEDED_BY_HTTPS,
};
use crate::rdf::{Dictionary, Id, Triple};

/// Whether a property is one of the standard ones that link a resource and its successor, in either
/// direction. These count in every vocabulary, whatever its settings.
pub fn is_replacement_link(predicate: Id) -> bool {
    matches!(
        predicate,
        IS_REPLACED_BY | REPLACES | OBO_REPLACED_BY | SUPERSEDED_BY_HTTP | SUPERSEDED_BY_HTTPS
    )
}

/// If the statement links a resource and its successor, as `dcterms:isReplacedBy` does, returns the
/// replaced resource and the successor in that order. The statement's object must be an IRI.
pub fn replacement(dictionary: &Dictionary, triple: Triple) -> Option<(Id, Id)> {
    if !is_replacement_link(triple.predicate) || !dictionary.is_iri(triple.object) {
        return None;
    }
    Some(match triple.predicate {
        REPLACES => (triple.object, triple.subject),
        _ => (triple.subject, triple.object),
    })
}
