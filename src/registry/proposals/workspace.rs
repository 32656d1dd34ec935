//! A proposal laid over the newest release, ready to be edited.

use super::Proposal;
use crate::error::Result;
use crate::model::Part;
use crate::model::proposal::{self, Clash, PropertyChange};
use crate::rdf::{Graph, Id, IdSet};
use crate::registry::core::stored_change;
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::sync::Arc;

/// If a proposal has more changes than this, loading the whole release is quicker than looking up
/// each changed subject.
const FEW_CHANGES: usize = 500;

/// The newest release with a proposal's changes applied. Only the subjects that an edit needs are
/// loaded.
///
/// To edit, [`Self::load`] the subjects, change [`Self::state`], and pass the workspace on to be
/// saved. The proposal's new changes are then the differences between the release and that state.
pub struct Workspace {
    pub snapshot: RegistrySnapshot,
    pub vocabulary: Arc<Vocabulary>,
    pub proposal: Proposal,
    /// The statements of the newest release that have been loaded so far.
    pub(in crate::registry) released: Graph,
    /// The statements of the newest release that have been loaded so far, with the proposal's
    /// changes applied.
    pub(in crate::registry) state: Graph,
    /// The proposal's changes that conflict with the release. They are not applied to `state`.
    pub(super) clashes: Vec<Clash>,
    /// The subjects that have been loaded, or `None` if all have.
    loaded: Option<IdSet>,
}

impl Workspace {
    pub(super) fn open(
        mut snapshot: RegistrySnapshot,
        vocabulary: Arc<Vocabulary>,
        proposal: Proposal,
    ) -> Result<Self> {
        let changes = stored_change::of(&mut snapshot, &proposal)?;
        let mut workspace = Self {
            snapshot,
            vocabulary,
            proposal,
            released: Graph::default(),
            state: Graph::default(),
            clashes: Vec::new(),
            loaded: Some(IdSet::default()),
        };
        if changes.len() > FEW_CHANGES || changes.iter().any(|change| change.property.is_none()) {
            workspace.load_all()?;
        }
        workspace.load(changes.iter().flat_map(|change| [change.term, change.subject]))?;
        workspace.set_changes(&changes);
        Ok(workspace)
    }

    /// Loads the descriptions of some subjects.
    pub(in crate::registry) fn load(
        &mut self,
        subjects: impl IntoIterator<Item = Id>,
    ) -> Result<()> {
        let Some(loaded) = &mut self.loaded else { return Ok(()) };
        let layers = self.vocabulary.layers(self.vocabulary.newest(), &[Part::Plain]);
        let mut statements = Vec::new();
        for subject in subjects {
            if loaded.insert(subject) {
                statements.extend(self.snapshot.description(&layers, subject)?);
            }
        }
        self.add_released(&statements.into());
        Ok(())
    }

    /// Loads the descriptions of the subjects that link to a `value`, by one `property` or by any
    /// property if none is given.
    pub(in crate::registry) fn load_links_to(
        &mut self,
        property: Option<Id>,
        value: Id,
    ) -> Result<()> {
        let layers = self.vocabulary.layers(self.vocabulary.newest(), &[Part::Plain]);
        let links = self.snapshot.matching(&layers, [None, property, Some(value)])?;
        let subjects = links
            .iter()
            .map(|link| link.subject)
            .filter(|&id| self.snapshot.dictionary().is_iri(id));
        self.load(Vec::from_iter(subjects))
    }

    pub(super) fn load_all(&mut self) -> Result<()> {
        if self.loaded.take().is_some() {
            let plain = self.snapshot.load_part(
                &self.vocabulary,
                Some(self.vocabulary.newest()),
                Part::Plain,
            )?;
            self.add_released(&plain);
        }
        Ok(())
    }

    /// Adds newly loaded statements of the release. A statement that was loaded before is not added
    /// to `state` again, because an edit may have removed it.
    fn add_released(&mut self, statements: &Graph) {
        let new = statements.minus(&self.released);
        self.released = self.released.union(&new);
        self.state = self.state.union(&new);
    }

    /// Replaces the proposal's changes. Their subjects must have been loaded.
    pub(super) fn set_changes(&mut self, changes: &[PropertyChange]) {
        (self.state, self.clashes) =
            proposal::carry(self.snapshot.dictionary(), &self.released, changes);
    }

    /// Returns the proposal's changes, including those that conflict with the release. If a
    /// property with a conflict has been edited, the edit replaces the conflicting change.
    pub(in crate::registry) fn changes(&mut self) -> Vec<PropertyChange> {
        let dictionary = self.snapshot.dictionary_mut();
        let scope = self.vocabulary.newest().scope(dictionary);
        let mut changes = proposal::between(dictionary, &scope, &self.released, &self.state);
        let edited: rustc_hash::FxHashSet<_> = changes.iter().map(PropertyChange::place).collect();
        let clashing = self.clashes.iter().map(|clash| &clash.change);
        changes.extend(clashing.filter(|change| !edited.contains(&change.place())).cloned());
        changes
    }

    /// Names each term and property on which the proposal conflicts with the newest release, as in
    /// `Loan (Label)`.
    pub fn conflicts(&self) -> Vec<String> {
        let dictionary = self.snapshot.dictionary();
        self.clashes
            .iter()
            .map(|clash| self.vocabulary.place_in_words(dictionary, &clash.change))
            .collect()
    }
}
