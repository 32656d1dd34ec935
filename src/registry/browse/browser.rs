//! The [`Browser`], which holds a reader's choices for a page: one release of a vocabulary, a day,
//! and the reader's languages.

use super::link_target::LinkTarget;
use super::summary::{self, Summary};
use crate::date::Date;
use crate::error::Result;
use crate::rdf::{Dictionary, Id, IdMap, Prefixes};
use crate::registry::lookup::terms;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use std::rc::Rc;
use std::sync::Arc;

/// A snapshot of the registry, with the release, the day and the languages that a reader has
/// chosen.
///
/// The functions that gather the data for a page take a browser, which tells them where to look.
pub struct Browser<'a> {
    pub(super) snapshot: &'a mut RegistrySnapshot,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) release: &'a Release,
    /// The day on which the registry's other lists are read. `None` means their newest releases.
    pub(super) day: Option<Date>,
    /// The reader's languages in order of preference, followed by the vocabulary's own language.
    pub(super) languages: Vec<&'a str>,
    pub(super) prefixes: Arc<Prefixes>,
    /// The IRIs that have been looked up so far. A page links to the same few IRIs many times.
    pub(super) known_targets: IdMap<Rc<LinkTarget>>,
}

impl<'a> Browser<'a> {
    pub fn new(
        snapshot: &'a mut RegistrySnapshot,
        vocabulary: &'a Vocabulary,
        release: &'a Release,
        day: Option<Date>,
        readers_languages: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let mut languages = Vec::from_iter(readers_languages);
        languages.push(&vocabulary.settings().language);
        Self {
            snapshot,
            vocabulary,
            release,
            day,
            languages,
            prefixes: vocabulary.prefixes(release),
            known_targets: IdMap::default(),
        }
    }

    /// Returns a `Browser` for a release of another list, with the same reader's languages and the
    /// same day.
    pub(super) fn for_list(self, list: &'a Vocabulary, release: &'a Release) -> Self {
        if list.name() == self.vocabulary.name() {
            return self;
        }
        let readers_languages = self.readers_languages().to_vec();
        Self::new(self.snapshot, list, release, self.day, readers_languages)
    }

    /// Returns the languages that the reader asked for, without the vocabulary's own language.
    pub(super) fn readers_languages(&self) -> &[&'a str] {
        &self.languages[..self.languages.len() - 1]
    }

    pub(super) fn dictionary(&self) -> &Dictionary {
        self.snapshot.dictionary()
    }

    /// Returns a term's name, or the whole IRI if it is outside the vocabulary's namespace.
    pub(super) fn name_of(&self, term: Id) -> &str {
        let iri = self.dictionary().text(term);
        self.vocabulary.settings().namespace.name_of(iri).unwrap_or(iri)
    }

    /// Writes an IRI as a CURIE if it has a known prefix, and otherwise in full.
    pub fn shortened(&self, id: Id) -> String {
        let iri = self.dictionary().text(id);
        self.prefixes.curie(iri).unwrap_or_else(|| iri.to_owned())
    }

    /// Returns the term that has this name, if the release has such a term.
    pub(super) fn term_named(&mut self, name: &str) -> Result<Option<Id>> {
        let iri = self.vocabulary.settings().namespace.term(name);
        let term = self.snapshot.dictionary_mut().intern_iri(&iri);
        Ok(self.is_term(term)?.then_some(term))
    }

    pub(super) fn is_term(&mut self, id: Id) -> Result<bool> {
        terms::is_term(self.snapshot, self.vocabulary, self.release, id)
    }

    pub(super) fn summary(&mut self, term: Id) -> Result<Summary> {
        Summary::load(self.snapshot, self.vocabulary, self.release, self.day, term, &self.languages)
    }

    /// Sorts summaries of terms into the [order](summary::sort) in which pages show terms, and
    /// returns the terms' ids.
    pub(super) fn in_order(&self, mut summaries: Vec<Summary>) -> Vec<Id> {
        // Loading a language's alphabetical order takes time, and most terms have only one parent.
        if summaries.len() > 1 {
            summary::sort(self.dictionary(), &self.languages, &mut summaries, |&summary| summary);
        }
        summaries.iter().map(|summary| summary.term).collect()
    }
}
