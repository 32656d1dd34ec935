//! The last step of publishing: storing the releases that a command has prepared, and writing its
//! lock files.

use super::lists::PreparedList;
use super::preparation::PreparedCommand;
use super::report::{CommandOutcome, Report};
use super::request::{GraphBasis, PublishRequest, Storing};
use super::retract::amend::AmendedRelease;
use super::sources::{VocabularySource, locked};
use super::staging::Attribution;
use crate::error::{InvalidRequest, Refusal, Result};
use crate::ids::VersionId;
use crate::rdf::Digest;
use crate::registry::{Actor, Registry, RegistrySnapshot};
use crate::settings::lock::Lock;
use crate::store::StoreError;
use std::path::PathBuf;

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
        let PreparedCommand { snapshot, lists, replaced, mut report } = command;
        report.fingerprint = fingerprint;
        report.conclude(&request.storing);
        if report.verdict == CommandOutcome::Refused {
            return Ok(report);
        }

        // The locks are prepared first, so that nothing is stored if a folder's lock cannot be
        // made.
        let locks = if request.writes_locks() { next_locks(&lists, request)? } else { Vec::new() };
        if request.is_dry_run() {
            return Ok(report);
        }
        let locked = locked_and_amendable(&lists, request);
        if report.verdict == CommandOutcome::Published {
            on_storing();
            self.commit(snapshot, lists, replaced, request.credit.actor.as_ref())?;
        }
        for (file, lock) in &locks {
            let unwritten = |cause| InvalidRequest::LockNotWritten { lock: file.clone(), cause };
            if lock.write(file).map_err(unwritten)? {
                report.add_notes([format!("{} is written; commit it", file.display())]);
            }
        }
        self.remember_locks(&locked)?;
        Ok(report)
    }

    /// Stores everything in one transaction, which fails if a vocabulary has changed since the
    /// snapshot was taken.
    fn commit(
        &self,
        snapshot: RegistrySnapshot,
        lists: Vec<PreparedList<'_>>,
        mut replaced: Option<AmendedRelease>,
        actor: Option<&Actor>,
    ) -> Result<()> {
        let generation = snapshot.generation();
        let dictionary = snapshot.into_dictionary();
        let mut transaction = self.store.write(generation)?;
        for PreparedList { source, staging } in lists {
            if !staging.has_news() {
                continue;
            }
            let Some(newest) = staging.last() else { continue };
            let name = staging.settings().name.as_str();
            if let Some(replaced) = replaced.take_if(|replaced| replaced.vocabulary.name() == name)
            {
                replaced.remove(&mut transaction, &staging)?;
            }
            let graph = source.and_then(VocabularySource::graph_release);
            if let Some(extra_write) = graph.and_then(|graph| graph.extra_write.as_ref()) {
                extra_write(&mut transaction, &newest.id)?;
            }
            transaction.clear_next_settings(name)?;
            let dataset_version = match graph.map(|graph| &graph.basis) {
                Some(GraphBasis::Dataset(version)) => Some(version),
                Some(GraphBasis::NewestRelease) | None => None,
            };
            staging.write(&mut transaction, &dictionary, Attribution { dataset_version, actor })?;
        }
        Ok(transaction.commit()?)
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

/// Returns the path of each source's lock file, with the lock that should be written there.
fn next_locks(
    lists: &[PreparedList<'_>],
    request: &PublishRequest,
) -> Result<Vec<(PathBuf, Lock)>> {
    let mut locks = Vec::new();
    for PreparedList { source, staging } in lists {
        if let Some(source) = source {
            locks.push(locked::next_lock(source, staging.releases(), request)?);
        }
    }
    Ok(locks)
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
