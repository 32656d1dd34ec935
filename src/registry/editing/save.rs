//! Saving a term's form in a proposal.

use super::form::{Purpose, Remark, TermForm};
use super::typed::{TypedRow, ValueEdit};
use super::{FormTarget, TermEditor};
use crate::check::{Finding, Rule};
use crate::error::{Error, Result};
use crate::rdf::{Digest, Id};
use crate::registry::Registry;
use crate::registry::core::{retrying, stored_change};
use crate::registry::proposals::{DetailsEdit, NOTE, Proposal};
use crate::sheet::suggested_name;
use crate::store::StoreError;
use std::sync::Arc;

/// What was sent with a term's form.
#[derive(Debug, Default)]
pub struct TermInput {
    pub rows: Vec<TypedRow>,
    /// The row in which the user can add a value of any other property. Its `property` is the text
    /// that was typed, and need not be an IRI.
    pub other: TypedRow,
    /// A new term's name, or the name that a term is to be renamed to.
    pub name: String,
    /// Whether the form showed the term as deprecated.
    pub was_deprecated: bool,
    /// Whether the term should be deprecated, or `None` if that checkbox was not changed.
    pub deprecate: Option<bool>,
    /// The title and other details for the proposal, if saving starts a new one. The title may be
    /// left out.
    pub details: DetailsEdit,
    /// The hash from an earlier [`SaveOutcome::HasFindings`]. Sending it back shows that the user
    /// has seen those findings and wants to save anyway.
    pub accepted_findings: String,
    /// Whether the form should only be shown again, with more empty boxes.
    pub is_shown_again: bool,
    /// What the same showing of the form has saved before, if its user has gone back to it.
    pub earlier: Option<Arc<Self>>,
}

/// The result of saving a form. Unless it is `Saved`, nothing is stored, and the form still holds
/// what was typed.
pub enum SaveOutcome {
    Saved,
    Unchanged,
    /// Some of what was typed cannot be used. Messages that say why have been added to the form.
    Refused,
    /// The edit introduces new findings, and this is a hash of them. To save anyway, the form must
    /// be sent again with this hash.
    HasFindings(String),
    /// The proposal could not be stored.
    Failed(Error),
    ShownAgain,
}

impl TermForm {
    fn has_problems(&self) -> bool {
        let mut rows = self.fields.iter().flat_map(|field| &field.rows);
        self.name_problem.is_some()
            || self.other_problem.is_some()
            || rows.any(|row| row.problem.is_some())
    }

    fn typed_label(&self) -> Option<&str> {
        let field = self.fields.iter().find(|field| field.purpose == Purpose::Label)?;
        Some(field.rows.first()?.text.trim())
    }
}

/// A form that is filled in with what was typed, and either a note on the edit for the proposal's history
/// or the reason why it must not be saved.
pub(super) type Edited<Form> = (Form, std::result::Result<String, SaveOutcome>);

impl Registry {
    pub fn save_term(
        &self,
        target: FormTarget<'_>,
        input: &TermInput,
    ) -> Result<(Proposal, TermForm, SaveOutcome)> {
        self.save_edit(target, &input.details, |editor| editor.edit(target, input))
    }

    /// Opens a proposal, makes an `edit` to it, and stores the result with any new `details`.
    pub(super) fn save_edit<Form>(
        &self,
        target: FormTarget<'_>,
        details: &DetailsEdit,
        edit: impl Fn(&mut TermEditor<'_>) -> Result<Edited<Form>>,
    ) -> Result<(Proposal, Form, SaveOutcome)> {
        let title = details.title.clone().filter(|title| !title.trim().is_empty());
        let details = DetailsEdit { title, ..details.clone() };
        retrying(|| {
            let mut editor = TermEditor::open(self, target.proposal)?;
            let proposal = editor.workspace.proposal.clone();
            let (form, note) = match edit(&mut editor)? {
                (form, Ok(note)) => (form, note),
                (form, Err(outcome)) => return Ok((proposal, form, outcome)),
            };
            let actor = target.proposal.actor;
            editor.workspace.retitle();
            let saved = details.apply(&mut editor.workspace.proposal, actor);
            match saved.and_then(|_| self.save_workspace(editor.workspace, actor, &note)) {
                Ok(saved) => Ok((saved, form, SaveOutcome::Saved)),
                Err(error @ Error::Store(StoreError::Conflict)) => Err(error),
                Err(error) => Ok((proposal, form, SaveOutcome::Failed(error))),
            }
        })
    }
}

/// Returns what a form must be sent with again, to show that its user has seen some remarks. Returns
/// `None` if there are none, or if `seen` shows that already.
pub(super) fn unseen(remarks: &[String], seen: &str) -> Option<SaveOutcome> {
    let hash = Digest::of_parts(remarks).uuid();
    (!remarks.is_empty() && hash != seen).then_some(SaveOutcome::HasFindings(hash))
}

impl TermEditor<'_> {
    /// Applies the edits from a submitted form to the proposal's workspace.
    fn edit(&mut self, target: FormTarget<'_>, input: &TermInput) -> Result<Edited<TermForm>> {
        let asked_for = target.term.map(|name| self.term(name)).transpose()?;
        let mut existing = asked_for;
        // The term may have been renamed while its form was open.
        if let Some(term) = &mut existing
            && !input.was_deprecated
        {
            *term = self.workspace.after_renaming(*term)?;
            self.load_term(*term)?;
        }
        let mut form = self.form(existing)?;
        let before = self.stored_form_of_change();
        if existing.is_none() {
            // A new term's form starts with suggested values. Clear them here, because the browser
            // has sent back as new rows any that the user kept.
            for field in &mut form.fields {
                field.rows.clear();
            }
        }
        let values = existing.map(|term| self.values(term).0).unwrap_or_default();
        let mut rows = self.all_rows(&mut form, input);
        let mut remarks = Vec::new();
        if let Some(earlier) = &input.earlier {
            let mut unshown = self.form(existing)?;
            let earlier = self.all_rows(&mut unshown, earlier);
            remarks = self.continue_from(&earlier, &values, &mut rows)?;
            form.remarks.extend(remarks.iter().cloned().map(Remark::warning));
        }
        let edits = self.read_rows(&mut form, &values, &rows)?;
        if input.is_shown_again {
            return Ok((form, Err(SaveOutcome::ShownAgain)));
        }
        let new = self.named(&mut form, existing, input.name.trim())?;
        let term = match existing.or(new) {
            Some(term) if !form.has_problems() => term,
            _ => return Ok((form, Err(SaveOutcome::Refused))),
        };
        // If the term is renamed, the other edits apply to the new term, and the old term stays as
        // it was.
        let renamed = if existing.is_some() { new } else { None };
        self.load_what_is_touched(&edits)?;
        if new.is_some() {
            let doubts = self.doubts_about_name(input.name.trim())?;
            form.name_remarks.extend(doubts.iter().cloned().map(Remark::warning));
            remarks.extend(doubts);
        }
        self.apply(term, &edits);
        let gains_successor =
            edits.iter().any(|edit| edit.new.is_some() && self.is_successor_field(&form, edit));
        let deprecate = input
            .deprecate
            .or(gains_successor.then_some(true))
            .filter(|&wanted| wanted != form.is_deprecated);
        if renamed.is_some() && (form.is_deprecated || gains_successor) {
            let problem = "A term that is deprecated, or that has another successor, cannot be renamed. Leave this box empty.";
            form.name_problem = Some(problem.to_owned());
            return Ok((form, Err(SaveOutcome::Refused)));
        }
        match (renamed, deprecate) {
            (Some(new), _) => self.rename(term, new)?,
            (None, Some(true)) => self.deprecate(term),
            (None, Some(false)) => self.reinstate(term),
            (None, None) => {}
        }
        let after = self.stored_form_of_change();
        if after == before {
            return Ok((form, Err(SaveOutcome::Unchanged)));
        }
        remarks.extend(self.add_new_findings(
            &mut form,
            renamed.unwrap_or(term),
            &after,
            target,
        )?);
        if let Some(outcome) = unseen(&remarks, &input.accepted_findings) {
            return Ok((form, Err(outcome)));
        }
        let name = self.name_of(term);
        let mut note = match (existing, renamed, deprecate) {
            (None, ..) => format!("Added {name}."),
            (_, Some(new), _) => format!("Renamed {name} to {}.", self.name_of(new)),
            (.., Some(true)) => format!("Deprecated {name}."),
            _ => format!("Changed {name}."),
        };
        if let Some(old) = asked_for.filter(|&old| old != term) {
            let old = self.name_of(old);
            note = format!(
                "{note}{NOTE}the term {old} was renamed to {name} while its form was open, so the edit is made to {name}"
            );
        }
        Ok((form, Ok(note)))
    }

    fn all_rows(&mut self, form: &mut TermForm, input: &TermInput) -> Vec<TypedRow> {
        input.rows.iter().cloned().chain(self.other_row(form, &input.other)).collect()
    }

    fn stored_form_of_change(&mut self) -> String {
        let changes = self.workspace.all_changes();
        stored_change::write(self.dictionary(), &changes)
    }

    fn is_successor_field(&self, form: &TermForm, edit: &ValueEdit) -> bool {
        form.fields.iter().any(|field| {
            field.purpose == Purpose::Successor
                && field.property == self.dictionary().text(edit.property)
        })
    }

    /// Returns the id of the term's new IRI, given the `name` that the user typed to create or to
    /// rename it. Returns `None` if an `existing` term keeps its name. Also returns `None` if the
    /// name cannot be used, and then adds a message to the form.
    ///
    /// If a new term's name is left empty, the form suggests one but waits for the user to accept
    /// it, because a published term's IRI can never change.
    fn named(
        &mut self,
        form: &mut TermForm,
        existing: Option<Id>,
        name: &str,
    ) -> Result<Option<Id>> {
        if existing.is_some() && (name.is_empty() || name == form.name) {
            return Ok(None);
        }
        let term = match form.typed_label() {
            Some(label) if name.is_empty() => {
                let suggestion = suggested_name(label);
                Err(format!("The term needs a name, such as “{suggestion}”."))
            }
            _ => self.new_term(name)?,
        };
        form.name_problem = term.as_ref().err().cloned();
        Ok(term.ok())
    }

    /// Adds to the form the findings that this edit introduces into the proposal. Returns them as
    /// texts.
    fn add_new_findings(
        &self,
        form: &mut TermForm,
        term: Id,
        change: &str,
        target: FormTarget<'_>,
    ) -> Result<Vec<String>> {
        let known = self.findings_of_proposal()?;
        let report = self.registry.try_change(&self.vocabulary, change, &[], &[])?;
        // Keep only the findings that this edit introduces. Also leave out any warning whose
        // subject is the list, since it concerns the whole vocabulary and not this edit.
        // The version IRI is left to whoever publishes, and translations to their translators.
        let counts = |finding: &&Finding| {
            !known.contains(finding)
                && !matches!(finding.rule, Rule::VersionIriReused | Rule::OutdatedTranslation)
                && (finding.rule != Rule::DeprecationDue
                    || finding.subject == self.dictionary().text(term))
                && (finding.blocks() || finding.subject != self.vocabulary.settings().iri.as_str())
        };
        let findings = Vec::from_iter(
            report.of_first_file().iter().flat_map(|release| &release.findings).filter(counts),
        );
        for finding in &findings {
            form.remark_on(&self.vocabulary, self.dictionary().text(term), finding, target.wording);
        }
        Ok(findings
            .iter()
            .map(|finding| format!("{} {}", finding.subject, finding.message))
            .collect())
    }
}
