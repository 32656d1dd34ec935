//! The copies of a site's pages in other languages. A file server cannot choose a language for the
//! reader, so each translation is a file of its own beside the page's `index.html`.

use super::layout::{SiteFile, SiteLayout};
use super::path_allocator::NO_PAGE;
use crate::error::Result;
use crate::registry::RegistrySnapshot;
use crate::registry::browse::languages::{self, LanguageCoverage};
use crate::web::Theme;
use crate::web::links::{encode, translation_file, with_parameter};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// Returns the name of the vocabulary that an address is about, if its page gets copies. The name is empty for
/// the home page and the search. The pages of single versions and releases are too many to copy.
fn copied_with(address: &str) -> Option<&str> {
    let path = address.split('?').next().unwrap_or_default();
    match Vec::from_iter(path.split('/'))[..] {
        ["", "" | "search"] => Some(""),
        ["", "vocabularies", name]
        | ["", "vocabularies", name, "tree" | "reference" | "releases" | "translations"]
        | ["", "vocabularies", name, "terms", _]
        | ["", "vocabularies", name, "terms", _, "referrers"] => Some(name),
        _ => None,
    }
}

/// Returns the languages of each vocabulary's pages, with its own first. The empty name has those of the pages
/// that belong to no vocabulary.
fn languages_by_vocabulary(
    snapshot: &mut RegistrySnapshot,
) -> Result<HashMap<String, Arc<[String]>>> {
    let own_first = |own: &str, mut others: BTreeSet<String>| {
        others.remove(own);
        Arc::from_iter([own.to_owned()].into_iter().chain(others))
    };
    let mut by_vocabulary = HashMap::new();
    let mut all = BTreeSet::new();
    let mut sources = BTreeSet::new();
    for vocabulary in snapshot.vocabularies().to_vec() {
        let own = &vocabulary.settings().language;
        let others = languages::of(snapshot, &vocabulary, LanguageCoverage::Common)?;
        sources.insert(own.clone());
        all.extend(others.iter().chain([own]).cloned());
        by_vocabulary.insert(encode(vocabulary.name()).to_string(), own_first(own, others));
    }
    let shared = sources.first().filter(|_| !sources.contains("en"));
    by_vocabulary.insert(String::new(), own_first(shared.map_or("en", String::as_str), all));
    Ok(by_vocabulary)
}

impl SiteLayout {
    pub(super) fn translations(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        theme: &Theme,
    ) -> Result<()> {
        let by_vocabulary = languages_by_vocabulary(snapshot)?;
        let own =
            by_vocabulary.iter().map(|(name, languages)| (name.clone(), languages[0].clone()));
        self.places.own_languages = own.collect();
        let mut copies = Vec::new();
        for SiteFile { path, address, page } in &self.files {
            let Some(folder) = path.strip_suffix("index.html") else { continue };
            let languages = copied_with(address).and_then(|name| by_vocabulary.get(name));
            let Some(languages) = languages.filter(|languages| languages.len() > 1) else {
                continue;
            };
            let paths = Vec::from_iter(
                languages[1..].iter().map(|tag| format!("{folder}{}", translation_file(tag))),
            );
            if self.allocator.take(&paths, NO_PAGE) {
                self.places.languages.insert(page.clone(), Arc::clone(languages));
                let copy = |(path, tag): (String, &String)| SiteFile {
                    path,
                    address: with_parameter(address, "lang", tag),
                    page: page.clone(),
                };
                copies.extend(paths.into_iter().zip(&languages[1..]).map(copy));
            }
        }
        self.files.extend(copies);
        for name in theme.catalogue.all().iter().map(|messages| messages.file_for_scripts()) {
            self.file(format!("/static/{name}"), "static/", &name);
        }
        Ok(())
    }
}
