//! Long lists that are costly to make, kept until a vocabulary changes.

use quick_cache::Weighter;
use quick_cache::sync::Cache;
use std::sync::{Arc, OnceLock};

const BYTES: u64 = 64 << 20;

pub type KeptList = Arc<[Box<str>]>;

/// Lists of IRIs or of language tags, each under a key that says what it is.
#[derive(Default)]
pub struct Remembered(OnceLock<Cache<String, KeptList, BySize>>);

#[derive(Clone)]
struct BySize;

impl Weighter<String, KeptList> for BySize {
    fn weight(&self, key: &String, texts: &KeptList) -> u64 {
        (key.len() + 64 + texts.iter().map(|text| text.len() + 16).sum::<usize>()) as u64
    }
}

impl Remembered {
    pub fn get(&self, key: &str) -> Option<KeptList> {
        self.0.get()?.get(key)
    }

    pub fn keep(&self, key: String, texts: KeptList) {
        // With few entries expected, the cache has one shard, and a list may take most of it.
        self.0.get_or_init(|| Cache::with_weighter(32, BYTES, BySize)).insert(key, texts);
    }
}
