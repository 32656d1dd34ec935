//! A trigram index, which records the terms in whose texts each sequence of three bytes occurs. It
//! narrows a search to the terms that may contain its words, so that the others need not be read.

use rustc_hash::FxHashMap;

pub struct Trigrams {
    /// For each sequence of three bytes, the terms whose texts contain it. The terms are given by
    /// their positions in the search index, in ascending order.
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

    /// Returns the positions in the search index of all the terms whose texts contain each of the
    /// `words`. Some terms that do not match may be included, so the caller must still check the
    /// texts.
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
