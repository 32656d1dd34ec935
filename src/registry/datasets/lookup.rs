//! Finding datasets, their versions and their revisions by id or by IRI.

use super::{DatasetIris, DatasetVersion, Revision, StoredVersion};
use crate::error::{Error, NotFound, Result};
use crate::ids::{DatasetId, ResourceId, RevisionId, VersionId};
use crate::rdf::{GraphName, Iri};
use crate::registry::RegistryView;
use crate::store::{StoredDataset, VersionNumber};

/// Lists every dataset at its newest version, with the oldest dataset first.
pub fn all_datasets(registry_view: &RegistryView) -> Result<Vec<DatasetVersion>> {
    registry_view
        .snapshot()
        .datasets()?
        .into_iter()
        .map(|dataset| head_of(registry_view, dataset))
        .collect()
}

pub fn version_numbered(
    registry_view: &RegistryView,
    state: &DatasetVersion,
    number: VersionNumber,
) -> Result<StoredVersion> {
    Ok(registry_view.snapshot().version(state.dataset.row, number)?)
}

/// Finds a dataset at its newest version.
pub fn head_version(registry_view: &RegistryView, id: &DatasetId) -> Result<DatasetVersion> {
    let found = registry_view.snapshot().find_dataset(id)?;
    head_of(registry_view, found.ok_or_else(|| NotFound::Dataset { text: id.to_string() })?)
}

/// Finds a version by its IRI, its id, or the IRI of its list version. A dataset's own IRI or id
/// gives its newest version.
pub fn dataset_version(registry_view: &RegistryView, text: &str) -> Result<DatasetVersion> {
    let snapshot = registry_view.snapshot();
    let mut releases =
        registry_view.vocabularies().iter().flat_map(|vocabulary| vocabulary.dataset_versions());
    let release =
        releases.find(|(release, _)| release.details.list_version.as_deref() == Some(text));
    let id = release.map(|(_, info)| info.id.clone()).or_else(|| VersionId::from_iri_or_id(text));
    let version = id.map(|id| snapshot.find_version(&id));
    if let Some(version) = version.transpose()?.flatten() {
        return with_graphs(registry_view, snapshot.dataset(version.dataset)?, version);
    }
    let dataset = DatasetId::from_iri_or_id(text).map(|id| snapshot.find_dataset(&id));
    head_of(
        registry_view,
        dataset
            .transpose()?
            .flatten()
            .ok_or_else(|| NotFound::DatasetVersion { text: text.to_owned() })?,
    )
}

/// Returns the IRI that relative IRIs resolve against. For a draft it is the vocabulary's
/// namespace, as it is in a release.
pub fn base_iri(registry_view: &RegistryView, dataset: &StoredDataset, iris: &DatasetIris) -> Iri {
    let vocabulary =
        dataset.basis.as_ref().and_then(|basis| registry_view.find_vocabulary(&basis.vocabulary));
    vocabulary.map_or_else(
        || Iri::new_unchecked(format!("{}/", iris.of(&dataset.id))),
        |vocabulary| Iri::clone(&vocabulary.settings().base()),
    )
}

/// Finds a version, which must be one of this dataset's own.
pub fn version_in(
    registry_view: &RegistryView,
    dataset: &StoredDataset,
    text: &str,
) -> Result<Option<DatasetVersion>> {
    let found =
        VersionId::from_iri_or_id(text).map(|id| registry_view.snapshot().find_version(&id));
    let mut own = found.transpose()?.flatten().filter(|version| version.dataset == dataset.row);
    // A client that follows the log of patches knows a version by its patch's id.
    if own.is_none() && text.contains("uuid:") {
        let versions = registry_view.snapshot().versions(dataset.row)?;
        own = versions.into_iter().find(|version| super::is_patch_of(&version.info.id, text));
    }
    own.map(|version| with_graphs(registry_view, dataset.clone(), version)).transpose()
}

/// Lists the dataset's versions up to `state`, oldest first.
pub fn versions_until(
    registry_view: &RegistryView,
    state: &DatasetVersion,
) -> Result<Vec<StoredVersion>> {
    let mut versions = registry_view.snapshot().versions(state.dataset.row)?;
    versions.truncate(state.version.number as usize);
    Ok(versions)
}

/// Lists the name and the revision of each graph in a version.
pub fn revisions_in<'a>(
    registry_view: &RegistryView,
    state: &'a DatasetVersion,
) -> Result<Vec<(&'a GraphName, Revision)>> {
    let graphs = state.graphs.iter();
    graphs.map(|(name, &at)| Ok((name, registry_view.snapshot().revision(at)?))).collect()
}

pub fn revision(registry_view: &RegistryView, text: &str) -> Result<Revision> {
    let found =
        RevisionId::from_iri_or_id(text).map(|id| registry_view.snapshot().find_revision(&id));
    found
        .transpose()?
        .flatten()
        .ok_or_else(|| Error::from(NotFound::Revision { text: text.to_owned() }))
}

fn head_of(registry_view: &RegistryView, dataset: StoredDataset) -> Result<DatasetVersion> {
    let version = registry_view.snapshot().version(dataset.row, dataset.head)?;
    with_graphs(registry_view, dataset, version)
}

fn with_graphs(
    registry_view: &RegistryView,
    dataset: StoredDataset,
    version: StoredVersion,
) -> Result<DatasetVersion> {
    let members = registry_view.snapshot().members(dataset.row)?.into_iter();
    let graphs = members.filter_map(|m| m.at(version.number).map(|at| (m.name, at))).collect();
    Ok(DatasetVersion { dataset, version, graphs })
}
