//! Works around a fault of Oxigraph's SPARQL parser, which drops the alias in `GROUP BY (?a AS ?b)`
//! when the expression before `AS` is a bare variable.

use crate::read::token_ends::{comment_length, end_of_iri_characters, string_length};
use std::borrow::Cow;

/// Returns the text with each `(?a AS ?b)` in a `GROUP BY` clause rewritten as `(COALESCE(?a) AS
/// ?b)`. The value is the same, and the parser keeps the alias.
pub fn with_aliases_kept(text: &str) -> Cow<'_, str> {
    let mut rewritten = String::new();
    let mut copied = 0;
    let mut is_in_group_by = false;
    // The last three tokens, each with its offset. The newest is last.
    let mut recent = [(0, ""); 3];
    for (offset, token) in tokens(text) {
        recent = [recent[1], recent[2], (offset, token)];
        let [(_, first), (start, second), _] = recent;
        if second.eq_ignore_ascii_case("GROUP") && token.eq_ignore_ascii_case("BY") {
            is_in_group_by = true;
        } else if matches!(token, "{" | "}") {
            is_in_group_by = false;
        }
        let is_an_alias =
            first == "(" && second.starts_with(['?', '$']) && token.eq_ignore_ascii_case("AS");
        if is_in_group_by && is_an_alias {
            rewritten.extend([&text[copied..start], "COALESCE(", second, ")"]);
            copied = start + second.len();
        }
    }
    if copied == 0 { text.into() } else { (rewritten + &text[copied..]).into() }
}

/// Returns the words, strings, IRIs and punctuation marks of a text, each with its byte offset.
/// Comments and white space are left out.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    let all = std::iter::from_fn(move || {
        let rest = &text[offset..];
        let token = (offset, &rest[..token_length(rest)?]);
        offset += token.1.len();
        Some(token)
    });
    all.filter(|(_, token)| !token.starts_with(|c: char| c == '#' || c.is_whitespace()))
}

/// Returns the length in bytes of the first token. Returns `None` if the text is empty, or ends
/// before a string or a possible IRI is closed.
fn token_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let is_of_a_word = |c: char| c.is_alphanumeric() || "?$_:".contains(c);
    Some(match first {
        '#' => comment_length(text.as_bytes()),
        '\\' => 1 + text[1..].chars().next()?.len_utf8(),
        '"' | '\'' => string_length(text.as_bytes())?,
        '<' => {
            let end = end_of_iri_characters(&text.as_bytes()[1..])? + 1;
            if text[end..].starts_with('>') { end + 1 } else { 1 }
        }
        _ if is_of_a_word(first) => text.find(|c| !is_of_a_word(c)).unwrap_or(text.len()),
        _ => first.len_utf8(),
    })
}
