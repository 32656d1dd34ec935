//! Running a query for a visitor, and answering in the form that they ask for.

use super::{Reply, Result, Visit, WebError};
use crate::model::{Date, View};
use crate::registry::Perspective;
use crate::registry::jobs::{Answer, Question};
use crate::sparql::{Format, Formats, Preview};
use askama::Template;

/// An answer as a page shows it. Only the registry's own IRIs are links.
#[derive(Template)]
#[template(path = "results.html")]
pub struct Results {
    preview: Preview,
}

impl askama::filters::HtmlSafe for Results {}

pub enum Outcome {
    Data(Reply),
    Shown(Results),
}

pub fn perspective(visit: &Visit, day: Option<&str>) -> Result<Perspective> {
    let in_path = day.map(Date::parse_at).transpose().map_err(WebError::bad_request)?;
    let at = match (in_path, visit.date("at")?) {
        (Some(a), Some(b)) if a != b => {
            return Err(WebError::bad_request("the path and `at` give different dates"));
        }
        (a, b) => a.or(b),
    };
    Ok(Perspective { at, view: visit.view(View::History)? })
}

/// Whether the client is a browser: it names HTML, and wants no data format more.
pub fn wants_page(visit: &Visit) -> bool {
    let data = Format::offers().into_iter().flatten();
    let offers = data.map(|format| (false, format.media_type())).chain([(true, "text/html")]);
    visit.accept.choose(offers) == Some(true) && !is_java_default(visit)
}

/// Java's HTTP client asks for HTML and images unless told otherwise.
fn is_java_default(visit: &Visit) -> bool {
    visit.accept.in_order().any(|range| range == "*")
}

pub fn run(visit: &Visit, question: Question, text: &str) -> Result<Outcome> {
    let Answer { format, mut start, mut rest } =
        visit.server.registry.ask(question, text, &visit.control())?;
    if format != Format::Preview {
        return Ok(Outcome::Data(Reply::new(format.media_type(), start).continued_by(rest)));
    }
    start.extend(rest.read(usize::MAX)?);
    let mut preview: Preview = serde_json::from_slice(&start).map_err(WebError::internal)?;
    let origins = visit.read()?.origins();
    for (_, link) in preview.rows.iter_mut().flatten() {
        let own = link.take().filter(|iri| origins.iter().any(|origin| iri.starts_with(origin)));
        *link = own.map(|iri| visit.links.resolve(&iri));
    }
    Ok(Outcome::Shown(Results { preview }))
}

/// A `format` that is unknown, repeated or unfit yields to `Accept`, since some client libraries
/// send such values with every query.
pub fn formats(visit: &Visit) -> Formats {
    let name = visit.value("format").ok().flatten().unwrap_or_default();
    let (named, offers) = (Format::named(name), Format::offers());
    let is_page = name == "html" || wants_page(visit);
    std::array::from_fn(|form| {
        let offers = || offers[form].iter().map(|&format| (format, format.media_type()));
        let chosen = named[form].clone().ok().or(is_page.then_some(Format::Preview));
        (chosen.or_else(|| visit.accept.choose(offers())))
            .ok_or_else(|| WebError::not_acceptable(offers().map(|offer| offer.1)).message)
    })
}

impl Results {
    /// The formats that it can be had in, each with its title.
    pub fn downloads(&self) -> &'static [(&'static str, &'static str)] {
        if self.preview.is_graph {
            &[("Turtle", "ttl"), ("JSON-LD", "jsonld")]
        } else {
            &[("CSV", "csv"), ("JSON", "json")]
        }
    }
}
