//! The terms at the top of a vocabulary's hierarchy, by kind. Finding them reads the whole vocabulary, so they
//! are kept.

use super::browser::Browser;
use super::kinds::TermKind;
use super::listing::{self, ListedTerms};
use super::paging::{PAGE_TERMS, PageOfTerms};
use crate::error::Result;
use crate::registry::Cache;
use crate::registry::core::cache::Cached;
use std::sync::Arc;

const BYTES: usize = 64 << 20;

/// The kind and the IRI of each term that stands under no other, in order. A cycle that cannot be reached from
/// them is represented by one of its terms.
pub(super) struct TreeTop(Vec<(TermKind, Box<str>)>);

impl Cached for TreeTop {
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_size(BYTES, 32, |key, top| {
            key.len() + 64 + top.0.iter().map(|(_, iri)| iri.len() + 24).sum::<usize>()
        })
    }
}

impl TreeTop {
    pub fn of(browser: &mut Browser<'_>) -> Result<Arc<Self>> {
        let Browser { vocabulary, release, day, .. } = *browser;
        let key = format!("{:?}", (vocabulary.name(), release.date, day, &browser.languages));
        browser.snapshot.cache::<Self>().get_or_make(&key, || {
            let (scope, graph) = listing::load(browser.snapshot, vocabulary, release, day)?;
            let dictionary = browser.dictionary();
            let branches =
                ListedTerms::of(dictionary, scope, &graph).as_hierarchy(&browser.languages);
            let roots = branches
                .iter()
                .filter_map(|branch| Some((branch.kind?, dictionary.text(branch.term).into())));
            Ok(Arc::new(Self(roots.collect())))
        })
    }

    /// Counts the terms of each kind. There are no such groups if all the terms in use are of one kind.
    pub fn groups(&self) -> Vec<(TermKind, usize)> {
        let count = |kind| (kind, self.0.iter().filter(|(own, _)| *own == kind).count());
        let mut groups = Vec::from(TermKind::ALL.map(count));
        groups.retain(|&(_, count)| count > 0);
        if TermKind::are_set_apart(groups.iter().map(|&(kind, _)| kind)) {
            groups
        } else {
            Vec::new()
        }
    }

    /// Returns one page of the terms of a `kind`, or else of all of them.
    pub fn page(
        &self,
        browser: &mut Browser<'_>,
        kind: Option<TermKind>,
        page: usize,
    ) -> PageOfTerms {
        let iris = self
            .0
            .iter()
            .filter(|(own, _)| kind.is_none_or(|kind| kind == *own))
            .map(|(_, iri)| iri);
        let dictionary = browser.snapshot.dictionary_mut();
        let on_page = iris.clone().skip((page - 1).saturating_mul(PAGE_TERMS)).take(PAGE_TERMS);
        PageOfTerms {
            terms: on_page.map(|iri| dictionary.intern_iri(iri)).collect(),
            total: iris.count(),
        }
    }
}
