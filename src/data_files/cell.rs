//! Finds the words in a table's cell that may be identifiers (IRIs, CURIEs or ids such as
//! `GO_0005634`). It also decides whether the cell is a list of identifiers, or a sentence that
//! mentions some.

use std::ops::Range;

/// The characters that separate the values in a cell that has several.
const SEPARATORS: [char; 4] = ['|', ';', ',', '\n'];

fn ends_a_word(c: char) -> bool {
    c.is_whitespace() || matches!(c, '|' | ';' | ',' | '"' | '\'' | '<' | '>') || bracket(c) != 0
}

/// Returns 1 for an opening bracket, -1 for a closing one, and 0 for any other character.
fn bracket(c: char) -> isize {
    isize::from(matches!(c, '(' | '[' | '{')) - isize::from(matches!(c, ')' | ']' | '}'))
}

pub fn is_one_word(text: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-'..=b':' | b'_');
    !text.is_empty() && (text.bytes().all(is_plain) || !text.contains(ends_a_word))
}

/// Whether a byte is a joint, which is a character that joins identifiers into one word, as in
/// `A:1^B:2` and `size=A:1`, or that divides a URL into parts.
fn is_joint(byte: u8) -> bool {
    matches!(byte, b'^' | b'+' | b'=' | b'/' | b'&' | b'#' | b'?')
}

/// Whether a text is a single word that cannot be divided further. It must have no character such
/// as `^`, `=` or `/` (see [`is_joint`]), and must not end in a full stop.
pub fn is_one_piece(text: &str) -> bool {
    is_one_word(text) && !text.ends_with('.') && !text.bytes().any(is_joint)
}

/// Splits the word at `text[word]` at characters such as `^`, `=` and `/` (see [`is_joint`]), and
/// returns the range of each part in `text`. If a part has an escaped slash (`%2F`), only what
/// follows the last such slash is returned.
pub fn parts(text: &str, word: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut start = word.start;
    text.as_bytes()[word].split(|&byte| is_joint(byte)).map(move |part| {
        let name_start = match part.windows(2).rposition(|pair| pair == b"2F") {
            Some(at) if part.contains(&b'%') => at + 2,
            _ => 0,
        };
        let range = start + name_start..start + part.len();
        start = range.end + 1;
        range
    })
}

/// Whether a word is only identifiers such as CURIEs that are joined together, as in
/// `A:1^size=B:2`. Each may come after a key such as `size=`. Any other word that contains
/// characters such as `^`, `=` or `/` is taken for a URL or a path, which would break if a term
/// inside it were replaced.
pub fn joins_identifiers(word: &str) -> bool {
    let is_identifier_or_key =
        |part: Range<usize>| word[part.clone()].contains(':') || word[part.end..].starts_with('=');
    !word.contains(":/") && parts(word, 0..word.len()).all(is_identifier_or_key)
}

/// Returns the byte range of `text` without its leading and trailing white space.
pub fn trimmed(text: &str) -> Range<usize> {
    let end = text.trim_end().len();
    end - text[..end].trim_start().len()..end
}

/// Splits a cell at `|`, `;`, `,` and line breaks, and returns the range of each value without the
/// white space around it.
pub fn values(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    let ranges = text.split(SEPARATORS).map(move |value| {
        let inner = trimmed(value);
        let offset = start;
        start += value.len() + 1;
        offset + inner.start..offset + inner.end
    });
    ranges.filter(|range| !range.is_empty())
}

/// Returns the first value of a cell, if it has more than one.
pub fn first_of_several(text: &str) -> Option<&str> {
    let end = text.bytes().position(|byte| matches!(byte, b'|' | b';' | b',' | b'\n'))?;
    Some(text[..end].trim_end())
}

/// The words of a cell that look like an IRI, a CURIE or an id such as `GO_0005634`.
pub struct CellIdentifiers {
    pub words: Vec<Range<usize>>,
    /// Whether the identifiers (such as CURIEs) are the cell's values, as in `A:1 | A:2`,
    /// `A:1 (red)`, `red [A:1]` or `A:1 ! red`. Otherwise they are part of a sentence. They are
    /// then not replaced, because its author may well mean a deprecated term and not its successor.
    pub are_values: bool,
}

pub fn identifiers(text: &str) -> CellIdentifiers {
    let mut found = CellIdentifiers { words: Vec::new(), are_values: true };
    // A cell may have several values, separated by characters such as `|`. For the value that is
    // being read, `ids` counts the identifiers (such as CURIEs) and `others` counts the other
    // words. Index 0 is for words outside brackets, and index 1 for those in brackets or after a
    // `!`, which starts a comment.
    let mut ids = [0_usize; 2];
    let mut others = [0_usize; 2];
    let mut start = 0;
    let mut depth = 0_usize;
    let mut is_in_comment = false;
    for (at, c) in text.char_indices().chain([(text.len(), '\n')]).filter(|&(_, c)| ends_a_word(c))
    {
        let word = &text[start..at];
        let side = usize::from(depth > 0 || is_in_comment);
        match word {
            "" | "=" => {}
            "!" => is_in_comment = true,
            _ if word.trim_end_matches(':').contains([':', '_']) => {
                ids[side] += 1;
                found.words.push(start..start + word.trim_end_matches(['.', '?', '!']).len());
            }
            _ => others[side] += 1,
        }
        start = at + c.len_utf8();
        depth = depth.saturating_add_signed(bracket(c));
        if at == text.len() || depth == 0 && SEPARATORS.contains(&c) {
            let is_mixed = (0..2).any(|side| ids[side] > 0 && others[side] > 0);
            found.are_values &= !is_mixed && (ids != [0, 0] || others[0] <= 1);
            ids = [0; 2];
            others = [0; 2];
            is_in_comment = false;
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::identifiers;

    #[test]
    fn a_list_of_identifiers_is_told_from_a_sentence() {
        for list in [
            "A:1|A:2",
            "A:1 A:2",
            "<http://example.org/a>",
            "A:1 (dark red), A:2 (blue, pale)",
            "dark red [A:1]; other",
            "A:1 ! dark red",
            r#"["A:1", "A:2"]"#,
        ] {
            assert!(identifiers(list).are_values, "{list}");
        }
        for sentence in ["was A:1 before", "Old (see A:1)", "It was wrong, A:1", "Note: A:1"] {
            assert!(!identifiers(sentence).are_values, "{sentence}");
        }
    }
}
