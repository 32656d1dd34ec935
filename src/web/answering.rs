//! Running a query for a visitor, and answering in the form that they ask for.

use super::links::Links;
use super::{Reply, Result, Visit, WebError};
use crate::limits::RUNNING_QUERIES;
use crate::model::{Date, View};
use crate::rdf::sparql_text::on_deep_stack;
use crate::rdf::{Prefixes, Syntax};
use crate::registry::{Perspective, Reading};
use crate::sparql::{Answer, Format, Graphs, Query, ResultFormat};
use actix_web::http::StatusCode;
use askama::Template;
use oxigraph::model::Term;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A page shows this many rows; the other formats have them all.
const PAGE_ROWS: usize = 2000;

/// An answer as a page shows it.
#[derive(Template, Default)]
#[template(path = "results.html")]
pub struct Results {
    columns: Vec<String>,
    /// Each cell's text, and its link if it has one.
    rows: Vec<Vec<(String, Option<String>)>>,
    total: usize,
    /// A boolean, or a graph in Turtle.
    text: Option<String>,
    is_graph: bool,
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
    let data =
        ResultFormat::STANDARD.map(Format::Results).into_iter().chain(Syntax::ALL.map(Format::Rdf));
    let offers = data.map(|format| (false, format.media_type())).chain([(true, "text/html")]);
    visit.accept.choose(offers) == Some(true) && !is_java_default(visit)
}

/// Java's HTTP client asks for HTML and images unless told otherwise.
fn is_java_default(visit: &Visit) -> bool {
    visit.accept.in_order().any(|range| range == "*")
}

/// Runs the query that `prepare` makes, and answers in the format that the client asks for.
pub fn run(
    visit: &Visit,
    prepare: impl FnOnce(&mut Reading) -> Result<(Query, Graphs)> + Send,
) -> Result<Outcome> {
    let _slot = Slot::take(&visit.server.running_queries)?;
    on_deep_stack(|| {
        let mut reading = visit.read()?;
        let (query, graphs) = prepare(&mut reading)?;
        let (format, prefixes, origins) =
            (format(visit, &query)?, reading.prefixes(), reading.origins());
        let answer = reading.answer(query, &graphs, visit.cancellation.clone())?;
        match format {
            Some(format) => {
                Reply::written(format.media_type(), |out| answer.write(format, &prefixes, out))
                    .map(Outcome::Data)
            }
            None => Results::of(&answer, &prefixes, &origins, &visit.links).map(Outcome::Shown),
        }
    })
    .map_err(WebError::internal)?
}

/// `None` for a page. A `format` that is unknown, repeated or unfit yields to `Accept`, since
/// some client libraries send such values with every query.
fn format(visit: &Visit, query: &Query) -> Result<Option<Format>> {
    match visit.value("format").ok().flatten() {
        Some("html") => return Ok(None),
        Some(name) if let Ok(format) = Format::named(name, query) => return Ok(Some(format)),
        _ if wants_page(visit) => return Ok(None),
        _ => {}
    }
    let formats: Vec<Format> = match query.gives_graph() {
        true => Syntax::ALL.map(Format::Rdf).into(),
        false => ResultFormat::STANDARD.map(Format::Results).into(),
    };
    let chosen = visit.accept.choose(formats.iter().map(|&format| (format, format.media_type())));
    chosen
        .map(Some)
        .ok_or_else(|| WebError::not_acceptable(formats.iter().map(|format| format.media_type())))
}

impl Results {
    /// The formats that it can be had in, each with its title.
    pub fn downloads(&self) -> &'static [(&'static str, &'static str)] {
        if self.is_graph {
            &[("Turtle", "ttl"), ("JSON-LD", "jsonld")]
        } else {
            &[("CSV", "csv"), ("JSON", "json")]
        }
    }

    fn of(answer: &Answer, prefixes: &Prefixes, origins: &[String], links: &Links) -> Result<Self> {
        let Answer::Solutions { variables, rows } = answer else {
            let format = match answer {
                Answer::Graph(..) => Format::Rdf(Syntax::Turtle),
                _ => Format::Results(ResultFormat::Table),
            };
            let mut text = Vec::new();
            answer.write(format, prefixes, &mut text)?;
            return Ok(Self {
                text: Some(String::from_utf8_lossy(&text).into_owned()),
                is_graph: matches!(answer, Answer::Graph(..)),
                ..Self::default()
            });
        };
        let cell = |term: &Option<Term>| match term {
            None => (String::new(), None),
            Some(Term::Literal(literal)) => (literal.value().to_owned(), None),
            Some(Term::BlankNode(node)) => (node.to_string(), None),
            Some(Term::NamedNode(iri)) => {
                let iri = iri.as_str();
                let is_ours = origins.iter().any(|origin| iri.starts_with(origin));
                (
                    prefixes.curie(iri).unwrap_or_else(|| iri.to_owned()),
                    is_ours.then(|| links.resolve(iri)),
                )
            }
        };
        Ok(Self {
            columns: variables.iter().map(|variable| variable.as_str().to_owned()).collect(),
            rows: rows.iter().take(PAGE_ROWS).map(|row| row.iter().map(cell).collect()).collect(),
            total: rows.len(),
            ..Self::default()
        })
    }
}

/// One of the bounded number of queries that may run at once.
struct Slot<'a>(&'a AtomicUsize);

impl<'a> Slot<'a> {
    fn take(running: &'a AtomicUsize) -> Result<Self> {
        let (count, slot) = (running.fetch_add(1, Ordering::Relaxed) + 1, Self(running));
        RUNNING_QUERIES.admit(count).map(|()| slot).map_err(|error| {
            WebError::new(StatusCode::SERVICE_UNAVAILABLE, format!("the server is {error}"))
                .with_header("Retry-After", "5")
        })
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}
