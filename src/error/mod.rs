//! The errors that an operation of Verbarium, such as publishing or querying, can return.
//!
//! An error's text gives only its cause, and names no flag, field or route. The remedy is in its
//! [`Hint`], which the command line and the web each put into their own words. A release that the
//! rules refuse is not an error: publishing then returns a report that lists the findings.

mod forbidden;
mod invalid;
mod not_found;
mod proposal;
mod refusal;

pub use forbidden::Forbidden;
pub use invalid::InvalidRequest;
pub use not_found::NotFound;
pub use proposal::ProposalRefusal;
pub use refusal::{AmendmentFault, Refusal, StaleDraft};

use crate::change::Conflict;
use crate::check::CheckError;
use crate::hint::{Hint, HintWording, with_hint};
use crate::limits::Exceeded;
use crate::read::ReadError;
use crate::sparql::QueryError;
use crate::store::StoreError;
use crate::workers::{Fault, JobFailure};
use std::io::ErrorKind;

pub type Result<T> = std::result::Result<T, Error>;

/// The error of any operation of Verbarium. Its variant decides the exit status or the HTTP status.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Invalid(#[from] InvalidRequest),
    #[error(transparent)]
    NotFound(#[from] NotFound),
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error(transparent)]
    Forbidden(#[from] Forbidden),
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    #[error("the input is {0}")]
    TooLarge(#[from] Exceeded),
    #[error(transparent)]
    Query(#[from] QueryError),
    #[error(transparent)]
    Worker(#[from] JobFailure),
    #[error("the registry cannot be used: {0}")]
    Store(#[from] StoreError),
    #[error(transparent)]
    Output(#[from] std::io::Error),
}

impl Error {
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Invalid(error) => error.hint(),
            Self::Refused(error) => error.hint(),
            Self::Forbidden(error) => Some(error.hint()),
            Self::Unreadable(error) => error.hint(),
            Self::Query(error) => error.hint(),
            Self::Worker(failure) => failure.hint.as_deref().cloned(),
            Self::Store(error) => error.hint(),
            Self::TooLarge(Exceeded(limit)) => limit.advice.map(Hint::general),
            Self::NotFound(_) | Self::Output(_) => None,
        }
    }

    /// Returns the error's message, followed by its hint in the given wording.
    pub fn explain(&self, wording: HintWording) -> String {
        with_hint(self, self.hint().as_ref(), wording)
    }
}

impl From<CheckError> for Error {
    fn from(error: CheckError) -> Self {
        match error {
            CheckError::Settings(error) => InvalidRequest::from(error).into(),
            CheckError::TooLarge(error) => error.into(),
            CheckError::HouseRule(error) => error.into(),
            CheckError::Worker(error) => error.into(),
        }
    }
}

impl From<ProposalRefusal> for Error {
    fn from(refusal: ProposalRefusal) -> Self {
        Refusal::Proposal(refusal).into()
    }
}

impl From<Conflict> for Error {
    fn from(conflict: Conflict) -> Self {
        Refusal::ChangeConflict(conflict).into()
    }
}

/// An [`Error`] cannot be serialised, so a worker sends a `JobFailure` in its place. That holds the
/// error's kind, message and hint, and the position of a syntax error in a query or an update.
impl From<Error> for JobFailure {
    fn from(error: Error) -> Self {
        let fault = match error {
            Error::Worker(failure) => return failure,
            Error::NotFound(_) => Fault::NotFound,
            // An I/O error of these kinds means that the requested RDF syntax cannot express the
            // graph that is being written.
            Error::Output(ref cause) | Error::Query(QueryError::Output(ref cause))
                if matches!(cause.kind(), ErrorKind::InvalidData | ErrorKind::InvalidInput) =>
            {
                Fault::UnsupportedFormat
            }
            Error::Query(QueryError::Failed(_) | QueryError::Store(_) | QueryError::Output(_))
            | Error::Store(_)
            | Error::Output(_) => Fault::Internal,
            _ => Fault::Invalid,
        };
        let position = match &error {
            Error::Query(error) => error.position(),
            _ => None,
        };
        Self {
            position,
            hint: error.hint().map(Box::new),
            names_file: matches!(error, Error::Unreadable(_) | Error::Query(QueryError::Syntax(_))),
            ..fault.because(&error)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Error;
    use crate::rdf::Prefixes;
    use crate::sparql::{Query, QueryError, Update};
    use crate::text::TextPosition;
    use crate::workers::JobFailure;

    /// Returns the failure that the server receives when a worker meets this error.
    fn sent_by_a_worker(error: QueryError) -> JobFailure {
        let json = serde_json::to_vec(&JobFailure::from(Error::from(error))).unwrap();
        serde_json::from_slice(&json).unwrap()
    }

    #[test]
    fn a_worker_sends_the_position_of_a_syntax_error_as_fields() {
        let prefixes = &Prefixes::default();

        let query = sent_by_a_worker(Query::parse("ASK {\n  ?é ?p", prefixes).unwrap_err());
        assert_eq!(query.position, Some(TextPosition { line: 2, column: 8 }));
        assert!(query.message.starts_with("the query, line 2, column 8: "), "{query}");

        let error = Update::parse("\n\nINSERT DATA {", prefixes.into()).err().unwrap();
        let update = sent_by_a_worker(error);
        assert_eq!(update.position, Some(TextPosition { line: 3, column: 14 }));
        assert!(update.message.starts_with("the update, line 3, column 14: "), "{update}");
    }

    #[test]
    fn a_message_that_only_reads_like_a_syntax_error_has_no_position() {
        let error = QueryError::Invalid("the query, line 1, column 1: no".to_owned());
        assert_eq!(sent_by_a_worker(error).position, None);
    }
}
