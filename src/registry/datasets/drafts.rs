//! Drafts: copies of a vocabulary's dataset, on their way to being its next release.

use super::{DatasetVersion, lookup};
use crate::change::review::Review;
use crate::date::Date;
use crate::error::{Error, Refusal, Result, StaleDraft};
use crate::ids::VersionId;
use crate::model::Part;
use crate::model::review::{VocabularyState, compare};
use crate::rdf::{self, Graph, GraphName, Prefixes, Syntax, blank};
use crate::registry::core::cache::Cached;
use crate::registry::publish::{Options, Report};
use crate::registry::{Cache, Registry, RegistrySnapshot, Release, Upload, Vocabulary};
use schemars::JsonSchema;
use std::sync::Arc;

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
    /// The report of a dry run that publishes the draft, if it is open.
    pub report: Option<Report>,
}

impl Cached for DraftReview {
    /// The draft's version, the vocabulary's name, and the date that the release would get.
    type Key = (VersionId, String, Date);

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_REVIEWS)
    }
}

impl Vocabulary {
    /// Returns the date for the next release. It is today, unless that date is taken.
    pub fn next_date(&self) -> Date {
        Date::today().max(self.newest().date.next())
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
            let options = Options {
                vocabulary: Some(vocabulary.settings().name.clone()),
                date: Some(date),
                dry_run: true,
                draft: Some(draft.id().clone()),
                ..Options::default()
            };
            review.report = Some(self.publish_upload(
                &as_upload(snapshot, draft)?,
                &options,
                &Default::default(),
            )?);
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

/// Writes a draft's default graph as a file to publish, with blank nodes in place of skolem IRIs.
pub fn as_upload(snapshot: &mut RegistrySnapshot, draft: &DatasetVersion) -> Result<Upload> {
    let graph = snapshot.load_graph(draft.graph(&GraphName::Default))?;
    let mut bytes = Vec::new();
    rdf::write(snapshot.dictionary(), &graph, &Prefixes::default(), Syntax::NTriples, &mut bytes)?;
    Ok(Upload { name: "the draft".to_owned(), bytes: bytes.into(), charset: None })
}

/// Refuses a draft that is not a copy of the newest release, because publishing it would undo the
/// releases that it has not seen. Any dataset may start a new vocabulary.
pub(in crate::registry) fn require_current(
    snapshot: &RegistrySnapshot,
    version: &VersionId,
    name: &str,
) -> Result<()> {
    let Some(vocabulary) = snapshot.find_vocabulary(name) else { return Ok(()) };
    let draft = lookup::dataset_version(snapshot, version.as_str())?;
    let cause = match status(snapshot, &draft, &vocabulary)? {
        DraftStatus::Open(_) => return Ok(()),
        _ if draft.dataset.basis.is_none_or(|basis| basis.vocabulary != name) => {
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

/// Returns a note for each named graph that has been edited, since a release leaves those out.
pub(in crate::registry) fn unpublished_graphs(
    snapshot: &RegistrySnapshot,
    version: &VersionId,
) -> Result<Vec<String>> {
    let draft = lookup::dataset_version(snapshot, version.as_str())?;
    let basis = draft.dataset.basis.as_ref();
    let basis = match basis.map(|basis| lookup::dataset_version(snapshot, basis.version.as_str())) {
        // The release that the draft copies may have been withdrawn.
        Some(Err(Error::NotFound(_))) => None,
        found => found.transpose()?,
    };
    let copied = basis.as_ref().map(|basis| lookup::revisions_in(snapshot, basis));
    let copied = copied.transpose()?.unwrap_or_default();
    let mut graphs = lookup::revisions_in(snapshot, &draft)?;
    graphs.retain(|(_, revision)| copied.iter().all(|(_, same)| same.id != revision.id));
    let note = |iri| format!("the graph <{iri}> is left out: only the default graph is published");
    Ok(graphs.into_iter().filter_map(|(name, _)| name.iri()).map(note).collect())
}

/// Returns the release that a draft copies, with its plain view and then the draft's statements. If
/// that release is gone, the newest stands in for it.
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
