//! The drafts of a vocabulary's next release, as a page or as JSON.

use crate::rdf::Iri;
use crate::registry::datasets::DraftStatus;
use crate::web::components::datasets::{DatasetSummary, list, summaries};
use crate::web::http::parameter::parameters;
use crate::web::http::shared_parameters::{PAGE_OR_JSON, PageOrJson, VOCABULARY, wants_json};
use crate::web::http::{Argument, Reply, Request, Result};
use schemars::JsonSchema;
use serde::Serialize;

/// The drafts of a vocabulary, newest first.
#[derive(Serialize, JsonSchema)]
pub struct DraftsJson<'a> {
    drafts: Vec<DraftJson<'a>>,
}

#[derive(Serialize, JsonSchema)]
struct DraftJson<'a> {
    #[serde(flatten)]
    status: DraftStatus,
    dataset: Iri,
    /// The draft's newest version.
    head: Iri,
    title: &'a str,
}

parameters! {
    DraftsParameters {
        vocabulary: String = VOCABULARY,
        format: Argument<PageOrJson> = PAGE_OR_JSON,
    }
}

pub fn index(request: &Request, parameters: DraftsParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let snapshot = request.read()?;
    snapshot.vocabulary(name)?;
    let wants_json = wants_json(request, &parameters.format)?;
    let links = if wants_json { &request.links.in_english() } else { &request.links };
    let drafts = summaries(links, &snapshot, |state| {
        state.dataset.basis.as_ref().is_some_and(|b| b.vocabulary == name)
    })?;
    if !wants_json {
        return list(request, Some(name), drafts);
    }
    let iris = request.dataset_iris();
    let entries = drafts.iter().filter_map(|DatasetSummary { state, title, draft }| {
        let dataset = iris.of(&state.dataset.id);
        let head = iris.of(state.id());
        Some(DraftJson { status: draft.as_ref()?.1, dataset, head, title })
    });
    Ok(Reply::json(&DraftsJson { drafts: entries.collect() }))
}
