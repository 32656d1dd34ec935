//! The catalogue of queries.

use crate::registry::query::{QueryJob, QueryTarget};
use crate::sparql::Preview;
use crate::sparql::catalogue::{self, CatalogueQuery};
use crate::web::components::results::ResultsTable;
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{InPath, Nested, Parameter, parameters};
use crate::web::http::query_response::{DatedViewParameters, RESULT_FORMAT, formats, wants_page};
use crate::web::http::{Argument, Reply, Request, Response, Result, WebError};
use askama::Template;
use schemars::JsonSchema;
use serde::Serialize;

/// The parameters that belong to the route. Every other parameter is passed to the query.
const RESERVED: [&str; 4] = ["format", "at", "view", "lang"];

#[derive(Template)]
#[template(path = "queries.html")]
struct Index<'a> {
    links: &'a Links,
    entries: &'a [CatalogueQuery],
}

#[derive(Template)]
#[template(path = "query.html")]
struct QueryPage<'a> {
    links: &'a Links,
    request: &'a Request,
    entry: &'a CatalogueQuery,
    error: Option<String>,
    results: Option<ResultsTable>,
}

/// The ready-made queries.
#[derive(Serialize, JsonSchema)]
pub struct CatalogueJson<'a> {
    queries: &'a [CatalogueQuery],
}

const INDEX_FORMAT: Parameter<String> =
    Parameter::text("format", "html for a page, and anything else for JSON");
const NAME: InPath<String> =
    Parameter::text("name", "A query's name, as /queries lists it").in_path();

parameters! {
    CatalogueParameters {
        format: Argument<String> = INDEX_FORMAT,
    }
}

pub fn index(request: &Request, parameters: CatalogueParameters) -> Result<Reply> {
    let entries = &catalogue::ENTRIES[..];
    match parameters.format.text()? {
        Some("html") => Reply::page(&Index { links: &request.links, entries }),
        None if wants_page(request) => Reply::page(&Index { links: &request.links, entries }),
        _ => Ok(Reply::json(&CatalogueJson { queries: entries })),
    }
}

parameters! {
    /// Any parameter of the URL that is not reserved is passed to the catalogue query as an
    /// argument.
    CatalogueQueryParameters {
        name: String = NAME,
        seen: DatedViewParameters = Nested,
        format: Argument<String> = RESULT_FORMAT,
    }
}

pub fn run(request: &Request, parameters: CatalogueQueryParameters) -> Result<Response> {
    let name = parameters.name.as_str();
    let entry = catalogue::find(name).ok_or_else(|| {
        let names: Vec<&str> = catalogue::ENTRIES.iter().map(|entry| entry.name).collect();
        WebError::not_found(format!(
            "the catalogue has no query {name:?}; it has {}",
            names.join(", ")
        ))
    })?;
    let mut arguments = request.parameters.clone();
    arguments.retain(|(key, _)| !RESERVED.contains(&key.as_str()));
    let page = move |request: &Request, error: Option<WebError>, preview: Option<Preview>| {
        let results = preview.map(|preview| ResultsTable::of(request, preview)).transpose()?;
        let error = error.map(|error| error.explain(for_browser));
        Reply::page(&QueryPage { links: &request.links, request, entry, error, results })
    };
    let needs_arguments = !entry.parameters.is_empty();
    if request.parameters.iter().all(|(key, _)| key == "lang" || key == "at" && needs_arguments)
        && wants_page(request)
    {
        return page(request, None, None).map(Response::from);
    }
    let job = QueryJob {
        explain: None,
        catalogue: Some((name.to_owned(), arguments)),
        target: QueryTarget::Vocabularies(parameters.seen.dated_view(None)?),
        base: None,
        dataset: None,
        formats: formats(request, &parameters.format),
    };
    Ok(Response::pending(job, String::new(), Box::new(page)))
}
