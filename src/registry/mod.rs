//! Everything that is done with a registry, with one module for each use case.

mod actor;
pub mod admin;
pub mod browse;
pub mod datasets;
pub mod editing;
pub mod export;
mod family;
pub mod migrate;
pub mod proposals;
pub mod publish;
pub mod query;
pub mod reconcile;
mod release;
mod remembered;
pub mod search;
pub mod settings;
mod snapshot;
mod term_table;
mod upload;
mod vocabulary;
pub mod worker;

pub use crate::store::{CheckDepth, Generation, TokenRole};
pub use actor::Actor;
pub use release::Release;
pub use snapshot::RegistrySnapshot;
pub use upload::Upload;
pub use vocabulary::Vocabulary;

use crate::check::CheckReport;
use crate::error::{Error, Result};
use crate::store::{Store, StoreError};
use snapshot::PublishedVocabularies;
use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

const ATTEMPTS: usize = 20;

/// One registry file, and the entry to every use case.
///
/// Opening one costs nothing, and the file need not exist until the first write. A command has one,
/// and a server shares one among all its threads. To read, take a [`RegistrySnapshot`] with
/// [`Self::read`]. Each use case that writes adds its own methods, in its own module. The rest of
/// this type is caches, each of which is valid until a vocabulary changes.
pub struct Registry {
    store: Store,
    /// The vocabularies as they were last read.
    published: Mutex<Option<Arc<PublishedVocabularies>>>,
    /// The search index, which the first search builds.
    index: Mutex<Option<(Generation, Arc<search::SearchIndex>)>>,
    /// Each vocabulary's findings, cached until the next release.
    audits: Mutex<HashMap<String, (Generation, Arc<CheckReport>)>>,
    parsed_queries: query::ParsedQueries,
    writers: datasets::Writers,
    reviews: datasets::Reviews,
    proposal_reviews: proposals::Reviews,
    habits: editing::KnownHabits,
    entities: reconcile::KeptEntities,
}

impl Registry {
    pub fn at(path: &Path) -> Self {
        Self {
            store: Store::at(path),
            published: Mutex::default(),
            index: Mutex::default(),
            audits: Mutex::default(),
            parsed_queries: Default::default(),
            writers: Default::default(),
            reviews: Default::default(),
            proposal_reviews: Default::default(),
            habits: Default::default(),
            entities: Default::default(),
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

    /// Takes a view of the registry as it is now.
    pub fn read(&self) -> Result<RegistrySnapshot> {
        let records = self.store.read()?;
        let cache = || self.published.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = cache().clone().filter(|cached| cached.generation == records.generation());
        let published = match cached {
            Some(published) => published,
            None => {
                let fresh = Arc::new(PublishedVocabularies::read(&records)?);
                *cache() = Some(Arc::clone(&fresh));
                fresh
            }
        };
        Ok(RegistrySnapshot::new(records, published))
    }

    /// Returns a value that changes whenever a vocabulary does.
    pub fn generation(&self) -> Result<Generation> {
        Ok(self.store.read()?.generation())
    }

    /// Returns a number that changes whenever a proposal or a token does.
    pub fn editing_count(&self) -> Result<i64> {
        Ok(self.store.read()?.editing_count()?)
    }

    /// Like [`Self::read`], but fails if the file is no longer the one that was opened.
    pub fn read_checking_file(&self) -> Result<RegistrySnapshot> {
        self.store.check_identity()?;
        self.read()
    }

    /// Checks the registry's file, and fails if it is damaged.
    pub fn verify(&self, depth: CheckDepth) -> Result<()> {
        Ok(self.store.read()?.verify(depth)?)
    }
}

/// Runs a write, and runs it again if another writer changed the registry while it was being
/// prepared.
fn retrying<T>(mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    let mut attempts = 1;
    loop {
        match attempt() {
            Err(Error::Store(StoreError::Conflict)) if attempts < ATTEMPTS => attempts += 1,
            result => return result,
        }
    }
}
