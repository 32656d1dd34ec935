//! An index of the runs of three bytes in each entry's texts. It narrows a search to the entries
//! that may contain the words, so that the others need not be read.

use rustc_hash::FxHashMap;

pub struct Trigrams {
    /// For each run of three bytes, the positions of the entries that contain it, in order.
    holders: FxHashMap<[u8; 3], Vec<u32>>,
    entries: u32,
}

fn trigrams(text: &str) -> impl Iterator<Item = [u8; 3]> {
    text.as_bytes().array_windows().copied().filter(|run| !run.contains(&b' '))
}

impl Trigrams {
    pub fn of<'a>(entries: impl Iterator<Item = impl Iterator<Item = &'a str>>) -> Self {
        let mut index = Self { holders: FxHashMap::default(), entries: 0 };
        for texts in entries {
            for trigram in texts.flat_map(trigrams) {
                let holders = index.holders.entry(trigram).or_default();
                if holders.last() != Some(&index.entries) {
                    holders.push(index.entries);
                }
            }
            index.entries += 1;
        }
        index
    }

    /// Returns the positions of all the entries that contain every word. A few others may be among
    /// them, so the caller must still compare the text.
    pub fn candidates(&self, words: &str) -> Vec<u32> {
        let holders = |trigram| self.holders.get(&trigram).map_or(&[][..], Vec::as_slice);
        let mut lists: Vec<&[u32]> = trigrams(words).map(holders).collect();
        lists.sort_by_key(|list| list.len());
        let Some((rarest, others)) = lists.split_first() else {
            return (0..self.entries).collect();
        };
        let telling =
            || others.iter().take(2).filter(|list| list.len() < self.entries as usize / 2);
        rarest
            .iter()
            .copied()
            .filter(|at| telling().all(|list| list.binary_search(at).is_ok()))
            .collect()
    }
}
