//! Moving a proposal from one state to another.

use super::details::tidied_reason;
use super::{Proposal, ProposalAction, ProposalState, Workspace, WriteTarget};
use crate::error::{InvalidRequest, ProposalRefusal, Result};
use crate::registry::core::retrying;
use crate::registry::{Actor, Registry};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decision {
    Submit,
    Accept,
    Return,
    Reject,
    Withdraw,
}

impl Decision {
    pub const NAMES: &[&str] = &["submit", "accept", "return", "reject", "withdraw"];

    pub fn named(name: &str) -> std::result::Result<Self, String> {
        let all = [Self::Submit, Self::Accept, Self::Return, Self::Reject, Self::Withdraw];
        let position = Self::NAMES.iter().position(|known| *known == name);
        position.map(|at| all[at]).ok_or_else(|| format!("use one of {}", Self::NAMES.join(", ")))
    }

    fn is_for_publishers(self) -> bool {
        matches!(self, Self::Accept | Self::Return | Self::Reject)
    }

    fn applies_to(self, state: ProposalState) -> bool {
        match self {
            Self::Submit => state == ProposalState::Open,
            Self::Accept => matches!(state, ProposalState::Open | ProposalState::InReview),
            Self::Return => matches!(state, ProposalState::InReview | ProposalState::Accepted),
            Self::Reject | Self::Withdraw => state.is_pending(),
        }
    }

    /// Whether an actor who may write to a proposal can make this decision about it now.
    pub fn is_possible(self, proposal: &Proposal, actor: &Actor) -> bool {
        self.applies_to(proposal.state) && (actor.is_publisher() || !self.is_for_publishers())
    }

    fn outcome(self) -> (ProposalAction, ProposalState) {
        match self {
            Self::Submit => (ProposalAction::Submitted, ProposalState::InReview),
            Self::Accept => (ProposalAction::Accepted, ProposalState::Accepted),
            Self::Return => (ProposalAction::Returned, ProposalState::Open),
            Self::Reject => (ProposalAction::Rejected, ProposalState::Rejected),
            Self::Withdraw => (ProposalAction::Withdrawn, ProposalState::Withdrawn),
        }
    }
}

impl Registry {
    pub fn decide(
        &self,
        target: WriteTarget<'_>,
        decision: Decision,
        reason: &str,
    ) -> Result<Proposal> {
        if decision.is_for_publishers() {
            target.actor.require_publisher()?;
        }
        let reason = tidied_reason(reason)?;
        let (action, state) = decision.outcome();
        retrying(|| {
            let snapshot = self.read()?;
            let mut proposal = target.proposal(&snapshot)?;
            let seen = snapshot.generation();
            let id = proposal.id;
            if !decision.applies_to(proposal.state) {
                return Err(ProposalRefusal::WrongState {
                    id,
                    state: proposal.state,
                    done: action.name(),
                }
                .into());
            }
            if reason.is_empty() && matches!(decision, Decision::Return | Decision::Reject) {
                let cause = "is missing; tell the proposer why".to_owned();
                return Err(InvalidRequest::Field { field: "the reason", cause }.into());
            }
            if matches!(decision, Decision::Submit | Decision::Accept) {
                let vocabulary = snapshot.vocabulary(target.vocabulary)?;
                let mut workspace = Workspace::open(snapshot, vocabulary, proposal.clone())?;
                if workspace.plan()?.is_empty() {
                    return Err(ProposalRefusal::Empty { id }.into());
                }
                if !workspace.overlay.conflicts.is_empty() {
                    return Err(
                        ProposalRefusal::Conflicts { id, places: workspace.conflicts() }.into()
                    );
                }
            }
            proposal.state = state;
            let mut transaction = self.store.write(seen)?;
            transaction.save_proposal(&mut proposal)?;
            transaction.add_proposal_event(id, Some(&target.actor.name), action, &reason)?;
            transaction.commit()?;
            Ok(proposal)
        })
    }
}
