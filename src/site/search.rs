//! The files that a static site's search reads in the browser.

use crate::error::Result;
use crate::registry::Registry;
use crate::registry::lookup::resolve;
use crate::registry::lookup::resource::Resource;
use crate::registry::search::{IndexedText, identifiers};
use crate::web::links::{Links, SitePaths};
use serde_json::{Map, Value, json};

/// The path of the file that has every term with its texts.
pub const TERMS: &str = "static/search.json";

/// The path of the JSON file that describes each vocabulary for the site's search. For each, it
/// gives the term lists to search, the languages into which its pages are translated, and the texts
/// that someone may type before a term's name, such as the prefix `herb:`.
pub const LISTS: &str = "static/search-lists.json";

/// The path of the file that gives, for the IRI of each term version, the term's vocabulary and name, the date and
/// the page. A search loads it only if it may be such an IRI.
pub const VERSIONS: &str = "static/search-versions.json";

pub fn files(registry: &Registry, places: &SitePaths) -> Result<[(String, String); 3]> {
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
    let mut versions = Map::new();
    for vocabulary in snapshot.vocabularies().to_vec() {
        for (iri, resource) in resolve::resources(&mut snapshot, &vocabulary)? {
            if let Resource::TermVersion { name, date } = resource {
                let page =
                    places.paths.get(&Links::default().version(vocabulary.name(), &name, date));
                versions.insert(iri.to_string(), json!([vocabulary.name(), name, date, page]));
            }
        }
    }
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
            "starts": identifiers::starts(vocabulary, &snapshot.prefixes()),
        });
        lists.insert(vocabulary.name().to_owned(), about);
    }
    Ok([(TERMS, Value::from(terms)), (LISTS, lists.into()), (VERSIONS, versions.into())]
        .map(|(path, json)| (path.to_owned(), json.to_string())))
}
