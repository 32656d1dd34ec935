//! Checking a new release, which is step 5 of publishing. The rules are run on the history that
//! minting has produced.

use super::iri_owners::IriOwners;
use super::next::{MintedRelease, NewContent, NextRelease};
use super::{StepResult, Stop};
use crate::change::Delta;
use crate::check::{self, Finding, KnownFindings, Rule, Severity, Views};
use crate::error::Result;
use crate::model::{Minted, Scope};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Prefixes, well_known};
use crate::registry::RegistrySnapshot;
use rustc_hash::FxHashSet;
use std::thread::ScopedJoinHandle;

/// The findings in a release that is accepted. None of these findings is a reason to refuse it.
pub(super) struct AcceptedFindings {
    /// The findings that this release introduces, which the report lists.
    pub new: Vec<Finding>,
    /// The findings that the last release had too. The report gives only their number.
    pub earlier: Vec<Finding>,
}

impl NextRelease<'_> {
    /// Runs the rules. `row_warnings` are the warnings from reading the rows of a sheet.
    pub(super) fn check(
        &self,
        snapshot: &mut RegistrySnapshot,
        owners: &mut IriOwners,
        minted: &MintedRelease,
        content: &NewContent,
        row_warnings: &[Finding],
    ) -> StepResult<AcceptedFindings> {
        let old = self.last_history();
        let new = &minted.versions.history;
        // If two things share an IRI, the other rules would only report errors that follow from
        // that. So the release is refused before they run.
        let mut collisions = self.describes_minted(snapshot, minted)?;
        collisions.extend(self.collisions(snapshot, owners, minted)?);
        Stop::if_any(collisions)?;

        let dictionary = snapshot.dictionary();
        // If minting used only an excerpt of the history, the rules about versions check only the
        // terms in that excerpt. But they also check every term whose statements have changed, so
        // that they notice a changed term that the excerpt has wrongly left out.
        let Delta { removed, added } = &minted.deltas.plain;
        let needs_versions = |term| {
            self.excerpt.is_none_or(|excerpt| excerpt.terms.contains(&term))
                || !removed.about(term).is_empty()
                || !added.about(term).is_empty()
        };
        let (all, of_shapes, of_last) = std::thread::scope(|threads| {
            let validate = crate::limits::inherited(|| {
                self.findings_of_shapes(dictionary, &self.scope, &self.prefixes, &new.plain)
            });
            let has_shapes = self.scope.settings.has_shapes();
            let validating = has_shapes.then(|| threads.spawn(validate));
            let check_last = crate::limits::inherited(|| self.findings_of_last_release(dictionary));
            let is_last_unchecked = self.baseline.warnings.is_none();
            let checking_last = is_last_unchecked.then(|| threads.spawn(check_last));
            let all = check::excerpt(
                dictionary,
                &self.scope,
                &self.prefixes,
                &Views::of(new),
                &needs_versions,
            );
            (all, joined(validating), joined(checking_last))
        });
        let mut all = all?;
        let of_shapes = of_shapes?;
        let mut of_last = of_last?;
        // The last release is validated only to tell which of these findings it had too.
        if self.baseline.warnings.is_none()
            && of_shapes.iter().any(|finding| !finding.is_error())
            && let (Some(published), Some(scope)) = (&self.staging.published, &self.last_scope)
        {
            of_last.extend(self.findings_of_shapes(
                dictionary,
                scope,
                &published.newest().details.prefixes,
                &old.plain,
            )?);
        }
        all.extend(of_shapes);
        all.sort();
        let of_last = KnownFindings::from_iter(of_last);
        let found_before = self.baseline.warnings.as_ref().unwrap_or(&of_last);
        if !self.context.policy.is_new() {
            // The settings can raise a rule's warnings to errors, but that applies only to a new
            // release. For a rebuilt or derived release, such an error becomes a warning again.
            for finding in &mut all {
                finding.severity = finding.severity.max(finding.rule.severity());
            }
        }
        // Reading a sheet already gives a warning, with the row's number, for a subject outside the
        // namespace. A rule's finding about the same subject would only repeat that, so it is
        // dropped.
        let is_said_of_a_row = |finding: &Finding| {
            row_warnings
                .iter()
                .any(|row| row.rule == finding.rule && finding.places.contains(&row.subject))
        };
        let mut all = self.mark_inherited(dictionary, all);
        all.retain(|finding| !is_said_of_a_row(finding));
        let kept = IdSet::from_iter(content.removed.iter().chain(&content.carried).copied());
        check::release::drop_links_of_kept_terms(dictionary, &new.plain, &kept, &mut all);
        let (earlier, mut findings): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|finding| !finding.blocks() && found_before.has(finding));
        findings.extend(check::release::past_versions(
            dictionary,
            &old.versions,
            &new.versions,
            &minted.deltas.versions,
        ));
        findings.extend(self.against_neighbours(dictionary, minted));
        // A reminder comes with each release, though the last one had it too.
        if self.context.policy.is_new() {
            findings.extend(check::announcements::due(
                dictionary,
                &self.scope,
                &new.plain,
                self.submission.date,
            ));
        }
        findings.extend(self.against_earlier_ontologies(snapshot, minted)?);
        let has_warning =
            !row_warnings.is_empty() || findings.iter().any(|finding| !finding.inherited);
        let has_error = findings.iter().chain(row_warnings).any(Finding::blocks);
        let fails_on_warning = self.context.policy.strictness().fail_on_warning;
        if has_error || (fails_on_warning && has_warning) {
            return Err(Stop::Refused(findings));
        }
        Ok(AcceptedFindings { new: findings, earlier })
    }

    /// Runs the rules on the history that the release was minted from.
    fn findings_of_last_release(&self, dictionary: &Dictionary) -> Result<Vec<Finding>> {
        let (Some(published), Some(scope)) = (&self.staging.published, &self.last_scope) else {
            return Ok(Vec::new());
        };
        let prefixes = &published.newest().details.prefixes;
        let views = Views::of(self.last_history());
        let findings =
            check::excerpt(dictionary, scope, prefixes, &views, &|_| self.excerpt.is_none())?;
        Ok(findings.into_iter().map(|finding| finding.among(published.inherited())).collect())
    }

    /// Validates a plain view. Of an edited part, only the nodes that the edit can affect are validated.
    fn findings_of_shapes(
        &self,
        dictionary: &Dictionary,
        scope: &Scope<'_>,
        prefixes: &Prefixes,
        plain: &Graph,
    ) -> Result<Vec<Finding>> {
        let only = self.submission.edited_part.as_ref().map(|part| &part.focus_nodes[..]);
        Ok(check::shapes::check(dictionary, scope.settings, prefixes, plain, only)?)
    }

    /// Checks the new list version of a borrowing list or a group against the versions that its
    /// lender or its parts had on the day of the release.
    fn against_neighbours(&self, dictionary: &Dictionary, minted: &MintedRelease) -> Vec<Finding> {
        let Minted { history, list_version, .. } = &minted.versions;
        if self.scope.settings.kind.defines_terms() {
            return Vec::new();
        }
        let graph = history
            .plain
            .union(&history.links)
            .union(&history.versions.about(*list_version).iter().collect());
        let mut findings = check::against_neighbours(
            dictionary,
            &self.scope,
            &graph,
            Some(self.context.neighbours),
        );
        findings.retain(|finding| {
            self.context.policy.is_new() || finding.rule.severity() == Severity::Error
        });
        self.mark_inherited(dictionary, findings)
    }

    /// Returns a finding for each published version or ChangeSet that is a subject in the new
    /// release's plain view. A release may not describe them, because they can never change.
    fn describes_minted(
        &self,
        snapshot: &mut RegistrySnapshot,
        minted: &MintedRelease,
    ) -> Result<Vec<Finding>> {
        let changed = minted.deltas.plain.added.descriptions().map(|(subject, _)| subject);
        let unloaded = self.baseline.unloaded_among(snapshot, changed)?;
        let dictionary = snapshot.dictionary();
        let plain = &minted.versions.history.plain;
        let described = self.baseline.history.versions.descriptions();
        let versions: IdSet = described
            .filter(|(_, about)| about.object(well_known::IS_VERSION_OF).is_some())
            .map(|(id, _)| id)
            .collect();
        let subjects = plain.descriptions().map(|(id, _)| id).filter(|&id| dictionary.is_iri(id));
        let taken = subjects.filter(|&id| {
            versions.contains(&id) || self.baseline.log.contains(id) || unloaded.contains(&id)
        });
        let finding = |id| {
            check::release::subject_taken(dictionary.text(id), "a published version or ChangeSet")
        };
        Ok(taken.map(finding).collect())
    }

    /// Returns the findings about IRIs that are already taken. The list and its new terms must
    /// belong to no other vocabulary, and each minted IRI must be unused. This also records in
    /// `owners` that all these IRIs now belong to this vocabulary.
    fn collisions(
        &self,
        snapshot: &mut RegistrySnapshot,
        owners: &mut IriOwners,
        minted: &MintedRelease,
    ) -> Result<Vec<Finding>> {
        let versions = &minted.versions;
        let list = self.scope.list;
        let name = &self.scope.settings.name;
        let minted_iris: Vec<Id> =
            [&versions.term_versions[..], &[versions.list_version], &minted.change_sets.iris]
                .concat();
        let kind = &self.scope.settings.kind;
        let mut subjects = vec![list];
        if kind.defines_terms() {
            subjects.extend(&versions.changes.added);
        }
        let claimed = [&subjects[..], &minted_iris].concat();
        // A group's file may describe the lists that are its parts, but must not hold a copy of
        // their terms. So every subject with an `rdf:type`, apart from the group and its parts, is
        // checked too: it must not belong to another vocabulary.
        let is_no_part = |&id: &Id| {
            id != list
                && [&versions.history.plain, &versions.history.links]
                    .iter()
                    .all(|graph| !graph.about(list).has(well_known::HAS_PART, id))
        };
        if kind.is_group() {
            let added = minted.deltas.plain.added.iter();
            let typed = added.filter(|triple| triple.predicate == well_known::TYPE);
            subjects.extend(typed.map(|triple| triple.subject).filter(is_no_part));
        }
        subjects.dedup();
        let taken = owners.against(snapshot, name, &[&subjects[..], &minted_iris].concat())?;
        owners.add(name, claimed);
        let unloaded = self.baseline.unloaded_among(snapshot, minted_iris.iter().copied())?;

        let dictionary = snapshot.dictionary();
        let mut findings = Vec::new();
        for id in &subjects {
            let Some(owner) = taken.get(id) else { continue };
            let iri = dictionary.text(*id);
            findings.push(if *id == list {
                check::release::in_other_vocabulary(iri, owner)
            } else {
                check::release::term_of_other_vocabulary(iri, owner, kind)
            });
        }
        // If the list's IRI belongs to another vocabulary, most of the terms' IRIs do too, so one
        // finding is enough.
        if taken.contains_key(&list) {
            findings.truncate(1);
        }
        if findings.is_empty() {
            let graphs = [&versions.history.plain, &self.baseline.history.versions];
            let is_described = |id| graphs.iter().any(|graph| !graph.about(id).is_empty());
            let is_taken = |id| {
                id == list || taken.contains_key(&id) || unloaded.contains(&id) || is_described(id)
            };
            findings = check::release::minted_iris(dictionary, &minted_iris, is_taken);
        }
        Ok(findings)
    }

    /// Marks as inherited the errors that came with an imported history, so that they do not block
    /// the release. In an imported vocabulary, every faulty link from an existing version counts as
    /// inherited, even if the import did not record it. The reason is that the rules can find more
    /// such links once the settings' patterns for version IRIs have changed.
    fn mark_inherited(&self, dictionary: &Dictionary, findings: Vec<Finding>) -> Vec<Finding> {
        let recorded = || self.staging.releases().flat_map(|release| &release.details.inherited);
        let is_imported = self.staging.releases().any(|release| release.details.imported.is_some());
        let mut old_versions = FxHashSet::<&str>::default();
        if is_imported {
            let versions = self.baseline.history.versions.descriptions();
            old_versions.extend(versions.map(|(id, _)| dictionary.text(id)));
        }
        let mark = |finding: Finding| {
            let is_an_old_link = matches!(finding.rule, Rule::DanglingVersion | Rule::ListMembers)
                && old_versions.contains(finding.subject.as_str());
            if is_an_old_link {
                Finding { inherited: true, ..finding }
            } else {
                finding.among(recorded())
            }
        };
        findings.into_iter().map(mark).collect()
    }
}

/// Waits for the findings of a thread, if one was started.
fn joined(thread: Option<ScopedJoinHandle<'_, Result<Vec<Finding>>>>) -> Result<Vec<Finding>> {
    let Some(thread) = thread else { return Ok(Vec::new()) };
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
