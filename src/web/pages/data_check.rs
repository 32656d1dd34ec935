//! The page "Check your data", which migrates an uploaded file.

use crate::change::review::{Marking, Piece};
use crate::date::Date;
use crate::limits::CHECKED_BYTES;
use crate::registry::migrate::{CheckedUpload, MigrationOptions};
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::{PAGE_OR_JSON, PageOrJson, wants_json};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use askama::Template;

/// The page lists the names in the uploaded file that match no term, but no more than this many.
const MOST_UNKNOWN_SHOWN: usize = 200;

const VOCABULARY: Parameter<String> =
    Parameter::text("vocabulary", "Look only for this vocabulary's terms. It may be repeated.");

parameters! {
    FormParameters { vocabulary: Argument<String> = VOCABULARY }
}

parameters! {
    CheckParameters {
        vocabulary: Argument<String> = VOCABULARY,
        since: Argument<Date> = Parameter::new("since", ValueType::Text, Date::parse_since, "Also show the terms whose meaning has changed since this day"),
        ignored: Argument<String> = Parameter::text("ignore-column", "The headers of the columns to leave alone, one on each line. It may be repeated."),
        format: Argument<PageOrJson> = PAGE_OR_JSON,
    }
}

#[derive(Template)]
#[template(path = "data_check.html")]
struct CheckPage<'a> {
    links: &'a Links,
    vocabularies: Vec<String>,
    chosen: &'a str,
    since: &'a str,
    ignored: &'a str,
    /// The limit on the file's size, in words.
    limit: String,
    checked: Option<CheckedUpload>,
    error: Option<String>,
}

fn page(
    request: &Request,
    vocabulary: &Argument<String>,
    outcome: Option<Result<CheckedUpload>>,
) -> Result<Reply> {
    let (checked, error) = match outcome.transpose() {
        Ok(checked) => (checked, None),
        Err(error) => (None, Some(error)),
    };
    let page = CheckPage {
        links: &request.links,
        vocabularies: request
            .read()?
            .vocabularies()
            .iter()
            .map(|known| known.name().to_owned())
            .collect(),
        chosen: vocabulary.as_entered(),
        since: request.entered("since"),
        ignored: request.entered("ignore-column"),
        limit: indicatif::HumanBytes(CHECKED_BYTES.value() as u64).to_string().replace(".00", ""),
        checked,
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Reply::form_page(&page, error)
}

fn require_switched_on(request: &Request) -> Result<()> {
    if request.server.config.checks_data {
        return Ok(());
    }
    Err(WebError::not_found(
        "this server does not check files; the command `verbarium migrate` does",
    ))
}

pub fn form(request: &Request, parameters: FormParameters) -> Result<Reply> {
    require_switched_on(request)?;
    page(request, &parameters.vocabulary, None)
}

pub fn check(request: &Request, parameters: CheckParameters) -> Result<Reply> {
    require_switched_on(request)?;
    let check = || -> Result<CheckedUpload> {
        let missing =
            || WebError::bad_request("choose a file to check, and send it as a multipart form");
        let ignored = parameters.ignored.get_all()?.join("\n");
        let ignored = ignored.lines().filter(|header| !header.trim().is_empty());
        let options = MigrationOptions {
            ignored_columns: ignored.map(str::to_owned).collect(),
            vocabularies: parameters.vocabulary.get_all()?,
            since: parameters.since.get()?,
        };
        Ok(request.server.registry.migrate_upload(
            request.file()?.ok_or_else(missing)?,
            options,
            &request.control(),
        )?)
    };
    if wants_json(request, &parameters.format)? {
        Ok(Reply::json(&check()?).with_header("Cache-Control", "no-store"))
    } else {
        page(request, &parameters.vocabulary, Some(check()))
    }
}
