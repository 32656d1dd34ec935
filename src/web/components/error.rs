//! An error as a page for a browser, or as one sentence for any other client.

use crate::web::http::hints::{for_browser, for_program};
use crate::web::http::links::Links;
use crate::web::http::{Reply, Request, WebError};
use askama::Template;

#[derive(Template)]
#[template(path = "error.html")]
struct ErrorPage<'a> {
    links: &'a Links,
    title: &'a str,
    message: String,
    /// The terms that the reader may have meant, each with its name and its link.
    near: Vec<(&'a str, String)>,
    is_later: bool,
}

pub fn reply(request: &Request, error: WebError) -> Reply {
    let wants_page =
        request.accept.choose([(false, "text/plain"), (true, "text/html")]) == Some(true);
    let page = wants_page.then(|| Reply::page(&page(&request.links, &error)).ok()).flatten();
    let reply = page.unwrap_or_else(|| Reply::new("text/plain", sentence(&error)));
    reply.with_status(error.status).with_headers(error.headers)
}

fn page<'a>(links: &'a Links, error: &'a WebError) -> ErrorPage<'a> {
    let near = error.near.iter().flat_map(|(vocabulary, names)| {
        names.iter().map(|name| (name.as_str(), links.term(vocabulary, name)))
    });
    ErrorPage {
        links,
        title: error.status.canonical_reason().unwrap_or("Error"),
        message: error.explain(for_browser),
        near: near.collect(),
        is_later: error.is_later,
    }
}

fn sentence(error: &WebError) -> String {
    let message = error.explain(for_program);
    match &error.near {
        Some((_, names)) if !names.is_empty() && !error.is_later => {
            format!("{message}; did you mean {}?\n", names.join(", "))
        }
        _ => format!("{message}\n"),
    }
}
