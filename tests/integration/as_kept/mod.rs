//! Vocabularies as their maintainers really keep them.

mod content_settings;
mod corpus;
mod headers;
mod modules;
mod moves;
mod obo;
mod obo_mapping;
#[cfg(feature = "owl")]
mod owl;
mod reports;
mod successors;
mod text_resources;

const HTML: &str = "text/html";
const NOTHING: [&str; 0] = [];
