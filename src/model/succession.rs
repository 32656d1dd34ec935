//! Finds which term replaces which, in all the ways that vocabularies say it.

use super::{Inventory, Scope};
use crate::rdf::well_known::{ALTERNATIVE_ID, OBO_ID, REPLACES};
use crate::rdf::{Dictionary, Graph, Id, Iri, OBO, Prefixes, Triple, last_segment};
use rustc_hash::FxHashMap;

/// Returns each pair of a term and its successor, in order of their IRIs. A successor need not be a
/// term. `prefixes` are those that the vocabulary's files declare.
pub fn successions(
    dictionary: &mut Dictionary,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    graph: &Graph,
    inventory: &Inventory,
) -> Vec<(Id, Id)> {
    let reads_literals = scope.settings.edition.reads_obo_successors();
    let is_link = |triple: &Triple| {
        dictionary.is_iri(triple.subject)
            && (scope.is_replacement_link(dictionary, triple.predicate)
                || reads_literals
                    && triple.predicate == ALTERNATIVE_ID
                    && inventory.is_term(triple.subject))
    };
    let (to_iris, to_others): (Vec<Triple>, Vec<Triple>) =
        graph.iter().filter(is_link).partition(|triple| dictionary.is_iri(triple.object));
    let mut links = to_iris;
    if reads_literals && !to_others.is_empty() {
        let names = Identifiers::new(dictionary, scope, prefixes, graph);
        let read = |triple: Triple| {
            Some((triple, names.iri_of(dictionary.literal(triple.object)?.value().trim())?))
        };
        for (triple, iri) in to_others.into_iter().filter_map(read).collect::<Vec<_>>() {
            links.push(Triple { object: dictionary.intern_iri(&iri), ..triple });
        }
    }
    let pair = |triple: Triple| match triple.predicate {
        // In OBO, `oboInOwl:hasAlternativeId` names a term that was merged into the subject, so the
        // subject is its successor. Some ontologies list a term's own id there, and that is
        // skipped.
        ALTERNATIVE_ID => {
            (triple.object != triple.subject).then_some((triple.object, triple.subject))
        }
        REPLACES => Some((triple.object, triple.subject)),
        _ => Some((triple.subject, triple.object)),
    };
    let mut pairs: Vec<(Id, Id)> =
        links.into_iter().filter_map(pair).filter(|&(term, _)| inventory.is_term(term)).collect();
    pairs.sort_unstable_by_key(|&(a, b)| (dictionary.key(a), dictionary.key(b)));
    pairs.dedup();
    pairs
}

/// Resolves the text of a literal that names a resource into an IRI. The text may be an IRI, a
/// CURIE or an OBO id such as `GO:0005634`.
pub struct Identifiers<'a> {
    dictionary: &'a Dictionary,
    scope: &'a Scope<'a>,
    prefixes: Prefixes,
    /// The subject that has each `oboInOwl:id`.
    by_id: FxHashMap<&'a str, Id>,
}

impl<'a> Identifiers<'a> {
    pub fn new(
        dictionary: &'a Dictionary,
        scope: &'a Scope<'a>,
        own: &Prefixes,
        graph: &Graph,
    ) -> Self {
        let mut ids: Vec<Triple> = graph
            .iter()
            .filter(|t| t.predicate == OBO_ID && dictionary.is_iri(t.subject))
            .collect();
        // If two subjects have the same `oboInOwl:id`, only one is kept. Sorting makes that choice
        // independent of their order in the file.
        ids.sort_unstable_by_key(|triple| dictionary.key(triple.subject));
        let by_id = ids.iter().map(|t| (dictionary.text(t.object).trim(), t.subject)).collect();
        Self { dictionary, scope, prefixes: scope.settings.prefixes_for_curies(own), by_id }
    }

    pub fn iri_of(&self, text: &str) -> Option<Iri> {
        if let Some(&subject) = self.by_id.get(text) {
            return Some(self.dictionary.iri(subject));
        }
        if text.contains(char::is_whitespace) {
            return None;
        }
        let (prefix, local) = text.split_once(':')?;
        let namespace = &self.scope.settings.namespace;
        let own_prefix = namespace.strip_suffix('_').map(last_segment);
        if own_prefix == Some(prefix) {
            return namespace.term(local).parse().ok();
        }
        let is_obo_id = namespace.starts_with(OBO)
            && [prefix, local]
                .iter()
                .all(|part| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric()));
        self.prefixes
            .expand(text)
            .or_else(|| is_obo_id.then(|| Iri::new_unchecked(format!("{OBO}{prefix}_{local}"))))
    }
}
