//! The HTTP API for proposals: their JSON form, and the handlers that create, edit, decide on and
//! delete them for a client with a token.

use super::upload::{self, DEPRECATE_MISSING, ModeOptions};
use crate::check::FindingJson;
use crate::date::Date;
use crate::hint::Hint;
use crate::ids::ProposalId;
use crate::read::ReadOptions;
use crate::registry::proposals::{
    self, ChangeSource, ConflictReview, Decision, DetailsEdit, FileOptions, Keep, PropertyReview,
    Proposal, ProposalEvent, ProposalReview, ProposalState, Resolution, WriteTarget,
};
use crate::registry::publish::FileReading;
use crate::registry::{Account, Vocabulary};
use crate::settings::ChosenSettings;
use crate::web::http::hints::for_program;
use crate::web::http::parameter::{InPath, Nested, Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;
use schemars::JsonSchema;
use serde::Serialize;

const PROPOSAL: InPath<ProposalId> =
    Parameter::new("proposal", ValueType::Count, str::parse, "A proposal's number").in_path();
const REVISION: Parameter<u32> = Parameter::new(
    "revision",
    ValueType::Count,
    |text| text.parse().map_err(|_| "give the number that the proposal's JSON has".to_owned()),
    "The revision that you have seen. The write is refused if the proposal has changed since.",
);
const TITLE: Parameter<String> = Parameter::text("title", "What is proposed, in one line");
const REASON: Parameter<String> = Parameter::text("reason", "Why");
const DISCUSSION: Parameter<String> =
    Parameter::text("discussion", "The web address of the proposal's discussion");
const PROPOSER: Parameter<String> =
    Parameter::text("proposer", "Who is credited. Only a publisher may name someone else.");
const FROM: Parameter<String> =
    Parameter::text("from", "The IRI of a draft, whose changes are proposed in place of a file");
pub const OVERWRITE: Parameter<bool> =
    Parameter::flag("overwrite", "The file may replace changes that the proposal already has");
const DECISION: Parameter<Decision> = Parameter::new(
    "decision",
    ValueType::OneOf(Decision::NAMES),
    Decision::named,
    "What becomes of the proposal",
)
.required();
const SUBJECT: Parameter<String> =
    Parameter::text("subject", "The IRI of the term").of_type(ValueType::Iri).required();
const PROPERTY: Parameter<String> =
    Parameter::text("property", "The IRI of the property. By default all of the term's are meant.")
        .of_type(ValueType::Iri);
const OTHER: Parameter<ProposalId> = Parameter::new(
    "other",
    ValueType::Count,
    str::parse,
    "Another pending proposal, to which this one gives way. `keep` must then be release.",
);
const KEEP: Parameter<Keep> = Parameter::new(
    "keep",
    ValueType::OneOf(&["proposal", "release", "both"]),
    |text| match text {
        "proposal" => Ok(Keep::Proposal),
        "release" => Ok(Keep::Release),
        "both" => Ok(Keep::Both),
        _ => Err("use proposal, release or both".to_owned()),
    },
    "Whose values to keep",
)
.required();

parameters! {
    /// Which proposal a request is about.
    ProposalPath {
        vocabulary: String = VOCABULARY,
        id: ProposalId = PROPOSAL,
    }
}

parameters! {
    /// Which proposal a request writes to, and how much of it the client has seen.
    SeenProposal {
        path: ProposalPath = Nested,
        revision: Argument<u32> = REVISION,
    }
}

parameters! {
    DetailsParameters {
        title: Argument<String> = TITLE,
        reason: Argument<String> = REASON,
        discussion: Argument<String> = DISCUSSION,
        proposer: Argument<String> = PROPOSER,
    }
}

parameters! {
    ContentParameters {
        details: DetailsParameters = Nested,
        mode: ModeOptions = Nested,
        deprecate_missing: Argument<bool> = DEPRECATE_MISSING,
        from: Argument<String> = FROM,
        overwrite: Argument<bool> = OVERWRITE,
    }
}

parameters! {
    CreateProposalParameters {
        vocabulary: String = VOCABULARY,
        content: ContentParameters = Nested,
    }
}

parameters! {
    EditParameters {
        proposal: SeenProposal = Nested,
        content: ContentParameters = Nested,
    }
}

parameters! {
    DecisionParameters {
        proposal: SeenProposal = Nested,
        decision: Argument<Decision> = DECISION,
        reason: Argument<String> = REASON,
    }
}

parameters! {
    ResolutionParameters {
        proposal: SeenProposal = Nested,
        subject: Argument<String> = SUBJECT,
        property: Argument<String> = PROPERTY,
        keep: Argument<Keep> = KEEP,
        other: Argument<ProposalId> = OTHER,
    }
}

impl SeenProposal {
    pub fn target<'a>(&'a self, request: &'a Request) -> Result<WriteTarget<'a>> {
        Ok(WriteTarget {
            vocabulary: &self.path.vocabulary,
            id: Some(self.path.id),
            revision: self.revision.get()?,
            actor: request.actor()?,
        })
    }

    /// Like [`Self::target`], but fails unless the request has the parameter `revision`, which says
    /// which state of the proposal the client has seen. Use this for a write that could otherwise
    /// undo what someone else has just done.
    pub fn seen_target<'a>(&'a self, request: &'a Request) -> Result<WriteTarget<'a>> {
        self.revision.required()?;
        self.target(request)
    }
}

impl DetailsParameters {
    pub fn edit(&self) -> Result<DetailsEdit> {
        Ok(DetailsEdit {
            title: self.title.get_even_if_empty()?,
            reason: self.reason.get_even_if_empty()?,
            discussion: self.discussion.get_even_if_empty()?,
            proposer: self.proposer.get()?,
        })
    }
}

impl DecisionParameters {
    pub fn carry_out(&self, request: &Request) -> Result<Proposal> {
        let decision = self.decision.required()?;
        let reason = self.reason.text()?.unwrap_or_default();
        let target = self.proposal.seen_target(request)?;
        Ok(request.server.registry.decide(target, decision, reason)?)
    }
}

impl ResolutionParameters {
    pub fn carry_out(&self, request: &Request) -> Result<Proposal> {
        let resolution = Resolution {
            subject: &self.subject.required()?,
            property: self.property.text()?,
            keep: self.keep.required()?,
            other: self.other.get()?,
        };
        let target = self.proposal.seen_target(request)?;
        Ok(request.server.registry.resolve_conflict(target, &resolution)?)
    }
}

/// A vocabulary's proposals, newest first.
#[derive(Serialize, JsonSchema)]
pub struct ProposalsJson<'a> {
    pub proposals: Vec<SummaryJson<'a>>,
}

#[derive(Serialize, JsonSchema)]
pub struct SummaryJson<'a> {
    id: ProposalId,
    url: String,
    title: &'a str,
    reason: &'a str,
    discussion: Option<&'a str>,
    proposer: &'a str,
    /// The name of the token that made the proposal. For a user, whose id is not public, it is the proposer.
    token: &'a str,
    state: ProposalState,
    /// A number that goes up with each write to the proposal.
    revision: u32,
    /// The day of the release that published it.
    release: Option<Date>,
}

/// A proposal, with what it would do.
#[derive(Serialize, JsonSchema)]
pub struct ProposalJson<'a> {
    #[serde(flatten)]
    summary: SummaryJson<'a>,
    changes: &'a [PropertyReview],
    conflicts: &'a [ConflictReview],
    /// The other pending proposals that it conflicts with.
    rivals: Vec<RivalJson<'a>>,
    /// What it does that its proposer may not have meant.
    cautions: &'a [String],
    /// What the rules would find if the proposal were published alone.
    findings: Vec<FindingJson<'a>>,
    events: Vec<ProposalEvent>,
}

/// Another pending proposal, and the conflicts that there would be once it is published.
#[derive(Serialize, JsonSchema)]
struct RivalJson<'a> {
    id: ProposalId,
    conflicts: &'a [ConflictReview],
}

impl<'a> SummaryJson<'a> {
    pub fn of(request: &Request, vocabulary: &Vocabulary, proposal: &'a Proposal) -> Self {
        Self {
            id: proposal.id,
            url: request.url(&request.links.proposal(vocabulary.name(), proposal.id)),
            title: &proposal.title,
            reason: &proposal.reason,
            discussion: proposal.discussion.as_deref(),
            proposer: &proposal.proposer,
            token: match &proposal.owner {
                Account::Token(name) => name,
                Account::User(_) => &proposal.proposer,
            },
            state: proposal.state,
            revision: proposal.revision,
            release: vocabulary.date_of(proposal),
        }
    }
}

/// Makes a JSON reply with the proposal `id` of the vocabulary `name`, including its changes,
/// conflicts and findings.
pub fn json(request: &Request, name: &str, id: ProposalId) -> Result<Reply> {
    let (proposal, review) = request.server.registry.review_proposal(name, id)?;
    let rivals = request.server.registry.rivals_of(&proposal, &review)?;
    let snapshot = request.read()?;
    let ProposalReview { changes, conflicts, cautions, report, .. } = &*review;
    let findings = report.iter().flat_map(|report| &report.releases).flat_map(|release| {
        release
            .findings
            .iter()
            .map(|finding| FindingJson::new(finding, &release.vocabulary, None, for_program))
    });
    Ok(Reply::json(&ProposalJson {
        summary: SummaryJson::of(request, &*snapshot.vocabulary(name)?, &proposal),
        changes,
        conflicts,
        rivals: rivals
            .iter()
            .map(|rival| RivalJson { id: rival.proposal.id, conflicts: &rival.conflicts })
            .collect(),
        cautions,
        findings: findings.collect(),
        events: proposals::events(&snapshot, id)?,
    }))
}

fn answer(request: &Request, proposal: &Proposal) -> Result<Reply> {
    json(request, &proposal.vocabulary, proposal.id)
}

pub fn create(
    request: &Request,
    CreateProposalParameters { vocabulary, content }: CreateProposalParameters,
) -> Result<Reply> {
    let target =
        WriteTarget { vocabulary: &vocabulary, id: None, revision: None, actor: request.actor()? };
    let proposal = write(request, target, &content)?;
    let location = request.url(&request.links.proposal(&vocabulary, proposal.id));
    Ok(answer(request, &proposal)?
        .with_status(StatusCode::CREATED)
        .with_header("Location", location))
}

pub fn edit(
    request: &Request,
    EditParameters { proposal, content }: EditParameters,
) -> Result<Reply> {
    let only_adds =
        content.details.edit()? == DetailsEdit::default() && !content.overwrite.is_on()?;
    let target =
        if only_adds { proposal.target(request)? } else { proposal.seen_target(request)? };
    answer(request, &write(request, target, &content)?)
}

fn write(
    request: &Request,
    target: WriteTarget<'_>,
    content: &ContentParameters,
) -> Result<Proposal> {
    let registry = &request.server.registry;
    let details = &content.details.edit()?;
    let reading = &FileReading {
        mode: content.mode.get()?,
        deprecate_missing: content.deprecate_missing.is_on()?,
        chosen: ChosenSettings::default(),
        wording: Hint::in_general,
    };
    let options =
        &FileOptions { reading, overwrite: content.overwrite.is_on()?, details, default_title: "" };
    Ok(match (content.from.text()?, request.has_file()) {
        (Some(_), true) => return Err(WebError::bad_request("give a file or `from`, not both")),
        (Some(draft), false) => {
            registry.add_to_proposal(target, ChangeSource::Draft(draft), options)?
        }
        (None, false) => registry.describe_proposal(target, details)?,
        (None, true) => {
            // `workspace` fails if the client may not write to the proposal. It is called first, so
            // that no worker parses the file of a request that will be refused.
            let base = registry.workspace(target)?.vocabulary.settings().base();
            let file = upload::file(request)?;
            let input = file.parse(ReadOptions::with_base(Some(&base)), &request.control())?;
            registry.add_to_proposal(target, ChangeSource::File(&file.name, &input), options)?
        }
    })
}

pub fn decide(request: &Request, parameters: DecisionParameters) -> Result<Reply> {
    answer(request, &parameters.carry_out(request)?)
}

pub fn resolve(request: &Request, parameters: ResolutionParameters) -> Result<Reply> {
    answer(request, &parameters.carry_out(request)?)
}

pub fn delete(request: &Request, proposal: SeenProposal) -> Result<Reply> {
    request.server.registry.delete_proposal(proposal.target(request)?)?;
    Ok(Reply::empty(StatusCode::NO_CONTENT))
}
