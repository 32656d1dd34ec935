//! Replaces byte ranges of a text, and leaves the rest as it is.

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
    pieces(text, ordered).collect()
}

/// Returns the pieces of an edited text, which are alternately unchanged text and the new text of
/// an edit. The edits must be in order of position.
pub fn pieces<'a>(
    text: &'a str,
    edits: impl IntoIterator<Item = &'a Edit>,
) -> impl Iterator<Item = &'a str> {
    let mut done = 0;
    edits.into_iter().map(Some).chain([None]).flat_map(move |edit| match edit {
        Some(Edit { range, text: new }) => {
            let unchanged = &text[done..range.start];
            done = range.end;
            [unchanged, new]
        }
        None => [&text[done..], ""],
    })
}
