//! A list of findings, grouped by rule.

use super::term_links::TermLinks;
use crate::check::Finding;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::web::http::links::Links;
use crate::web::http::{Request, Result};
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
    terms: TermLinks,
}

impl askama::filters::HtmlSafe for Findings<'_> {}

impl<'a> Findings<'a> {
    pub fn of(links: &'a Links, findings: &'a [Finding]) -> Self {
        Self { links, groups: Finding::groups(findings).collect(), terms: TermLinks::default() }
    }

    /// Links and labels the terms of a published `vocabulary` that the findings are about.
    pub fn linked(
        self,
        request: &Request,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
    ) -> Result<Self> {
        let shown =
            || self.groups.iter().flat_map(|group| group.iter().take(self.most_of_a_rule()));
        let iris = shown()
            .map(|finding| &finding.subject)
            .chain(shown().flat_map(|finding| &finding.places));
        let terms = TermLinks::of(request, snapshot, vocabulary, iris.map(String::as_str))?;
        Ok(Self { terms, ..self })
    }

    fn most_of_a_rule(&self) -> usize {
        MOST_SHOWN.div_ceil(self.groups.len().max(1))
    }
}
