//! A vocabulary's terms as a reader browses them: filtered, and in order.

use super::hierarchy::{Branch, branches};
use super::summary::{self, Summary};
use crate::date::Date;
use crate::error::Result;

use crate::model::{Scope, View};
use crate::rdf::{Dictionary, Graph, Id, IdMap, well_known};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use rustc_hash::FxHashSet;

/// Loads the current view of a release, for a page that shows all its terms, and returns it with
/// the release's `Scope`. Borrowed terms get their lender's labels and definitions.
pub fn load<'r>(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &'r Release,
    day: Option<Date>,
) -> Result<(Scope<'r>, Graph)> {
    let current = snapshot.load_view(vocabulary, release, View::Current)?;
    let graph = super::borrowing::for_listing(snapshot, release, day, current)?;
    Ok((release.scope(snapshot.dictionary_mut()), graph))
}

/// The terms of one release, which can be narrowed down and then put in order.
pub struct ListedTerms<'a> {
    dictionary: &'a Dictionary,
    scope: Scope<'a>,
    graph: &'a Graph,
    terms: Vec<Id>,
}

impl<'a> ListedTerms<'a> {
    /// Starts with every term of `graph`, which must be the current view of a release.
    pub fn of(dictionary: &'a Dictionary, scope: Scope<'a>, graph: &'a Graph) -> Self {
        Self { dictionary, scope, graph, terms: scope.inventory(dictionary, graph).terms }
    }

    pub fn count(&self) -> usize {
        self.terms.len()
    }

    pub fn name(&self, term: Id) -> &'a str {
        self.scope.settings.namespace.name_of(self.dictionary.text(term)).unwrap_or_default()
    }

    pub fn is_deprecated(&self, term: Id) -> bool {
        self.graph.about(term).has(well_known::DEPRECATED, well_known::TRUE)
    }

    /// Counts the terms of each type.
    pub fn count_by_type(&self) -> IdMap<usize> {
        let mut counts = IdMap::default();
        let types =
            self.terms.iter().flat_map(|&term| self.graph.about(term).objects(well_known::TYPE));
        for class in types.filter(|&class| self.dictionary.is_iri(class)) {
            *counts.entry(class).or_default() += 1;
        }
        counts
    }

    /// Keeps the terms that have this IRI as a type.
    pub fn keep_type(&mut self, class: &str) {
        self.terms.retain(|&term| {
            self.graph
                .about(term)
                .objects(well_known::TYPE)
                .any(|id| self.dictionary.text(id) == class)
        });
    }

    /// Keeps the terms that have one of these names.
    pub fn keep_named(&mut self, names: &FxHashSet<String>) {
        self.terms =
            self.terms.iter().copied().filter(|&term| names.contains(self.name(term))).collect();
    }

    pub fn summary(&self, term: Id, languages: &[&str]) -> Summary {
        let summary = Summary::of(self.dictionary, &self.scope, self.graph, term, languages);
        Summary { is_deprecated: self.is_deprecated(term), ..summary }
    }

    pub fn summaries(&self, languages: &[&str]) -> impl Iterator<Item = Summary> {
        self.terms.iter().map(move |&term| self.summary(term, languages))
    }

    /// Returns the hierarchy of the terms, flattened depth first. Siblings are in [the order in
    /// which pages show terms](summary::sort).
    pub fn as_hierarchy(&self, languages: &[&str]) -> Vec<Branch> {
        let mut terms = Vec::from_iter(self.summaries(languages));
        summary::sort(self.dictionary, languages, &mut terms, |&summary| summary);
        branches(
            self.dictionary,
            self.graph,
            &Vec::from_iter(terms.iter().map(|summary| summary.term)),
        )
    }
}
