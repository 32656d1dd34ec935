//! The record that a translation is right, which the model judges by and the store keeps.

use serde::{Deserialize, Serialize};
use std::ops::Not;

/// Says that a translation is right for a source text. The names of its fields are part of the stored formats.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Confirmation {
    pub term: String,
    pub property: String,
    pub language: String,
    /// The hashes of the source texts and of their translations.
    pub source: String,
    pub translation: String,
    /// Whether the source text had changed already when the translation was published.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub was_outdated: bool,
}
