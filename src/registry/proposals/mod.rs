//! Proposals: changes that wait for a publisher.
//!
//! A proposal holds only [what it changes](crate::model::proposal), and no copy of the vocabulary.
//! It is edited in a [`Workspace`], which lays it over the newest release. To publish proposals,
//! `publishing` hands their result to [`publish`](super::publish) as a graph.

mod cautions;
mod conflicts;
mod decisions;
mod details;
mod excerpt;
mod files;
mod following;
mod kept_footprint;
mod label_index;
mod neighbourhood;
mod publishing;
mod resolving;
mod review;
mod rivals;
mod stored_links;
mod titles;
mod trial;
mod workspace;
mod write;

pub use crate::store::{Proposal, ProposalAction, ProposalEvent, ProposalState};
pub use cautions::UNDOING;
pub use conflicts::{ConflictKind, ConflictReview};
pub use decisions::Decision;
pub use details::DetailsEdit;
pub use files::{ChangeSource, FileOptions};
pub use publishing::{ChosenProposals, Selection, basis, summary};
pub use resolving::{Keep, Resolution};
pub use review::{EditReview, PropertyReview, ProposalReview};
pub use rivals::Rival;
pub use workspace::Workspace;
pub use write::{WriteTarget, may_delete};

use super::{Actor, RegistrySnapshot, Vocabulary};
use crate::date::Date;
use crate::error::{NotFound, Result};
use crate::ids::ProposalId;
use crate::model::proposal::{Conflict, PropertyChange};
use crate::rdf::{Dictionary, headings};

/// What comes before each of Verbarium's own notes in an event of a proposal.
pub const NOTE: &str = "\nNote: ";

/// A published proposal, with the event in which a publisher accepted it.
pub struct PublishedProposal {
    pub proposal: Proposal,
    pub acceptance: Option<ProposalEvent>,
}

pub fn find(snapshot: &RegistrySnapshot, vocabulary: &str, id: ProposalId) -> Result<Proposal> {
    let found =
        snapshot.records().proposal(id)?.filter(|proposal| proposal.vocabulary == vocabulary);
    Ok(found.ok_or_else(|| NotFound::Proposal { vocabulary: vocabulary.to_owned(), id })?)
}

/// Returns the proposal with this number, unless it is closed or has been deleted.
pub fn if_pending(snapshot: &RegistrySnapshot, id: ProposalId) -> Result<Option<Proposal>> {
    Ok(snapshot.records().proposal(id)?.filter(|proposal| proposal.state.is_pending()))
}

pub fn is_published(snapshot: &RegistrySnapshot, id: ProposalId) -> Result<bool> {
    Ok(snapshot
        .records()
        .proposal(id)?
        .is_some_and(|proposal| proposal.state == ProposalState::Published))
}

/// Returns all of a vocabulary's proposals, oldest first.
pub fn all(snapshot: &RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Vec<Proposal>> {
    Ok(snapshot.records().proposals(vocabulary.name())?)
}

/// Returns the proposals that change a term, whatever their state, oldest first.
pub fn about(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    term: &str,
) -> Result<Vec<Proposal>> {
    Ok(snapshot.records().proposals_about(vocabulary.name(), term)?)
}

/// Returns the proposals whose next step is for an actor to take, oldest first. They are the actor's own
/// open ones, and for a publisher those that are in review or accepted.
pub fn waiting_for(snapshot: &RegistrySnapshot, actor: &Actor) -> Result<Vec<Proposal>> {
    let mut waiting = snapshot.records().pending_proposals()?;
    waiting.retain(|proposal| match proposal.state {
        ProposalState::Open => proposal.owner == actor.account,
        _ => actor.is_publisher() && actor.covers(&proposal.vocabulary),
    });
    waiting.retain(|proposal| snapshot.find_vocabulary(&proposal.vocabulary).is_some());
    Ok(waiting)
}

pub fn events(snapshot: &RegistrySnapshot, id: ProposalId) -> Result<Vec<ProposalEvent>> {
    Ok(snapshot.records().proposal_events(id)?)
}

/// Returns those `proposals` that were published in a `release`, each with the event in which a
/// publisher accepted it.
pub fn credits(
    snapshot: &RegistrySnapshot,
    proposals: &[Proposal],
    release: &super::Release,
) -> Result<Vec<PublishedProposal>> {
    let credit = |proposal: &Proposal| {
        let acceptance = events(snapshot, proposal.id)?
            .into_iter()
            .rfind(|event| event.action == ProposalAction::Accepted);
        Ok(PublishedProposal { proposal: proposal.clone(), acceptance })
    };
    proposals
        .iter()
        .filter(|proposal| proposal.release.as_ref() == Some(&release.id))
        .map(credit)
        .collect()
}

impl Vocabulary {
    /// Returns the day on which a proposal was published.
    pub fn date_of(&self, proposal: &Proposal) -> Option<Date> {
        let id = proposal.release.as_ref()?;
        let release = self.releases.iter().find(|release| release.id == *id)?;
        Some(release.date)
    }

    /// Returns the name of a term of this vocabulary, for a message. Any other IRI is returned
    /// whole.
    pub fn name_in_words<'a>(&self, iri: &'a str) -> &'a str {
        self.settings()
            .namespace_if_any()
            .and_then(|namespace| namespace.name_of(iri))
            .unwrap_or(iri)
    }

    /// Names the term and the property that a change is about, for a message, as in `Loan (Label)`.
    pub(super) fn place_in_words(
        &self,
        dictionary: &Dictionary,
        change: &PropertyChange,
    ) -> String {
        format!(
            "{} ({})",
            self.name_in_words(dictionary.text(change.term)),
            heading(dictionary, change)
        )
    }

    /// Names the place of each of some conflicts, for a message.
    fn conflicts_in_words(&self, dictionary: &Dictionary, conflicts: &[Conflict]) -> Vec<String> {
        let place = |conflict: &Conflict| match conflict {
            Conflict::Values(clash) => self.place_in_words(dictionary, &clash.change),
            other => self.name_in_words(dictionary.text(other.term())).to_owned(),
        };
        conflicts.iter().map(place).collect()
    }
}

fn heading(dictionary: &Dictionary, change: &PropertyChange) -> String {
    match change.property {
        Some(_) if change.term != change.subject => "A label or a note".to_owned(),
        Some(property) => headings::of(dictionary.text(property), None),
        None => "General axioms".to_owned(),
    }
}
