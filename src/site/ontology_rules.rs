//! Decides which paths the rule files treat as those of ontologies.
//!
//! The rules on a host such as w3id.org cannot see the site's files, and are seldom replaced. So a
//! rule matches every path that differs from an ontology's only in its numbers. The rule for
//! `birds/1.0` then also serves `birds/2.1.3`, once that is released.

use super::layout::{OntologyPath, SiteLayout};
use crate::rdf::Syntax;
use crate::web::links::syntax_in_name;
use percent_encoding::percent_decode_str;
use std::collections::{BTreeSet, HashSet};

/// A regular expression for a number, a version number or a date.
const NUMBER: &str = "[0-9]+([.-][0-9]+)*";

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct OntologyRule {
    /// A regular expression for the paths, with no slash at either end.
    pub pattern: String,
    pub has_rdf_xml: bool,
    /// If the paths look like the names of files, as `birds.owl` does, this is the suffix of the
    /// data file that a client gets if it names no format.
    pub default_ending: Option<String>,
}

/// Returns the rules for a site's ontologies. `escape` makes a regular expression of a text.
pub fn of(layout: &SiteLayout, escape: fn(&str) -> String) -> BTreeSet<OntologyRule> {
    // A rule must not send a client to RDF/XML that does not exist. So it matches only its own path
    // if a page without RDF/XML, such as a term's, differs from that path only in its numbers.
    let with_rdf_xml = layout.ontologies.iter().filter(|ontology| ontology.has_rdf_xml);
    let with_rdf_xml: HashSet<&str> = with_rdf_xml.map(|ontology| ontology.path.as_str()).collect();
    let pages = layout.pages.iter().map(|page| percent_decode_str(page).decode_utf8_lossy());
    let redirected = layout.moved.iter().map(|(path, _)| path.into());
    let mut other_shapes = HashSet::new();
    for path in pages.chain(redirected) {
        let path = path.trim_end_matches('/');
        if !with_rdf_xml.contains(path) {
            other_shapes.insert(around_numbers(path));
        }
    }
    let rule = |OntologyPath { path, has_rdf_xml }: &OntologyPath| {
        let shape = around_numbers(path);
        let pattern = if other_shapes.contains(&shape) {
            escape(path)
        } else {
            Vec::from_iter(shape.iter().map(|text| escape(text))).join(NUMBER)
        };
        let default_syntax = syntax_in_name(path).map(|syntax| match syntax {
            Syntax::RdfXml if !has_rdf_xml => Syntax::Turtle,
            _ => syntax,
        });
        let default_ending = default_syntax.map(|syntax| format!(".{}", syntax.name()));
        OntologyRule { pattern, has_rdf_xml: *has_rdf_xml, default_ending }
    };
    layout.ontologies.iter().map(rule).collect()
}

/// Returns the texts before, between and after the matches of [`NUMBER`] in a path.
fn around_numbers(path: &str) -> Vec<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut texts = Vec::new();
    let mut rest = path;
    while let Some(start) = rest.find(is_digit) {
        let before = &rest[..start];
        let continues_a_number = !texts.is_empty() && matches!(before, "." | "-");
        if !continues_a_number {
            texts.push(before.to_owned());
        }
        rest = rest[start..].trim_start_matches(is_digit);
    }
    texts.push(rest.to_owned());
    texts
}
