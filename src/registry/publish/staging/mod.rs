//! One vocabulary's releases, prepared but not yet written.

mod baseline;
mod excerpt;
mod import;
pub mod iri_owners;
mod moves;
mod next;
mod next_check;
mod next_content;
mod next_report;
mod next_successors;
mod next_version;
mod outline;
mod revert;
mod translations;
mod undoing;
mod version_iris;

pub use import::{HistoryFile, Relatives, digest_of as history_digest};
pub use next_version::VersionRequest;
pub use undoing::OutsideReleases;

use super::folders::ReleaseChange;
use super::report::{Note, ReleaseEffect, ReleaseOutcome, ReleaseReport};
use super::request::Policy;
use super::submission::content::Remarks;
use super::submission::{Provenance, Submission, replay};
use crate::change::Delta;
use crate::check::{self, Finding, KnownFindings, Views};
use crate::confirmation::Confirmation;
use crate::date::Date;
use crate::error::{Error, Result};
use crate::hint::Hint;
use crate::ids::VersionId;
use crate::model::{ChangeLog, History, HistoryDelta, Part, Scope, module_graph_iri};
use crate::rdf::{Dictionary, Digest, Graph, GraphName, Id, Prefixes};
use crate::registry::core::release::Details;
use crate::registry::{Actor, RegistrySnapshot, Release, Vocabulary};
use crate::settings::{HouseRule, ReleaseNotes, Settings, UnknownPrefix};
use crate::store::{Anchor, GraphChange, Transaction, VersionInfo};
use crate::text::some_of;
use baseline::{Baseline, Extent};
use iri_owners::{CLAIMING_PARTS, IriOwners, is_claimed};
use std::collections::BTreeSet;
use std::sync::Arc;

/// What happens to a submission that is not refused.
enum Admission {
    /// The submission becomes a new release. This holds what it changes, and the findings that it
    /// introduces.
    Accept(Box<ReleaseEffect>, Vec<Finding>),
    /// There is nothing to publish. The outcome says why, for example that the file is unchanged.
    Skip(ReleaseOutcome),
}

/// Why the preparation of a release ends early.
enum Stop {
    /// The rules refuse the release. The command goes on, and reports these findings.
    Refused(Vec<Finding>),
    /// An error has occurred, which ends the whole command.
    Failed(Error),
}

type StepResult<T> = std::result::Result<T, Stop>;

impl Stop {
    /// Returns `Err(Stop::Refused)` with the `errors`, or `Ok` if there are none.
    fn if_any(errors: Vec<Finding>) -> StepResult<()> {
        if errors.is_empty() { Ok(()) } else { Err(Self::Refused(errors)) }
    }
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

/// Where a release came from: the dataset version that it publishes, and who published it over
/// HTTP. Both are stored with the release.
#[derive(Clone, Copy, Default)]
pub struct Attribution<'a> {
    /// The version of the dataset that is being published, if there is one.
    pub dataset_version: Option<&'a VersionId>,
    pub actor: Option<&'a Actor>,
}

/// What a staging needs to know about a release, apart from the submission itself.
#[derive(Clone, Copy)]
pub struct ReleaseContext<'a> {
    /// A small graph of [the versions of the list's lender or parts](crate::model::members), as of
    /// the release's date.
    pub neighbours: &'a Graph,
    /// The newest releases, if they were made elsewhere than in the submitted file, which may lack
    /// their changes.
    pub outside: Option<&'a OutsideReleases>,
    pub policy: Policy,
    /// Whether the report should compare the release with the last one, term by term.
    pub with_differences: bool,
    pub version: Option<VersionRequest<'a>>,
}

/// A release that has passed its checks.
struct Pending {
    release: Release,
    deltas: HistoryDelta,
    /// If the release was minted from an excerpt of the history, this has [what the excerpt said
    /// about the previous list version](baseline::Excerpt::restated). The store compares the new
    /// list version with these statements only. Otherwise every statement that the excerpt left out
    /// would seem to have been removed.
    restated: Option<Graph>,
    is_from_working_files: bool,
}

/// One vocabulary's new releases, prepared in memory and not yet stored.
///
/// A command makes one `Staging` for each vocabulary. It may start with [`Self::import`], and then
/// gives it the files in order of date with [`Self::take`]. Each accepted release becomes the
/// baseline of the next. Nothing touches the registry's file until [`Self::write`], so a refusal or
/// a dry run only has to drop the staging.
pub struct Staging {
    /// The vocabulary as it is stored, or `None` if it is new.
    published: Option<Arc<Vocabulary>>,
    /// The settings that new releases are published under.
    settings: Settings,
    /// How much of the history is kept in `baseline`. It is decided once from the settings for new
    /// releases, and does not change while a locked release is rebuilt under its older settings.
    extent: Extent,
    /// The history after the last release. It is loaded only when a new release needs it.
    baseline: Option<Baseline>,
    /// The accepted releases, oldest first.
    pending: Vec<Pending>,
    /// The confirmations of translations that the registry lacks.
    confirmations: BTreeSet<Confirmation>,
    notes: Vec<Note>,
}

impl Staging {
    pub fn new(published: Option<Arc<Vocabulary>>, settings: Settings) -> Self {
        let extent = if settings.query_rules().next().is_none() {
            Extent::WhatMintingNeeds
        } else {
            Extent::Everything
        };
        Self {
            published,
            settings,
            extent,
            baseline: None,
            pending: Vec::new(),
            confirmations: BTreeSet::new(),
            notes: Vec::new(),
        }
    }

    /// Starts a staging for a published vocabulary, under the settings that it has.
    pub fn of_published(published: Arc<Vocabulary>) -> Self {
        let settings = published.settings().inherited();
        Self::new(Some(published), settings)
    }

    /// Whether there is a release to store.
    pub fn has_news(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn last(&self) -> Option<&Release> {
        let pending = self.pending.last().map(|pending| &pending.release);
        pending.or(self.published.as_deref().map(Vocabulary::newest))
    }

    pub fn last_date(&self) -> Option<Date> {
        self.last().map(|release| release.date)
    }

    /// Expands the CURIEs in the settings to IRIs, with a file's `own` prefixes and those of the
    /// earlier releases. Returns the first CURIE whose prefix is still unknown, if there is one.
    pub fn expand_properties(&mut self, own: &Prefixes) -> Option<UnknownPrefix> {
        let prefixes = self.prefixes_with(own);
        self.settings.expand_properties(&prefixes)
    }

    /// Prepares the next submission, and reports what becomes of it. After a refusal, the staging
    /// must be given no more submissions.
    pub fn take(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        owners: &mut IriOwners,
        submission: &Submission<'_>,
        context: ReleaseContext<'_>,
    ) -> Result<ReleaseReport> {
        let mut remarks = submission.content.remarks().clone();
        let (outcome, effect, mut findings) =
            match self.decide(snapshot, owners, submission, context, &mut remarks) {
                Ok(Admission::Accept(effect, warnings)) => {
                    (ReleaseOutcome::New, Some(*effect), warnings)
                }
                Ok(Admission::Skip(outcome)) => (outcome, None, Vec::new()),
                Err(Stop::Refused(findings)) => (ReleaseOutcome::Refused, None, findings),
                Err(Stop::Failed(error)) => return Err(error),
            };
        let report =
            ReleaseReport::new(&self.settings, submission.content.file, submission.date, outcome);
        if outcome != ReleaseOutcome::AlreadyPublished {
            let with_file = |note: String| format!("{}: {note}", report.file);
            self.notes.extend(remarks.first_note.map(with_file).map(Note::Leading));
            self.notes.extend(remarks.notes.into_iter().map(with_file).map(Note::Text));
            findings.extend(remarks.warnings);
        }
        findings.sort();
        Ok(ReleaseReport { effect, findings, successor_rows: remarks.successor_rows, ..report })
    }

    /// Runs `work` with the staging's settings temporarily replaced by `settings`. This is how a
    /// locked release is rebuilt under the settings that its lock records.
    pub fn under<T>(&mut self, settings: &Settings, work: impl FnOnce(&mut Self) -> T) -> T {
        let own = std::mem::replace(&mut self.settings, settings.clone());
        let done = work(self);
        self.settings = own;
        done
    }

    /// Returns settings under which the submission equals the last release, if there are any. This
    /// is for a file that has no entry in the lock, although later releases do. Such a file must
    /// have changed nothing when it was first published, so the lock does not record its settings.
    /// This tries those of the `next` locked release, and then the present settings.
    pub fn settings_for_no_change(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        submission: &Submission<'_>,
        next: &Settings,
    ) -> Result<Option<Settings>> {
        if self.last_date().is_none_or(|last| submission.date <= last) {
            return Ok(None);
        }
        let baseline = self.take_baseline(snapshot)?;
        let plain = &baseline.history.plain;
        let prefixes = &self.prefixes_with(submission.content.prefixes());
        let last = replay::LastRelease { release: self.last(), plain, prefixes };
        let candidates = [next.clone(), self.settings.clone()];
        let found =
            last.settings_that_give(snapshot.dictionary_mut(), &candidates, submission, plain);
        self.baseline = Some(baseline);
        Ok(found.cloned())
    }

    /// Queues a release that has passed its checks, to be stored later.
    fn push(
        &mut self,
        dictionary: &Dictionary,
        date: Date,
        notes: ReleaseNotes,
        details: Details,
        deltas: HistoryDelta,
        restated: Option<Graph>,
    ) -> &mut Pending {
        // A release's id is a hash of its date, its change and the previous release's id. So the
        // same files always give the same ids, and the id of a withdrawn release is never used for
        // other content.
        let previous = self.last().map_or(self.settings.name.as_str(), |last| last.id.as_str());
        let [removed, added] = [&deltas.plain.removed, &deltas.plain.added]
            .map(|side| side.digest(dictionary).label());
        let digest = Digest::of_parts([previous, &date.to_string(), &removed, &added]);
        let release = Release {
            version: self.last().map_or(1, |last| last.version + 1),
            id: VersionId::of_release(digest),
            date,
            creator: notes.creator,
            label: notes.label,
            reason: notes.reason,
            token: None,
            details,
        };
        self.pending.push_mut(Pending { release, deltas, restated, is_from_working_files: false })
    }

    /// Returns the stored releases and then the pending ones, oldest first.
    pub fn releases(&self) -> impl Iterator<Item = &Release> {
        let published = self.published.iter().flat_map(|vocabulary| &vocabulary.releases);
        published.chain(self.pending.iter().map(|pending| &pending.release))
    }

    /// Returns the stored release of a day.
    pub fn published_on(&self, date: Date) -> Option<&Release> {
        self.stored_releases().iter().find(|release| release.date == date)
    }

    pub fn stored_releases(&self) -> &[Release] {
        self.published.as_ref().map_or(&[], |published| &published.releases)
    }

    /// Decides what happens to a submission. If it is dated on or before the newest stored release,
    /// it must give exactly what was published for its date. Any later submission is prepared as a
    /// new release.
    fn decide(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        owners: &mut IriOwners,
        submission: &Submission<'_>,
        context: ReleaseContext<'_>,
        remarks: &mut Remarks,
    ) -> StepResult<Admission> {
        let mut errors = Vec::new();
        if !context.policy.strictness().allows_any_date {
            errors.extend(check::release::date(&self.settings, submission.date, Date::today()));
        }
        errors.extend(self.against_fixed_settings());
        Stop::if_any(errors)?;
        if let Some(published) = &self.published
            && submission.date <= published.newest().date
        {
            if submission.provenance != Provenance::KnownFile {
                let refusals = replay::check(snapshot, published, &self.settings, submission)?;
                if submission.date == published.newest().date
                    && self.takes_only_confirmations(snapshot, submission, remarks)?
                    && (!refusals.is_empty() || !self.confirmations.is_empty())
                {
                    return Ok(Admission::Skip(ReleaseOutcome::Unchanged));
                }
                Stop::if_any(refusals)?;
            }
            return Ok(Admission::Skip(ReleaseOutcome::AlreadyPublished));
        }
        if let Some(last) = self.last_date().filter(|&last| submission.date <= last) {
            let message = format!(
                "has an imported history that runs to {last}; give the release a later date"
            );
            let finding = Finding::new(check::Rule::HistoryRewritten, &self.settings.iri, message);
            return Err(Stop::Refused(vec![finding]));
        }
        if let Some(last) = self.last().map(|last| last.details.settings.edition)
            && last > self.settings.edition
        {
            let message = format!(
                "is of {last}, and cannot go back to {}; remove `edition` from the settings",
                self.settings.edition
            );
            let finding = Finding::new(check::Rule::HistoryRewritten, &self.settings.iri, message);
            return Err(Stop::Refused(vec![finding]));
        }
        Stop::if_any(Vec::from_iter(self.against_a_move()))?;
        self.add(snapshot, owners, submission, context, remarks)
    }

    /// Returns a finding if the vocabulary's name, its namespace or its list's IRI differs from the
    /// published one. These settings cannot change after the first release.
    pub fn against_fixed_settings(&self) -> Option<Finding> {
        let published = self.published.as_ref()?;
        // The hint suggests withdrawing the newest release only if it is the only one. Otherwise
        // the earlier releases would remain, and the settings still could not be changed.
        let or_withdraw =
            if published.releases.len() == 1 { published.withdrawable() } else { None };
        let hint = |key: &str| Hint::KeepSetting { key: key.to_owned(), or_withdraw };
        check::release::fixed_settings(published.settings(), &self.settings, hint)
    }

    /// Moves the [`Baseline`] out of the staging, and reads it from the store first if necessary.
    /// The caller must put it back when it is done.
    fn take_baseline(&mut self, snapshot: &mut RegistrySnapshot) -> Result<Baseline> {
        match (self.baseline.take(), &self.published) {
            (Some(baseline), _) => Ok(baseline),
            (None, Some(published)) => Baseline::read(snapshot, published, self.extent),
            (None, None) => Ok(Baseline::of(
                History::default(),
                ChangeLog::default(),
                KnownFindings::default(),
                self.extent,
            )),
        }
    }

    /// Removes and returns the notes for the report that have been collected since the last call.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    /// Frees the baseline, which only further releases would need. The staging must be given no
    /// more submissions after this.
    pub fn finish(&mut self) {
        self.baseline = None;
    }

    /// Returns a note if the published vocabulary has house rules that the settings no longer have.
    pub fn dropped_house_rules(&self) -> Option<String> {
        let is_gone =
            |old: &&HouseRule| self.settings.house_rules.iter().all(|new| new.name != old.name);
        let gone = self.published.as_ref()?.settings().house_rules.iter().filter(is_gone);
        let files = Vec::from_iter(gone.map(|rule| rule.file().display().to_string()));
        (!files.is_empty()).then(|| {
            format!(
                "the last release of {} had house rules that are not here, and so are not run: {}",
                self.settings.name,
                some_of(files.into_iter(), 10)
            )
        })
    }

    /// Returns a note if the settings have changed but there is no new release to store them with.
    /// The house rules in the changed settings are run on an empty graph, so that a faulty rule is
    /// reported now and not at the next release.
    pub fn unstored_settings(&self, dictionary: &mut Dictionary) -> Result<Option<String>> {
        let has_changed = |last: &&Release| last.details.settings.inherited() != self.settings;
        let Some(last) = self.last().filter(has_changed) else {
            return Ok(None);
        };
        let scope = Scope::new(&self.settings, dictionary);
        check::history(dictionary, &scope, &last.details.prefixes, Views::default())?;
        let name = &self.settings.name;
        let of_a_group = if self.settings.kind.is_group() {
            "; to give the group one, add a line such as [releases.\"YYYY-MM-DD\"] with its date"
        } else {
            ""
        };
        let has_other_rules = last.details.settings.house_rules != self.settings.house_rules;
        let of_rules = if has_other_rules {
            "; its changed house rules will first judge that release"
        } else {
            ""
        };
        Ok(Some(format!(
            "the changed settings of {name} are not stored until they come with a new release{of_rules}{of_a_group}"
        )))
    }

    /// Returns a text for each release that is waiting to be stored. The text changes if the
    /// release's content, an earlier release or a minted IRI changes. These texts are hashed to
    /// tell whether a command would still publish what its preview showed.
    pub fn identity(&self) -> impl Iterator<Item = String> {
        let releases = self.pending.iter().map(|pending| &pending.release);
        let releases =
            releases.map(|release| format!("{} {:?}", release.id, release.details.minted));
        releases.chain(self.confirmations.iter().map(|confirmation| format!("{confirmation:?}")))
    }

    /// Whether the pending releases give this vocabulary the ownership of an IRI.
    pub fn claims(&self, dictionary: &Dictionary, iri: &str) -> bool {
        let Some(id) = dictionary.find_iri(iri) else { return false };
        let parts = self.pending.iter().flat_map(|pending| pending.deltas.parts());
        let mut statements = parts
            .filter(|(part, _)| CLAIMING_PARTS.contains(part))
            .map(|(_, delta)| delta.added.about(id));
        statements
            .any(|about| !about.is_empty() && is_claimed(dictionary, &self.settings, id, about))
    }

    /// Whether the pending releases change what is said about a subject.
    pub fn changes(&self, subject: Id) -> bool {
        let mut sides = self
            .pending
            .iter()
            .flat_map(|pending| [&pending.deltas.plain.removed, &pending.deltas.plain.added]);
        sides.any(|side| !side.about(subject).is_empty())
    }

    /// Applies the releases that are waiting to be stored to `plain`, the plain view from before
    /// them, and returns the result.
    pub fn applied_to(&self, plain: Graph) -> Graph {
        let deltas = self.pending.iter().map(|pending| &pending.deltas.plain);
        deltas.fold(plain, |plain, delta| plain.minus(&delta.removed).union(&delta.added))
    }

    /// Returns what the release from the working files changes, if one is pending.
    pub fn change_of_working_files(&self) -> Option<ReleaseChange<'_>> {
        let pending = self.pending.iter().find(|pending| pending.is_from_working_files)?;
        let release = &pending.release;
        Some(ReleaseChange {
            last: self.releases().take_while(|earlier| earlier.date < release.date).last(),
            release,
            plain: &pending.deltas.plain,
            modules: &pending.deltas.modules,
        })
    }

    /// Writes the pending releases to the store, which is the last step of publishing.
    pub fn write(
        self,
        transaction: &mut Transaction,
        dictionary: &Dictionary,
        attribution: Attribution<'_>,
    ) -> Result<()> {
        let dataset = match &self.published {
            Some(published) => published.stored.dataset,
            None => transaction.create_vocabulary(self.settings.name.as_str())?,
        };
        let mut before = self.published.as_deref().map(|published| &published.newest().details);
        for Pending { release, deltas, restated, .. } in &self.pending {
            let anchor = release
                .minted_list_version(dictionary)
                .map(|term| Anchor { term, restated: restated.as_ref() });
            let mut changes: Vec<GraphChange<'_>> = (deltas.parts().into_iter())
                .map(|(part, Delta { removed, added })| GraphChange {
                    name: part.graph_name(),
                    removed,
                    added,
                    anchor: if part == Part::Versions { anchor } else { None },
                })
                .collect();
            for (module, Delta { removed, added }) in &deltas.modules {
                let name = GraphName::Named(module_graph_iri(module));
                changes.push(GraphChange { name, removed, added, anchor: None });
            }
            let info = VersionInfo {
                merged: attribution.dataset_version.cloned(),
                token: attribution.actor.map(|actor| actor.name.clone()),
                ..release.info()
            };
            let version = transaction.add_version(dataset, info, dictionary, &changes)?;
            let details = release.details.to_json(before).map_err(std::io::Error::from)?;
            before = Some(&release.details);
            transaction.mark_release(&version, &details)?;
        }
        for confirmation in &self.confirmations {
            transaction.add_confirmation(dataset, confirmation)?;
        }
        Ok(())
    }
}
