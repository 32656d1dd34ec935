//! One SQLite file of datasets, versions and graph revisions. No other module knows SQL.

mod care;
mod datasets;
mod file;
mod load;
mod memory;
mod rows;
mod scan;
mod snapshot;
mod tokens;
mod transaction;
mod undo;
mod vocabularies;

pub use care::Care;
pub use datasets::{
    Basis, DatasetId, GraphAt, GraphId, Member, Revision, StoredDataset, StoredVersion, Version,
    VersionInfo,
};
pub use load::Loader;
pub use scan::{Layer, Pattern, Scan, Span};
pub use snapshot::{Generation, Snapshot, TermId};
pub use tokens::StoredToken;
pub use transaction::{GraphChange, Transaction};
pub use vocabularies::StoredVocabulary;

use snapshot::Reader;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("it is not a Verbarium registry")]
    NotOurs,
    #[error("it has storage format {0}, which needs a newer Verbarium")]
    Newer(i32),
    #[error("another process changed it in the meantime; try again")]
    Conflict,
    #[error(
        "the registry's file was removed, emptied or replaced while in use; restart the server"
    )]
    Replaced,
    #[error("it is damaged ({0}); restore a backup, or publish the releases into a new file")]
    Damaged(String),
    #[error("the disk is full or takes no writes, so nothing was stored")]
    Full,
    /// Boxed, because every triple of a scan travels in a `Result` of this size.
    #[error(transparent)]
    Sqlite(Box<rusqlite::Error>),
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(rusqlite::ErrorCode::NotADatabase) => Self::NotOurs,
            Some(rusqlite::ErrorCode::DatabaseCorrupt) => Self::Damaged(error.to_string()),
            Some(rusqlite::ErrorCode::DiskFull) => Self::Full,
            _ if error.sqlite_extended_error_code() == Some(rusqlite::ffi::SQLITE_IOERR_WRITE) => {
                Self::Full
            }
            _ => Self::Sqlite(Box::new(error)),
        }
    }
}

type Result<T> = std::result::Result<T, StoreError>;
type Pool = Arc<Mutex<Vec<Reader>>>;

/// A registry's file. One that does not exist reads as empty, and the first write creates it.
pub struct Store {
    path: PathBuf,
    idle: Pool,
    keeps_graphs: bool,
    /// Of the file, once it has been read.
    identity: OnceLock<Option<u64>>,
}

impl Store {
    pub fn at(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            idle: Pool::default(),
            keeps_graphs: false,
            identity: OnceLock::new(),
        }
    }

    /// For one reader at a time, which keeps in memory the graphs that it reads most.
    pub fn for_queries(path: &Path) -> Self {
        Self { keeps_graphs: true, ..Self::at(path) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The store as it is now. Later writes, by any process, stay out of it.
    pub fn read(&self) -> Result<Snapshot> {
        let idle = self.idle.lock().ok().and_then(|mut idle| idle.pop());
        let reader = match idle {
            Some(reader) => Some(reader),
            None => {
                self.check_identity()?;
                let file = file::open_existing(&self.path)?;
                file.map(|file| {
                    self.identity.get_or_init(|| file::identity(&self.path));
                    Reader::new(file, self.keeps_graphs)
                })
            }
        };
        match reader {
            Some(reader) => Snapshot::begin(reader, Some(Arc::clone(&self.idle))),
            None => Snapshot::begin(Reader::new(file::open_empty()?, false), None),
        }
    }

    /// Open connections go on reading a file that has lost its name, and new ones would find
    /// another registry, or none.
    pub fn check_identity(&self) -> Result<()> {
        match self.identity.get() {
            Some(&first) if first != file::identity(&self.path) => Err(StoreError::Replaced),
            _ => Ok(()),
        }
    }

    /// Whether anything has ever been stored.
    pub fn exists(&self) -> Result<bool> {
        Ok(file::open_existing(&self.path)?.is_some())
    }

    /// Starts the one write transaction, unless a vocabulary has changed since `seen`.
    pub fn write(&self, seen: Generation) -> Result<Transaction> {
        self.check_identity()?;
        Transaction::begin(file::open_for_writing(&self.path)?, seen)
    }
}

#[cfg(test)]
mod tests;
