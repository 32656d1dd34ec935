//! Following replacements from term to term, across the lists of the registry.
//!
//! Either term's list may state a replacement, and it is then seen from both. What a third list
//! says does not count. Each list is read as it was on the day that is asked about.

use super::terms::{self, is_deprecated};
use crate::date::Date;
use crate::error::Result;
use crate::model::View;
use crate::rdf::Id;
use crate::rdf::well_known::{IS_REPLACED_BY, REPLACES};
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::collections::VecDeque;
use std::sync::Arc;

/// A term, with the list that has its page. There is none if the term is not in the registry.
#[derive(Clone)]
pub struct LinkedTerm {
    pub term: Id,
    pub list: Option<Arc<Vocabulary>>,
}

/// The terms that a term's page links to as its replacements.
pub struct Replacements {
    pub successors: Vec<LinkedTerm>,
    /// The terms to use in its place: the ends of the chains of successors.
    pub last_successors: Vec<LinkedTerm>,
    /// The terms of other lists that it replaces.
    pub predecessors_elsewhere: Vec<LinkedTerm>,
    pub lineage: Lineage,
}

/// The terms that led to a term, and those that it led to.
#[derive(Default)]
pub struct Lineage {
    /// The term itself comes first, if there are any. Each has its generation, which is negative
    /// before the term.
    pub terms: Vec<(LinkedTerm, isize)>,
    /// The positions among the `terms` of each replaced term and its successor.
    pub links: Vec<(usize, usize)>,
    pub is_partial: bool,
}

/// The most terms that a lineage has on each side of its own.
const MOST_RELATIVES: usize = 12;

pub fn of(
    snapshot: &mut RegistrySnapshot,
    list: &Arc<Vocabulary>,
    term: Id,
    day: Option<Date>,
) -> Result<Replacements> {
    // A term that is borrowed from another list of the registry is replaced as that list says.
    let list = snapshot.lender_of(list.settings()).unwrap_or(Arc::clone(list));
    let lists = snapshot.lists_that_speak_for_terms();
    let mut finder = Finder { snapshot, lists, day };
    let start = LinkedTerm { term, list: Some(Arc::clone(&list)) };

    let successors = finder.linked(&start, [IS_REPLACED_BY, REPLACES])?;
    let last_successors = finder.ends_of_chains(term, &successors)?;
    // The page tells the history from before a move in its own way.
    let is_elsewhere = |other: &Vocabulary| {
        other.name() != list.name()
            && list.settings().succeeds.as_ref() != Some(&other.settings().name)
    };
    let mut predecessors_elsewhere = finder.linked(&start, [REPLACES, IS_REPLACED_BY])?;
    let stands_alone = successors.is_empty() && predecessors_elsewhere.is_empty();
    let lineage = if stands_alone { Lineage::default() } else { finder.lineage(start)? };
    predecessors_elsewhere.retain(|linked| linked.list.as_deref().is_some_and(is_elsewhere));
    Ok(Replacements { successors, last_successors, predecessors_elsewhere, lineage })
}

struct Finder<'a> {
    snapshot: &'a mut RegistrySnapshot,
    /// The lists whose word on their terms counts.
    lists: Vec<Arc<Vocabulary>>,
    day: Option<Date>,
}

impl Finder<'_> {
    /// Returns the terms to which a term's list links it by the `outward` property, and those that
    /// their own lists link to it by the `inward` one.
    fn linked(&mut self, from: &LinkedTerm, [outward, inward]: [Id; 2]) -> Result<Vec<LinkedTerm>> {
        let mut terms = Vec::new();
        for list in self.lists.clone() {
            let Some(release) = list.until(self.day).last() else { continue };
            let current = list.view(release, View::Current);
            if from.list.as_ref().is_some_and(|own| own.name() == list.name()) {
                terms.extend(
                    self.snapshot
                        .matching(&current, [Some(from.term), Some(outward), None])?
                        .iter()
                        .map(|link| link.object),
                );
                continue;
            }
            for link in
                self.snapshot.matching(&current, [None, Some(inward), Some(from.term)])?.iter()
            {
                terms.extend(
                    terms::is_term(self.snapshot, &list, release, link.subject)?
                        .then_some(link.subject),
                );
            }
        }
        self.snapshot.dictionary().sort(&mut terms);
        terms.dedup();
        let mut linked = Vec::new();
        for term in terms {
            let list = self.list_of(term, self.day)?;
            let is_yet_to_come = list.is_none()
                && self.day.is_some()
                && self
                    .list_of(term, None)?
                    .is_some_and(|later| later.settings().kind.defines_terms());
            linked.extend((!is_yet_to_come).then_some(LinkedTerm { term, list }));
        }
        Ok(linked)
    }

    fn list_of(&mut self, term: Id, day: Option<Date>) -> Result<Option<Arc<Vocabulary>>> {
        for list in &self.lists {
            if let Some(release) = list.until(day).last()
                && terms::is_term(self.snapshot, list, release, term)?
            {
                return Ok(Some(Arc::clone(list)));
            }
        }
        Ok(None)
    }

    fn lineage(&mut self, start: LinkedTerm) -> Result<Lineage> {
        let mut lineage = Lineage { terms: vec![(start, 0)], ..Lineage::default() };
        for (step, properties) in
            [(1, [IS_REPLACED_BY, REPLACES]), (-1, [REPLACES, IS_REPLACED_BY])]
        {
            let most = lineage.terms.len() + MOST_RELATIVES;
            let mut pending = VecDeque::from([0]);
            while let Some(from) = pending.pop_front() {
                let (term, generation) = lineage.terms[from].clone();
                // What a term replaces may be a version, or a mere name that no list describes.
                for next in self
                    .linked(&term, properties)?
                    .into_iter()
                    .filter(|next| step > 0 || next.list.is_some())
                {
                    let to =
                        match lineage.terms.iter().position(|(known, _)| known.term == next.term) {
                            Some(known) => known,
                            None if lineage.terms.len() == most => {
                                lineage.is_partial = true;
                                continue;
                            }
                            None => {
                                pending.push_back(lineage.terms.len());
                                lineage.terms.push((next, generation + step));
                                lineage.terms.len() - 1
                            }
                        };
                    lineage.links.push(if step > 0 { (from, to) } else { (to, from) });
                }
            }
        }
        Ok(lineage)
    }

    /// Follows each successor that is deprecated too, until it comes to terms that are not.
    fn ends_of_chains(&mut self, start: Id, successors: &[LinkedTerm]) -> Result<Vec<LinkedTerm>> {
        let mut seen = vec![start];
        let mut pending = successors.to_vec();
        let mut ends = Vec::new();
        while let Some(linked) = pending.pop() {
            if seen.contains(&linked.term) {
                continue;
            }
            seen.push(linked.term);
            match &linked.list {
                Some(list)
                    if is_deprecated(self.snapshot, list, list.at(self.day)?, linked.term)? =>
                {
                    pending.extend(self.linked(&linked, [IS_REPLACED_BY, REPLACES])?)
                }
                _ => ends.push(linked),
            }
        }
        ends.sort_by_key(|linked| self.snapshot.dictionary().key(linked.term));
        Ok(ends)
    }
}
