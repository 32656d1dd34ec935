//! The form in which a user edits a term or adds a new one. The changes are saved in a proposal.

use super::sign_in;
use crate::ids::ProposalId;
use crate::rdf::Digest;
use crate::registry::browse::languages::{self, LanguageCoverage};
use crate::registry::editing::{
    FormField, FormTarget, Purpose, SaveOutcome, TermForm, TermInput, TypedRow,
};
use crate::registry::proposals::{self, Proposal, ProposalState, WriteTarget};
use crate::registry::{Actor, Vocabulary};
use crate::web::api::proposals::DetailsParameters;
use crate::web::http::access::forbidden;
use crate::web::http::hints::for_browser;
use crate::web::http::links::{Links, with_parameter};
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::sent_forms;
use crate::web::http::sessions::{self, Session};
use crate::web::http::shared_parameters::{TERM, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;
use askama::Template;

/// The parameter that says which proposal a term's form is saved in. Its value is a proposal's id,
/// or `new` for a new proposal, which is parsed as `None`.
const PROPOSAL: Parameter<Option<ProposalId>> = Parameter::new(
    "proposal",
    ValueType::Text,
    |text| if text == "new" { Ok(None) } else { text.parse().map(Some) },
    "The number of the proposal to save in, or the word new. By default it is your newest open one.",
);

parameters! {
    /// Which proposal a form is saved in.
    Destination {
        vocabulary: String = VOCABULARY,
        proposal: Argument<Option<ProposalId>> = PROPOSAL,
    }
}

parameters! {
    TermAddress {
        destination: Destination = Nested,
        term: String = TERM,
    }
}

parameters! {
    /// The fields of a term's form. The first four are repeated, once for each box.
    TermFields {
        properties: Argument<String> = Parameter::text("property", "The IRI of a box's property"),
        ids: Argument<String> = Parameter::text("value", "Which value the box held"),
        texts: Argument<String> = Parameter::text("text", "What the box holds"),
        languages: Argument<String> = Parameter::text("language", "The language of that"),
        other_property: Argument<String> = Parameter::text("other-property", "A property that the form has no box for"),
        other_text: Argument<String> = Parameter::text("other-text", "Its value"),
        other_language: Argument<String> = Parameter::text("other-language", "The language of that"),
        name: Argument<String> = Parameter::text("name", "The new name"),
        deprecated: Argument<bool> = Parameter::flag("deprecated", "The term is deprecated"),
        was_deprecated: Argument<bool> = Parameter::flag("was-deprecated", "It was when the form was made"),
        findings: Argument<String> = Parameter::text("findings", "The findings that have been seen"),
        more: Argument<bool> = Parameter::flag("more", "Show the form again with more boxes, and save nothing"),
        details: DetailsParameters = Nested,
    }
}

parameters! {
    EditForm {
        address: TermAddress = Nested,
        fields: TermFields = Nested,
    }
}

parameters! {
    AddForm {
        destination: Destination = Nested,
        fields: TermFields = Nested,
    }
}

parameters! {
    FindParameters {
        destination: Destination = Nested,
        words: Argument<String> = Parameter::text("q", "A term's label or name"),
    }
}

impl Destination {
    /// Returns the proposal in which to save the form: the one that the request names, or else the
    /// actor's newest open one. That default applies only when a form is first shown, because a
    /// posted form always names its proposal.
    ///
    /// A form that asks for a new proposal gets the one that it has already started, if its user has gone
    /// back to it and sends it again.
    pub fn target<'a>(&'a self, request: &Request, actor: &'a Actor) -> Result<WriteTarget<'a>> {
        let id = match self.proposal.get()? {
            Some(None) if let Some(id) = sent_forms::started_earlier(request) => {
                proposals::if_pending(&request.read()?, id)?.map(|proposal| proposal.id)
            }
            Some(id) => id,
            None => {
                let snapshot = request.read()?;
                let all = proposals::all(&snapshot, &*snapshot.vocabulary(&self.vocabulary)?)?;
                all.iter()
                    .rfind(|proposal| {
                        proposal.owner == actor.account && proposal.state == ProposalState::Open
                    })
                    .map(|proposal| proposal.id)
            }
        };
        Ok(WriteTarget { vocabulary: &self.vocabulary, id, revision: None, actor })
    }
}

/// Answers a form that has been saved in a proposal.
pub(super) fn saved(request: &Request, proposal: &Proposal) -> Reply {
    sent_forms::note_started(request, proposal.id);
    request.see_other(&request.links.proposal(&proposal.vocabulary, proposal.id))
}

impl TermFields {
    fn input(&self) -> Result<TermInput> {
        let [properties, ids, texts, languages] =
            [&self.properties, &self.ids, &self.texts, &self.languages]
                .map(Argument::all_as_entered);
        if [ids, texts, languages].iter().any(|values| values.len() != properties.len()) {
            return Err(WebError::bad_request("the form is not whole; go back, and send it again"));
        }
        let row = |at: usize| TypedRow {
            property: properties[at].clone(),
            id: ids[at].clone(),
            text: texts[at].clone(),
            language: languages[at].clone(),
        };
        let [property, text, language] =
            [&self.other_property, &self.other_text, &self.other_language]
                .map(|field| field.as_entered().to_owned());
        Ok(TermInput {
            rows: (0..properties.len()).map(row).collect(),
            other: TypedRow { property, text, language, id: String::new() },
            name: self.name.as_entered().to_owned(),
            was_deprecated: self.was_deprecated.is_on()?,
            deprecate: Some(self.deprecated.is_on()?)
                .filter(|&wanted| Some(wanted) != self.was_deprecated.is_on().ok()),
            details: self.details.edit()?,
            accepted_findings: self.findings.as_entered().to_owned(),
            is_shown_again: self.more.is_on()?,
            earlier: None,
        })
    }
}

#[derive(Template)]
#[template(path = "term_form.html")]
struct FormPage<'a> {
    links: &'a Links,
    request: &'a Request,
    session: &'a Session,
    vocabulary: &'a Vocabulary,
    proposal: &'a Proposal,
    form: &'a TermForm,
    is_new: bool,
    /// What the user entered, if the form has been posted and is being shown again.
    input: Option<&'a TermInput>,
    outcome: Option<&'a SaveOutcome>,
    error: Option<String>,
    languages: Vec<String>,
}

impl FormPage<'_> {
    fn address(&self) -> String {
        if self.is_new {
            self.links.form(self.vocabulary.name(), "new-term")
        } else {
            self.links.term_form(self.vocabulary.name(), &self.form.name)
        }
    }

    /// Returns the search URL from which a field gets the terms that it suggests while the user
    /// types. For parents, children, related terms and successors, the search is limited to this
    /// vocabulary.
    fn search(&self, field: &FormField) -> String {
        let is_of_any_list = field.purpose == Purpose::Other
            && !field.property.ends_with("#related")
            && !field.property.ends_with("#narrower");
        if is_of_any_list {
            return with_parameter(
                &self.links.search(),
                "lang",
                &self.vocabulary.settings().language,
            );
        }
        self.links.search_for_form(self.vocabulary)
    }

    /// Returns the link to one of the term's other forms, for the same proposal.
    fn other_form(&self, rest: &str) -> String {
        let proposal = if self.proposal.revision == 0 {
            "new".to_owned()
        } else {
            self.proposal.id.to_string()
        };
        with_parameter(&format!("{}/{rest}", self.address()), "proposal", &proposal)
    }

    /// Returns a hash of which boxes the form has.
    ///
    /// On going back, a browser puts typed text into the boxes by their order. Chromium does so only if
    /// the form's first field has the same name as before. So that name has this hash in it.
    fn layout(&self) -> u64 {
        let boxes = self.form.fields.iter().flat_map(|field| {
            [&field.property].into_iter().chain(field.rows.iter().map(|row| &row.id))
        });
        Digest::of_parts(boxes).short()
    }

    /// Returns what the user typed into the form's extra row, which adds a property that has no
    /// field yet. This is `None` once that property has been accepted and has a field of its own.
    fn other(&self) -> Option<&TypedRow> {
        self.input
            .map(|input| &input.other)
            .filter(|other| self.form.other_problem.is_some() || other.text.trim().is_empty())
    }

    fn is_deprecated(&self) -> bool {
        self.input.and_then(|input| input.deprecate).unwrap_or(self.form.is_deprecated)
    }

    fn name(&self) -> &str {
        self.input.map_or(if self.is_new { &self.form.name } else { "" }, |input| &input.name)
    }
}

fn page(
    request: &Request,
    session: &Session,
    target: FormTarget<'_>,
    proposal: &Proposal,
    form: &TermForm,
    input: Option<&TermInput>,
    outcome: Option<SaveOutcome>,
) -> Result<Reply> {
    let mut snapshot = request.read()?;
    let vocabulary = &snapshot.vocabulary(target.proposal.vocabulary)?;
    let (outcome, error) = match outcome {
        Some(SaveOutcome::Failed(error)) => (None, Some(WebError::from(error))),
        outcome => (outcome, None),
    };
    let own = snapshot.next_settings(vocabulary)?.language;
    let others = languages::of(&mut snapshot, vocabulary, LanguageCoverage::Any)?
        .into_iter()
        .filter(|tag| *tag != own);
    let page = FormPage {
        links: &request.links,
        request,
        session,
        vocabulary,
        proposal,
        form,
        is_new: target.term.is_none(),
        input,
        outcome: outcome.as_ref(),
        error: error.as_ref().map(|error| error.explain(for_browser)),
        languages: [own.clone()].into_iter().chain(others).collect(),
    };
    let refused =
        matches!(outcome, Some(SaveOutcome::Refused)).then_some(StatusCode::UNPROCESSABLE_ENTITY);
    Ok(Reply::page_to_come_back_to(&page)?
        .with_status(error.map(|error| error.status).or(refused).unwrap_or_default()))
}

fn show(request: &Request, destination: &Destination, term: Option<&str>) -> Result<Reply> {
    sign_in::required(request, |session| {
        let target = FormTarget {
            proposal: destination.target(request, &session.actor)?,
            term,
            wording: for_browser,
        };
        let (proposal, form) = request.server.registry.term_form(target)?;
        page(request, session, target, &proposal, &form, None, None)
    })
}

fn save(
    request: &Request,
    destination: &Destination,
    term: Option<&str>,
    fields: &TermFields,
) -> Result<Reply> {
    let session = request.session()?;
    let registry = &request.server.registry;
    let mut input = fields.input()?;
    let added;
    let mut target = FormTarget {
        proposal: destination.target(request, &session.actor)?,
        term,
        wording: for_browser,
    };
    if let Some((id, earlier)) = sent_forms::earlier_save(request)
        && (target.proposal.id == Some(id) || proposals::is_published(&request.read()?, id)?)
        // Someone who goes back to the form for a new term, and types another name, means to add another.
        && (term.is_some() || earlier.name == input.name)
    {
        if term.is_none() {
            added = earlier.name.trim().to_owned();
            target.term = Some(&added);
        }
        input.deprecate = Some(fields.deprecated.is_on()?)
            .filter(|&wanted| wanted != earlier.deprecate.unwrap_or(earlier.was_deprecated));
        input.earlier = Some(earlier);
    }
    let (proposal, form, outcome) = match registry.save_term(target, &input) {
        Ok(result) => result,
        // Saving may have failed because the proposal was published or deleted meanwhile. So the
        // form is shown again with what the user typed, ready to be saved in a new proposal.
        Err(error) => {
            target.proposal.id = None;
            input.is_shown_again = true;
            let mut shown = registry.save_term(target, &input);
            // The term may be gone too. What was typed then comes back in the form of a new term.
            if shown.is_err() && target.term.take().is_some() {
                shown = registry.save_term(target, &input);
            }
            let Ok((proposal, form, _)) = shown else { return Err(error.into()) };
            (proposal, form, SaveOutcome::Failed(error))
        }
    };
    match outcome {
        SaveOutcome::Saved => {
            sent_forms::note_save(request, proposal.id, fields.input()?);
            Ok(saved(request, &proposal))
        }
        outcome => page(request, session, target, &proposal, &form, Some(&input), Some(outcome)),
    }
}

pub fn of_term(request: &Request, address: TermAddress) -> Result<Reply> {
    show(request, &address.destination, Some(&address.term))
}

pub fn of_new_term(request: &Request, destination: Destination) -> Result<Reply> {
    show(request, &destination, None)
}

pub fn edit(request: &Request, EditForm { address, fields }: EditForm) -> Result<Reply> {
    save(request, &address.destination, Some(&address.term), &fields)
}

pub fn add(request: &Request, AddForm { destination, fields }: AddForm) -> Result<Reply> {
    save(request, &destination, None, &fields)
}

#[derive(Template)]
#[template(path = "find_term.html")]
struct FindPage<'a> {
    links: &'a Links,
    name: &'a str,
    proposal: &'a str,
    words: &'a str,
    candidates: Vec<String>,
}

/// Looks for a term by the label or name that the user typed, and redirects to its editing form. If
/// the words do not identify one term, the page lists the candidates.
pub fn find(
    request: &Request,
    FindParameters { destination, words }: FindParameters,
) -> Result<Reply> {
    sign_in::required(request, |session| {
        let name = destination.vocabulary.as_str();
        let proposal = destination.proposal.as_entered();
        let words = words.as_entered();
        let target = destination.target(request, &session.actor)?;
        match request.server.registry.find_term(target, words)? {
            Ok(term) => Ok(request.see_other(&with_parameter(
                &request.links.term_form(name, &term),
                "proposal",
                proposal,
            ))),
            Err(candidates) => Reply::private_page(&FindPage {
                links: &request.links,
                name,
                proposal,
                words,
                candidates,
            }),
        }
    })
}

parameters! {
    NameParameters {
        destination: Destination = Nested,
        name: Argument<String> = Parameter::text("name", "The name for a new term").required(),
    }
}

/// Says what speaks against a name while it is being typed, with one remark on each line.
pub fn check_name(request: &Request, parameters: NameParameters) -> Result<Reply> {
    let session = sessions::find(request)?.ok_or_else(|| forbidden("you are signed out"))?;
    let target = parameters.destination.target(request, &session.actor)?;
    let remarks =
        request.server.registry.check_name(target, parameters.name.as_entered().trim())?;
    Ok(Reply::new("text/plain", remarks.join("\n")).with_header("Cache-Control", "no-store"))
}
