//! Compares two texts word by word, to show which words were removed and which were added.

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// The most tokens (words, spaces and punctuation marks) that a text may have and still be compared
/// word by word. There is a limit because the time taken grows with the product of the two lengths.
const MOST_TOKENS: usize = 4000;

/// A stretch of text in a word-by-word difference.
#[derive(Debug, PartialEq, Eq)]
pub enum Piece {
    Same(String),
    Removed(String),
    Added(String),
}

/// Compares two values word by word, and returns the number of shared words and the pieces that
/// lead from `old` to `new`. Returns `None` if they share less than a third of the shorter value's
/// words, or if they are too short or too long for the comparison to help.
pub fn compare(old: &str, new: &str) -> Option<(usize, Vec<Piece>)> {
    let old = tokens(old);
    let new = tokens(new);
    if old.len().max(new.len()) > MOST_TOKENS {
        return None;
    }
    let words = |tokens: &[&str]| {
        tokens.iter().filter(|token| token.starts_with(char::is_alphanumeric)).count()
    };
    let mut pieces = Vec::new();
    let mut shared = 0;
    let mut removed = String::new();
    let mut added = String::new();
    let flush = |pieces: &mut Vec<Piece>, removed: &mut String, added: &mut String| {
        if !removed.is_empty() {
            pieces.push(Piece::Removed(std::mem::take(removed)));
        }
        if !added.is_empty() {
            pieces.push(Piece::Added(std::mem::take(added)));
        }
    };
    for operation in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let (tag, from, to) = operation.as_tag_tuple();
        let from = &old[from];
        let to = &new[to];
        // A lone space between two changed words reads better as part of the change.
        let bridges = from == [" "] && !removed.is_empty() && !added.is_empty();
        if tag == DiffTag::Equal && !bridges {
            flush(&mut pieces, &mut removed, &mut added);
            shared += words(from);
            pieces.push(Piece::Same(from.concat()));
        } else {
            removed.extend(from.iter().copied());
            added.extend(to.iter().copied());
        }
    }
    flush(&mut pieces, &mut removed, &mut added);
    let is_one_change_of_a_short_value = shared < 2 && words(&old).max(words(&new)) < 3;
    let shares_enough = shared > 0 && shared * 3 >= words(&old).min(words(&new));
    (shares_enough && !is_one_change_of_a_short_value).then_some((shared, pieces))
}

/// Splits text into runs of letters, digits and underscores, and single other characters. Scripts
/// that are written without spaces are split into single characters.
fn tokens(text: &str) -> Vec<&str> {
    let joins = |c: char| {
        (c.is_alphanumeric() || c == '_')
            && !matches!(c, '\u{0e00}'..='\u{0eff}' | '\u{3040}'..='\u{9fff}')
    };
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = if joins(first) {
            rest.len() - rest.trim_start_matches(joins).len()
        } else {
            first.len_utf8()
        };
        let (token, after) = rest.split_at(length);
        tokens.push(token);
        rest = after;
    }
    tokens
}
