//! Labelled links to the terms that a report names by their IRIs.

use super::presenter::Presenter;
use super::values::PresentedValue;
use crate::rdf::Iri;
use crate::registry::browse::browser::Browser;
use crate::registry::browse::values;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::web::http::{Request, Result};
use rustc_hash::FxHashMap;

/// Each link needs a look-up, so any terms after this many are shown only as their IRIs.
const MOST_LINKED: usize = 5000;

#[derive(Default)]
pub struct TermLinks(FxHashMap<String, PresentedValue>);

impl TermLinks {
    /// Looks up those of some `texts` that are IRIs with a page in the registry, as they are now.
    pub fn of<'t>(
        request: &Request,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        texts: impl Iterator<Item = &'t str>,
    ) -> Result<Self> {
        let browser = &mut Browser::new(
            snapshot,
            vocabulary,
            vocabulary.newest(),
            None,
            request.own_languages(),
        );
        let links = &request.links.not_before(vocabulary.newest().date);
        let presenter = Presenter { links, vocabulary: vocabulary.name(), day: links.day };
        let mut found = FxHashMap::default();
        for iri in texts.filter(|text| text.parse::<Iri>().is_ok()) {
            if found.len() < MOST_LINKED
                && !found.contains_key(iri)
                && let Some(target) = values::with_a_page(browser, iri)?
            {
                found.insert(iri.to_owned(), presenter.link(&target));
            }
        }
        Ok(Self(found))
    }

    pub fn get(&self, iri: &str) -> Option<&PresentedValue> {
        self.0.get(iri)
    }
}
