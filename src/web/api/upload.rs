//! The HTTP API for publishing a release: from a file in the request's body, from a draft, or from
//! accepted proposals.

use crate::check::Rule;
use crate::date::Date;
use crate::model::next_version::{VersionChoice, Wanted};
use crate::rdf::{Namespace, Syntax};
use crate::registry::Upload;
use crate::registry::datasets::{DatasetVersion, drafts, lookup};
use crate::registry::proposals::{ChosenProposals, Selection};
use crate::registry::publish::{
    CommandOutcome, Credit, Destination, Policy, PublishInput, PublishRequest, Report, Storing,
    Strictness,
};
use crate::settings::FileMode;
use crate::web::http::hints::for_program;
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;
use std::sync::Arc;

const DRY_RUN: Parameter<bool> =
    Parameter::flag("dry-run", "Report what would happen, and store nothing").on_if_empty();
pub const RELEASE_DATE: Parameter<Date> = Parameter::new(
    "date",
    ValueType::Date,
    str::parse,
    "The day of the release. By default it is the one in the file's name, or else today.",
);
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
    /// How a file is applied to the last release.
    ModeOptions {
        merge: Argument<bool> = Parameter::flag("merge", "The file lists only changed and new terms"),
        add: Argument<bool> = Parameter::flag("add", "Add the file's statements. Only labels and definitions replace older ones."),
    }
}

impl ModeOptions {
    pub fn get(&self) -> Result<FileMode> {
        Ok(FileMode::of_options(self.merge.is_on()?, self.add.is_on()?))
    }
}

parameters! {
    /// The options that a program and the browser's form have in common.
    ReleaseOptions {
        date: Argument<Date> = RELEASE_DATE,
        mode: ModeOptions = Nested,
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
        version_iri: Argument<String> = Parameter::text("version-iri", "The owl:versionIRI of a release that would otherwise keep the last one's"),
        version_info: Argument<String> = Parameter::text("version-info", "The owl:versionInfo of a release that would otherwise keep the last one's"),
        release: ReleaseOptions = Nested,
    }
}

pub fn release(request: &Request, parameters: UploadParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let vocabulary = name.parse().map_err(WebError::bad_request)?;
    let storing = if parameters.dry_run.is_on()? { Storing::DryRun } else { Storing::Store };
    let has_file = request.has_file();
    let input = match (parameters.proposals.get()?, parameters.release.draft(request)?) {
        (None, None) => uploaded(request, file(request)?),
        (None, Some(draft)) if !has_file => drafts::as_input(&draft),
        (Some(selection), None) if !has_file => {
            let proposals = ChosenProposals { vocabulary: name.to_owned(), selection };
            PublishInput::Graph(Arc::new(proposals))
        }
        (None, _) => return Err(WebError::bad_request("give a file or `from`, not both")),
        _ => return Err(WebError::bad_request("give `proposals` with no file and no `from`")),
    };
    let mut publishing = parameters.release.to_publish(request, input)?;
    publishing.destination.vocabulary = Some(vocabulary);
    publishing.storing = storing;
    let wanted =
        |text: Option<&str>| text.map_or(Wanted::Keep, |text| Wanted::Typed(text.to_owned()));
    publishing.version = Some(VersionChoice {
        iri: wanted(parameters.version_iri.text()?),
        info: wanted(parameters.version_info.text()?),
        date: None,
    });
    let report = request.server.registry.publish(&publishing)?;
    let reply = Reply::json(&report.json(for_program)).with_status(status(&report));
    Ok(match report.published() {
        Some(release) => {
            reply.with_header("Location", request.url(&request.links.published(release)))
        }
        None => reply,
    })
}

impl ReleaseOptions {
    /// Builds a [`PublishRequest`] for `input` from these options. Its actor is the client that
    /// sent `request`.
    pub fn to_publish(&self, request: &Request, input: PublishInput) -> Result<PublishRequest> {
        let trimmed = |text: Option<&str>| {
            text.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty())
        };
        let actor = Some(request.actor()?.clone());
        let namespace = self.namespace.get_with(|text| text.trim().parse())?;
        Ok(PublishRequest {
            destination: Destination { namespace, ..Destination::default() },
            date: self.date.get()?,
            mode: self.mode.get()?,
            policy: Policy::New(Strictness {
                deprecate_missing: self.deprecate_missing.is_on()?,
                ..Strictness::default()
            }),
            amend: self.amend.is_on()?,
            credit: Credit {
                creator: trimmed(self.creator.text()?),
                reason: trimmed(self.reason.text()?),
                actor,
            },
            ..PublishRequest::new(input)
        })
    }

    /// Returns the version of a draft that the parameter `from` names, or `None` if it is absent.
    pub fn draft(&self, request: &Request) -> Result<Option<DatasetVersion>> {
        let Some(from) = self.from.text()? else { return Ok(None) };
        let draft = lookup::dataset_version(&request.read()?, from);
        Ok(Some(draft.map_err(|error| WebError::from(error).in_parameter("from"))?))
    }
}

/// Wraps an uploaded file as a [`PublishInput`]. Parsing it will stop if the client of `request`
/// disconnects.
pub fn uploaded(request: &Request, upload: Upload) -> PublishInput {
    PublishInput::Upload { upload, control: request.control() }
}

/// Returns the uploaded file. That is the file of a multipart form if there is one, and otherwise
/// the request's whole body.
pub fn file(request: &Request) -> Result<Upload> {
    if let Some(file) = request.file()? {
        return Ok(file.clone());
    }
    if request.body.is_empty() {
        return Err(WebError::bad_request("no file was sent"));
    }
    body_as_file(request)
}

/// Returns the body as a file. The media type decides the file's extension, which helps to
/// recognise its format.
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
