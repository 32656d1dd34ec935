//! What a proposal would do: its differences, its conflicts and the rules' findings.

use super::conflicts::{ConflictReview, ConflictWriter};
use super::neighbourhood::Neighbourhood;
use super::titles::edited_terms;
use super::{Proposal, ProposalState, Workspace, cautions};
use crate::change::review::Review;
use crate::confirmation::Confirmation;
use crate::error::Result;
use crate::ids::ProposalId;
use crate::model::Part;
use crate::model::proposal::{self, PropertyChange};
use crate::model::review::{VocabularyState, compare};
use crate::rdf::{Dictionary, Graph, Iri, blank, in_text_order};
use crate::registry::core::cache::Cached;
use crate::registry::core::stored_change;
use crate::registry::publish::Report;
use crate::registry::{Cache, Registry, RegistrySnapshot, Vocabulary};
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::BTreeSet;
use std::sync::Arc;

const KEPT_REVIEWS: usize = 16;

pub struct ProposalReview {
    /// What the proposal would change in the newest release, if its conflicts were settled its way.
    /// Once it is published, this is what it did change.
    pub differences: Review,
    pub changes: Vec<PropertyReview>,
    /// The proposal's steps and the terms that it edits, unless it is published.
    pub edits: Vec<EditReview>,
    /// The conflicts with the newest release. Only a proposal that is open, in review or accepted
    /// has conflicts, cautions and a report.
    pub conflicts: Vec<ConflictReview>,
    /// The translations that it confirms as they stand.
    pub confirmed: Vec<Confirmation>,
    /// What the proposal does that its proposer may not have meant.
    pub cautions: Vec<String>,
    /// The report of a dry run that publishes the changes.
    pub report: Option<Report>,
}

/// A part of a proposal that is undone as one.
pub enum EditReview {
    /// A step, such as a renaming. It has the term that it retires, and what it does in words.
    Step { old: Iri, words: String },
    /// A term that has a form in the proposal. One that a step adds may have no edit to undo.
    Term { iri: Iri, has_edits: bool },
}

/// What a proposal does to one property of one subject. The statements are in N-Triples.
#[derive(Serialize, JsonSchema)]
pub struct PropertyReview {
    /// The subject, or its owner if it is a label or a note.
    pub term: Iri,
    subject: Iri,
    /// This is null for blank nodes that hang on no property.
    property: Option<Iri>,
    removed: Vec<String>,
    added: Vec<String>,
}

impl Cached for ProposalReview {
    /// The proposal's id and its revision number, which goes up each time that it is saved.
    type Key = (ProposalId, u32);

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_REVIEWS)
    }
}

impl Registry {
    /// Returns a proposal as it is now, together with a review of its changes, its conflicts and
    /// the rules' findings.
    pub fn review_proposal(
        &self,
        name: &str,
        id: ProposalId,
    ) -> Result<(Proposal, Arc<ProposalReview>)> {
        let mut snapshot = self.read()?;
        let vocabulary = snapshot.vocabulary(name)?;
        let proposal = super::find(&snapshot, name, id)?;
        let reviews = snapshot.cache::<ProposalReview>();
        let key = (id, proposal.revision);
        let review = reviews.get_or_make(&key, || {
            if proposal.state == ProposalState::Published {
                let changes = stored_change::of(&mut snapshot, &proposal)?;
                let claims = stored_change::plan_of(&mut snapshot, &proposal)?.claims;
                return ProposalReview::of(&mut snapshot, &vocabulary, &proposal, &changes, claims)
                    .map(Arc::new);
            }
            self.review_unpublished(Workspace::open(snapshot, vocabulary, proposal.clone())?)
                .map(Arc::new)
        })?;
        Ok((proposal, review))
    }

    fn review_unpublished(&self, mut workspace: Workspace) -> Result<ProposalReview> {
        let changes = workspace.all_changes();
        // Reading the changes back puts them in the order in which they are stored.
        let stored = stored_change::write(workspace.snapshot.dictionary(), &changes);
        let changes = stored_change::read(workspace.snapshot.dictionary_mut(), &stored)?;
        let Workspace {
            snapshot,
            vocabulary,
            proposal,
            overlay,
            excerpt,
            followed,
            claims,
            implied_claims,
        } = &mut workspace;
        let mut review =
            ProposalReview::of(snapshot, vocabulary, proposal, &changes, claims.clone())?;

        let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
        let dictionary = snapshot.dictionary();
        let own_changes = overlay.own_changes(dictionary, &scope);
        let edited = edited_terms(dictionary, &own_changes);
        for step in &overlay.steps {
            let words = vocabulary.step_in_words(dictionary, step);
            review.edits.push(EditReview::Step { old: dictionary.iri(step.old), words });
            for &term in step.created().iter().filter(|term| !edited.contains(term)) {
                review.edits.push(EditReview::Term { iri: dictionary.iri(term), has_edits: false });
            }
        }
        for term in edited {
            review.edits.push(EditReview::Term { iri: dictionary.iri(term), has_edits: true });
        }
        let mut confirmed =
            BTreeSet::from_iter(review.confirmed.iter().map(|claim| claim.term.as_str()));
        for change in &review.changes {
            confirmed.remove(change.term.as_str());
        }
        let confirmed = confirmed.into_iter().map(Iri::new_unchecked);
        review.edits.extend(confirmed.map(|iri| EditReview::Term { iri, has_edits: true }));
        if !proposal.state.is_pending() {
            return Ok(review);
        }
        let writer =
            ConflictWriter { dictionary, vocabulary, scope, release: &excerpt.graph, overlay };
        review.conflicts =
            overlay.conflicts.iter().map(|conflict| writer.review(conflict)).collect();
        review.cautions = std::mem::take(followed);
        review.cautions.extend(cautions::on_undoing(snapshot, vocabulary, &own_changes)?);
        review.report = Some(self.try_change(vocabulary, &stored, claims, implied_claims)?);
        Ok(review)
    }
}

impl ProposalReview {
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.confirmed.is_empty()
    }

    /// Describes a proposal's `changes`, and nothing more.
    fn of(
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        proposal: &Proposal,
        changes: &[PropertyChange],
        claims: Vec<Confirmation>,
    ) -> Result<Self> {
        let release = vocabulary.at(vocabulary.date_of(proposal))?;
        let mut confirmed = claims;
        let changed = changed_texts(snapshot.dictionary(), changes);
        confirmed
            .retain(|claim| !changed.contains(&[&*claim.term, &claim.property, &claim.language]));
        let plain = match Neighbourhood::of(snapshot, vocabulary, release, changes)? {
            Some(near) => near.graph(),
            None => snapshot.load_part(vocabulary, Some(release), Part::Plain)?,
        };
        let dictionary = snapshot.dictionary_mut();
        let [old, new] = proposal::both_sides(dictionary, &plain, changes)
            .map(|side| blank::relabel(dictionary, side));
        let old = old?;
        let new = new?;
        let scope = release.scope(dictionary);
        let [before, after] =
            [&old, &new].map(|graph| VocabularyState::new(dictionary, scope, graph));
        Ok(Self {
            differences: compare(dictionary, &release.prefixes(), String::new(), &before, &after),
            changes: changes.iter().map(|change| PropertyReview::of(dictionary, change)).collect(),
            edits: Vec::new(),
            conflicts: Vec::new(),
            confirmed,
            cautions: Vec::new(),
            report: None,
        })
    }
}

/// Returns the term, the property and the language of each text that some `changes` add or remove.
fn changed_texts<'d>(
    dictionary: &'d Dictionary,
    changes: &[PropertyChange],
) -> BTreeSet<[&'d str; 3]> {
    let mut changed = BTreeSet::new();
    for change in changes {
        let Some(property) = change.property else { continue };
        let delta = change.delta();
        let values = delta.added.iter().chain(delta.removed.iter());
        let languages = values.filter_map(|statement| dictionary.language(statement.object));
        changed.extend(
            languages.map(|tag| [dictionary.text(change.term), dictionary.text(property), tag]),
        );
    }
    changed
}

impl PropertyReview {
    fn of(dictionary: &Dictionary, change: &PropertyChange) -> Self {
        let lines = |graph: &Graph| {
            let triples = in_text_order(dictionary, graph).into_iter();
            triples
                .map(|triple| {
                    triple.ids().map(|id| dictionary.term(id).to_string()).join(" ") + " ."
                })
                .collect()
        };
        let delta = change.delta();
        Self {
            term: dictionary.iri(change.term),
            subject: dictionary.iri(change.subject),
            property: change.property.map(|property| dictionary.iri(property)),
            removed: lines(&delta.removed),
            added: lines(&delta.added),
        }
    }
}
