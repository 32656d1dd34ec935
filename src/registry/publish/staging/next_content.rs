//! Works out what a new release says, which is steps 2 and 3 of publishing.

use super::next::{NewContent, NextRelease};
use super::{StepResult, Stop};
use crate::check::{self, Finding};
use crate::error::Result;
use crate::hint::Hint;
use crate::model::modules::ModularRelease;
use crate::model::{self, Completed, Part, PutBack};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Triple, well_known};
use crate::registry::RegistrySnapshot;
use crate::registry::publish::header_notes::{self, ModuleFiles};
use crate::registry::publish::submission::content::{Remarks, SubmissionKind};
use crate::registry::publish::submission::corrected_reading::FormerReading;
use crate::registry::publish::submission::replay::LastRelease;
use crate::registry::publish::submission::{Base, Provenance, WholeRelease, edition_note};
use crate::settings::{MissingTerms, Successors};

impl NextRelease<'_> {
    /// Completes the submission, and compares it with the last release. Returns `None` if it changes
    /// nothing.
    pub(super) fn content(
        &self,
        snapshot: &mut RegistrySnapshot,
        remarks: &mut Remarks,
    ) -> StepResult<Option<NewContent>> {
        let former_reading = self.former_reading(snapshot.dictionary_mut());
        let whole = self.whole_release(snapshot.dictionary_mut(), remarks)?;
        let successors = self.successors(snapshot.dictionary(), &whole.graph, remarks);
        let Completed { plain, removed, carried } =
            self.complete(snapshot, whole.graph.clone(), &successors, remarks)?;
        let Some(release) = self.compare(snapshot.dictionary_mut(), plain, remarks)? else {
            return Ok(None);
        };
        let list = self.scope.list;
        if let Some(former) = former_reading {
            let last = &self.baseline.history.plain;
            remarks.notes.extend(former.note(
                snapshot.dictionary_mut(),
                list,
                last,
                &release.plain,
            ));
        }
        let (plain, version) = self.with_own_version(snapshot, release.plain.clone(), remarks)?;
        let release = release.edited_to(snapshot.dictionary_mut(), list, plain)?;

        // A term that the file only links to a successor is restored, but the file has that link.
        let mut left_out = [&removed[..], &carried].concat();
        left_out.retain(|&term| whole.graph.about(term).is_empty());
        let put_back = self.put_back(snapshot.dictionary(), &release.plain, &left_out);
        let prefixes = self.staging.prefixes_with(&whole.prefixes);
        Ok(Some(NewContent { release, prefixes, successors, removed, carried, put_back, version }))
    }

    /// Returns the terms of the `plain` view that the maintainer has not released. A whole file says
    /// which those are by leaving them out. An edit keeps the last release's while they are deprecated.
    fn put_back(&self, dictionary: &Dictionary, plain: &Graph, left_out: &[Id]) -> PutBack {
        let submission = self.submission;
        let mut terms = Vec::from_iter(left_out.iter().map(|&term| dictionary.iri(term)));
        if submission.is_partial() {
            let earlier =
                self.staging.last().into_iter().flat_map(|last| last.details.put_back.iter());
            let is_deprecated = |term| self.scope.is_deprecated(dictionary, plain.about(term));
            let kept = earlier.filter(|term| !submission.locked.taken_up.contains(term));
            let inherited = kept.chain(&submission.locked.put_back);
            terms.extend(
                inherited
                    .filter(|iri| dictionary.find_iri(iri).is_some_and(is_deprecated))
                    .cloned(),
            );
        }
        terms.into_iter().collect()
    }

    /// Reads the file with the older readers that read the vocabulary's first release, because the
    /// published terms may still contain their misreads. The result is used to explain changes that
    /// come only from a corrected reader. Returns `None` if the older readers would make no
    /// difference.
    fn former_reading(&self, dictionary: &mut Dictionary) -> Option<FormerReading> {
        // A whole file that the newest readers have read has left no misread in the last release.
        let previous = &self.staging.last()?.details;
        let is_corrected =
            previous.settings.readers == self.scope.settings.readers && !previous.is_edit;
        if is_corrected && self.submission.is_whole() {
            return None;
        }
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
            let is_unexplained = |&term: &Id| !successors.contains_key(&dictionary.iri(term));
            let files = match self.submission.provenance {
                Provenance::WorkingFiles => ModuleFiles::InSource,
                _ => ModuleFiles::InDatedFolder,
            };
            // A pattern finds the same working files each time, so only a new import can be to blame.
            if completed.removed.iter().any(is_unexplained) && files == ModuleFiles::InDatedFolder {
                remarks.first_note =
                    header_notes::imports_with_missing_terms(dictionary, &completed.plain);
            } else {
                let note =
                    header_notes::new_imports(dictionary, &completed.plain, last_plain, files);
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
            remarks.notes.extend(header_notes::on_redivided(&last, &new));
        }
        if self.context.policy.is_new() && is_a_change {
            remarks.warnings.extend(check::release::modules_removed(
                self.scope.settings,
                &last.modules,
                &new.modules,
            ));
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
