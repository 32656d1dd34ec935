//! Recognises the files of a folder that are already published, so that they need not be parsed.
//!
//! When a file has been shown to give a release, the registry keeps the file's hash with that
//! release. Any other file is parsed and compared, so a hash never refuses anything. Hashes are
//! stored only together with a release, so a command with nothing new still writes nothing.

use super::request::PublishRequest;
use super::sources::{VocabularySource, identify};
use crate::date::Date;
use crate::error::Result;
use crate::ids::VersionId;
use crate::input::module_files;
use crate::parallel;
use crate::rdf::Digest;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::FileMode;
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;

/// The hash of a file that a command has parsed, and the release that the file turned out to give.
pub struct LearntFile {
    pub hash: String,
    pub release: VersionId,
}

/// A file that the registry may have seen before.
pub struct HashedFile<'a> {
    path: &'a Path,
    mode: FileMode,
    hash: String,
}

impl<'a> HashedFile<'a> {
    /// Hashes files, or folders of modules, on several threads. Each comes with the date of its
    /// release, or with `None` if it is an imported history.
    ///
    /// A file gets no hash if it is not in a vocabulary's folder, or if it cannot be read. It is then
    /// parsed like any unknown file, and that reports the cause.
    pub fn all(
        files: impl Iterator<Item = (&'a Path, Option<Date>)>,
        source: &VocabularySource,
        request: &PublishRequest,
    ) -> Vec<Option<Self>> {
        if !source.is_folder || request.amend {
            return files.map(|_| None).collect();
        }
        let mode_on = |date| source.release_notes(date, request).mode;
        let files =
            Vec::from_iter(files.map(|(path, date)| (path, date.map(mode_on).unwrap_or_default())));
        parallel::map(&files, |&(path, mode)| {
            hash_of(path, mode).ok().map(|hash| Self { path, mode, hash })
        })
    }

    /// Whether the file is known to give a release.
    pub fn gives(&self, snapshot: &RegistrySnapshot, release: &Release) -> Result<bool> {
        Ok(snapshot.records().releases_of_file(&self.hash)?.contains(&release.id))
    }

    /// Returns what the registry should remember, now that the file has been parsed and gives this
    /// `release`. Returns `None` if the file has changed since it was hashed.
    pub fn learnt(self, release: &Release) -> Option<LearntFile> {
        let is_unchanged = hash_of(self.path, self.mode).is_ok_and(|now| now == self.hash);
        is_unchanged.then(|| LearntFile { hash: self.hash, release: release.id.clone() })
    }
}

/// Hashes everything of a file that decides its meaning. Its name has its date and its format.
fn hash_of(path: &Path, mode: FileMode) -> io::Result<String> {
    let mut files = vec![path.to_owned()];
    if path.is_dir() {
        files = module_files(path).map_err(io::Error::other)?;
    }
    let mut digests = vec![Digest::of_parts([[mode as u8]])];
    for file in &files {
        if !file.is_file() {
            return Err(io::Error::other("a pipe can be read only once"));
        }
        let name = file.strip_prefix(path.parent().unwrap_or(path)).unwrap_or(file);
        digests.push(Digest::of_parts([name.as_os_str().as_encoded_bytes()]));
        digests.push(Digest::of_reader(File::open(file)?)?);
    }
    Ok(Digest::of_parts(digests).base64())
}

/// Returns the published vocabulary that a source is for, if that can be told without parsing a
/// file. `first` is the source's first file.
pub fn vocabulary_of(
    snapshot: &RegistrySnapshot,
    source: &VocabularySource,
    request: &PublishRequest,
    first: &HashedFile<'_>,
) -> Result<Option<Arc<Vocabulary>>> {
    let destination = &request.destination;
    if let Some(file) = &source.settings {
        let settings = identify::stated(snapshot, file, &source.lock, destination)?;
        return Ok(snapshot.find_vocabulary(settings.name.as_str()));
    }
    if let Some(name) = &destination.vocabulary {
        return Ok(snapshot.find_vocabulary(name.as_str()));
    }
    let given = snapshot.records().releases_of_file(&first.hash)?;
    let mut owners = snapshot
        .vocabularies()
        .iter()
        .filter(|vocabulary| vocabulary.releases.iter().any(|release| given.contains(&release.id)));
    let only = owners.next().filter(|_| owners.next().is_none());
    let has_namespace = |owner: &&Arc<Vocabulary>| {
        destination.namespace.as_ref().is_none_or(|given| *given == owner.settings().namespace)
    };
    Ok(only.filter(has_namespace).cloned())
}
