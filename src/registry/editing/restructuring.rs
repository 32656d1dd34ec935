//! The forms that split a term, and that merge one into another.

use super::form::Purpose;
use super::save::{Edited, SaveOutcome, unseen};
use super::typed::{TypedRow, ValueEdit};
use super::{FormTarget, TermEditor};
use crate::error::{InvalidRequest, Result};
use crate::model::proposal::{Step, StepKind, dependants};
use crate::rdf::Id;
use crate::rdf::well_known::RELATED;
use crate::registry::Registry;
use crate::registry::proposals::{DetailsEdit, Proposal};

/// A term that is about to be split or merged.
#[derive(Default)]
pub struct StepForm {
    pub name: String,
    pub label: String,
    /// The term's children, and the other terms that link to it.
    pub dependants: Vec<Dependant>,
    /// The terms that the proposal adds, each as the text that links to it.
    pub proposed_terms: Vec<String>,
    /// Why what was typed cannot be used, or should be thought over.
    pub problems: Vec<String>,
    /// If the text for the term to merge into names no single term, those that may have been meant.
    pub candidates: Vec<String>,
}

pub struct Dependant {
    pub iri: String,
    /// The term as a form shows a link to it.
    pub words: String,
}

pub struct MergeInput {
    /// The text that names the term which stays.
    pub into: String,
    /// Whether that term gets the other's labels and synonyms, as synonyms.
    pub takes_synonyms: bool,
    pub details: DetailsEdit,
}

pub struct SplitInput {
    /// The rows of the form. An empty one is passed over.
    pub parts: Vec<SplitPart>,
    /// The IRI of each dependant for which a part was chosen, with the position of that in `parts`.
    pub heirs: Vec<(String, usize)>,
    /// The position of the part that gets all the other dependants.
    pub main_heir: Option<usize>,
    /// The hash from an earlier [`SaveOutcome::HasFindings`].
    pub accepted_remarks: String,
    pub details: DetailsEdit,
}

#[derive(Clone, Default)]
pub struct SplitPart {
    pub name: String,
    pub label: String,
    pub definition: String,
}

impl SplitPart {
    pub fn is_empty(&self) -> bool {
        [&self.name, &self.label, &self.definition].iter().all(|text| text.trim().is_empty())
    }
}

impl Registry {
    /// Returns the form that splits or merges a term, and the proposal that it would be saved in.
    pub fn step_form(&self, target: FormTarget<'_>) -> Result<(Proposal, StepForm)> {
        let mut editor = TermEditor::open(self, target.proposal)?;
        let (_, form) = editor.step_form(target)?;
        Ok((editor.workspace.proposal, form))
    }

    pub fn merge_term(
        &self,
        target: FormTarget<'_>,
        input: &MergeInput,
    ) -> Result<(Proposal, StepForm, SaveOutcome)> {
        self.save_edit(target, &input.details, |editor| editor.merge(target, input))
    }

    pub fn split_term(
        &self,
        target: FormTarget<'_>,
        input: &SplitInput,
    ) -> Result<(Proposal, StepForm, SaveOutcome)> {
        self.save_edit(target, &input.details, |editor| editor.split(target, input))
    }
}

impl TermEditor<'_> {
    /// Finds the term that is to be split or merged, and makes its form. Fails unless the term is
    /// published and in use.
    fn step_form(&mut self, target: FormTarget<'_>) -> Result<(Id, StepForm)> {
        let term = self.term(target.term.unwrap_or_default())?;
        let name = self.name_of(term).to_owned();
        if !self.workspace.is_released(term) || self.is_deprecated(term) {
            let cause = format!(
                "is published and in use can be split or merged, and {name} is not, or not after this proposal; to correct a step, undo it on the proposal's page first"
            );
            return Err(InvalidRequest::Field { field: "only a term that", cause }.into());
        }
        self.workspace.load_links_to(None, term)?;
        let mut form = StepForm {
            label: self.label(term)?.unwrap_or_else(|| name.clone()),
            name,
            proposed_terms: self.proposed_terms()?,
            ..StepForm::default()
        };
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        for id in dependants(self.dictionary(), &scope, &self.workspace.overlay.state, term) {
            let iri = self.dictionary().text(id).to_owned();
            form.dependants.push(Dependant { iri, words: self.link_in_words(id)? });
        }
        Ok((term, form))
    }

    /// Returns the property in which a term's form has the field for a `purpose`.
    fn property_for(&mut self, term: Id, purpose: Purpose) -> Option<Id> {
        let about = self.workspace.overlay.state.about(term);
        let own = Vec::from_iter(about.iter().map(|statement| statement.predicate));
        let mut usual = self.usual_properties(Some(term), &own).into_iter();
        usual.find(|&(other, _)| other == purpose).map(|(_, property)| property)
    }

    fn merge(&mut self, target: FormTarget<'_>, input: &MergeInput) -> Result<Edited<StepForm>> {
        let (old, mut form) = self.step_form(target)?;
        let into = match self.resolve(input.into.trim(), RELATED, None)? {
            Ok(into) => into,
            Err(unresolved) => {
                form.problems.push(unresolved.problem);
                form.candidates = unresolved.candidates;
                return Ok((form, Err(SaveOutcome::Refused)));
            }
        };
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        let is_own = scope.covers(self.dictionary(), into) && self.exists(into)?;
        if into == old || !is_own || self.is_deprecated(into) {
            let problem = "Choose another term of this vocabulary that is in use. To name a successor elsewhere, edit the term instead.";
            form.problems.push(problem.to_owned());
            return Ok((form, Err(SaveOutcome::Refused)));
        }
        // Undoing the merge could not tell such edits from edits of the other term.
        let edits = self.workspace.plan()?;
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        if edits.mentioned(self.dictionary(), &scope).contains(&old) {
            let problem = "This proposal already edits the term, or a link to it. Publish that first, or start a new proposal for the merge.";
            form.problems.push(problem.to_owned());
            return Ok((form, Err(SaveOutcome::Refused)));
        }
        let mut step = Step::new(StepKind::Merge, old, vec![into], self.successor_property(&[]));
        if input.takes_synonyms {
            step.synonym_property = self.property_for(into, Purpose::Synonym);
        }
        self.workspace.take_step(step)?;
        let note = format!("Merged {} into {}.", form.name, self.name_of(into));
        Ok((form, Ok(note)))
    }

    fn split(&mut self, target: FormTarget<'_>, input: &SplitInput) -> Result<Edited<StepForm>> {
        let (old, mut form) = self.step_form(target)?;
        let mut parts: Vec<NewPart> = Vec::new();
        let mut doubts = Vec::new();
        for (position, typed) in input.parts.iter().enumerate().filter(|(_, part)| !part.is_empty())
        {
            match self.read_part(old, position, typed)? {
                Ok(part) if parts.iter().any(|other| other.term == part.term) => {
                    form.problems.push("Each new term needs a name of its own.".to_owned());
                }
                Ok(part) => parts.push(part),
                Err(problem) => form.problems.push(format!("New term {}: {problem}", position + 1)),
            }
            doubts.extend(self.doubts_about_name(typed.name.trim())?);
        }
        if form.problems.is_empty() && parts.len() < 2 {
            form.problems.push("A split needs at least two new terms.".to_owned());
        }
        let successors = Vec::from_iter(parts.iter().map(|part| part.term));
        let mut step = Step::new(StepKind::Split, old, successors, self.successor_property(&[]));
        for Dependant { iri, words } in &form.dependants {
            let chosen = input.heirs.iter().find(|(dependant, _)| dependant == iri);
            let position = chosen.map(|&(_, position)| position).or(input.main_heir);
            match parts.iter().find(|part| Some(part.position) == position) {
                Some(part) => step.heirs.push([self.intern(iri), part.term]),
                None if form.problems.is_empty() => {
                    form.problems.push(format!(
                        "Choose one of the new terms that you have filled in for {words}."
                    ));
                }
                None => {}
            }
        }
        if !form.problems.is_empty() {
            return Ok((form, Err(SaveOutcome::Refused)));
        }
        if let Some(outcome) = unseen(&doubts, &input.accepted_remarks) {
            form.problems = doubts;
            return Ok((form, Err(outcome)));
        }
        self.workspace.take_step(step)?;
        for part in &parts {
            self.load_what_is_touched(&part.values)?;
            self.apply(part.term, &part.values);
        }
        let names = Vec::from_iter(parts.iter().map(|part| self.name_of(part.term)));
        let note = format!("Split {} into {}.", form.name, names.join(" and "));
        Ok((form, Ok(note)))
    }

    /// Reads one row of the form that splits `old`, or says what is wrong with it.
    fn read_part(
        &mut self,
        old: Id,
        position: usize,
        typed: &SplitPart,
    ) -> Result<std::result::Result<NewPart, String>> {
        if typed.name.trim().is_empty() || typed.label.trim().is_empty() {
            return Ok(Err("It needs a name and a label.".to_owned()));
        }
        let term = match self.new_term(typed.name.trim())? {
            Ok(term) => term,
            Err(problem) => return Ok(Err(problem)),
        };
        let mut values = Vec::new();
        for (purpose, text) in
            [(Purpose::Label, &typed.label), (Purpose::Definition, &typed.definition)]
        {
            let Some(property) =
                self.property_for(old, purpose).filter(|_| !text.trim().is_empty())
            else {
                continue;
            };
            let language = self.empty_field(property)?.blank.language;
            let row = TypedRow { text: text.clone(), language, ..TypedRow::default() };
            match self.read_value(property, None, &row)? {
                Ok(value) => values.push(ValueEdit { property, old: None, new: Some(value) }),
                Err(unresolved) => return Ok(Err(unresolved.problem)),
            }
        }
        for (property, value) in &self.habits.common_links.clone() {
            let [property, value] = [property, value].map(|iri| self.intern(iri));
            if self.workspace.overlay.state.about(old).has(property, value) {
                values.push(ValueEdit { property, old: None, new: Some(value) });
            }
        }
        Ok(Ok(NewPart { position, term, values }))
    }
}

/// One of the terms that a split adds.
struct NewPart {
    /// The position of its row in the form.
    position: usize,
    term: Id,
    /// What it gets besides what the step gives it.
    values: Vec<ValueEdit>,
}
