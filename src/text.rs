//! Small pieces of wording that messages, reports and pages share.

/// A place in a text. Lines and columns are counted from 1, and a column is one character wide.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct TextPosition {
    pub line: usize,
    pub column: usize,
}

/// Returns whether a character can change how a terminal shows the text around it. Those are the
/// control characters and the ones that override the direction of writing.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' )
}

/// Makes a user's text safe to show on one line, by escaping line breaks and whatever else is
/// unprintable.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { line.extend(c.escape_default()) } else { line.push(c) }
    }
    line
}

/// Makes text safe for a terminal by escaping its unprintable characters, except for line ends and
/// tabs. The escapes have the form `\u001B`. JSON and Turtle both read that form, so escaping does
/// not change the meaning of a document in either format.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let is_layout = matches!(c, '\n' | '\t') || text[at..].starts_with("\r\n");
        if is_unprintable(c) && !is_layout {
            safe.push_str(&format!("\\u{:04X}", u32::from(c)))
        } else {
            safe.push(c)
        }
    }
    safe
}

/// Writes a count with its noun, as in "1 term" or "2 terms".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Returns up to three names that someone who typed `typed` may have meant, the likeliest first.
pub fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(100).collect();
    let mut scored: Vec<(f64, &str)> = (names.into_iter())
        .map(|name| (strsim::normalized_damerau_levenshtein(&typed, &name.to_lowercase()), name))
        .filter(|&(score, _)| score >= 0.6)
        .collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    scored.into_iter().take(3).map(|(_, name)| name).collect()
}

/// Joins items into a list such as "a, b, c".
pub fn comma_separated(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

/// Lists at most `most` items, as in "a, b and 3 more".
pub fn some_of(mut items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let listed = items.by_ref().take(most).collect::<Vec<_>>().join(", ");
    if items.len() > 0 { format!("{listed} and {} more", items.len()) } else { listed }
}

/// Trims a text, and replaces each run of white space inside it with one space.
pub fn collapse_whitespace(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
