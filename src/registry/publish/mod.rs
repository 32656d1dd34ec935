//! Publishing. A release flows one way: read, complete, compare, mint, check, commit.
//!
//! Every release that a command names is prepared in memory against one snapshot, and all are
//! then written in one transaction, provided that nobody has published in between. So a refusal
//! or a dry run never touches the file.

mod adopt;
mod amend;
mod batch;
mod corrected_reading;
mod dependents;
mod edition_note;
mod family;
mod folder;
pub(super) mod foreign_successors;
mod groups;
mod header_notes;
mod identify;
mod iri_owners;
mod locked;
mod moves;
pub(super) mod neighbours;
mod order;
mod proposals;
pub(super) mod reading;
mod release_file;
mod replay;
mod report;
mod settings_notes;
mod sheet_report;
mod sibling;
mod sources;
mod staging;
mod submission;
mod withdraw;

pub use amend::{Amendment, is_amendable};
pub use proposals::{Selection, basis};
pub use report::{
    CommandOutcome, ImportSummary, Note, ReleaseEffect, ReleaseOutcome, ReleaseReport, Report,
    ReportJson,
};

use super::{Actor, Registry, RegistrySnapshot, Upload};
use crate::date::Date;
use crate::error::{InvalidRequest, Refusal, Result};
use crate::hint::HintWording;
use crate::ids::VersionId;
use crate::rdf::Namespace;
use crate::registry::core::retrying;
use crate::settings::{ChosenSettings, VocabularyName};
use crate::store::StoreError;
use crate::workers::JobControl;
use amend::Replaced;
use batch::Batch;
use neighbours::Prepared;
use sources::VocabularySource;
use staging::Origin;
use std::path::{Path, PathBuf};

/// What the maintainer asks of one command, whether through flags, a form or a request's
/// parameters.
///
/// These hold for that command only. What a vocabulary keeps from release to release is in its
/// [`Settings`](crate::settings::Settings).
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub vocabulary: Option<VocabularyName>,
    pub namespace: Option<Namespace>,
    pub settings: Option<PathBuf>,
    /// The settings that were chosen in a form. They come before the stored ones.
    pub chosen: ChosenSettings,
    /// How a sheet's notes and errors word their advice, if not in general.
    pub wording: Option<HintWording>,
    pub date: Option<Date>,
    pub merge: bool,
    pub deprecate_missing: bool,
    /// Whether the release takes the place of the newest one.
    pub amend: bool,
    pub creator: Option<String>,
    pub reason: Option<String>,
    pub dry_run: bool,
    /// Whether a dry run may be dated after tomorrow, because it only looks for findings.
    pub allows_any_date: bool,
    pub fail_on_warning: bool,
    /// Whether to write each vocabulary's lock file.
    pub lock: bool,
    /// Whether the report should hold the differences.
    pub review: bool,
    /// Who asks, if the request came over HTTP.
    pub actor: Option<Actor>,
    /// The [fingerprint](Report::fingerprint) of the preview. Publishing fails if it would now give
    /// anything else.
    pub previewed: Option<String>,
    /// The version of the draft that is being published, if the upload was made from one.
    pub draft: Option<VersionId>,
    /// Whether the release's content is settled, because a lock or a move gives it. It then takes
    /// no label from its header, and no warning or house rule refuses it.
    pub is_settled: bool,
}

/// A function that is told how many steps are done, how many there are, and what is being worked
/// on.
pub type Progress<'a> = &'a dyn Fn(usize, usize, &str);

impl Registry {
    /// Publishes a file, a vocabulary's folder, or a folder of such folders. If any release is
    /// refused, none is stored.
    pub fn publish(
        &self,
        path: &Path,
        options: &Options,
        progress: Progress<'_>,
    ) -> Result<Report> {
        self.take(&sources::discover(path, options)?, options, progress)
    }

    pub fn publish_upload(
        &self,
        upload: &Upload,
        options: &Options,
        control: &JobControl,
    ) -> Result<Report> {
        let source = VocabularySource::of_upload(upload, options, control)?;
        // The file may have been damaged since the server started, and minting would copy that
        // damage into the new versions.
        if !options.dry_run {
            self.verify(super::CheckDepth::IfSmall)?;
        }
        self.take(&[source], options, &|_, _, _| {})
    }

    /// Adopts a history that was published by other means, as a new vocabulary.
    pub fn import(&self, file: &Path, accept_findings: bool, options: &Options) -> Result<Report> {
        self.take(
            &[VocabularySource::of_history(file, accept_findings, options)?],
            options,
            &|_, _, _| {},
        )
    }

    fn take(
        &self,
        sources: &[VocabularySource],
        options: &Options,
        progress: Progress<'_>,
    ) -> Result<Report> {
        retrying(|| self.attempt(sources, options, progress))
    }

    /// Prepares every vocabulary against one view of the registry, and then stores all or none.
    fn attempt(
        &self,
        sources: &[VocabularySource],
        options: &Options,
        progress: Progress<'_>,
    ) -> Result<Report> {
        let files = sources.iter().map(|source| source.files.len() + source.history.iter().len());
        let steps = files.sum::<usize>() + 1;
        let on_file = &|done, doing: &str| progress(done, steps, doing);
        let mut batch = Batch::new(self.read()?, options, on_file)?;
        if options.amend && sources.len() > 1 {
            return Err(InvalidRequest::AmendingSeveral.into());
        }
        batch.prepare_all(sources)?;
        batch.finish_amending()?;
        self.conclude(batch, &|| progress(steps - 1, steps, "storing"))
    }

    /// Stores a batch and writes its locks, unless it is refused or a dry run.
    fn conclude(&self, mut batch: Batch<'_>, on_storing: &dyn Fn()) -> Result<Report> {
        let options = batch.options;
        batch.report.conclude(options.dry_run);
        batch.report.fingerprint = batch.fingerprint();
        if options
            .previewed
            .as_ref()
            .is_some_and(|previewed| *previewed != batch.report.fingerprint)
        {
            return Err(Refusal::PublishedSincePreview.into());
        }

        // The locks are prepared first, so that a folder which cannot be locked stores nothing.
        let mut locks = Vec::new();
        if options.lock && batch.report.verdict != CommandOutcome::Refused {
            for Prepared { source, staging } in &batch.lists.prepared {
                locks.extend(source.map(|source| batch.next_lock(source, staging)).transpose()?);
            }
        }
        let locked = batch.locked_and_amendable();
        let Batch { snapshot, mut report, lists, owners, replaced, .. } = batch;
        drop(owners);
        if report.verdict == CommandOutcome::Published {
            on_storing();
            self.commit(
                snapshot,
                replaced,
                lists.prepared.into_iter().filter(|prepared| prepared.staging.has_news()),
                options,
            )?;
        }
        for (file, lock) in locks.iter().filter(|_| !options.dry_run) {
            let unwritten = |cause| InvalidRequest::LockNotWritten { lock: file.clone(), cause };
            if lock.write(file).map_err(unwritten)? {
                report.add_notes([format!("{} is written; commit it", file.display())]);
            }
        }
        if !options.dry_run && report.verdict != CommandOutcome::Refused {
            self.remember_locks(&locked)?;
        }
        Ok(report)
    }

    /// Records that locks hold some releases, so that they cannot be amended without their folders.
    fn remember_locks(&self, releases: &[VersionId]) -> Result<()> {
        for release in releases {
            if self.store.read()?.is_locked(release)? {
                continue;
            }
            match self.store.write_afresh() {
                // Nothing can be amended there anyway.
                Err(StoreError::ReadOnly) => {}
                transaction => {
                    let mut transaction = transaction?;
                    transaction.mark_locked(release)?;
                    transaction.commit()?;
                }
            }
        }
        Ok(())
    }

    /// Step 6: stores everything in one transaction, which fails if a vocabulary has changed since
    /// the view was taken.
    fn commit<'a>(
        &self,
        snapshot: RegistrySnapshot,
        mut replaced: Option<Replaced>,
        staged: impl Iterator<Item = Prepared<'a>>,
        options: &Options,
    ) -> Result<()> {
        let generation = snapshot.generation();
        let dictionary = snapshot.into_dictionary();
        let mut transaction = self.store.write(generation)?;

        for Prepared { source, staging } in staged {
            let name = staging.settings().name.as_str();
            if let Some(replaced) = replaced.take_if(|replaced| replaced.vocabulary.name() == name)
            {
                replaced.remove(&mut transaction, &staging)?;
            }
            if let Some(release) = source.and_then(|source| source.proposed.as_ref()) {
                release.mark_published(
                    &mut transaction,
                    &staging,
                    options.actor.as_ref().map(|actor| actor.name.as_str()),
                )?;
            }
            transaction.clear_next_settings(name)?;
            let origin =
                Origin { draft: source.and(options.draft.as_ref()), actor: options.actor.as_ref() };
            staging.write(&mut transaction, &dictionary, origin)?;
        }
        Ok(transaction.commit()?)
    }
}
