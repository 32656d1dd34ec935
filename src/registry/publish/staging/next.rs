//! Preparing a new release that follows the last one, by the steps that `docs/architecture.md`
//! numbers.

use super::baseline::{Advance, Baseline, Excerpt};
use super::iri_owners::IriOwners;
use super::{Admission, ReleaseContext, Staging, StepResult, Stop};
use crate::check::{self, Finding};
use crate::error::Result;
use crate::hint::Hint;
use crate::ids::MintedHash;
use crate::model::modules::ModularRelease;
use crate::model::{
    self, Completed, History, HistoryDelta, KeptTerms, Minted, MintedChangeSets, Part,
    ReleaseCredit, Scope,
};
use crate::progress::{self, Activity};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Iri, Prefixes, Triple, well_known};
use crate::registry::RegistrySnapshot;
use crate::registry::core::release::{Counts, Details, ModuleHeader, Warnings};
use crate::registry::publish::header_notes;
use crate::registry::publish::report::{ReleaseEffect, ReleaseOutcome};
use crate::registry::publish::submission::content::{Remarks, SubmissionKind};
use crate::registry::publish::submission::corrected_reading::FormerReading;
use crate::registry::publish::submission::replay::LastRelease;
use crate::registry::publish::submission::{
    Base, Provenance, Submission, WholeRelease, edition_note,
};
use crate::registry::publish::successors::note_on_orphans;
use crate::settings::{MissingTerms, ReleaseNotes, Successors};

/// The release that is being prepared, with everything that the steps of publishing need to know
/// about it.
pub(super) struct NextRelease<'a> {
    pub staging: &'a Staging,
    pub baseline: &'a Baseline,
    /// The part of the baseline that the release is minted from, or `None` if it is minted from the
    /// whole baseline.
    pub excerpt: Option<&'a Excerpt>,
    pub submission: &'a Submission<'a>,
    pub context: ReleaseContext<'a>,
    pub scope: Scope<'a>,
    /// The scope of the last release, or `None` if this is the first release.
    pub last_scope: Option<Scope<'a>>,
    /// The prefixes that the file declares, followed by those of the earlier releases.
    pub prefixes: Prefixes,
}

/// The result of minting: the next history, and the changes that the store needs in order to hold
/// it.
pub(super) struct MintedRelease {
    pub versions: Minted,
    pub change_sets: MintedChangeSets,
    pub deltas: HistoryDelta,
}

impl Staging {
    /// Completes, compares, mints and checks a submission (steps 2 to 5 of publishing). If it is
    /// accepted, it is queued to be stored.
    pub(super) fn add(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        owners: &mut IriOwners,
        submission: &Submission<'_>,
        context: ReleaseContext<'_>,
        remarks: &mut Remarks,
    ) -> StepResult<Admission> {
        let mut baseline = self.take_baseline(snapshot)?;
        if !self.allows_excerpts(snapshot) {
            baseline.load(snapshot)?;
        }
        let next =
            NextRelease::new(self, &baseline, snapshot.dictionary_mut(), submission, context);

        let size = submission.content.graph().len().max(baseline.history.plain.len());
        progress::note(Activity::Comparing, size);
        let former_reading = next.former_reading(snapshot.dictionary_mut());
        let whole = next.whole_release(snapshot.dictionary_mut(), remarks)?;
        let prefixes = self.prefixes_with(&whole.prefixes);
        let successors = next.successors(snapshot.dictionary(), &whole.graph, remarks);
        let Completed { plain, removed, carried } =
            next.complete(snapshot, whole.graph, &successors, remarks)?;
        let Some(release) = next.compare(snapshot.dictionary_mut(), plain, remarks)? else {
            self.baseline = Some(baseline);
            return Ok(Admission::Skip(ReleaseOutcome::Unchanged));
        };
        if let Some(former) = former_reading {
            let dictionary = snapshot.dictionary_mut();
            let note =
                former.note(dictionary, next.scope.list, &baseline.history.plain, &release.plain);
            remarks.notes.extend(note);
        }
        let (plain, version) = next.with_own_version(snapshot, release.plain.clone(), remarks)?;
        let ModularRelease { plain, modules } =
            release.edited_to(snapshot.dictionary_mut(), next.scope.list, plain)?;
        let excerpt = self.excerpt(snapshot, &mut baseline, &prefixes, &plain)?;
        if excerpt.is_none() {
            baseline.load(snapshot)?;
        }
        let next =
            NextRelease::new(self, &baseline, snapshot.dictionary_mut(), submission, context);
        // A subject that has been a term must stay one. Such subjects are found by their links to
        // their versions, in `history.links`. An excerpt is used only if every term stays a term,
        // so those links are not needed then.
        let links = if excerpt.is_none() { &baseline.history.links } else { &Graph::default() };
        let kept_terms = next.scope.terms_to_keep(snapshot.dictionary(), &plain, links);
        let next = NextRelease {
            scope: next.scope.keeping(&kept_terms),
            excerpt: excerpt.as_ref(),
            prefixes,
            ..next
        };
        progress::note(Activity::Minting, size);
        let mut minted = next.mint(snapshot.dictionary_mut(), plain)?;
        minted.deltas.modules = baseline.modules.deltas_to(&modules);
        progress::note(Activity::Checking, size);
        let findings = next.check(snapshot, owners, &minted, &remarks.warnings)?;

        let dictionary = snapshot.dictionary_mut();
        let mut effect = next.effect(dictionary, &minted, &removed, &carried, &findings, remarks);
        next.report_retirements(dictionary, &minted.versions, &removed, &successors, &mut effect);
        if context.policy.is_new() {
            remarks.notes.extend(note_on_orphans(&self.settings, &effect.orphans));
        }
        let (label, version_iri) = next.names(dictionary, &minted.versions.history.plain);
        let notes = next.notes(dictionary, &minted.versions);
        let details = next.details(&effect, &findings.new, &remarks.warnings);
        let details = Details {
            kept_terms,
            version_iri,
            modules: ModuleHeader::of_each(dictionary, &modules),
            modules_hash: modules.digest(dictionary),
            successors,
            ..details
        };
        self.notes.extend(notes);

        let MintedRelease { versions, change_sets, deltas } = minted;
        let Minted { history, list_version, .. } = versions;
        let last_list_version = self.last().and_then(|last| last.minted_list_version(dictionary));
        let restated = excerpt
            .as_ref()
            .zip(last_list_version)
            .map(|(excerpt, last)| excerpt.restated(last, list_version));
        let release_notes = ReleaseNotes { label, ..submission.release_notes.clone() };
        let pending =
            self.push(dictionary, submission.date, release_notes, details, deltas, restated);
        pending.is_from_working_files = submission.provenance == Provenance::WorkingFiles;
        let warnings = findings.earlier.into_iter().chain(findings.new.iter().cloned()).collect();
        let advance = Advance { excerpt, history, change_sets, last_list_version, list_version };
        baseline.advance(advance, warnings);
        baseline.modules = modules;
        self.baseline = Some(baseline);
        Ok(Admission::Accept(Box::new(ReleaseEffect { version, ..effect }), findings.new))
    }

    /// Returns a file's `own` prefixes, followed by those of the releases before it.
    pub(super) fn prefixes_with(&self, own: &Prefixes) -> Prefixes {
        let inherited = self.last().into_iter().flat_map(|last| last.details.prefixes.iter());
        own.iter().chain(inherited).collect()
    }
}

impl<'a> NextRelease<'a> {
    fn new(
        staging: &'a Staging,
        baseline: &'a Baseline,
        dictionary: &mut Dictionary,
        submission: &'a Submission<'a>,
        context: ReleaseContext<'a>,
    ) -> Self {
        let scope = Scope::new(&staging.settings, dictionary);
        Self {
            scope: staging.last().map_or(scope, |last| scope.keeping(&last.details.kept_terms)),
            last_scope: staging.last().map(|last| last.scope(dictionary)),
            prefixes: staging.prefixes_with(submission.content.prefixes()),
            staging,
            baseline,
            excerpt: None,
            submission,
            context,
        }
    }

    /// Returns the history that the release is minted from.
    pub fn last_history(&self) -> &'a History {
        self.excerpt.map_or(&self.baseline.history, |excerpt| &excerpt.history)
    }

    /// Reads the file with the older readers that read the vocabulary's first release, because the
    /// published terms may still contain their misreads. The result is used to explain changes that
    /// come only from a corrected reader. Returns `None` if the older readers would make no
    /// difference.
    fn former_reading(&self, dictionary: &mut Dictionary) -> Option<FormerReading> {
        let oldest = self.staging.releases().next()?.details.settings.readers;
        let last = LastRelease {
            release: self.staging.last(),
            plain: &self.baseline.history.plain,
            prefixes: &self.prefixes,
        };
        FormerReading::of(dictionary, &last, self.scope.settings, oldest, self.submission)
    }

    fn base(&self) -> Base<'_> {
        Base { scope: &self.scope, plain: &self.baseline.history.plain, prefixes: &self.prefixes }
    }

    /// The first half of step 2 of publishing: turns the file into a whole release. A sheet, a
    /// patch or a file to be merged is applied to the last release.
    fn whole_release(
        &self,
        dictionary: &mut Dictionary,
        remarks: &mut Remarks,
    ) -> StepResult<WholeRelease> {
        let base = self.base();
        let applied = self.submission.onto(dictionary, base)?;
        let mut whole = applied.map_err(|conflict| Stop::Refused(vec![conflict]))?;
        remarks.add(std::mem::take(&mut whole.remarks));
        remarks.notes.extend(edition_note::about(dictionary, base, self.submission, &whole.graph));
        Ok(whole)
    }

    /// The second half of step 2 of publishing: restores the terms that the `whole` release leaves
    /// out, or refuses the release for leaving them out. It may leave out the old terms among
    /// `successors`, and those get their links.
    fn complete(
        &self,
        snapshot: &mut RegistrySnapshot,
        whole: Graph,
        successors: &Successors,
        remarks: &mut Remarks,
    ) -> StepResult<Completed> {
        let dictionary = snapshot.dictionary_mut();
        let whole = self.submission.with_successors(dictionary, self.base(), whole, successors);
        let last_plain = &self.baseline.history.plain;
        let mut errors = check::release::submission(dictionary, &self.scope, &whole);

        // A file with no terms at all gets one finding for that, and not another for each missing
        // term.
        let refuses_missing_terms = self.scope.settings.missing_terms == MissingTerms::Refuse
            && !self.context.policy.strictness().deprecate_missing
            && errors.iter().all(|error| error.rule != check::Rule::NoTerms);
        let result_of_change = matches!(self.submission.content.kind(), SubmissionKind::Changes(_))
            .then(|| whole.clone());
        let last =
            self.last_scope.as_ref().map(|scope| model::ScopedRelease { scope, plain: last_plain });
        let completed = model::complete(dictionary, &self.scope, whole, last);
        let terms_are_missing = !completed.removed.is_empty();
        if self.context.policy.is_new() {
            if terms_are_missing {
                remarks.first_note =
                    header_notes::imports_with_missing_terms(dictionary, &completed.plain);
            } else {
                let note = header_notes::new_imports(dictionary, &completed.plain, last_plain);
                remarks.notes.extend(note);
            }
        }
        for finding in self.against_outside_releases(snapshot, &completed, remarks)? {
            // The terms that those releases added are missing too, which needs no second finding.
            if finding.blocks() {
                return Err(Stop::Refused(vec![finding]));
            }
            remarks.warnings.push(finding);
        }
        if refuses_missing_terms && terms_are_missing {
            let mut reverted = IdSet::default();
            if let Some(result) = result_of_change {
                reverted.extend(self.staging.reverted(
                    snapshot,
                    last_plain,
                    &result,
                    &completed.removed,
                )?);
            }
            for &term in &completed.removed {
                let is_in_table = successors.contains_key(&snapshot.dictionary().iri(term));
                if !is_in_table && !reverted.contains(&term) {
                    errors.push(self.term_removed(snapshot, term)?);
                }
            }
        }
        Stop::if_any(errors)?;
        Ok(completed)
    }

    /// Step 3 of publishing: gives the blank nodes of the new plain view their canonical labels,
    /// and returns that view with its modules. Returns `None` if the release changes nothing.
    fn compare(
        &self,
        dictionary: &mut Dictionary,
        plain: Graph,
        remarks: &mut Remarks,
    ) -> StepResult<Option<ModularRelease>> {
        let last = self.baseline.release();
        let new = self.submission.divided(dictionary, &self.scope, &last, plain)?;
        let is_a_change =
            new.plain != last.plain || self.holds_other_versions(dictionary, &new.plain);
        if self.context.policy.is_new() {
            remarks.notes.extend(header_notes::on_modules(&last, &new));
        }
        Ok(is_a_change.then_some(new))
    }

    /// Whether a borrowing list or a group needs a new list version because its members have
    /// changed. Its members are the versions of the terms that it borrows, or of its parts. This is
    /// also true for such a list's first release.
    fn holds_other_versions(&self, dictionary: &Dictionary, plain: &Graph) -> bool {
        let kind = &self.scope.settings.kind;
        let last = self.staging.last();
        if !kind.is_group() && kind.lender().is_none() {
            return false;
        }
        let last_version =
            last.and_then(|last| dictionary.find_iri(last.details.list_version.as_deref()?));
        let members = model::members::of(
            dictionary,
            &self.scope,
            plain,
            self.context.neighbours,
            self.submission.date,
        );
        last_version.is_none_or(|version| {
            !self.baseline.history.versions.about(version).objects(well_known::HAS_PART).eq(members)
        })
    }

    /// Step 4 of publishing: mints the term versions, the list version and the ChangeSets.
    fn mint(&self, dictionary: &mut Dictionary, plain: Graph) -> StepResult<MintedRelease> {
        let history = self.last_history();
        let log = &self.baseline.log;
        let last = model::LastHistory {
            scope: self.last_scope.as_ref().unwrap_or(&self.scope),
            history,
            is_imported: self.follows_import(),
        };
        let versions = model::mint(
            dictionary,
            &self.scope,
            last,
            model::NewRelease {
                plain,
                date: self.submission.date,
                prefixes: &self.prefixes,
                neighbours: self.context.neighbours,
                focus: self.excerpt.map(|excerpt| &excerpt.terms),
            },
        )?;
        let mut deltas = history.deltas_to(&versions.history);

        // A vocabulary's first release has no earlier one to differ from, so it gets no ChangeSets.
        let mut change_sets = MintedChangeSets::default();
        if self.last_scope.is_some() {
            let credit = ReleaseCredit {
                date: self.submission.date,
                creator: self.submission.release_notes.creator.as_deref(),
                reason: self.submission.release_notes.reason.as_deref(),
                of_subjects: &self.submission.credits,
            };
            (deltas.change_sets.added, change_sets) =
                log.mint(dictionary, &self.scope, versions.list_version, credit, &deltas.plain);
        }
        Ok(MintedRelease { versions, change_sets, deltas })
    }

    /// Makes the [`Details`] that are stored with the release. `row_warnings` are the warnings from
    /// reading the rows of a sheet.
    fn details(
        &self,
        effect: &ReleaseEffect,
        findings: &[Finding],
        row_warnings: &[Finding],
    ) -> Details {
        let minted = effect.minted.iter().chain([&effect.list_version]).chain(&effect.holds);
        let inherited = findings.iter().filter(|finding| finding.inherited);
        Details {
            list_version: Some(effect.list_version.clone()),
            settings: self.staging.settings.clone(),
            prefixes: self.prefixes.clone(),
            counts: Counts {
                in_use: effect.terms_in_use,
                deprecated: effect.terms_deprecated,
                minted: effect.minted.len(),
                change_sets: effect.change_sets,
            },
            minted: MintedHash::of(minted.map(Iri::as_str)),
            imported: None,
            warnings: Warnings::of(findings.iter().chain(row_warnings)),
            inherited: inherited.map(Finding::identity).collect(),
            kept_terms: KeptTerms::default(),
            version_iri: None,
            modules: Vec::new(),
            modules_hash: None,
            successors: Successors::new(),
            left_out: effect.newly_left_out.clone(),
            succeeded_by: self.submission.provenance.successor().cloned(),
            is_from_parts: self.submission.provenance == Provenance::Parts,
        }
    }

    /// Whether the previous release came from an imported history.
    pub fn follows_import(&self) -> bool {
        self.staging.last().is_some_and(|last| last.details.imported.is_some())
    }

    /// Makes the finding that the file leaves out a term which is in use. If the newest release
    /// added that term, adding it may have been the mistake, so the hint offers to withdraw that
    /// release.
    fn term_removed(&self, snapshot: &mut RegistrySnapshot, term: Id) -> Result<Finding> {
        let mut or_withdraw = None;
        if let Some(published) = &self.staging.published {
            let layers = published.layers(published.newest(), &[Part::Links]);
            let links = snapshot.matching(&layers, [Some(term), None, None])?;
            let newest = snapshot.dictionary_mut().intern(&published.newest().date.literal());
            let has_just_added_it = links.about(term).objects(well_known::HAS_VERSION).count() == 1
                && links.contains(Triple::new(term, well_known::MODIFIED, newest));
            if has_just_added_it {
                or_withdraw = published.withdrawable();
            }
        }
        let is_sheet = matches!(self.submission.content.kind(), SubmissionKind::Sheet(_));
        let mut hint = Hint::RestoreTerm { is_sheet, or_withdraw };
        if self.submission.provenance == Provenance::WorkingFiles {
            hint = Hint::RestoreWorkingTerm { putting_back: hint.putting_back() };
        }
        Ok(check::release::term_removed(snapshot.dictionary().text(term), hint))
    }
}
