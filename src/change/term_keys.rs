//! Serialises an RDF term as one string, the one under which a `Dictionary` would store it. A
//! worker process needs this to send back a patch that it has parsed.
//!
//! Use this module with `#[serde(with = "term_keys")]`. Deserialising does not validate the term,
//! because the worker did so when it parsed the patch.

use crate::rdf::{key_of, term_of};
use oxigraph::model::Term;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub fn serialize<S: Serializer>(term: &Term, serializer: S) -> Result<S::Ok, S::Error> {
    key_of(term.as_ref()).serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Term, D::Error> {
    Ok(term_of(&String::deserialize(deserializer)?).into_owned())
}
