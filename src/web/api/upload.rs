//! Publishing for programs: a release's file in the body of a request.

use crate::check::Rule;
use crate::date::Date;
use crate::rdf::{Namespace, Syntax};
use crate::registry::Upload;
use crate::registry::datasets::{drafts, lookup};
use crate::registry::publish::{CommandOutcome, Options, Report, Selection};
use crate::web::http::hints::for_program;
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;

const DRY_RUN: Parameter<bool> =
    Parameter::flag("dry-run", "Report what would happen, and store nothing").on_if_empty();
pub const RELEASE_DATE: Parameter<Date> = Parameter::new(
    "date",
    ValueType::Date,
    str::parse,
    "The day of the release. By default it is the one in the file's name, or else today.",
);
pub const MERGE: Parameter<bool> =
    Parameter::flag("merge", "The file lists only changed and new terms");
pub const DEPRECATE_MISSING: Parameter<bool> =
    Parameter::flag("deprecate-missing", "Deprecate the terms that the file leaves out");
pub const AMEND: Parameter<bool> =
    Parameter::flag("amend", "Replace the newest release, if its date is within a day of today");
const NAMESPACE: Parameter<Namespace> = Parameter::new(
    "namespace",
    ValueType::Iri,
    str::parse,
    "For a new vocabulary, what its terms' IRIs start with",
);
const CREATOR: Parameter<String> = Parameter::text("creator", "Who made the changes");
pub const REASON: Parameter<String> = Parameter::text("reason", "Why the changes were made");
const FROM: Parameter<String> =
    Parameter::text("from", "The IRI of a draft's version, to publish in place of a file");

const PROPOSALS: Parameter<Selection> = Parameter::new(
    "proposals",
    ValueType::Text,
    |text| match text {
        "accepted" => Ok(Selection::AllAccepted),
        _ => text
            .split(',')
            .map(str::parse)
            .collect::<std::result::Result<_, _>>()
            .map(Selection::Accepted),
    },
    "The word accepted, or the numbers of some accepted proposals with commas between them, to publish in place of a file",
);

parameters! {
    /// The options that a program and the browser's form have in common.
    ReleaseOptions {
        date: Argument<Date> = RELEASE_DATE,
        merge: Argument<bool> = MERGE,
        deprecate_missing: Argument<bool> = DEPRECATE_MISSING,
        amend: Argument<bool> = AMEND,
        namespace: Argument<Namespace> = NAMESPACE,
        creator: Argument<String> = CREATOR,
        reason: Argument<String> = REASON,
        from: Argument<String> = FROM,
    }
}

parameters! {
    UploadParameters {
        vocabulary: String = VOCABULARY,
        dry_run: Argument<bool> = DRY_RUN,
        proposals: Argument<Selection> = PROPOSALS,
        release: ReleaseOptions = Nested,
    }
}

pub fn release(request: &Request, parameters: UploadParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let options = Options {
        vocabulary: Some(name.parse().map_err(WebError::bad_request)?),
        dry_run: parameters.dry_run.is_on()?,
        ..options(request, &parameters.release)?
    };
    let registry = &request.server.registry;
    let has_file = request.has_file();
    let report = match (parameters.proposals.get()?, draft(request, &parameters.release, &options)?)
    {
        (None, None) => registry.publish_upload(&file(request)?, &options, &request.control())?,
        (None, Some((upload, options))) if !has_file => {
            registry.publish_upload(&upload, &options, &request.control())?
        }
        (Some(selection), None) if !has_file => {
            registry.publish_proposals(name, &selection, &options)?
        }
        (None, _) => return Err(WebError::bad_request("give a file or `from`, not both")),
        _ => return Err(WebError::bad_request("give `proposals` with no file and no `from`")),
    };
    let reply = Reply::json(&report.json(for_program)).with_status(status(&report));
    Ok(match report.published() {
        Some(release) => {
            reply.with_header("Location", request.url(&request.links.release(name, release.date)))
        }
        None => reply,
    })
}

pub fn options(request: &Request, given: &ReleaseOptions) -> Result<Options> {
    let trimmed = |text: Option<&str>| {
        text.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty())
    };
    Ok(Options {
        actor: Some(request.actor()?.clone()),
        namespace: given.namespace.get_with(|text| text.trim().parse())?,
        date: given.date.get()?,
        merge: given.merge.is_on()?,
        deprecate_missing: given.deprecate_missing.is_on()?,
        amend: given.amend.is_on()?,
        creator: trimmed(given.creator.text()?),
        reason: trimmed(given.reason.text()?),
        ..Options::default()
    })
}

/// The draft that `from` names, and the options that go with it.
pub fn draft(
    request: &Request,
    given: &ReleaseOptions,
    options: &Options,
) -> Result<Option<(Upload, Options)>> {
    let Some(from) = given.from.text()? else { return Ok(None) };
    let mut snapshot = request.read()?;
    let draft = lookup::dataset_version(&snapshot, from)
        .map_err(|error| WebError::from(error).in_parameter("from"))?;
    let own = draft.dataset.basis.as_ref().and_then(|basis| basis.vocabulary.parse().ok());
    let vocabulary = options.vocabulary.clone().or(own);
    let options = Options { draft: Some(draft.id().clone()), vocabulary, ..options.clone() };
    Ok(Some((drafts::as_upload(&mut snapshot, &draft)?, options)))
}

/// The form's file, or else the body. Its media type is a hint, as a file's extension is.
pub fn file(request: &Request) -> Result<Upload> {
    if let Some(file) = request.file()? {
        return Ok(file.clone());
    }
    if request.body.is_empty() {
        return Err(WebError::bad_request("no file was sent"));
    }
    body_as_file(request)
}

pub fn body_as_file(request: &Request) -> Result<Upload> {
    let syntax = Syntax::ALL.into_iter().find(|syntax| syntax.media_type() == request.content_type);
    let name = match (syntax, request.content_type.as_str()) {
        (Some(syntax), _) => format!("upload.{}", syntax.name()),
        (None, "text/csv" | "text/tab-separated-values") => "upload.csv".to_owned(),
        (None, _) => "upload".to_owned(),
    };
    request.body_as(&name)
}

pub fn status(report: &Report) -> StatusCode {
    let mut findings = report.releases.iter().flat_map(|release| &release.findings);
    match report.verdict {
        CommandOutcome::Published => StatusCode::CREATED,
        CommandOutcome::Unchanged | CommandOutcome::DryRun => StatusCode::OK,
        CommandOutcome::Refused
            if findings.any(|finding| finding.rule == Rule::HistoryRewritten) =>
        {
            StatusCode::CONFLICT
        }
        CommandOutcome::Refused => StatusCode::UNPROCESSABLE_ENTITY,
    }
}
