//! Caches sequences that are costly to compute, such as the sorted children of a term, until a
//! vocabulary changes.

use crate::registry::Cache;
use crate::registry::core::cache::Cached;
use std::sync::Arc;

const BYTES: usize = 64 << 20;

/// A cached sequence of IRIs or of language tags.
pub struct KeptList(pub Box<[Box<str>]>);

impl Cached for KeptList {
    /// The cache key is a word for the kind of sequence, such as "children", followed by every
    /// input from which the sequence was computed.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        // The cache splits its memory into more shards the more entries it expects, and keeps no
        // entry that is larger than a shard. Telling it to expect only 32 entries lets a single
        // long sequence take most of the memory.
        Cache::of_size(BYTES, 32, |key, list| {
            let texts: usize = list.0.iter().map(|text| text.len() + 16).sum();
            key.len() + 64 + texts
        })
    }
}
