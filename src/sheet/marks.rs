//! A value that states its own language or datatype, as `Esche@de` and `"7"^^xsd:integer` do.

use super::kinds::{self, ValueKind};
use super::languages;
use crate::rdf::Prefixes;

/// A value without its mark, and the kind that the mark gives it.
pub struct Marked<'a> {
    pub text: &'a str,
    pub kind: ValueKind,
}

/// Reads the mark of a value in a column of the `usual` kind. Returns `None` if it has none.
///
/// A quoted value may have any language or datatype. An unquoted one may only end in a language's
/// two letters, and only in a column of text in a language. So an e-mail address has no mark.
pub fn read<'a>(value: &'a str, usual: &ValueKind, prefixes: &Prefixes) -> Option<Marked<'a>> {
    if *usual == ValueKind::Iri {
        return None;
    }
    if let Some((text, mark)) = value.strip_prefix('"').and_then(|rest| rest.rsplit_once('"')) {
        if let Some(tag) = mark.strip_prefix('@').and_then(|tag| languages::tag(tag).ok()) {
            return Some(Marked { text, kind: ValueKind::Text(tag) });
        }
        if let Some(Ok(datatype)) =
            mark.strip_prefix("^^").map(|name| kinds::datatype(name, prefixes))
        {
            return Some(Marked { text, kind: ValueKind::Typed(datatype) });
        }
    }
    let (text, tag) = split_language(value).filter(|_| matches!(usual, ValueKind::Text(_)))?;
    Some(Marked { text, kind: ValueKind::Text(tag) })
}

fn split_language(value: &str) -> Option<(&str, String)> {
    let (text, tag) = value.rsplit_once('@')?;
    let tag = languages::tag(tag).ok().filter(|tag| languages::is_code(tag))?;
    // After a space, `@de` is more likely someone's handle or the word "at".
    let follows_word = text.ends_with(|c: char| !c.is_whitespace());
    follows_word.then_some((text, tag))
}

/// Returns the separator in a value such as `Hen@en, Poule@fr`, which is several marked values.
pub fn separator_in(value: &str) -> Option<&'static str> {
    ["\n", "|", ";", ","].into_iter().find(|separator| {
        let before_last = value.rsplit_once(separator).map_or("", |(start, _)| start);
        before_last.split(separator).any(|part| split_language(part.trim()).is_some())
    })
}

/// Returns a stored value as a cell must hold it. That needs a mark only if the value would
/// otherwise seem to have one.
pub fn protected(text: &str, kind: &ValueKind, prefixes: &Prefixes) -> String {
    let is_misread = read(text, kind, prefixes).is_some();
    match kind {
        ValueKind::Text(language) if is_misread => format!("\"{text}\"@{language}"),
        ValueKind::Typed(datatype) if is_misread => format!("\"{text}\"^^<{datatype}>"),
        _ => text.to_owned(),
    }
}

/// Whether a value is a blank node or a list in Turtle's brackets, which xls2rdf would parse.
pub fn is_turtle(value: &str, prefixes: &Prefixes) -> bool {
    let in_brackets = |open, close| value.strip_prefix(open)?.strip_suffix(close);
    let Some(inside) = in_brackets('[', ']').or_else(|| in_brackets('(', ')')) else {
        return false;
    };
    let mut words = inside.split_whitespace().skip_while(|word| *word == "a");
    let is_curie = |word: &str| !word.contains("//") && prefixes.expand(word).is_some();
    words.next().is_some_and(is_curie)
}
