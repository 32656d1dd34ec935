//! A table of the terms of several lists on one day, which says whether each term is in use and
//! what its successors are.

use crate::rdf::{Iri, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};

/// A term's position in a [`TermTable`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermNumber(usize);

/// Every term of a registry on one day, held in memory.
///
/// A page finds one term's successors with look-ups in the store. This table is for work that asks
/// about thousands of terms, such as checking a file of data. The registry's `lookup::term_table`
/// fills it.
#[derive(Default)]
pub struct TermTable {
    pub lists: Vec<KnownList>,
    terms: Vec<KnownTerm>,
    by_iri: FxHashMap<Box<str>, TermNumber>,
}

pub struct KnownList {
    pub name: String,
    pub namespace: Namespace,
    /// Whether the list has every term of its namespace. A list that borrows has only some.
    pub is_complete: bool,
    /// The index in [`TermTable::lists`] of the list that succeeds this one, if the vocabulary has
    /// moved to a new namespace.
    pub moved_to: Option<usize>,
}

pub struct KnownTerm {
    pub iri: Iri,
    /// The index of the term's list in [`TermTable::lists`].
    pub list: usize,
    pub standing: Standing,
    pub is_property: bool,
    /// The terms that directly replace this term. They may be deprecated too.
    pub successors: Vec<Iri>,
    /// The alternatives that the maintainer suggests for this term, as with `oboInOwl:consider`.
    /// They never count as successors.
    pub suggestions: Vec<Iri>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    InUse,
    Deprecated,
    /// The list does not define this term, but says that it was merged into another of its terms,
    /// as OBO ontologies do with `oboInOwl:hasAlternativeId`.
    Merged,
}

impl TermTable {
    /// Adds a term to a list and returns its number. If the table already has the IRI, that entry
    /// is kept and its number is returned.
    pub fn add(&mut self, list: usize, iri: &str, standing: Standing) -> TermNumber {
        *self.by_iri.entry(iri.into()).or_insert_with(|| {
            self.terms.push(KnownTerm {
                iri: Iri::new_unchecked(iri),
                list,
                standing,
                is_property: false,
                successors: Vec::new(),
                suggestions: Vec::new(),
            });
            TermNumber(self.terms.len() - 1)
        })
    }

    pub fn find(&self, iri: &str) -> Option<TermNumber> {
        self.by_iri.get(iri).copied()
    }

    pub fn term(&self, number: TermNumber) -> &KnownTerm {
        &self.terms[number.0]
    }

    pub fn is_in_use(&self, number: TermNumber) -> bool {
        self.term(number).standing == Standing::InUse
    }

    pub fn term_mut(&mut self, number: TermNumber) -> &mut KnownTerm {
        &mut self.terms[number.0]
    }

    pub fn terms(&self) -> impl Iterator<Item = (TermNumber, &KnownTerm)> {
        self.terms.iter().enumerate().map(|(at, term)| (TermNumber(at), term))
    }

    /// Returns what follows the namespace in a term's IRI.
    pub fn name(&self, number: TermNumber) -> &str {
        let term = self.term(number);
        self.lists[term.list].namespace.name_of(&term.iri).unwrap_or_default()
    }

    /// Returns the term to use instead of one that is no longer in use, if there is exactly one. A
    /// successor that is itself no longer in use is followed to its own successors.
    pub fn only_successor(&self, number: TermNumber) -> Option<&Iri> {
        if self.is_in_use(number) {
            return None;
        }
        match self.last_successors(number)[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// Follows a term's successors, and their successors in turn, and returns the final ones in
    /// order of IRI. A final successor is either a term in use, or an IRI that the table cannot
    /// judge because it is outside every namespace that the table knows in full.
    pub fn last_successors(&self, number: TermNumber) -> Vec<&Iri> {
        self.follow_successors(number).0
    }

    /// Follows a term's successors, and their successors in turn. Returns the [final
    /// successors](Self::last_successors), and then the dead ends: the terms on the way that are
    /// out of use and have no successor.
    pub fn follow_successors(&self, number: TermNumber) -> (Vec<&Iri>, Vec<&Iri>) {
        let mut pending = Vec::from_iter(&self.term(number).successors);
        let mut seen = FxHashSet::default();
        let mut ends = Vec::new();
        let mut dead_ends = Vec::new();
        while let Some(iri) = pending.pop() {
            if !seen.insert(iri) {
                continue;
            }
            let is_missing =
                |list: &KnownList| list.is_complete && list.namespace.name_of(iri).is_some();
            match self.find(iri).map(|next| self.term(next)) {
                Some(next) if next.standing == Standing::InUse => ends.push(iri),
                Some(next) if next.successors.is_empty() => dead_ends.push(iri),
                Some(next) => pending.extend(&next.successors),
                None if self.lists.iter().any(is_missing) => {}
                None => ends.push(iri),
            }
        }
        ends.sort_unstable();
        (ends, dead_ends)
    }
}
