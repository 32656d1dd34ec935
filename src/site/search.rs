//! The files that a static site's search reads in the browser.

use crate::error::Result;
use crate::registry::Registry;
use crate::registry::search::{IndexedText, identifiers};
use crate::web::links::{Links, SitePaths};
use serde_json::{Map, Value, json};

/// The path of the file that has every term with its texts.
pub const TERMS: &str = "static/search.json";

/// The path of the JSON file that describes each vocabulary for the site's search. For each, it
/// gives the term lists to search, the languages into which its pages are translated, and the texts
/// that someone may type before a term's name, such as the prefix `herb:`. It also
/// gives the pattern of the IRIs of its terms' versions.
pub const LISTS: &str = "static/search-lists.json";

pub fn files(registry: &Registry, places: &SitePaths) -> Result<[(String, String); 2]> {
    let text = |text: &IndexedText| {
        let mut json = json!(text);
        let words = text.words();
        if words != text.text {
            json["words"] = words.into();
        }
        json
    };
    let path =
        |vocabulary: &str, name: &str| places.paths.get(&Links::default().term(vocabulary, name));
    let mut snapshot = registry.read()?;
    let terms = registry.searchable(|term| {
        let vocabulary = term.vocabulary.name();
        let settings = term.vocabulary.settings();
        let mut json = json!({
            "vocabulary": vocabulary, "name": term.name, "iri": settings.namespace.term(&term.name),
            "path": path(vocabulary, &term.name),
            "language": settings.language, "deprecated": term.is_deprecated,
            "repeated": term.is_repeated, "texts": Vec::from_iter(term.texts.iter().map(text)),
        });
        let successors = term.successors(&mut snapshot, None, &[])?;
        if !successors.is_empty() {
            json["successors"] =
                successors.iter().map(|successor| successor.iri.as_str()).collect();
        }
        Ok(json)
    })?;
    let mut lists = Map::new();
    for vocabulary in snapshot.vocabularies() {
        let covered = snapshot.lists_in(vocabulary, None);
        let page = places.paths.get(&Links::default().vocabulary(vocabulary.name()));
        let languages = page.and_then(|page| places.languages.get(page));
        // The first of the page's languages is the vocabulary's own, so only the rest are
        // translations.
        let translations = languages.map(|languages| &languages[1..]);
        let about = json!({
            "lists": Vec::from_iter(covered.iter().map(|list| list.name())),
            "translations": translations,
            "versions": vocabulary.settings().term_version_iri.to_string(),
            "starts": identifiers::starts(vocabulary, &snapshot.prefixes()),
        });
        lists.insert(vocabulary.name().to_owned(), about);
    }
    Ok([(TERMS, Value::from(terms)), (LISTS, lists.into())]
        .map(|(path, json)| (path.to_owned(), json.to_string())))
}
