//! Making datasets and versions. A write is worked out against a snapshot, and is stored only if
//! the dataset has no newer version by then.

use super::edits::{self, PlannedVersion};
use super::{DatasetEdit, DatasetIris, DatasetVersion, lookup};
use crate::change::Delta;
use crate::date;
use crate::error::{Refusal, Result};
use crate::ids::{DatasetId, VersionId};
use crate::rdf::{Dictionary, Triple};
use crate::registry::core::retrying;
use crate::registry::{Account, Actor, Registry, RegistrySnapshot};
use crate::store::{
    DatasetRowId, DraftBasis, GraphChange, StoreError, StoredDataset, StoredVersion, Transaction,
    VersionInfo,
};
use std::sync::PoisonError;

/// The approximate size in bytes of a stored version, not counting its statements and texts.
const BYTES_OF_A_VERSION: usize = 300;

/// Who made a version, and why.
#[derive(Debug, Clone)]
pub struct VersionCredit {
    pub actor: Actor,
    pub creator: Option<String>,
    pub title: Option<String>,
    pub description: Option<String>,
}

impl VersionCredit {
    fn for_new_version(&self) -> VersionInfo {
        let Self { actor, creator, title, description } = self.clone();
        VersionInfo {
            creator,
            title,
            description,
            token: Some(actor.name),
            ..VersionInfo::new(VersionId::random(), date::timestamp())
        }
    }

    /// Adds the size of a new version to what a proposer has written to a draft, and fails if that
    /// exceeds the limit. `bytes` is the size of the version's statements.
    fn charge(
        &self,
        transaction: &mut Transaction,
        dataset: DatasetRowId,
        bytes: usize,
    ) -> Result<()> {
        if self.actor.is_publisher() {
            return Ok(());
        }
        let texts = [&self.creator, &self.title, &self.description].into_iter().flatten();
        let bytes = bytes + BYTES_OF_A_VERSION + texts.map(String::len).sum::<usize>();
        self.actor.require_room_for_bytes(transaction.count_written(dataset, bytes)?)
    }
}

pub struct WriteRequest<'a> {
    pub dataset: &'a DatasetId,
    /// The version that the writer believes to be the newest. The write is refused if another
    /// version is the newest.
    pub expected: Option<&'a str>,
    pub credit: VersionCredit,
    pub iris: &'a DatasetIris,
}

pub struct WriteResult {
    pub before: DatasetVersion,
    /// The id of the dataset's newest version after the write. If the write changed nothing, this
    /// is the version that was newest before it.
    pub head: VersionId,
}

impl Registry {
    /// Makes an empty dataset, or a copy of a version. Returns the ids of the dataset and of its
    /// first version.
    pub fn create_dataset(
        &self,
        copy_of: Option<&str>,
        credit: &VersionCredit,
    ) -> Result<(DatasetId, VersionId)> {
        retrying(|| {
            let snapshot = self.read()?;
            let source =
                copy_of.map(|text| lookup::dataset_version(&snapshot, text)).transpose()?;
            let basis = source.as_ref().and_then(|source| {
                if source.dataset.is_vocabulary {
                    Some(DraftBasis {
                        vocabulary: source.dataset.id.to_string(),
                        version: source.id().clone(),
                    })
                } else {
                    source.dataset.basis.clone()
                }
            });
            let actor = &credit.actor;
            actor.require_right_to(
                basis.as_ref().map(|basis| basis.vocabulary.as_str()),
                Some(&actor.account),
            )?;
            let mut transaction = self.store.write(snapshot.generation())?;
            actor.require_room_for_unfinished(&transaction.snapshot)?;
            let id = DatasetId::random();
            let dataset = transaction.create_dataset(&id, basis.as_ref())?;
            credit.charge(&mut transaction, dataset, 0)?;
            let merged = source.as_ref().map(|source| source.id().clone());
            let info = VersionInfo { merged, ..credit.for_new_version() };
            let version = transaction.add_version(dataset, info, snapshot.dictionary(), &[])?;
            if let Some(source) = &source {
                for (name, revision) in lookup::revisions_in(&snapshot, source)? {
                    transaction.adopt(&version, name, &revision)?;
                }
            }
            transaction.commit()?;
            Ok((id, version.info.id))
        })
    }

    /// Deletes a dataset with its history. Copies of it keep their content.
    pub fn delete_dataset(&self, id: &DatasetId, actor: &Actor) -> Result<()> {
        let dataset = writable(&self.read()?, id, actor)?;
        let mut transaction = self.store.write_afresh()?;
        if transaction.snapshot.is_published(dataset.row)? {
            return Err(Refusal::DraftIsPublished.into());
        }
        transaction.remove_dataset(dataset.row)?;
        Ok(transaction.commit()?)
    }

    pub fn edit(&self, writing: &WriteRequest<'_>, edit: &DatasetEdit<'_>) -> Result<WriteResult> {
        let actor = &writing.credit.actor;
        let dataset = writable(&self.read()?, writing.dataset, actor)?;
        // A proposer may not copy a graph, because that would evade the limit on the size of their
        // drafts. A copied graph shares its storage with the original, so it adds nothing to the
        // measured size. But once it is edited, it takes as much space as the original.
        if matches!(edit, DatasetEdit::Copy(..)) {
            actor.require_publisher()?;
        }
        let turn = self.lock_of(dataset.id);
        let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
        retrying(|| self.attempt_edit(writing, edit))
    }

    fn attempt_edit(
        &self,
        writing: &WriteRequest<'_>,
        edit: &DatasetEdit<'_>,
    ) -> Result<WriteResult> {
        let mut snapshot = self.read()?;
        let before = lookup::head_version(&snapshot, writing.dataset)?;
        if let Some(expected) = writing.expected.filter(|text| !before.answers_to(text)) {
            return Err(Refusal::HeadHasMoved {
                head: writing.iris.of(before.id()),
                expected: expected.to_owned(),
            }
            .into());
        }
        let mut steps = edits::plan(&mut snapshot, &before, edit, writing.iris)?;
        steps.retain(|step| step.changes_something() || step.patch.is_some());
        let mut head = before.version.clone();
        if !steps.is_empty() {
            let seen = snapshot.generation();
            let dictionary = snapshot.into_dictionary();
            let mut transaction = self.store.write(seen)?;
            if transaction.head(head.dataset)? != head.number {
                return Err(StoreError::Conflict.into());
            }
            for step in steps {
                head = store(&mut transaction, &dictionary, head, step, &writing.credit)?;
            }
            transaction.commit()?;
        }
        Ok(WriteResult { before, head: head.info.id })
    }
}

/// Finds a dataset, and fails unless the actor may write to it.
pub fn writable(
    snapshot: &RegistrySnapshot,
    id: &DatasetId,
    actor: &Actor,
) -> Result<StoredDataset> {
    let head = lookup::head_version(snapshot, id)?;
    if head.dataset.is_vocabulary {
        return Err(Refusal::VocabularyIsReadOnly { vocabulary: id.to_string() }.into());
    }
    let owner = lookup::version_numbered(snapshot, &head, 1)?.info.token.map(Account::Token);
    actor.require_right_to(
        head.dataset.basis.as_ref().map(|basis| basis.vocabulary.as_str()),
        owner.as_ref(),
    )?;
    Ok(head.dataset)
}

/// Stores one planned version after `head`, and returns the new head. A patch that changes nothing
/// makes no version, and only the patch's id is recorded.
fn store(
    transaction: &mut Transaction,
    dictionary: &Dictionary,
    head: StoredVersion,
    step: PlannedVersion,
    credit: &VersionCredit,
) -> Result<StoredVersion> {
    let added = step.deltas.values().flat_map(|delta| delta.added.iter()).flat_map(Triple::ids);
    let names = step
        .deltas
        .keys()
        .map(|name| name.stored_text().len())
        .chain(step.patch.iter().map(String::len));
    let bytes = added.map(|id| dictionary.key(id).len()).chain(names).sum();
    credit.charge(transaction, head.dataset, bytes)?;
    if let Some(patch) = &step.patch
        && !step.changes_something()
    {
        transaction.note_patch(&head, patch)?;
        return Ok(head);
    }
    let changes: Vec<GraphChange<'_>> = (step.deltas.iter())
        .map(|(name, Delta { removed, added })| GraphChange {
            name: name.clone(),
            removed,
            added,
            anchor: None,
        })
        .collect();
    let merged = step.copy.as_ref().map(|(_, revision)| revision.made_in.clone());
    let info = VersionInfo { merged, patch: step.patch, ..credit.for_new_version() };
    let version = transaction.add_version(head.dataset, info, dictionary, &changes)?;
    if let Some((name, revision)) = &step.copy {
        transaction.adopt(&version, name, revision)?;
    }
    Ok(version)
}
