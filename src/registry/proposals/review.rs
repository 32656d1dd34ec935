//! What a proposal would do: its differences, its conflicts and the rules' findings.

use super::neighbourhood::Neighbourhood;
use super::{Proposal, heading};
use crate::change::review::Review;
use crate::error::Result;
use crate::ids::ProposalId;
use crate::model::Part;
use crate::model::labels::{TextKind, Texts, literals_of};
use crate::model::proposal::{self, Clash, PropertyChange};
use crate::model::review::{VocabularyState, compare};
use crate::rdf::{Dictionary, Graph, Id, Iri, blank, in_text_order};
use crate::registry::core::cache::Cached;
use crate::registry::core::stored_change;
use crate::registry::publish::Report;
use crate::registry::{Cache, Registry, RegistrySnapshot, Vocabulary};
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::Arc;

const KEPT_REVIEWS: usize = 16;

pub struct ProposalReview {
    /// The proposal's changes as they were written, even where they conflict with the newest
    /// release.
    pub differences: Review,
    pub changes: Vec<PropertyReview>,
    /// The conflicts with the newest release. Only a proposal that is open, in review or accepted
    /// has conflicts and a report.
    pub conflicts: Vec<ConflictReview>,
    /// The report of a dry run that publishes the changes that have no conflict.
    pub report: Option<Report>,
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

/// A property that a later release has changed too. Its values are written for people.
#[derive(Serialize, JsonSchema)]
pub struct ConflictReview {
    pub term: Iri,
    pub subject: Iri,
    pub property: Option<Iri>,
    #[serde(skip)]
    pub heading: String,
    /// The values that the proposal started from.
    pub before: Vec<String>,
    pub released: Vec<String>,
    pub proposed: Vec<String>,
    /// The values with both changes made. This is null if they cannot be combined.
    pub both: Option<Vec<String>>,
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
        let make =
            || self.make_proposal_review(&mut snapshot, &vocabulary, &proposal).map(Arc::new);
        let review = reviews.get_or_make(&(id, proposal.revision), make)?;
        Ok((proposal, review))
    }

    fn make_proposal_review(
        &self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        proposal: &Proposal,
    ) -> Result<ProposalReview> {
        let changes = stored_change::of(snapshot, proposal)?;
        let release = vocabulary.at(vocabulary.date_of(proposal))?;
        let plain = match Neighbourhood::of(snapshot, vocabulary, release, &changes)? {
            Some(near) => near.graph(),
            None => snapshot.load_part(vocabulary, Some(release), Part::Plain)?,
        };
        let dictionary = snapshot.dictionary_mut();
        let [old, new] = proposal::both_sides(dictionary, &plain, &changes)
            .map(|side| blank::relabel(dictionary, side));
        let old = old?;
        let new = new?;
        let scope = release.scope(dictionary);
        let [before, after] =
            [&old, &new].map(|graph| VocabularyState::new(dictionary, scope, graph));
        let mut review = ProposalReview {
            differences: compare(dictionary, &release.prefixes(), String::new(), &before, &after),
            changes: changes.iter().map(|change| PropertyReview::of(dictionary, change)).collect(),
            conflicts: Vec::new(),
            report: None,
        };
        if proposal.state.is_pending() {
            let graph = plain.union(&new);
            let (_, clashes) = proposal::carry(dictionary, &plain, &changes);
            review.conflicts = clashes
                .iter()
                .map(|clash| ConflictReview::of(dictionary, vocabulary, &graph, clash))
                .collect();
            review.report =
                Some(self.try_change(vocabulary, &stored_change::write(dictionary, &changes))?);
        }
        Ok(review)
    }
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

impl ConflictReview {
    /// Describes a conflict in words. The labels of linked terms are looked up in `graph`.
    fn of(dictionary: &Dictionary, vocabulary: &Vocabulary, graph: &Graph, clash: &Clash) -> Self {
        let change = &clash.change;
        let settings = vocabulary.settings();
        let labels = Texts::new(dictionary, settings, graph, TextKind::Label);
        let prefixes = vocabulary.newest().prefixes();
        let in_words = |statements: &Graph, value: Id| {
            let mut texts = literals_of(dictionary, statements, value)
                .chain(literals_of(dictionary, graph, value));
            if let Some(text) = texts.next() {
                let language = dictionary.language(text).map(|tag| format!(" ({tag})"));
                dictionary.text(text).to_owned() + &language.unwrap_or_default()
            } else if let Some(label) = labels.best(value, &[&settings.language]) {
                format!("{} ({})", dictionary.text(label), prefixes.show(dictionary, value))
            } else if dictionary.is_blank(value) {
                "an expression".to_owned()
            } else {
                prefixes.show(dictionary, value)
            }
        };
        let values = |statements: &Graph| {
            let values = change
                .property
                .iter()
                .flat_map(|&property| statements.about(change.subject).objects(property));
            let mut words = Vec::from_iter(values.map(|value| in_words(statements, value)));
            words.sort();
            words
        };
        Self {
            term: dictionary.iri(change.term),
            subject: dictionary.iri(change.subject),
            property: change.property.map(|property| dictionary.iri(property)),
            heading: heading(dictionary, change),
            before: values(&change.before),
            released: values(&clash.now),
            proposed: values(&change.after),
            both: clash.combined(dictionary).as_ref().map(values),
        }
    }
}
