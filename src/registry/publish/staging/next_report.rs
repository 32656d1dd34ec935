//! What the report says about a new release that has been accepted.

use super::next::{MintedRelease, NewContent, NextRelease};
use super::next_check::AcceptedFindings;
use crate::change::review::Review;
use crate::model::Minted;
use crate::model::header::Header;
use crate::model::review::{VocabularyState, compare};
use crate::rdf::{Dictionary, Graph, Id, Iri, Triple, well_known};
use crate::registry::publish::report::{Note, ReleaseEffect};
use crate::registry::publish::settings_notes;
use crate::registry::publish::submission::Provenance;
use crate::registry::publish::submission::content::Remarks;
use crate::text::{counted, some_of};
use rustc_hash::FxHashSet;

impl NextRelease<'_> {
    /// Summarises what the release does, for the report.
    pub(super) fn effect(
        &self,
        dictionary: &mut Dictionary,
        minted: &MintedRelease,
        content: &NewContent,
        findings: &AcceptedFindings,
        remarks: &Remarks,
    ) -> ReleaseEffect {
        let versions = &minted.versions;
        let NewContent { removed, carried, successors, .. } = content;
        let review =
            self.context.with_differences.then(|| self.review(dictionary, &versions.history.plain));
        let iris = |ids: &[Id]| {
            let mut iris: Vec<Iri> = ids.iter().map(|&id| dictionary.iri(id)).collect();
            iris.sort_unstable();
            iris
        };
        let releases = self.staging.releases().map(|release| &release.details);
        let put_back =
            self.staging.last().into_iter().flat_map(|last| last.details.put_back.iter());
        let left_before =
            FxHashSet::from_iter(releases.flat_map(|details| &details.left_out).chain(put_back));
        let newly_carried =
            carried.iter().filter(|&&term| !left_before.contains(&dictionary.iri(term)));
        let is_unlisted = |term: &&Id| !successors.contains_key(&dictionary.iri(**term));
        ReleaseEffect {
            list_version: dictionary.iri(versions.list_version),
            added: iris(&versions.changes.added),
            changed: iris(&versions.changes.changed),
            deprecated: iris(&versions.changes.deprecated),
            reinstated: iris(&versions.changes.reinstated),
            dropped: iris(&versions.changes.dropped),
            holds: if self.scope.settings.kind.defines_terms() {
                Vec::new()
            } else {
                iris(&versions.members)
            },
            carried_forward: iris(&[&removed[..], carried].concat()),
            newly_left_out: iris(&removed.iter().chain(newly_carried).copied().collect::<Vec<_>>()),
            removed: removed.iter().filter(is_unlisted).count(),
            orphans: self.orphans(dictionary, versions, content),
            relabelled: Vec::new(),
            uses_successor_table: !successors.is_empty(),
            respaced: versions.changes.respaced.len(),
            minted: iris(&versions.term_versions),
            cleared: remarks.cleared,
            change_sets: minted.change_sets.iris.len(),
            terms_in_use: versions.terms_in_use,
            terms_deprecated: versions.terms_deprecated,
            earlier_warnings: findings.earlier.len(),
            review,
            version: content.version.clone(),
        }
    }

    /// Returns the release's label and its `owl:versionIRI`. Both come from the header, unless the
    /// maintainer has given a label separately. A sheet, a change or a draft inherits the last
    /// release's header. For those, a value in the header is used only if it differs from the last
    /// release's.
    pub(super) fn names(
        &self,
        dictionary: &Dictionary,
        plain: &Graph,
    ) -> (Option<String>, Option<Iri>) {
        let list = &self.scope.settings.iri;
        let header = Header::of(dictionary, plain, list);
        let is_own = self.submission.is_whole() && !self.submission.provenance.inherits_header();
        let inherited =
            (!is_own).then(|| Header::of(dictionary, &self.baseline.history.plain, list));
        let label = header.label().filter(|label| {
            self.context.policy.is_new()
                && inherited.as_ref().and_then(Header::label).as_ref() != Some(label)
        });
        let version_iri = header
            .version_iri()
            .filter(|iri| inherited.as_ref().and_then(Header::version_iri).as_ref() != Some(iri));
        (self.submission.release_notes.label.clone().or(label), version_iri)
    }

    /// Returns notes on results that the maintainer may not have intended, such as a term that has
    /// lost all its content.
    pub(super) fn notes(&self, dictionary: &Dictionary, minted: &Minted) -> Vec<Note> {
        let file = self.submission.content.file.display();
        let mut notes = Vec::new();
        for &term in &minted.changes.emptied {
            notes.push(format!(
                "{}: <{}> no longer has a label, a definition or any other content; to keep them, \
                 leave them in the file",
                file,
                dictionary.text(term)
            ));
        }
        let old = &self.baseline.history.plain;
        let new = &minted.history.plain;
        for &term in &minted.changes.changed {
            if self.follows_import() && old.about(term) == new.about(term) {
                notes.push(format!(
                    "<{}> gets a version because it differs from its newest imported one",
                    dictionary.text(term)
                ));
            }
        }
        // The maintainer cannot change a rebuilt or a derived release, so it gets no advice.
        if self.context.policy.is_new() {
            notes.extend(self.advice(dictionary, minted));
        }
        notes.into_iter().map(Note::Text).collect()
    }

    /// Returns the notes that suggest a change to the file or to the settings.
    fn advice(&self, dictionary: &Dictionary, minted: &Minted) -> Vec<String> {
        let file = self.submission.content.file.display();
        let mut notes = Vec::new();
        let count = minted.changes.respaced.len();
        if count > 0 {
            notes.push(format!("{file}: in {}, only white space has changed; with the setting ignore-whitespace = true, that mints no version", counted(count, "term")));
        }
        if let Some(header) = minted.new_header {
            let header = dictionary.text(header);
            let list = &self.scope.settings.iri;
            notes.push(format!("{file}: the ontology's header is at <{header}>, so the list <{list}> takes its content from there"));
        }
        if self.submission.provenance == Provenance::WorkingFiles
            && let (Some(label), _) = self.names(dictionary, &minted.history.plain)
            && let Some(earlier) =
                self.staging.releases().find(|earlier| earlier.label.as_ref() == Some(&label))
        {
            notes.push(format!(
                "{file}: the release of {} has the label {label:?} too",
                earlier.date
            ));
        }
        notes.extend(self.note_on_lost_successors(dictionary, minted));
        notes.extend(self.notes_on_new_settings(dictionary, minted));
        notes
    }

    /// Returns a note on the deprecated terms that had a successor, and now have none. That mints
    /// no version, so the report would not show it otherwise.
    fn note_on_lost_successors(&self, dictionary: &Dictionary, minted: &Minted) -> Option<String> {
        let is_link =
            |triple: &Triple| self.scope.is_replacement_link(dictionary, triple.predicate);
        let old = self.baseline.history.plain.iter();
        let mut lost = Vec::new();
        for link in old.filter(|triple| triple.predicate == well_known::IS_REPLACED_BY) {
            let about = minted.history.plain.about(link.subject);
            if self.scope.is_deprecated(dictionary, about) && !about.iter().any(|own| is_link(&own))
            {
                lost.push(format!("<{}>", dictionary.text(link.subject)));
            }
        }
        lost.sort();
        lost.dedup();
        (!lost.is_empty()).then(|| {
            format!(
                "{}: it no longer gives a successor to {}; to keep one, state it in the file, or give the successor table again",
                self.submission.content.file.display(),
                some_of(lost.into_iter(), 5)
            )
        })
    }

    /// Returns notes on the settings that decide what counts as a term's content, if this release
    /// is the first with those settings.
    fn notes_on_new_settings(&self, dictionary: &Dictionary, minted: &Minted) -> Vec<String> {
        let settings = self.scope.settings;
        let plain = &minted.history.plain;
        let last_content = self.last_scope.map(|last| last.settings.content.clone());
        if settings.content == last_content.unwrap_or_default() {
            return Vec::new();
        }
        let mut notes = settings_notes::unmatched(dictionary, settings, plain);
        let untouched = minted
            .changes
            .changed
            .iter()
            .filter(|&&term| self.baseline.history.plain.about(term) == plain.about(term));
        let untouched: Vec<String> =
            untouched.map(|&term| format!("<{}>", dictionary.text(term))).collect();
        if !untouched.is_empty() {
            notes.push(format!("the settings now count more as content, which can give a term a version though its statements are the same: {}", some_of(untouched.into_iter(), 3)));
        }
        notes
    }

    fn review(&self, dictionary: &mut Dictionary, plain: &Graph) -> Review {
        let settings = self.scope.settings;
        let last_scope = self.last_scope.unwrap_or(self.scope);
        let old = VocabularyState::new(dictionary, last_scope, &self.baseline.history.plain);
        let new = VocabularyState::new(dictionary, self.scope, plain);
        let heading = format!("{} {}", settings.name, self.submission.date);
        compare(dictionary, &settings.prefixes_with(&self.prefixes), heading, &old, &new)
    }
}
