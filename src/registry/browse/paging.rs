//! Divides a long sequence of terms into pages, and caches the sequence for later requests.

use super::browser::Browser;
use super::kept_list::KeptList;
use crate::error::Result;
use crate::rdf::Id;
use std::sync::Arc;

/// How many terms are shown on one page of a paginated listing, such as that of a term's children.
pub const PAGE_TERMS: usize = 100;

/// One page of a paginated sequence of terms.
pub(super) struct PageOfTerms {
    pub terms: Vec<Id>,
    /// How many terms there are on all the pages together.
    pub total: usize,
}

/// Returns one page of the sequence of terms that `make` computes. Pages count from 1.
///
/// `kind` and `term` form the cache key: for example, `kind` is "children" and `term` is the
/// parent. A sequence is cached if it is long.
pub(super) fn page_of(
    browser: &mut Browser<'_>,
    kind: &str,
    term: Id,
    page: usize,
    make: impl FnOnce(&mut Browser<'_>) -> Result<Vec<Id>>,
) -> Result<PageOfTerms> {
    let Browser { vocabulary, release, day, .. } = *browser;
    let iri = browser.dictionary().text(term);
    let key =
        format!("{:?}", (kind, iri, vocabulary.name(), release.date, day, &browser.languages));
    let skipped = (page - 1).saturating_mul(PAGE_TERMS);
    let kept = browser.snapshot.cache::<KeptList>();
    if let Some(list) = kept.get(&key) {
        let iris = &list.0;
        let dictionary = browser.snapshot.dictionary_mut();
        let terms =
            iris.iter().skip(skipped).take(PAGE_TERMS).map(|iri| dictionary.intern_iri(iri));
        return Ok(PageOfTerms { terms: terms.collect(), total: iris.len() });
    }
    let all = make(browser)?;
    if all.len() > PAGE_TERMS / 4 {
        let iris = all.iter().map(|&id| browser.dictionary().text(id).into()).collect();
        kept.insert(key, Arc::new(KeptList(iris)));
    }
    Ok(PageOfTerms {
        total: all.len(),
        terms: all.into_iter().skip(skipped).take(PAGE_TERMS).collect(),
    })
}
