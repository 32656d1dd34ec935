//! Editing a term in a form. The edit is saved in [a proposal](super::proposals).

mod earlier_save;
mod form;
mod habits;
mod lifecycle;
mod links;
mod names;
mod relinking;
mod remarks;
mod restructuring;
mod save;
mod statements;
mod translating;
mod typed;
mod values;

pub use form::{FormField, Purpose, TermForm};
pub use restructuring::{MergeInput, SplitInput, SplitPart, StepForm};
pub use save::{SaveOutcome, TermInput};
pub use translating::{TranslationOutcome, TypedTranslation};
pub use typed::TypedRow;

use super::lookup::describe;
use super::proposals::{Proposal, ProposalReview, Workspace, WriteTarget};
use super::{Registry, Vocabulary};
use crate::check::Finding;
use crate::error::{InvalidRequest, Result};
use crate::hint::HintWording;
use crate::model::is_described;
use crate::model::proposal::{Overlay, StepKind};
use crate::rdf::{Dictionary, Id, Prefixes};
use habits::Habits;
use std::sync::Arc;

/// Says which term's form to show or to save, and in which proposal.
#[derive(Clone, Copy)]
pub struct FormTarget<'a> {
    pub proposal: WriteTarget<'a>,
    /// The term's name, or `None` for a new term.
    pub term: Option<&'a str>,
    /// The function that puts the hint of a finding into words for the user.
    pub wording: HintWording,
}

/// A proposal's workspace, with everything else that is needed to show a term in a form and to
/// change it.
struct TermEditor<'a> {
    registry: &'a Registry,
    workspace: Workspace,
    vocabulary: Arc<Vocabulary>,
    habits: Arc<Habits>,
    prefixes: Prefixes,
    /// The default language tag for text that the user adds in the form.
    language: String,
}

impl<'a> TermEditor<'a> {
    fn open(registry: &'a Registry, target: WriteTarget<'_>) -> Result<Self> {
        let workspace = registry.workspace(target)?;
        let vocabulary = Arc::clone(&workspace.vocabulary);
        if !vocabulary.has_editable_terms() {
            return Err(InvalidRequest::NoTermsOfItsOwn {
                vocabulary: vocabulary.name().to_owned(),
            }
            .into());
        }
        let language = workspace.snapshot.next_settings(&vocabulary)?.language;
        let habits = registry.habits(vocabulary.name())?;
        let prefixes = vocabulary.newest().prefixes();
        let mut editor = Self { registry, workspace, vocabulary, habits, prefixes, language };
        // This call is made for its side effect, which is to give ids in the dictionary to the
        // label properties from the vocabulary's settings. Labels that use those properties cannot
        // be found until then.
        editor
            .workspace
            .snapshot
            .text_properties(&editor.vocabulary, crate::model::labels::TextKind::Label);
        Ok(editor)
    }

    fn dictionary(&self) -> &Dictionary {
        self.workspace.snapshot.dictionary()
    }

    fn intern(&mut self, iri: &str) -> Id {
        self.workspace.snapshot.dictionary_mut().intern_iri(iri)
    }

    /// Whether the newest release, with the proposal's changes applied, describes the subject `id`.
    fn exists(&mut self, id: Id) -> Result<bool> {
        self.workspace.load([id])?;
        Ok(is_described(self.workspace.overlay.state.about(id)))
    }

    /// Finds and loads the term with this name. Fails unless the release or the proposal has that
    /// term. If the proposal renames it, it is found under its new name.
    fn term(&mut self, name: &str) -> Result<Id> {
        let mut term = self.intern(&self.vocabulary.settings().namespace.term(name));
        if !self.exists(term)? || !self.workspace.overlay.released.about(term).is_empty() {
            describe::existing_term(
                &mut self.workspace.snapshot,
                &self.vocabulary,
                self.vocabulary.newest(),
                name,
            )?;
        }
        for step in &self.workspace.overlay.steps {
            if let (StepKind::Rename, &[new]) = (step.kind, step.created())
                && step.old == term
            {
                term = new;
            }
        }
        self.load_term(term)?;
        Ok(term)
    }

    fn name_of(&self, term: Id) -> &str {
        self.vocabulary.name_in_words(self.dictionary().text(term))
    }

    /// Returns the review of the proposal as it was last saved, unless it is new.
    fn review(&self) -> Result<Option<Arc<ProposalReview>>> {
        let Proposal { vocabulary, id, revision: 1.., .. } = &self.workspace.proposal else {
            return Ok(None);
        };
        Ok(Some(self.registry.review_proposal(vocabulary, *id)?.1))
    }

    /// Returns the findings that the proposal, as last saved, would add to those of the newest
    /// release.
    fn findings_of_proposal(&self) -> Result<Vec<Finding>> {
        let Some(review) = self.review()? else { return Ok(Vec::new()) };
        Ok(review
            .report
            .iter()
            .flat_map(|report| &report.releases)
            .flat_map(|release| release.findings.clone())
            .collect())
    }
}

impl Registry {
    /// Returns a term's form, and the proposal that it would be saved in.
    pub fn term_form(&self, target: FormTarget<'_>) -> Result<(Proposal, TermForm)> {
        let mut editor = TermEditor::open(self, target.proposal)?;
        let term = target.term.map(|name| editor.term(name)).transpose()?;
        let mut form = editor.form(term)?;
        if let Some(term) = term {
            let iri = editor.dictionary().text(term);
            let Overlay { released, state, .. } = &editor.workspace.overlay;
            // Show the findings of the newest release only if the proposal has not changed the
            // term. A change may have made them out of date.
            let is_unchanged = released.about(term) == state.about(term);
            let of_release = if is_unchanged { &editor.habits.findings[..] } else { &[] };
            let of_proposal = editor.findings_of_proposal()?;
            let is_about_it = |finding: &&Finding| {
                finding.subject == iri
                    || finding.subject != editor.vocabulary.settings().iri.as_str()
                        && finding.places.iter().any(|place| place == iri)
            };
            for finding in of_release.iter().chain(&of_proposal).filter(is_about_it) {
                if !finding.inherited {
                    form.remark_on(&editor.vocabulary, iri, finding, target.wording);
                }
            }
            if let Some(review) = editor.review()? {
                for conflict in
                    review.conflicts.iter().filter(|conflict| conflict.term.as_str() == iri)
                {
                    form.remark_on_conflict(conflict);
                }
            }
        }
        Ok((editor.workspace.proposal, form))
    }

    /// Returns the name of the term that a user means by typing `words`. If they match no single
    /// term, the inner error has the candidates, each as `Label (name)`.
    pub fn find_term(
        &self,
        target: WriteTarget<'_>,
        words: &str,
    ) -> Result<std::result::Result<String, Vec<String>>> {
        let mut editor = TermEditor::open(self, target)?;
        let found = editor.resolve(words.trim(), crate::rdf::well_known::RELATED, None)?;
        Ok(found
            .map(|id| editor.vocabulary.name_in_words(editor.dictionary().text(id)).to_owned())
            .map_err(|unresolved| unresolved.candidates))
    }
}
