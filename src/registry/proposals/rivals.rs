//! Finds the other pending proposals that one conflicts with, before either is published.

use super::conflicts::{ConflictReview, ConflictWriter};
use super::excerpt::Excerpt;
use super::following::lay_over;
use super::{Proposal, ProposalReview};
use crate::error::Result;
use crate::ids::ProposalId;
use crate::model::proposal::{Overlay, Plan, Redirect};
use crate::rdf::Graph;
use crate::registry::core::cache::Cached;
use crate::registry::core::stored_change;
use crate::registry::{Cache, Registry, RegistrySnapshot, Vocabulary};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The most other proposals about the same terms that one is compared with. The oldest come first.
const MOST_COMPARED: usize = 50;
const KEPT_COMPARISONS: usize = 1024;

/// Another pending proposal, and the conflicts that there would be once it is published.
pub struct Rival {
    pub proposal: Proposal,
    pub conflicts: Arc<Vec<ConflictReview>>,
}

impl Cached for Vec<ConflictReview> {
    /// The id and the revision number of a proposal, and those of the one that it is compared with.
    type Key = [(ProposalId, u32); 2];

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_COMPARISONS)
    }
}

/// A proposal laid over the result of another.
pub(super) struct Comparison {
    /// The newest release with the other proposal applied.
    pub release: Graph,
    /// The overlay, with only those conflicts that the other proposal causes.
    pub overlay: Overlay,
    /// The terms that the other proposal retires, and that this one then follows.
    pub followed: Vec<Redirect>,
}

impl Comparison {
    pub fn of(
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Arc<Vocabulary>,
        plan: &Plan,
        other: &Proposal,
    ) -> Result<Self> {
        let other = stored_change::plan_of(snapshot, other)?;
        let mut excerpt = Excerpt::empty(vocabulary);
        excerpt.load_for(snapshot, plan)?;
        excerpt.load_for(snapshot, &other)?;
        let (alone, _) = lay_over(snapshot, vocabulary, &excerpt.graph, plan.clone())?;
        let release = lay_over(snapshot, vocabulary, &excerpt.graph, other)?.0.state;
        let (mut overlay, followed) = lay_over(snapshot, vocabulary, &release, plan.clone())?;
        let known = FxHashSet::from_iter(alone.conflicts.iter().map(|conflict| conflict.place()));
        overlay.conflicts.retain(|conflict| !known.contains(&conflict.place()));
        Ok(Self { release, overlay, followed })
    }
}

impl Registry {
    /// Returns the other pending proposals that a proposal conflicts with, oldest first.
    pub fn rivals_of(&self, proposal: &Proposal, review: &ProposalReview) -> Result<Vec<Rival>> {
        if !proposal.state.is_pending() {
            return Ok(Vec::new());
        }
        let mut snapshot = self.read()?;
        let vocabulary = snapshot.vocabulary(&proposal.vocabulary)?;
        let terms = FxHashSet::from_iter(review.changes.iter().map(|change| change.term.as_str()));
        let mut pending = snapshot.records().pending_terms(vocabulary.name())?;
        pending.retain(|(term, id)| *id != proposal.id && terms.contains(term.as_str()));
        let others = BTreeSet::from_iter(pending.into_iter().map(|(_, id)| id));

        let comparisons = snapshot.cache::<Vec<ConflictReview>>();
        let mut rivals = Vec::new();
        for id in others.into_iter().take(MOST_COMPARED) {
            let other = super::find(&snapshot, vocabulary.name(), id)?;
            let key = [proposal, &other].map(|proposal| (proposal.id, proposal.revision));
            let compare =
                || conflicts_with(&mut snapshot, &vocabulary, proposal, &other).map(Arc::new);
            let conflicts = comparisons.get_or_make(&key, compare)?;
            if !conflicts.is_empty() {
                rivals.push(Rival { proposal: other, conflicts });
            }
        }
        Ok(rivals)
    }
}

fn conflicts_with(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Arc<Vocabulary>,
    proposal: &Proposal,
    other: &Proposal,
) -> Result<Vec<ConflictReview>> {
    let plan = stored_change::plan_of(snapshot, proposal)?;
    let Comparison { release, overlay, .. } = &Comparison::of(snapshot, vocabulary, &plan, other)?;
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    let writer =
        ConflictWriter { dictionary: snapshot.dictionary(), vocabulary, scope, release, overlay };
    Ok(overlay.conflicts.iter().map(|conflict| writer.review(conflict)).collect())
}
