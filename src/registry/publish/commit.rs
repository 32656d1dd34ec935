//! The last step of publishing: storing the releases that a command has prepared, and writing to
//! their folders.

use super::folders::FolderUpdate;
use super::known_files::LearntFile;
use super::lists::PreparedList;
use super::preparation::PreparedCommand;
use super::proposal_files;
use super::report::{CommandOutcome, Report};
use super::request::{GraphBasis, PublishRequest, Storing};
use super::retract::amend::AmendedRelease;
use super::retract::erasing;
use super::sources::{VocabularySource, locked};
use super::staging::Attribution;
use crate::error::{InvalidRequest, Refusal, Result};
use crate::ids::VersionId;
use crate::rdf::{Dictionary, Digest};
use crate::registry::{Actor, Registry, RegistrySnapshot};
use crate::store::{StoreError, Transaction};
use std::path::Path;

impl Registry {
    /// Stores a command's releases and writes its lock files, unless a release was refused or the
    /// command is a dry run. `on_storing` is called just before the releases are stored.
    pub(super) fn conclude(
        &self,
        command: PreparedCommand<'_>,
        request: &PublishRequest,
        on_storing: &dyn Fn(),
    ) -> Result<Report> {
        let fingerprint = fingerprint(&command);
        if matches!(&request.storing, Storing::AsPreviewed(previewed) if *previewed != fingerprint)
        {
            return Err(Refusal::PublishedSincePreview.into());
        }
        let PreparedCommand { mut snapshot, lists, replaced, learnt_files, mut report } = command;
        report.fingerprint = fingerprint;
        report.conclude(&request.storing);
        if report.verdict == CommandOutcome::Refused {
            return Ok(report);
        }

        // The locks are prepared first, so that nothing is stored if a folder's lock cannot be
        // made.
        let mut updates = folder_updates(snapshot.dictionary_mut(), &lists, request)?;
        let proposals = proposal_files::arriving(&lists)?;
        if request.is_dry_run() {
            return Ok(report);
        }
        let locked = locked_and_amendable(&lists, request);
        if report.verdict == CommandOutcome::Published {
            on_storing();
            let mut transaction =
                self.insert(snapshot, lists, replaced, request.credit.actor.as_ref())?;
            report.add_notes(proposal_files::store(&mut transaction, proposals)?);
            for LearntFile { hash, release } in &learnt_files {
                transaction.remember_file(hash, release)?;
            }
            if updates.iter().any(|update| !update.files.is_empty()) {
                report.add_notes(commit_with_files(transaction, &std::mem::take(&mut updates))?);
            } else {
                transaction.commit()?;
            }
            report.add_notes(self.note_on_unerased_text()?);
        }
        for FolderUpdate { lock_file, lock, .. } in &updates {
            let unwritten =
                |cause| InvalidRequest::LockNotWritten { lock: lock_file.clone(), cause };
            if lock.write(lock_file).map_err(unwritten)? {
                report.add_notes([is_written(lock_file)]);
            }
        }
        self.remember_locks(&locked)?;
        Ok(report)
    }

    /// Writes everything in one transaction, and returns that for the caller to commit. Fails if a
    /// vocabulary has changed since the snapshot was taken.
    fn insert(
        &self,
        snapshot: RegistrySnapshot,
        lists: Vec<PreparedList<'_>>,
        mut replaced: Option<AmendedRelease>,
        actor: Option<&Actor>,
    ) -> Result<Transaction> {
        let generation = snapshot.generation();
        let dictionary = snapshot.into_dictionary();
        let mut transaction = self.store.write(generation)?;
        let mut amendment = None;
        for PreparedList { source, staging } in lists {
            let Some(newest) = staging.last() else { continue };
            let graph = source.and_then(VocabularySource::graph_release);
            let extra_write = graph.and_then(|graph| graph.extra_write.as_ref());
            if !staging.has_news() {
                if let Some(extra_write) = extra_write {
                    extra_write(&mut transaction, None)?;
                }
                staging.write(&mut transaction, &dictionary, Attribution::default())?;
                continue;
            }
            let name = staging.settings().name.as_str();
            if let Some(replaced) = replaced.take_if(|replaced| replaced.vocabulary.name() == name)
            {
                replaced.remove(&mut transaction, &staging)?;
                amendment = Some(newest.id.clone());
            }
            if let Some(extra_write) = extra_write {
                extra_write(&mut transaction, Some(&newest.id))?;
            }
            transaction.clear_next_settings(name)?;
            let dataset_version = match graph.map(|graph| &graph.basis) {
                Some(GraphBasis::Dataset(version)) => Some(version),
                Some(GraphBasis::NewestRelease) | None => None,
            };
            staging.write(&mut transaction, &dictionary, Attribution { dataset_version, actor })?;
        }
        if let Some(release) = amendment {
            transaction.erase_unused_terms()?;
            erasing::erase_from_proposals(&mut transaction, &release)?;
        }
        Ok(transaction)
    }

    /// Records in the registry that lock files hold these releases. Such a release cannot be
    /// amended without its folder, because the lock would then no longer match the registry.
    fn remember_locks(&self, releases: &[VersionId]) -> Result<()> {
        for release in releases {
            if self.store.read()?.is_locked(release)? {
                continue;
            }
            let mut transaction = match self.store.write_afresh() {
                // No release can be amended in a read-only registry, so it need not record which
                // releases are locked.
                Err(StoreError::ReadOnly) => continue,
                transaction => transaction?,
            };
            transaction.mark_locked(release)?;
            transaction.commit()?;
        }
        Ok(())
    }
}

/// Returns the command's fingerprint, a hash that shows whether it would still publish what a
/// preview showed. If the input supplies a fingerprint, as proposals do, that is returned.
/// Otherwise the releases made from the command's own input are hashed, and the result is empty if
/// any release was refused.
fn fingerprint(command: &PreparedCommand<'_>) -> String {
    let stated = |list: &PreparedList<'_>| list.source?.graph_release()?.fingerprint.clone();
    if let Some(fingerprint) = command.lists.iter().find_map(stated) {
        return fingerprint;
    }
    if command.report.has_any_refusal() {
        return String::new();
    }
    let own = command.lists.iter().filter(|list| list.source.is_some());
    let releases = own.flat_map(|list| list.staging.identity());
    let replaced =
        command.replaced.iter().map(|replaced| replaced.vocabulary.newest().id.to_string());
    Digest::of_parts(releases.chain(replaced)).uuid()
}

/// Returns what is to be written to each source's folder: its lock, and the file of any release
/// from its working files. This is empty unless the request writes locks.
fn folder_updates(
    dictionary: &mut Dictionary,
    lists: &[PreparedList<'_>],
    request: &PublishRequest,
) -> Result<Vec<FolderUpdate>> {
    let mut updates = Vec::new();
    for PreparedList { source, staging } in lists {
        let Some(source) = source.filter(|_| request.writes_locks()) else { continue };
        let change = staging.change_of_working_files();
        let (lock_file, lock) =
            locked::next_lock(source, staging.releases(), change.as_ref(), request)?;
        let file = change.map(|change| change.file(dictionary)).transpose()?;
        updates.push(FolderUpdate { lock_file, lock, files: Vec::from_iter(file) });
    }
    Ok(updates)
}

/// Writes new releases into their folders, and then commits their transaction. Returns a note on
/// each file that was written.
///
/// The folder comes first, because the registry can be brought up to date from the folder. If the
/// commit fails, the files are taken back.
fn commit_with_files(transaction: Transaction, updates: &[FolderUpdate]) -> Result<Vec<String>> {
    let written = FolderUpdate::write_all(updates)?;
    transaction.commit().inspect_err(|_| written.take_back())?;
    let releases = updates.iter().flat_map(FolderUpdate::paths).map(|file| is_written(&file));
    Ok(releases.chain(written.locks().map(is_written)).collect())
}

fn is_written(file: &Path) -> String {
    format!("{} is written; commit it", file.display())
}

/// Returns the newest release of each list, if that release is in its folder's lock and is recent
/// enough to be amended.
fn locked_and_amendable(lists: &[PreparedList<'_>], request: &PublishRequest) -> Vec<VersionId> {
    let mut releases = Vec::new();
    for PreparedList { source, staging } in lists {
        if let Some(source) = source
            && let Some(last) = staging.last()
            && last.date.is_within_a_day()
            && (request.writes_locks() || source.lock.covers(last.date))
        {
            releases.push(last.id.clone());
        }
    }
    releases
}
