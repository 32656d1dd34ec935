//! Publishing proposals in a browser. The publisher chooses the proposals, looks at a preview of
//! the release, and confirms it.

use super::sign_in;
use crate::date::Date;
use crate::error::{Error, ProposalRefusal, Refusal};
use crate::ids::ProposalId;
use crate::registry::proposals::{
    self, ChosenProposals, ConflictKind, Proposal, ProposalReview, ProposalState, Rival, Selection,
};
use crate::registry::publish::{
    CommandOutcome, Credit, Policy, PublishRequest, Report, Reporting, Storing, Strictness,
    is_amendable,
};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::web::api::upload::{self, AMEND, REASON, RELEASE_DATE};
use crate::web::components::changes::Changes;
use crate::web::components::findings::Findings;
use crate::web::components::version_fields::{VERSION_HAS_CHANGED, VersionFields};
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;
use askama::Template;
use std::sync::Arc;

const CHOSEN: Parameter<ProposalId> = Parameter::new(
    "proposal",
    ValueType::Count,
    str::parse,
    "An accepted proposal to publish. It may be repeated, and by default all that fit are meant.",
);
const DIRECTLY: Parameter<ProposalId> = Parameter::new(
    "directly",
    ValueType::Count,
    str::parse,
    "One proposal to accept and publish at once",
);
const SHOWN: Parameter<ProposalId> = Parameter::new(
    "shown",
    ValueType::Count,
    str::parse,
    "A proposal whose differences the page showed. It may be repeated.",
);
const PREVIEW: Parameter<bool> = Parameter::flag("preview", "Show the release, and store nothing");
const SEEN: Parameter<String> =
    Parameter::text("seen", "What the page said the release depends on");

parameters! {
    ReleaseForm {
        vocabulary: String = VOCABULARY,
        chosen: Argument<ProposalId> = CHOSEN,
        directly: Argument<ProposalId> = DIRECTLY,
        amend: Argument<bool> = AMEND,
        date: Argument<Date> = RELEASE_DATE,
        reason: Argument<String> = REASON,
        seen: Argument<String> = SEEN,
        shown: Argument<ProposalId> = SHOWN,
        preview: Argument<bool> = PREVIEW,
        version: VersionFields = Nested,
    }
}

/// The two dates that a publisher can choose between when publishing: a new date, which makes a new
/// release, or the date of the newest release, which amends that release.
pub struct ReleaseChoice {
    /// The earliest date for a new release: today, or the day after the newest release if that is
    /// later. This is `None` if that date is after tomorrow, which is too far ahead to publish.
    pub date: Option<Date>,
    pub is_today_taken: bool,
    /// The day of the newest release, if that can still be amended.
    pub amendable: Option<Date>,
}

impl ReleaseChoice {
    pub fn of(snapshot: &RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Self> {
        Ok(Self {
            date: Some(vocabulary.next_date()).filter(|date| date.is_within_a_day()),
            is_today_taken: vocabulary.next_date() > Date::today(),
            amendable: is_amendable(snapshot, vocabulary)?.then(|| vocabulary.newest().date),
        })
    }
}

#[derive(Template)]
#[template(path = "next_release.html")]
struct NextReleasePage<'a> {
    links: &'a Links,
    session: &'a Session,
    name: &'a str,
    vocabulary: &'a Vocabulary,
    form: &'a ReleaseForm,
    choice: ReleaseChoice,
    amends: bool,
    /// The proposals that the page offers for the release. These are all the accepted proposals, or
    /// else a single proposal that the publisher has chosen to publish straight away.
    candidates: Vec<Proposal>,
    trial: Trial,
    unsettled: Vec<Unsettled>,
    /// If new settings have been saved to take effect with this release, the name of whoever saved
    /// them.
    settings_by: Option<String>,
    error: Option<String>,
}

/// A proposal that a conflict keeps out of the release.
struct Unsettled {
    proposal: Proposal,
    review: Arc<ProposalReview>,
    /// The proposals of the release that it conflicts with.
    rivals: Vec<Rival>,
}

impl NextReleasePage<'_> {
    fn default_summary(&self) -> String {
        let mut included = self.candidates.clone();
        included.retain(|proposal| self.trial.included.contains(&proposal.id));
        proposals::summary(&included)
    }
}

/// A dry run of publishing the proposals that the publisher has chosen. It leaves out those that
/// conflict with the newest release or with each other.
struct Trial {
    included: Vec<ProposalId>,
    /// Each proposal that had to be left out, with the reason.
    left_out: Vec<(ProposalId, String)>,
    report: Option<Report>,
}

impl ReleaseForm {
    /// Builds the [`PublishRequest`] that publishes the selected proposals, with the signed-in user
    /// as its actor.
    fn to_publish(&self, session: &Session, selection: Selection) -> Result<PublishRequest> {
        let proposals = ChosenProposals { vocabulary: self.vocabulary.clone(), selection };
        // A malformed date is reported only when the release is confirmed.
        let date = self.date.get().unwrap_or_default();
        Ok(PublishRequest {
            amend: self.amend.is_on()?,
            version: Some(self.version.choice(date)),
            credit: Credit { actor: Some(session.actor.clone()), ..Credit::default() },
            ..proposals.into_request()
        })
    }
}

pub fn show(request: &Request, form: ReleaseForm) -> Result<Reply> {
    sign_in::required(request, |session| page(request, session, &form, None))
}

fn page(
    request: &Request,
    session: &Session,
    form: &ReleaseForm,
    mut error: Option<WebError>,
) -> Result<Reply> {
    let snapshot = request.read()?;
    let name = form.vocabulary.as_str();
    session.actor.require_publisher()?;
    session.actor.require_vocabulary(name)?;
    let vocabulary = snapshot.vocabulary(name)?;
    let candidates = match form.directly.get()? {
        Some(id) => vec![proposals::find(&snapshot, name, id)?],
        None => proposals::all(&snapshot, &vocabulary)?
            .into_iter()
            .filter(|proposal| proposal.state == ProposalState::Accepted)
            .collect(),
    };
    let mut included = Vec::from_iter(candidates.iter().map(|proposal| proposal.id));
    if request.has("proposal") {
        let chosen = form.chosen.get_all()?;
        included.retain(|id| chosen.contains(id));
    }
    let mut trial = Trial { included, left_out: Vec::new(), report: None };
    let amend = form.amend.is_on()?;
    if let Err(failure) = trial.run(request, session, form) {
        error.get_or_insert(failure);
    }
    let registry = &request.server.registry;
    let mut unsettled = Vec::new();
    for (id, _) in &trial.left_out {
        let (proposal, review) = registry.review_proposal(name, *id)?;
        let mut rivals = registry.rivals_of(&proposal, &review)?;
        rivals.retain(|rival| trial.included.contains(&rival.proposal.id));
        unsettled.push(Unsettled { proposal, review, rivals });
    }
    let page = NextReleasePage {
        vocabulary: &vocabulary,
        unsettled,
        links: &request.links,
        session,
        name,
        form,
        choice: ReleaseChoice::of(&snapshot, &vocabulary)?,
        amends: amend,
        candidates,
        trial,
        settings_by: snapshot.waiting_settings(name)?.map(|(_, token)| token),
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Reply::form_page(&page, error)
}

impl Trial {
    fn run(&mut self, request: &Request, session: &Session, form: &ReleaseForm) -> Result<()> {
        while self.report.is_none() {
            let directly = form.directly.get()?;
            let selection = directly
                .map_or_else(|| Selection::Accepted(self.included.clone()), Selection::Directly);
            let dry_run = PublishRequest {
                // The date is checked only when the release is confirmed, so that a bad date does
                // not hide the preview.
                policy: Policy::New(Strictness { allows_any_date: true, ..Strictness::default() }),
                storing: Storing::DryRun,
                reporting: Reporting { with_differences: true, ..Reporting::default() },
                ..form.to_publish(session, selection)?
            };
            match request.server.registry.publish(&dry_run) {
                Err(
                    error @ Error::Refused(Refusal::Proposal(
                        ProposalRefusal::Conflicts { id, .. }
                        | ProposalRefusal::ConflictsWithAnother { id, .. },
                    )),
                ) if directly.is_none() => {
                    self.included.retain(|&other| other != id);
                    self.left_out.push((id, error.explain(for_browser)));
                }
                outcome => self.report = Some(outcome?),
            }
        }
        Ok(())
    }
}

pub fn publish(request: &Request, form: ReleaseForm) -> Result<Reply> {
    let session = request.session()?;
    if form.preview.is_on()? {
        return page(request, session, &form, None);
    }
    let attempt = || {
        if form.directly.get()?.is_none() && form.chosen.get_all()? != form.shown.get_all()? {
            let cause =
                "you have changed the ticks; look at the release as it now is, and confirm it";
            return Err(WebError::new(StatusCode::CONFLICT, cause));
        }
        let selection = form
            .directly
            .get()?
            .map_or(Selection::Accepted(form.chosen.get_all()?), Selection::Directly);
        let mut publishing = PublishRequest {
            storing: Storing::AsPreviewed(form.seen.required()?),
            ..form.to_publish(session, selection)?
        };
        publishing.credit.reason =
            form.reason.text()?.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty());
        let date = form.date.get()?;
        publishing.date = if publishing.amend { None } else { date };
        // The publisher must have seen the version that the release gets. A proposal's page shows
        // none, and a guessed version changes with the date.
        let tried = request.server.registry.publish(&publishing.as_dry_run())?;
        if form.version.are_lacking_for(&tried) {
            return page(request, session, &form, None);
        }
        if form.version.are_edited() || !form.version.agree_with(&tried) {
            return Err(WebError::new(StatusCode::CONFLICT, VERSION_HAS_CHANGED));
        }
        let report = request.server.registry.publish(&publishing)?;
        if let Some(release) = report.published() {
            return Ok(request.see_other(&request.links.published(release)));
        }
        Err(refusal(request, &form, &report))
    };
    attempt().or_else(|error| page(request, session, &form, Some(error)))
}

/// Returns the error to show when the publisher has confirmed a release but it was not stored. The
/// preview had checked everything except the date, so the date is the likely cause.
fn refusal(request: &Request, form: &ReleaseForm, report: &Report) -> WebError {
    let newest = request
        .read()
        .ok()
        .and_then(|snapshot| Some(snapshot.find_vocabulary(&form.vocabulary)?.newest().date));
    let is_too_early = |newest: &Date| {
        report.amended.is_none()
            && report.of_first_file().is_some_and(|release| release.date <= *newest)
    };
    let blocking = report
        .releases
        .iter()
        .flat_map(|release| &release.findings)
        .find(|finding| finding.blocks());
    let amends = form.amend.is_on().unwrap_or_default();
    let later_release = newest.filter(|newest| !amends && is_too_early(newest));
    let cause = match (later_release, blocking) {
        (Some(newest), _) => format!("the newest release is of {newest}; choose a later date"),
        (_, Some(finding)) => format!("{} {}", finding.subject, finding.explain(for_browser)),
        _ => "this changes nothing, so there is nothing to publish".to_owned(),
    };
    WebError::new(upload::status(report).max(StatusCode::CONFLICT), cause)
}
