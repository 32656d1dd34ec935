//! The errors for an action on a proposal that cannot be carried out.

use crate::hint::Hint;
use crate::ids::ProposalId;
use crate::store::ProposalState;
use crate::text::{comma_separated, some_of};

/// The most places or terms that a message lists by name. Any others are only counted.
const NAMED: usize = 5;

#[derive(Debug, thiserror::Error)]
pub enum ProposalRefusal {
    #[error("proposal {id} is {}, so it cannot be {done}", state.in_words())]
    WrongState { id: ProposalId, state: ProposalState, done: &'static str },
    #[error("proposal {id} has been rejected, so it cannot be deleted by its proposer")]
    OnceRejected { id: ProposalId },
    #[error("someone has changed proposal {id} since you last saw it")]
    Changed { id: ProposalId },
    #[error("proposal {id} changes nothing")]
    Empty { id: ProposalId },
    #[error("proposal {id} conflicts with a later release in {}", list(places))]
    Conflicts { id: ProposalId, places: Vec<String> },
    #[error(
        "proposal {id} conflicts with another of these proposals{} in {}",
        numbers(others),
        list(places)
    )]
    ConflictsWithAnother { id: ProposalId, others: Vec<ProposalId>, places: Vec<String> },
    #[error("the proposal already has another change to {}", list(places))]
    WouldOverwrite { places: Vec<String> },
    #[error("the file leaves out terms that are in use: {}", list(terms))]
    LeavesOutTerms { terms: Vec<String>, is_sheet: bool },
    /// `notes` say how the file was read, which may be why.
    #[error("that changes nothing in the newest release{}", String::from_iter(notes.iter().map(|note| format!("; {note}"))))]
    NoChange { notes: Vec<String> },
    #[error("the proposal has no such conflict or change")]
    NothingToResolve,
    #[error("the two changes to {place} cannot be combined")]
    NotCombinable { place: String },
    #[error("{vocabulary} has moved to {successor}")]
    Moved { vocabulary: String, successor: String },
}

fn list(places: &[String]) -> String {
    some_of(places.iter().cloned(), NAMED)
}

/// Writes the numbers of some proposals in brackets. There are none if only several together conflict.
fn numbers(proposals: &[ProposalId]) -> String {
    if proposals.is_empty() {
        String::new()
    } else {
        format!(" (No. {})", comma_separated(proposals))
    }
}

impl ProposalRefusal {
    pub fn hint(&self) -> Option<Hint> {
        Some(Hint::general(match self {
            Self::WrongState { state: ProposalState::Published, .. } => "start a new proposal",
            Self::WrongState {
                state: ProposalState::Rejected | ProposalState::Withdrawn, ..
            } => "an edit opens it again",
            Self::OnceRejected { .. } => "ask a publisher to delete it",
            Self::Changed { .. } => "look at it as it is now, and try again",
            Self::Empty { .. } => "add a change to it first",
            Self::Conflicts { .. } => "resolve each conflict first",
            Self::ConflictsWithAnother { .. } => {
                "let one of them give way, or publish them one after the other"
            }
            Self::NotCombinable { .. } => "keep one of them, and edit the term",
            Self::Moved { .. } => "propose the change there",
            Self::WouldOverwrite { .. } => return Some(Hint::Overwrite),
            Self::LeavesOutTerms { is_sheet, .. } => {
                return Some(Hint::RestoreTerm { is_sheet: *is_sheet, or_withdraw: None });
            }
            Self::WrongState { .. } | Self::NoChange { .. } | Self::NothingToResolve => {
                return None;
            }
        }))
    }
}
