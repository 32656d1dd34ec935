//! Drafts. A draft is an editable copy of a vocabulary, which can be published as its next release.

use super::{DatasetVersion, lookup};
use crate::change::review::Review;
use crate::date::Date;
use crate::error::{Error, Refusal, Result, StaleDraft};
use crate::ids::VersionId;
use crate::model::Part;
use crate::model::review::{VocabularyState, compare};
use crate::rdf::{Dictionary, Graph, GraphName, IdMap, blank};
use crate::registry::core::cache::Cached;
use crate::registry::publish::{
    Destination, GraphBasis, GraphRelease, GraphSource, PublishInput, PublishRequest, Report,
    Storing,
};
use crate::registry::{Cache, Registry, RegistrySnapshot, Release, Vocabulary};
use schemars::JsonSchema;
use std::sync::Arc;

/// What a report calls a draft, in place of a file's name.
pub const NAME_IN_REPORTS: &str = "the draft";

const KEPT_REVIEWS: usize = 16;

/// Where a draft stands against its vocabulary. Each date is that of a release.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, JsonSchema)]
#[serde(tag = "status", content = "release", rename_all = "lowercase")]
pub enum DraftStatus {
    /// It is a copy of the newest release.
    Open(Date),
    Published(Date),
    /// The release that it copies has been followed by another.
    Outdated(Date),
    /// The release that it copies is gone.
    Withdrawn,
}

pub struct DraftReview {
    /// How the draft differs from the release that it copies.
    pub differences: Review,
    /// The report from a dry run of publishing the draft. This is `None` unless the draft is a copy
    /// of the newest release.
    pub report: Option<Report>,
}

impl Cached for DraftReview {
    /// A draft's review is cached under the id of the draft's version, the vocabulary's name, and
    /// the date that the draft would get if it were published.
    type Key = (VersionId, String, Date);

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_REVIEWS)
    }
}

impl Registry {
    pub fn review_draft(&self, version: &VersionId, name: &str) -> Result<Arc<DraftReview>> {
        let mut snapshot = self.read()?;
        let draft = lookup::dataset_version(&snapshot, version.as_str())?;
        let vocabulary = snapshot.vocabulary(name)?;
        let date = vocabulary.next_date();
        let key = (version.clone(), name.to_owned(), date);
        let reviews = snapshot.cache::<DraftReview>();
        reviews.get_or_make(&key, || {
            self.make_draft_review(&mut snapshot, &draft, &vocabulary, date).map(Arc::new)
        })
    }

    fn make_draft_review(
        &self,
        snapshot: &mut RegistrySnapshot,
        draft: &DatasetVersion,
        vocabulary: &Vocabulary,
        date: Date,
    ) -> Result<DraftReview> {
        let mut review =
            DraftReview { differences: differences(snapshot, draft, vocabulary)?, report: None };
        if let DraftStatus::Open(_) = status(snapshot, draft, vocabulary)? {
            let name = vocabulary.settings().name.clone();
            let request = PublishRequest {
                destination: Destination { vocabulary: Some(name), ..Destination::default() },
                date: Some(date),
                storing: Storing::DryRun,
                ..PublishRequest::new(as_input(draft))
            };
            review.report = Some(self.publish(&request)?);
        }
        Ok(review)
    }
}

pub fn status(
    snapshot: &RegistrySnapshot,
    draft: &DatasetVersion,
    vocabulary: &Vocabulary,
) -> Result<DraftStatus> {
    let basis = draft.dataset.basis.as_ref().map(|basis| &basis.version);
    let mut releases =
        vocabulary.dataset_versions().skip_while(|(_, info)| Some(&info.id) != basis);
    let Some((copied, _)) = releases.next() else { return Ok(DraftStatus::Withdrawn) };
    let Some((next, info)) = releases.next() else { return Ok(DraftStatus::Open(copied.date)) };
    let source =
        info.merged.as_ref().map(|id| lookup::version_in(snapshot, &draft.dataset, id.as_str()));
    Ok(match source.transpose()?.flatten() {
        Some(_) => DraftStatus::Published(next.date),
        None => DraftStatus::Outdated(copied.date),
    })
}

/// Returns the `input` for a request to publish a draft's default graph as a release.
pub fn as_input(draft: &DatasetVersion) -> PublishInput {
    PublishInput::Graph(Arc::new(DraftToPublish(draft.id().clone())))
}

struct DraftToPublish(VersionId);

impl GraphSource for DraftToPublish {
    fn release(
        &self,
        snapshot: &mut RegistrySnapshot,
        request: &PublishRequest,
    ) -> Result<GraphRelease> {
        let draft = lookup::dataset_version(snapshot, self.0.as_str())?;
        if let Some(name) = &request.destination.vocabulary {
            require_current(snapshot, &draft, name.as_str())?;
        }
        let stored = snapshot.load_graph(draft.graph(&GraphName::Default))?;
        let graph = with_fresh_blank_nodes(snapshot.dictionary_mut(), &stored);
        Ok(GraphRelease {
            notes: unpublished_graphs(snapshot, &draft)?,
            ..GraphRelease::new(NAME_IN_REPORTS, graph, GraphBasis::Dataset(self.0.clone()))
        })
    }
}

/// Replaces each blank node of a draft's graph with a new one, as reading a file does.
///
/// A draft shares its blank nodes with the release that it copies. If the draft leaves out a term,
/// publishing restores that term from the release, with its blank nodes. Without this step, a
/// restored node and the draft's edited copy of it would become one node.
fn with_fresh_blank_nodes(dictionary: &mut Dictionary, graph: &Graph) -> Graph {
    let mut fresh = IdMap::default();
    graph.renamed(|id| {
        if dictionary.is_blank(id) {
            *fresh.entry(id).or_insert_with(|| dictionary.fresh_blank())
        } else {
            id
        }
    })
}

/// Refuses a draft that is not a copy of the newest release, because publishing it would undo the
/// releases that were published since it was copied. If the vocabulary does not exist yet, any
/// dataset may be its first release.
fn require_current(snapshot: &RegistrySnapshot, draft: &DatasetVersion, name: &str) -> Result<()> {
    let Some(vocabulary) = snapshot.find_vocabulary(name) else { return Ok(()) };
    let cause = match status(snapshot, draft, &vocabulary)? {
        DraftStatus::Open(_) => return Ok(()),
        _ if draft.dataset.basis.as_ref().is_none_or(|basis| basis.vocabulary != name) => {
            StaleDraft::NotACopy
        }
        DraftStatus::Withdrawn => StaleDraft::Withdrawn,
        DraftStatus::Published(date) => StaleDraft::Published { release: date },
        DraftStatus::Outdated(date) => {
            StaleDraft::Outdated { copied: date, newest: vocabulary.newest().date }
        }
    };
    Err(Refusal::StaleDraft { vocabulary: name.to_owned(), cause }.into())
}

/// Returns a note for the user about each named graph that has been edited in a draft. The note
/// says that the graph is left out, because only the default graph is published.
fn unpublished_graphs(snapshot: &RegistrySnapshot, draft: &DatasetVersion) -> Result<Vec<String>> {
    let basis = draft.dataset.basis.as_ref();
    let basis = match basis.map(|basis| lookup::dataset_version(snapshot, basis.version.as_str())) {
        // The release that the draft copies may have been withdrawn.
        Some(Err(Error::NotFound(_))) => None,
        found => found.transpose()?,
    };
    let copied = basis.as_ref().map(|basis| lookup::revisions_in(snapshot, basis));
    let copied = copied.transpose()?.unwrap_or_default();
    let mut graphs = lookup::revisions_in(snapshot, draft)?;
    graphs.retain(|(_, revision)| copied.iter().all(|(_, same)| same.id != revision.id));
    let note = |iri| format!("the graph <{iri}> is left out: only the default graph is published");
    Ok(graphs.into_iter().filter_map(|(name, _)| name.iri()).map(note).collect())
}

/// Returns the release that a draft copies, and two graphs: that release's plain view, and the
/// draft's default graph. If the copied release has been withdrawn, the newest release is used in
/// its place.
pub(in crate::registry) fn with_its_basis<'a>(
    snapshot: &mut RegistrySnapshot,
    draft: &DatasetVersion,
    vocabulary: &'a Vocabulary,
) -> Result<(&'a Release, [Graph; 2])> {
    let basis = draft.dataset.basis.as_ref().map(|basis| &basis.version);
    let copied = vocabulary.dataset_versions().find(|(_, info)| Some(&info.id) == basis);
    let release = copied.map_or(vocabulary.newest(), |(release, _)| release);
    let old = snapshot.load_part(vocabulary, Some(release), Part::Plain)?;
    let new = snapshot.load_graph(draft.graph(&GraphName::Default))?;
    Ok((release, [old, blank::relabel(snapshot.dictionary_mut(), new)?]))
}

fn differences(
    snapshot: &mut RegistrySnapshot,
    draft: &DatasetVersion,
    vocabulary: &Vocabulary,
) -> Result<Review> {
    let (release, [old, new]) = with_its_basis(snapshot, draft, vocabulary)?;
    let dictionary = snapshot.dictionary_mut();
    let scope = release.scope(dictionary);
    let [old, new] = [&old, &new].map(|graph| VocabularyState::new(dictionary, scope, graph));
    Ok(compare(dictionary, &release.prefixes(), String::new(), &old, &new))
}
