//! Finding terms by their names, labels and other texts, in any language.

pub mod identifiers;
mod index;
mod matching;
mod ranking;
mod spelling;
mod terms;
mod trigrams;

pub use index::SearchIndex;
pub use matching::{SearchWords, fold};
pub use terms::{Field, IndexedTerm, IndexedText, read_terms};

use super::{Cache, Registry, RegistrySnapshot, Vocabulary};
use crate::date::Date;
use crate::error::Result;
use crate::language::distance;
use crate::rdf::Iri;
use crate::registry::core::cache::Cached;
use ranking::{BestMatches, Match};
use rustc_hash::FxHashSet;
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
    /// Returns this term's text in `field`, such as its label, in the language that best fits the
    /// reader's `languages`. The vocabulary's own language is tried after those.
    pub fn best(&self, field: Field, languages: &[&str]) -> Option<&IndexedText> {
        let languages = [languages, &[self.vocabulary.settings().language.as_str()]].concat();
        let texts = self.texts.iter().filter(|text| text.field == field);
        texts.min_by_key(|text| (distance(&languages, text.language.as_deref()), &text.language))
    }

    fn hit(&self, matched: &IndexedText, languages: &[&str]) -> Hit {
        let settings = self.vocabulary.settings();
        let best = |field| self.best(field, languages).cloned();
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
}

/// The most words of a query that a search uses. Any further words are ignored.
const MOST_WORDS: usize = 20;

/// Returns the names of the terms that a search finds in a vocabulary as it was on a day.
pub fn names_found(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Arc<Vocabulary>,
    day: Option<Date>,
    query: &str,
) -> Result<FxHashSet<String>> {
    let words = SearchWords::first_of(query, MOST_WORDS);
    let named = identifiers::names(query, &identifiers::starts(vocabulary, &snapshot.prefixes()));
    let is_found = |term: &IndexedTerm| {
        named.contains(&term.name)
            || term.texts.iter().any(|text| words.occur_in(&fold(&text.words())))
    };
    let terms = read_terms(snapshot, vocabulary, day)?;
    Ok(terms.into_iter().filter(is_found).map(|term| term.name).collect())
}

impl Registry {
    /// Searches for terms. Returns how many terms match, and the best `most` of them, with
    /// deprecated terms last.
    pub fn search(
        &self,
        query: &str,
        vocabulary: Option<&str>,
        languages: &[&str],
        most: usize,
    ) -> Result<(usize, Vec<Hit>)> {
        let mut snapshot = self.read()?;
        let chosen = vocabulary.map(|name| snapshot.vocabulary(name)).transpose()?;
        let lists = chosen.map(|chosen| snapshot.lists_in(&chosen, None));
        let words = SearchWords::first_of(query, MOST_WORDS);
        let phrase = words.phrase();
        if phrase.is_empty() {
            return Ok((0, Vec::new()));
        }
        let index = cached_index(&mut snapshot)?;
        let named = identified_entries(&snapshot, &index, query);
        let mut candidates = index.trigrams.candidates(phrase);
        if !named.is_empty() {
            candidates.extend(&named);
            candidates.sort_unstable();
            candidates.dedup();
        }
        let is_searched = |entry: &IndexedTerm| match &lists {
            Some(lists) => lists.iter().any(|list| list.name() == entry.vocabulary.name()),
            None => !entry.is_repeated,
        };
        let mut best = BestMatches::new(&index.folded, &words, most);
        for at in candidates {
            let term = at as usize;
            if !is_searched(&index.entries[term]) {
                continue;
            }
            if named.contains(&at) { best.add_identified(term) } else { best.consider(term) }
        }
        let hit = |found: Match| {
            let entry = &index.entries[found.term];
            entry.hit(&entry.texts[found.text], languages)
        };
        Ok((best.total, best.into_sorted().into_iter().map(hit).collect()))
    }

    /// Suggests corrected spellings of a query that finds nothing. Only spellings that do find a
    /// term are returned.
    pub fn near_spellings(&self, query: &str, vocabulary: Option<&str>) -> Result<Vec<String>> {
        let index = cached_index(&mut self.read()?)?;
        let words =
            index.words.get_or_init(|| spelling::Words::of(&index.folded, index.entries.len()));
        let mut near = Vec::new();
        for phrase in words.respellings(SearchWords::first_of(query, MOST_WORDS).phrase()) {
            let (total, _) = self.search(&phrase, vocabulary, &[], 1)?;
            if total > 0 {
                near.push(phrase);
            }
        }
        Ok(near)
    }

    /// Calls `take` for each term of the search index, and collects the results. A static site
    /// writes these to a file, because its search runs in the browser.
    pub fn searchable<T>(&self, take: impl FnMut(&IndexedTerm) -> T) -> Result<Vec<T>> {
        Ok(cached_index(&mut self.read()?)?.entries.iter().map(take).collect())
    }
}

/// Returns the positions in the index of the terms that the query identifies, by an IRI, a CURIE or
/// an OBO id such as `GO:0005634`.
fn identified_entries(snapshot: &RegistrySnapshot, index: &SearchIndex, query: &str) -> Vec<u32> {
    let mut positions = Vec::new();
    if !identifiers::may_identify(query) {
        return positions;
    }
    for list in snapshot.vocabularies() {
        let starts = identifiers::starts(list, &snapshot.prefixes());
        for name in identifiers::names(query, &starts) {
            let first = index.entries.partition_point(|entry| entry.name < name);
            let namesakes =
                (first..index.entries.len()).take_while(|&at| index.entries[at].name == name);
            for at in namesakes {
                if index.entries[at].vocabulary.name() == list.name() {
                    positions.push(at as u32);
                }
            }
        }
    }
    positions
}

impl Cached for SearchIndex {
    /// The cache needs no key, because one search index serves the whole registry.
    type Key = ();

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(1)
    }
}

/// Returns the search index from the cache. The first search after a release has to build it.
fn cached_index(snapshot: &mut RegistrySnapshot) -> Result<Arc<SearchIndex>> {
    snapshot.cache::<SearchIndex>().get_or_make(&(), || SearchIndex::build(snapshot).map(Arc::new))
}
