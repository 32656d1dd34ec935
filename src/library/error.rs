//! The library's error.

use crate::error;
use crate::hint::Hint;
use crate::sparql::QueryError;
use crate::store::StoreError;
use crate::workers::Fault;

/// Why something could not be done, in words for the person who asked.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kind of an [`Error`], for a program to act on. A later version of Verbarium may reword a
/// message, but keeps its kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument, a file or a query is at fault: it is missing, unreadable or over a limit.
    InvalidInput,
    /// The registry has no such vocabulary or term, or did not have it on that day.
    NotFound,
    /// The input could be read, but the rules do not allow it.
    Refused,
    /// Other writers kept changing the registry meanwhile. Trying again may succeed.
    Conflict,
    /// The registry's file cannot be used. It may be damaged, read-only or too new, or its disk may
    /// be full.
    Storage,
    /// Something else went wrong.
    Other,
}

impl Error {
    /// Returns what kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(super) fn invalid(message: String) -> Self {
        Self { kind: ErrorKind::InvalidInput, message }
    }

    pub(super) fn refused(message: String) -> Self {
        Self { kind: ErrorKind::Refused, message }
    }

    /// Converts an internal error. This is not a `From` implementation, which would make the
    /// internal type part of the public API.
    pub(super) fn explained(error: error::Error) -> Self {
        Self { kind: kind_of(&error), message: error.explain(Hint::in_general) }
    }
}

fn kind_of(error: &error::Error) -> ErrorKind {
    use error::Error::*;
    match error {
        Store(StoreError::Conflict) => ErrorKind::Conflict,
        Store(_) | Query(QueryError::Store(_)) => ErrorKind::Storage,
        Output(_) | Query(QueryError::Failed(_) | QueryError::Output(_)) => ErrorKind::Other,
        Invalid(_) | Unreadable(_) | TooLarge(_) | Query(_) => ErrorKind::InvalidInput,
        NotFound(_) => ErrorKind::NotFound,
        Refused(_) | Forbidden(_) => ErrorKind::Refused,
        Worker(failure) if failure.fault == Fault::Invalid => ErrorKind::InvalidInput,
        Worker(_) => ErrorKind::Other,
    }
}
