//! What a new release takes from its successor table, and which of its vanished terms get nothing.

use super::next::{NewContent, NextRelease};
use crate::model::retiring::{self, Orphan, TermsInUse};
use crate::model::{Minted, ScopedRelease, is_described};
use crate::rdf::{Dictionary, Graph, well_known};
use crate::registry::publish::report::ReleaseEffect;
use crate::registry::publish::submission::content::Remarks;
use crate::registry::publish::successors::{
    Selection, SuccessorSource, Transition, note_on_orphans,
};
use crate::settings::{ListDocument, Successors};
use crate::text::{counted, some_of};

impl NextRelease<'_> {
    /// Returns the successors that the release has besides those in its file. `whole` is the
    /// release as it was submitted.
    pub(super) fn successors(
        &self,
        dictionary: &Dictionary,
        whole: &Graph,
        remarks: &mut Remarks,
    ) -> Successors {
        let table = match &self.submission.successors {
            SuccessorSource::Recorded(successors) => return successors.clone(),
            SuccessorSource::Table(table) => table,
        };
        let Some(last_scope) = &self.last_scope else { return Successors::new() };
        let last_plain = &self.baseline.history.plain;
        let transition = Transition {
            old: ScopedRelease { scope: last_scope, plain: last_plain },
            old_prefixes: &self.prefixes,
            new: ScopedRelease { scope: &self.scope, plain: whole },
            new_prefixes: &self.prefixes,
            in_use: self.submission.terms_in_use(),
        };
        let Selection { mut successors, verdicts } = transition.select(dictionary, table);
        remarks.successor_rows = verdicts;

        remarks.notes.extend(note_on_other_successors(dictionary, &transition, &successors));

        // A table may go on listing terms that left long ago. They keep their links without it.
        let mut described = Vec::new();
        successors.retain(|old, news| {
            let Some(term) = dictionary.find_iri(old) else { return true };
            let is_linked_in = |graph: &Graph| {
                let linked = graph.about(term).objects(well_known::IS_REPLACED_BY);
                let linked = Vec::from_iter(linked.map(|id| dictionary.iri(id)));
                news.iter().all(|new| linked.contains(new))
            };
            if is_described(whole.about(term)) {
                if transition.in_use == TermsInUse::Kept && !is_linked_in(whole) {
                    described.push(format!("<{old}>"));
                }
                return true;
            }
            retiring::is_in_use(dictionary, transition.old, term) || !is_linked_in(last_plain)
        });
        if !described.is_empty() {
            remarks.notes.push(format!(
                "it still describes {}, so a later release has those successors only if it is given the table again, or if the file states them",
                some_of(described.into_iter(), 5)
            ));
        }
        successors
    }

    /// Returns the terms that vanish in the release with no successor.
    pub(super) fn orphans(
        &self,
        dictionary: &Dictionary,
        minted: &Minted,
        content: &NewContent,
    ) -> Vec<Orphan> {
        let Some(last_scope) = &self.last_scope else { return Vec::new() };
        let history = &minted.history;
        let mut terms = content.removed.clone();
        terms.retain(|&term| {
            let is_linked =
                |graph: &Graph| graph.about(term).object(well_known::IS_REPLACED_BY).is_some();
            !is_linked(&history.plain) && !is_linked(&history.links)
        });
        let old = ScopedRelease { scope: last_scope, plain: &self.baseline.history.plain };
        let new = ScopedRelease { scope: &self.scope, plain: &history.plain };
        retiring::orphans(dictionary, &terms, &content.successors, old, new)
    }

    /// Returns the notes on the terms that vanish in a new release.
    pub(super) fn notes_on_vanished(
        &self,
        dictionary: &Dictionary,
        content: &NewContent,
        effect: &ReleaseEffect,
    ) -> Vec<String> {
        let settings = self.scope.settings;
        if !self.context.policy.is_new() {
            return Vec::new();
        }
        let mut notes = Vec::from_iter(note_on_orphans(settings, &effect.orphans));
        notes.extend(self.note_on_terms_taken_up(dictionary, content));
        if settings.has_hash_terms()
            && settings.list_document == ListDocument::Plain
            && !content.removed.is_empty()
        {
            notes.push(format!(
                "<{}> gives a program only what the file says, so nothing about a term that it leaves out; to tell programs what became of such a term, keep it in the file as deprecated",
                settings.iri
            ));
        }
        notes
    }

    /// Returns a note on the terms that the last file left out, and that this one describes as
    /// deprecated. That changes what the ontology's IRI gives, though it mints nothing.
    fn note_on_terms_taken_up(
        &self,
        dictionary: &Dictionary,
        content: &NewContent,
    ) -> Option<String> {
        let mut terms = self.staging.last()?.details.put_back.without(&content.put_back);
        let is_deprecated =
            |term| self.scope.is_deprecated(dictionary, content.release.plain.about(term));
        terms.retain(|iri| dictionary.find_iri(iri).is_some_and(is_deprecated));
        let is_served = self.scope.settings.list_document == ListDocument::Plain;
        (is_served && !terms.is_empty()).then(|| {
            format!(
                "it describes {} that the last file left out, so whoever imports the ontology now gets their statements: {}",
                counted(terms.len(), "deprecated term"),
                some_of(terms.iter().map(|term| format!("<{term}>")), 5)
            )
        })
    }
}

/// Returns a note on the old terms that keep a successor which the table does not give them.
fn note_on_other_successors(
    dictionary: &Dictionary,
    transition: &Transition<'_>,
    successors: &Successors,
) -> Option<String> {
    let mut kept = Vec::new();
    for (old, news) in successors {
        let Some(term) = dictionary.find_iri(old) else { continue };
        let submitted = transition.new.plain.about(term);
        // A term that is left out gets back its last links, unless the table gives it any.
        let is_restored = !is_described(submitted) && news.is_empty();
        let about = if is_restored { transition.old.plain.about(term) } else { submitted };
        for other in about.objects(well_known::IS_REPLACED_BY).filter(|&id| dictionary.is_iri(id)) {
            let other = dictionary.iri(other);
            if !news.contains(&other) {
                kept.push(format!("<{old}> keeps <{other}>"));
            }
        }
    }
    kept.sort();
    (!kept.is_empty()).then(|| {
        format!(
            "the table does not take away some successors: {}; to do that, describe the old term in the file as deprecated, without that successor",
            some_of(kept.into_iter(), 5)
        )
    })
}
