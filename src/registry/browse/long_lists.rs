//! Finds the paginated listings that a static site must write: the children of each term, and the
//! resources that point at a term.

use super::browser::Browser;
use super::paging::PAGE_TERMS;
use super::referrers::{self, RELATIONS, Relation};
use super::{hierarchy, tree};
use crate::error::Result;
use crate::rdf::well_known::FIRST;
use crate::rdf::{Id, IdMap};
use crate::sorting::SharedSort;

/// A paginated listing of a term's children, or of the resources that point at the term.
pub struct LongList {
    /// The name of the term that the listing belongs to. This is `None` for the listing of the
    /// terms at the top of the hierarchy.
    pub term: Option<String>,
    /// How the resources in the listing point at the term. This is `None` for a listing of the
    /// term's children.
    pub relation: Option<&'static Relation>,
    pub pages: usize,
}

/// Returns the listings that need pages of their own: the terms at the top of the hierarchy, the
/// children of each parent, and the resources that point at a term if they fill more than one page.
pub fn all(browser: &mut Browser<'_>) -> Result<Vec<LongList>> {
    let pages = tree::children(browser, None, 1)?.total.div_ceil(PAGE_TERMS);
    let mut lists = vec![LongList { term: None, relation: None, pages }];
    for (term, name) in targets(browser, &hierarchy::LINKS, 1)? {
        let pages = tree::children(browser, Some(term), 1)?.total.div_ceil(PAGE_TERMS);
        lists.push(LongList { term: Some(name), relation: None, pages });
    }
    for relation in &RELATIONS {
        let mut properties = referrers::properties_of(browser, relation);
        properties.push(FIRST);
        for (term, name) in targets(browser, &properties, PAGE_TERMS + 1)? {
            let pages = referrers::page(browser, term, relation, 1)?.total.div_ceil(PAGE_TERMS);
            if pages > 1 {
                lists.push(LongList { term: Some(name), relation: Some(relation), pages });
            }
        }
    }
    Ok(lists)
}

/// Returns the id and the name of each term that is the value of `least` or more statements with
/// any of the `properties`. A `skos:narrower` statement is counted for its subject instead, because
/// that is the parent.
fn targets(
    browser: &mut Browser<'_>,
    properties: &[Id],
    least: usize,
) -> Result<Vec<(Id, String)>> {
    let layers = referrers::plain_views(browser);
    let mut counts = IdMap::<usize>::default();
    for &property in properties {
        for link in browser.snapshot.matching(&layers, [None, Some(property), None])?.iter() {
            let target =
                hierarchy::parent_and_child(link).map_or(link.object, |(parent, _)| parent);
            *counts.entry(target).or_default() += 1;
        }
    }
    let namespace = &browser.vocabulary.settings().namespace;
    let mut targets = Vec::new();
    for (term, count) in counts {
        if count >= least && browser.is_term(term)? {
            let name = namespace.name_of(browser.dictionary().text(term));
            targets.push((term, name.unwrap_or_default().to_owned()));
        }
    }
    targets.shared_sort_by(|a, b| a.1.cmp(&b.1));
    Ok(targets)
}
