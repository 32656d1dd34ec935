//! Why a vocabulary's folder could not be started. The command line adds advice on which arguments
//! to give instead.

use crate::error::Error;
use crate::read::ReadError;
use crate::text::some_of;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum InitError {
    #[error("{file} exists, and nothing is ever overwritten")]
    Exists { file: PathBuf },
    #[error("{folder} cannot be written: {cause}")]
    NotWritten { folder: PathBuf, cause: std::io::Error },
    #[error("the program git cannot be run: {0}")]
    NoGit(std::io::Error),
    #[error("{repository} cannot be read as a git repository: {cause}")]
    Git { repository: PathBuf, cause: String },
    #[error("git refuses to read the repository: {message}")]
    NotTrusted { message: String },
    #[error("{repository} is a partial clone, and lacks the content of past files")]
    PartialClone { repository: PathBuf },
    #[error("the newest {revision} has no file at {path}")]
    PathNotInNewest { revision: &'static str, path: String },
    #[error(
        "these files describe different vocabularies, so they are not releases of one: {files}"
    )]
    UnrelatedReleases { files: String },
    #[error(
        "the files of {release} describe different vocabularies, so they are not joined into one release: {files}"
    )]
    UnrelatedModules { release: String, files: String },
    /// The settings that the maintainer has stated cannot be obeyed. The text names their file.
    #[error("{0}")]
    Settings(String),
    #[error("{repository} has no tags")]
    NoTags { repository: PathBuf },
    #[error("no {revision} has a file at {path}")]
    PathNowhere {
        /// The kind of git revision that was searched, as a word for the message: "tag" or
        /// "commit".
        revision: &'static str,
        path: String,
        /// The files of the newest revision that could be releases, the likeliest first.
        files: Vec<String>,
    },
    #[error("no date can be found for {}: no date is in the name, and the header states none that can be read, is not in the future, and differs from release to release", some_of(names.iter().cloned(), 20))]
    Undated { names: Vec<String> },
    #[error("the files give their terms' names, but not what their IRIs start with")]
    NoNamespace,
    #[error("nothing can be made a release:\n  {}", notes.join("\n  "))]
    NoRelease { notes: Vec<String> },
    #[error("{folder} {}", if names.is_empty() { "is no vocabulary's folder" } else { "does not say which vocabulary is to be updated" })]
    NoVocabularyToUpdate { folder: PathBuf, names: Vec<String> },
    #[error("{folder} cannot be published as it is: {cause}")]
    FolderRefused { folder: PathBuf, cause: String },
    #[error("{name} cannot be added: {cause}")]
    TermsVanish { name: String, cause: String },
    #[error(transparent)]
    Other(#[from] Error),
}

impl From<ReadError> for InitError {
    fn from(error: ReadError) -> Self {
        Self::Other(error.into())
    }
}
