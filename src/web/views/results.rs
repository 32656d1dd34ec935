//! The answer to a query, as a page shows it.

use crate::registry::browse::resolve;
use crate::sparql::Preview;
use crate::web::http::{Request, Result};
use askama::Template;

#[derive(Template)]
#[template(path = "results.html")]
pub struct Results {
    pub preview: Preview,
    /// Whether the rows are the steps of the query's plan.
    pub is_plan: bool,
}

impl askama::filters::HtmlSafe for Results {}

impl Results {
    /// Prepares a query's results for a page. Only the registry's own IRIs become links.
    pub fn of(request: &Request, mut preview: Preview) -> Result<Self> {
        let origins = resolve::origins(&request.read()?);
        for (_, link) in preview.rows.iter_mut().flatten() {
            let own =
                link.take().filter(|iri| origins.iter().any(|origin| iri.starts_with(origin)));
            *link = own.map(|iri| request.links.resolve(&iri));
        }
        Ok(Self { preview, is_plan: false })
    }

    /// The formats that the answer can be downloaded in, each with its title.
    pub fn downloads(&self) -> &'static [(&'static str, &'static str)] {
        if self.preview.is_graph {
            &[("Turtle", "ttl"), ("JSON-LD", "jsonld")]
        } else {
            &[("CSV", "csv"), ("JSON", "json")]
        }
    }
}
