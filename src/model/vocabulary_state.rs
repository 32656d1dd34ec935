//! A vocabulary as it is before or after a change, prepared for comparison.

use super::{Inventory, Scope};
use crate::rdf::{Dictionary, Graph, Id};

/// One side of a comparison: a graph with canonical blank-node labels, read as a vocabulary.
pub struct VocabularyState<'a> {
    /// The graph that is being compared, with its graph names if it is a dataset.
    /// [`Dictionary::in_graph`] says how a graph holds those.
    pub(super) whole: &'a Graph,
    /// The statements of the given graph (`whole`), without their graph names.
    pub(super) triples: Graph,
    pub(super) scope: Scope<'a>,
    pub(super) inventory: Inventory,
}

impl<'a> VocabularyState<'a> {
    pub fn new(dictionary: &mut Dictionary, scope: Scope<'a>, whole: &'a Graph) -> Self {
        let triples: Graph = whole.iter().map(|triple| dictionary.flatten(triple)).collect();
        Self { whole, inventory: scope.inventory(dictionary, &triples), triples, scope }
    }

    /// Returns whether the subject is deprecated, or `None` if there is no statement about it.
    pub(super) fn deprecation(&self, dictionary: &Dictionary, subject: Id) -> Option<bool> {
        let about = self.triples.about(subject);
        (!about.is_empty()).then(|| self.scope.is_deprecated(dictionary, about))
    }
}
