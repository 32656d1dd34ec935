//! Support for the SPARQL parser: a deep stack to run it on, and error messages that point at the
//! mistake.

use super::ReadError;
use crate::rdf::Prefixes;
use std::path::Path;

/// Turns the parser's `message` about `text` into an error with a position and a plainer cause.
/// `prefixes` are the prefixes that the text may use without declaring them.
pub fn explain(file: &Path, text: &str, message: &str, prefixes: &Prefixes) -> ReadError {
    match syntax_error(text, message, prefixes) {
        (Some(offset), cause) => ReadError::new(file, cause).at(text, offset),
        (None, cause) => ReadError::new(file, cause),
    }
}

/// Explains a syntax error as [`explain`] does, with a hint about two common mistakes in updates.
pub fn explain_update(file: &Path, text: &str, message: &str, prefixes: &Prefixes) -> ReadError {
    // Two common mistakes are a blank node in DELETE, and a missing `;` between operations. The
    // SPARQL parser notices them only at the next operation or at the end of the text. Its message
    // then ends in `GRAPH` or `[_]`, as the last thing that it expected.
    let hint = if message.ends_with("GRAPH") || message.ends_with("[_]") && !message.contains("\\u")
    {
        "; is there a blank node in DELETE, or no `;` between operations, before this"
    } else {
        ""
    };
    explain(file, text, &format!("{message}{hint}"), prefixes)
}

/// Extracts the byte offset and the cause from the parser's message, which has the form
/// `error at LINE:COLUMN: expected …`. Any other message is returned whole, with no offset.
fn syntax_error(text: &str, message: &str, prefixes: &Prefixes) -> (Option<usize>, String) {
    let place = message.strip_prefix("error at ").and_then(|rest| {
        let (place, expected) = rest.split_once(": ")?;
        let (line, column) = place.split_once(':')?;
        let line = line.parse::<usize>().ok()?;
        let column = column.parse::<usize>().ok()?;
        let start: usize =
            text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let within = text[start..].char_indices().nth(column.saturating_sub(1));
        Some((within.map_or(text.len(), |(at, _)| start + at), expected))
    });
    let Some((offset, expected)) = place else { return (None, message.to_owned()) };
    if let Some(name) = undeclared_prefix(text, offset, prefixes) {
        return (
            Some(offset),
            format!("the prefix `{name}:` is not declared; add its PREFIX line"),
        );
    }
    // The parser's list of what it expected mixes tokens with error messages from its grammar
    // rules. An item that starts with a letter and has at least four words is taken to be such a
    // message.
    let items = expected.trim_start_matches("expected ").trim_start_matches("one of ").split(", ");
    let mut complaints =
        items.filter(|item| item.starts_with(char::is_alphabetic) && item.matches(' ').count() > 2);
    let near: String =
        text[..offset].trim_end().chars().rev().take(30).take_while(|&c| c != '\n').collect();
    let near: String = near.chars().rev().collect();
    let cause = match complaints.next() {
        Some(complaint) if complaint.contains("an expression with a variable that is unbound") => {
            "an expression in SELECT has a variable that is neither grouped nor aggregated; if that \
             is the alias of an aggregate, write the aggregate again in its place"
                .to_owned()
        }
        Some(complaint) => complaint.replace("is unbound", "is neither grouped nor aggregated"),
        None if expected.contains(r#""\\U", "\\u", [_]"#) => "a string is not closed".to_owned(),
        None if text.trim().is_empty() => "it is empty".to_owned(),
        None if expected.len() > 120 || expected.ends_with("[_]") => {
            format!("this is not valid SPARQL, near `{}`", near.trim())
        }
        None => format!("{expected}, near `{}`", near.trim()),
    };
    (Some(offset), cause)
}

/// Looks for an undeclared prefix near the offset of an error. The parser stops at the end of a
/// prefixed name that it cannot expand, or a little after it.
fn undeclared_prefix<'a>(text: &'a str, offset: usize, prefixes: &Prefixes) -> Option<&'a str> {
    let is_name = |c: char| c.is_alphanumeric() || "_-.:".contains(c);
    let start =
        text[..text.floor_char_boundary(offset.saturating_sub(20))].trim_end_matches(is_name).len();
    let end = text.len() - text[offset..].trim_start_matches(is_name).len();
    let is_declared = |name: &str| {
        let declares =
            |(at, _): (usize, &str)| text[..at].trim_end().to_ascii_lowercase().ends_with("prefix");
        prefixes.iter().any(|(known, _)| known == name)
            || text.match_indices(&format!("{name}:")).take(5).any(declares)
    };
    let words = text[start..end].split(|c: char| c.is_whitespace() || "{}()[],;^|!=".contains(c));
    let names = words
        .filter(|word| word.chars().all(is_name))
        .filter_map(|word| Some(word.split_once(':')?.0));
    names.into_iter().find(|&name| name != "_" && !is_declared(name))
}

/// Runs `work` on a stack deep enough for the parser and the planner, which recurse once for
/// each operand of a long expression.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(256 << 20);
        let thread = builder.spawn_scoped(scope, crate::limits::inherited(work))?;
        thread.join().map_err(|_| std::io::Error::other("the parser stopped unexpectedly"))
    })
}
