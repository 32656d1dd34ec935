//! The part of a vocabulary's newest release that some proposals need.

use crate::error::Result;
use crate::model::Part;
use crate::model::proposal::{Plan, successors_in};
use crate::rdf::{Graph, Id, IdSet, Triple};
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::sync::Arc;

/// If a proposal has more changes than this, loading the whole release is quicker than looking up
/// each changed subject.
const FEW_CHANGES: usize = 500;

/// The descriptions of some subjects of the newest release. More are loaded as they are needed.
pub struct Excerpt {
    vocabulary: Arc<Vocabulary>,
    pub graph: Graph,
    /// The subjects that have been loaded, or `None` if all have.
    loaded: Option<IdSet>,
}

impl Excerpt {
    pub fn empty(vocabulary: &Arc<Vocabulary>) -> Self {
        Self {
            vocabulary: Arc::clone(vocabulary),
            graph: Graph::default(),
            loaded: Some(IdSet::default()),
        }
    }

    /// Loads the descriptions of some subjects.
    pub fn load(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        subjects: impl IntoIterator<Item = Id>,
    ) -> Result<()> {
        let Some(loaded) = &mut self.loaded else { return Ok(()) };
        let layers = self.vocabulary.layers(self.vocabulary.newest(), &[Part::Plain]);
        let mut statements = Vec::new();
        for subject in subjects {
            if snapshot.dictionary().is_iri(subject) && loaded.insert(subject) {
                statements.extend(snapshot.description(&layers, subject)?);
            }
        }
        self.graph = self.graph.union(&statements.into());
        Ok(())
    }

    /// Loads the descriptions of the subjects that link to a `value`, by one `property` or by any
    /// property if none is given. A link in an expression counts for the subject that has the expression.
    pub fn load_links_to(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        property: Option<Id>,
        value: Id,
    ) -> Result<()> {
        let layers = self.vocabulary.layers(self.vocabulary.newest(), &[Part::Plain]);
        let mut links =
            Vec::from_iter(snapshot.matching(&layers, [None, property, Some(value)])?.iter());
        let mut subjects = IdSet::default();
        while let Some(Triple { subject, .. }) = links.pop() {
            if subjects.insert(subject) && snapshot.dictionary().is_blank(subject) {
                links.extend(snapshot.matching(&layers, [None, None, Some(subject)])?.iter());
            }
        }
        self.load(snapshot, subjects)
    }

    pub fn load_all(&mut self, snapshot: &mut RegistrySnapshot) -> Result<()> {
        if self.loaded.take().is_some() {
            let newest = self.vocabulary.newest();
            self.graph = snapshot.load_part(&self.vocabulary, Some(newest), Part::Plain)?;
        }
        Ok(())
    }

    /// Loads some terms with their successors, and theirs in turn.
    pub fn load_with_successors(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        mut terms: Vec<Id>,
    ) -> Result<()> {
        let vocabulary = Arc::clone(&self.vocabulary);
        let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
        let mut seen = IdSet::from_iter(terms.iter().copied());
        while !terms.is_empty() {
            self.load(snapshot, terms.iter().copied())?;
            let successors =
                |&term: &Id| successors_in(snapshot.dictionary(), &scope, &self.graph, term);
            terms = terms.iter().flat_map(successors).filter(|&term| seen.insert(term)).collect();
        }
        Ok(())
    }

    /// Loads all that is needed to lay a plan over the release.
    pub fn load_for(&mut self, snapshot: &mut RegistrySnapshot, plan: &Plan) -> Result<()> {
        let changes = &plan.changes;
        if changes.len() > FEW_CHANGES || changes.iter().any(|change| change.property.is_none()) {
            self.load_all(snapshot)?;
        }
        if self.loaded.is_none() {
            return Ok(());
        }
        self.load(snapshot, changes.iter().flat_map(|change| [change.term, change.subject]))?;
        let scope = self.vocabulary.newest().scope(snapshot.dictionary_mut());
        let retired = plan.steps.iter().map(|step| step.old);
        let mut terms = plan.mentioned(snapshot.dictionary(), &scope);
        terms.extend(retired.clone());
        self.load_with_successors(snapshot, terms)?;
        let mut taken = plan.new_terms().to_vec();
        taken.retain(|&term| !self.graph.about(term).is_empty());
        for term in retired.chain(taken) {
            self.load_links_to(snapshot, None, term)?;
        }
        Ok(())
    }
}
