//! Preparing the vocabularies of one command, one file after another.

use super::amend::Replaced;
use super::identify::{self, FirstFile};
use super::iri_owners::IriOwners;
use super::neighbours::{Lists, Prepared};
use super::order::{GroupParts, Turn, settings_of};
use super::release_file::with_any_readers;
use super::sibling::Siblings;
use super::sources::VocabularySource;
use super::staging::Staging;
use super::submission::Submission;
use super::{
    Options, ReleaseOutcome, ReleaseReport, Report, dependents, header_notes, locked, moves,
    settings_notes,
};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::rdf::{Digest, Prefixes};
use crate::read::{ReadOptions, Readers};
use crate::registry::RegistrySnapshot;
use crate::registry::datasets::drafts;
use crate::settings::lock::Lock;
use crate::settings::{ReleaseNotes, VocabularyName};
use std::path::PathBuf;
use std::sync::mpsc;

/// What one command's vocabularies share while they are prepared.
pub struct Batch<'a> {
    pub snapshot: RegistrySnapshot,
    pub options: &'a Options,
    pub owners: IriOwners,
    pub lists: Lists<'a>,
    pub group_parts: GroupParts,
    pub report: Report,
    /// The release that is being amended, once the vocabulary is known.
    pub replaced: Option<Replaced>,
    /// The folders beside the command's own, once a group has needed them.
    pub siblings: Option<Siblings>,
    pub progress: &'a dyn Fn(usize, &str),
}

impl<'a> Batch<'a> {
    /// Fails if the draft that the options name is out of date.
    pub fn new(
        snapshot: RegistrySnapshot,
        options: &'a Options,
        progress: &'a dyn Fn(usize, &str),
    ) -> Result<Self> {
        let mut report = Report::default();
        if let Some(draft) = &options.draft {
            if let Some(name) = &options.vocabulary {
                drafts::require_current(&snapshot, draft, name.as_str())?;
            }
            report.add_notes(drafts::unpublished_graphs(&snapshot, draft)?);
        }
        Ok(Self {
            snapshot,
            options,
            owners: IriOwners::default(),
            lists: Lists::default(),
            group_parts: GroupParts::default(),
            report,
            replaced: None,
            siblings: None,
            progress,
        })
    }

    /// Prepares each source, and each published group that holds one of them.
    pub fn prepare_all(&mut self, sources: &'a [VocabularySource]) -> Result<()> {
        self.group_parts = GroupParts::of(&self.snapshot, sources.iter().filter_map(settings_of));
        for turn in self.group_parts.turns(sources) {
            // After a refusal, a list that builds on others would only report the consequences.
            if turn.builds_on_others() && self.has_any_refusal() {
                break;
            }
            let source = match turn {
                Turn::Source(source) => source,
                Turn::Follower(name) => {
                    self.follow(&name, sources)?;
                    continue;
                }
            };
            let Some(mut staging) = self.prepare(source)? else { continue };
            self.retire_predecessor(&staging)?;
            if !moves::is_succeeded_in(sources, &staging.settings().name) {
                staging.finish();
            }
            self.lists.prepared.push(Prepared { source: Some(source), staging });
        }
        if !self.has_any_refusal() {
            self.note_foreign_successors()?;
        }
        Ok(())
    }

    /// Takes a vocabulary's history and releases in order, as far as the first that is refused.
    fn prepare(&mut self, source: &VocabularySource) -> Result<Option<Staging>> {
        if let Some(release) = &source.proposed {
            return self.prepare_proposed(source, release).map(Some);
        }
        self.report.add_notes(source.notes.iter().cloned());
        self.report.inferred.extend(source.inferred.iter().cloned());
        if let Some(refusal) = locked::refusal_before_reading(source) {
            self.report.releases.push(refusal);
            return Ok(None);
        }
        let base = identify::namespace(&self.snapshot, source, self.options);
        let base = base.as_deref();
        let mut staging =
            source.history.as_deref().map(|file| self.import(source, file, base)).transpose()?;
        let read_options = ReadOptions::with_base(base);
        let likely_readers =
            Vec::from_iter(source.files.iter().map(|file| self.likely_readers(source, file.date)));
        std::thread::scope(|scope| {
            // Parsing takes about as long as all the other steps, so another thread parses the next
            // file meanwhile.
            let (sender, inputs) = mpsc::sync_channel(1);
            scope.spawn(move || {
                for (file, likely) in source.files.iter().zip(likely_readers) {
                    let read = |readers| file.read(read_options.with_readers(readers));
                    if sender.send(with_any_readers(likely, read)).is_err() {
                        break;
                    }
                }
            });
            for file in &source.files {
                if staging
                    .as_ref()
                    .is_some_and(|staging| self.has_refused(&staging.settings().name))
                {
                    break;
                }
                (self.progress)(self.report.releases.len(), &file.path.to_string_lossy());
                let Ok(input) = inputs.recv() else { break };
                let about = (file.path.as_path(), file.date, self.notes_for(source, file.date));
                let mut submission =
                    Submission::new(self.snapshot.dictionary_mut(), about, input?, base)?;
                submission.may_read_again(file, read_options);
                let Submission { file: path, kind, graph, prefixes, .. } = &submission;
                let staging = match &mut staging {
                    Some(staging) => staging,
                    None => staging.insert(
                        self.start(source, FirstFile { file: path, kind, graph, prefixes })?,
                    ),
                };
                staging.expand_properties(prefixes);
                self.adjust(source, staging, &mut submission)?;
                let date = submission.date;
                if source.is_undated {
                    let dictionary = self.snapshot.dictionary();
                    let list = &staging.settings().iri;
                    submission.notes.extend(header_notes::stated_date(
                        dictionary,
                        &submission.graph,
                        list,
                        date,
                    ));
                }
                source.check_near_misses(staging.last_date(), date)?;
                if !self.follow_parts(staging, source, Some(date))? {
                    break;
                }
                let release = self.take(staging, submission, &source.lock)?;
                self.report.releases.push(release);
            }
            if staging.is_none() && source.is_group() {
                staging = Some(self.start_without_file(source)?);
            }
            if let Some(staging) = &mut staging {
                self.finish(source, staging)?;
            }
            Ok(staging)
        })
    }

    /// Returns the readers that read a day's file, as far as that is known before any file is read.
    fn likely_readers(&self, source: &VocabularySource, date: Date) -> Readers {
        let published = || {
            let stated = source.settings.as_ref().map(|file| &file.settings.name);
            let name = stated.or(self.options.vocabulary.as_ref())?;
            let vocabulary = self.snapshot.find_vocabulary(name.as_str())?;
            let release = vocabulary.releases.iter().find(|release| release.date >= date)?;
            Some(release.details.settings.readers)
        };
        let locked = source.lock.settings_on(date).map(|settings| settings.readers);
        locked.or_else(published).unwrap_or(Readers::NEWEST)
    }

    /// Prepares a submission for what the command does besides publishing it.
    pub(super) fn adjust(
        &mut self,
        source: &VocabularySource,
        staging: &Staging,
        submission: &mut Submission<'_>,
    ) -> Result<()> {
        submission.wording = self.options.wording.unwrap_or(submission.wording);
        let newest =
            self.replaced.as_ref().map(|replaced| replaced.vocabulary.newest()).or(staging.last());
        let stated = newest
            .map(|release| release.details.settings.sheet.list_statements())
            .unwrap_or_default();
        submission.takes_list_statements =
            source.settings.is_none() && staging.settings().sheet.list_statements() != stated;
        self.fit_to_replaced(source, staging.settings(), submission)
    }

    /// Hashes the releases that come from the command's own files. It is empty after a refusal.
    pub(super) fn fingerprint(&self) -> String {
        if let Some(release) =
            self.lists.prepared.iter().find_map(|prepared| prepared.source?.proposed.as_ref())
        {
            return release.basis.clone();
        }

        if self.has_any_refusal() {
            return String::new();
        }
        let own = self.lists.prepared.iter().filter(|prepared| prepared.source.is_some());
        let replaced =
            self.replaced.iter().map(|replaced| replaced.vocabulary.newest().id.to_string());
        Digest::of_parts(own.flat_map(|prepared| prepared.staging.identity()).chain(replaced))
            .uuid()
    }

    pub(super) fn has_refused(&self, name: &VocabularyName) -> bool {
        self.report.releases.last().is_some_and(|last| {
            last.outcome == ReleaseOutcome::Refused && last.vocabulary == name.as_str()
        })
    }

    pub(super) fn has_any_refusal(&self) -> bool {
        self.report.releases.iter().any(|release| release.outcome == ReleaseOutcome::Refused)
    }

    /// Ends a vocabulary's part in the command. Adds a note for each setting that could have no
    /// effect, such as a changed reason for a release that is already published.
    fn finish(&mut self, source: &VocabularySource, staging: &mut Staging) -> Result<()> {
        let name = &staging.settings().name.clone();
        if !self.has_refused(name) {
            self.follow_parts(staging, source, None)?;
            self.report_idle_group(source, staging)?;
        }
        self.report.notes.extend(staging.take_notes());
        if self.has_refused(name) {
            return Ok(());
        }
        if let Some(unknown) = staging.expand_properties(&Prefixes::default()) {
            return Err(InvalidRequest::from(unknown).into());
        }
        self.report.add_notes(staging.unstored_settings(self.snapshot.dictionary_mut())?);
        if let Some(file) = source.settings.as_ref().filter(|_| source.is_folder) {
            self.report.add_notes(settings_notes::unused_tables(
                file,
                &Vec::from_iter(staging.releases()),
            ));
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
        let date = submission.date;
        let Self { snapshot, owners, options, lists, replaced, .. } = &mut *self;
        if staging.last_date() < Some(date) {
            let settings = lock.settings_on(date).unwrap_or(staging.settings());
            submission.neighbours = lists.neighbours(snapshot, settings, &[], Some(date))?;
        }
        let for_no_change = match lock.releases.iter().find(|locked| locked.date >= date) {
            Some(next) if next.date != date => {
                staging.settings_for_no_change(snapshot, &mut submission, &next.settings)?
            }
            _ => None,
        };
        let mut report = match for_no_change.as_ref().or(lock.settings_on(date)) {
            // The maintainer has no file in which to mend the warnings of a move, or of a group
            // that follows its parts.
            None if submission.succeeded_by.is_some() || submission.is_from_parts => {
                let lenient =
                    Options { is_settled: true, review: options.review, ..Options::default() };
                staging.take(snapshot, owners, submission, &lenient)?
            }
            None => staging.take(snapshot, owners, submission, options)?,
            Some(settings) => {
                let lenient =
                    Options { deprecate_missing: true, is_settled: true, ..Options::default() };
                staging.under(settings, |staging| {
                    staging.take(snapshot, owners, submission, &lenient)
                })?
            }
        };
        if report.outcome == ReleaseOutcome::New {
            match dependents::refusal(snapshot, staging.settings(), &report, replaced.as_ref())? {
                Some(finding) => {
                    report.outcome = ReleaseOutcome::Refused;
                    report.effect = None;
                    report.findings = vec![finding];
                }
                None => {
                    let notes = dependents::notes(snapshot, staging.settings(), &report)?;
                    self.report.add_notes(notes);
                }
            }
        }
        locked::hold_to_lock(&mut report, lock, staging.releases());
        Ok(report)
    }

    /// Works out from the first file which vocabulary this is, and starts its staging.
    pub(super) fn start(
        &mut self,
        source: &VocabularySource,
        first_file: FirstFile<'_>,
    ) -> Result<Staging> {
        let (settings, inferred) =
            identify::settings(&mut self.snapshot, source, first_file, self.options)?;
        if let Some(actor) = &self.options.actor {
            actor.require_publisher()?;
            actor.require_vocabulary(settings.name.as_str())?;
        }
        crate::check::validate(&settings).map_err(InvalidRequest::from)?;
        self.group_parts.refuse_cycle(&settings)?;
        for name in settings.kind.named_lists() {
            self.lists.named_by(&self.snapshot, &settings, name)?;
        }
        self.report.add_notes(identify::better_list(
            &self.snapshot,
            source,
            &settings,
            first_file.graph,
        ));
        self.report.inferred.extend(inferred);
        if self.report.releases.iter().any(|release| release.vocabulary == settings.name.as_str()) {
            let file = first_file.file.to_owned();
            let name = settings.name.to_string();
            return Err(InvalidRequest::TwoFoldersWithOneName { file, name }.into());
        }
        if let Some((_, token)) = self
            .snapshot
            .waiting_settings(settings.name.as_str())?
            .filter(|_| source.settings.is_some())
        {
            self.report.add_notes([format!("a new release of {} with this settings file drops the settings that {token} has saved in a browser", settings.name)]);
        }
        if self.options.amend {
            self.start_amending(source, &settings)?;
        }
        Ok(Staging::new(self.snapshot.find_vocabulary(settings.name.as_str()), settings))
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
        let choose = |flag: &Option<String>, stated: Option<String>| {
            if source.is_folder { stated.or(flag.clone()) } else { flag.clone().or(stated) }
        };
        ReleaseNotes {
            creator: choose(&self.options.creator, stated.creator),
            reason: choose(&self.options.reason, stated.reason),
            label: stated.label,
            merge: stated.merge || self.options.merge,
        }
    }
}
