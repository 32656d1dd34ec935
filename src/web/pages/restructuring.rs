//! The forms that split a term, and that merge one into another.

use super::sign_in;
use super::term_form::{TermAddress, saved};
use crate::registry::Vocabulary;
use crate::registry::editing::{
    FormTarget, MergeInput, SaveOutcome, SplitInput, SplitPart, StepForm,
};
use crate::registry::proposals::{Proposal, ProposalState};
use crate::web::api::proposals::DetailsParameters;
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;
use askama::Template;

/// The form for a split has rows for this many new terms.
const PARTS: usize = 6;

const fn part_number(name: &'static str, description: &'static str) -> Parameter<usize> {
    let parse = |text: &str| {
        let number = text.parse::<usize>().ok().filter(|number| (1..=PARTS).contains(number));
        number.ok_or_else(|| "give the number of one of the new terms".to_owned())
    };
    Parameter::new(name, ValueType::Count, parse, description)
}

parameters! {
    MergeForm {
        address: TermAddress = Nested,
        into: Argument<String> = Parameter::text("into", "The label or the name of the term that stays").required(),
        synonyms: Argument<bool> = Parameter::flag("synonyms", "That term gets the other's labels and synonyms, as synonyms"),
        details: DetailsParameters = Nested,
    }
}

parameters! {
    /// The first three fields are repeated for each new term, and the next two for each dependant.
    SplitForm {
        address: TermAddress = Nested,
        names: Argument<String> = Parameter::text("name", "A new term's name"),
        labels: Argument<String> = Parameter::text("label", "Its label"),
        definitions: Argument<String> = Parameter::text("definition", "Its definition"),
        dependants: Argument<String> = Parameter::text("dependant", "The IRI of a term that links to the old one"),
        heirs: Argument<usize> = part_number("heir", "The number of the new term that it is to link to"),
        main_heir: Argument<usize> = part_number("main-heir", "The number of the new term that all others are to link to"),
        findings: Argument<String> = Parameter::text("findings", "The remarks that have been seen"),
        details: DetailsParameters = Nested,
    }
}

impl SplitForm {
    fn input(&self) -> Result<SplitInput> {
        let texts = self.labels.all_as_entered().iter().zip(self.definitions.all_as_entered());
        let rows = self.names.all_as_entered().iter().zip(texts);
        let part = |(name, (label, definition)): (&String, (&String, &String))| SplitPart {
            name: name.clone(),
            label: label.clone(),
            definition: definition.clone(),
        };
        let choices = self.dependants.all_as_entered().iter().zip(self.heirs.all_as_entered());
        let chosen = choices.filter(|(_, heir)| !heir.is_empty()).map(|(iri, _)| iri.clone());
        Ok(SplitInput {
            parts: rows.map(part).collect(),
            heirs: chosen.zip(self.heirs.get_all()?.into_iter().map(|number| number - 1)).collect(),
            main_heir: self.main_heir.get()?.map(|number| number - 1),
            accepted_remarks: self.findings.as_entered().to_owned(),
            details: self.details.edit()?,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Split,
    Merge,
}

#[derive(Template)]
#[template(path = "restructuring.html")]
struct StepPage<'a> {
    links: &'a Links,
    request: &'a Request,
    session: &'a Session,
    vocabulary: &'a Vocabulary,
    proposal: Proposal,
    form: StepForm,
    action: Action,
    /// What the form must carry to show that its remarks have been seen.
    seen_remarks: Option<String>,
    error: Option<String>,
}

impl StepPage<'_> {
    fn address(&self) -> String {
        let action = if self.action == Action::Split { "split" } else { "merge" };
        format!("{}/{action}", self.links.term_form(self.vocabulary.name(), &self.form.name))
    }

    /// Returns what was typed into a field of the new term with this `number`.
    fn typed(&self, field: &str, number: usize) -> &str {
        self.request.values(field).nth(number - 1).unwrap_or_default()
    }

    fn heir_of(&self, iri: &str) -> &str {
        let mut choices = self.request.values("dependant").zip(self.request.values("heir"));
        choices.find(|&(dependant, _)| dependant == iri).map_or("", |(_, heir)| heir)
    }
}

fn target<'a>(
    request: &Request,
    session: &'a Session,
    address: &'a TermAddress,
) -> Result<FormTarget<'a>> {
    let proposal = address.destination.target(request, &session.actor)?;
    Ok(FormTarget { proposal, term: Some(&address.term), wording: for_browser })
}

/// Answers with the form, unless it has been saved.
fn answer(
    request: &Request,
    session: &Session,
    action: Action,
    (proposal, form, outcome): (Proposal, StepForm, SaveOutcome),
) -> Result<Reply> {
    let mut status = StatusCode::OK;
    let mut seen_remarks = None;
    let mut error = None;
    match outcome {
        SaveOutcome::Saved => return Ok(saved(request, &proposal)),
        SaveOutcome::Refused => status = StatusCode::UNPROCESSABLE_ENTITY,
        SaveOutcome::HasFindings(hash) => seen_remarks = Some(hash),
        SaveOutcome::Failed(failure) => {
            let failure = WebError::from(failure);
            status = failure.status;
            error = Some(failure.explain(for_browser));
        }
        SaveOutcome::Unchanged | SaveOutcome::ShownAgain => {}
    }
    let vocabulary = &request.read()?.vocabulary(&proposal.vocabulary)?;
    let links = &request.links;
    let page = StepPage {
        links,
        request,
        session,
        vocabulary,
        proposal,
        form,
        action,
        seen_remarks,
        error,
    };
    Ok(Reply::page_to_come_back_to(&page)?.with_status(status))
}

fn show(request: &Request, address: &TermAddress, action: Action) -> Result<Reply> {
    sign_in::required(request, |session| {
        let (proposal, form) =
            request.server.registry.step_form(target(request, session, address)?)?;
        answer(request, session, action, (proposal, form, SaveOutcome::ShownAgain))
    })
}

/// Saves a form. If its proposal has been published or deleted meanwhile, the form comes back with what
/// was typed, ready to be saved in a new one.
fn save(
    request: &Request,
    address: &TermAddress,
    action: Action,
    save: impl FnOnce(FormTarget<'_>) -> crate::error::Result<(Proposal, StepForm, SaveOutcome)>,
) -> Result<Reply> {
    let session = request.session()?;
    let mut target = target(request, session, address)?;
    let result = match save(target) {
        Ok(result) => result,
        Err(error) => {
            target.proposal.id = None;
            let Ok((proposal, form)) = request.server.registry.step_form(target) else {
                return Err(error.into());
            };
            (proposal, form, SaveOutcome::Failed(error))
        }
    };
    answer(request, session, action, result)
}

pub fn form_for_split(request: &Request, address: TermAddress) -> Result<Reply> {
    show(request, &address, Action::Split)
}

pub fn form_for_merge(request: &Request, address: TermAddress) -> Result<Reply> {
    show(request, &address, Action::Merge)
}

pub fn split(request: &Request, form: SplitForm) -> Result<Reply> {
    let input = form.input()?;
    save(request, &form.address, Action::Split, |target| {
        request.server.registry.split_term(target, &input)
    })
}

pub fn merge(request: &Request, form: MergeForm) -> Result<Reply> {
    let input = MergeInput {
        into: form.into.as_entered().to_owned(),
        takes_synonyms: form.synonyms.is_on()?,
        details: form.details.edit()?,
    };
    save(request, &form.address, Action::Merge, |target| {
        request.server.registry.merge_term(target, &input)
    })
}
