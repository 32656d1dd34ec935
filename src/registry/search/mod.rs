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
use crate::registry::lookup::resource::Resource;
use crate::registry::lookup::{describe, replacements, resolve};
use crate::sorting::SharedSort;
use ranking::{BestMatches, Identified};
use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Serialize;
use std::ops::Range;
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
    /// If the search is the IRI of one of the term's versions, the date of that version.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<Date>,
    /// If the term is deprecated, the terms to use in its place.
    pub successors: Vec<Successor>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Successor {
    pub iri: Iri,
    /// The vocabulary that has the term, if the registry has it.
    pub vocabulary: Option<String>,
    /// The term's name in that vocabulary, or else its IRI.
    pub name: String,
    pub label: Option<String>,
}

/// Where a search looks. The default is all the vocabularies as they are now.
#[derive(Clone, Copy, Default)]
pub struct SearchScope<'a> {
    pub vocabulary: Option<&'a str>,
    pub day: Option<Date>,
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
            version: None,
            successors: Vec::new(),
        }
    }

    /// Returns the terms to use in place of this one on a `day`. There are none unless it is deprecated.
    pub fn successors(
        &self,
        snapshot: &mut RegistrySnapshot,
        day: Option<Date>,
        languages: &[&str],
    ) -> Result<Vec<Successor>> {
        let mut successors = Vec::new();
        if !self.is_deprecated {
            return Ok(successors);
        }
        let term = snapshot
            .dictionary_mut()
            .intern_iri(&self.vocabulary.settings().namespace.term(&self.name));
        for last in replacements::of(snapshot, &self.vocabulary, term, day)?.last_successors {
            let iri = snapshot.dictionary().iri(last.term);
            let label = describe::newest_label(snapshot, &iri, languages)?;
            let name = last.list.as_ref().and_then(|list| list.settings().namespace.name_of(&iri));
            successors.push(Successor {
                vocabulary: last.list.as_ref().map(|list| list.name().to_owned()),
                name: name.unwrap_or(&iri).to_owned(),
                label: label.map(|label| snapshot.dictionary().text(label).to_owned()),
                iri,
            });
        }
        Ok(successors)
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
    /// Searches for terms. Returns how many terms match, and those that have these `places` in the order
    /// from the best to the worst. Exact matches come first, and other deprecated terms last.
    pub fn search(
        &self,
        query: &str,
        SearchScope { vocabulary, day }: SearchScope<'_>,
        languages: &[&str],
        places: Range<usize>,
    ) -> Result<(usize, Vec<Hit>)> {
        let snapshot = &mut self.read()?;
        let chosen = vocabulary.map(|name| snapshot.vocabulary(name)).transpose()?;
        let lists = chosen.map(|chosen| snapshot.lists_in(&chosen, day));
        let words = SearchWords::first_of(query, MOST_WORDS);
        let phrase = words.phrase();
        if phrase.is_empty() {
            return Ok((0, Vec::new()));
        }
        let mut index = cached_index(snapshot, day)?;
        let (mut named, version) = identified_entries(snapshot, &index, query)?;
        // A version is shown with the texts of its own day.
        if version.is_some() {
            index = cached_index(snapshot, version)?;
            (named, _) = identified_entries(snapshot, &index, query)?;
        }
        let mut candidates = index.trigrams.candidates(phrase);
        if !named.is_empty() {
            candidates.extend(named.iter().map(|named| named.term as u32));
            candidates.sort_unstable();
            candidates.dedup();
        }
        let is_searched = |entry: &IndexedTerm| match &lists {
            Some(lists) => lists.iter().any(|list| list.name() == entry.vocabulary.name()),
            None => !entry.is_repeated,
        };
        let identified = |term: usize| named.iter().find(|named| named.term == term);
        let mut best = BestMatches::new(&index.folded, &words, places.end);
        for term in candidates.into_iter().map(|at| at as usize) {
            match identified(term) {
                _ if !is_searched(&index.entries[term]) => {}
                Some(&named) => best.add_identified(named),
                None => best.consider(term),
            }
        }
        let total = best.total;
        let mut hits = Vec::new();
        for found in best.into_sorted().into_iter().skip(places.start) {
            let entry = &index.entries[found.term];
            hits.push(Hit {
                version: identified(found.term).and(version),
                successors: entry.successors(snapshot, day, languages)?,
                ..entry.hit(&entry.texts[found.text], languages)
            });
        }
        Ok((total, hits))
    }

    /// Suggests corrected spellings of a query that finds nothing. Only spellings that do find a
    /// term are returned.
    pub fn near_spellings(&self, query: &str, scope: SearchScope<'_>) -> Result<Vec<String>> {
        let index = cached_index(&mut self.read()?, scope.day)?;
        let words =
            index.words.get_or_init(|| spelling::Words::of(&index.folded, index.entries.len()));
        let mut near = Vec::new();
        for phrase in words.respellings(SearchWords::first_of(query, MOST_WORDS).phrase()) {
            let (total, _) = self.search(&phrase, scope, &[], 0..1)?;
            if total > 0 {
                near.push(phrase);
            }
        }
        Ok(near)
    }

    /// Calls `take` for each term of the search index, and collects the results. A static site
    /// writes these to a file, because its search runs in the browser.
    pub fn searchable<T>(&self, take: impl FnMut(&IndexedTerm) -> Result<T>) -> Result<Vec<T>> {
        cached_index(&mut self.read()?, None)?.entries.iter().map(take).collect()
    }
}

/// Returns the terms that the query identifies, by an IRI, a CURIE or an OBO id such as `GO:0005634`. If it is
/// the IRI of a term's version, that version's date comes with the term.
fn identified_entries(
    snapshot: &mut RegistrySnapshot,
    index: &SearchIndex,
    query: &str,
) -> Result<(Vec<Identified>, Option<Date>)> {
    if !identifiers::may_identify(query) {
        return Ok((Vec::new(), None));
    }
    let iri = query.trim().trim_start_matches('<').trim_end_matches('>');
    if iri.parse::<Iri>().is_ok()
        && let Some((list, Resource::TermVersion { name, date })) =
            resolve::resource_of(snapshot, iri)?
    {
        return Ok((
            index.named(&list, &name).filter(|named| !named.differs_in_case).collect(),
            Some(date),
        ));
    }
    let mut found = Vec::new();
    for list in snapshot.vocabularies() {
        for name in identifiers::names(query, &identifiers::starts(list, &snapshot.prefixes())) {
            found.extend(index.named(list, &name));
        }
    }
    found.shared_sort_by_key(|named| named.differs_in_case);
    Ok((found, None))
}

impl Cached for SearchIndex {
    /// The cache needs no key, because one search index serves the whole registry.
    type Key = ();

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(1)
    }
}

/// The index of a past day. It has a cache of its own, so that it never pushes out that of the present.
struct PastIndex(Arc<SearchIndex>);

impl Cached for PastIndex {
    /// The last day before it on which any vocabulary had a release.
    type Key = Option<Date>;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(2)
    }
}

/// Returns the search index from the cache. The first search after a release has to build it.
fn cached_index(snapshot: &mut RegistrySnapshot, day: Option<Date>) -> Result<Arc<SearchIndex>> {
    let last_release = |day| {
        let releases = snapshot.vocabularies().iter().filter_map(|list| list.until(day).last());
        releases.map(|release| release.date).max()
    };
    let then = last_release(day);
    if then == last_release(None) {
        return snapshot
            .cache::<SearchIndex>()
            .get_or_make(&(), || SearchIndex::build(snapshot, None).map(Arc::new));
    }
    let build = |snapshot: &mut RegistrySnapshot| {
        SearchIndex::build(snapshot, day).map(|index| Arc::new(PastIndex(Arc::new(index))))
    };
    Ok(Arc::clone(&snapshot.cache::<PastIndex>().get_or_make(&then, || build(snapshot))?.0))
}
