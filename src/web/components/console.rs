//! The page on which a query is written and its answer is shown.

use super::results::ResultsTable;
use crate::model::View;
use crate::registry::query::DatedView;
use crate::text::TextPosition;
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::{Reply, Request, Result, WebError};
use askama::Template;
use serde_json::json;

#[derive(Template)]
#[template(path = "sparql.html")]
struct Console<'a> {
    links: &'a Links,
    query: &'a str,
    endpoint: &'a Endpoint,
    /// The prefixes and the vocabularies' namespaces as JSON. The query editor's script uses them
    /// to complete names as the user types.
    names: String,
    error: Option<String>,
    fault: Option<MarkedLine<'a>>,
    results: Option<ResultsTable>,
}

/// What the page for writing queries needs to know about a SPARQL endpoint: its link, a sentence
/// about its data, and a sample query.
pub struct Endpoint {
    pub link: String,
    /// The id of a message.
    pub introduction: &'static str,
    pub sample: &'static str,
    /// The day and the view of the vocabularies that queries to this endpoint read. This is `None`
    /// for an endpoint that queries datasets.
    pub seen: Option<DatedView>,
}

/// The line of a query that has a syntax error, split around the word to highlight.
struct MarkedLine<'a> {
    line: usize,
    column: usize,
    before: &'a str,
    word: &'a str,
    after: &'a str,
}

impl<'a> MarkedLine<'a> {
    /// Takes the line of `query` that holds `position`, and splits it around the word at that
    /// position, so that the page can highlight the word.
    fn at(query: &'a str, position: TextPosition) -> Option<Self> {
        let TextPosition { line, column } = position;
        let text = query.lines().nth(line.checked_sub(1)?).unwrap_or_default();
        let at = text.char_indices().nth(column.checked_sub(1)?).map_or(text.len(), |(at, _)| at);
        // The parser may report a syntax error anywhere in a word, or just after it. So go back to
        // the start of that word.
        let (before, rest) =
            text.split_at(text[..at].trim_end_matches(|c: char| !c.is_whitespace()).len());
        let (word, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        Some(Self { line, column, before, word, after })
    }
}

pub fn page(
    request: &Request,
    query: &str,
    endpoint: &Endpoint,
    error: Option<WebError>,
    results: Option<ResultsTable>,
) -> Result<Reply> {
    let snapshot = request.read()?;
    let lists =
        snapshot.defining_lists().map(|list| (list.name(), list.settings().namespace.as_str()));
    let names = json!({ "prefixes": *snapshot.prefixes(), "namespaces": Vec::from_iter(lists) })
        .to_string();
    let position = error.as_ref().and_then(WebError::position);
    let fault = position.and_then(|position| MarkedLine::at(query, position));
    let error = error.map(|error| error.explain(for_browser));
    Reply::page(&Console { links: &request.links, query, endpoint, names, error, fault, results })
}
