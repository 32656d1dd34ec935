//! Caches sequences that are costly to compute, such as the sorted children of a term, until a
//! vocabulary changes.

use crate::registry::Cache;
use crate::registry::core::cache::Cached;
use std::sync::Arc;

const BYTES: usize = 64 << 20;

/// A cached sequence of IRIs or of language tags.
pub struct KeptList(pub Box<[Box<str>]>);

impl Cached for KeptList {
    /// A text that says what the sequence holds, such as "children", followed by every input that
    /// the sequence depends on.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        // The cache divides its memory into shares by the number of entries that it expects, and
        // keeps no entry that is larger than a share. Expecting only 32 lets one long sequence take
        // most of the memory.
        Cache::of_size(BYTES, 32, |key, list| {
            let texts: usize = list.0.iter().map(|text| text.len() + 16).sum();
            key.len() + 64 + texts
        })
    }
}
