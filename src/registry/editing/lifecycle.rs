//! Deprecating, reinstating and renaming a term.

use super::TermEditor;
use crate::error::Result;
use crate::model::Role;
use crate::model::proposal::{Step, StepKind};
use crate::model::rewriting::Rewriting;
use crate::rdf::Id;
use crate::rdf::well_known::{DEPRECATED, REPLACES};

impl TermEditor<'_> {
    pub(super) fn is_deprecated(&mut self, term: Id) -> bool {
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        scope.is_deprecated(self.dictionary(), self.workspace.overlay.state.about(term))
    }

    /// Deprecates a term, unless it is deprecated already.
    pub(super) fn deprecate(&mut self, term: Id) {
        if self.is_deprecated(term) {
            return;
        }
        let dictionary = self.dictionary();
        let mut rewriting = Rewriting::of(dictionary, &self.workspace.overlay.state);
        rewriting.deprecate(dictionary, term);
        self.workspace.overlay.state = rewriting.finish();
    }

    /// Brings a deprecated term back into use, and removes its links to successors.
    pub(super) fn reinstate(&mut self, term: Id) {
        if !self.is_deprecated(term) {
            return;
        }
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        let dictionary = self.dictionary();
        let graph = &self.workspace.overlay.state;
        let mut rewriting = Rewriting::of(dictionary, graph);
        for statement in graph.about(term).iter() {
            let names_successor = scope.is_replacement_link(dictionary, statement.predicate)
                && statement.predicate != REPLACES;
            if statement.predicate == DEPRECATED
                || names_successor
                || scope.role(dictionary, statement) == Role::Deprecation
            {
                rewriting.replace(dictionary, statement, None);
            }
        }
        self.workspace.overlay.state = rewriting.finish();
    }

    /// Renames a term. If `old` has been published, it is deprecated in favour of a copy under the new
    /// name. Otherwise it simply gets that name.
    pub(super) fn rename(&mut self, old: Id, new: Id) -> Result<()> {
        if !self.workspace.is_released(old) {
            self.workspace.overlay.rename_new_term(old, new);
            return Ok(());
        }
        self.workspace.take_step(Step::new(
            StepKind::Rename,
            old,
            vec![new],
            self.successor_property(&[]),
        ))
    }
}
