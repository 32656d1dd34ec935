//! The form that goes through what is missing or out of date in one language.

use super::sign_in;
use super::term_form::Destination;
use crate::change::review::{Marking, Piece};
use crate::model::translations::{RowFault, TranslationState, digest};
use crate::rdf::{Iri, headings};
use crate::registry::Vocabulary;
use crate::registry::browse::translations::{self, Task, TaskRow};
use crate::registry::editing::{TranslationOutcome, TypedTranslation};
use crate::registry::proposals::{Proposal, ProposalState, WriteTarget};
use crate::sheet::translations::language_named;
use crate::web::api::proposals::DetailsParameters;
use crate::web::http::hints::for_browser;
use crate::web::http::links::{Links, with_parameter};
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::{Argument, Reply, Request, Result, WebError, sent_forms};
use actix_web::http::StatusCode;
use askama::Template;
use std::collections::BTreeSet;

/// How many terms one page of the form has.
const PAGE_TERMS: usize = 10;

pub const LANGUAGE: Parameter<String> = Parameter::new(
    "language",
    ValueType::Text,
    language_named,
    "The tag or the name of the language to translate into",
);

parameters! {
    FormAddress {
        destination: Destination = Nested,
        language: Argument<String> = LANGUAGE.required(),
        after: Argument<String> = Parameter::text("after", "The IRI of the term after which the page starts"),
    }
}

parameters! {
    /// The first five fields are repeated, once for each box.
    TranslationForm {
        terms: Argument<Iri> = Parameter::new("term", ValueType::Iri, str::parse, "The IRI of a box's term"),
        properties: Argument<Iri> = Parameter::new("property", ValueType::Iri, str::parse, "The IRI of its property"),
        sources: Argument<String> = Parameter::text("source", "The source text beside it"),
        shown: Argument<String> = Parameter::text("shown", "Which translation it held"),
        texts: Argument<String> = Parameter::text("text", "What it holds"),
        confirmed: Argument<String> = Parameter::text("confirm", "The position of a box whose translation is right as it stands"),
        address: FormAddress = Nested,
        details: DetailsParameters = Nested,
    }
}

impl TranslationForm {
    fn boxes(&self) -> Result<Vec<TypedTranslation>> {
        let terms = self.terms.get_all()?;
        let properties = self.properties.get_all()?;
        let [sources, shown, texts] =
            [&self.sources, &self.shown, &self.texts].map(Argument::all_as_entered);
        if [properties.len(), sources.len(), shown.len(), texts.len()] != [terms.len(); 4] {
            return Err(WebError::bad_request("the form is not whole; go back, and send it again"));
        }
        let typed = |at: usize| TypedTranslation {
            term: terms[at].to_string(),
            property: properties[at].to_string(),
            source: sources[at].clone(),
            text: texts[at].clone(),
            shown: shown[at].clone(),
            confirms: self.confirmed.all_as_entered().contains(&at.to_string()),
        };
        Ok((0..terms.len()).map(typed).collect())
    }
}

/// A box of the form, with what stands beside it.
struct TranslationBox<'a> {
    typed: TypedTranslation,
    /// The text as it is now published, unless it no longer exists.
    published: Option<(&'a Task, &'a TaskRow)>,
    fault: Option<RowFault>,
}

impl<'a> TranslationBox<'a> {
    fn of(task: &'a Task, row: &'a TaskRow) -> Self {
        let typed = TypedTranslation {
            term: task.term.clone(),
            property: task.property.clone(),
            source: row.source.clone(),
            text: row.translation.clone(),
            shown: digest([row.translation.as_str()]),
            confirms: false,
        };
        Self { typed, published: Some((task, row)), fault: None }
    }

    fn heading(&self) -> String {
        headings::of(&self.typed.property, None)
    }

    fn has_term_of(&self, other: &Self) -> bool {
        self.typed.term == other.typed.term
    }

    /// Returns how many lines high the box is.
    fn lines(&self) -> usize {
        let lines = |text: &str| text.lines().map(|line| line.len() / 55 + 1).sum::<usize>();
        lines(&self.typed.source).max(lines(&self.typed.text)).clamp(1, 14)
    }

    fn is_outdated(&self) -> bool {
        self.published.is_some_and(|(task, _)| task.state == TranslationState::Outdated)
    }

    /// Returns how the source text has changed since it was translated.
    fn change(&self) -> Option<Marking<'a>> {
        let (_, row) = self.published.filter(|(_, row)| !row.former_source.is_empty())?;
        Some(Marking::between(
            Some(&row.former_source),
            Some(row.source.as_str()).filter(|text| !text.is_empty()),
        ))
    }
}

#[derive(Template)]
#[template(path = "translating.html")]
struct FormPage<'a> {
    links: &'a Links,
    request: &'a Request,
    session: &'a Session,
    vocabulary: &'a Vocabulary,
    proposal: &'a Proposal,
    language: &'a str,
    boxes: Vec<TranslationBox<'a>>,
    /// How many texts are missing or out of date, and are not in the proposal.
    left: usize,
    error: Option<String>,
}

fn address(links: &Links, vocabulary: &str, language: &str, proposal: &Proposal) -> String {
    let id = if proposal.revision == 0 { "new".to_owned() } else { proposal.id.to_string() };
    with_parameter(&links.translating(vocabulary, language), "proposal", &id)
}

/// A form that has been sent, and that is shown again.
struct Refused {
    boxes: Vec<TypedTranslation>,
    faults: Vec<(usize, RowFault)>,
    error: WebError,
}

fn page(
    request: &Request,
    session: &Session,
    form: &FormAddress,
    target: WriteTarget<'_>,
    refused: Option<Refused>,
) -> Result<Reply> {
    let registry = &request.server.registry;
    let language = &form.language.required()?;
    let mut workspace = registry.workspace(target)?;
    let tasks = translations::tasks(&mut workspace.snapshot, &workspace.vocabulary, language)?;
    let claims = registry.claims_of(&workspace.proposal)?;
    let done = claims.iter().filter(|claim| claim.language == *language);
    let done = BTreeSet::from_iter(done.map(|claim| [&claim.term, &claim.property]));
    let is_left = |task: &&Task| {
        task.state != TranslationState::Current && !done.contains(&[&task.term, &task.property])
    };
    let left = Vec::from_iter(tasks.0.iter().filter(is_left));

    let mut boxes = Vec::new();
    let mut error = None;
    if let Some(refused) = refused {
        boxes = again(&tasks.0, refused.boxes, &refused.faults);
        error = Some(refused.error);
    } else {
        let later =
            &left[left.partition_point(|task| task.term.as_str() <= form.after.as_entered())..];
        for task in later.chunk_by(|a, b| a.term == b.term).take(PAGE_TERMS).flatten() {
            boxes.extend(task.rows.iter().map(|row| TranslationBox::of(task, row)));
        }
    }
    let page = FormPage {
        links: &request.links,
        request,
        session,
        vocabulary: &workspace.vocabulary,
        proposal: &workspace.proposal,
        language,
        boxes,
        left: left.len(),
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Ok(Reply::page_to_come_back_to(&page)?
        .with_status(error.map_or(StatusCode::OK, |error| error.status)))
}

/// Returns the boxes of a refused form, with what was typed. Each now stands for the published translation, which
/// the page shows where it has changed.
fn again<'a>(
    tasks: &'a [Task],
    typed: Vec<TypedTranslation>,
    faults: &[(usize, RowFault)],
) -> Vec<TranslationBox<'a>> {
    let mut boxes: Vec<TranslationBox<'a>> = Vec::new();
    for (position, mut typed) in typed.into_iter().enumerate() {
        let is_same = |term: &str, property: &str| term == typed.term && property == typed.property;
        let earlier =
            boxes.iter().filter(|other| is_same(&other.typed.term, &other.typed.property)).count();
        let task = tasks.iter().find(|task| is_same(&task.term, &task.property));
        let published = task.and_then(|task| Some((task, task.rows.get(earlier)?)));
        let fault = faults.iter().find(|(at, _)| *at == position).map(|&(_, fault)| fault);
        if let Some((_, row)) = published.filter(|_| fault.is_some()) {
            typed.shown = digest([row.translation.as_str()]);
        }
        boxes.push(TranslationBox { typed, published, fault });
    }
    boxes
}

pub fn form(request: &Request, form: FormAddress) -> Result<Reply> {
    sign_in::required(request, |session| {
        page(request, session, &form, form.destination.target(request, &session.actor)?, None)
    })
}

pub fn save(request: &Request, form: TranslationForm) -> Result<Reply> {
    let session = request.session()?;
    let registry = &request.server.registry;
    let mut target = form.address.destination.target(request, &session.actor)?;
    let language = &form.address.language.required()?;
    let boxes = form.boxes()?;
    let mut details = form.details.edit()?;
    details.title = details.title.filter(|title| !title.trim().is_empty());
    let next_page = |proposal: &Proposal| {
        let link = address(&request.links, target.vocabulary, language, proposal);
        request.see_other(&with_parameter(
            &link,
            "after",
            boxes.last().map_or("", |last| &last.term),
        ))
    };
    let earlier = sent_forms::earlier_translations(request, target.id);
    let (faults, error) =
        match registry.save_translations(target, language, &boxes, &earlier, &details) {
            Ok(TranslationOutcome::Saved(proposal, claims)) => {
                sent_forms::note_translations(request, proposal.id, claims);
                sent_forms::note_started(request, proposal.id);
                return Ok(next_page(&proposal));
            }
            Ok(TranslationOutcome::Unchanged) => {
                return Ok(next_page(&registry.workspace(target)?.proposal));
            }
            Ok(TranslationOutcome::Refused(faults)) => (
                faults,
                WebError::new(
                    StatusCode::UNPROCESSABLE_ENTITY,
                    "look at the marked boxes below, and save again",
                ),
            ),
            Err(error) => (Vec::new(), error.into()),
        };
    // The proposal may have been published or deleted meanwhile. The form then starts a new one.
    if registry.workspace(target).is_err() {
        target.id = None;
    }
    page(request, session, &form.address, target, Some(Refused { boxes, faults, error }))
}
