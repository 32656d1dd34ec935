//! Replacing stretches of a text, and leaving the rest as it is.

use std::ops::Range;

#[derive(Debug, Clone)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// Applies edits that do not overlap.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut ordered = Vec::from_iter(edits);
    ordered.sort_by_key(|edit| edit.range.start);
    let (mut edited, mut done) = (String::with_capacity(text.len()), 0);
    for edit in ordered {
        edited.extend([&text[done..edit.range.start], &edit.text]);
        done = edit.range.end;
    }
    edited + &text[done..]
}
