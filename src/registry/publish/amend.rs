//! Replacing a vocabulary's newest release, for a mistake that is caught within a day.
//!
//! The new release is prepared against a view of the registry that lacks the old one, and one
//! transaction then exchanges the two. Groups are left alone: they name the list's version of that
//! day, which keeps its IRI.

use super::ReleaseOutcome;
use super::batch::Batch;
use super::neighbours::Prepared;
use super::proposals::{Proposed, credits};
use super::sources::VocabularySource;
use super::staging::Staging;
use super::submission::{Base, Submission, SubmissionKind};
use super::withdraw::{iris_since, refuse_if_held};
use crate::date::Date;
use crate::error::{AmendmentFault, Error, Refusal, Result};
use crate::ids::VersionId;
use crate::model::review::{VocabularyState, compare};
use crate::model::{Part, Scope};
use crate::rdf::Iri;
use crate::read::file_stem;
use crate::registry::proposals::{Proposal, stored_change};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::{ReleaseNotes, Settings};
use crate::store::Transaction;
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::Arc;

/// The release that a command replaces.
pub struct Replaced {
    /// The vocabulary as it is stored, with that release as its newest.
    pub vocabulary: Arc<Vocabulary>,
    /// The IRIs that came with that release.
    pub iris: Vec<Iri>,
    /// The proposals that it published.
    proposals: Vec<Proposed>,
}

/// What amending does, besides publishing a release.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Amendment {
    pub vocabulary: String,
    pub date: Date,
    /// The IRIs that stop resolving, in order.
    pub gone: Vec<Iri>,
}

fn refusal(vocabulary: &Vocabulary, fault: AmendmentFault) -> Error {
    Refusal::CannotAmend {
        vocabulary: vocabulary.name().to_owned(),
        date: vocabulary.newest().date,
        fault,
    }
    .into()
}

/// Returns why a vocabulary's newest release cannot be amended, whatever lock may hold it.
fn lasting_fault(vocabulary: &Vocabulary) -> Option<AmendmentFault> {
    let newest = vocabulary.newest();
    let follows_a_move = vocabulary
        .before(newest.date)
        .is_some_and(|before| before.details.settings.succeeds.is_some());
    if !newest.date.is_within_a_day() {
        Some(AmendmentFault::TooOld)
    } else if newest.details.imported.is_some() {
        Some(AmendmentFault::Imported)
    } else if newest.details.succeeded_by.is_some()
        || newest.details.settings.succeeds.is_some() && !follows_a_move
    {
        Some(AmendmentFault::Move)
    } else {
        None
    }
}

/// Whether a vocabulary's newest release can be amended without its folder.
pub fn is_amendable(snapshot: &RegistrySnapshot, vocabulary: &Vocabulary) -> Result<bool> {
    Ok(lasting_fault(vocabulary).is_none()
        && !snapshot.records().is_locked(&vocabulary.newest().id)?)
}

impl Replaced {
    /// Removes the release, to make room for the one of a staging. Its proposals stay published if
    /// that still changes one of their subjects, and otherwise go back in review.
    pub fn remove(&self, transaction: &mut Transaction, staging: &Staging) -> Result<()> {
        let release = staging.last().map(|release| release.id.clone());
        let is_kept = |(_, changes): &&Proposed| {
            changes
                .iter()
                .any(|change| staging.changes(change.subject) || change.property.is_none())
        };
        // They are detached first, because the new release may have the id of the old one.
        let mut kept = Vec::from_iter(
            self.proposals
                .iter()
                .filter(is_kept)
                .map(|(proposal, _)| Proposal { release: None, ..proposal.clone() }),
        );

        kept.iter_mut().try_for_each(|proposal| transaction.save_proposal(proposal))?;
        transaction.remove_head(self.vocabulary.stored.dataset)?;
        kept.into_iter().try_for_each(|proposal| {
            transaction.save_proposal(&mut Proposal { release: release.clone(), ..proposal })
        })?;
        Ok(())
    }
}

impl Batch<'_> {
    /// Takes the newest release of a vocabulary out of the batch's view.
    pub(super) fn start_amending(
        &mut self,
        source: &VocabularySource,
        settings: &Settings,
    ) -> Result<()> {
        let vocabulary = self.snapshot.vocabulary(settings.name.as_str())?;
        let newest = vocabulary.newest();
        // A folder's own lock is surer than what the registry remembers, as it may have been
        // edited.
        let is_locked = match source.lock_file {
            Some(_) => source.lock.covers(newest.date),
            None => self.snapshot.records().is_locked(&newest.id)?,
        };
        let given = source.last_date().filter(|&date| !source.is_undated && date != newest.date);
        let fault = lasting_fault(&vocabulary).or(is_locked.then_some(AmendmentFault::Locked));
        if let Some(fault) = fault.or(given.map(AmendmentFault::OtherDate)) {
            return Err(refusal(&vocabulary, fault));
        }
        if source.is_undated {
            self.report.inferred.retain(|inference| inference.what != "date");
        }
        let iris = iris_since(&mut self.snapshot, &vocabulary, vocabulary.before(newest.date))?;
        let mut proposals = Vec::new();
        for proposal in self.snapshot.records().proposals_published_in(&newest.id)? {
            let changes = stored_change::of(&mut self.snapshot, &proposal)?;
            proposals.push((proposal, changes));
        }
        self.snapshot.forget_newest_release(&vocabulary);
        self.replaced = Some(Replaced { vocabulary, iris, proposals });
        Ok(())
    }

    /// Gives a submission the date of the release that it replaces, and the notes that it lacks.
    ///
    /// A file of changes is applied to the replaced release, so that a small correction does not
    /// undo the rest of it. That is not so in a folder, which must rebuild from its files alone.
    pub(super) fn fit_to_replaced(
        &mut self,
        source: &VocabularySource,
        settings: &Settings,
        submission: &mut Submission<'_>,
    ) -> Result<()> {
        let Some(Replaced { vocabulary, proposals, .. }) = &self.replaced else { return Ok(()) };
        submission.credits = credits(
            proposals.iter().chain(source.proposed.iter().flat_map(|release| &release.proposals)),
        );
        let old = vocabulary.newest();
        let notes = submission.release_notes.clone();
        if source.is_undated {
            submission.date = old.date;
        }
        let is_in_folder = source.is_folder
            || source.lock_file.is_some() && Date::exact(&file_stem(submission.file)).is_some();
        if submission.date != old.date || is_in_folder {
            return Ok(());
        }
        submission.release_notes = ReleaseNotes {
            creator: notes.creator.or(old.creator.clone()),
            reason: notes.reason.or(old.reason.clone()),
            label: notes.label.or(old
                .label
                .clone()
                .filter(|_| !submission.is_whole() || submission.inherits_header)),
            merge: notes.merge,
        };
        submission.prefixes =
            submission.prefixes.iter().chain(old.details.prefixes.iter()).collect();
        if notes.merge || matches!(submission.kind, SubmissionKind::Changes(_)) {
            let plain = &self.snapshot.load_part(vocabulary, Some(old), Part::Plain)?;
            let dictionary = self.snapshot.dictionary_mut();
            let prefixes = &submission.prefixes.clone();
            let scope = &Scope::new(settings, dictionary).keeping(&old.details.kept_terms);
            let whole = submission.onto(dictionary, Base { scope, plain, prefixes })?;
            submission.graph = whole
                .map_err(|finding| refusal(vocabulary, AmendmentFault::Misfit(finding.message)))?;
            submission.kind = SubmissionKind::Rdf;
            submission.release_notes.merge = false;
            submission.inherits_header = true;
        }
        Ok(())
    }

    /// Returns the newest releases that their folders' locks hold, and that are recent enough for
    /// that to matter.
    pub(super) fn locked_and_amendable(&self) -> Vec<VersionId> {
        let locked = |Prepared { source, staging }: &Prepared<'_>| {
            let last = staging.last().filter(|last| last.date.is_within_a_day())?;
            (self.options.lock || source.as_ref()?.lock.covers(last.date))
                .then(|| last.id.clone())
                .filter(|_| source.is_some())
        };
        self.lists.prepared.iter().filter_map(locked).collect()
    }

    /// Compares the prepared release with the one that it replaces, and reports what is lost.
    pub(super) fn finish_amending(&mut self) -> Result<()> {
        let Some(Replaced { vocabulary, iris, .. }) =
            self.replaced.as_ref().filter(|_| !self.has_any_refusal())
        else {
            return Ok(());
        };
        let old = vocabulary.newest();
        let name = vocabulary.name();
        let is_own = |prepared: &&Prepared<'_>| prepared.staging.settings().name.as_str() == name;
        let staging = self.lists.prepared.iter().find(is_own).map(|prepared| &prepared.staging);
        let report = self.report.releases.iter_mut().rfind(|report| report.vocabulary == name);
        let (Some(staging), Some(report)) =
            (staging.filter(|staging| staging.last_date() == Some(old.date)), report)
        else {
            return Err(refusal(vocabulary, AmendmentFault::NothingLeft));
        };
        let Some(new) = staging.last() else { return Ok(()) };
        if (&new.id, &new.details.settings, &new.creator, &new.reason, &new.label)
            == (&old.id, &old.details.settings.inherited(), &old.creator, &old.reason, &old.label)
        {
            report.outcome = ReleaseOutcome::AlreadyPublished;
            report.effect = None;
            return Ok(());
        }
        let snapshot = &mut self.snapshot;
        let mut gone = iris.clone();
        gone.retain(|iri| !staging.claims(snapshot.dictionary(), iri));
        gone.sort();
        refuse_if_held(snapshot, vocabulary, &gone)?;
        if let Some(review) = report.effect.as_mut().and_then(|effect| effect.review.as_mut()) {
            let before = snapshot.load_part(vocabulary, Some(old), Part::Plain)?;
            let after = staging.applied_to(snapshot.load_part(
                vocabulary,
                vocabulary.before(old.date),
                Part::Plain,
            )?);
            let dictionary = snapshot.dictionary_mut();
            let [before, after] = [(old, &before), (new, &after)].map(|(release, graph)| {
                let scope = release.scope(dictionary);
                VocabularyState::new(dictionary, scope, graph)
            });
            *review = compare(dictionary, &new.prefixes(), review.heading.clone(), &before, &after);
        }
        self.report.amended = Some(Amendment { vocabulary: name.to_owned(), date: old.date, gone });
        Ok(())
    }
}
