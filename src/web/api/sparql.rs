//! The SPARQL 1.1 Protocol for queries, and a form for browsers.

use super::service_description::{self, Service};
use crate::date::Date;

use crate::rdf::Iri;
use crate::registry::query::{QueryJob, QueryTarget};
use crate::sparql::{Explain, Preview, ProtocolDataset};

use crate::web::components::console;
pub use crate::web::components::console::Endpoint;
use crate::web::components::results::ResultsTable;
use crate::web::http::parameter::{InPath, Nested, Parameter, parameters};
use crate::web::http::query_response::{DatedViewParameters, RESULT_FORMAT, formats, wants_page};
use crate::web::http::request::FORM;
use crate::web::http::shared_parameters::{self, day};
use crate::web::http::{Argument, Request, Response, Result, WebError, charset};
use actix_web::http::{Method, StatusCode};

const SAMPLE: &str = "SELECT ?term ?version ?issued ?status
WHERE {
  ?term dcterms:hasVersion ?version .
  ?version dcterms:issued ?issued ;
           dwcattributes:status ?status .
}
ORDER BY DESC(?issued) ?term
LIMIT 50";

const QUERY: Parameter<String> = Parameter::text(
    "query",
    "The SPARQL query, unless it is the body. Without one, a browser gets the console, and a program the Service Description.",
);
const DEFAULT_GRAPHS: Parameter<Iri> =
    shared_parameters::graphs("default-graph-uri", "The graphs whose union is the default graph");
const NAMED_GRAPHS: Parameter<Iri> =
    shared_parameters::graphs("named-graph-uri", "The only named graphs that the query sees");
const EXPLAIN: Parameter<bool> = Parameter::flag(
    "explain",
    "Run the query, and give its plan with each step's rows and time in place of its answer",
);
const DAY: InPath<Date> =
    day("date", "The day to look at. A month or a year means its last day.").in_path();

parameters! {
    /// What every SPARQL endpoint takes.
    QueryParameters {
        query: Argument<String> = QUERY,
        default_graphs: Argument<Iri> = DEFAULT_GRAPHS,
        named_graphs: Argument<Iri> = NAMED_GRAPHS,
        format: Argument<String> = RESULT_FORMAT,
        explain: Argument<bool> = EXPLAIN,
    }
}

parameters! {
    EndpointParameters {
        query: QueryParameters = Nested,
        seen: DatedViewParameters = Nested,
    }
}

parameters! {
    PastEndpointParameters {
        day: Date = DAY,
        endpoint: EndpointParameters = Nested,
    }
}

pub fn endpoint(request: &Request, parameters: EndpointParameters) -> Result<Response> {
    on_vocabularies(request, &parameters, None)
}

pub fn past_endpoint(request: &Request, parameters: PastEndpointParameters) -> Result<Response> {
    on_vocabularies(request, &parameters.endpoint, Some(parameters.day))
}

fn on_vocabularies(
    request: &Request,
    parameters: &EndpointParameters,
    day: Option<Date>,
) -> Result<Response> {
    let seen = parameters.seen.dated_view(day)?;
    let endpoint = Endpoint {
        link: format!("{}/sparql", request.links.root),
        introduction: "console-vocabularies",
        sample: SAMPLE,
        seen: Some(seen),
    };
    answer(request, &parameters.query, endpoint, QueryTarget::Vocabularies(seen))
}

/// Answers a request to any of the SPARQL endpoints.
pub fn answer(
    request: &Request,
    parameters: &QueryParameters,
    endpoint: Endpoint,
    target: QueryTarget,
) -> Result<Response> {
    let base = Some(Iri::new_unchecked(request.url(&endpoint.link)));
    let text = query_text(request, parameters)?;
    let shown = text.as_deref().unwrap_or(endpoint.sample).to_owned();
    let is_explained = parameters.explain.is_on()?;
    let console = move |request: &Request, error, preview: Option<Preview>| {
        let results = match preview {
            Some(plan) if is_explained => Some(ResultsTable::of_plan(request, plan)),
            answer => answer.map(|answer| ResultsTable::of(request, answer)).transpose()?,
        };
        console::page(request, &shown, &endpoint, error, results)
    };
    let Some(text) = text else {
        let no_query = || WebError::bad_request("give a SPARQL query as the `query` parameter");
        if request.method == Method::POST {
            return Err(no_query());
        }
        if wants_page(request) {
            return console(request, None, None).map(Response::from);
        }
        if request.has("query") {
            return Err(no_query());
        }
        let description = service_description::reply(request, Service::Query)?;
        return description.map(Response::from).ok_or_else(no_query);
    };
    let job = QueryJob {
        // If the client has asked to see the query's plan, the query is stopped at four fifths of
        // the timeout. That leaves time to send the plan before the worker is killed.
        explain: is_explained.then(|| Explain {
            time_limit: Some(request.server.config.query_timeout.mul_f64(0.8)),
        }),
        catalogue: None,
        target,
        base,
        dataset: protocol_dataset(&parameters.default_graphs, &parameters.named_graphs)?,
        formats: formats(request, &parameters.format),
    };
    Ok(Response::pending(job, text, Box::new(console)))
}

fn query_text(request: &Request, parameters: &QueryParameters) -> Result<Option<String>> {
    let read_only = || {
        WebError::bad_request(
            "this endpoint is read-only: a vocabulary changes by a release, and a dataset at its /update",
        )
    };
    let in_parameters = parameters.query.text()?;
    match (&request.method, request.content_type.as_str()) {
        _ if request.has("update") => Err(read_only()),
        (&Method::POST, "application/sparql-update") => Err(read_only()),
        (&Method::POST, "application/sparql-query") if in_parameters.is_some() => {
            Err(WebError::bad_request("give the query in the body or as a parameter, not both"))
        }
        (&Method::POST, "application/sparql-query") => body_text(request).map(Some),
        (&Method::POST, other) if other != FORM => Err(WebError::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            format!("post a query as application/sparql-query or {FORM}"),
        )),
        _ => Ok(in_parameters.map(str::to_owned)),
    }
}

/// Parses the IRIs of the default graphs and the named graphs that a request gives in parameters
/// such as `default-graph-uri`. Returns `None` if it gives no graphs.
pub fn protocol_dataset(
    default: &Argument<Iri>,
    named: &Argument<Iri>,
) -> Result<Option<ProtocolDataset>> {
    let default = default.get_all()?;
    let named = named.get_all()?;
    if default.is_empty() && named.is_empty() {
        return Ok(None);
    }
    Ok(Some(ProtocolDataset { default, named }))
}

/// Returns the body as text, for a query or an update that is sent as the whole body.
pub fn body_text(request: &Request) -> Result<String> {
    charset::decode(&request.body, request.charset()?)
}
