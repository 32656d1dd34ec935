//! A list of findings, grouped by rule.

use crate::check::Finding;
use crate::web::http::links::Links;
use askama::Template;

/// The most findings that a page shows. Each rule gets an equal share of them.
const MOST_SHOWN: usize = 2000;

/// The part of a page that shows findings, in one group for each rule. The findings must already be
/// sorted by rule.
#[derive(Template)]
#[template(path = "findings.html")]
pub struct Findings<'a> {
    links: &'a Links,
    groups: Vec<&'a [Finding]>,
}

impl askama::filters::HtmlSafe for Findings<'_> {}

impl<'a> Findings<'a> {
    pub fn of(links: &'a Links, findings: &'a [Finding]) -> Self {
        Self { links, groups: Finding::groups(findings).collect() }
    }

    fn most_of_a_rule(&self) -> usize {
        MOST_SHOWN.div_ceil(self.groups.len().max(1))
    }
}
