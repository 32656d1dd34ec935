//! Following replacements from term to term, across the lists of the registry.
//!
//! A replacement may be stated by the list of the old term or by the list of the new term, and it
//! then shows on the pages of both terms. What a third list says does not count. Each list is read
//! as it was on the day that is asked about.

use super::terms::{self, is_deprecated};
use crate::date::Date;
use crate::error::Result;
use crate::model::View;
use crate::rdf::Id;
use crate::rdf::well_known::{IS_REPLACED_BY, REPLACES};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use std::collections::VecDeque;
use std::sync::Arc;

/// A term, with the list that has its page. The list is `None` if the term is not in the registry.
#[derive(Clone)]
pub struct LinkedTerm {
    pub term: Id,
    pub list: Option<Arc<Vocabulary>>,
}

/// A term's successors and predecessors, to which its page links.
pub struct Replacements {
    pub successors: Vec<LinkedTerm>,
    /// The terms to use in place of this term. They are found by following its successors, and
    /// theirs in turn, until a term that is not deprecated is reached.
    pub last_successors: Vec<LinkedTerm>,
    /// The terms that this term replaces and that belong to a different list from its own.
    pub predecessors_elsewhere: Vec<LinkedTerm>,
    pub lineage: Lineage,
}

/// The terms that a term replaces or is replaced by, whether directly or through a series of
/// replacements.
#[derive(Default)]
pub struct Lineage {
    /// Each term with its generation: 0 for the term itself, which comes first, -1 for what it
    /// replaces, 1 for its successors, and so on. This is empty if the term has no predecessor and
    /// no successor.
    pub terms: Vec<(LinkedTerm, isize)>,
    /// Each replacement, as the positions in `terms` of the old term and of its successor.
    pub links: Vec<(usize, usize)>,
    pub is_partial: bool,
}

/// The most direct and indirect predecessors that a term's page shows. The same limit applies
/// separately to successors.
const MOST_RELATIVES: usize = 12;

pub fn of(
    snapshot: &mut RegistrySnapshot,
    list: &Arc<Vocabulary>,
    term: Id,
    day: Option<Date>,
) -> Result<Replacements> {
    // If `list` borrows the term from a lender in this registry, look for the term's successors and
    // predecessors in the lender instead.
    let list = snapshot.lender_of(list.settings()).unwrap_or(Arc::clone(list));
    let lists = snapshot.lists_that_speak_for_terms();
    let mut finder = Finder { snapshot, lists, day };
    let start = LinkedTerm { term, list: Some(Arc::clone(&list)) };

    let successors = finder.linked(&start, ReplacementStep::ToSuccessors)?;
    let last_successors = finder.ends_of_chains(term, &successors)?;
    // Leave out of `predecessors_elsewhere` the terms of this list, and those of the vocabulary
    // that it continues after a move of namespace. A term's page shows its history under the old
    // namespace in a separate section.
    let is_elsewhere = |other: &Vocabulary| {
        other.name() != list.name()
            && list.settings().succeeds.as_ref() != Some(&other.settings().name)
    };
    let mut predecessors_elsewhere = finder.linked(&start, ReplacementStep::ToPredecessors)?;
    let stands_alone = successors.is_empty() && predecessors_elsewhere.is_empty();
    let lineage = if stands_alone { Lineage::default() } else { finder.lineage(start)? };
    predecessors_elsewhere.retain(|linked| linked.list.as_deref().is_some_and(is_elsewhere));
    Ok(Replacements { successors, last_successors, predecessors_elsewhere, lineage })
}

/// The direction in which replacements are followed from a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ReplacementStep {
    ToSuccessors,
    ToPredecessors,
}

struct Finder<'a> {
    snapshot: &'a mut RegistrySnapshot,
    /// The lists that are searched for replacements: those that define terms, and the borrowing
    /// lists whose lender is not in the registry.
    lists: Vec<Arc<Vocabulary>>,
    day: Option<Date>,
}

impl Finder<'_> {
    /// Returns a term's direct successors or predecessors. They are the terms to which the term's
    /// own list links it, and the terms of other lists that link back to it.
    fn linked(&mut self, from: &LinkedTerm, step: ReplacementStep) -> Result<Vec<LinkedTerm>> {
        let (outward, inward) = match step {
            ReplacementStep::ToSuccessors => (IS_REPLACED_BY, REPLACES),
            ReplacementStep::ToPredecessors => (REPLACES, IS_REPLACED_BY),
        };
        let mut terms = Vec::new();
        for list in self.lists.clone() {
            let Some(release) = list.until(self.day).last() else { continue };
            let current = list.view(release, View::Current);
            if from.list.as_ref().is_some_and(|own| own.name() == list.name()) {
                let links =
                    self.snapshot.matching(&current, [Some(from.term), Some(outward), None])?;
                terms.extend(links.iter().map(|link| link.object));
                continue;
            }
            let links = self.snapshot.matching(&current, [None, Some(inward), Some(from.term)])?;
            for link in links.iter() {
                if terms::is_term(self.snapshot, &list, release, link.subject)? {
                    terms.push(link.subject);
                }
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
            if !is_yet_to_come {
                linked.push(LinkedTerm { term, list });
            }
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
        for step in [ReplacementStep::ToSuccessors, ReplacementStep::ToPredecessors] {
            let is_forwards = step == ReplacementStep::ToSuccessors;
            let most = lineage.terms.len() + MOST_RELATIVES;
            let mut pending = VecDeque::from([0]);
            while let Some(from) = pending.pop_front() {
                let (term, generation) = lineage.terms[from].clone();
                let next_generation = if is_forwards { generation + 1 } else { generation - 1 };
                for next in self.linked(&term, step)? {
                    // Skip a predecessor that is not a term of any list in the registry. It may be
                    // the IRI of a version, or an old IRI that nothing describes.
                    if !is_forwards && next.list.is_none() {
                        continue;
                    }
                    let to =
                        match lineage.terms.iter().position(|(known, _)| known.term == next.term) {
                            Some(known) => known,
                            None if lineage.terms.len() == most => {
                                lineage.is_partial = true;
                                continue;
                            }
                            None => {
                                pending.push_back(lineage.terms.len());
                                lineage.terms.push((next, next_generation));
                                lineage.terms.len() - 1
                            }
                        };
                    lineage.links.push(if is_forwards { (from, to) } else { (to, from) });
                }
            }
        }
        Ok(lineage)
    }

    /// Returns the terms to use in place of `start`. Each of its `successors` that is deprecated
    /// too is replaced by its own successors, until only terms that are not deprecated remain.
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
                    pending.extend(self.linked(&linked, ReplacementStep::ToSuccessors)?)
                }
                _ => ends.push(linked),
            }
        }
        ends.shared_sort_by_key(|linked| self.snapshot.dictionary().key(linked.term));
        Ok(ends)
    }
}
