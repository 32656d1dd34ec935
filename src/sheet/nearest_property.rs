//! Finds the property that an unknown header most probably means.

use super::kinds::Usage;
use super::{everyday, properties};
use crate::rdf::{Dictionary, last_segment};
use crate::settings::Settings;
use crate::text::nearest;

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

/// Finds the property whose name is most like a header, or like one of its words. The properties
/// that the vocabulary already uses come first.
pub fn find(
    dictionary: &Dictionary,
    settings: &Settings,
    usage: &Usage,
    header: &str,
) -> Option<String> {
    let prefixes = settings.prefixes();
    let by_local_name = |iri: String| {
        let name = everyday::key(last_segment(&iri));
        (name, prefixes.curie(&iri).unwrap_or(iri))
    };
    let mut used: Vec<String> = usage.keys().map(|&id| dictionary.text(id).to_owned()).collect();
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
