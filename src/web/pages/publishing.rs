//! Publishing from a browser: upload, look, confirm.

use super::sign_in;
use crate::registry::publish::{CommandOutcome, Options, Report};
use crate::web::api::upload::{self, ReleaseOptions};

use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, Parameter, Parameters, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use crate::web::views::changes::Changes;
use crate::web::views::findings::Findings;

use askama::Template;

const FOR_VOCABULARY: Parameter<String> = Parameter::text(
    "vocabulary",
    "The vocabulary's name. By default it is inferred from the file.",
);

const PREVIEW: Parameter<String> =
    Parameter::text("preview", "The id of the preview, from its page").required();

parameters! {
    /// The fields of the form for publishing, apart from the file.
    PublishFields {
        vocabulary: Argument<String> = FOR_VOCABULARY,
        release: ReleaseOptions = Nested,
    }
}

parameters! {
    ConfirmForm {
        preview: Argument<String> = PREVIEW,
    }
}

#[derive(Template)]
#[template(path = "publish.html")]
struct PublishPage<'a> {
    links: &'a Links,
    /// What the maintainer entered, so that a refusal does not lose it.
    fields: &'a PublishFields,
    session: &'a Session,
    vocabularies: Vec<String>,
    error: Option<String>,
    report: Option<&'a Report>,
    /// The id by which the report can be confirmed.
    preview: Option<&'a str>,
}

fn page(
    request: &Request,
    session: &Session,
    outcome: Option<&Result<(Report, Option<String>)>>,
) -> Result<Reply> {
    let (previewed, error) = (
        outcome.and_then(|outcome| outcome.as_ref().ok()),
        outcome.and_then(|outcome| outcome.as_ref().err()),
    );
    let report = previewed.map(|(report, _)| report);
    let page = PublishPage {
        links: &request.links,
        fields: &PublishFields::of(request)?,
        session,
        vocabularies: request.read()?.vocabularies().iter().map(|v| v.name().to_owned()).collect(),
        error: error.map(|error| error.explain(for_browser)),
        report,
        preview: previewed.and_then(|(_, id)| id.as_deref()),
    };
    let status = error.map(|error| error.status).or(report.map(upload::status)).unwrap_or_default();
    Ok(Reply::private_page(&page)?.with_status(status))
}

pub fn form(request: &Request, _: PublishFields) -> Result<Reply> {
    sign_in::required(request, |session| page(request, session, None))
}

pub fn preview(request: &Request, fields: PublishFields) -> Result<Reply> {
    page(request, request.session()?, Some(&dry_run(request, &fields)))
}

/// Tries the release without storing it. The server holds the file and the options, so that
/// confirming publishes exactly what the report shows.
fn dry_run(request: &Request, fields: &PublishFields) -> Result<(Report, Option<String>)> {
    let options = Options {
        vocabulary: fields.vocabulary.get_with(|name| name.trim().parse())?,
        ..upload::options(request, &fields.release)?
    };
    let (upload, options) = match upload::draft(request, &fields.release, &options)? {
        Some(draft) => draft,
        None => (
            request.file()?.ok_or_else(|| WebError::bad_request("choose a file"))?.clone(),
            options,
        ),
    };
    let trial = Options { dry_run: true, review: true, ..options.clone() };
    let report = request.server.registry.publish_upload(&upload, &trial, &request.control())?;
    let options = Options {
        previewed: Some(report.fingerprint.clone()),
        date: report.of_first_file().map(|release| release.date),
        ..options
    };
    let id = (report.verdict == CommandOutcome::DryRun)
        .then_some(options)
        .map(|options| request.server.held_files.hold(request.actor()?, upload, Some(options)))
        .transpose()?;
    Ok((report, id))
}

pub fn confirm(request: &Request, form: ConfirmForm) -> Result<Reply> {
    let (session, id) = (request.session()?, form.preview.as_entered());
    let outcome = request.server.held_files.get(&session.actor, id).and_then(|file| {
        let options =
            file.previewed.ok_or_else(|| WebError::bad_request("preview the file first"))?;
        Ok((
            request.server.registry.publish_upload(&file.upload, &options, &request.control())?,
            None,
        ))
    });
    match &outcome {
        Ok((report, _)) if let Some(release) = report.published() => {
            request.server.held_files.release(id);
            Ok(request.see_other(&request.links.release(&release.vocabulary, release.date)))
        }
        _ => page(request, session, Some(&outcome)),
    }
}
