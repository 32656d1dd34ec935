//! Suggests corrected spellings for a search that matches nothing.

use super::ranking::FoldedTexts;
use super::terms::Field;
use rustc_hash::FxHashSet;

/// The most spellings that are tried for each word of a search.
const MOST_CHOICES: usize = 3;

/// The distinct words in the names and labels of all terms, in lower case, without accents, and
/// sorted.
pub struct Words(Vec<Box<str>>);

impl Words {
    pub fn of(texts: &FoldedTexts, terms: usize) -> Self {
        let names = (0..terms)
            .flat_map(|term| texts.of_term(term))
            .filter(|&(_, field)| field != Field::Definition);
        let distinct: FxHashSet<&str> =
            names.flat_map(|(text, _)| text.split(|c: char| !c.is_alphanumeric())).collect();
        let mut words: Vec<Box<str>> = distinct.into_iter().map(Into::into).collect();
        words.sort_unstable();
        Self(words)
    }

    /// Returns up to `MOST_CHOICES` spellings to try for a `typed` word: the nearest words in the
    /// search index, and then `typed` itself. A word is near if it differs by one typing mistake,
    /// or by two if `typed` has more than five letters. If `typed` is in the index, or is very
    /// short or very long, it is the only result.
    fn near<'a>(&'a self, typed: &'a str) -> Vec<&'a str> {
        let length = typed.chars().count();
        if !(3..=40).contains(&length)
            || self.0.binary_search_by(|word| (**word).cmp(typed)).is_ok()
        {
            return vec![typed];
        }
        let slips = if length > 5 { 2 } else { 1 };
        let alike = self.0.iter().filter(|word| word.chars().count().abs_diff(length) <= slips);
        let mut near = Vec::from_iter(
            alike
                .map(|word| (strsim::osa_distance(typed, word), &**word))
                .filter(|near| near.0 <= slips),
        );
        let fewest = near.iter().map(|near| near.0).min();
        near.retain(|near| Some(near.0) == fewest);
        near.into_iter().map(|(_, word)| word).chain([typed]).take(MOST_CHOICES).collect()
    }

    /// Returns corrected spellings of a search `phrase`, with the likeliest first. The phrase must
    /// already be in lower case and without accents.
    pub fn respellings(&self, phrase: &str) -> Vec<String> {
        let choices = Vec::from_iter(phrase.split(' ').take(5).map(|word| self.near(word)));
        let phrase_of = |rank: usize| {
            Vec::from_iter(choices.iter().map(|near| *near.get(rank).unwrap_or(&near[0]))).join(" ")
        };
        let mut phrases = Vec::new();
        for next in (0..MOST_CHOICES).map(phrase_of) {
            if next != phrase && !phrases.contains(&next) {
                phrases.push(next);
            }
        }
        phrases
    }
}
