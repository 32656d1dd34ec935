//! Finding datasets, their versions and their revisions by id or by IRI.

use super::{DatasetIris, DatasetVersion, Revision, StoredVersion};
use crate::error::{Error, NotFound, Result};
use crate::ids::{DatasetId, ResourceId, RevisionId, VersionId};
use crate::rdf::{GraphName, Iri};
use crate::registry::RegistrySnapshot;
use crate::store::{StoredDataset, VersionNumber};

/// Returns every dataset at its newest version, with the oldest dataset first.
pub fn all_datasets(snapshot: &RegistrySnapshot) -> Result<Vec<DatasetVersion>> {
    snapshot.records().datasets()?.into_iter().map(|dataset| head_of(snapshot, dataset)).collect()
}

pub fn version_numbered(
    snapshot: &RegistrySnapshot,
    state: &DatasetVersion,
    number: VersionNumber,
) -> Result<StoredVersion> {
    Ok(snapshot.records().version(state.dataset.row, number)?)
}

/// Finds a dataset at its newest version.
pub fn head_version(snapshot: &RegistrySnapshot, id: &DatasetId) -> Result<DatasetVersion> {
    let found = snapshot.records().find_dataset(id)?;
    head_of(snapshot, found.ok_or_else(|| NotFound::Dataset { text: id.to_string() })?)
}

/// Finds a dataset's version by its IRI or its id. A vocabulary's release can also be named by the
/// IRI of its list version. A dataset's own IRI or id gives its newest version.
pub fn dataset_version(snapshot: &RegistrySnapshot, text: &str) -> Result<DatasetVersion> {
    let records = snapshot.records();
    let mut releases =
        snapshot.vocabularies().iter().flat_map(|vocabulary| vocabulary.dataset_versions());
    let release =
        releases.find(|(release, _)| release.details.list_version.as_deref() == Some(text));
    let id = release.map(|(_, info)| info.id.clone()).or_else(|| VersionId::from_iri_or_id(text));
    let version = id.map(|id| records.find_version(&id));
    if let Some(version) = version.transpose()?.flatten() {
        return with_graphs(snapshot, records.dataset(version.dataset)?, version);
    }
    let dataset = DatasetId::from_iri_or_id(text).map(|id| records.find_dataset(&id));
    match dataset.transpose()?.flatten() {
        Some(dataset) => head_of(snapshot, dataset),
        None => Err(NotFound::DatasetVersion { text: text.to_owned() }.into()),
    }
}

/// Returns the IRI against which relative IRIs in a request to a dataset are resolved. For a draft,
/// that is the vocabulary's namespace, as it is for a release's file.
pub fn base_iri(snapshot: &RegistrySnapshot, dataset: &StoredDataset, iris: &DatasetIris) -> Iri {
    let vocabulary =
        dataset.basis.as_ref().and_then(|basis| snapshot.find_vocabulary(&basis.vocabulary));
    vocabulary.map_or_else(
        || Iri::new_unchecked(format!("{}/", iris.of(&dataset.id))),
        |vocabulary| Iri::clone(&vocabulary.settings().base()),
    )
}

/// Finds a version of this dataset by its IRI or its id. Returns `None` for a version of any other
/// dataset.
pub fn version_in(
    snapshot: &RegistrySnapshot,
    dataset: &StoredDataset,
    text: &str,
) -> Result<Option<DatasetVersion>> {
    let found = VersionId::from_iri_or_id(text).map(|id| snapshot.records().find_version(&id));
    let mut own = found.transpose()?.flatten().filter(|version| version.dataset == dataset.row);
    // A client that reads the dataset's log of patches may name a version by the UUID of the patch
    // that made it.
    if own.is_none() && text.contains("uuid:") {
        let versions = snapshot.records().versions(dataset.row)?;
        own = versions.into_iter().find(|version| super::is_patch_of(&version.info.id, text));
    }
    own.map(|version| with_graphs(snapshot, dataset.clone(), version)).transpose()
}

/// Returns a dataset's versions up to and including the version `state`, oldest first.
pub fn versions_until(
    snapshot: &RegistrySnapshot,
    state: &DatasetVersion,
) -> Result<Vec<StoredVersion>> {
    let mut versions = snapshot.records().versions(state.dataset.row)?;
    versions.truncate(state.version.number as usize);
    Ok(versions)
}

/// Returns the name and the revision of each graph in a dataset's version.
pub fn revisions_in<'a>(
    snapshot: &RegistrySnapshot,
    state: &'a DatasetVersion,
) -> Result<Vec<(&'a GraphName, Revision)>> {
    let graphs = state.graphs.iter();
    graphs.map(|(name, &at)| Ok((name, snapshot.records().revision(at)?))).collect()
}

pub fn revision(snapshot: &RegistrySnapshot, text: &str) -> Result<Revision> {
    let found = RevisionId::from_iri_or_id(text).map(|id| snapshot.records().find_revision(&id));
    found
        .transpose()?
        .flatten()
        .ok_or_else(|| Error::from(NotFound::Revision { text: text.to_owned() }))
}

fn head_of(snapshot: &RegistrySnapshot, dataset: StoredDataset) -> Result<DatasetVersion> {
    let version = snapshot.records().version(dataset.row, dataset.head)?;
    with_graphs(snapshot, dataset, version)
}

fn with_graphs(
    snapshot: &RegistrySnapshot,
    dataset: StoredDataset,
    version: StoredVersion,
) -> Result<DatasetVersion> {
    let members = snapshot.records().members(dataset.row)?.into_iter();
    let graphs = members.filter_map(|m| m.at(version.number).map(|at| (m.name, at))).collect();
    Ok(DatasetVersion { dataset, version, graphs })
}
