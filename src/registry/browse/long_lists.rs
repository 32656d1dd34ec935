//! Finds the paginated listings that a static site must write: the children of each term, and the
//! resources that point at a term.

use super::browser::Browser;
use super::kinds::TermKind;
use super::listing::{self, ListedTerms};
use super::paging::PAGE_TERMS;
use super::referrers::{self, RELATIONS, Relation};
use super::tree;
use super::tree_top::TreeTop;
use crate::error::Result;
use crate::rdf::well_known::FIRST;
use crate::rdf::{Id, IdMap};
use crate::sorting::SharedSort;

/// A paginated listing of a term's children, or of the resources that point at the term.
pub struct LongList {
    pub subject: Listed,
    pub pages: usize,
}

/// What a listing lists. A term is given by its name.
pub enum Listed {
    /// The terms of one kind at the top of the hierarchy, or else the whole top.
    Top(Option<TermKind>),
    Children(String),
    Referrers(String, &'static Relation),
}

/// Returns the listings that need pages of their own: the terms at the top of the hierarchy, the
/// children of each parent, and the resources that point at a term if they fill more than one page.
pub fn all(browser: &mut Browser<'_>) -> Result<Vec<LongList>> {
    let mut lists = Vec::new();
    let top = TreeTop::of(browser)?;
    let groups = top.groups();
    // The top of the hierarchy gets a first page even if it is empty.
    let pages = if groups.is_empty() {
        top.page(browser, None, 1).total.div_ceil(PAGE_TERMS).max(1)
    } else {
        1
    };
    lists.push(LongList { subject: Listed::Top(None), pages });
    for (kind, count) in groups {
        lists
            .push(LongList { subject: Listed::Top(Some(kind)), pages: count.div_ceil(PAGE_TERMS) });
    }
    for (term, name) in parents(browser)? {
        let pages = tree::children(browser, term, 1)?.total.div_ceil(PAGE_TERMS);
        lists.push(LongList { subject: Listed::Children(name), pages });
    }
    for relation in &RELATIONS {
        let mut properties = referrers::properties_of(browser, relation);
        properties.push(FIRST);
        for (term, name) in targets(browser, &properties, PAGE_TERMS + 1)? {
            let pages = referrers::page(browser, term, relation, 1)?.total.div_ceil(PAGE_TERMS);
            if pages > 1 {
                lists.push(LongList { subject: Listed::Referrers(name, relation), pages });
            }
        }
    }
    Ok(lists)
}

/// Returns the id and the name of each term that has others under it, in order of name.
fn parents(browser: &mut Browser<'_>) -> Result<Vec<(Id, String)>> {
    let (scope, graph) =
        listing::load(browser.snapshot, browser.vocabulary, browser.release, browser.day)?;
    let terms = ListedTerms::of(browser.dictionary(), scope, &graph);
    let opening = terms.as_hierarchy(&[]).into_iter().filter(|branch| branch.opens);
    let mut parents =
        Vec::from_iter(opening.map(|branch| (branch.term, terms.name(branch.term).to_owned())));
    parents.shared_sort_by(|a, b| a.1.cmp(&b.1));
    Ok(parents)
}

/// Returns the id and the name of each term that is the value of `least` or more statements with
/// any of the `properties`.
fn targets(
    browser: &mut Browser<'_>,
    properties: &[Id],
    least: usize,
) -> Result<Vec<(Id, String)>> {
    let layers = referrers::plain_views(browser);
    let mut counts = IdMap::<usize>::default();
    for &property in properties {
        for link in browser.snapshot.matching(&layers, [None, Some(property), None])?.iter() {
            *counts.entry(link.object).or_default() += 1;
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
