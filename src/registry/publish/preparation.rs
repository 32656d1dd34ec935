//! The state that one publishing command keeps while it prepares the releases of all its lists.

use super::known_files::{HashedFile, LearntFile};
use super::lists::order::GroupParts;
use super::lists::{Lists, PreparedList, dependents, foreign_successors};
use super::report::{Inference, ReleaseOutcome, ReleaseReport, Report};
use super::request::{Policy, PublishRequest};
use super::retract::amend::AmendedRelease;
use super::sources::identify::{self, FirstFile};
use super::sources::{VocabularySource, locked};
use super::staging::iri_owners::IriOwners;
use super::staging::{HistoryFile, Relatives, ReleaseContext, Staging, VersionRequest};
use super::submission::Submission;
use super::submission::content::SubmittedContent;
use super::successors::{RowVerdict, SuccessorSource, SuccessorTables};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::rdf::Graph;
use crate::registry::core::contributions;
use crate::registry::lookup::users;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::lock::Lock;
use crate::settings::{FileMode, Settings, VocabularyName};
use crate::sheet::SuccessorTable;
use crate::text::{counted, some_of};
use std::path::Path;

/// The work of one command so far: the lists that it has prepared, and its report.
///
/// It starts each list's [`Staging`] and passes each release to it. A staging knows only its own
/// list, so this type supplies whatever depends on the other lists: the IRIs that they own, the
/// versions that they have, and the versions of this list that they hold.
pub struct Preparation<'a> {
    snapshot: RegistrySnapshot,
    request: &'a PublishRequest,
    lists: Lists<'a>,
    owners: IriOwners,
    /// The old release that an amendment replaces. It is set once the vocabulary has been
    /// identified.
    replaced: Option<AmendedRelease>,
    successor_tables: SuccessorTables,
    learnt_files: Vec<LearntFile>,
    report: Report,
}

/// Everything that a command has prepared, ready to be stored.
pub struct PreparedCommand<'a> {
    pub snapshot: RegistrySnapshot,
    pub lists: Vec<PreparedList<'a>>,
    pub replaced: Option<AmendedRelease>,
    pub learnt_files: Vec<LearntFile>,
    pub report: Report,
}

impl<'a> Preparation<'a> {
    pub fn new(snapshot: RegistrySnapshot, request: &'a PublishRequest) -> Self {
        Self {
            snapshot,
            request,
            lists: Lists::default(),
            owners: IriOwners::default(),
            replaced: None,
            successor_tables: SuccessorTables::default(),
            learnt_files: Vec::new(),
            report: Report::default(),
        }
    }

    pub fn request(&self) -> &'a PublishRequest {
        self.request
    }

    pub fn snapshot(&mut self) -> &mut RegistrySnapshot {
        &mut self.snapshot
    }

    pub fn lists(&self) -> &Lists<'a> {
        &self.lists
    }

    pub fn lists_mut(&mut self) -> &mut Lists<'a> {
        &mut self.lists
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    pub fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }

    /// Returns a list that `settings` name as the lender or as a part. Fails if there is no such
    /// list, or if it cannot be the lender.
    pub fn list_named_by(
        &mut self,
        settings: &Settings,
        name: &VocabularyName,
    ) -> Result<&Staging> {
        self.lists.named_by(&self.snapshot, settings, name)
    }

    /// Returns the position of a list among [`Self::lists`]. A published list that is not there yet
    /// is added first.
    pub fn position_of(&mut self, name: &VocabularyName) -> Option<usize> {
        self.lists.position(&self.snapshot, name)
    }

    /// Works out from a source's first file which vocabulary the source is for, and starts that
    /// vocabulary's staging.
    pub fn start(
        &mut self,
        source: &VocabularySource,
        first_file: FirstFile<'_>,
        group_parts: &GroupParts,
    ) -> Result<Staging> {
        let destination = &self.request.destination;
        let (mut settings, inferred) =
            identify::settings(&mut self.snapshot, source, first_file, destination)?;
        if destination.chosen.guesses_for_new {
            let note = identify::serve_if_ontology(&self.snapshot, &mut settings, first_file.graph);
            self.report.add_notes(note);
        }
        let name = settings.name.as_str();
        if let Some(actor) = &self.request.credit.actor {
            actor.require_publisher()?;
            actor.require_vocabulary(name)?;
        }
        crate::check::validate(&settings).map_err(InvalidRequest::from)?;
        group_parts.refuse_cycle(&settings)?;
        for other in settings.kind.named_lists() {
            self.list_named_by(&settings, other)?;
        }
        let advice = identify::better_list(&self.snapshot, source, &settings, first_file.graph);
        self.report.add_notes(advice);
        let advice = identify::lacking_type(&self.snapshot, source, &settings, first_file.kind);
        self.report.add_notes(advice);
        self.report.inferred.extend(inferred);
        if self.report.mentions(&settings.name) {
            let file = first_file.file.to_owned();
            return Err(
                InvalidRequest::TwoFoldersWithOneName { file, name: name.to_owned() }.into()
            );
        }
        if let Some((_, token)) = self.snapshot.waiting_settings(name)?
            && source.settings.is_some()
        {
            self.report.add_notes([format!("a new release of {name} with this settings file drops the settings that {token} has saved in a browser")]);
        }
        if self.request.amend {
            self.replaced = Some(AmendedRelease::take_from(&mut self.snapshot, source, name)?);
            if source.is_undated {
                self.report.inferred.retain(|inference| inference.what != "date");
            }
        }
        Ok(Staging::new(self.snapshot.find_vocabulary(name), settings))
    }

    /// Starts the staging of a published `vocabulary`, for a source whose first `file` has been
    /// recognised without being read.
    pub fn start_unread(
        &mut self,
        source: &VocabularySource,
        file: &Path,
        vocabulary: &Vocabulary,
        group_parts: &GroupParts,
    ) -> Result<Staging> {
        let nothing = SubmittedContent::of_graph(file, Graph::default());
        let published_in = Some(vocabulary.settings());
        self.start(
            source,
            FirstFile { published_in, ..FirstFile::of_content(&nothing) },
            group_parts,
        )
    }

    /// Notes that a file which has been parsed gives a `release`, so that it can be recognised the
    /// next time. That is stored only if the whole command succeeds.
    pub fn learn(&mut self, file: HashedFile<'_>, release: &Release) {
        if !self.request.is_dry_run() {
            self.learnt_files.extend(file.learnt(release));
        }
    }

    /// Makes a [`Submission`] from the `content` that was read for one release, by adding the date,
    /// the creator and the reason that apply to that release.
    pub fn submission_of<'f>(
        &mut self,
        source: &VocabularySource,
        staging: &Staging,
        content: SubmittedContent<'f>,
        date: Date,
    ) -> Result<Submission<'f>> {
        let successors = self.successors_of(source, staging, date)?;
        let amended = self.replaced.as_ref().map(|replaced| replaced.vocabulary.newest());
        let newest = amended.or(staging.last());
        let published = newest.map(|release| release.details.settings.sheet.list_statements());
        let has_new_list_statements =
            staging.settings().sheet.list_statements() != published.unwrap_or_default();
        let mut release_notes = source.release_notes(date, self.request);
        if release_notes.mode != FileMode::Add && content.can_only_be_added() {
            source.refuse_unmarked_addition(content.file, date)?;
            if source.lock_file.is_none() {
                release_notes.mode = FileMode::Add;
            }
        }
        let mut credits = contributions::credits(source.contributions());
        let locked =
            source.lock.release_on(date).map(|locked| locked.extras.clone()).unwrap_or_default();
        for credit in &locked.credits {
            for subject in &credit.subjects {
                let subject = self.snapshot.dictionary_mut().intern_iri(subject);
                credits.insert(subject, (credit.creator.clone(), credit.reason.clone()));
            }
        }
        let submission = Submission {
            credits,
            takes_list_statements: source.settings.is_none() && has_new_list_statements,
            wording: self.request.reporting.wording,
            successors,
            locked,
            edited_part: source.graph_release().and_then(|release| release.edited_part.clone()),
            ..Submission::new(content, date, release_notes, source.provenance())
        };
        match &self.replaced {
            Some(replaced) => {
                replaced.fit(&mut self.snapshot, source, staging.settings(), submission)
            }
            None => Ok(submission),
        }
    }

    /// Says where the release of a `date` gets its successors. One that has been published keeps
    /// those that it had. A new one has the table that its settings name, or else the request's.
    pub fn successors_of(
        &mut self,
        source: &VocabularySource,
        staging: &Staging,
        date: Date,
    ) -> Result<SuccessorSource> {
        let locked = source.lock.release_on(date).map(|locked| &locked.extras.successors);
        let published = staging.published_on(date).map(|release| &release.details.successors);
        let named = source.settings.as_ref().and_then(|file| file.successor_tables.get(&date));
        if let Some(recorded) = locked.or(published) {
            if let Some(file) = named.filter(|_| recorded.is_empty()) {
                let file = file.display();
                self.report.add_notes([format!(
                    "{file} is not used, because the release of {date} was published without it; name it for the next release instead"
                )]);
            }
            return Ok(SuccessorSource::Recorded(recorded.clone()));
        }
        Ok(match named.or(self.request.successors.as_ref()) {
            Some(file) if !source.lock.covers(date) => {
                SuccessorSource::Table(self.successor_tables.open(file)?)
            }
            _ => SuccessorSource::default(),
        })
    }

    /// Records what a release or a move has made of the rows of a successor table.
    pub fn record_rows(&mut self, table: &SuccessorTable, verdicts: Vec<RowVerdict>) {
        self.successor_tables.record(table, verdicts);
    }

    /// Passes a list's next release to its staging, under the policy that applies to that release.
    pub fn take(
        &mut self,
        staging: &mut Staging,
        submission: &Submission<'_>,
        source: &VocabularySource,
    ) -> Result<ReleaseReport> {
        let lock = &source.lock;
        let date = submission.date;
        let mut neighbours = Graph::default();
        if staging.last_date() < Some(date) {
            let settings = lock.settings_on(date).unwrap_or(staging.settings());
            neighbours = self.lists.neighbours(&mut self.snapshot, settings, &[], Some(date))?;
        }
        let locked_settings = self.locked_settings(staging, submission, lock)?;
        let policy = if locked_settings.is_some() {
            Policy::Rebuilt
        } else if submission.provenance.is_derived() {
            Policy::Derived
        } else {
            self.request.policy
        };
        let is_judged = policy.is_new() && staging.last_date() < Some(date);
        let outside =
            is_judged.then(|| source.outside_releases(staging.releases(), submission)).flatten();
        let amended = self.replaced.as_ref().map(|replaced| &*replaced.vocabulary);
        let context = ReleaseContext {
            outside: outside.as_ref(),
            neighbours: &neighbours,
            policy,
            with_differences: self.request.reporting.with_differences && policy != Policy::Rebuilt,
            version: self.request.version.as_ref().map(|choice| VersionRequest { choice, amended }),
        };
        let mut take = |staging: &mut Staging| {
            staging.take(&mut self.snapshot, &mut self.owners, submission, context)
        };
        let mut report = match &locked_settings {
            Some(settings) => staging.under(settings, take)?,
            None => take(staging)?,
        };
        if let SuccessorSource::Table(table) = &submission.successors {
            self.record_rows(table, std::mem::take(&mut report.successor_rows));
        }
        if report.outcome == ReleaseOutcome::New {
            self.protect_dependents(staging.settings(), &mut report)?;
        }
        locked::hold_to_lock(&mut report, lock, staging);
        Ok(report)
    }

    /// Returns the settings under which a file was read when it was first published, if it is dated
    /// on or before the last release in the lock. Returns `None` if the file has to be judged as a
    /// new release.
    fn locked_settings(
        &mut self,
        staging: &mut Staging,
        submission: &Submission<'_>,
        lock: &Lock,
    ) -> Result<Option<Settings>> {
        let date = submission.date;
        let next = lock.releases.iter().find(|locked| locked.date >= date);
        if let Some(next) = next
            && next.date != date
        {
            // The lock has later releases, but none of this file's date. That is allowed only if
            // the file changes nothing, and so made no release.
            let found =
                staging.settings_for_no_change(&mut self.snapshot, submission, &next.settings)?;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(lock.settings_on(date).cloned())
    }

    /// Marks a new release as refused in its `report`, if it would alter a published version of a
    /// group that holds the list, or of a list that borrows from it.
    fn protect_dependents(
        &mut self,
        settings: &Settings,
        report: &mut ReleaseReport,
    ) -> Result<()> {
        let replaced = self.replaced.as_ref().map(|replaced| replaced.iris.as_slice());
        if let Some(finding) = dependents::refusal(&mut self.snapshot, settings, report, replaced)?
        {
            report.refuse(finding);
        } else {
            self.report.add_notes(dependents::notes(&mut self.snapshot, settings, report)?);
        }
        Ok(())
    }

    /// Looks up the lender or the parts of a list whose history is being imported. `former` names
    /// the parts that a group no longer has.
    pub fn relatives_of(
        &mut self,
        settings: &Settings,
        former: &[VocabularyName],
    ) -> Result<Relatives> {
        let neighbours = self.lists.neighbours(&mut self.snapshot, settings, former, None)?;
        let mut parts = Vec::new();
        for name in settings.kind.parts().iter().chain(former) {
            let iri = &self.lists.named_by(&self.snapshot, settings, name)?.settings().iri;
            parts.push((name.clone(), self.snapshot.dictionary_mut().intern_iri(iri)));
        }
        Ok(Relatives { neighbours, parts })
    }

    /// Passes an existing history to a list's staging. The settings that are inferred from the
    /// history are added to `inferred`.
    pub fn import(
        &mut self,
        staging: &mut Staging,
        history: HistoryFile<'_>,
        inferred: &mut Vec<Inference>,
    ) -> Result<ReleaseReport> {
        staging.import(&mut self.snapshot, &mut self.owners, history, inferred)
    }

    /// Adds a note for each successor in a new release that does not exist: its IRI is in another
    /// list's namespace, but that list has no such term.
    pub fn note_foreign_successors(&mut self) -> Result<()> {
        let notes = foreign_successors::notes(&mut self.snapshot, &mut self.lists)?;
        self.report.add_notes(notes);
        Ok(())
    }

    /// In a dry run, adds a note for each other vocabulary that uses a term that a new release deprecates.
    pub fn note_users_of_deprecated_terms(&mut self) -> Result<()> {
        if !self.request.is_dry_run() {
            return Ok(());
        }
        let mut notes = Vec::new();
        for release in &self.report.releases {
            let Some(effect) = release.effect.as_ref().filter(|_| !release.kind.borrows()) else {
                continue;
            };
            for (user, terms) in
                users::of(&mut self.snapshot, &release.vocabulary, &effect.deprecated)?
            {
                let count = counted(terms.len(), "term");
                let terms = some_of(terms.into_iter().map(|term| format!("<{term}>")), 10);
                notes.push(format!("the vocabulary {user} uses {count} that this deprecates, so tell its maintainers: {terms}"));
            }
        }
        self.report.add_notes(notes);
        Ok(())
    }

    /// Ends the preparation, and returns everything that is to be stored. If the command amends a
    /// release, the new release is first compared with the one that it replaces.
    pub fn finish(self) -> Result<PreparedCommand<'a>> {
        let Self { mut snapshot, request, lists, replaced, learnt_files, mut report, .. } = self;
        let mut tables = self.successor_tables;
        if let Some(file) = &request.successors {
            tables.open(file)?;
        }
        tables.refuse_faults()?;
        if report.has_any_refusal() {
            report.add_notes(tables.notes_on_unknown_terms());
        } else {
            report.notes_on_tables = tables.notes()?;
            report.add_notes(report.notes_on_tables.clone());
        }
        if let Some(replaced) = &replaced
            && !report.has_any_refusal()
        {
            replaced.compare(&mut snapshot, &lists, &mut report)?;
        }
        Ok(PreparedCommand { snapshot, lists: lists.prepared, replaced, learnt_files, report })
    }
}
