//! The answer to a query, as a page shows it.

use crate::registry::browse::language_text::LanguageText;
use crate::registry::lookup::{describe, resource};
use crate::sparql::Preview;
use crate::web::http::{Request, Result};
use crate::web::messages::Messages;
use askama::Template;
use std::collections::{HashMap, HashSet};

/// A page of query results shows labels for IRIs, but looks up no more than this many IRIs.
const MOST_LABELS: usize = 2000;

#[derive(Template)]
#[template(path = "results.html")]
pub struct ResultsTable {
    messages: Messages,
    pub preview: Preview,
    /// Whether the rows are the steps of the query's plan.
    pub is_plan: bool,
    /// The label of each of the registry's terms that occur in the results. The key is the term's
    /// link.
    labels: HashMap<String, LanguageText>,
}

impl askama::filters::HtmlSafe for ResultsTable {}

impl ResultsTable {
    /// Prepares a query's results for a page. Only the registry's own IRIs become links.
    pub fn of(request: &Request, mut preview: Preview) -> Result<Self> {
        let mut snapshot = request.read()?;
        let mut labels = HashMap::new();
        let mut seen = HashSet::new();
        let origins = resource::origins(&snapshot);
        for (_, link) in preview.rows.iter_mut().flatten() {
            let Some(iri) =
                link.take().filter(|iri| origins.iter().any(|origin| iri.starts_with(origin)))
            else {
                continue;
            };
            let href = link.insert(request.links.keeping(request.links.resolve(&iri)));
            if seen.len() < MOST_LABELS && seen.insert(iri.clone()) {
                let languages = Vec::from_iter(request.own_languages());
                let label = describe::newest_label(&mut snapshot, &iri, &languages)?;
                if let Some(label) = label {
                    labels.insert(href.clone(), LanguageText::of(snapshot.dictionary(), label));
                }
            }
        }
        Ok(Self { messages: request.links.messages.clone(), preview, is_plan: false, labels })
    }

    pub fn of_plan(request: &Request, preview: Preview) -> Self {
        Self {
            messages: request.links.messages.clone(),
            preview,
            is_plan: true,
            labels: HashMap::new(),
        }
    }

    /// The formats that the answer can be downloaded in, each with its title.
    pub fn downloads(&self) -> &'static [(&'static str, &'static str)] {
        if self.preview.is_graph {
            &[("Turtle", "ttl"), ("JSON-LD", "jsonld"), ("RDF/XML", "rdf")]
        } else {
            &[("CSV", "csv"), ("TSV", "tsv"), ("JSON", "json")]
        }
    }
}
