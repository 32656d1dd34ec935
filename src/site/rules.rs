//! Writes content negotiation rules for Apache and nginx. Neither server's rules can compare the
//! `q` weights in `Accept`, so regular expressions approximate that.

use super::layout::SiteLayout;
use super::ontology_rules::{self, OntologyRule};
use super::render;
use crate::error::Result;
use crate::rdf::split_origin;
use crate::web::links::BaseUrl;
use askama::Template;
use std::collections::BTreeSet;

/// The formats that the rules choose among. Each has the suffix that is added to a document's path,
/// and a regular expression for its media types. The most preferred format is last.
const FORMATS: [(&str, &str); 3] = [
    (".jsonld", r"application/(ld\+)?json"),
    (".ttl", r"(text/turtle|application/x-turtle|text/n3)"),
    ("/", "text/html"),
];

/// Regular expressions for the `q` weights in an `Accept` header. In order, they match a weight of
/// 0, below 0.5, below 0.9, and below 1. The generated rules cannot compare numbers, so they use
/// these to rank the formats roughly by weight.
const WEIGHTS: [&str; 4] =
    [r"0(\.0*)?\s*(,|$)", r"0(\.[0-4]|\.?\s*(,|$))", r"0(\.[0-8]|\.?\s*(,|$))", "0"];

const MEDIA_TYPES: [(&str, &str); 7] = [
    ("ttl", "text/turtle"),
    ("jsonld", "application/ld+json"),
    ("rdf", "application/rdf+xml"),
    ("rdfp", "application/rdf-patch"),
    ("ru", "application/sparql-update"),
    ("atom", "application/atom+xml"),
    ("md", "text/markdown"),
];

/// A regular expression for the `Accept` header, with the file that it selects.
struct Choice {
    pattern: String,
    /// The suffix of the file, such as `.ttl`.
    ending: &'static str,
    /// Whether only ontologies have such a file.
    is_for_ontologies: bool,
}

struct Rules<'a> {
    base: &'a str,
    /// The base URL's path.
    root: &'a str,
    /// The last choice that matches wins.
    choices: Vec<Choice>,
    ontologies: BTreeSet<OntologyRule>,
    /// The documents that are not at the path of their IRI. Each has a regular expression for the
    /// IRI's path, and the document's actual path without a suffix such as `.ttl`.
    moved: Vec<(String, &'a str)>,
    has_root_document: bool,
}

#[derive(Template)]
#[template(path = "rules/apache.txt")]
struct Apache<'a> {
    rules: &'a Rules<'a>,
    /// Whether the rules are for a redirecting host such as w3id.org, which has none of the site's
    /// files.
    is_remote: bool,
}

impl Apache<'_> {
    /// Returns the start of a rule for the paths that match a pattern. On a redirecting host the
    /// file lies in a subfolder, and a rule's own pattern would not see that folder's name.
    fn if_path(&self, pattern: &str) -> String {
        if self.is_remote {
            return format!("RewriteCond %{{REQUEST_URI}} ^/{pattern}$\nRewriteRule ^");
        }
        format!("RewriteRule ^{pattern}$")
    }
}

#[derive(Template)]
#[template(path = "rules/nginx.txt")]
struct Nginx<'a> {
    rules: &'a Rules<'a>,
}

/// Returns a regular expression that matches exactly this text. Special bytes are written as
/// `\xNN`, so that nothing in it has a meaning in a configuration file.
fn pattern(text: &str) -> String {
    let escaped = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/_-".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!(r"\x{byte:02x}")
        }
    };
    text.bytes().map(escaped).collect()
}

fn choices() -> Vec<Choice> {
    // A client that asks only for a syntax which a document lacks gets Turtle, which is more useful
    // to it than HTML.
    let other_rdf = r"application/(rdf\+xml|n-triples)".to_owned();
    let mut choices = vec![Choice { pattern: other_rdf, ending: ".ttl", is_for_ontologies: false }];
    for below in WEIGHTS {
        let weighed = |types: &str| format!("{types}(?![^,]*q={below})");
        for (ending, types) in FORMATS {
            choices.push(Choice { pattern: weighed(types), ending, is_for_ontologies: false });
        }
        let pattern = weighed(r"application/rdf\+xml");
        choices.push(Choice { pattern, ending: ".rdf", is_for_ontologies: true });
    }
    choices
}

pub fn files(layout: &SiteLayout, BaseUrl(base): &BaseUrl) -> Result<Vec<(String, String)>> {
    let rules = &Rules {
        base,
        root: split_origin(base).unwrap_or_default().1,
        choices: choices(),
        ontologies: ontology_rules::of(layout, pattern),
        moved: layout
            .moved
            .iter()
            .map(|(path, page)| (pattern(path), page.trim_end_matches('/')))
            .collect(),
        has_root_document: layout.has_root_document,
    };
    Ok(vec![
        (".htaccess".to_owned(), render(&Apache { rules, is_remote: false })?),
        ("w3id.htaccess".to_owned(), render(&Apache { rules, is_remote: true })?),
        ("nginx.conf".to_owned(), render(&Nginx { rules })?),
    ])
}
