//! Preparing a new release that follows the last one, by the steps that `docs/architecture.md`
//! numbers.

use super::baseline::{Advance, Baseline, Excerpt};
use super::iri_owners::IriOwners;
use super::{Admission, ReleaseContext, Staging, StepResult, Stop};
use crate::check::{Finding, Rule};
use crate::ids::MintedHash;
use crate::model::modules::ModularRelease;
use crate::model::next_version::VersionChange;
use crate::model::translations::claims_of_amended;
use crate::model::{
    self, History, HistoryDelta, KeptTerms, Minted, MintedChangeSets, PutBack, ReleaseCredit, Scope,
};
use crate::progress::{self, Activity};
use crate::rdf::{Dictionary, Graph, Id, Iri, Prefixes};
use crate::registry::RegistrySnapshot;
use crate::registry::core::release::{Counts, Details, ModuleHeader, Warnings};
use crate::registry::publish::report::{ReleaseEffect, ReleaseOutcome};
use crate::registry::publish::submission::content::Remarks;
use crate::registry::publish::submission::{Provenance, Submission};
use crate::settings::{ReleaseNotes, Successors};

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

/// What a new release says, and how that came about.
pub(super) struct NewContent {
    pub release: ModularRelease,
    /// The prefixes that the file declares, followed by those of the earlier releases.
    pub prefixes: Prefixes,
    pub successors: Successors,
    /// The terms that the file leaves out, and that were in use until now.
    pub removed: Vec<Id>,
    /// The terms that the file leaves out, and that were deprecated already.
    pub carried: Vec<Id>,
    pub put_back: PutBack,
    pub version: VersionChange,
}

/// The result of minting: the next history, and the changes that the store needs in order to hold
/// it.
pub(super) struct MintedRelease {
    pub versions: Minted,
    pub change_sets: MintedChangeSets,
    pub deltas: HistoryDelta,
    pub put_back: PutBack,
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
        let mut baseline = match (&submission.edited_part, &self.published) {
            (Some(part), Some(published)) => Baseline::of_part(snapshot, published, &part.graph)?,
            _ => self.take_baseline(snapshot)?,
        };
        if !self.allows_excerpts(snapshot) {
            load_whole(&mut baseline, snapshot)?;
        }
        let next =
            NextRelease::new(self, &baseline, snapshot.dictionary_mut(), submission, context);

        let size = submission.content.graph().len().max(baseline.history.plain.len());
        progress::note(Activity::Comparing, size);
        let content = next.content(snapshot, remarks)?;
        let last_plain = &baseline.history.plain;
        let new_plain = content.as_ref().map_or(last_plain, |content| &content.release.plain);
        if let Some(amended) = &submission.amended {
            let graphs = [last_plain, &amended.plain, new_plain];
            remarks.claims.extend(claims_of_amended(snapshot.dictionary(), &self.settings, graphs));
        }
        let confirmations = self.judge_translations(snapshot, [last_plain, new_plain], remarks)?;
        self.confirm(snapshot, confirmations)?;
        if !context.policy.is_new() {
            remarks.warnings.retain(|finding| finding.rule != Rule::OutdatedTranslation);
        }
        let Some(content) = content else {
            self.baseline = Some(baseline);
            return Ok(Admission::Skip(ReleaseOutcome::Unchanged));
        };
        let ModularRelease { plain, modules } = content.release.clone();
        let prefixes = content.prefixes.clone();
        let excerpt = self.excerpt(snapshot, &mut baseline, &prefixes, &plain)?;
        if excerpt.is_none() {
            load_whole(&mut baseline, snapshot)?;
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
        let mut minted = next.mint(snapshot.dictionary_mut(), plain, content.put_back.clone())?;
        minted.deltas.modules = baseline.modules.deltas_to(&modules);
        progress::note(Activity::Checking, size);
        let findings = next.check(snapshot, owners, &minted, &content, &remarks.warnings)?;

        let dictionary = snapshot.dictionary_mut();
        let effect = next.effect(dictionary, &minted, &content, &findings, remarks);
        remarks.notes.extend(next.notes_on_vanished(dictionary, &content, &effect));
        let (label, version_iri) = next.names(dictionary, &minted.versions.history.plain);
        let notes = next.notes(dictionary, &minted.versions);
        let details = next.details(dictionary, &content, &effect, &findings.new, &remarks.warnings);
        let details = Details { kept_terms, version_iri, ..details };
        self.notes.extend(notes);

        let MintedRelease { versions, change_sets, deltas, .. } = minted;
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
        Ok(Admission::Accept(Box::new(effect), findings.new))
    }

    /// Returns a file's `own` prefixes, followed by those of the releases before it.
    pub(super) fn prefixes_with(&self, own: &Prefixes) -> Prefixes {
        let inherited = self.last().into_iter().flat_map(|last| last.details.prefixes.iter());
        own.iter().chain(inherited).collect()
    }
}

/// Loads the rest of the history. A release that is given only in part cannot be minted from that.
fn load_whole(baseline: &mut Baseline, snapshot: &mut RegistrySnapshot) -> StepResult<()> {
    if baseline.is_partial {
        return Err(Stop::Refused(Vec::new()));
    }
    Ok(baseline.load(snapshot)?)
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

    /// Step 4 of publishing: mints the term versions, the list version and the ChangeSets.
    fn mint(
        &self,
        dictionary: &mut Dictionary,
        plain: Graph,
        put_back: PutBack,
    ) -> StepResult<MintedRelease> {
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
        Ok(MintedRelease { versions, change_sets, deltas, put_back })
    }

    /// Makes the [`Details`] that are stored with the release. `row_warnings` are the warnings from
    /// reading the rows of a sheet.
    fn details(
        &self,
        dictionary: &Dictionary,
        content: &NewContent,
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
            modules: ModuleHeader::of_each(dictionary, &content.release.modules),
            modules_hash: content.release.modules.digest(dictionary),
            successors: content.successors.clone(),
            put_back: content.put_back.clone(),
            is_edit: self.submission.is_edit(),
            left_out: effect.newly_left_out.clone(),
            succeeded_by: self.submission.provenance.successor().cloned(),
            is_from_parts: self.submission.provenance == Provenance::Parts,
        }
    }

    /// Whether the previous release came from an imported history.
    pub fn follows_import(&self) -> bool {
        self.staging.last().is_some_and(|last| last.details.imported.is_some())
    }
}
