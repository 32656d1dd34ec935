//! A term's place in its vocabulary's hierarchy, found by look-ups so that the size of the
//! vocabulary does not matter.

use super::hierarchy;
use super::kept_list::KeptList;
use super::listing::{self, TermList};
use super::summary::{self, Summary};
use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::well_known::{NARROWER, SUB_CLASS_OF, SUB_PROPERTY_OF};
use crate::rdf::{Id, IdMap};
use crate::registry::lookup::terms;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// How many terms one page of a long list has.
pub const PAGE_TERMS: usize = 100;

/// The most paths to the roots that are found, and the most terms in one.
const MOST_PATHS: usize = 12;
const LONGEST_PATH: usize = 40;

/// One release of a vocabulary, as a reader of some languages browses it.
pub struct Browser<'a> {
    pub snapshot: &'a mut RegistrySnapshot,
    pub vocabulary: &'a Vocabulary,
    pub release: &'a Release,
    /// The day on which the registry's other lists are read.
    pub day: Option<Date>,
    pub languages: &'a [&'a str],
}

/// One page of a list of terms.
pub struct PageOfTerms {
    pub terms: Vec<Id>,
    /// How many terms all the pages have.
    pub total: usize,
}

/// The ways from a term up to the roots.
pub struct Paths {
    /// Each path starts at the top and ends with a parent of the term.
    pub paths: Vec<Vec<Id>>,
    /// Whether there are more paths, or longer ones.
    pub is_partial: bool,
}

impl Browser<'_> {
    pub fn summary(&mut self, term: Id) -> Result<Summary> {
        Summary::load(
            self.snapshot,
            (self.vocabulary, self.release, self.day),
            term,
            self.languages,
        )
    }

    /// Returns the term that has this name, if the release has one.
    pub fn term(&mut self, name: &str) -> Result<Option<Id>> {
        let iri = self.vocabulary.settings().namespace.term(name);
        let term = self.snapshot.dictionary_mut().intern_iri(&iri);
        Ok(self.is_term(term)?.then_some(term))
    }

    /// Returns what a term's statements link it to, or what links to it, one level up or down.
    fn linked(&mut self, term: Id, is_upward: bool) -> Result<Vec<Id>> {
        let plain = self.vocabulary.layers(self.release, &[Part::Plain]);
        let mut linked = Vec::new();
        for property in hierarchy::LINKS {
            let is_subject = is_upward != (property == NARROWER);
            let pattern = if is_subject {
                [Some(term), Some(property), None]
            } else {
                [None, Some(property), Some(term)]
            };
            let links = self.snapshot.matching(&plain, pattern)?;
            linked.extend(
                links.iter().map(|link| if is_subject { link.object } else { link.subject }),
            );
        }
        linked.sort_unstable();
        linked.dedup();
        linked.retain(|&other| other != term);
        Ok(linked)
    }

    pub(super) fn is_term(&mut self, id: Id) -> Result<bool> {
        terms::is_term(self.snapshot, self.vocabulary, self.release, id)
    }

    /// Returns the terms one level up or down, in order.
    fn neighbours(&mut self, term: Id, is_upward: bool) -> Result<Vec<Id>> {
        let mut summaries = Vec::new();
        for other in self.linked(term, is_upward)? {
            if self.is_term(other)? {
                summaries.push(self.summary(other)?);
            }
        }
        Ok(self.in_order(summaries))
    }

    pub(super) fn in_order(&self, mut summaries: Vec<Summary>) -> Vec<Id> {
        summary::sort(self.snapshot.dictionary(), self.languages, &mut summaries, |&summary| {
            summary
        });
        summaries.iter().map(|summary| summary.term).collect()
    }

    /// Returns what a term's children are called, going by the link from one of them.
    pub fn kind_of_children(&mut self, parent: Id, child: Id) -> Result<&'static str> {
        let plain = self.vocabulary.layers(self.release, &[Part::Plain]);
        let links = self.snapshot.matching(&plain, [Some(child), None, Some(parent)])?;
        Ok(match links.about(child) {
            about if about.has(SUB_CLASS_OF, parent) => "Subclasses",
            about if about.has(SUB_PROPERTY_OF, parent) => "Subproperties",
            _ => "Narrower terms",
        })
    }

    pub fn has_children(&mut self, term: Id) -> Result<bool> {
        for other in self.linked(term, false)? {
            if self.is_term(other)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns a page of a term's children, or for `None` of the terms at the top.
    pub fn children(&mut self, parent: Option<Id>, page: usize) -> Result<PageOfTerms> {
        self.paged(("children", parent), page, |browser| match parent {
            Some(parent) => browser.neighbours(parent, false),
            None => browser.roots(),
        })
    }

    /// Returns the terms that have no parent, and one term of each cycle that has none.
    fn roots(&mut self) -> Result<Vec<Id>> {
        let (scope, graph) = listing::load(self.snapshot, self.vocabulary, self.release, self.day)?;
        let mut roots = Vec::new();
        let mut depth = 0;
        for branch in
            TermList::of(self.snapshot.dictionary(), scope, &graph).as_hierarchy(self.languages)
        {
            roots.extend((depth == 0).then_some(branch.term));
            depth = depth + usize::from(branch.opens) - branch.closes;
        }
        Ok(roots)
    }

    /// Returns a page of the list that `make` gives, whose pages count from 1. A list that is long,
    /// or that concerns no one term, is made only once.
    pub(super) fn paged(
        &mut self,
        (kind, term): (&str, Option<Id>),
        page: usize,
        make: impl FnOnce(&mut Self) -> Result<Vec<Id>>,
    ) -> Result<PageOfTerms> {
        let iri = term.map(|term| self.snapshot.dictionary().text(term));
        let key = format!(
            "{:?}",
            (kind, iri, self.vocabulary.name(), self.release.date, self.day, self.languages)
        );
        let skipped = (page - 1).saturating_mul(PAGE_TERMS);
        let kept = self.snapshot.cache::<KeptList>();
        if let Some(list) = kept.get(&key) {
            let iris = &list.0;
            let dictionary = self.snapshot.dictionary_mut();
            let terms =
                iris.iter().skip(skipped).take(PAGE_TERMS).map(|iri| dictionary.intern_iri(iri));
            return Ok(PageOfTerms { terms: terms.collect(), total: iris.len() });
        }
        let all = make(self)?;
        if all.len() > PAGE_TERMS / 4 || term.is_none() {
            let iris = all.iter().map(|&id| self.snapshot.dictionary().text(id).into()).collect();
            kept.insert(key, Arc::new(KeptList(iris)));
        }
        Ok(PageOfTerms {
            total: all.len(),
            terms: all.into_iter().skip(skipped).take(PAGE_TERMS).collect(),
        })
    }

    /// Finds the paths from the roots down to a term. A path that comes to a cycle starts there.
    pub fn paths(&mut self, term: Id) -> Result<Paths> {
        let mut found = Paths { paths: Vec::new(), is_partial: false };
        let mut parents = IdMap::default();
        // Every step either ends a path or goes deeper, so the two limits bound the work.
        let mut pending = vec![vec![term]];
        while let Some(path) = pending.pop() {
            if found.paths.len() == MOST_PATHS {
                found.is_partial = true;
                break;
            }
            let top = path[path.len() - 1];
            if let Entry::Vacant(unknown) = parents.entry(top) {
                unknown.insert(self.neighbours(top, true)?);
            }
            let above = Vec::from_iter(
                parents[&top].iter().filter(|parent| !path.contains(parent)).take(MOST_PATHS + 1),
            );
            if above.is_empty() || path.len() > LONGEST_PATH {
                found.is_partial |= !above.is_empty();
                found
                    .paths
                    .extend((path.len() > 1).then(|| path[1..].iter().rev().copied().collect()));
            } else {
                pending
                    .extend(above.into_iter().rev().map(|&parent| [&path[..], &[parent]].concat()));
            }
        }
        Ok(found)
    }
}
