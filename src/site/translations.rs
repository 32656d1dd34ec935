//! The copies of a site's pages in other languages. A file server cannot choose a language for the
//! reader, so each translation is a file of its own beside the page's `index.html`.

use super::layout::{SiteFile, SiteLayout};
use super::path_allocator::NO_PAGE;
use crate::error::Result;
use crate::registry::RegistrySnapshot;
use crate::registry::browse::languages::{self, LanguageCoverage};
use crate::web::links::{encode, translation_file, with_parameter};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// Whether an address leads to a page about a vocabulary's present terms. `rest` is what follows
/// `/vocabularies/NAME` in the address. Only such pages are translated, because the pages of the
/// history are too many to copy.
fn shows_terms(rest: &str) -> bool {
    let path = rest.split('?').next().unwrap_or_default();
    matches!(
        Vec::from_iter(path.split('/'))[..],
        [""] | ["", "tree" | "reference"] | ["", "terms", _] | ["", "terms", _, "referrers"]
    )
}

impl SiteLayout {
    pub(super) fn translations(&mut self, snapshot: &mut RegistrySnapshot) -> Result<()> {
        let mut of_vocabulary = HashMap::<String, Arc<[String]>>::new();
        for vocabulary in snapshot.vocabularies().to_vec() {
            let own = &vocabulary.settings().language;
            let mut others: BTreeSet<String> =
                languages::of(snapshot, &vocabulary, LanguageCoverage::Common)?;
            others.remove(own);
            if !others.is_empty() {
                of_vocabulary.insert(
                    encode(vocabulary.name()).to_string(),
                    [own.clone()].into_iter().chain(others).collect(),
                );
            }
        }
        let mut copies = Vec::new();
        for SiteFile { path, address, page } in &self.files {
            let Some(folder) = path.strip_suffix("index.html") else { continue };
            let Some(rest) = address.strip_prefix("/vocabularies/") else { continue };
            let (name, rest) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
            let Some(languages) = of_vocabulary.get(name) else { continue };
            if !shows_terms(rest) {
                continue;
            }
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
        Ok(())
    }
}
