//! What a reader finds on the pages.

mod browser;
mod changes;
mod citations;
mod console;
mod crawling;
mod history;
mod languages;
mod past;
mod place;
mod reference;
mod rows;
mod search;
mod text;
mod theme;
mod top;

use crate::harness::{Registry, Server};

fn served(statements: &str) -> (Registry, Server) {
    let registry = Registry::temp().release("2020-01-01", statements);
    let server = registry.serve(&[]);
    (registry, server)
}

fn html(server: &Server, path: &str) -> String {
    server.get(&format!("/vocabularies/v{path}"), "text/html").status(200).body
}

/// Returns the words of some HTML, with one space for each run of tags and white space.
fn words(html: &str) -> String {
    let texts = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// Returns what lies between the first `start` and the next `end`.
#[track_caller]
fn between<'a>(html: &'a str, start: &str, end: &str) -> &'a str {
    let rest = html.split_once(start).unwrap_or_else(|| panic!("no {start} in {html}")).1;
    rest.split_once(end).unwrap_or_else(|| panic!("no {end} in {rest}")).0
}
