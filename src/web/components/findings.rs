//! A list of findings, grouped by rule.

use crate::check::Finding;
use askama::Template;

/// Findings in groups, one for each rule. They must be sorted already.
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
}
