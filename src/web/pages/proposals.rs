//! A vocabulary's proposals, one proposal's page, and the forms on it.

use super::next_release::ReleaseChoice;
use crate::change::review::ChangeFilter;
use crate::registry::Vocabulary;
use crate::registry::proposals::{
    self, ConflictKind, Decision, EditReview, NOTE, Proposal, ProposalAction, ProposalEvent,
    ProposalReview, ProposalState, Rival, UNDOING, basis,
};
use crate::registry::publish::CommandOutcome;
use crate::web::api::proposals as api;
use crate::web::api::proposals::{
    DecisionParameters, DetailsParameters, ProposalPath, ProposalsJson, ResolutionParameters,
    SeenProposal, SummaryJson,
};
use crate::web::components::changes::Changes;
use crate::web::components::findings::Findings;
use crate::web::http::hints::for_browser;
use crate::web::http::links::{Links, on_page};
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::sessions::{self, Session};
use crate::web::http::shared_parameters::{PAGE, PAGE_OR_JSON, PageOrJson, VOCABULARY, wants_json};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use askama::Template;

const STATES: &[&str] = &["in-review", "accepted", "open", "published", "rejected", "withdrawn"];
const STATE: Parameter<ProposalState> = Parameter::new(
    "state",
    ValueType::OneOf(STATES),
    |text| ProposalState::named(text).ok_or_else(|| format!("use one of {}", STATES.join(", "))),
    "The only state to list",
);

/// The page that lists proposals shows at most this many in each closed state, such as rejected.
/// The limit does not apply if the reader has filtered the page to that state.
const CLOSED_SHOWN: usize = 10;

parameters! {
    ListParameters {
        vocabulary: String = VOCABULARY,
        state: Argument<ProposalState> = STATE,
        format: Argument<PageOrJson> = PAGE_OR_JSON,
    }
}

parameters! {
    PageParameters {
        path: ProposalPath = Nested,
        format: Argument<PageOrJson> = PAGE_OR_JSON,
        page: Argument<usize> = PAGE,
    }
}

parameters! {
    ResolutionForm {
        resolution: ResolutionParameters = Nested,
        from: Argument<String> = Parameter::text("from", "The page to go back to, if not the proposal's own: release, or the other proposal's number"),
    }
}

parameters! {
    DetailsForm {
        proposal: SeenProposal = Nested,
        details: DetailsParameters = Nested,
    }
}

#[derive(Template)]
#[template(path = "proposals.html")]
struct ProposalsPage<'a> {
    links: &'a Links,
    vocabulary: &'a Vocabulary,
    session: Option<&'a Session>,
    offers_editing: bool,
    is_publisher: bool,
    /// Each state that has proposals, with how many it has and the newest few of them.
    sections: Vec<(ProposalState, usize, Vec<&'a Proposal>)>,
}

#[derive(Template)]
#[template(path = "proposal.html")]
struct ProposalPage<'a> {
    links: &'a Links,
    request: &'a Request,
    vocabulary: &'a Vocabulary,
    proposal: &'a Proposal,
    review: &'a ProposalReview,
    changes: Changes<'a>,
    rivals: Vec<Rival>,
    events: Vec<ProposalEvent>,
    session: Option<&'a Session>,
    /// The browser's session, if its user may edit this proposal.
    editor: Option<&'a Session>,
    /// The data for the form that publishes this proposal straight away, or `None` if the page has
    /// no such form. The pair holds the dates to choose from, and a hash of the state that the
    /// release would be made from. Publishing is refused if that state has changed by the time the
    /// form is sent.
    release: Option<(ReleaseChoice, String)>,
    /// If new settings have been saved to take effect with the next release, the name of whoever
    /// saved them.
    settings_by: Option<String>,
    error: Option<String>,
}

impl ProposalPage<'_> {
    fn form(&self, name: &str) -> String {
        self.links.proposal_form(self.proposal, name)
    }

    /// Returns the text to show in one field of the form named `form`. If that form has just been
    /// sent and refused, this is what the user typed. Otherwise it is `default`.
    fn typed<'a>(&'a self, form: &str, field: &str, default: &'a str) -> &'a str {
        if !self.was_sent(form) {
            return default;
        }
        self.request.values(field).next().unwrap_or(default)
    }

    fn was_sent(&self, form: &str) -> bool {
        self.error.is_some() && self.request.path.ends_with(form)
    }

    fn can(&self, decision: Decision) -> bool {
        self.editor.is_some_and(|editor| decision.is_possible(self.proposal, &editor.actor))
    }

    /// Returns the event in which a publisher rejected the proposal or sent it back for changes,
    /// provided that only edits have followed it. Only these two decisions come with a reason to
    /// show.
    fn last_decision(&self) -> Option<&ProposalEvent> {
        let last = self.events.iter().rfind(|event| event.action != ProposalAction::Edited)?;
        Some(last).filter(|last| {
            matches!(last.action, ProposalAction::Returned | ProposalAction::Rejected)
        })
    }

    /// Returns the notes that Verbarium made at the last edit that got any, such as those on how it read a
    /// file. They stay until the proposal is closed, so that the publisher sees them too.
    fn notes(&self) -> Vec<&str> {
        let has_notes = |event: &&ProposalEvent| {
            event.action == ProposalAction::Edited && event.note.contains(NOTE)
        };
        let last = self.events.iter().rfind(has_notes).filter(|_| self.proposal.state.is_pending());
        let notes = last.into_iter().flat_map(|event| event.note.split(NOTE).skip(1));
        // The review says whether the proposal still undoes anything.
        let lasting = notes.filter(|note| !note.starts_with(UNDOING));
        self.review.cautions.iter().map(String::as_str).chain(lasting).collect()
    }

    /// Returns the name of a subject that the proposal changes, if it is a term that has a form.
    fn editable_name<'i>(&self, iri: &'i str) -> Option<&'i str> {
        let settings = self.vocabulary.settings();
        let has_form = self.vocabulary.has_editable_terms() && iri != settings.iri.as_str();
        settings.namespace_if_any().filter(|_| has_form)?.name_of(iri)
    }
}

/// Returns the links of a page that has forms once the reader has signed in. Those exist only in English.
fn links_for(request: &Request, session: Option<&Session>) -> Links {
    if session.is_some() { request.links.in_english() } else { request.links.clone() }
}

pub fn index(request: &Request, parameters: ListParameters) -> Result<Reply> {
    let snapshot = request.read()?;
    let wanted = parameters.state.get()?;
    let vocabulary = &snapshot.vocabulary(&parameters.vocabulary)?;
    let mut all = proposals::all(&snapshot, vocabulary)?;
    all.retain(|proposal| wanted.is_none_or(|state| state == proposal.state));
    all.reverse();
    if wants_json(request, &parameters.format)? {
        let proposals =
            all.iter().map(|proposal| SummaryJson::of(request, vocabulary, proposal)).collect();
        return Ok(Reply::json(&ProposalsJson { proposals }));
    }
    let section = |state: ProposalState| {
        let own = || all.iter().filter(|proposal| proposal.state == state);
        let most = if state.is_pending() || wanted.is_some() { usize::MAX } else { CLOSED_SHOWN };
        own().next().map(|_| (state, own().count(), own().take(most).collect()))
    };
    let session = sessions::find(request)?;
    Reply::private_page(&ProposalsPage {
        links: &links_for(request, session.as_ref()),
        vocabulary,
        session: session.as_ref(),
        is_publisher: session.as_ref().is_some_and(|session| session.actor.is_publisher()),
        offers_editing: request.offers_editing(vocabulary)?,
        sections: STATES.iter().filter_map(|name| section(ProposalState::named(name)?)).collect(),
    })
}

pub fn one(request: &Request, parameters: PageParameters) -> Result<Reply> {
    let path = &parameters.path;
    if wants_json(request, &parameters.format)? {
        api::json(request, &path.vocabulary, path.id)
    } else {
        page(request, path, parameters.page.get()?.unwrap_or(1), None)
    }
}

/// Redirects to a proposal's page if the browser is signed in, and otherwise shows the form for
/// signing in.
pub fn after_signing_in(request: &Request, path: ProposalPath) -> Result<Reply> {
    super::sign_in::required(request, |_| {
        Ok(request.see_other(&request.links.proposal(&path.vocabulary, path.id)))
    })
}

fn page(
    request: &Request,
    path: &ProposalPath,
    number: usize,
    error: Option<WebError>,
) -> Result<Reply> {
    let (proposal, review) = request.server.registry.review_proposal(&path.vocabulary, path.id)?;
    let rivals = request.server.registry.rivals_of(&proposal, &review)?;
    let snapshot = request.read()?;
    let session = sessions::find(request)?;
    let vocabulary = &snapshot.vocabulary(&path.vocabulary)?;
    let may_write = |session: &&Session| session.actor.may_change(&proposal);
    let is_published = proposal.state == ProposalState::Published;
    let editor = if is_published { None } else { session.as_ref().filter(may_write) };
    let is_ready = review.conflicts.is_empty()
        && !review.is_empty()
        && review.report.as_ref().is_some_and(|report| report.verdict == CommandOutcome::DryRun);
    let release = match editor {
        Some(editor) if editor.actor.is_publisher() && is_ready => Some((
            ReleaseChoice::of(&snapshot, vocabulary)?,
            basis(&snapshot, vocabulary, [&proposal].into_iter())?,
        )),
        _ => None,
    };
    let links = &links_for(request, session.as_ref());
    let link = |page| links.keeping(on_page(links.proposal(&path.vocabulary, path.id), page));
    let page = ProposalPage {
        changes: Changes::paged(links, &review.differences, ChangeFilter::default(), number, link)?,
        links,
        request,
        vocabulary,
        proposal: &proposal,
        review: &review,
        rivals,
        events: proposals::events(&snapshot, proposal.id)?,
        session: session.as_ref(),
        editor,
        release,
        settings_by: snapshot.waiting_settings(vocabulary.name())?.map(|(_, token)| token),
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Reply::form_page(&page, error)
}

/// Redirects to the proposal's page. If the form was refused, shows that page with the error
/// instead.
fn back(request: &Request, path: &ProposalPath, outcome: Result<Proposal>) -> Result<Reply> {
    match outcome {
        Ok(_) => Ok(request.see_other(&request.links.proposal(&path.vocabulary, path.id))),
        Err(error) => page(request, path, 1, Some(error)),
    }
}

pub fn decide(request: &Request, form: DecisionParameters) -> Result<Reply> {
    back(request, &form.proposal.path, form.carry_out(request))
}

pub fn resolve(
    request: &Request,
    ResolutionForm { resolution, from }: ResolutionForm,
) -> Result<Reply> {
    let path = &resolution.proposal.path;
    match (resolution.carry_out(request), from.as_entered()) {
        (Ok(_), "release") => {
            Ok(request.see_other(&request.links.form(&path.vocabulary, "release")))
        }
        (Ok(_), other) if let Ok(id) = other.parse() => {
            Ok(request.see_other(&request.links.proposal(&path.vocabulary, id)))
        }
        (outcome, _) => back(request, path, outcome),
    }
}

pub fn describe(
    request: &Request,
    DetailsForm { proposal, details }: DetailsForm,
) -> Result<Reply> {
    let outcome =
        request.server.registry.describe_proposal(proposal.seen_target(request)?, &details.edit()?);
    back(request, &proposal.path, outcome.map_err(WebError::from))
}

pub fn delete(request: &Request, proposal: SeenProposal) -> Result<Reply> {
    match request.server.registry.delete_proposal(proposal.seen_target(request)?) {
        Ok(()) => Ok(request.see_other(&request.links.proposals(&proposal.path.vocabulary))),
        Err(error) => page(request, &proposal.path, 1, Some(error.into())),
    }
}
