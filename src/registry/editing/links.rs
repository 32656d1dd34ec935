//! Finds the term that a user means by the text that they have typed into a link field of a form.

use super::TermEditor;
use crate::error::Result;
use crate::model::labels::{TextKind, Texts};
use crate::model::proposal::Overlay;
use crate::rdf::well_known::TYPE;
use crate::rdf::{Id, Iri, OBO, obo_iri};
use crate::registry::search::{Field, SearchScope, fold};

/// The most terms that are suggested for a text that matches no single term.
const CANDIDATES: usize = 8;

/// The most of a proposal's new terms that a form offers while a link is typed.
const PROPOSED_TERMS: usize = 500;

/// Why the text that a user typed into a form cannot be used as a property's value.
pub struct Unresolved {
    pub problem: String,
    /// The terms that the user may have meant, each as the text to type in order to choose it.
    pub candidates: Vec<String>,
}

/// Splits a text such as `Loan (herb:Loan)` into the label and the reference in brackets.
pub fn split_reference(text: &str) -> Option<(&str, &str)> {
    text.strip_suffix(')')?.rsplit_once(" (")
}

impl TermEditor<'_> {
    /// Finds the term that a text typed into a form means. The text may be a term's name, a CURIE,
    /// an IRI, any of these in brackets after a label, or a label that only one term has.
    /// `replaced` is the target that the link had before the edit.
    pub(super) fn resolve(
        &mut self,
        text: &str,
        property: Id,
        replaced: Option<Id>,
    ) -> Result<std::result::Result<Id, Unresolved>> {
        let mut words = text;
        if let Some((label, reference)) = split_reference(text)
            && let Some(id) = self.reference(reference)?
        {
            // The form shows a link as `Label (name)`. If the name in brackets still refers to the
            // link's old target, the user has changed only the label, so the term is looked up by
            // that label.
            if Some(id) != replaced {
                return Ok(Ok(id));
            }
            words = label;
        } else if let Some(id) = self.reference(text)? {
            return Ok(Ok(id));
        }
        let mut exact = self.labelled_in_proposal(words);
        let mut near = Vec::new();
        let languages = [self.language.as_str()];
        let name = self.vocabulary.name().to_owned();
        let scope = SearchScope { vocabulary: Some(&name), day: None };
        let (_, hits) = self.registry.search(words, scope, &languages, 0..50)?;
        for hit in hits {
            let is_label = matches!(hit.matched.field, Field::Label | Field::Name)
                && fold(&hit.matched.text) == fold(words);
            let id = self.intern(&hit.iri);
            if is_label && !hit.deprecated && !self.is_deprecated(id) {
                exact.push(id)
            } else {
                near.push(id)
            }
        }
        self.dictionary().sort(&mut exact);
        exact.dedup();
        if let [only] = exact[..] {
            return Ok(Ok(only));
        }
        if near.is_empty()
            && let Some(spelling) = self.registry.near_spellings(words, scope)?.first()
        {
            let (_, hits) = self.registry.search(spelling, scope, &[], 0..CANDIDATES)?;
            near.extend(hits.iter().map(|hit| self.intern(&hit.iri)));
        }
        if property == TYPE {
            near = self.habits.types.clone().iter().map(|class| self.intern(class)).collect();
        }
        let offered = if exact.is_empty() { near } else { exact.clone() };
        let candidates = offered
            .into_iter()
            .take(CANDIDATES)
            .map(|id| self.link_in_words(id))
            .collect::<Result<Vec<_>>>()?;
        let problem = match (exact.len(), candidates.is_empty()) {
            (0, true) => format!(
                "No term is called “{words}”. Type a term's label or name, or a whole address that starts with https://. If the term is new, add it first."
            ),
            (0, false) => format!(
                "No term is called exactly “{words}”. If you mean one of these, type it as it is written here:"
            ),
            _ => format!(
                "Several terms are called “{words}”. Type the one that you mean as it is written here:"
            ),
        };
        Ok(Err(Unresolved { problem, candidates }))
    }

    /// Returns the id of what a text refers to, if the text is an IRI, a CURIE, or the name of a
    /// term that exists.
    fn reference(&mut self, text: &str) -> Result<Option<Id>> {
        if text.contains(char::is_whitespace) {
            return Ok(None);
        }
        if let Some(iri) = self.iri_in(text) {
            return Ok(Some(self.intern(&iri)));
        }
        let Ok(iri) = self.vocabulary.settings().namespace.term(text).parse::<Iri>() else {
            return Ok(None);
        };
        let id = self.intern(&iri);
        Ok(self.exists(id)?.then_some(id))
    }

    /// Reads a text as a CURIE, an IRI or, in an OBO ontology, an OBO id. Returns `None` for a text such as `note:x`, whose start
    /// is neither a known prefix nor a common URL scheme.
    pub(super) fn iri_in(&self, text: &str) -> Option<Iri> {
        let has_scheme = text.contains("://")
            || ["mailto:", "urn:", "doi:"].iter().any(|scheme| text.starts_with(scheme));
        let is_obo = self.vocabulary.settings().namespace.starts_with(OBO);
        let as_obo_id = || obo_iri(text).filter(|_| is_obo)?.parse().ok();
        let expanded = self.prefixes.expand(text).or_else(as_obo_id);
        if expanded.is_none() && has_scheme { text.parse().ok() } else { expanded }
    }

    /// Finds the loaded terms that have this label in the proposal. The search index has neither the
    /// terms nor the labels that the proposal adds.
    fn labelled_in_proposal(&self, words: &str) -> Vec<Id> {
        let dictionary = self.dictionary();
        let Overlay { state, released, .. } = &self.workspace.overlay;
        let [proposed, published] = [state, released].map(|graph| {
            Texts::new(dictionary, self.vocabulary.settings(), graph, TextKind::Label)
        });
        let words = fold(words);
        let has_it = |labels: &Texts<'_>, id| {
            labels.of(id).any(|label| fold(dictionary.text(label)) == words)
        };
        let subjects = state.descriptions().map(|(id, _)| id).filter(|&id| dictionary.is_iri(id));
        subjects.filter(|&id| has_it(&proposed, id) && !has_it(&published, id)).collect()
    }

    /// Returns the terms that the proposal adds, each as a form shows a link to it.
    pub(super) fn proposed_terms(&mut self) -> Result<Vec<String>> {
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        let mut terms = scope.inventory(self.dictionary(), &self.workspace.overlay.state).terms;
        terms.retain(|&term| !self.workspace.is_released(term));
        self.dictionary().sort(&mut terms);
        terms.into_iter().take(PROPOSED_TERMS).map(|term| self.link_in_words(term)).collect()
    }
}
