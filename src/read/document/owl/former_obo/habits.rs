//! Rewrites the lines of an OBO file that common OBO tools accept but `horned-owl`'s grammar does
//! not, where their meaning is clear.

use std::borrow::Cow;

/// Rewrites the irregular lines of an OBO file, such as a name with an unescaped `{`, into the form
/// that `horned-owl`'s grammar accepts. Every line keeps its number, and ends in a line feed.
pub fn regularised(text: &str) -> String {
    let mut regular = String::with_capacity(text.len() + 1);
    let mut is_header = true;
    for line in text.lines() {
        is_header &= !line.trim_start().starts_with('[');
        let line = match line.trim_start().split_once(':') {
            Some((tag @ ("name" | "comment" | "remark"), value)) => {
                // In the file's header, a line cannot end in `{…}` qualifiers or a `!` comment, so
                // the whole value is text.
                let end = if is_header { value.len() } else { end_of_free_text(value) };
                let (free_text, rest) = value.split_at(end);
                format!("{tag}:{}", escaped(free_text) + rest).into()
            }
            Some(("synonym", value)) => with_scope(value)
                .map_or(Cow::Borrowed(line), |value| format!("synonym:{value}").into()),
            // The grammar allows no `!` comment on a line of the header, so it is cut off.
            Some(_) if is_header && !line.contains('"') => {
                line.split(" !").next().unwrap_or(line).into()
            }
            _ => line.into(),
        };
        regular.extend([&line, "\n"]);
    }
    regular
}

/// Returns the offset at which the text of an OBO value ends. That is where trailing qualifiers
/// such as `{source="x"}` or a `!` comment start, or else the end of `text`.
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

/// Puts a backslash before each `{` and `!` that lacks one. In an OBO value, those characters would
/// otherwise start qualifiers or a comment.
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

/// Adds `RELATED` to the value of an OBO `synonym` line that does not say how close the synonym is,
/// as `EXACT` or `BROAD` would. `RELATED` is the default in OBO 1.2. Returns `None` if the value
/// needs no change.
fn with_scope(value: &str) -> Option<String> {
    let mut quotes =
        value.match_indices('"').map(|(at, _)| at).filter(|&at| !value[..at].ends_with('\\'));
    let (text, rest) = value.split_at(quotes.nth(1)? + 1);
    (rest.trim().is_empty() || rest.trim_start().starts_with('['))
        .then(|| format!("{text} RELATED {rest}"))
}
