//! Long lists that are costly to make, kept until a vocabulary changes.

use crate::registry::Cache;
use crate::registry::core::cache::Cached;
use std::sync::Arc;

const BYTES: usize = 64 << 20;

/// A list of IRIs or of language tags.
pub struct KeptList(pub Box<[Box<str>]>);

impl Cached for KeptList {
    /// A text that says which list it is.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        // Few entries are expected, so that one list may take most of the room.
        Cache::of_size(BYTES, 32, |key, list| {
            let texts: usize = list.0.iter().map(|text| text.len() + 16).sum();
            key.len() + 64 + texts
        })
    }
}
