//! Reading a registry that the user may not write to.
//!
//! Even for a reader, SQLite creates a write-ahead log and an index of the log beside the file. In
//! a read-only folder, creating them fails. In a writable folder, a reader who may not write to the
//! registry cannot remove them again, and they then keep the registry's owner from writing. So
//! unless a writer's log is there already, such a reader opens the file as immutable, and watches
//! the file's [`Stamp`] to learn when it has been written to.

use super::Result;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::{Connection, ErrorCode};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The size and the modification time of a registry's file that has no write-ahead log.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stamp(u64, SystemTime);

impl Stamp {
    /// Reads the file's size and modification time. Returns `None` if the file has a write-ahead
    /// log that is in use or that holds changes.
    pub fn without_log(path: &Path) -> Option<Self> {
        // SQLite puts the log beside the real file, and not beside a link to it.
        let path = path.canonicalize().ok()?;
        let beside = |suffix: &str| {
            let mut name = path.clone().into_os_string();
            name.push(suffix);
            PathBuf::from(name)
        };
        let has_log =
            beside("-wal").metadata().is_ok_and(|log| log.len() > 0 || beside("-shm").exists());
        if has_log {
            return None;
        }
        let metadata = path.metadata().ok()?;
        Some(Self(metadata.len(), metadata.modified().ok()?))
    }
}

/// Returns whether a newly opened connection has the permissions to create SQLite's write-ahead
/// log, and to remove it when it closes.
pub fn may_start_log(connection: &Connection) -> Result<bool> {
    if connection.is_readonly(rusqlite::MAIN_DB)? {
        return Ok(false);
    }
    match connection.pragma_query(None, "schema_version", |_| Ok(())) {
        Err(error)
            if matches!(
                error.sqlite_error_code(),
                Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen)
            ) =>
        {
            Ok(false)
        }
        other => Ok(other.map(|()| true)?),
    }
}

/// Returns the URI that makes SQLite open a file as immutable, with no log and no locks.
pub fn immutable_uri(path: &Path) -> String {
    let path = Path::new(".").join(path);
    format!(
        "file:{}?immutable=1",
        percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC)
    )
}
