//! Finds the best matches of a search without ranking every match.

use super::matching::{SearchWords, fold};
use super::terms::{Field, IndexedTerm};
use std::collections::BinaryHeap;

/// How well a text matches a search: first a score for the closeness of the match, and then the
/// text's length to break ties. Lower is better for both.
pub type Rank = (u8, usize);

/// The searchable texts of all the terms, [folded](fold) to remove case and accents. They are
/// joined in one string so that a search reads little memory.
#[derive(Default)]
pub struct FoldedTexts {
    text: String,
    /// One entry for each of the joined texts: the byte offset in `text` at which it ends, and
    /// whether it is a name, a label or another [`Field`].
    ends: Vec<(usize, Field)>,
    terms: Vec<FoldedTerm>,
}

struct FoldedTerm {
    /// The index in [`FoldedTexts::ends`] that comes just after this term's last text.
    end: usize,
    is_deprecated: bool,
}

impl FoldedTexts {
    pub fn of(terms: &[IndexedTerm]) -> Self {
        let mut all = Self::default();
        for term in terms {
            for text in &term.texts {
                all.text += &fold(text.words().trim());
                all.ends.push((all.text.len(), text.field));
            }
            all.terms.push(FoldedTerm { end: all.ends.len(), is_deprecated: term.is_deprecated });
        }
        all
    }

    pub fn of_term(&self, term: usize) -> impl Iterator<Item = (&str, Field)> {
        let first = term.checked_sub(1).map_or(0, |before| self.terms[before].end);
        (first..self.terms[term].end).map(|at| {
            let start = at.checked_sub(1).map_or(0, |before| self.ends[before].0);
            (&self.text[start..self.ends[at].0], self.ends[at].1)
        })
    }
}

/// What decides the order of matches before their rank does: whether a match is inexact, and then whether its
/// term is deprecated. So a deprecated term comes late, unless it is exactly what was asked for.
type Tier = (bool, bool);

fn tier((score, _): Rank, is_deprecated: bool) -> Tier {
    (score > 1, is_deprecated)
}

/// A term that matches. Matches sort from the best to the worst.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    tier: Tier,
    rank: Rank,
    /// The term's position in the search index, whose entries are sorted by name.
    pub term: usize,
    /// The position of the text that matched, among the term's texts.
    pub text: usize,
}

/// A term that a search names by an IRI, a CURIE or an OBO id.
#[derive(Clone, Copy)]
pub struct Identified {
    /// The term's position in the search index.
    pub term: usize,
    pub differs_in_case: bool,
}

/// The best matches so far, and the total number of matches.
pub struct BestMatches<'a> {
    texts: &'a FoldedTexts,
    words: &'a SearchWords,
    most: usize,
    best: BinaryHeap<Match>,
    pub total: usize,
}

impl<'a> BestMatches<'a> {
    pub fn new(texts: &'a FoldedTexts, words: &'a SearchWords, most: usize) -> Self {
        Self { texts, words, most, best: BinaryHeap::new(), total: 0 }
    }

    /// Adds a term that the query identifies exactly, by an IRI, a CURIE or an OBO id such as
    /// `GO:0005634`. Such a match gets the best possible rank, or the next if its name `differs_in_case`.
    pub fn add_identified(&mut self, Identified { term, differs_in_case }: Identified) {
        self.total += 1;
        let is_deprecated = self.texts.terms[term].is_deprecated;
        let rank = (0, usize::from(differs_in_case));
        self.keep(Match { tier: tier(rank, is_deprecated), rank, term, text: 0 });
    }

    /// Adds a term to the total if one of its texts matches the search, and keeps it if it is among
    /// the best so far. Call this for the terms in the order of the search index, because a tie
    /// goes to the term that was considered first.
    pub fn consider(&mut self, term: usize) {
        let is_deprecated = self.texts.terms[term].is_deprecated;
        let worst_kept = self.best.peek().filter(|_| self.best.len() == self.most);
        let mut to_beat = worst_kept.map(|worst| (worst.tier, worst.rank));
        let phrase = self.words.phrase();
        let mut is_match = false;
        let mut best = None;
        for (at, (text, field)) in self.texts.of_term(term).enumerate() {
            let beats =
                |rank| to_beat.is_none_or(|to_beat| (tier(rank, is_deprecated), rank) < to_beat);
            // Most texts cannot be among the best results even if they match. For those, skip the
            // costly exact rank, and only find out whether the term counts towards the total number
            // of matches.
            let may_be_kept = beats(best_possible_rank(text, field, phrase));
            if (may_be_kept || !is_match) && self.words.occur_in(text) {
                is_match = true;
                let exact = may_be_kept.then(|| exact_rank(text, field, phrase));
                if let Some(rank) = exact.filter(|&rank| beats(rank)) {
                    best = Some((rank, at));
                    to_beat = Some((tier(rank, is_deprecated), rank));
                }
            }
        }
        self.total += usize::from(is_match);
        if let Some((rank, text)) = best {
            self.keep(Match { tier: tier(rank, is_deprecated), rank, term, text });
        }
    }

    /// Adds a match, and drops the worst one if there are then too many.
    fn keep(&mut self, found: Match) {
        self.best.push(found);
        if self.best.len() > self.most {
            self.best.pop();
        }
    }

    pub fn into_sorted(self) -> Vec<Match> {
        self.best.into_sorted_vec()
    }
}

/// Ranks a `text` that is known to contain every word of the search `phrase`. The rank is worse if
/// the whole phrase is not found at the start of a word.
fn exact_rank(text: &str, field: Field, phrase: &str) -> Rank {
    let (score, length) = best_possible_rank(text, field, phrase);
    let starts_a_word =
        || text.match_indices(phrase).any(|(at, _)| !text[..at].ends_with(char::is_alphanumeric));
    if text.starts_with(phrase) || starts_a_word() { (score, length) } else { (score + 2, length) }
}

/// Returns the best rank that `text` could have for the search `phrase`. It assumes that the phrase
/// occurs at the start of some word, and is quick because it does not check that.
fn best_possible_rank(text: &str, field: Field, phrase: &str) -> Rank {
    let closeness = if text == phrase {
        0
    } else if text.starts_with(phrase) {
        2
    } else {
        4
    };
    let weight = match field {
        Field::Name | Field::Label | Field::Notation => 0,
        Field::OtherLabel | Field::FormerLabel => 1,
        Field::Definition => 8,
    };
    (weight + closeness, text.len())
}
