//! A vocabulary's folder that exists already, and that releases are to be added to.

use super::report::{ReleaseOutcome, Report};
use super::request::{Progress, PublishInput, PublishRequest};
use super::sources::{VocabularySource, discover, locked};
use super::submission::release_file::{FileContent, ReleaseFile};
use crate::date::Date;
use crate::error::{Refusal, Result};
use crate::registry::{Registry, Vocabulary};
use crate::settings::SettingsFile;
use crate::settings::lock::Lock;
use std::path::{Path, PathBuf};

pub struct KeptFolder {
    pub path: PathBuf,
    pub settings: SettingsFile,
    source: VocabularySource,
}

impl KeptFolder {
    /// Finds the vocabulary whose folder this is, or else those in its subfolders. A folder that
    /// does not exist has none.
    pub fn all_in(folder: &Path) -> Result<Vec<Self>> {
        if !folder.exists() {
            return Ok(Vec::new());
        }
        let kept = |source: VocabularySource| {
            Some(Self { path: source.folder(), settings: source.settings.clone()?, source })
        };
        Ok(discover::any_in_folder(folder)?.into_iter().filter_map(kept).collect())
    }

    pub fn lock(&self) -> &Lock {
        &self.source.lock
    }

    pub fn has_file(&self, date: Date) -> bool {
        self.source.files.iter().any(|file| file.date == date)
    }

    /// Returns the date of the folder's newest release, whether that is a file or only in the lock.
    pub fn last_date(&self) -> Option<Date> {
        self.source.last_date().max(self.lock().releases.last().map(|locked| locked.date))
    }

    /// Returns the file or the subfolder of the newest release that has one.
    pub fn last_file(&self) -> Option<&Path> {
        Some(&self.source.files.last()?.path)
    }

    /// Returns the labels that the lock or the settings give to the folder's releases.
    pub fn labels(&self) -> Vec<&str> {
        let locked = self.lock().releases.iter().map(|locked| &locked.notes);
        let stated =
            self.source.files.iter().filter_map(|file| self.settings.releases.get(&file.date));
        locked.chain(stated).filter_map(|notes| notes.label.as_deref()).collect()
    }

    /// Publishes the vocabularies in `top`, which is or holds this folder, as if this folder also
    /// had these later `files`.
    pub fn try_with(
        &self,
        registry: &Registry,
        top: &Path,
        files: &[(Date, PathBuf)],
        request: &PublishRequest,
        progress: Progress<'_>,
    ) -> Result<Report> {
        let mut sources = discover::in_folder(top)?;
        for source in sources.iter_mut().filter(|source| source.lock_file == self.source.lock_file)
        {
            for (date, path) in files.iter().cloned() {
                source.in_folder.get_or_insert_default().insert(date, path.clone());
                source.files.push(ReleaseFile { path, date, content: FileContent::OnDisk });
            }
        }
        registry.attempt(registry.read()?, &sources, &request.as_dry_run(), progress)
    }

    /// Returns the folder's lock with an entry for each further release of the `vocabulary`.
    pub fn extended_lock(&self, vocabulary: &Vocabulary) -> Lock {
        let mode_on =
            |date| self.settings.releases.get(&date).map(|notes| notes.mode).unwrap_or_default();
        let later = vocabulary.releases.iter().filter(|release| !self.lock().covers(release.date));
        let added = locked::lock_of(later, self.lock(), mode_on).releases;
        Lock { releases: self.lock().releases.iter().cloned().chain(added).collect() }
    }

    /// Fails unless the folder has the same history as a `vocabulary` of the `registry`, on the days
    /// that both have.
    pub fn compare(&self, registry: &Registry, vocabulary: &Vocabulary) -> Result<()> {
        let cause = match self.difference_in_lock(vocabulary) {
            Some(cause) => Some(cause),
            None => self.difference_in_files(registry, vocabulary)?,
        };
        let Some(cause) = cause else { return Ok(()) };
        let vocabulary = vocabulary.name().to_owned();
        Err(Refusal::OtherHistory { folder: self.path.clone(), vocabulary, cause }.into())
    }

    fn difference_in_lock(&self, vocabulary: &Vocabulary) -> Option<String> {
        let mut own = self.settings.settings.clone();
        self.settings.default_to_list_of(vocabulary.settings(), &mut own);
        let mut fixed = own.fixed().into_iter().zip(vocabulary.settings().fixed());
        if let Some(((key, own), (_, published))) = fixed.find(|(own, published)| own != published)
        {
            return Some(format!("its `{key}` is {own}, and the registry's is {published}"));
        }
        let mut pairs = self.lock().releases.iter().zip(&vocabulary.releases);
        let (locked, release) = pairs.find(|(locked, release)| {
            locked.content != release.id || locked.minted != release.details.minted
        })?;
        Some(if locked.date == release.date {
            format!("their releases of {} differ", locked.date)
        } else {
            format!(
                "its lock has a release of {}, where the registry has one of {}",
                locked.date, release.date
            )
        })
    }

    /// Publishes as a dry run those of the folder's files that are not later than the `vocabulary`.
    fn difference_in_files(
        &self,
        registry: &Registry,
        vocabulary: &Vocabulary,
    ) -> Result<Option<String>> {
        let newest = vocabulary.newest().date;
        let mut source = discover::of_folder(&self.path, None)?;
        source.files.retain(|file| file.date <= newest);
        source.lock.releases.retain(|locked| locked.date <= newest);
        source.history.take_if(|file| !file.exists());
        let request = PublishRequest::new(PublishInput::files(&self.path)).as_dry_run();
        let report = registry.attempt(registry.read()?, &[source], &request, &|_, _, _| {})?;
        let mut past = report.releases.iter().filter(|release| release.date <= newest);
        let refused = past.find(|release| release.outcome == ReleaseOutcome::Refused);
        Ok(refused.map(|release| {
            let message = release.findings.first().map_or("", |finding| &finding.message);
            format!("for {}, the vocabulary {message}", release.file)
        }))
    }
}
