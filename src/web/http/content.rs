//! The kinds of body that a route can answer with, as the OpenAPI document lists them.

use crate::change::ChangeFormat;
use crate::change::log::PATCH_FORMATS;
use crate::rdf::Syntax;
use crate::sparql::ResultFormat;
use schemars::{JsonSchema, Schema, SchemaGenerator};

pub enum BodyKind {
    /// JSON, with the function that gives its schema.
    Json(fn(&mut SchemaGenerator) -> Schema),
    /// The media types of formats such as Turtle, which have their own specifications and so need
    /// no schema here.
    Standard(Vec<&'static str>),
}

/// JSON that is the serialised form of a `T`.
pub fn json<T: JsonSchema>() -> BodyKind {
    BodyKind::Json(SchemaGenerator::subschema_for::<T>)
}

pub fn media_type(media_type: &'static str) -> BodyKind {
    BodyKind::Standard(vec![media_type])
}

pub fn page() -> BodyKind {
    media_type("text/html")
}

pub fn rdf() -> BodyKind {
    BodyKind::Standard(Syntax::ALL.map(Syntax::media_type).into())
}

pub fn patches() -> BodyKind {
    BodyKind::Standard(PATCH_FORMATS.map(ChangeFormat::media_type).into())
}

pub fn changes() -> BodyKind {
    BodyKind::Standard(ChangeFormat::NAMED.map(|(_, format)| format.media_type()).into())
}

/// The answer to a SPARQL query of any form.
pub fn query_results() -> BodyKind {
    let formats = ResultFormat::offers().into_iter().flatten();
    BodyKind::Standard(formats.map(ResultFormat::media_type).collect())
}
