//! A term's place in its vocabulary's hierarchy. Parents and children are found by look-ups, so the
//! time does not grow with the vocabulary.

use super::browser::Browser;
use super::hierarchy;
use super::language_text::LanguageText;
use super::listing::{self, ListedTerms};
use super::paging::{self, PageOfTerms};
use crate::error::Result;
use crate::model::Part;
use crate::rdf::well_known::{NARROWER, SUB_CLASS_OF, SUB_PROPERTY_OF};
use crate::rdf::{Id, IdMap};
use std::collections::hash_map::Entry;

/// The most paths from the top of the hierarchy that are shown for one term. A term with several
/// parents has several such paths.
const MOST_PATHS: usize = 12;

/// The most ancestors in one path from the top of the hierarchy down to a term.
const LONGEST_PATH: usize = 40;

/// What is shown of one term in the tree of a vocabulary's hierarchy.
pub struct TreeTerm {
    pub id: Id,
    pub name: String,
    /// The term's label, or else its name.
    pub label: LanguageText,
    pub notation: Option<String>,
    pub is_deprecated: bool,
}

/// A term with its ancestors and the first page of its children.
pub struct TreePosition {
    pub term: TreeTerm,
    /// Each path starts at the top of the tree and ends with a parent of the term.
    pub paths: Vec<Vec<TreeTerm>>,
    /// Whether some paths from the top of the tree to the term were left out or cut short, because
    /// of the limits on their number and length.
    pub has_more_paths: bool,
    pub children: Vec<TreeTerm>,
    /// How many children there are on all the pages together.
    pub all_children: usize,
    /// What the children are called, such as "Subclasses".
    pub kind_of_children: &'static str,
}

/// One page of a term's children, or of the terms at the top of the tree.
pub struct TreeLevel {
    /// The parent, with the heading for its children, such as "Subclasses". This is `None` at the
    /// top of the tree.
    pub parent: Option<(TreeTerm, &'static str)>,
    pub children: Vec<TreeChild>,
    /// How many children there are on all the pages together.
    pub total: usize,
}

pub struct TreeChild {
    pub term: TreeTerm,
    pub has_children: bool,
}

#[derive(Clone, Copy)]
enum TreeStep {
    ToParents,
    ToChildren,
}

/// The paths from the top of the hierarchy down to a term. Each ends with a parent of the term.
struct RootPaths {
    paths: Vec<Vec<Id>>,
    is_partial: bool,
}

impl TreeTerm {
    pub fn gather(browser: &mut Browser<'_>, id: Id) -> Result<Self> {
        let summary = browser.summary(id)?;
        let dictionary = browser.dictionary();
        let name = browser.name_of(id);
        Ok(Self {
            id,
            name: name.to_owned(),
            label: match summary.label {
                Some(label) => LanguageText::of(dictionary, label),
                None => LanguageText::plain(name),
            },
            notation: summary.notation.map(|notation| dictionary.text(notation).to_owned()),
            is_deprecated: summary.is_deprecated,
        })
    }

    fn gather_all(browser: &mut Browser<'_>, ids: &[Id]) -> Result<Vec<Self>> {
        ids.iter().map(|&id| Self::gather(browser, id)).collect()
    }
}

impl TreePosition {
    pub(super) fn gather(browser: &mut Browser<'_>, term: Id) -> Result<Self> {
        let found = paths(browser, term)?;
        let children = children(browser, Some(term), 1)?;
        let paths = found.paths.iter().map(|path| TreeTerm::gather_all(browser, path));
        Ok(Self {
            paths: paths.collect::<Result<_>>()?,
            has_more_paths: found.is_partial,
            term: TreeTerm::gather(browser, term)?,
            children: TreeTerm::gather_all(browser, &children.terms)?,
            all_children: children.total,
            kind_of_children: kind_of_children(browser, term, &children.terms)?,
        })
    }
}

impl TreeLevel {
    pub fn gather(browser: &mut Browser<'_>, parent: Option<Id>, page: usize) -> Result<Self> {
        let found = children(browser, parent, page)?;
        let mut children = Vec::new();
        for &child in &found.terms {
            children.push(TreeChild {
                has_children: has_children(browser, child)?,
                term: TreeTerm::gather(browser, child)?,
            });
        }
        let mut level = Self { parent: None, children, total: found.total };
        if let Some(parent) = parent {
            let term = TreeTerm::gather(browser, parent)?;
            level.parent = Some((term, kind_of_children(browser, parent, &found.terms)?));
        }
        Ok(level)
    }
}

/// Returns a term's parents or its children, as `step` says. The result includes resources that are
/// not terms of the vocabulary.
fn linked(browser: &mut Browser<'_>, term: Id, step: TreeStep) -> Result<Vec<Id>> {
    let plain = browser.vocabulary.layers(browser.release, &[Part::Plain]);
    let mut linked = Vec::new();
    for property in hierarchy::LINKS {
        // `skos:narrower` points from the parent to the child. The other properties of the
        // hierarchy point from the child to the parent.
        let is_subject = match step {
            TreeStep::ToParents => property != NARROWER,
            TreeStep::ToChildren => property == NARROWER,
        };
        if is_subject {
            let links = browser.snapshot.matching(&plain, [Some(term), Some(property), None])?;
            linked.extend(links.iter().map(|link| link.object));
        } else {
            let links = browser.snapshot.matching(&plain, [None, Some(property), Some(term)])?;
            linked.extend(links.iter().map(|link| link.subject));
        }
    }
    linked.sort_unstable();
    linked.dedup();
    linked.retain(|&other| other != term);
    Ok(linked)
}

/// Returns a term's parents or its children, as `step` says, sorted for display. Only terms of the
/// vocabulary are included.
fn neighbours(browser: &mut Browser<'_>, term: Id, step: TreeStep) -> Result<Vec<Id>> {
    let mut summaries = Vec::new();
    for other in linked(browser, term, step)? {
        if browser.is_term(other)? {
            summaries.push(browser.summary(other)?);
        }
    }
    Ok(browser.in_order(summaries))
}

/// Returns the heading for a term's children, such as "Subclasses". It depends on the property that
/// links the first child to the `parent`.
fn kind_of_children(
    browser: &mut Browser<'_>,
    parent: Id,
    children: &[Id],
) -> Result<&'static str> {
    let child = children.first().copied().unwrap_or(parent);
    let plain = browser.vocabulary.layers(browser.release, &[Part::Plain]);
    let links = browser.snapshot.matching(&plain, [Some(child), None, Some(parent)])?;
    Ok(match links.about(child) {
        about if about.has(SUB_CLASS_OF, parent) => "Subclasses",
        about if about.has(SUB_PROPERTY_OF, parent) => "Subproperties",
        _ => "Narrower terms",
    })
}

fn has_children(browser: &mut Browser<'_>, term: Id) -> Result<bool> {
    for other in linked(browser, term, TreeStep::ToChildren)? {
        if browser.is_term(other)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Returns a page of a term's children, or a page of the terms at the top if `parent` is `None`.
pub(super) fn children(
    browser: &mut Browser<'_>,
    parent: Option<Id>,
    page: usize,
) -> Result<PageOfTerms> {
    paging::page_of(browser, "children", parent, page, |browser| match parent {
        Some(parent) => neighbours(browser, parent, TreeStep::ToChildren),
        None => roots(browser),
    })
}

/// Returns the terms at the top of the hierarchy, which are those that have no parent. A cycle that
/// cannot be reached from them is represented by one of its terms. This reads the whole vocabulary.
fn roots(browser: &mut Browser<'_>) -> Result<Vec<Id>> {
    let Browser { vocabulary, release, day, .. } = *browser;
    let (scope, graph) = listing::load(browser.snapshot, vocabulary, release, day)?;
    let terms = ListedTerms::of(browser.dictionary(), scope, &graph);
    let mut roots = Vec::new();
    let mut depth = 0;
    for branch in terms.as_hierarchy(&browser.languages) {
        if depth == 0 {
            roots.push(branch.term);
        }
        depth = depth + usize::from(branch.opens) - branch.closes;
    }
    Ok(roots)
}

/// Finds the paths from the top of the hierarchy down to a term. They are built by climbing from
/// the term through its parents. If that runs into a cycle, the climb stops before a term would be
/// repeated.
fn paths(browser: &mut Browser<'_>, term: Id) -> Result<RootPaths> {
    let mut found = RootPaths { paths: Vec::new(), is_partial: false };
    let mut parents = IdMap::default();
    // Each turn of the loop either finishes a path or lengthens it, so `MOST_PATHS` and
    // `LONGEST_PATH` bound the work. A pending path leads upwards from the term.
    let mut pending = vec![vec![term]];
    while let Some(path) = pending.pop() {
        if found.paths.len() == MOST_PATHS {
            found.is_partial = true;
            break;
        }
        let top = path[path.len() - 1];
        if let Entry::Vacant(unknown) = parents.entry(top) {
            unknown.insert(neighbours(browser, top, TreeStep::ToParents)?);
        }
        let above = Vec::from_iter(
            parents[&top].iter().filter(|parent| !path.contains(parent)).take(MOST_PATHS + 1),
        );
        if above.is_empty() || path.len() > LONGEST_PATH {
            found.is_partial |= !above.is_empty();
            if path.len() > 1 {
                found.paths.push(path[1..].iter().rev().copied().collect());
            }
        } else {
            for &parent in above.into_iter().rev() {
                pending.push([&path[..], &[parent]].concat());
            }
        }
    }
    Ok(found)
}
