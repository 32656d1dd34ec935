//! The error type of all handlers, and the HTTP status that each kind of failure gets.

use crate::date::Date;
use crate::error::{Error, NotFound, Refusal};
use crate::hint::{Hint, HintWording, with_hint};
use crate::store::StoreError;
use crate::text::TextPosition;
use crate::workers::{Fault, JobFailure};
use actix_web::http::StatusCode;
use std::fmt::Display;

pub type Result<T> = std::result::Result<T, WebError>;

#[derive(Debug)]
pub struct WebError {
    pub status: StatusCode,
    message: String,
    hint: Option<Box<Hint>>,
    /// Where a query or an update has a syntax error. It is boxed to keep every `Result` small.
    position: Option<Box<TextPosition>>,
    pub headers: Vec<(&'static str, String)>,
    /// For a term that was not found: the vocabulary's name, and the names of terms in that
    /// vocabulary that the reader may have meant.
    pub near: Option<Box<(String, Vec<String>)>>,
    /// For a "term not found" error: whether the term exists now, but had not yet been added on the
    /// day that the request asked for. If so, the only suggestion in `near` is that term itself.
    pub is_later: bool,
    pub missing: Option<Box<Missing>>,
}

/// What a reader asked for in vain. These errors are common, so a page gives them in the reader's language.
#[derive(Debug)]
pub enum Missing {
    Page(String),
    Vocabulary(String),
    Term { vocabulary: String, name: String },
    TermByThen { name: String, release: Date },
    ReleaseByThen { vocabulary: String, first: Date },
}

impl Missing {
    fn of(error: &Error) -> Option<Self> {
        let Error::NotFound(what) = error else { return None };
        Some(match what {
            NotFound::Vocabulary { name, .. } => Self::Vocabulary(name.clone()),
            NotFound::Term { vocabulary, name, .. } => {
                Self::Term { vocabulary: vocabulary.clone(), name: name.clone() }
            }
            NotFound::TermByThen { name, release, .. } => {
                Self::TermByThen { name: name.clone(), release: *release }
            }
            NotFound::ReleaseByThen { vocabulary, first, .. } => {
                Self::ReleaseByThen { vocabulary: vocabulary.clone(), first: *first }
            }
            _ => return None,
        })
    }
}

impl WebError {
    pub fn new(status: StatusCode, message: impl Display) -> Self {
        Self {
            status,
            message: message.to_string(),
            hint: None,
            position: None,
            headers: Vec::new(),
            near: None,
            is_later: false,
            missing: None,
        }
    }

    pub fn bad_request(message: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn not_found(message: impl Display) -> Self {
        Self::new(StatusCode::NOT_FOUND, message)
    }

    pub fn nothing_at(path: &str) -> Self {
        let missing = Some(Box::new(Missing::Page(path.to_owned())));
        Self { missing, ..Self::not_found(format!("the registry has nothing at {path}")) }
    }

    pub fn not_acceptable(offers: impl IntoIterator<Item = &'static str>) -> Self {
        let offers: Vec<&str> = offers.into_iter().collect();
        Self::new(StatusCode::NOT_ACCEPTABLE, format!("this is available as {}", offers.join(", ")))
    }

    /// Makes a 500 error. The cause goes to the log and not to the client.
    pub fn internal(cause: impl Display) -> Self {
        tracing::error!(%cause, "a request failed");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "the server failed; its log has the cause")
    }

    /// Turns a 404 into a 400 that names the parameter, and leaves any other error as it is. Use
    /// this when the address exists, but a parameter's value refers to something that does not.
    pub fn in_parameter(self, name: &str) -> Self {
        match self.status {
            StatusCode::NOT_FOUND => Self::bad_request(format!("`{name}`: {}", self.message)),
            _ => self,
        }
    }

    /// Returns the error's message, followed by its hint. `wording` turns the hint into text for
    /// one kind of client, such as a browser.
    pub fn explain(&self, wording: HintWording) -> String {
        with_hint(&self.message, self.hint.as_deref(), wording)
    }

    pub fn position(&self) -> Option<TextPosition> {
        self.position.as_deref().copied()
    }

    pub fn with_header(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }
}

impl From<Error> for WebError {
    fn from(error: Error) -> Self {
        let message = error.to_string();
        let hint = error.hint().map(Box::new);
        let missing = Missing::of(&error).map(Box::new);
        let status = match error {
            Error::NotFound(NotFound::Term { vocabulary, near, .. }) => {
                return Self {
                    near: Some(Box::new((vocabulary, near))),
                    missing,
                    ..Self::not_found(message)
                };
            }
            Error::NotFound(NotFound::TermByThen { vocabulary, name, .. }) => {
                return Self {
                    near: Some(Box::new((vocabulary, vec![name]))),
                    is_later: true,
                    missing,
                    ..Self::not_found(message)
                };
            }
            Error::NotFound(_) => StatusCode::NOT_FOUND,
            Error::Forbidden(_) | Error::Refused(Refusal::VocabularyIsReadOnly { .. }) => {
                StatusCode::FORBIDDEN
            }
            Error::Refused(Refusal::EditsTooLarge { .. }) => StatusCode::PAYLOAD_TOO_LARGE,
            Error::Refused(_) => StatusCode::CONFLICT,
            Error::TooLarge(_) => StatusCode::PAYLOAD_TOO_LARGE,
            Error::Store(StoreError::Full) => StatusCode::INSUFFICIENT_STORAGE,
            Error::Store(StoreError::Stopped(failure)) => return (*failure).into(),
            Error::Store(StoreError::Replaced) => StatusCode::SERVICE_UNAVAILABLE,
            Error::Store(StoreError::Conflict) => {
                return JobFailure { hint, ..Fault::Busy.because(message) }.into();
            }
            other => return JobFailure::from(other).into(),
        };
        Self { hint, missing, ..Self::new(status, message) }
    }
}

impl From<JobFailure> for WebError {
    fn from(JobFailure { fault, message, hint, position, .. }: JobFailure) -> Self {
        let error = match fault {
            Fault::Invalid => Self::bad_request(message),
            Fault::NotFound => Self::not_found(message),
            Fault::UnsupportedFormat => Self::new(StatusCode::NOT_ACCEPTABLE, message),
            Fault::Stopped => Self::new(StatusCode::SERVICE_UNAVAILABLE, message),
            Fault::Busy => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, message).with_header("Retry-After", "5")
            }
            Fault::Internal => {
                return Self::internal(with_hint(message, hint.as_deref(), Hint::in_general));
            }
        };
        Self { hint, position: position.map(Box::new), ..error }
    }
}
