//! An error as a page for a browser, or as one sentence for any other client.

use crate::web::http::error::Missing;
use crate::web::http::hints::{for_browser, for_program};
use crate::web::http::links::Links;
use crate::web::http::{Reply, Request, WebError};
use crate::web::messages::Phrase;
use askama::Template;

#[derive(Template)]
#[template(path = "error.html")]
struct ErrorPage<'a> {
    links: &'a Links,
    /// The id of the title's message.
    title: String,
    /// The error in the reader's language, if it is one of those that are translated.
    phrase: Option<Phrase>,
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
    let near = error.near.as_deref().into_iter().flat_map(|(vocabulary, names)| {
        let link = move |name: &str| {
            let link = links.term(vocabulary, name);
            if error.is_later { links.now(link) } else { links.keeping(link) }
        };
        names.iter().map(move |name| (name.as_str(), link(name)))
    });
    ErrorPage {
        links,
        title: match error.status.as_u16() {
            status @ (400 | 403 | 404 | 500 | 503) => format!("error-{status}"),
            _ => "error-other".to_owned(),
        },
        // The English message says more, such as which vocabularies there are.
        phrase: error
            .missing
            .as_deref()
            .filter(|_| links.messages.tag() != "en")
            .map(|missing| phrase(links, missing)),
        message: error.explain(for_browser),
        near: near.collect(),
        is_later: error.is_later,
    }
}

fn phrase(links: &Links, missing: &Missing) -> Phrase {
    match missing {
        Missing::Page(path) => links.say("missing-page").isolated("path", path),
        Missing::Vocabulary(name) => links.say("missing-vocabulary").isolated("name", name),
        Missing::Term { vocabulary, name } => {
            links.say("missing-term").with("vocabulary", vocabulary).isolated("name", name)
        }
        Missing::TermByThen { name, release } => {
            links.say("missing-term-by-then").isolated("name", name).day("day", release)
        }
        Missing::ReleaseByThen { vocabulary, first } => {
            links.say("missing-release-by-then").with("vocabulary", vocabulary).day("day", first)
        }
    }
}

fn sentence(error: &WebError) -> String {
    let message = error.explain(for_program);
    match error.near.as_deref() {
        Some((_, names)) if !names.is_empty() && !error.is_later => {
            format!("{message}; did you mean {}?\n", names.join(", "))
        }
        _ => format!("{message}\n"),
    }
}
