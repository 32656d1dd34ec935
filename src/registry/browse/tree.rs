//! A term's place in its vocabulary's hierarchy. Parents and children are found by look-ups, so the
//! time does not grow with the vocabulary.

use super::browser::Browser;
use super::hierarchy;
use super::kinds::TermKind;
use super::language_text::LanguageText;
use super::paging::{self, PageOfTerms};
use super::placed;
use super::tree_top::TreeTop;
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

/// How many of a term's possible children are tried to tell whether it has any. A class can have very many
/// instances that all have parents of their own.
const MOST_TRIED: usize = 20;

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
    /// Whether the tree has anything under the term. That includes the terms that are only placed there.
    pub can_unfold: bool,
    /// The kind of the term at the top of the first path.
    pub top_kind: TermKind,
}

/// One page of a term's children, or of the terms at the top of the tree.
pub struct TreeLevel {
    /// The parent, with the heading for its children, such as "Subclasses". This is `None` at the
    /// top of the tree.
    pub parent: Option<(TreeTerm, &'static str)>,
    pub children: Vec<TreeChild>,
    /// How many children there are on all the pages together.
    pub total: usize,
    /// If the top of the tree sets kinds of terms apart, each with its number of terms. There are then no `children`.
    pub groups: Vec<(TermKind, usize)>,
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
    /// The kind of each term on the way that names no parent.
    kinds: IdMap<TermKind>,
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
    pub(super) fn gather(browser: &mut Browser<'_>, term: Id, kind: TermKind) -> Result<Self> {
        let found = paths(browser, term, kind)?;
        let children = paging::page_of(browser, "children", term, 1, |browser| {
            neighbours(browser, term, TreeStep::ToChildren)
        })?;
        let top = found.paths.first().map_or(term, |path| path[0]);
        let top_kind = match found.kinds.get(&top) {
            _ if browser.summary(top)?.is_deprecated => TermKind::Deprecated,
            Some(&kind) => kind,
            None => placed::kind_of(browser, top)?,
        };
        let paths = found.paths.iter().map(|path| TreeTerm::gather_all(browser, path));
        Ok(Self {
            paths: paths.collect::<Result<_>>()?,
            has_more_paths: found.is_partial,
            term: TreeTerm::gather(browser, term)?,
            children: TreeTerm::gather_all(browser, &children.terms)?,
            all_children: children.total,
            can_unfold: children.total > 0 || has_placed_children(browser, term, kind)?,
            top_kind,
            kind_of_children: kind_of_children(browser, term, &children.terms)?,
        })
    }
}

impl TreeLevel {
    /// Gathers a page of what stands under a term.
    pub fn under(browser: &mut Browser<'_>, parent: Id, page: usize) -> Result<Self> {
        let found = children(browser, parent, page)?;
        let mut heading = kind_of_children(browser, parent, &found.terms)?;
        if let Some(&last) = found.terms.last()
            && !linked(browser, last, TreeStep::ToParents)?.contains(&parent)
        {
            heading = "Terms under it";
        }
        Ok(Self {
            parent: Some((TreeTerm::gather(browser, parent)?, heading)),
            ..Self::of(browser, found)?
        })
    }

    /// Gathers a page of the terms at the top that are of a `kind`. Without one, it gathers the groups of those
    /// kinds, or all the terms at the top if there are no groups.
    pub fn at_top(browser: &mut Browser<'_>, kind: Option<TermKind>, page: usize) -> Result<Self> {
        let top = TreeTop::of(browser)?;
        let groups = top.groups();
        if kind.is_none() && !groups.is_empty() {
            return Ok(Self { parent: None, children: Vec::new(), total: groups.len(), groups });
        }
        let found = top.page(browser, kind, page);
        Self::of(browser, found)
    }

    fn of(browser: &mut Browser<'_>, found: PageOfTerms) -> Result<Self> {
        let mut children = Vec::new();
        for &child in &found.terms {
            children.push(TreeChild {
                has_children: has_children(browser, child)?,
                term: TreeTerm::gather(browser, child)?,
            });
        }
        Ok(Self { parent: None, children, total: found.total, groups: Vec::new() })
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

fn has_neighbour(browser: &mut Browser<'_>, term: Id, step: TreeStep) -> Result<bool> {
    for other in linked(browser, term, step)? {
        if browser.is_term(other)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn has_children(browser: &mut Browser<'_>, term: Id) -> Result<bool> {
    if has_neighbour(browser, term, TreeStep::ToChildren)? {
        return Ok(true);
    }
    let kind = placed::kind_of(browser, term)?;
    has_placed_children(browser, term, kind)
}

fn has_placed_children(browser: &mut Browser<'_>, term: Id, kind: TermKind) -> Result<bool> {
    for child in placed::possible_children(browser, term, kind)?.into_iter().take(MOST_TRIED) {
        if is_placed_under(browser, child, term)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_placed_under(browser: &mut Browser<'_>, child: Id, parent: Id) -> Result<bool> {
    if !browser.is_term(child)? || has_neighbour(browser, child, TreeStep::ToParents)? {
        return Ok(false);
    }
    let kind = placed::kind_of(browser, child)?;
    Ok(placed::parents(browser, child, kind)?.contains(&parent))
}

/// Returns a page of a term's children, which are followed by the terms that are only placed under it.
pub(super) fn children(browser: &mut Browser<'_>, parent: Id, page: usize) -> Result<PageOfTerms> {
    paging::page_of(browser, "under", parent, page, |browser| {
        let kind = placed::kind_of(browser, parent)?;
        let mut others = Vec::new();
        for child in placed::possible_children(browser, parent, kind)? {
            if is_placed_under(browser, child, parent)? {
                others.push(browser.summary(child)?);
            }
        }
        Ok([neighbours(browser, parent, TreeStep::ToChildren)?, browser.in_order(others)].concat())
    })
}

/// Finds the paths from the top of the hierarchy down to a term. They are built by climbing from
/// the term through its parents. If that runs into a cycle, the climb stops before a term would be
/// repeated.
fn paths(browser: &mut Browser<'_>, term: Id, own_kind: TermKind) -> Result<RootPaths> {
    let mut found = RootPaths { paths: Vec::new(), is_partial: false, kinds: IdMap::default() };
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
            let mut above = neighbours(browser, top, TreeStep::ToParents)?;
            if above.is_empty() {
                let kind = if top == term { own_kind } else { placed::kind_of(browser, top)? };
                found.kinds.insert(top, kind);
                above = placed::parents(browser, top, kind)?;
                browser.dictionary().sort(&mut above);
            }
            unknown.insert(above);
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
