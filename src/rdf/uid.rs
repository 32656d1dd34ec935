//! The last segment of the IRI of a dataset, a version, a revision or a skolem.

use super::Digest;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Uid(String);

impl Uid {
    /// A UUIDv7, in URL-safe Base64.
    pub fn fresh() -> Self {
        Self(URL_SAFE_NO_PAD.encode(uuid::Uuid::now_v7()))
    }

    /// The same in every registry that has the same parts.
    pub fn derived<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> Self {
        Self(URL_SAFE_NO_PAD.encode(Digest::of_parts(parts)))
    }

    /// Whether text has the form that [`Self::fresh`] gives, which is also a blank node's label.
    pub fn looks_fresh(text: &str) -> bool {
        text.starts_with(|c: char| c.is_ascii_alphabetic())
            && URL_SAFE_NO_PAD.decode(text).is_ok_and(|bytes| bytes.len() == 16)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Uid {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl fmt::Display for Uid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
