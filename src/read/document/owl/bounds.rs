//! Checks a file in one of the OWL syntaxes against the limits on nesting and size, before a parser
//! sees it.

use super::{OwlSyntax, SourceText};
use crate::limits::{Exceeded, NESTING, expanded_bytes};
use crate::read::ReadError;

/// A prefix whose IRI has at most this many bytes is considered harmless. A longer one could make a
/// small file huge once its prefixes are expanded.
const ORDINARY_PREFIX: usize = 200;

pub fn admit(source: SourceText<'_>, syntax: OwlSyntax) -> Result<(), ReadError> {
    let text = source.text;
    let prefix_lengths: Vec<usize> = match syntax {
        // OWL/XML needs no check here, because `xml::with_full_iris` checks the limits while it
        // expands the file's IRIs.
        OwlSyntax::Xml => return Ok(()),
        OwlSyntax::Obo => {
            let sets_a_prefix = |line: &&str| {
                ["idspace:", "ontology:", "default-namespace:"]
                    .iter()
                    .any(|tag| line.trim_start().starts_with(tag))
            };
            text.lines().filter(sets_a_prefix).map(str::len).collect()
        }
        OwlSyntax::Functional | OwlSyntax::Manchester => {
            if let Some(offset) = too_deep(text) {
                return Err(source.error(Exceeded(NESTING)).at(text, offset));
            }
            // The parser would panic on a cardinality that does not fit in 32 bits.
            let is_huge = |token: &str| {
                token.bytes().all(|byte| byte.is_ascii_digit()) && token.parse::<u32>().is_err()
            };
            if syntax == OwlSyntax::Functional
                && let Some((offset, _)) = tokens(text).find(|(_, token)| is_huge(token))
            {
                return Err(source.error("this cardinality is too large").at(text, offset));
            }
            let declarations = tokens(text)
                .map(|(_, token)| token)
                .take_while(|token| !token.trim_end_matches(':').eq_ignore_ascii_case("Ontology"));
            declarations.filter(|token| token.starts_with('<')).map(str::len).collect()
        }
    };
    let longest = prefix_lengths.into_iter().max().filter(|&length| length > ORDINARY_PREFIX);
    let growth = longest
        .map_or(0, |length| length.saturating_mul(text.split([' ', '\t', '\n', '(', ',']).count()));
    expanded_bytes(text)
        .admit(growth)
        .map_err(|error| source.error(format!("with its prefixes expanded, it could be {error}")))
}

/// Returns the byte offset at which a text first exceeds the limit on nesting. Manchester syntax
/// also nests without brackets, as in `p some q some C`.
fn too_deep(text: &str) -> Option<usize> {
    let most = NESTING.value();
    // A keyword such as `some` adds to `depth` without a bracket. `outer` holds the depth just
    // inside each open bracket, to which `depth` returns at a separator such as `,` or `and`.
    let mut depth = 0;
    let mut outer = Vec::new();
    for (at, token) in tokens(text) {
        match token.to_ascii_lowercase().as_str() {
            "(" | "[" | "{" => {
                depth += 1;
                outer.push(depth);
            }
            ")" | "]" | "}" => depth = outer.pop().map_or(0, |opened: usize| opened - 1),
            "some" | "only" | "not" | "min" | "max" | "exactly" | "annotations:" => depth += 1,
            word if matches!(word, "," | "and" | "or") || word.len() > 1 && word.ends_with(':') => {
                depth = outer.last().copied().unwrap_or_default()
            }
            _ => {}
        }
        if depth > most {
            return Some(at);
        }
    }
    None
}

/// Splits text in OWL's functional or Manchester syntax into tokens, each with its byte offset.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end;
        let first = text[end..].chars().next()?;
        end += token_length(&text[start..]).max(first.len_utf8());
        Some((start, &text[start..end]))
    })
}

/// Returns the length of the string, comment, IRI or word that a text starts with.
fn token_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let end = match bytes[0] {
        b'"' => {
            let mut at = 1;
            while bytes.get(at).is_some_and(|&byte| byte != b'"') {
                at += if bytes[at] == b'\\' { 2 } else { 1 };
            }
            Some((at + 1).min(text.len()))
        }
        b'#' => text.find('\n'),
        // A `<` need not start an IRI. In a restriction such as `[< 5]` it is a less-than sign, and
        // a token of its own.
        b'<' => text[1..]
            .find(['<', '>', '"', ' ', '\t', '\n'])
            .map(|end| if bytes[end + 1] == b'>' { end + 2 } else { 1 }),
        _ => text.find(|c: char| c.is_whitespace() || "()[]{},\"#<".contains(c)),
    };
    end.unwrap_or(text.len())
}
