//! Memento (RFC 7089), by which a client asks for a document as it was at a past time.
//!
//! The document of a term or a list is an *original resource*. Its *mementos* are that document as
//! it was on each day on which it changed, dated at the start of the day in UTC. Its *TimeGate*
//! redirects to the memento for a given time, and its *TimeMap* lists all the mementos.
//!
//! A version's document is not a memento, because it shows the status that the version has today.

use crate::date::Date;
use crate::registry::browse::timeline;
use crate::registry::lookup::describe;
use crate::web::components;
use crate::web::http::parameter::{HeaderParameter, parameters};
use crate::web::http::shared_parameters::{TERM, VOCABULARY};
use crate::web::http::{HeaderArgument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;

/// The link to a term's or a list's current document, and its mementos (past states). Each memento
/// has its date and its link, and the oldest comes first.
struct Series {
    original: String,
    mementos: Vec<(Date, String)>,
}

impl Series {
    fn read(request: &Request, name: &str, term: Option<&str>) -> Result<Self> {
        let mut snapshot = request.read()?;
        let links = &request.links;
        let vocabulary = snapshot.vocabulary(name)?;
        let (original, days) = match term {
            None => {
                let days = vocabulary.releases.iter().map(|release| release.date).collect();
                (links.vocabulary(name), days)
            }
            Some(term) => {
                let subject =
                    describe::term(&mut snapshot, &vocabulary, vocabulary.newest(), term)?.subject;
                let releases = &vocabulary.releases;
                let days = timeline::days_of_change(&mut snapshot, &vocabulary, releases, subject)?;
                (links.term(name, term), days)
            }
        };
        if days.is_empty() {
            return Err(WebError::not_found("it has no dated version"));
        }
        let mementos = days.into_iter().map(|day| (day, links.at(&original, Some(day)))).collect();
        Ok(Self { original, mementos })
    }

    /// Formats the memento at index `at` as one entry of a `Link` header. `chosen` is the index of
    /// the memento that the client is being redirected to, if any. The mementos just before and
    /// after that one get the relations `prev` and `next`.
    fn link(&self, request: &Request, at: usize, chosen: Option<usize>) -> String {
        let relations = [
            ("first ", at == 0),
            ("last ", at + 1 == self.mementos.len()),
            ("prev ", chosen == Some(at + 1)),
            ("next ", chosen.is_some_and(|chosen| chosen + 1 == at)),
        ];
        let relations: String =
            relations.into_iter().filter_map(|(name, holds)| holds.then_some(name)).collect();
        let (date, link) = &self.mementos[at];
        format!("<{}>; rel=\"{relations}memento\"; datetime=\"{}\"", request.url(link), date.http())
    }
}

/// Returns three entries for a Memento `Link` header. They lead to the current document
/// (`original`), to its TimeGate, which redirects to the state at a given time, and to its TimeMap,
/// which lists all its past states.
fn links(request: &Request, original: &str) -> [String; 3] {
    let url = request.url(original);
    [
        format!("<{url}>; rel=\"original\""),
        format!("<{url}/timegate>; rel=\"timegate\""),
        format!("<{url}/timemap>; rel=\"timemap\"; type=\"application/link-format\""),
    ]
}

/// Adds the Memento headers to the reply for a term or a list, whose current document is at the
/// link `original`. `day` is the date of the past state that the reply shows, or `None` if the
/// reply is not a memento.
pub fn with_links(request: &Request, original: &str, day: Option<Date>, reply: Reply) -> Reply {
    let links = links(request, original);
    match day {
        Some(day) => {
            reply.with_header("Link", links.join(", ")).with_header("Memento-Datetime", day.http())
        }
        None => reply.with_header("Link", links[1..].join(", ")),
    }
}

const ACCEPT_DATETIME: HeaderParameter = HeaderParameter {
    name: "Accept-Datetime",
    description: "The time to look at, as in: Tue, 01 Feb 2022 00:00:00 GMT",
};

parameters! {
    ListGateParameters {
        vocabulary: String = VOCABULARY,
        time: HeaderArgument = ACCEPT_DATETIME,
    }
}

parameters! {
    TermGateParameters {
        vocabulary: String = VOCABULARY,
        term: String = TERM,
        time: HeaderArgument = ACCEPT_DATETIME,
    }
}

parameters! {
    ListMapParameters {
        vocabulary: String = VOCABULARY,
    }
}

parameters! {
    TermMapParameters {
        vocabulary: String = VOCABULARY,
        term: String = TERM,
    }
}

pub fn list_gate(request: &Request, parameters: ListGateParameters) -> Result<Reply> {
    gate(request, &parameters.vocabulary, None, &parameters.time)
}

pub fn term_gate(request: &Request, parameters: TermGateParameters) -> Result<Reply> {
    gate(request, &parameters.vocabulary, Some(&parameters.term), &parameters.time)
}

pub fn list_map(request: &Request, parameters: ListMapParameters) -> Result<Reply> {
    map(request, &parameters.vocabulary, None)
}

pub fn term_map(request: &Request, parameters: TermMapParameters) -> Result<Reply> {
    map(request, &parameters.vocabulary, Some(&parameters.term))
}

fn gate(
    request: &Request,
    vocabulary: &str,
    term: Option<&str>,
    time: &HeaderArgument,
) -> Result<Reply> {
    let series = Series::read(request, vocabulary, term)?;
    let [original, _, map] = links(request, &series.original);
    let reply = |reply: Reply, links: &[String]| {
        reply.with_header("Vary", "Accept-Datetime").with_header("Link", links.join(", "))
    };
    let malformed = || {
        let error =
            WebError::bad_request("write Accept-Datetime as in: Tue, 01 Feb 2022 00:00:00 GMT");
        reply(components::error::reply(request, error), &[original.clone(), map.clone()])
    };
    let wanted = match time.text() {
        Ok(None) => None,
        Ok(Some(text))
            if text.is_ascii()
                && let Some(day) = Date::of_http(text) =>
        {
            Some(day)
        }
        _ => return Ok(malformed()),
    };
    let last = series.mementos.len() - 1;
    let chosen = series
        .mementos
        .iter()
        .rposition(|&(date, _)| wanted.is_none_or(|day| date <= day))
        .unwrap_or(0);
    let near = (0..=last).filter(|&at| at == 0 || at == last || at.abs_diff(chosen) <= 1);
    let mut all = vec![original, map];
    all.extend(near.map(|at| series.link(request, at, Some(chosen))));
    let (_, memento) = &series.mementos[chosen];
    Ok(reply(Reply::empty(StatusCode::FOUND), &all).with_header("Location", request.url(memento)))
}

fn map(request: &Request, vocabulary: &str, term: Option<&str>) -> Result<Reply> {
    let series = Series::read(request, vocabulary, term)?;
    let [original, gate, map] = links(request, &series.original);
    let from = series.mementos[0].0.http();
    let until = series.mementos[series.mementos.len() - 1].0.http();
    let own = format!(
        "{}; from=\"{from}\"; until=\"{until}\"",
        map.replace("rel=\"timemap\"", "rel=\"self\"")
    );
    let mementos = (0..series.mementos.len()).map(|at| series.link(request, at, None));
    let all: Vec<String> = [original, own, gate].into_iter().chain(mementos).collect();
    Ok(Reply::new("application/link-format", all.join(",\n") + "\n"))
}
