//! An open registry file.

use super::cache::Cache;
use super::snapshot::{PublishedVocabularies, RegistrySnapshot};
use crate::error::{Error, Result};
use crate::ids::DatasetId;
use crate::store::{CheckDepth, Generation, Store, StoreError};
use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// How many times a write is tried before its conflict with other writers is reported as an error.
const ATTEMPTS: usize = 20;

/// One registry file, and the entry to every use case.
///
/// Making a `Registry` does not touch the file, which need not exist until the first write. A
/// command has one registry, and a server shares one among all its threads. To read, take a
/// [`RegistrySnapshot`] with [`Self::read`]. Each use case that writes adds its own methods, in its
/// own module.
pub struct Registry {
    pub(in crate::registry) store: Store,
    /// The vocabularies as they were at the last read. They are read again only when the
    /// [`Generation`] differs, which is a counter that goes up whenever a vocabulary changes.
    published: Cache<Generation, Arc<PublishedVocabularies>>,
    dataset_locks: Mutex<HashMap<DatasetId, Arc<Mutex<()>>>>,
}

impl Registry {
    pub fn at(path: &Path) -> Self {
        Self {
            store: Store::at(path),
            published: Cache::of_entries(1),
            dataset_locks: Mutex::default(),
        }
    }

    /// Opens a registry that keeps its most used graphs in memory. A worker uses it to answer
    /// queries.
    pub fn keeping_graphs(path: &Path) -> Self {
        Self { store: Store::for_queries(path), ..Self::at(path) }
    }

    pub fn path(&self) -> &Path {
        self.store.path()
    }

    /// Takes a snapshot of the registry as it is now.
    pub fn read(&self) -> Result<RegistrySnapshot> {
        let records = self.store.read()?;
        let read_vocabularies = || PublishedVocabularies::read(&records).map(Arc::new);
        let published = self.published.get_or_replace(&records.generation(), read_vocabularies)?;
        Ok(RegistrySnapshot::new(records, published))
    }

    /// Returns the lock that this process's threads hold while they write to a dataset. Without it,
    /// two writes at once would conflict, and one of them would have to start again.
    pub(in crate::registry) fn lock_of(&self, dataset: DatasetId) -> Arc<Mutex<()>> {
        let mut locks = self.dataset_locks.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(locks.entry(dataset).or_default())
    }

    /// Returns a value that changes whenever a vocabulary does.
    pub fn generation(&self) -> Result<Generation> {
        Ok(self.store.read()?.generation())
    }

    /// Returns a number that changes whenever a proposal or a token does.
    pub fn editing_count(&self) -> Result<i64> {
        Ok(self.store.read()?.editing_count()?)
    }

    /// Takes a snapshot like [`Self::read`], but fails if the registry's file has been removed,
    /// emptied or replaced since it was first read.
    pub fn read_checking_file(&self) -> Result<RegistrySnapshot> {
        self.store.check_identity()?;
        self.read()
    }

    /// Returns a note if text that was taken back could not be erased from the registry's file.
    pub fn note_on_unerased_text(&self) -> Result<Option<String>> {
        let note = "what was taken back is no longer served, but it could not yet be erased from the registry's file, because that is being read or the disk is full; the next release tries again";
        Ok(self.store.read()?.has_unerased_text()?.then(|| note.to_owned()))
    }

    /// Checks the registry's file, and fails if it is damaged.
    pub fn verify(&self, depth: CheckDepth) -> Result<()> {
        Ok(self.store.read()?.verify(depth)?)
    }
}

/// Runs a write, and runs it again if another writer changed the registry while this write was
/// being prepared.
pub fn retrying<T>(mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    let mut attempts = 1;
    loop {
        match attempt() {
            Err(Error::Store(StoreError::Conflict)) if attempts < ATTEMPTS => attempts += 1,
            result => return result,
        }
    }
}
