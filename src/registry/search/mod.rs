//! Finding terms by their names and words, in any language.

mod index;
mod matching;
mod ranking;
mod trigrams;

pub use index::{Field, IndexedText, SearchIndex};
pub use matching::{SearchWords, fold};

use super::{Registry, RegistryView, Vocabulary};
use crate::error::Result;
use crate::language::distance;
use crate::rdf::Iri;
use index::IndexedTerm;
use ranking::{BestMatches, Match};
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::Arc;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Hit {
    pub vocabulary: String,
    pub name: String,
    pub iri: Iri,
    pub deprecated: bool,
    pub label: Option<IndexedText>,
    pub definition: Option<IndexedText>,
    pub matched: IndexedText,
}

impl IndexedTerm {
    fn hit(&self, matched: &IndexedText, languages: &[&str]) -> Hit {
        let settings = self.vocabulary.settings();
        let languages = [languages, &[settings.language.as_str()]].concat();
        let best = |field| {
            let texts = self.texts.iter().filter(|text| text.field == field);
            texts
                .min_by_key(|text| (distance(&languages, text.language.as_deref()), &text.language))
                .cloned()
        };
        Hit {
            vocabulary: self.vocabulary.name().to_owned(),
            name: self.name.clone(),
            iri: settings.namespace.term(&self.name),
            deprecated: self.is_deprecated,
            label: best(Field::Label),
            definition: best(Field::Definition),
            matched: matched.clone(),
        }
    }

    fn is_named_by(&self, query: &str) -> bool {
        query.strip_suffix(&self.name).is_some_and(|start| {
            start == *self.vocabulary.settings().namespace
                || start.strip_suffix(':') == Some(self.vocabulary.name())
        })
    }
}

/// A search ignores the words after this many.
const MOST_WORDS: usize = 20;

impl Registry {
    /// How many terms match, and the best `most` of them, deprecated terms last.
    pub fn search(
        &self,
        query: &str,
        vocabulary: Option<&str>,
        languages: &[&str],
        most: usize,
    ) -> Result<(usize, Vec<Hit>)> {
        let mut registry_view = self.read()?;
        let chosen = vocabulary.map(|name| registry_view.vocabulary(name)).transpose()?;
        let lists = chosen.map(|chosen| registry_view.lists_in(&chosen, None));
        let words = SearchWords::first_of(query, MOST_WORDS);
        let phrase = words.phrase();
        if phrase.is_empty() {
            return Ok((0, Vec::new()));
        }
        let index = self.index(&mut registry_view)?;
        // The index holds terms' names and not their IRIs, so an IRI or a CURIE is searched for by
        // its last part.
        let name = fold(query.trim().rsplit([':', '/', '#']).next().unwrap_or_default());
        let is_qualified = !phrase.contains(' ') && phrase.contains(':');
        let candidates = index.trigrams.candidates(if is_qualified { &name } else { phrase });
        let is_searched = |entry: &IndexedTerm| match &lists {
            Some(lists) => lists.iter().any(|list| list.name() == entry.vocabulary.name()),
            None => !entry.is_repeated,
        };
        let (mut best, may_be_a_name) =
            (BestMatches::new(&index.folded, &words, most), query.contains(':'));
        for at in candidates
            .into_iter()
            .map(|at| at as usize)
            .filter(|&at| is_searched(&index.entries[at]))
        {
            best.consider(at, may_be_a_name && index.entries[at].is_named_by(query.trim()));
        }
        let hit = |found: Match| {
            let entry = &index.entries[found.term];
            entry.hit(&entry.texts[found.text], languages)
        };
        Ok((best.total, best.into_sorted().into_iter().map(hit).collect()))
    }

    /// Lists each term's vocabulary, name, deprecation and texts. A static site's search runs in
    /// the browser, on this list.
    pub fn searchable<T>(
        &self,
        take: impl Fn(&Vocabulary, &str, bool, &[IndexedText]) -> T,
    ) -> Result<Vec<T>> {
        let index = self.index(&mut self.read()?)?;
        let mut entries: Vec<&IndexedTerm> =
            index.entries.iter().filter(|entry| !entry.is_repeated).collect();
        entries.sort_by_key(|entry| (entry.vocabulary.name(), &entry.name));
        Ok(entries
            .iter()
            .map(|e| take(&e.vocabulary, &e.name, e.is_deprecated, &e.texts))
            .collect())
    }

    fn index(&self, registry_view: &mut RegistryView) -> Result<Arc<SearchIndex>> {
        let generation = registry_view.generation();
        // The lock is held while the index is built, so that searches which come meanwhile wait for
        // it and do not each build their own.
        let mut cached = self.index.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some((_, index)) = cached.as_ref().filter(|(seen, _)| *seen == generation) {
            return Ok(Arc::clone(index));
        }
        let index = Arc::new(SearchIndex::build(registry_view)?);
        *cached = Some((generation, Arc::clone(&index)));
        Ok(index)
    }
}
