//! Prepares one list for publishing. It first imports the list's history, if one was given, and then
//! prepares its releases in order of date.

use super::import::history;
use super::known_files::{self, HashedFile};
use super::lists::order::GroupParts;
use super::preparation::Preparation;
use super::report::ReleaseOutcome;
use super::sources::identify::{self, FirstFile};
use super::sources::working::{self, WorkingFiles};
use super::sources::{GivenGraph, VocabularySource, locked};
use super::staging::Staging;
use super::submission::content::{Remarks, SubmissionKind, SubmittedContent};
use super::submission::release_file::with_any_readers;
use super::submission::{Provenance, Submission};
use super::{groups, header_notes, settings_notes};
use crate::check;
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::rdf::{Graph, Iri, Prefixes};
use crate::read::{ReadError, ReadOptions, ReaderChoice};
use crate::settings::confirmations;
use std::path::Path;
use std::sync::mpsc;

/// Prepares one vocabulary's imported history, if it has one, and then its releases. It stops at
/// the first refusal. Returns `None` if the input is refused before any file has shown which
/// vocabulary it is for.
pub fn prepare(
    preparation: &mut Preparation<'_>,
    source: &VocabularySource,
    group_parts: &GroupParts,
    on_file: &dyn Fn(usize, &str),
) -> Result<Option<Staging>> {
    let report = preparation.report_mut();
    report.add_notes(source.notes.iter().cloned());
    report.inferred.extend(source.inferred.iter().cloned());
    if let Some(refusal) = locked::refusal_before_reading(source) {
        report.releases.push(refusal);
        return Ok(None);
    }
    let name = source.settings.as_ref().map(|file| file.settings.name.as_str());
    if name.is_some_and(|name| preparation.snapshot().find_vocabulary(name).is_none()) {
        preparation.report_mut().add_notes(working::note_on_stale_copy(source));
    }
    let destination = &preparation.request().destination;
    let namespace = identify::namespace(preparation.snapshot(), source, destination);
    let base = namespace.as_deref();
    let mut list = ListInProgress { preparation, source, group_parts, on_file, staging: None };
    if let Some(file) = &source.history {
        list.announce(file);
        list.staging = Some(history::import(list.preparation, source, file, base, group_parts)?);
    }
    if let Some(GivenGraph { release, date }) = &source.graph {
        let content = SubmittedContent::of_graph(Path::new(release.name), release.graph.clone());
        let remarks = Remarks { claims: release.claims.clone(), ..Remarks::default() };
        list.take(content.with_remarks(remarks), *date, source.provenance())?;
    }
    list.take_files(base)?;
    if let Some(working) = &source.working
        && !list.is_refused()
    {
        list.take_working_files(working, base)?;
    }
    list.finish()
}

/// One list whose files are being read and prepared.
struct ListInProgress<'p, 'a> {
    preparation: &'p mut Preparation<'a>,
    source: &'p VocabularySource,
    group_parts: &'p GroupParts,
    on_file: &'p dyn Fn(usize, &str),
    /// The releases prepared so far. This is `None` until the first file has shown which vocabulary
    /// the input is for.
    staging: Option<Staging>,
}

impl ListInProgress<'_, '_> {
    fn announce(&self, file: &Path) {
        (self.on_file)(self.preparation.report().releases.len(), &file.to_string_lossy());
    }

    fn is_refused(&self) -> bool {
        let report = self.preparation.report();
        self.staging
            .as_ref()
            .is_some_and(|staging| report.has_just_refused(&staging.settings().name))
    }

    /// Prepares the release of each of the source's files, and reads those that are not known to be
    /// published. Relative IRIs in the files are resolved against `base`.
    fn take_files(&mut self, base: Option<&Iri>) -> Result<()> {
        let source = self.source;
        let files = &source.files;
        let request = self.preparation.request();
        let dated = files.iter().map(|file| (file.path.as_path(), Some(file.date)));
        let hashed = HashedFile::all(dated, source, request);
        let are_known = self.recognise(&hashed)?;
        let options = ReadOptions::with_base(base);
        let unknown = files.iter().zip(&are_known).filter(|(_, is_known)| !**is_known);
        let unknown =
            Vec::from_iter(unknown.map(|(file, _)| (file, self.likely_readers(file.date))));
        let may_be_old = self.may_have_former_readers();
        std::thread::scope(|threads| {
            // Parsing takes about as long as all the other steps, so another thread parses the next
            // file meanwhile.
            let (sender, inputs) = mpsc::sync_channel(1);
            threads.spawn(crate::limits::inherited(move || {
                for (file, likely) in unknown {
                    let read = |readers| match request.parsed.get(&file.path, options, readers) {
                        Some(input) => Ok(input),
                        None => file.read(options.with_readers(readers)),
                    };
                    let input =
                        if may_be_old { with_any_readers(likely, read) } else { read(likely) };
                    if sender.send(input).is_err() {
                        break;
                    }
                }
            }));
            for ((file, hashed), is_known) in files.iter().zip(hashed).zip(are_known) {
                if self.is_refused() {
                    break;
                }
                self.announce(&file.path);
                if is_known {
                    let nothing = SubmittedContent::of_graph(&file.path, Graph::default());
                    self.take(nothing, file.date, Provenance::KnownFile)?;
                    continue;
                }
                let Ok(input) = inputs.recv() else { break };
                let dictionary = self.preparation.snapshot().dictionary_mut();
                let content = SubmittedContent::of_file(dictionary, file, input?, options)?;
                self.take(content, file.date, Provenance::File)?;
                let releases = self.staging.iter().flat_map(Staging::releases);
                let in_force = releases.take_while(|release| release.date <= file.date).last();
                if let Some((hashed, in_force)) = hashed.zip(in_force) {
                    self.preparation.learn(hashed, in_force);
                }
            }
            Ok(())
        })
    }

    /// Says for each of the source's files whether it is known to give what was published for its
    /// date. If the first one is, this starts the staging, which would otherwise need its content.
    fn recognise(&mut self, hashed: &[Option<HashedFile<'_>>]) -> Result<Vec<bool>> {
        let source = self.source;
        let request = self.preparation.request();
        let snapshot = self.preparation.snapshot();
        let vocabulary = match (&self.staging, hashed.first()) {
            (Some(staging), _) => snapshot.find_vocabulary(staging.settings().name.as_str()),
            (None, Some(Some(first))) => {
                known_files::vocabulary_of(snapshot, source, request, first)?
            }
            (None, _) => None,
        };
        let Some(vocabulary) = vocabulary else { return Ok(vec![false; hashed.len()]) };
        let mut are_known = Vec::new();
        for (file, hashed) in source.files.iter().zip(hashed) {
            // A later file changed nothing so far, but with today's settings it may.
            let is_past = file.date <= vocabulary.newest().date;
            are_known.push(match (hashed, vocabulary.until(Some(file.date)).last()) {
                (Some(hashed), Some(in_force)) if is_past => hashed.gives(snapshot, in_force)?,
                _ => false,
            });
        }
        if self.staging.is_none() && are_known.first() == Some(&true) {
            let file = &source.files[0].path;
            self.staging =
                Some(self.preparation.start_unread(source, file, &vocabulary, self.group_parts)?);
        }
        Ok(are_known)
    }

    /// Whether any release in the lock or in the registry was read by former readers. If none was,
    /// a file that the newest readers refuse need not be tried with those.
    fn may_have_former_readers(&mut self) -> bool {
        let locked = self.source.lock.releases.iter().map(|release| &release.settings);
        let vocabularies = self.preparation.snapshot().vocabularies().iter();
        let first_releases =
            vocabularies.map(|vocabulary| &vocabulary.releases[0].details.settings);
        locked
            .chain(first_releases)
            .any(|settings| settings.reader_choice() != ReaderChoice::NEWEST)
    }

    /// Guesses which version of the readers applies to the release file of a day, before any file
    /// has been read. If the guess is wrong, the file is read again later.
    fn likely_readers(&mut self, date: Date) -> ReaderChoice {
        if let Some(locked) = self.source.lock.settings_on(date) {
            return locked.reader_choice();
        }
        let stated = self.source.stated_settings().map(|settings| &settings.name);
        let name = stated.or(self.preparation.request().destination.vocabulary.as_ref());
        let vocabulary =
            name.and_then(|name| self.preparation.snapshot().find_vocabulary(name.as_str()));
        let mut releases = vocabulary.iter().flat_map(|vocabulary| &vocabulary.releases);
        let next = releases.find(|release| release.date >= date);
        next.map_or(ReaderChoice::NEWEST, |release| release.details.settings.reader_choice())
    }

    /// Prepares a release from the working files, if they differ from the last release.
    fn take_working_files(&mut self, working: &WorkingFiles, base: Option<&Iri>) -> Result<()> {
        let file = &working.file;
        self.announce(&file.path);
        let options = ReadOptions::with_base(base);
        let dictionary = self.preparation.snapshot().dictionary_mut();
        let content = SubmittedContent::of_file(dictionary, file, file.read(options)?, options)?;
        if matches!(content.kind(), SubmissionKind::Changes(_)) {
            let cause = "it is a patch, but a `source` must hold the whole vocabulary";
            return Err(ReadError::new(&file.path, cause).into());
        }
        let source = self.source;
        let request = self.preparation.request();
        let mut staging = self.take_staging(&content)?;

        // The files are compared with the last release even if the wanted day is taken, since that
        // is no fault if they have not changed.
        let wanted = request.date.unwrap_or(file.date);
        let last = staging.last_date().max(source.last_date());
        let date = last.map_or(wanted, |last| wanted.max(last.next()));
        let mut submission = self.preparation.submission_of(source, &staging, content, date)?;
        submission.provenance = Provenance::WorkingFiles;
        submission.release_notes = working.notes.clone().or(submission.release_notes);
        self.submit(&mut staging, &submission)?;

        let report = self.preparation.report_mut();
        if report.releases.last().is_some_and(|last| last.outcome == ReleaseOutcome::Unchanged)
            && let Some(last) = staging.last_date()
        {
            let file = file.path.display();
            report.add_notes([format!(
                "{file} says the same as the release of {last}, so it makes no new one"
            )]);
        }
        let needs_the_day = request.date.is_some() || !request.is_dry_run();
        if !needs_the_day && date != wanted && staging.last_date() == Some(date) {
            report.add_notes([format!(
                "a day can have only one release, so this one cannot be made before {date}"
            )]);
        }
        if let Some(report) = self.preparation.report_mut().releases.last_mut()
            && let Some(last) = last.filter(|_| date != wanted && needs_the_day)
        {
            report.date = wanted;
            if report.outcome == ReleaseOutcome::New {
                report.refuse(check::release::day_taken(staging.settings(), last, wanted));
            }
        }
        self.staging = Some(staging);
        Ok(())
    }

    /// Moves the staging out of `self`, and first starts it if `content` is the first file.
    fn take_staging(&mut self, content: &SubmittedContent<'_>) -> Result<Staging> {
        let mut staging = match self.staging.take() {
            Some(staging) => staging,
            None => {
                let first_file = FirstFile::of_content(content);
                self.preparation.start(self.source, first_file, self.group_parts)?
            }
        };
        staging.expand_properties(content.prefixes());
        Ok(staging)
    }

    /// Prepares the release of a `date` from a file's `content`.
    fn take(
        &mut self,
        content: SubmittedContent<'_>,
        date: Date,
        provenance: Provenance,
    ) -> Result<()> {
        let source = self.source;
        let mut staging = self.take_staging(&content)?;
        let mut submission = self.preparation.submission_of(source, &staging, content, date)?;
        if provenance == Provenance::KnownFile {
            submission.provenance = provenance;
        }
        let date = submission.date;
        if source.is_undated {
            let dictionary = self.preparation.snapshot().dictionary();
            let list = &staging.settings().iri;
            let note =
                header_notes::stated_date(dictionary, submission.content.graph(), list, date);
            submission.content.add_notes(note);
        }
        self.submit(&mut staging, &submission)?;
        self.staging = Some(staging);
        Ok(())
    }

    /// Passes a submission to the staging. If the list is a group, it first gets any releases that
    /// it still lacks for earlier days on which one of its parts had a release.
    fn submit(&mut self, staging: &mut Staging, submission: &Submission<'_>) -> Result<()> {
        let source = self.source;
        source.check_near_misses(staging.last_date(), submission.date)?;
        groups::follow_parts(self.preparation, staging, source, Some(submission.date))?;
        if !self.preparation.report().has_just_refused(&staging.settings().name) {
            let release = self.preparation.take(staging, submission, source)?;
            self.preparation.report_mut().releases.push(release);
        }
        Ok(())
    }

    /// Ends the work on this list. A group gets its remaining releases, and the list's notes are
    /// added to the report.
    fn finish(self) -> Result<Option<Staging>> {
        let Self { preparation, source, group_parts, staging, .. } = self;
        let mut staging = match staging {
            Some(staging) => staging,
            // A group's folder may have no release file, and hold only its settings.
            None if source.is_group() => {
                let file = source.settings_path();
                let nothing = SubmittedContent::of_graph(&file, Graph::default());
                preparation.start(source, FirstFile::of_content(&nothing), group_parts)?
            }
            None => return Ok(None),
        };
        let name = staging.settings().name.clone();
        if !preparation.report().has_just_refused(&name) {
            groups::follow_parts(preparation, &mut staging, source, None)?;
            groups::report_if_idle(preparation.report_mut(), source, &staging)?;
        }
        preparation.report_mut().notes.extend(staging.take_notes());
        if !preparation.report().has_just_refused(&name) {
            if source.is_folder && staging.last().is_some() {
                staging.confirm(preparation.snapshot(), confirmations::read(&source.folder())?)?;
            }
            preparation.report_mut().confirmed += staging.confirmed();
            note_idle_settings(preparation, source, &mut staging)?;
            preparation.report_mut().notes.extend(source.note_on_lacking(staging.releases()));
        }
        Ok(Some(staging))
    }
}

/// Adds a note for each setting that has had no effect, such as a changed reason for a release that
/// is already published. Fails if a setting uses a prefix that no file has declared.
fn note_idle_settings(
    preparation: &mut Preparation<'_>,
    source: &VocabularySource,
    staging: &mut Staging,
) -> Result<()> {
    if let Some(unknown) = staging.expand_properties(&Prefixes::default()) {
        return Err(InvalidRequest::from(unknown).into());
    }
    let unstored = staging.unstored_settings(preparation.snapshot().dictionary_mut())?;
    preparation.report_mut().add_notes(unstored.into_iter().chain(staging.dropped_house_rules()));
    if let Some(file) = &source.settings
        && source.is_folder
    {
        let releases = Vec::from_iter(staging.releases());
        preparation.report_mut().add_notes(settings_notes::unused_tables(file, &releases));
    }
    Ok(())
}
