//! One SQLite file of datasets, versions and graph revisions. No other module knows SQL.

mod anchors;
mod backup;
mod bulk;
mod confirmations;
mod datasets;
mod erasure;
mod error;
mod events;
mod expand;
mod file;
mod index;
mod integrity;
mod key_cache;
mod known_users;
mod load;
mod memory;
mod merged;
mod migrations;
mod pattern;
mod proposals;
mod ranges;
mod read_only;
mod residence;
mod row_ids;
mod rows;
mod scan;
mod segment;
mod segment_rows;
mod segment_scan;
mod sessions;
mod snapshot;
mod statistics;
mod stored_rows;
mod tally;
mod term_map;
mod term_users;
mod term_writer;
mod terms;
mod tokens;
mod transaction;
mod undo;
mod vacuum;
mod vocabularies;

pub use anchors::{Anchor, CHAIN_PROPERTIES, is_range};
pub use datasets::{
    DatasetMember, DraftBasis, Revision, StoredDataset, StoredVersion, VersionInfo,
};
pub use erasure::ERASED_TEXT;
pub use error::StoreError;
pub use events::{EventSubject, StoredEvent};
pub use integrity::CheckDepth;
pub use load::{LoadedRow, Loader};
pub use merged::Merged;
pub use pattern::{Pattern, Span};
pub use proposals::{Proposal, ProposalAction, ProposalEvent, ProposalState, ProposedJson};
pub use row_ids::{DatasetRowId, Generation, GraphAt, GraphId, TermId, VersionNumber};
pub use scan::{Layer, Scan};
pub use sessions::{SessionHolder, StoredSession};
pub use snapshot::Snapshot;
pub use statistics::{Counter, Statistics};
pub use tally::Counts;
pub use tokens::{Account, Grant, StoredToken, TokenRole};
pub use transaction::{GraphChange, Transaction};
pub use vocabularies::StoredVocabulary;

use migrations::{MIGRATIONS, Migration};
use read_only::Stamp;
use snapshot::{CachingConnection, IdleConnections};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

type Result<T> = std::result::Result<T, StoreError>;

/// The handle to a registry's SQLite file.
///
/// [`Store::read`] gives a [`Snapshot`] to read from, and [`Store::write`] gives a [`Transaction`].
/// The file is opened only when needed, and read connections are kept for reuse. A file that does
/// not exist reads as empty, and the first write creates it.
pub struct Store {
    path: PathBuf,
    idle: IdleConnections,
    keeps_graphs: bool,
    /// The migrations that upgrade a file of an older storage format. This is a field so that tests
    /// can supply migrations of their own.
    migrations: &'static [Migration],
    /// The file's [identity](file::identity), which is its inode on Unix, when it was first read.
    /// It is kept in order to notice when another file replaces this one.
    identity: OnceLock<Option<u64>>,
}

impl Store {
    pub fn at(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            idle: IdleConnections::default(),
            keeps_graphs: false,
            migrations: MIGRATIONS,
            identity: OnceLock::new(),
        }
    }

    /// Makes a store that keeps the graphs it reads most in memory. It is meant for one reader at a
    /// time, because each connection keeps its own copies.
    pub fn for_queries(path: &Path) -> Self {
        Self { keeps_graphs: true, ..Self::at(path) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Takes a snapshot of the store. The snapshot does not see later writes by any process.
    pub fn read(&self) -> Result<Snapshot> {
        let idle = self.idle.lock().ok().and_then(|mut idle| idle.pop());
        // A connection in SQLite's immutable mode does not notice writes. So it is reused only if
        // the file still has the size and the modification time (the `Stamp`) that it had on
        // opening.
        let is_current = |reader: &CachingConnection| {
            reader.stamp.is_none_or(|stamp| Stamp::without_log(&self.path) == Some(stamp))
        };
        if let Some(reader) = idle.filter(is_current) {
            return Snapshot::begin(reader, Some(Arc::clone(&self.idle)));
        }
        self.check_identity()?;
        let Some((connection, stamp)) = file::open_existing(&self.path, self.migrations)? else {
            return Snapshot::begin(CachingConnection::new(file::open_empty()?), None);
        };
        self.identity.get_or_init(|| file::identity(&self.path));
        let mut reader = CachingConnection::new(connection);
        reader.keeps_graphs = self.keeps_graphs;
        reader.stamp = stamp;
        Snapshot::begin(reader, Some(Arc::clone(&self.idle)))
    }

    /// Fails if the file has been removed, emptied or replaced since it was first read. Open
    /// connections would go on reading the old file, while new ones would find another registry, or
    /// none.
    pub fn check_identity(&self) -> Result<()> {
        match self.identity.get() {
            Some(&first) if first != file::identity(&self.path) => Err(StoreError::Replaced),
            _ => Ok(()),
        }
    }

    /// Returns whether anything has ever been stored in the file.
    pub fn exists(&self) -> Result<bool> {
        Ok(file::open_existing(&self.path, self.migrations)?.is_some())
    }

    /// Starts a write transaction, of which the file allows one at a time. `seen` is the value of
    /// the file's counter of changes in the snapshot that the write is based on. If a vocabulary
    /// has changed since then, this fails with [`StoreError::Conflict`].
    pub fn write(&self, seen: Generation) -> Result<Transaction> {
        self.check_identity()?;
        Transaction::begin(file::open_for_writing(&self.path, self.migrations)?, Some(seen))
    }

    /// Starts a write transaction without checking whether a vocabulary has changed. It is for
    /// writes that do not depend on anything that was read earlier.
    pub fn write_afresh(&self) -> Result<Transaction> {
        self.check_identity()?;
        Transaction::begin(file::open_for_writing(&self.path, self.migrations)?, None)
    }
}

#[cfg(test)]
mod tests;
