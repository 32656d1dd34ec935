//! Rewrites lines that OBO's tools accept and the grammar does not, where their meaning is plain.

use std::borrow::Cow;

/// Returns the text with such lines rewritten. Every line keeps its number, and ends in a line
/// feed.
pub fn regularised(text: &str) -> String {
    let mut regular = String::with_capacity(text.len() + 1);
    let mut is_header = true;
    for line in text.lines() {
        is_header &= !line.trim_start().starts_with('[');
        let line = match line.trim_start().split_once(':') {
            Some((tag @ ("name" | "comment" | "remark"), value)) => {
                // A clause of the header can have no qualifiers and no comment.
                let end = if is_header { value.len() } else { end_of_free_text(value) };
                let (free_text, rest) = value.split_at(end);
                format!("{tag}:{}", escaped(free_text) + rest).into()
            }
            Some(("synonym", value)) => with_scope(value)
                .map_or(Cow::Borrowed(line), |value| format!("synonym:{value}").into()),
            // The grammar allows no comment after a clause of the header.
            Some(_) if is_header && !line.contains('"') => {
                line.split(" !").next().unwrap_or(line).into()
            }
            _ => line.into(),
        };
        regular.extend([&line, "\n"]);
    }
    regular
}

/// Returns the offset at which a value's qualifiers or its comment start, or else its length.
fn end_of_free_text(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, c) in text.char_indices() {
        let rest = &text[at..];
        let starts_qualifiers =
            c == '{' && rest.split_once("=\"").is_some_and(|(key, _)| !key.contains([' ', '}']));
        let starts_a_comment = c == '!' && text[..at].ends_with(char::is_whitespace);
        if !is_escaped && (starts_qualifiers || starts_a_comment) {
            return at;
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    text.len()
}

/// Puts a backslash before each `{` and `!` that lacks one. The grammar would otherwise take such
/// a character for the end of the text.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    let mut is_escaped = false;
    for c in text.chars() {
        if !is_escaped && matches!(c, '{' | '!') {
            escaped.push('\\');
        }
        escaped.push(c);
        is_escaped = c == '\\' && !is_escaped;
    }
    escaped
}

/// Adds `RELATED` to a synonym that lacks what OBO calls its scope, such as `EXACT` or `BROAD`.
/// That is the default in OBO 1.2. Returns `None` if the value needs no change.
fn with_scope(value: &str) -> Option<String> {
    let mut quotes =
        value.match_indices('"').map(|(at, _)| at).filter(|&at| !value[..at].ends_with('\\'));
    let (text, rest) = value.split_at(quotes.nth(1)? + 1);
    (rest.trim().is_empty() || rest.trim_start().starts_with('['))
        .then(|| format!("{text} RELATED {rest}"))
}
