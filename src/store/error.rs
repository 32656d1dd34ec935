//! Why the registry's file cannot be read or written.

use crate::hint::Hint;
use crate::workers::JobFailure;
use rusqlite::ffi;

/// The error codes that are taken to mean a full disk. SQLite gives these if it runs out of space
/// outside an ordinary write, as when it creates the index of its write-ahead log. Even a reader
/// has to create that index.
const FAILED_WRITES: [i32; 5] = [
    ffi::SQLITE_IOERR_WRITE,
    ffi::SQLITE_IOERR_FSYNC,
    ffi::SQLITE_IOERR_TRUNCATE,
    ffi::SQLITE_IOERR_SHMOPEN,
    ffi::SQLITE_IOERR_SHMSIZE,
];

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("it is not a Verbarium registry")]
    NotOurs,
    #[error("it has storage format {0}, which needs a newer Verbarium")]
    Newer(i32),
    #[error(
        "it has storage format {format}, and is left as it was because it cannot be upgraded: {cause}"
    )]
    NotMigrated { format: i32, cause: Box<StoreError> },
    #[error("another process changed it in the meantime")]
    Conflict,
    #[error("the registry's file was removed, emptied or replaced while in use")]
    Replaced,
    #[error("it is damaged ({0})")]
    Damaged(String),
    #[error("the disk is full or takes no writes, so nothing was stored")]
    Full,
    #[error("this user may not write to it, or to its folder")]
    ReadOnly,
    /// Reading was stopped, because the [deadline](crate::workers::Deadline) of the work that
    /// needed it has passed.
    #[error(transparent)]
    Stopped(Box<JobFailure>),
    /// Any other error from SQLite. It is boxed to keep this type small, because a scan returns
    /// every triple in a `Result` that is at least as large.
    #[error(transparent)]
    Sqlite(Box<rusqlite::Error>),
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(rusqlite::ErrorCode::NotADatabase) => Self::NotOurs,
            Some(rusqlite::ErrorCode::DatabaseCorrupt) => Self::Damaged(error.to_string()),
            Some(rusqlite::ErrorCode::DiskFull) => Self::Full,
            Some(rusqlite::ErrorCode::ReadOnly) => Self::ReadOnly,
            _ if error
                .sqlite_extended_error_code()
                .is_some_and(|code| FAILED_WRITES.contains(&code)) =>
            {
                Self::Full
            }
            _ => Self::Sqlite(Box::new(error)),
        }
    }
}

impl StoreError {
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Conflict => Some(Hint::general("try again")),
            Self::Full => Some(Hint::general("free some space on the disk that has the registry")),
            Self::Replaced => Some(Hint::general("restart the server")),
            Self::Damaged(_) => {
                Some(Hint::general("restore a backup, or publish the releases into a new file"))
            }
            Self::NotMigrated { cause, .. } => cause.hint(),
            _ => None,
        }
    }
}
