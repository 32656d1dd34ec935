//! Publishing from a browser: sign in, upload, look, confirm.

use crate::registry::admin::tokens::secret;
use crate::registry::publish::{CommandOutcome, Options, Report};
use crate::web::api::upload::{self, ReleaseOptions};
use crate::web::http::access::SignedForm;
use crate::web::http::hints::for_browser;
use crate::web::http::links::{Links, with_parameter};
use crate::web::http::parameter::{Nested, Parameter, Parameters, parameters};
use crate::web::http::sessions::{Previewed, Session};
use crate::web::http::{Argument, Reply, Request, Result, WebError, access};
use crate::web::views::changes::Changes;
use crate::web::views::findings::Findings;
use actix_web::http::StatusCode;
use askama::Template;

/// What a draft's page passes on, through the sign-in, to the form.
const DRAFT_FIELDS: [&str; 3] = ["from", "vocabulary", "date"];

const FOR_VOCABULARY: Parameter<String> = Parameter::text(
    "vocabulary",
    "The vocabulary's name. By default it is inferred from the file.",
);
const TOKEN: Parameter<String> =
    Parameter::text("token", "A token from `verbarium token create`").required();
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
    SignInForm {
        token: Argument<String> = TOKEN,
    }
}

parameters! {
    PreviewForm {
        signed: SignedForm = Nested,
        fields: PublishFields = Nested,
    }
}

parameters! {
    ConfirmForm {
        signed: SignedForm = Nested,
        preview: Argument<String> = PREVIEW,
    }
}

#[derive(Template)]
#[template(path = "publish.html")]
struct PublishPage<'a> {
    links: &'a Links,
    /// What the maintainer entered, so that a refusal does not lose it.
    fields: &'a PublishFields,
    session: Option<&'a Session>,
    is_read_only: bool,
    vocabularies: Vec<String>,
    error: Option<String>,
    report: Option<&'a Report>,
}

fn page(
    request: &Request,
    session: Option<&Session>,
    error: Option<&WebError>,
    report: Option<&Report>,
) -> Result<Reply> {
    let page = PublishPage {
        links: &request.links,
        fields: &PublishFields::of(request)?,
        session,
        is_read_only: request.server.registry.tokens()?.is_empty(),
        vocabularies: request.read()?.vocabularies().iter().map(|v| v.name().to_owned()).collect(),
        error: error.map(|error| error.explain(for_browser)),
        report,
    };
    let status = error.map(|error| error.status).or(report.map(upload::status)).unwrap_or_default();
    Ok(Reply::page(&page)?.with_status(status).with_header("Cache-Control", "no-store"))
}

fn back(request: &Request, cookie: String) -> Reply {
    let kept = request
        .parameters
        .iter()
        .filter(|(name, value)| DRAFT_FIELDS.contains(&name.as_str()) && !value.is_empty());
    let link = kept.fold(format!("{}/publish", request.links.root), |link, (name, value)| {
        with_parameter(&link, name, value)
    });
    request.see_other(&link).with_header("Set-Cookie", cookie)
}

pub fn form(request: &Request, _: PublishFields) -> Result<Reply> {
    page(request, access::session(request)?.as_ref(), None, None)
}

pub fn sign_in(request: &Request, form: SignInForm) -> Result<Reply> {
    match access::sign_in(request, form.token.text()?.unwrap_or_default())? {
        Some(cookie) => Ok(back(request, cookie)),
        None => page(
            request,
            None,
            Some(&WebError::new(StatusCode::FORBIDDEN, "the token is unknown or revoked")),
            None,
        ),
    }
}

pub fn sign_out(request: &Request, form: SignedForm) -> Result<Reply> {
    Ok(back(request, access::sign_out(request, &access::require_form(request, &form)?)))
}

pub fn preview(request: &Request, form: PreviewForm) -> Result<Reply> {
    let mut session = access::require_form(request, &form.signed)?;
    session.previewed = None;
    let outcome = dry_run(request, &form.fields, &mut session);
    request.server.sessions.save(&session);
    page(request, Some(&session), outcome.as_ref().err(), outcome.as_ref().ok())
}

/// Tries the release without storing it. The session keeps the file and the options, so that
/// confirming publishes exactly what the report shows.
fn dry_run(request: &Request, fields: &PublishFields, session: &mut Session) -> Result<Report> {
    let options = Options {
        vocabulary: fields.vocabulary.get_with(|name| name.trim().parse())?,
        ..upload::options(&fields.release)?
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
    if report.verdict == CommandOutcome::DryRun {
        let options = Options {
            previewed_at: report.generation,
            date: report.of_first_file().map(|release| release.date),
            ..options
        };
        session.previewed = Some(Previewed { id: secret()?, upload, options });
    }
    Ok(report)
}

pub fn confirm(request: &Request, form: ConfirmForm) -> Result<Reply> {
    let mut session = access::require_form(request, &form.signed)?;
    let id = form.preview.text()?;
    let outcome = match session.previewed.take_if(|previewed| Some(previewed.id.as_str()) == id) {
        Some(Previewed { upload, options, .. }) => {
            request.server.sessions.save(&session);
            request
                .server
                .registry
                .publish_upload(&upload, &options, &request.control())
                .map_err(WebError::from)
        }
        None => Err(WebError::new(
            StatusCode::CONFLICT,
            "that preview has been used, or replaced by another",
        )),
    };
    match &outcome {
        Ok(Report { verdict: CommandOutcome::Published, releases, .. })
            if let Some(release) = releases.first() =>
        {
            Ok(request.see_other(&request.links.release(&release.vocabulary, release.date)))
        }
        _ => page(request, Some(&session), outcome.as_ref().err(), outcome.as_ref().ok()),
    }
}
