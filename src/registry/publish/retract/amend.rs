//! Replacing a vocabulary's newest release, for a mistake that is caught within a day.
//!
//! The new release is prepared against a snapshot of the registry that lacks the old release, and
//! one transaction then exchanges the two. The groups that hold the list need no change, because
//! they name its list version of that day, and that version keeps its IRI.

use super::holders;
use crate::date::Date;
use crate::error::{AmendmentFault, Error, Refusal, Result};
use crate::model::modules::ModularRelease;
use crate::model::proposal::PropertyChange;
use crate::model::retiring::TermsInUse;
use crate::model::review::{VocabularyState, compare};
use crate::model::{Part, Scope};
use crate::rdf::{Iri, Prefixes};
use crate::read::file_stem;
use crate::registry::core::contributions::{self, ProposalWithChanges};
use crate::registry::core::stored_change;
use crate::registry::publish::lists::Lists;
use crate::registry::publish::report::{Amendment, ReleaseOutcome, Report};
use crate::registry::publish::sources::VocabularySource;
use crate::registry::publish::staging::Staging;
use crate::registry::publish::submission::content::SubmissionKind;
use crate::registry::publish::submission::{Base, Provenance, Submission};
use crate::registry::publish::successors::SuccessorSource;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::{ReleaseNotes, Settings};
use crate::store::{Proposal, Transaction};
use std::sync::Arc;

/// The old release that an amendment replaces.
pub struct AmendedRelease {
    /// The vocabulary as it is stored, in which the replaced release is still the newest.
    pub vocabulary: Arc<Vocabulary>,
    /// The IRIs that the replaced release added, such as those of its new terms and versions.
    pub iris: Vec<Iri>,
    /// The proposals that the replaced release published.
    proposals: Vec<ProposalWithChanges>,
}

fn refusal(vocabulary: &Vocabulary, fault: AmendmentFault) -> Error {
    Refusal::CannotAmend {
        vocabulary: vocabulary.name().to_owned(),
        date: vocabulary.newest().date,
        fault,
    }
    .into()
}

/// Returns the reason why a vocabulary's newest release can never be amended, if there is one.
/// Being in a lock is not such a reason, because the maintainer can edit the lock file.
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

/// Whether a vocabulary's newest release can be amended by a request that lacks the vocabulary's
/// folder, such as an upload. That is not possible if a lock file records the release.
pub fn is_amendable(snapshot: &RegistrySnapshot, vocabulary: &Vocabulary) -> Result<bool> {
    Ok(fault_without_folder(snapshot, vocabulary)?.is_none())
}

/// Returns the reason why a vocabulary's newest release is not [amendable](is_amendable), if there is one.
pub(super) fn fault_without_folder(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<Option<AmendmentFault>> {
    let is_locked = snapshot.records().is_locked(&vocabulary.newest().id)?;
    Ok(lasting_fault(vocabulary).or(is_locked.then_some(AmendmentFault::Locked)))
}

impl AmendedRelease {
    /// Hides a vocabulary's newest release from a snapshot, so that its replacement can be
    /// prepared, and returns that release. Fails if it cannot be amended.
    pub fn take_from(
        snapshot: &mut RegistrySnapshot,
        source: &VocabularySource,
        name: &str,
    ) -> Result<Self> {
        let vocabulary = snapshot.vocabulary(name)?;
        let newest = vocabulary.newest();
        // A locked release cannot be amended. If the input has a path for its lock file, that file
        // is consulted, because the maintainer may have removed the release from it. Otherwise the
        // registry's own record of locked releases is used.
        let is_locked = match source.lock_file {
            Some(_) => source.lock.covers(newest.date),
            None => snapshot.records().is_locked(&newest.id)?,
        };
        if let Some(fault) = lasting_fault(&vocabulary) {
            return Err(refusal(&vocabulary, fault));
        }
        if is_locked {
            return Err(refusal(&vocabulary, AmendmentFault::Locked));
        }
        if let Some(date) = source.last_date()
            && !source.is_undated
            && date != newest.date
        {
            return Err(refusal(&vocabulary, AmendmentFault::OtherDate(date)));
        }
        let iris = holders::iris_since(snapshot, &vocabulary, vocabulary.before(newest.date))?;
        let mut proposals = Vec::new();
        for proposal in snapshot.records().proposals_published_in(&newest.id)? {
            let changes = stored_change::of(snapshot, &proposal)?;
            proposals.push(ProposalWithChanges { proposal, changes });
        }
        snapshot.forget_newest_release(&vocabulary);
        Ok(Self { vocabulary, iris, proposals })
    }

    /// Gives a submission the date of the release that it replaces, and that release's creator,
    /// reason and label where it has none of its own.
    ///
    /// A patch or a file to be merged is applied to the replaced release, so that a small
    /// correction does not undo the rest of that release. A file in a vocabulary's folder is not
    /// treated in this way, because the folder must give the same history from its files alone.
    pub fn fit<'f>(
        &self,
        snapshot: &mut RegistrySnapshot,
        source: &VocabularySource,
        settings: &Settings,
        mut submission: Submission<'f>,
    ) -> Result<Submission<'f>> {
        let old = self.vocabulary.newest();
        let earlier =
            Vec::from_iter(self.proposals.iter().flat_map(ProposalWithChanges::contributions));
        submission.credits = contributions::credits(earlier.iter().chain(source.contributions()));
        if source.is_undated {
            submission.date = old.date;
        }
        let is_named_by_date = Date::exact(&file_stem(submission.content.file)).is_some();
        let is_in_folder = source.is_folder || source.lock_file.is_some() && is_named_by_date;
        if submission.date != old.date || is_in_folder {
            return Ok(submission);
        }
        let keeps_label = !submission.is_whole() || submission.provenance == Provenance::Edit;
        let old_label = if keeps_label { old.label.clone() } else { None };
        let notes = submission.release_notes;
        submission.release_notes = ReleaseNotes {
            creator: notes.creator.or(old.creator.clone()),
            reason: notes.reason.or(old.reason.clone()),
            label: notes.label.or(old_label),
            mode: notes.mode,
        };
        let prefixes: Prefixes =
            submission.content.prefixes().iter().chain(old.details.prefixes.iter()).collect();
        submission.content = submission.content.with_prefixes(prefixes.clone());
        let plain = &snapshot.load_part(&self.vocabulary, Some(old), Part::Plain)?;
        let modules = snapshot.load_modules(&self.vocabulary, old)?;
        if matches!(submission.successors, SuccessorSource::Recorded(_))
            && submission.terms_in_use() == TermsInUse::Kept
        {
            submission.successors = SuccessorSource::Recorded(old.details.successors.clone());
        }
        submission.amended = Some(ModularRelease { plain: plain.clone(), modules });
        if !notes.mode.is_partial()
            && !matches!(submission.content.kind(), SubmissionKind::Changes(_))
        {
            return Ok(submission);
        }
        let dictionary = snapshot.dictionary_mut();
        let scope = &Scope::new(settings, dictionary).keeping(&old.details.kept_terms);
        match submission.onto(dictionary, Base { scope, plain, prefixes: &prefixes })? {
            Ok(whole) => Ok(submission.replaced_by(whole)),
            Err(finding) => Err(refusal(&self.vocabulary, AmendmentFault::Misfit(finding.message))),
        }
    }

    /// Compares the newly prepared release with the old release that it amends. The report is given
    /// the IRIs that only the old release had, since they will stop resolving. Fails if a version
    /// of a group or of a borrowing list includes one of those IRIs.
    pub fn compare(
        &self,
        snapshot: &mut RegistrySnapshot,
        lists: &Lists<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let vocabulary = &self.vocabulary;
        let old = vocabulary.newest();
        let name = vocabulary.name();
        let mut stagings = lists.prepared.iter().map(|list| &list.staging);
        let staging = stagings.find(|staging| staging.settings().name.as_str() == name);
        let staging = staging.filter(|staging| staging.last_date() == Some(old.date));
        let release = report.releases.iter_mut().rfind(|release| release.vocabulary == name);
        let (Some(staging), Some(release)) = (staging, release) else {
            return Err(refusal(vocabulary, AmendmentFault::NothingLeft));
        };
        let Some(new) = staging.last() else { return Ok(()) };
        if is_the_same(old, new) {
            release.outcome = ReleaseOutcome::AlreadyPublished;
            release.effect = None;
            return Ok(());
        }
        let mut gone = self.iris.clone();
        gone.retain(|iri| !staging.claims(snapshot.dictionary(), iri));
        gone.sort();
        let others = snapshot.vocabularies().to_vec();
        holders::refuse_if_held(snapshot, vocabulary, &others, &gone)?;
        if let Some(review) = release.effect.as_mut().and_then(|effect| effect.review.as_mut()) {
            let before = snapshot.load_part(vocabulary, Some(old), Part::Plain)?;
            let earlier =
                snapshot.load_part(vocabulary, vocabulary.before(old.date), Part::Plain)?;
            let after = staging.applied_to(earlier);
            let dictionary = snapshot.dictionary_mut();
            let old_scope = old.scope(dictionary);
            let before = VocabularyState::new(dictionary, old_scope, &before);
            let new_scope = new.scope(dictionary);
            let after = VocabularyState::new(dictionary, new_scope, &after);
            *review = compare(dictionary, &new.prefixes(), review.heading.clone(), &before, &after);
        }
        report.amended = Some(Amendment { vocabulary: name.to_owned(), date: old.date, gone });
        Ok(())
    }

    /// Removes the replaced release from the store, to make room for the new release in `staging`.
    /// Each proposal that the old release published stays published if the new release still
    /// changes one of the proposal's subjects. Any other proposal goes back into review.
    pub fn remove(&self, transaction: &mut Transaction, staging: &Staging) -> Result<()> {
        let is_still_made =
            |change: &PropertyChange| staging.changes(change.subject) || change.property.is_none();
        let mut kept = Vec::new();
        for ProposalWithChanges { proposal, changes } in &self.proposals {
            if changes.iter().any(is_still_made) {
                // Removing a release sends its proposals back into review. This proposal must stay
                // published, so it is detached from the old release first, and attached to the new
                // one afterwards.
                let mut detached = Proposal { release: None, ..proposal.clone() };
                transaction.save_proposal(&mut detached)?;
                kept.push(detached);
            }
        }
        transaction.remove_head(self.vocabulary.stored.dataset, None)?;
        for mut proposal in kept {
            proposal.release = staging.last().map(|release| release.id.clone());
            transaction.save_proposal(&mut proposal)?;
        }
        Ok(())
    }
}

/// Whether the `new` release has the same content, modules, settings, creator, reason and label as the `old`
/// release that it amends.
fn is_the_same(old: &Release, new: &Release) -> bool {
    new.id == old.id
        && new.details.modules_hash == old.details.modules_hash
        && new.details.settings == old.details.settings.inherited()
        && new.creator == old.creator
        && new.reason == old.reason
        && new.label == old.label
}
