//! The pages of datasets, drafts and their versions.

use super::changes::Changes;
use super::findings::Findings;
use crate::date::Date;
use crate::ids::VersionId;
use crate::rdf::{GraphName, Iri, in_text_order};
use crate::registry::datasets::{
    DatasetVersion, DraftReview, DraftStatus, Revision, StoredVersion, drafts, log, lookup,
};
use crate::registry::publish::CommandOutcome;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::web::http::links::Links;
use crate::web::http::{Reply, Request, Result};
use askama::Template;
use std::sync::Arc;

/// The most entries that a page shows in a list of versions, of removed statements or of added
/// statements. A client that asks for RDF gets them all.
const SHOWN: usize = 500;

#[derive(Template)]
#[template(path = "datasets.html")]
struct DatasetsPage<'a> {
    links: &'a Links,
    /// The vocabulary's name, if the page lists only that vocabulary's drafts.
    vocabulary: Option<&'a str>,
    endpoint: String,
    datasets: Vec<DatasetSummary>,
}

pub struct DatasetSummary {
    pub state: DatasetVersion,
    pub title: String,
    /// The vocabulary and the status, if the dataset is a draft of a vocabulary that still exists.
    pub draft: Option<(Arc<Vocabulary>, DraftStatus)>,
}

#[derive(Template)]
#[template(path = "dataset.html")]
struct DatasetPage<'a> {
    links: &'a Links,
    summary: DatasetSummary,
    iri: Iri,
    /// The dataset's versions, newest first.
    versions: Vec<StoredVersion>,
    review: Option<Arc<DraftReview>>,
    /// True if no release has been made from this version of the dataset. For a draft that has been
    /// published, this means that the draft was edited after it was published.
    is_edited_since: bool,
}

#[derive(Template)]
#[template(path = "dataset_version.html")]
struct VersionPage<'a> {
    links: &'a Links,
    summary: DatasetSummary,
    iri: Iri,
    previous: Option<VersionId>,
    revisions: Vec<(&'a GraphName, Revision)>,
    /// Two entries: one for the statements that the version removed, and one for those that it
    /// added. Each has the number of statements, and the first [`SHOWN`] of them as text.
    sides: [(usize, Vec<String>); 2],
}

impl DatasetSummary {
    fn of(links: &Links, snapshot: &RegistrySnapshot, state: DatasetVersion) -> Result<Self> {
        let dataset = &state.dataset;
        let first = lookup::version_numbered(snapshot, &state, 1)?;
        let time = minute(&first.info.date);
        let untitled = |id| links.messages.text(id, "time", &time);
        let title = match (first.info.title, &dataset.basis) {
            _ if dataset.is_vocabulary => dataset.id.to_string(),
            (Some(title), _) => title,
            (None, Some(_)) => untitled("draft-of"),
            (None, None) => untitled("dataset-of"),
        };
        let vocabulary =
            dataset.basis.as_ref().and_then(|basis| snapshot.find_vocabulary(&basis.vocabulary));
        let mut draft = None;
        if let Some(vocabulary) = vocabulary {
            let status = drafts::status(snapshot, &state, &vocabulary)?;
            draft = Some((vocabulary, status));
        }
        Ok(Self { title, draft, state })
    }
}

/// Formats the time at which a dataset version was made, as in "2024-09-09 14:30 UTC". If `date`
/// has no time of day, as with the date of a release, it is returned unchanged.
pub fn minute(date: &str) -> String {
    date.get(..16).map_or_else(|| date.to_owned(), |time| format!("{} UTC", time.replace('T', " ")))
}

/// Returns what a page needs to show a draft's status: a CSS class, the status in a word, and the
/// date of the release that the status refers to.
fn badge(draft_status: &DraftStatus) -> (&'static str, &'static str, Option<Date>) {
    match *draft_status {
        DraftStatus::Open(date) => ("added", "open", Some(date)),
        DraftStatus::Published(date) => ("", "published", Some(date)),
        DraftStatus::Outdated(date) => ("removed", "outdated", Some(date)),
        DraftStatus::Withdrawn => ("removed", "outdated", None),
    }
}

pub fn list(
    request: &Request,
    vocabulary: Option<&str>,
    datasets: Vec<DatasetSummary>,
) -> Result<Reply> {
    let endpoint = request.url(&format!("{}/datasets", request.links.root));
    Reply::page(&DatasetsPage { links: &request.links, vocabulary, endpoint, datasets })
}

/// Returns the datasets that `keep` accepts, newest first.
pub fn summaries(
    links: &Links,
    snapshot: &RegistrySnapshot,
    keep: impl Fn(&DatasetVersion) -> bool,
) -> Result<Vec<DatasetSummary>> {
    lookup::all_datasets(snapshot)?
        .into_iter()
        .rev()
        .filter(keep)
        .map(|state| DatasetSummary::of(links, snapshot, state))
        .collect()
}

pub fn index(request: &Request, snapshot: &RegistrySnapshot) -> Result<Reply> {
    list(request, None, summaries(&request.links, snapshot, |_| true)?)
}

pub fn dataset(
    request: &Request,
    snapshot: &RegistrySnapshot,
    state: &DatasetVersion,
) -> Result<Reply> {
    let summary = DatasetSummary::of(&request.links, snapshot, state.clone())?;
    let review = (summary.draft.as_ref())
        .map(|(vocabulary, _)| request.server.registry.review_draft(state.id(), vocabulary.name()))
        .transpose()?;
    let is_edited_since =
        (summary.draft.iter().flat_map(|(vocabulary, _)| vocabulary.dataset_versions()))
            .all(|(_, info)| info.merged.as_ref() != Some(state.id()));
    Reply::page(&DatasetPage {
        links: &request.links,
        iri: request.dataset_iris().of(&state.dataset.id),
        versions: lookup::versions_until(snapshot, state)?.into_iter().rev().take(SHOWN).collect(),
        review,
        is_edited_since,
        summary,
    })
}

pub fn version(
    request: &Request,
    snapshot: &mut RegistrySnapshot,
    state: &DatasetVersion,
) -> Result<Reply> {
    let iris = request.dataset_iris();
    let number = state.version.number;
    // If the dataset began as a copy of another, its first version adds every statement that it
    // has. Listing those would tell the reader nothing, so no changes are shown.
    let is_a_copy = number == 1 && state.version.info.merged.is_some();
    let after = if is_a_copy { number } else { number - 1 };
    let delta = log::patches(snapshot, state, after, &iris)?
        .pop()
        .map(|entry| entry.delta)
        .unwrap_or_default();
    let dictionary = snapshot.dictionary();
    let prefixes = snapshot.prefixes();
    let sides = [delta.removed, delta.added].map(|side| {
        let line = |triple: crate::rdf::Triple| {
            let graph = dictionary.graph_of(triple.predicate).map(|name| format!(" in {name}"));
            triple.ids().map(|id| prefixes.show(dictionary, id)).join(" ")
                + &graph.unwrap_or_default()
        };
        (side.len(), in_text_order(dictionary, &side).into_iter().take(SHOWN).map(line).collect())
    });
    let previous =
        (number > 1).then(|| lookup::version_numbered(snapshot, state, number - 1)).transpose()?;
    Reply::page(&VersionPage {
        links: &request.links,
        summary: DatasetSummary::of(&request.links, snapshot, state.clone())?,
        iri: iris.of(state.id()),
        previous: previous.map(|version| version.info.id),
        revisions: lookup::revisions_in(snapshot, state)?,
        sides,
    })
}
