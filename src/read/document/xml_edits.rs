//! Edits that are made to the text of an XML file before a parser sees it.

use crate::sorting::SharedSort;
use std::ops::Range;

/// The replacement of one stretch of a file's text.
pub struct XmlEdit {
    /// The range of bytes to replace.
    pub place: Range<usize>,
    /// The text that replaces the bytes in `place`.
    pub text: String,
}

/// Returns the text with the edits made. They may come in any order, but must not overlap.
pub fn apply_edits(text: &str, mut edits: Vec<XmlEdit>) -> String {
    edits.shared_sort_by_key(|edit| edit.place.start);
    let mut edited = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        edited.extend([&text[copied..edit.place.start], &edit.text]);
        copied = edit.place.end;
    }
    edited.push_str(&text[copied..]);
    edited
}
