//! A list of findings, grouped by rule.

use crate::check::Finding;
use askama::Template;

/// The most findings that a page shows. Each rule gets an equal share of them.
const MOST_SHOWN: usize = 2000;

/// The part of a page that shows findings, in one group for each rule. The findings must already be
/// sorted by rule.
#[derive(Template)]
#[template(path = "findings.html")]
pub struct Findings<'a> {
    groups: Vec<&'a [Finding]>,
}

impl askama::filters::HtmlSafe for Findings<'_> {}

impl<'a> Findings<'a> {
    pub fn of(findings: &'a [Finding]) -> Self {
        Self { groups: Finding::groups(findings).collect() }
    }

    fn most_of_a_rule(&self) -> usize {
        MOST_SHOWN.div_ceil(self.groups.len().max(1))
    }
}
