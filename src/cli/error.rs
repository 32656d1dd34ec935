//! Why a command failed, in the words of the command line.

use super::Exit;
use super::hints::for_command_line;
use crate::error::Error;
use crate::hint::with_hint;
use crate::store::StoreError;
use crate::workers::{Fault, JobFailure};
use std::path::Path;

pub type Result<T> = std::result::Result<T, CommandError>;

/// The error of a command. It comes either from the layers below (`UseCase`) or from the command
/// line itself. The command line's own errors may name its flags, so they hold a finished message
/// and need no hint.
#[derive(Debug)]
pub enum CommandError {
    UseCase(Error),
    WrongUsage(String),
    /// The registry holds nothing for the command to work on.
    EmptyRegistry(&'static str),
    /// The user did not confirm the action.
    NotConfirmed(&'static str),
}

impl<E: Into<Error>> From<E> for CommandError {
    fn from(error: E) -> Self {
        Self::UseCase(error.into())
    }
}

impl CommandError {
    /// Returns the message to print. If the registry's file is missing or cannot be used, the
    /// message names that file.
    pub fn explain(&self, registry: &Path) -> String {
        let path = registry.display();
        let is_missing = !registry.exists();
        match self {
            Self::UseCase(Error::Store(cause)) => {
                let message = format!("the registry {path} cannot be used: {cause}");
                with_hint(message, cause.hint().as_ref(), for_command_line)
            }
            Self::UseCase(Error::NotFound(cause)) if is_missing => {
                format!("{cause} ({path} does not exist)")
            }
            Self::EmptyRegistry(message) if is_missing => {
                format!("{message} ({path} does not exist)")
            }
            Self::UseCase(error) => error.explain(for_command_line),
            Self::WrongUsage(message) => message.clone(),
            Self::EmptyRegistry(message) | Self::NotConfirmed(message) => (*message).to_owned(),
        }
    }

    pub(super) fn exit(&self) -> Exit {
        match self {
            Self::NotConfirmed(_)
            | Self::UseCase(
                Error::Refused(_)
                | Error::Store(StoreError::Conflict)
                | Error::Worker(JobFailure { fault: Fault::Internal, .. }),
            ) => Exit::Refused,
            _ => Exit::WrongUsage,
        }
    }
}
