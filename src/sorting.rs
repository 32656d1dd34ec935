//! Stable sorting that is cheap to compile.
//!
//! The standard library's sort is large, and is compiled again for each closure that it is given.
//! The methods here share one copy of it, which calls the comparison through a pointer. That is
//! slower, so use them only where the speed of the sort does not matter.

use std::cmp::Ordering;

pub trait SharedSort<T> {
    /// Gives the same order as [`slice::sort_by`].
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Gives the same order as [`slice::sort_by_key`], and computes each key only once.
    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> SharedSort<T> for [T] {
    fn shared_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (a, b) in swaps_that_sort(self.len(), &|a, b| compare(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }

    fn shared_sort_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let keys: Vec<K> = self.iter().map(key).collect();
        for (a, b) in swaps_that_sort(keys.len(), &|a, b| keys[a].cmp(&keys[b])) {
            self.swap(a, b);
        }
    }
}

/// Returns the pairs of positions to swap, in turn, to sort `count` items. `compare` is given the
/// positions that two items have before any swap.
fn swaps_that_sort(
    count: usize,
    compare: &dyn Fn(usize, usize) -> Ordering,
) -> Vec<(usize, usize)> {
    // After the sort below, `sources[i]` is the present position of the item that belongs at
    // position `i`.
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::new();
    for start in 0..count {
        // This follows one cycle of the permutation. Each swap puts the correct item at `position`.
        // The item that began at `start` is passed along by each swap, and the last swap leaves it
        // in its correct place.
        let mut position = start;
        while sources[position] != start {
            let source = std::mem::replace(&mut sources[position], position);
            swaps.push((position, source));
            position = source;
        }
        sources[position] = position;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_by_the_standard_library() {
        for length in 0..=6 {
            for number in 0..4_usize.pow(length) {
                // The list to sort has the digits of `number` in base 4. Each digit is paired with
                // its original position, so that an unstable sort would be noticed.
                let items =
                    Vec::from_iter((0..length).map(|at| (number / 4_usize.pow(at) % 4, at)));
                let mut expected = items.clone();
                expected.sort_by_key(|item| item.0);
                let mut by_key = items.clone();
                by_key.shared_sort_by_key(|item| item.0);
                assert_eq!(by_key, expected);
                let mut by_comparison = items;
                by_comparison.shared_sort_by(|a, b| a.0.cmp(&b.0));
                assert_eq!(by_comparison, expected);
            }
        }
    }
}
