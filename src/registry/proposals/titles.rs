//! Says in a few words what a proposal does.

use super::Workspace;
use crate::language::english_name;
use crate::model::labels::{TextKind, Texts};
use crate::model::proposal::{PropertyChange, Step, StepKind};
use crate::model::rewriting::mirror_of;
use crate::rdf::well_known::{HAS_TOP_CONCEPT, NARROWER, RELATED};
use crate::rdf::{Dictionary, Graph, Id, IdSet, Triple};
use crate::registry::Vocabulary;
use crate::registry::core::contributions::quoted_in_title;
use std::collections::BTreeSet;

/// The most edits that a title names. Any others are only counted.
const NAMED_EDITS: usize = 3;

impl Vocabulary {
    /// Says what a step does, as in "Rename bird to aves".
    pub(in crate::registry) fn step_in_words(
        &self,
        dictionary: &Dictionary,
        step: &Step,
    ) -> String {
        let name = |&term: &Id| self.name_in_words(dictionary.text(term));
        let successors = Vec::from_iter(step.successors.iter().map(name)).join(" and ");
        let old = name(&step.old);
        match step.kind {
            StepKind::Rename => format!("Rename {old} to {successors}"),
            StepKind::Merge => format!("Merge {old} into {successors}"),
            StepKind::Split => format!("Split {old} into {successors}"),
        }
    }
}

/// Returns the terms that some changes are about, in order of IRI. A term is left out if it changes only
/// because a link that another term gains or loses is stated from both ends.
pub(super) fn edited_terms(dictionary: &Dictionary, changes: &[PropertyChange]) -> Vec<Id> {
    let differences = |change: &PropertyChange| {
        let delta = change.delta();
        delta.added.union(&delta.removed)
    };
    let is_other_end = |change: &&PropertyChange| {
        matches!(change.property, Some(NARROWER | HAS_TOP_CONCEPT | RELATED))
    };
    let edited = IdSet::from_iter(
        changes.iter().filter(|change| !is_other_end(change)).map(|change| change.term),
    );
    let all = Graph::from_iter(
        changes.iter().flat_map(|change| Vec::from_iter(differences(change).iter())),
    );
    let only_mirrors = |link: Triple| {
        edited.contains(&link.object) && mirror_of(link).is_some_and(|mirror| all.contains(mirror))
    };
    let others = changes
        .iter()
        .filter(is_other_end)
        .filter(|change| !differences(change).iter().all(only_mirrors));
    let mut terms = Vec::from_iter(edited.iter().copied().chain(others.map(|change| change.term)));
    dictionary.sort(&mut terms);
    terms.dedup();
    terms
}

impl Workspace {
    /// Makes the proposal's title say all that it does, unless someone has typed a title.
    pub(in crate::registry) fn retitle(&mut self) {
        if self.proposal.has_own_title {
            return;
        }
        let scope = self.vocabulary.newest().scope(self.snapshot.dictionary_mut());
        let dictionary = self.snapshot.dictionary();
        let overlay = &self.overlay;
        let [published, proposed] = [&overlay.released, &overlay.state]
            .map(|graph| Texts::new(dictionary, scope.settings, graph, TextKind::Label));
        let edit_in_words = |term: Id| {
            let languages = [scope.settings.language.as_str()];
            let label = published.best(term, &languages).or(proposed.best(term, &languages));
            let name = self.vocabulary.name_in_words(dictionary.text(term));
            let is_deprecated = |graph: &Graph| scope.is_deprecated(dictionary, graph.about(term));
            let verb = if !self.is_released(term) && term != scope.list {
                "Add"
            } else if is_deprecated(&overlay.state) && !is_deprecated(&overlay.released) {
                "Deprecate"
            } else {
                "Change"
            };
            format!(
                "{verb} {}",
                quoted_in_title(label.map_or(name, |label| dictionary.text(label)))
            )
        };
        let mut terms = edited_terms(dictionary, &overlay.own_changes(dictionary, &scope));
        terms.retain(|term| overlay.steps.iter().all(|step| !step.created().contains(term)));
        let translated = BTreeSet::from_iter(self.claims.iter().map(|claim| claim.term.as_str()));
        terms.retain(|&term| !translated.contains(dictionary.text(term)));
        let languages = BTreeSet::from_iter(self.claims.iter().map(|claim| &claim.language));
        let count = overlay.steps.len() + languages.len() + terms.len();
        let translations =
            languages.into_iter().map(|tag| format!("Translate into {}", english_name(tag)));
        let steps =
            overlay.steps.iter().map(|step| self.vocabulary.step_in_words(dictionary, step));
        let mut edits =
            steps.chain(translations).chain(terms.into_iter().map(edit_in_words)).take(NAMED_EDITS);
        let Some(mut title) = edits.next() else { return };
        for mut edit in edits {
            edit[..1].make_ascii_lowercase();
            title = format!("{title}, {edit}");
        }
        if count > NAMED_EDITS {
            title = format!("{title} and {} more", count - NAMED_EDITS);
        }
        self.proposal.title = title;
    }
}
