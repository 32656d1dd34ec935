//! Suggests the settings that would explain a header that is not known.

use super::columns::Headers;
use super::header_keys::key_for;
use super::header_row::is_prefixed_name;
use super::{everyday, languages, name_column, successors};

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
        && let Some(property) = headers.nearest_property(start.trim())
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
    match headers.nearest_property(name) {
        Some(property) => suggest(&property, "the nearest property; check that it is meant"),
        None => suggest("ignore", "or a property, such as \"skos:note\""),
    }
}
