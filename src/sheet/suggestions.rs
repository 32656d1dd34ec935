//! Suggests the settings that would explain a header that is not known.

use super::columns::Headers;
use super::header_row::is_prefixed_name;
use super::{everyday, languages, name_column, properties, successors};
use crate::rdf::last_segment;
use crate::text::{collapse_whitespace, nearest};

/// Column headers with the property that each probably means. These words are too ambiguous to be
/// read without a setting, so the property is only suggested to the sheet's author.
const LIKELY: [(&str, &str); 9] = [
    ("status", "vs:term_status"),
    ("author", "dcterms:creator"),
    ("provenance", "dcterms:provenance"),
    ("date", "dcterms:date"),
    ("usage", "skos:scopeNote"),
    ("abbreviation", "skos:altLabel"),
    ("acronym", "skos:altLabel"),
    ("link", "rdfs:seeAlso"),
    ("url", "rdfs:seeAlso"),
];

/// Returns a header on one line, without the asterisk with which people mark a required column.
pub fn tidied(header: &str) -> String {
    collapse_whitespace(header.trim_end_matches('*'))
}

/// Formats a column's header as a TOML key for the `[columns]` table of the settings, in quotation
/// marks if it needs them.
pub fn key_for(header: &str) -> String {
    let header = tidied(header);
    let is_bare = !header.is_empty()
        && header.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if is_bare { header } else { toml::Value::from(header).to_string() }
}

/// A suggested line for the `[columns]` table of the settings, with a remark on when it applies.
pub struct Suggestion {
    key: String,
    pub meaning: String,
    remark: String,
}

impl Suggestion {
    /// Returns the line for `[columns]` that makes the suggestion.
    pub fn line(&self) -> String {
        format!("{} = {}   # {}", self.key, toml::Value::from(self.meaning.as_str()), self.remark)
    }
}

pub fn for_header(headers: &Headers<'_>, header: &str) -> Suggestion {
    let name = if header.ends_with("_id") { header } else { languages::split(header).0 };
    let key = key_for(name);
    let words = everyday::key(name);
    let suggest = |meaning: &str, remark: &str| Suggestion {
        key: key.clone(),
        meaning: meaning.to_owned(),
        remark: remark.to_owned(),
    };
    if ["language", "sprache", "langue", "idioma"].iter().any(|word| words.contains(word))
        || successors::words_of(name).iter().any(|word| word == "lang")
    {
        return suggest("language", "if it gives the language of each row's text");
    }
    if let Some(language) = languages::of_header(header) {
        return Suggestion {
            key: key_for(header),
            ..suggest(&format!("label@{language}"), &format!("or \"definition@{language}\""))
        };
    }
    // The header may end in a country's code by mistake for a language's, as `label_jp` does. The
    // suggestion then states the correct language. Without that, the column's text would be
    // published in the vocabulary's language.
    if let Some((start, code)) = header.trim_end_matches(')').rsplit_once(['_', ' ', '(', '-'])
        && let Some(language) = languages::of_country(code)
        && let Some(property) = nearest_property(headers, start.trim())
    {
        return suggest(
            &format!("{property}@{language}"),
            &format!("{code} is a country, and {language} is its language"),
        );
    }
    if let Some((prefix, _)) = header.split_once(':').filter(|_| is_prefixed_name(header))
        && headers.context.prefixes.namespace_of(prefix).is_none()
    {
        return suggest(
            "ignore",
            &format!("or leave this line out, and declare {prefix} under [prefixes]"),
        );
    }
    if name_column::holds_identifiers(header) {
        return suggest("dcterms:identifier", "or \"term\", if it gives the terms' names");
    }
    match nearest_property(headers, name) {
        Some(property) => suggest(&property, "the nearest property; check that it is meant"),
        None => suggest("ignore", "or a property, such as \"skos:note\""),
    }
}

/// Finds the property whose name is most like a header, or like one of its words. The properties
/// that the vocabulary already uses come first.
pub fn nearest_property(headers: &Headers<'_>, header: &str) -> Option<String> {
    let prefixes = headers.context.scope.settings.prefixes();
    let by_local_name = |iri: String| {
        let name = everyday::key(last_segment(&iri));
        (name, prefixes.curie(&iri).unwrap_or(iri))
    };
    let mut used: Vec<String> =
        headers.usage.keys().map(|&id| headers.dictionary.text(id).to_owned()).collect();
    used.sort();
    let everyday = everyday::spellings()
        .map(|(meaning, _, word)| (everyday::key(word), meaning.in_settings().to_owned()));
    let likely = LIKELY.into_iter().map(|(word, property)| (word.to_owned(), property.to_owned()));
    let candidates: Vec<(String, String)> = (used.into_iter().map(by_local_name))
        .chain(everyday)
        .chain(likely)
        .chain(properties::all().map(by_local_name))
        .collect();
    let property_named = |name: &str| {
        candidates.iter().find(|(known, _)| known == name).map(|(_, property)| property.clone())
    };
    let name = everyday::key(header.rsplit(':').next().unwrap_or(header));
    // A header counts as a misspelling of a known property only if at most a quarter of its letters
    // are wrong. Without that limit, short words would often match by chance.
    let misspelt = || {
        let near = nearest(&name, candidates.iter().map(|(known, _)| known.as_str()));
        property_named(
            near.first()
                .filter(|near| strsim::damerau_levenshtein(near, &name) * 4 <= name.len())?,
        )
    };
    let by_word = || {
        header.rsplit(['_', ':', ' ', '-']).find_map(|word| property_named(&everyday::key(word)))
    };
    property_named(&name).or_else(misspelt).or_else(by_word)
}
