//! Saving a translator's form in a proposal.

use crate::error::Result;
use crate::language::english_name;
use crate::model::translations::{self, Confirmation, RowFault, TranslationRow};
use crate::registry::core::{retrying, stored_change};
use crate::registry::proposals::{DetailsEdit, Proposal, WriteTarget};
use crate::registry::{Registry, browse};
use crate::text::counted;

/// One box of a translator's form, as the browser sent it.
#[derive(Debug, Clone)]
pub struct TypedTranslation {
    /// The IRIs of the term and of the property.
    pub term: String,
    pub property: String,
    /// The source text that stood beside the box.
    pub source: String,
    pub text: String,
    /// The hash of the translation that the box showed.
    pub shown: String,
    pub confirms: bool,
}

pub enum TranslationOutcome {
    /// This has the proposal, and the translations that the form has made or confirmed.
    Saved(Box<Proposal>, Vec<Confirmation>),
    Unchanged,
    /// Nothing is stored. This has the position of each box that cannot be used, with the cause.
    Refused(Vec<(usize, RowFault)>),
}

impl Registry {
    /// Returns the translations that a proposal makes or confirms.
    pub fn claims_of(&self, proposal: &Proposal) -> Result<Vec<Confirmation>> {
        Ok(stored_change::plan_of(&mut self.read()?, proposal)?.claims)
    }

    /// Saves translations into a `language`. The `details` are those of a new proposal. `earlier` has what the same
    /// form has saved before. Whatever of that it no longer asks for is taken back.
    pub fn save_translations(
        &self,
        target: WriteTarget<'_>,
        language: &str,
        boxes: &[TypedTranslation],
        earlier: &[Confirmation],
        details: &DetailsEdit,
    ) -> Result<TranslationOutcome> {
        retrying(|| {
            let mut workspace = self.workspace(target)?;
            let tasks = browse::translations::tasks(
                &mut workspace.snapshot,
                &workspace.vocabulary,
                language,
            )?;
            let dictionary = workspace.snapshot.dictionary_mut();
            let rows = Vec::from_iter(boxes.iter().map(|typed| TranslationRow {
                subject: dictionary.intern_iri(&typed.term),
                property: dictionary.intern_iri(&typed.property),
                language: language.to_owned(),
                source: typed.source.clone(),
                former_source:
                    tasks.former_source(&typed.term, &typed.property, &typed.source).to_owned(),
                translation: super::values::with_line_feeds(typed.text.trim()),
                shown: Some(typed.shown.clone()),
                confirms: typed.confirms.then_some(true),
            }));
            workspace.load(rows.iter().map(|row| row.subject))?;
            let dictionary = workspace.snapshot.dictionary_mut();
            let scope = workspace.vocabulary.newest().scope(dictionary);
            let overlay = &mut workspace.overlay;
            let translated =
                translations::apply(dictionary, &scope, &overlay.released, &overlay.state, &rows);
            if !translated.faults.is_empty() {
                return Ok(TranslationOutcome::Refused(translated.faults));
            }
            let is_asked = |claim: &Confirmation| {
                translated
                    .claims
                    .iter()
                    .any(|new| new.term == claim.term && new.property == claim.property)
            };
            let dropped = Vec::from_iter(
                workspace
                    .claims
                    .extract_if(.., |claim| earlier.contains(claim) && !is_asked(claim)),
            );
            if translated.claims.is_empty() && dropped.is_empty() {
                return Ok(TranslationOutcome::Unchanged);
            }
            let places = dropped.iter().map(|claim| {
                (
                    dictionary.intern_iri(&claim.term),
                    dictionary.intern_iri(&claim.property),
                    language,
                )
            });
            let places = Vec::from_iter(places);
            overlay.state = translations::restore(
                dictionary,
                &scope,
                &overlay.released,
                &translated.graph,
                &places,
            );
            let name = english_name(language);
            let note = format!(
                "Translated or confirmed {} in {name}.",
                counted(translated.claims.len(), "text")
            );
            workspace.add_claims(translated.claims.clone());
            workspace.retitle();
            details.apply(&mut workspace.proposal, target.actor)?;
            let saved = self.save_workspace(workspace, target.actor, &note)?;
            Ok(TranslationOutcome::Saved(Box::new(saved), translated.claims))
        })
    }
}
