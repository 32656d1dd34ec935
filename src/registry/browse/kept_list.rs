//! Long lists that are costly to make, kept until a vocabulary changes.

use crate::registry::Cache;
use crate::registry::core::cache::Cached;
use std::sync::Arc;

const BYTES: usize = 64 << 20;

/// A list of IRIs or of language tags.
pub struct KeptList(pub Box<[Box<str>]>);

impl Cached for KeptList {
    /// A text that identifies the list, made of its kind and of everything that it depends on.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        // The cache is told to expect few entries, so that it lets one list take most of its room.
        Cache::of_size(BYTES, 32, |key, list| {
            let texts: usize = list.0.iter().map(|text| text.len() + 16).sum();
            key.len() + 64 + texts
        })
    }
}
