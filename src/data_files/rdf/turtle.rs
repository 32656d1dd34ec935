//! Finds the IRIs in Turtle, TriG, N-Triples, N-Quads and SPARQL, which all write them alike.

use super::{IriRole, Rename, is_annotated_source, is_plain_name, resolve};
use crate::data_files::edit::Edit;
use std::collections::BTreeMap;
use std::ops::Range;

/// The `@base` or `@prefix` directive that is being read, and whose IRI is still to come. `Prefix`
/// holds the prefix's name once that has been read.
enum Directive {
    Base,
    Prefix(Option<String>),
}

/// Calls `rename` with each IRI in a Turtle or SPARQL text, and returns the edits that write the
/// new IRIs which it gives. The text must be valid. `prefixes` are the prefixes that the text may
/// use without declaring them.
pub fn edits(text: &str, mut prefixes: BTreeMap<String, String>, rename: Rename<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut base = String::new();
    let mut declaration = None;
    let mut next_role = IriRole::Described;
    for range in tokens(text) {
        let token = &text[range.clone()];
        if token.starts_with(|c: char| c == '#' || c.is_whitespace()) {
            continue;
        }
        let role = next_role;
        // The next token is a subject if this one is a full stop or a brace, or belongs to a prefix
        // or base declaration. The last case is needed because `PREFIX` and `BASE`, unlike
        // `@prefix` and `@base`, end without a full stop.
        let ends_a_statement = matches!(token, "." | "{" | "}") || declaration.is_some();
        next_role = if ends_a_statement { IriRole::Described } else { IriRole::Used };
        let mut rename = |iri: &str, offset| {
            if is_annotated_source(iri) {
                next_role = IriRole::Described;
            }
            rename(iri, offset, role)
        };
        if let Some(written) = token.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            let iri = resolve(&base, &unescape(written));
            match declaration.take() {
                Some(Directive::Base) => base = iri,
                Some(Directive::Prefix(Some(name))) => {
                    prefixes.insert(name, iri);
                }
                Some(Directive::Prefix(None)) => {}
                None => {
                    if let Some(new) = rename(&iri, range.start) {
                        edits.push(Edit { range, text: format!("<{new}>") });
                    }
                }
            }
        } else if token.starts_with(['"', '\'']) {
            continue;
        } else if let Some((prefix, local)) = token.split_once(':') {
            if let Some(Directive::Prefix(name)) = &mut declaration {
                *name = Some(prefix.to_owned());
            } else if let Some(namespace) = prefixes.get(prefix)
                && let Some(new) =
                    rename(&[namespace, &*local.replace('\\', "")].concat(), range.start)
            {
                edits.push(Edit { range, text: spell(&new, prefix, &prefixes) });
            }
        } else if token.trim_start_matches('@').eq_ignore_ascii_case("prefix") {
            declaration = Some(Directive::Prefix(None));
        } else if token.trim_start_matches('@').eq_ignore_ascii_case("base") {
            declaration = Some(Directive::Base);
        }
    }
    edits
}

/// Returns the offset of each string in a text, with what it has between its quotation marks.
pub fn strings(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let strings = tokens(text).filter(|token| text[token.start..].starts_with(['"', '\'']));
    strings.map(|token| (token.start, text[token].trim_matches(['"', '\''])))
}

fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let token_at = |at: usize| (at < text.len()).then(|| at..at + token_length(&text[at..]));
    std::iter::successors(token_at(0), move |last| token_at(last.end))
}

/// Writes the IRI of a successor as a prefixed name. It first tries `prefix`, with which the file
/// wrote the deprecated term, and then the file's other `prefixes`. If no prefix fits, the IRI is
/// written whole.
fn spell(iri: &str, prefix: &str, prefixes: &BTreeMap<String, String>) -> String {
    let mut candidates = prefixes.get_key_value(prefix).into_iter().chain(prefixes);
    let short = candidates.find_map(|(name, namespace)| {
        let local = iri.strip_prefix(namespace.as_str()).filter(|local| is_plain_name(local))?;
        Some(format!("{name}:{local}"))
    });
    short.unwrap_or_else(|| format!("<{iri}>"))
}

/// Returns the length of the comment, string, IRI or word with which a text starts. Any other
/// character is a token of its own.
fn token_length(text: &str) -> usize {
    let first = text.chars().next().unwrap_or_default();
    match first {
        '#' => text.find(['\n', '\r']).unwrap_or(text.len()),
        '"' | '\'' => string_length(text.as_bytes()),
        // In a query, `<` may also be the operator "less than", and then starts no IRI.
        '<' => match text[1..].find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c)) {
            Some(end) if text[1 + end..].starts_with('>') => end + 2,
            _ => 1,
        },
        '?' | '$' | '@' | '0'..='9' => {
            let is_inside = |c: char| c.is_alphanumeric() || c == '_' || c == '-' && first == '@';
            text[1..].find(|c| !is_inside(c)).map_or(text.len(), |end| end + 1)
        }
        _ if first.is_alphabetic() || matches!(first, '_' | ':') => word_length(text),
        _ => first.len_utf8(),
    }
}

fn string_length(text: &[u8]) -> usize {
    let quotes = if text.starts_with(&[text[0]; 3]) { &text[..3] } else { &text[..1] };
    let mut at = quotes.len();
    while at < text.len() && !text[at..].starts_with(quotes) {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + quotes.len())
}

/// Returns the length of the keyword or prefixed name with which a text starts. A name may have
/// full stops inside it, but a full stop at its end closes the statement.
fn word_length(text: &str) -> usize {
    let mut length = 0;
    let mut is_escaped = false;
    for (at, c) in text.char_indices() {
        let is_inside =
            is_escaped || c.is_ascii_alphanumeric() || !c.is_ascii() || "_-:%\\".contains(c);
        if is_inside {
            length = at + c.len_utf8();
        } else if c != '.' {
            break;
        }
        is_escaped = !is_escaped && c == '\\';
    }
    length
}

/// Reads escapes such as `\u00E9`, which are the only ones that an IRI can have.
fn unescape(iri: &str) -> String {
    let mut parts = iri.split('\\');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let end = if part.starts_with('U') { 9 } else { 5 };
        let code = part.get(1..end).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        if let Some(character) = code.and_then(char::from_u32) {
            text.push(character);
        }
        text.push_str(part.get(end..).unwrap_or_default());
    }
    text
}
