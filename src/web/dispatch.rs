//! Chooses the handler for a request.
//!
//! The path is split into segments before it is percent-decoded, because a term's name may hold an
//! encoded slash. A path that no route has may be the path of an IRI in the registry, and is then
//! redirected to that IRI's document.

use super::api::resolve;
use super::http::access;
use super::http::lanes::Lane;
use super::http::parameter::ParameterPlace;
use super::http::route::{Access, Route};
use super::http::sent_forms;
use super::http::{Reply, Request, Response, Result, WebError};
use super::pages::{documents, sign_in};
use super::routes::ROUTES;
use actix_web::http::{Method, StatusCode};
use percent_encoding::percent_decode_str;
use std::borrow::Cow;

/// The result of looking up a request's path in the table of routes.
#[derive(Default)]
pub struct Routing {
    /// The route for the request's method, with the values of the path's variables.
    pub chosen: Option<(&'static Route, Vec<String>)>,
    /// The methods of all the routes that have this path, for the `Allow` header.
    methods: Vec<&'static str>,
}

impl Routing {
    pub fn access(&self) -> Access {
        self.chosen.as_ref().map_or(Access::Open, |(route, _)| route.access)
    }

    /// Whether the answer may be cached. If no route has the path, the answer is a redirect from an
    /// IRI to its document, which may always be cached.
    pub fn is_cached(&self) -> bool {
        self.chosen.as_ref().map_or(self.methods.is_empty(), |(route, _)| route.is_cached)
    }

    /// Whether the request can be answered without reading the store, and so on the event loop.
    ///
    /// A route's path may also be the path of an IRI: `/search` could be a term named `search`. The
    /// parameter that `claimed_by` names, such as `q`, shows that the client means the route. If
    /// the request lacks it, the store must be searched for such an IRI, so the result is false.
    pub fn is_instant(&self, request: &Request) -> bool {
        let is_claimed = |route: &Route| route.claimed_by.is_none_or(|name| request.has(name));
        self.chosen.as_ref().is_some_and(|(route, _)| route.is_instant && is_claimed(route))
    }

    pub fn shows_editing(&self) -> bool {
        self.chosen.as_ref().is_some_and(|(route, _)| route.shows_editing)
    }

    /// Returns the [`Lane`], or queue for heavy work, in which the request must wait, if any. A
    /// request for a page's RDF waits with the downloads, and not with the pages.
    pub fn lane(&self, request: &Request) -> Option<Lane> {
        let (route, _) = self.chosen.as_ref()?;
        match route.lane.filter(|_| route.heavy_parameter.is_none_or(|name| request.has(name))) {
            Some(Lane::Pages) if documents::asks_for_data(request) => Some(Lane::Downloads),
            lane => lane,
        }
    }
}

pub fn route(request: &Request) -> Routing {
    let path = request.local_path();
    let segments = path.strip_suffix('/').unwrap_or(path).split('/').skip(1);
    let segments: Vec<_> =
        segments.map(|segment| percent_decode_str(segment).decode_utf8_lossy()).collect();

    let method = if request.method == Method::HEAD { &Method::GET } else { &request.method };
    let mut routing = Routing::default();
    let first = segments.first().map_or("", |segment| segment);
    for route in ROUTES.iter().filter(|route| route.path[1..].starts_with(first)) {
        let Some(values) = path_values(route, &segments) else { continue };
        let allowed = if route.method == Method::GET { "GET, HEAD" } else { route.method.as_str() };
        if !routing.methods.contains(&allowed) {
            routing.methods.push(allowed);
        }
        if route.method == method {
            routing.chosen = Some((route, values));
        }
    }
    routing
}

/// Returns the values of a route's path variables, or `None` if the segments do not match its path.
fn path_values(route: &Route, segments: &[Cow<'_, str>]) -> Option<Vec<String>> {
    let pattern = || route.path.split('/').filter(|part| !part.is_empty());
    let pairs = || pattern().zip(segments);
    let fits = pattern().count() == segments.len()
        && pairs().all(|(part, segment)| part.starts_with('{') || part == segment);
    if !fits {
        return None;
    }
    let variables = pairs().filter(|(part, _)| part.starts_with('{'));
    Some(variables.map(|(_, value)| value.to_string()).collect())
}

pub fn dispatch(request: &Request, routing: &Routing) -> Result<Response> {
    let Routing { chosen, methods } = routing;
    let allowed = || {
        if methods.is_empty() {
            "GET, HEAD, OPTIONS".to_owned()
        } else {
            format!("{}, OPTIONS", methods.join(", "))
        }
    };
    let not_allowed = || {
        let message = format!("this address takes only {}", allowed());
        WebError::new(StatusCode::METHOD_NOT_ALLOWED, message).with_header("Allow", allowed())
    };
    match (&request.method, chosen) {
        (&Method::GET | &Method::HEAD, _) => {}
        (&Method::OPTIONS, _) => return Ok(preflight(&allowed()).into()),
        (_, Some((route, values))) => {
            // RFC 9110 requires this refusal. If the header were ignored, a body that is only a
            // part of a graph would replace the whole graph.
            if request.header_bytes("Content-Range").is_some() {
                return Err(WebError::bad_request(
                    "Content-Range is not supported; send the whole body in one request",
                ));
            }
            if route.access == Access::Session {
                if let Err(refusal) = access::require_form(request) {
                    return sign_in::keeping_form(request, refusal).map(Response::from);
                }
                return sent_forms::once(request, || route.handle(request, values));
            }
            require_known_parameters(request, route)?;
            return route.handle(request, values);
        }
        (_, None) => return Err(not_allowed()),
    }
    if let Some((route, values)) = chosen
        && route.claimed_by.is_some_and(|name| request.has(name))
    {
        return route.handle(request, values);
    }
    // If the request's host and path make up an IRI in the registry, the IRI wins over a route with
    // the same path. For example, `/search` may be the term `https://example.org/search`. But the
    // routes under `/vocabularies/` and `/static/` always win. IRIs redirect to documents under
    // `/vocabularies/`, so those must stay reachable.
    let segments: Vec<&str> =
        request.local_path().split('/').skip(1).filter(|part| !part.is_empty()).collect();
    if !matches!(segments[..], ["vocabularies", _, ..] | ["static", _])
        && let Some(redirect) = resolve::on_own_host(request)?
    {
        return Ok(redirect.into());
    }
    let answer = match chosen {
        Some((route, values)) => route.handle(request, values),
        None if methods.is_empty() => return resolve::by_path(request).map(Response::from),
        None => Err(not_allowed()),
    };
    answer.or_else(|error| match error.status {
        // The path may still be that of an IRI, because a namespace can lie under one of the
        // routes, as `https://example.org/vocabularies/herb/` does.
        StatusCode::NOT_FOUND | StatusCode::METHOD_NOT_ALLOWED => {
            resolve::on_any_host(request)?.map(Response::from).ok_or(error)
        }
        _ => Err(error),
    })
}

/// On a route that needs a token, refuses a request that has an unknown parameter. If such a
/// parameter were ignored, a request with a misspelt `dry-run` would publish a release.
fn require_known_parameters(request: &Request, route: &Route) -> Result<()> {
    if route.access != Access::Token {
        return Ok(());
    }
    let known: Vec<&str> =
        route.parameters_in(ParameterPlace::Query).map(|info| info.name).collect();
    let mut given = request.parameters.iter().map(|(name, _)| name.as_str());
    let Some(unknown) = given.find(|name| !known.contains(name)) else { return Ok(()) };
    let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
    Err(WebError::bad_request(format!(
        "there is no parameter {unknown:?}; this address takes {known}"
    )))
}

/// Answers an `OPTIONS` request, which a browser sends before a script on another site may call the
/// server.
fn preflight(allowed: &str) -> Reply {
    Reply::empty(StatusCode::NO_CONTENT)
        .with_header("Allow", allowed)
        .with_header("Access-Control-Allow-Methods", allowed)
        .with_header("Access-Control-Allow-Headers", "*, Authorization")
        .with_header("Access-Control-Max-Age", "86400")
}
