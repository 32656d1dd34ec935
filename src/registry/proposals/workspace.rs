//! A proposal laid over the newest release, ready to be edited.

use super::excerpt::Excerpt;
use super::{Proposal, following};
use crate::error::Result;
use crate::model::is_described;
use crate::model::proposal::{Overlay, Plan, PropertyChange, Step, only_successor};
use crate::model::translations::{Confirmation, implied_claims};
use crate::rdf::{Id, IdSet};
use crate::registry::core::stored_change;
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The newest release with a proposal's changes applied. Only the subjects that an edit needs are
/// loaded.
///
/// To edit, [`Self::load`] the subjects, change the overlay's state, and pass the workspace on to be
/// saved.
pub struct Workspace {
    pub snapshot: RegistrySnapshot,
    pub vocabulary: Arc<Vocabulary>,
    pub proposal: Proposal,
    pub(super) excerpt: Excerpt,
    pub(in crate::registry) overlay: Overlay,
    /// A note on each renamed or replaced term that the proposal has followed since it was saved.
    pub(super) followed: Vec<String>,
    /// The [claims](Plan::claims) of the plan, which are no part of the overlay.
    pub(in crate::registry) claims: Vec<Confirmation>,
    /// The [implied claims](Plan::implied_claims) that the plan was last saved with.
    pub(super) implied_claims: Vec<Confirmation>,
}

impl Workspace {
    pub(super) fn open(
        mut snapshot: RegistrySnapshot,
        vocabulary: Arc<Vocabulary>,
        proposal: Proposal,
    ) -> Result<Self> {
        let plan = stored_change::plan_of(&mut snapshot, &proposal)?;
        let mut workspace = Self {
            snapshot,
            excerpt: Excerpt::empty(&vocabulary),
            vocabulary,
            proposal,
            overlay: Overlay::default(),
            followed: Vec::new(),
            claims: Vec::new(),
            implied_claims: Vec::new(),
        };
        workspace.set_plan(plan)?;
        Ok(workspace)
    }

    /// Replaces all that the proposal does.
    pub(super) fn set_plan(&mut self, plan: Plan) -> Result<()> {
        self.claims.clone_from(&plan.claims);
        self.implied_claims.clone_from(&plan.implied_claims);
        let Self { snapshot, vocabulary, excerpt, .. } = self;
        excerpt.load_for(snapshot, &plan)?;
        let (overlay, followed) = following::lay_over(snapshot, vocabulary, &excerpt.graph, plan)?;
        following::move_claims(snapshot.dictionary(), &mut self.claims, &followed);
        following::move_claims(snapshot.dictionary(), &mut self.implied_claims, &followed);
        let note = |redirect| following::note(snapshot.dictionary(), vocabulary, redirect);
        self.followed.extend(followed.into_iter().map(note));
        self.overlay = overlay;
        Ok(())
    }

    /// Returns the proposal as it now is.
    pub(in crate::registry) fn plan(&mut self) -> Result<Plan> {
        let vocabulary = Arc::clone(&self.vocabulary);
        let scope = vocabulary.newest().scope(self.snapshot.dictionary_mut());
        let mut plan = self.overlay.plan(self.snapshot.dictionary(), &scope);
        // The plan says which of the terms that it links to are deprecated, so those must be loaded.
        let loaded = self.excerpt.graph.len();
        self.load(plan.mentioned(self.snapshot.dictionary(), &scope))?;
        if self.excerpt.graph.len() > loaded {
            plan = self.overlay.plan(self.snapshot.dictionary(), &scope);
        }
        let implied_claims = implied_claims(
            self.snapshot.dictionary(),
            scope.settings,
            [&self.overlay.released, &self.overlay.state],
            &self.claims,
            &self.implied_claims,
        );
        Ok(Plan { claims: self.claims.clone(), implied_claims, ..plan })
    }

    /// Adds claims about translations, in place of any earlier ones about the same property and language.
    pub(in crate::registry) fn add_claims(&mut self, claims: Vec<Confirmation>) {
        let place = |claim: &Confirmation| {
            [&claim.term, &claim.property, &claim.language].map(String::clone)
        };
        let all = std::mem::take(&mut self.claims).into_iter().chain(claims);
        self.claims =
            BTreeMap::from_iter(all.map(|claim| (place(&claim), claim))).into_values().collect();
    }

    /// Returns all that publishing the proposal would change, if its conflicts were settled its way.
    pub(in crate::registry) fn all_changes(&mut self) -> Vec<PropertyChange> {
        let scope = self.vocabulary.newest().scope(self.snapshot.dictionary_mut());
        self.overlay.all_changes(self.snapshot.dictionary(), &scope)
    }

    /// Loads the descriptions of some subjects.
    pub(in crate::registry) fn load(
        &mut self,
        subjects: impl IntoIterator<Item = Id>,
    ) -> Result<()> {
        self.load_more(|excerpt, snapshot| excerpt.load(snapshot, subjects))
    }

    /// Loads the descriptions of the subjects that link to a `value`, by one `property` or by any
    /// property if none is given.
    pub(in crate::registry) fn load_links_to(
        &mut self,
        property: Option<Id>,
        value: Id,
    ) -> Result<()> {
        self.load_more(|excerpt, snapshot| excerpt.load_links_to(snapshot, property, value))
    }

    /// Adds to the overlay what `load` adds to the excerpt. A statement that was loaded before is not
    /// added again, because an edit may have removed it.
    pub(super) fn load_more(
        &mut self,
        load: impl FnOnce(&mut Excerpt, &mut RegistrySnapshot) -> Result<()>,
    ) -> Result<()> {
        let before = self.excerpt.graph.clone();
        load(&mut self.excerpt, &mut self.snapshot)?;
        if self.excerpt.graph.len() > before.len() {
            self.overlay.extend(&self.excerpt.graph.minus(&before));
        }
        Ok(())
    }

    /// Whether a loaded term is published, as opposed to one that the proposal adds.
    pub(in crate::registry) fn is_released(&self, term: Id) -> bool {
        is_described(self.overlay.released.about(term))
    }

    pub(in crate::registry) fn take_step(&mut self, step: Step) -> Result<()> {
        self.load(step.successors.iter().copied())?;
        self.load_links_to(None, step.old)?;
        let dictionary = self.snapshot.dictionary_mut();
        let scope = self.vocabulary.newest().scope(dictionary);
        self.overlay.take_step(dictionary, &scope, step);
        Ok(())
    }

    /// Returns what a term is now called, if a release or this proposal has renamed it, or else the term.
    pub(in crate::registry) fn after_renaming(&mut self, mut term: Id) -> Result<Id> {
        self.load_more(|excerpt, snapshot| excerpt.load_with_successors(snapshot, vec![term]))?;
        let scope = self.vocabulary.newest().scope(self.snapshot.dictionary_mut());
        let mut seen = IdSet::default();
        while seen.insert(term)
            && let Some(new) =
                only_successor(self.snapshot.dictionary(), &scope, &self.overlay.state, term)
            && following::redirect(&mut self.snapshot, &self.vocabulary, term, new)?.is_rename
        {
            term = new;
        }
        Ok(term)
    }

    /// Names each place at which the proposal conflicts with the newest release, as in `Loan (Label)`.
    pub fn conflicts(&self) -> Vec<String> {
        self.vocabulary.conflicts_in_words(self.snapshot.dictionary(), &self.overlay.conflicts)
    }
}
