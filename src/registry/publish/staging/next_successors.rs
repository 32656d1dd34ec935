//! What a new release takes from its successor table, and which of its vanished terms get nothing.

use super::next::NextRelease;
use crate::model::retiring::{self, TermsInUse};
use crate::model::{Minted, ScopedRelease, is_described};
use crate::rdf::{Dictionary, Graph, Id, well_known};
use crate::registry::publish::report::ReleaseEffect;
use crate::registry::publish::submission::content::Remarks;
use crate::registry::publish::successors::{Selection, SuccessorSource, Transition};
use crate::settings::Successors;
use crate::text::some_of;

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

    /// Adds to a release's `effect` what has become of the `removed` terms, which its file leaves
    /// out.
    pub(super) fn report_retirements(
        &self,
        dictionary: &Dictionary,
        minted: &Minted,
        removed: &[Id],
        successors: &Successors,
        effect: &mut ReleaseEffect,
    ) {
        let Some(last_scope) = &self.last_scope else { return };
        let is_in_table = |term: &&Id| successors.contains_key(&dictionary.iri(**term));
        effect.removed -= removed.iter().filter(is_in_table).count();
        effect.uses_successor_table = !successors.is_empty();
        let history = &minted.history;
        let mut terms = removed.to_vec();
        terms.retain(|&term| {
            let is_linked =
                |graph: &Graph| graph.about(term).object(well_known::IS_REPLACED_BY).is_some();
            !is_linked(&history.plain) && !is_linked(&history.links)
        });
        let old = ScopedRelease { scope: last_scope, plain: &self.baseline.history.plain };
        let new = ScopedRelease { scope: &self.scope, plain: &history.plain };
        effect.orphans = retiring::orphans(dictionary, &terms, successors, old, new);
    }
}
