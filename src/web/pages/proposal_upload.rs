//! Proposing the changes in a file, from a browser.

use super::sign_in;
use super::term_form::{Destination, saved};
use crate::read::ReadOptions;
use crate::registry::Upload;
use crate::registry::proposals::{ChangeSource, FileOptions, Proposal, ProposalState, WriteTarget};
use crate::registry::publish::FileReading;
use crate::settings::ChosenSettings;
use crate::web::api::proposals::{DetailsParameters, OVERWRITE};
use crate::web::api::upload::{DEPRECATE_MISSING, ModeOptions};
use crate::web::components::columns::{ColumnFields, Columns, FileFields};
use crate::web::http::held_files::HeldContent;
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use askama::Template;

parameters! {
    UploadForm {
        destination: Destination = Nested,
        file: FileFields = Nested,
        columns: ColumnFields = Nested,
        mode: ModeOptions = Nested,
        deprecate_missing: Argument<bool> = DEPRECATE_MISSING,
        overwrite: Argument<bool> = OVERWRITE,
        check_columns: Argument<bool> = crate::web::http::parameter::Parameter::flag("check-columns", "Show the columns, and save nothing"),
        details: DetailsParameters = Nested,
    }
}

#[derive(Template)]
#[template(path = "proposal_upload.html")]
struct UploadPage<'a> {
    links: &'a Links,
    request: &'a Request,
    session: &'a Session,
    name: &'a str,
    newest: crate::date::Date,
    proposal: Proposal,
    /// The id under which the server holds the file, and the file's name.
    held: Option<(String, String)>,
    columns: Option<Columns>,
    error: Option<String>,
}

/// A file that came with the form, and what the form said about its columns.
struct SentFile<'a> {
    upload: Upload,
    fields: &'a ColumnFields,
}

fn page(
    request: &Request,
    session: &Session,
    target: WriteTarget<'_>,
    sent: Option<SentFile<'_>>,
    error: Option<WebError>,
) -> Result<Reply> {
    let registry = &request.server.registry;
    // When the page is showing an error, the cause may be that the proposal has been closed
    // meanwhile. The form then offers to put the file into a new proposal.
    let workspace = registry.workspace(target).or_else(|refusal| match error {
        Some(_) => registry.workspace(WriteTarget { id: None, ..target }),
        None => Err(refusal),
    })?;
    let mut held = None;
    let mut columns = None;
    if let Some(SentFile { upload, fields }) = sent {
        columns = Columns::of_upload(request, &upload, Some(target.vocabulary), fields)?;
        let content = HeldContent::File(upload.clone());
        let id = request.server.held_files.hold(&session.actor, content, None)?;
        held = Some((id, upload.name));
    }
    let page = UploadPage {
        links: &request.links,
        request,
        session,
        name: target.vocabulary,
        newest: workspace.vocabulary.newest().date,
        proposal: workspace.proposal,
        held,
        columns,
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Reply::form_page(&page, error)
}

pub fn form(request: &Request, destination: Destination) -> Result<Reply> {
    sign_in::required(request, |session| {
        page(request, session, destination.target(request, &session.actor)?, None, None)
    })
}

pub fn add(request: &Request, form: UploadForm) -> Result<Reply> {
    let session = request.session()?;
    let target = form.destination.target(request, &session.actor)?;
    let upload = match form.file.upload(request) {
        Ok(upload) => upload,
        Err(error) => return page(request, session, target, None, Some(error)),
    };
    let only_shows_columns = form.check_columns.is_on()? || form.columns.has_other_sheet();
    let mut error = None;
    if !only_shows_columns {
        match save(request, target, &form, &upload) {
            Ok(proposal) => return Ok(saved(request, &proposal)),
            Err(refusal) => error = Some(refusal),
        }
    }
    page(request, session, target, Some(SentFile { upload, fields: &form.columns }), error)
}

fn save(
    request: &Request,
    target: WriteTarget<'_>,
    form: &UploadForm,
    upload: &Upload,
) -> Result<Proposal> {
    let registry = &request.server.registry;
    let base = registry.workspace(target)?.vocabulary.settings().base();
    let input = upload.parse(ReadOptions::with_base(Some(&base)), &request.control())?;
    let reading = &FileReading {
        mode: form.mode.get()?,
        deprecate_missing: form.deprecate_missing.is_on()?,
        chosen: ChosenSettings { columns: form.columns.checked()?, ..form.columns.as_settings() },
        wording: for_browser,
    };
    let mut details = form.details.edit()?;
    details.title = details.title.filter(|title| !title.trim().is_empty());
    let default_title = &format!("Changes from {}", upload.name);
    let overwrite = form.overwrite.is_on()?;
    let options = FileOptions { reading, overwrite, details: &details, default_title };
    Ok(registry.add_to_proposal(target, ChangeSource::File(&upload.name, &input), &options)?)
}
