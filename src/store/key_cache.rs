//! A connection's cache of the stored terms that it has read or found.

use super::TermId;
use super::term_map::TermMap;
use rustc_hash::FxHashMap;

/// The cache is emptied when it grows beyond this size.
const MOST_BYTES: usize = 32 << 20;

/// Stored terms' ids and *keys*. A key is a term's text with a first character for its kind.
#[derive(Default)]
pub struct KeyCache {
    /// The keys that have been read, one after another.
    text: String,
    /// Where each term's key starts and ends in `text`. No key is empty, so an end of 0 means that
    /// the key has not been read.
    places: TermMap<(u32, u32)>,
    ids: FxHashMap<String, TermId>,
    bytes_of_ids: usize,
}

impl KeyCache {
    #[inline]
    pub fn key(&self, id: TermId) -> Option<&str> {
        let (start, end) = self.places.get(id);
        (end > 0).then(|| &self.text[start as usize..end as usize])
    }

    pub fn id(&self, key: &str) -> Option<TermId> {
        self.ids.get(key).copied()
    }

    pub fn remember_key(&mut self, id: TermId, key: &str) {
        if key.len() > MOST_BYTES {
            return;
        }
        self.make_room();
        let start = self.text.len() as u32;
        self.text.push_str(key);
        *self.places.entry(id) = (start, self.text.len() as u32);
    }

    pub fn remember_id(&mut self, key: &str, id: TermId) {
        self.make_room();
        self.bytes_of_ids += key.len() + size_of::<(String, TermId)>();
        self.ids.insert(key.to_owned(), id);
    }

    fn make_room(&mut self) {
        if self.text.len() + self.places.bytes() + self.bytes_of_ids > MOST_BYTES {
            *self = Self::default();
        }
    }
}
