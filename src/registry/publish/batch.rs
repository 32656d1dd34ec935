//! Preparing the vocabularies of one command, one file after another.

use super::identify::{self, FirstFile};
use super::staging::{HistoryFile, Staging};
use super::submission::SubmissionKind;
use super::{
    IriOwners, Options, ReleaseOutcome, ReleaseReport, Report, Submission, VocabularySource,
    header_notes, locked,
};
use crate::date::Date;
use crate::error::{InvalidRequest, Refusal, Result};
use crate::rdf::{Iri, Prefixes};
use crate::read::{Document, ReadOptions, decode, formerly_misread, read_bytes};
use crate::registry::datasets::drafts;
use crate::registry::{RegistryView, Release};
use crate::settings::ReleaseNotes;
use crate::settings::lock::Lock;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

/// What one command's vocabularies share while they are prepared.
pub struct Batch<'a> {
    pub registry_view: RegistryView,
    pub options: &'a Options,
    pub owners: IriOwners,
    pub report: Report,
    pub progress: &'a dyn Fn(usize, &str),
}

impl<'a> Batch<'a> {
    /// Fails if the preview or the draft that the options name is out of date.
    pub fn new(
        registry_view: RegistryView,
        options: &'a Options,
        progress: &'a dyn Fn(usize, &str),
    ) -> Result<Self> {
        let generation = registry_view.generation();
        if options.previewed_at.is_some_and(|previewed| previewed != generation) {
            return Err(Refusal::PublishedSincePreview.into());
        }
        let mut report = Report { generation: Some(generation), ..Report::default() };
        if let Some(draft) = &options.draft {
            if let Some(name) = &options.vocabulary {
                drafts::require_current(&registry_view, draft, name.as_str())?;
            }
            report.add_notes(drafts::unpublished_graphs(&registry_view, draft)?);
        }
        Ok(Self { registry_view, options, owners: IriOwners::default(), report, progress })
    }

    /// Takes a vocabulary's history and releases in order, as far as the first that is refused.
    pub fn prepare(&mut self, source: &VocabularySource) -> Result<Option<Staging>> {
        self.report.add_notes(source.notes.iter().cloned());
        self.report.inferred.extend(source.inferred.iter().cloned());
        if let Some(refusal) = locked::refusal_before_reading(source) {
            self.report.releases.push(refusal);
            return Ok(None);
        }
        let base = identify::namespace(&self.registry_view, source, self.options);
        let base = base.as_deref();
        let mut staging =
            source.history.as_deref().map(|file| self.import(source, file, base)).transpose()?;
        std::thread::scope(|scope| {
            // Parsing takes about as long as all the other steps, so another thread parses the next
            // file meanwhile.
            let (sender, inputs) = mpsc::sync_channel(1);
            scope.spawn(move || {
                source.files.iter().try_for_each(|file| sender.send(file.read(base)).ok())
            });
            for file in &source.files {
                if staging.is_some() && self.has_just_refused() {
                    break;
                }
                (self.progress)(self.report.releases.len(), &file.path.to_string_lossy());
                let Ok(input) = inputs.recv() else { break };
                let about = (file.path.as_path(), file.date, self.notes_for(source, file.date));
                let mut submission =
                    Submission::new(self.registry_view.dictionary_mut(), about, input?, base)?;
                let Submission { file: path, kind, graph, prefixes, .. } = &submission;
                let staging = match &mut staging {
                    Some(staging) => staging,
                    None => staging.insert(
                        self.start(source, FirstFile { file: path, kind, graph, prefixes })?,
                    ),
                };
                staging.expand_properties(prefixes);
                if source.is_undated {
                    let (dictionary, list) =
                        (self.registry_view.dictionary(), &staging.settings().iri);
                    submission
                        .notes
                        .extend(header_notes::stated_date(dictionary, graph, list, file.date));
                }
                source.check_near_misses(staging.last_date(), file.date)?;
                let release = self.take(staging, submission, &source.lock)?;
                self.report.releases.push(release);
            }
            if let Some(staging) = &mut staging {
                self.finish(source, staging)?;
            }
            Ok(staging)
        })
    }

    pub(super) fn has_just_refused(&self) -> bool {
        self.report.releases.last().is_some_and(|last| last.outcome == ReleaseOutcome::Refused)
    }

    /// Ends a vocabulary's part in the command. Adds a note for each setting that could have no
    /// effect, such as a changed reason for a release that is already published.
    fn finish(&mut self, source: &VocabularySource, staging: &mut Staging) -> Result<()> {
        self.report.notes.extend(staging.take_notes());
        if self.has_just_refused() {
            return Ok(());
        }
        if let Some(unknown) = staging.expand_properties(&Prefixes::default()) {
            return Err(InvalidRequest::from(unknown).into());
        }
        self.report.add_notes(staging.unstored_settings(self.registry_view.dictionary_mut())?);
        let tables = source.settings.as_ref().filter(|_| source.is_folder);
        for Release { date, creator, reason, label, .. } in staging.releases() {
            let Some(stated) = tables.and_then(|file| file.releases.get(date)) else { continue };
            let pairs =
                [(&stated.creator, creator), (&stated.reason, reason), (&stated.label, label)];
            if pairs.iter().any(|(stated, kept)| stated.is_some() && stated != kept) {
                self.report.add_notes([format!(
                    "[releases.\"{date}\"] differs from what was published, which stays as it is"
                )]);
            }
        }
        Ok(())
    }

    /// Takes one file. A locked release is rebuilt under the settings in the lock, and its warnings
    /// are not reported again.
    pub(super) fn take(
        &mut self,
        staging: &mut Staging,
        mut submission: Submission<'_>,
        lock: &Lock,
    ) -> Result<ReleaseReport> {
        let (date, Self { registry_view, owners, options, .. }) = (submission.date, self);
        let for_no_change = match lock.releases.iter().find(|locked| locked.date >= date) {
            Some(next) if next.date != date => {
                staging.settings_for_no_change(registry_view, &mut submission, &next.settings)?
            }
            _ => None,
        };
        let mut report = match for_no_change.as_ref().or(lock.settings_on(date)) {
            // The maintainer has no file in which to mend the warnings of a move.
            None if submission.succeeded_by.is_some() => {
                let lenient =
                    Options { is_settled: true, review: options.review, ..Options::default() };
                staging.take(registry_view, owners, submission, &lenient)?
            }
            None => staging.take(registry_view, owners, submission, options)?,
            Some(settings) => {
                let lenient =
                    Options { deprecate_missing: true, is_settled: true, ..Options::default() };
                staging.under(settings, |staging| {
                    staging.take(registry_view, owners, submission, &lenient)
                })?
            }
        };
        locked::hold_to_lock(&mut report, lock, staging.releases());
        Ok(report)
    }

    fn import(
        &mut self,
        source: &VocabularySource,
        file: &Path,
        base: Option<&Iri>,
    ) -> Result<Staging> {
        (self.progress)(self.report.releases.len(), &file.to_string_lossy());
        let bytes = read_bytes(file)?;
        let (text, misread) = match formerly_misread(file, &bytes) {
            Some((text, refusal)) => (text, Some(refusal)),
            None => (decode(file, bytes, &mut Vec::new())?, None),
        };
        let document =
            Document::parse(file, &text, ReadOptions { base, allow_builtin_contexts: false })?;
        drop(text);
        let (graph, prefixes) =
            (document.graph(self.registry_view.dictionary_mut()), document.prefixes);
        let mut staging = self.start(
            source,
            FirstFile { file, kind: &SubmissionKind::Rdf, graph: &graph, prefixes: &prefixes },
        )?;
        staging.expand_properties(&prefixes);
        // Garbled text is taken only to repeat a history that was once imported with it.
        let is_locked_so = source
            .lock
            .adopted_settings()
            .is_some_and(|settings| !settings.edition.corrects_misreads());
        if let Some(refusal) = misread.filter(|_| !is_locked_so && staging.last_date().is_none()) {
            return Err(refusal.into());
        }
        let states_patterns = source
            .settings
            .as_ref()
            .map_or([false; 2], |file| file.states_patterns)
            .map(|is_stated| is_stated || source.lock.adopted_settings().is_some());
        let adoption = HistoryFile {
            file,
            graph,
            prefixes,
            accept_findings: source.accept_findings,
            states_patterns,
        };
        let import = |staging: &mut Staging| {
            staging.import(
                &mut self.registry_view,
                &mut self.owners,
                adoption,
                &mut self.report.inferred,
            )
        };
        let mut report = match source.lock.adopted_settings() {
            Some(settings) => staging.under(settings, import)?,
            None => import(&mut staging)?,
        };
        locked::hold_to_lock(&mut report, &source.lock, staging.releases());
        self.report.releases.push(report);
        Ok(staging)
    }

    /// Works out from the first file which vocabulary this is, and starts its staging.
    fn start(&mut self, source: &VocabularySource, first_file: FirstFile<'_>) -> Result<Staging> {
        let (settings, inferred) =
            identify::settings(&mut self.registry_view, source, first_file, self.options)?;
        crate::check::validate(&settings).map_err(InvalidRequest::from)?;
        self.report.add_notes(identify::better_list(
            &self.registry_view,
            source,
            &settings,
            first_file.graph,
        ));
        self.report.inferred.extend(inferred);
        if self.report.releases.iter().any(|release| release.vocabulary == settings.name.as_str()) {
            let (file, name) = (first_file.file.to_owned(), settings.name.to_string());
            return Err(InvalidRequest::TwoFoldersWithOneName { file, name }.into());
        }
        Ok(Staging::new(self.registry_view.find_vocabulary(settings.name.as_str()), settings))
    }

    /// Returns the path of a vocabulary's lock file, and the lock that should be written there.
    pub fn next_lock(
        &self,
        source: &VocabularySource,
        staging: &Staging,
    ) -> Result<(PathBuf, Lock)> {
        let file = source.lock_file.clone().ok_or(InvalidRequest::LockWithoutFolder)?;
        let mut lock =
            locked::lock_of(staging.releases(), |date| self.notes_for(source, date).merge);
        // The release of a move comes with the successor, which this registry may not have yet.
        let moved = source
            .lock
            .releases
            .last()
            .filter(|last| last.succeeded_by.is_some() && !lock.covers(last.date));
        lock.releases.extend(moved.cloned());
        match locked::first_without_file(&lock, source) {
            None => Ok((file, lock)),
            Some(date) => Err(InvalidRequest::LockedReleaseWithoutFile { lock: file, date }.into()),
        }
    }

    /// Chooses a release's creator and reason. For a single file, the command's options come first.
    /// For a folder, the release's own table in the settings does.
    fn notes_for(&self, source: &VocabularySource, date: Date) -> ReleaseNotes {
        if let Some(locked) = source.lock.notes_on(date) {
            return locked;
        }
        let stated = source.settings.as_ref().and_then(|file| file.releases.get(&date));
        let stated = stated.cloned().unwrap_or_default();
        let choose = |flag: &Option<String>, stated: Option<String>| match source.is_folder {
            true => stated.or(flag.clone()),
            false => flag.clone().or(stated),
        };
        ReleaseNotes {
            creator: choose(&self.options.creator, stated.creator),
            reason: choose(&self.options.reason, stated.reason),
            label: stated.label,
            merge: stated.merge || self.options.merge,
        }
    }
}
