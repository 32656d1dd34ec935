//! The search index. It is built once after each change to a vocabulary, so that a search need not
//! read the registry's file.

use super::matching::fold;
use super::ranking::{FoldedTexts, Identified};
use super::spelling::Words;
use super::terms::{IndexedTerm, read_terms};
use super::trigrams::Trigrams;
use crate::date::Date;
use crate::error::Result;
use crate::rdf::Iri;
use crate::registry::{RegistrySnapshot, Vocabulary};
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

/// The texts of every term, as of the newest releases or of a past day.
pub struct SearchIndex {
    /// The terms, in order of their names and then of their vocabularies' names.
    pub(super) entries: Vec<IndexedTerm>,
    pub(super) folded: FoldedTexts,
    pub(super) trigrams: Trigrams,
    /// The words of all names and labels, for suggesting another spelling. They are gathered the
    /// first time that a search finds nothing.
    pub(super) words: OnceLock<Words>,
}

/// Sets `is_repeated` on the entry of each borrowed term that already has another entry, either
/// from the list that defines the term or from an earlier list that borrows it.
fn mark_repeated(entries: &mut [IndexedTerm]) {
    let borrows = |entry: &IndexedTerm| entry.vocabulary.settings().kind.borrows();
    if !entries.iter().any(borrows) {
        return;
    }
    let iri = |entry: &IndexedTerm| entry.vocabulary.settings().namespace.term(&entry.name);
    let mut seen: FxHashSet<Iri> =
        entries.iter().filter(|entry| !borrows(entry)).map(iri).collect();
    for entry in entries.iter_mut().filter(|entry| borrows(entry)) {
        entry.is_repeated = !seen.insert(iri(entry));
    }
}

impl SearchIndex {
    /// Returns the terms of a `list` that have this `name`, whatever its case.
    pub(super) fn named(&self, list: &Vocabulary, name: &str) -> impl Iterator<Item = Identified> {
        let candidates =
            if name.is_empty() { Vec::new() } else { self.trigrams.candidates(&fold(name)) };
        candidates.into_iter().filter_map(move |term| {
            let entry = &self.entries[term as usize];
            let is_named =
                entry.name.eq_ignore_ascii_case(name) && entry.vocabulary.name() == list.name();
            is_named
                .then(|| Identified { term: term as usize, differs_in_case: entry.name != name })
        })
    }

    pub fn build(snapshot: &mut RegistrySnapshot, day: Option<Date>) -> Result<Self> {
        let mut entries = Vec::new();
        let mut lists = snapshot.vocabularies().to_vec();
        lists.retain(|list| !list.is_group() && !list.until(day).is_empty());
        for list in &lists {
            entries.extend(read_terms(snapshot, list, day)?);
        }
        mark_repeated(&mut entries);
        // The lists were read in order of name, and this sort is stable. So terms with the same
        // name stay in the order of their vocabularies' names.
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        let folded = FoldedTexts::of(&entries);
        let texts = (0..entries.len()).map(|at| folded.of_term(at).map(|(text, _)| text));
        Ok(Self { trigrams: Trigrams::of(texts), folded, entries, words: OnceLock::new() })
    }
}
