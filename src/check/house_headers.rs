//! The settings that a house rule's query gives in comments such as `# severity: error`.
//!
//! Queries that were written for other tools have comments that look alike. So a comment is refused only if it
//! is plainly meant as a header and has a slip in it.

use super::Severity;
use crate::model::View;
use crate::read::ReadError;
use crate::settings::{Edition, HouseRule};
use crate::text::collapse_whitespace;

pub struct Headers {
    pub severity: Severity,
    pub message: String,
    pub view: View,
}

/// One comment, read as a header.
struct Comment<'t> {
    line: usize,
    text: &'t str,
    key: &'t str,
    value: &'t str,
}

impl Headers {
    pub fn read(rule: &HouseRule, edition: Edition) -> Result<Self, ReadError> {
        let mut severity = Severity::Warning;
        let mut message = None;
        let mut title = None;
        // ROBOT's queries expect the ontology as it is, without the links to its versions.
        let is_for_robot =
            collapse_whitespace(&rule.text).contains("?entity ?property ?value WHERE");
        let mut view = if is_for_robot { View::Plain } else { View::Current };
        for Comment { line, text, key, value } in comments(&rule.text, edition) {
            let refusal = |cause: String| ReadError::new(&rule.file(), cause).in_part("line", line);
            let wrong = |choices| Err(refusal(format!("{key} must be {choices}, not {value:?}")));
            let name = key.to_lowercase();
            let word = value.to_lowercase();
            let is_a_slip_for = |choices: &[&str]| {
                key == name && !word.contains(' ')
                    || choices.iter().any(|choice| is_close(choice, &word))
            };
            match (name.as_str(), word.as_str()) {
                ("severity", "error" | "violation") => severity = Severity::Error,
                ("severity", "warning" | "warn" | "info") => severity = Severity::Warning,
                ("severity", _)
                    if is_a_slip_for(&["error", "warning"]) || word.starts_with("error") =>
                {
                    return wrong("error or warning");
                }
                ("view", _) if let Ok(named) = word.parse() => view = named,
                ("view", _) if is_a_slip_for(&["plain", "current", "history"]) => {
                    return wrong("plain, current or history");
                }
                (_, "error" | "warning") if is_close("severity", &name) || key == "level" => {
                    return Err(refusal(format!(
                        "{key:?} is not a header; write severity: {value}"
                    )));
                }
                ("message", _) => message = Some(value),
                ("title", _) => title = title.or(Some(value)),
                _ => title = title.or(Some(text)),
            }
        }
        let unexplained = || format!("breaks the house rule in {}", rule.file().display());
        Ok(Self {
            severity,
            message: message.or(title).map_or_else(unexplained, str::to_owned),
            view,
        })
    }
}

fn is_close(right: &str, typed: &str) -> bool {
    strsim::damerau_levenshtein(right, typed) <= 2
}

/// Splits each comment that has a text into a key and a value. If it ends with the key's colon, the next comment is
/// its value. One that is only a sentence has no key.
fn comments(text: &str, edition: Edition) -> Vec<Comment<'_>> {
    let trimmed = header_comments(text, edition).map(|(line, comment)| {
        (line, comment.trim_start_matches(['#', '+', '@', ' ', '\t']).trim())
    });
    let mut lines = trimmed.filter(|(_, comment)| !comment.is_empty()).peekable();
    let mut comments = Vec::new();
    while let Some((line, text)) = lines.next() {
        let (key, value) = text.split_once([':', '=', ' ']).unwrap_or((text, ""));
        let mut value = value.trim_start_matches([':', '=', ' ']).trim_matches(['"', ' ']);
        let has_a_sign = text[key.len()..].trim_start().starts_with([':', '=']);
        if has_a_sign
            && value.is_empty()
            && let Some((_, next)) =
                lines.next_if(|(_, next)| !next.contains(':') || key.eq_ignore_ascii_case("title"))
        {
            value = next;
        }
        let key = if has_a_sign || !value.contains(' ') { key } else { "" };
        comments.push(Comment { line, text, key, value });
    }
    comments
}

/// Returns the comments of a house rule's file that may hold settings such as `# severity: error`,
/// each with its line number. These are the comments before and after the query. Those in the
/// middle of the query are included only if `edition` does not ignore them.
fn header_comments(text: &str, edition: Edition) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let is_query = |(_, line): &(usize, &str)| {
        let word = line.split_whitespace().next().unwrap_or("#").to_ascii_uppercase();
        let is_prologue = matches!(word.as_str(), "PREFIX" | "BASE") && !line.contains('{');
        !word.starts_with('#') && !is_prologue
    };
    let mut query = lines.clone().filter(is_query).map(|(number, _)| number);
    let first = query.next().unwrap_or(0);
    let inside = first..query.last().unwrap_or(first);
    let headers = lines.filter(move |(number, _)| {
        !inside.contains(number) || !edition.ignores_headers_inside_queries()
    });
    headers.filter_map(|(number, line)| Some((number, line.strip_prefix('#')?)))
}
