//! Reading a registry that one may not write to.
//!
//! Even a reader makes SQLite create a write-ahead log and its index beside the file. In a
//! read-only folder that fails. In any other, the reader cannot remove them again, and they lock
//! the file's owner out. So unless a writer's log is there already, such a reader opens the file as
//! immutable, and watches its [`Stamp`] to learn when a writer has come.

use super::Result;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::{Connection, ErrorCode};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The size and the time of last change of a registry that has no log.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stamp(u64, SystemTime);

impl Stamp {
    /// Returns `None` if the file has a log that is in use or that holds changes.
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

/// Returns whether a new connection can create a log, and remove it when it closes.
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

/// Returns the name under which SQLite reads a file with no log and no locks.
pub fn immutable_uri(path: &Path) -> String {
    let path = Path::new(".").join(path);
    format!(
        "file:{}?immutable=1",
        percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC)
    )
}
