//! Editing a proposal. An edit is worked out against a snapshot, and is stored only if neither the
//! proposal nor a vocabulary has changed since.

use super::{DetailsEdit, NOTE, Proposal, ProposalAction, ProposalEvent, ProposalState, Workspace};
use crate::error::{ProposalRefusal, Result};
use crate::ids::ProposalId;
use crate::registry::core::{retrying, stored_change};
use crate::registry::{Actor, Registry, RegistrySnapshot};

/// Which proposal a write is for, and who makes it.
#[derive(Clone, Copy)]
pub struct WriteTarget<'a> {
    pub vocabulary: &'a str,
    /// The proposal's id. If this is `None`, the write starts a new proposal.
    pub id: Option<ProposalId>,
    /// The proposal's revision number when the actor last saw it. The write is refused if the
    /// proposal has been changed since.
    pub revision: Option<u32>,
    pub actor: &'a Actor,
}

impl WriteTarget<'_> {
    /// Finds the proposal that the write is for, or makes a blank one if no id is given. Fails
    /// unless the actor may write to it.
    pub(super) fn proposal(&self, snapshot: &RegistrySnapshot) -> Result<Proposal> {
        let Self { vocabulary, actor, .. } = *self;
        actor.require_vocabulary(vocabulary)?;
        let Some(id) = self.id else {
            return Ok(Proposal::new(vocabulary, &actor.account, &actor.name));
        };
        let proposal = super::find(snapshot, vocabulary, id)?;
        actor.require_right_to(Some(vocabulary), Some(&proposal.owner))?;
        if self.revision.is_some_and(|seen| seen != proposal.revision) {
            return Err(ProposalRefusal::Changed { id }.into());
        }
        Ok(proposal)
    }
}

impl Registry {
    /// Opens a proposal for editing. Fails if the actor may not edit it.
    pub fn workspace(&self, target: WriteTarget<'_>) -> Result<Workspace> {
        let snapshot = self.read()?;
        let vocabulary = snapshot.vocabulary(target.vocabulary)?;
        let proposal = target.proposal(&snapshot)?;
        if proposal.state == ProposalState::Published {
            return Err(ProposalRefusal::WrongState {
                id: proposal.id,
                state: proposal.state,
                done: "edited",
            }
            .into());
        }
        if let Some(successor) = &vocabulary.newest().details.succeeded_by {
            return Err(ProposalRefusal::Moved {
                vocabulary: proposal.vocabulary,
                successor: successor.to_string(),
            }
            .into());
        }
        Workspace::open(snapshot, vocabulary, proposal)
    }

    /// Stores an edited proposal, whose state becomes open again. The `note` says what the edit
    /// was, for the proposal's log of events.
    pub(in crate::registry) fn save_workspace(
        &self,
        workspace: Workspace,
        actor: &Actor,
        note: &str,
    ) -> Result<Proposal> {
        self.save_in_state(workspace, actor, note, ProposalState::Open)
    }

    /// Stores an edited proposal, and puts it into a `state`.
    pub(super) fn save_in_state(
        &self,
        mut workspace: Workspace,
        actor: &Actor,
        note: &str,
        state: ProposalState,
    ) -> Result<Proposal> {
        if workspace.proposal.revision > 0 {
            workspace.retitle();
        }
        let plan = workspace.plan()?;
        let changes = workspace.all_changes();
        let Workspace { snapshot, mut proposal, followed, .. } = workspace;
        let note =
            followed.iter().fold(note.to_owned(), |note, more| format!("{note}{NOTE}{more}"));
        let seen = snapshot.generation();
        let dictionary = snapshot.into_dictionary();
        let mut transaction = self.store.write(seen)?;
        if proposal.revision == 0 || proposal.state == ProposalState::Rejected {
            actor.require_room_for_unfinished(&transaction.snapshot)?;
        }
        if proposal.revision == 0 || !proposal.state.is_pending() {
            actor.require_room_among_open_proposals(&transaction.snapshot)?;
        }
        proposal.state = state;
        transaction.save_proposal(&mut proposal)?;
        let terms = changes.iter().map(|change| dictionary.text(change.term));
        transaction.set_proposed_change(
            proposal.id,
            &stored_change::write_with_plan(&dictionary, &changes, &plan),
            terms,
        )?;
        transaction.add_proposal_event(
            proposal.id,
            Some(&actor.name),
            ProposalAction::Edited,
            &note,
        )?;
        let closing = match state {
            ProposalState::Rejected => Some(ProposalAction::Rejected),
            ProposalState::Withdrawn => Some(ProposalAction::Withdrawn),
            _ => None,
        };
        if let Some(action) = closing {
            let reason = "Nothing is left of it.";
            transaction.add_proposal_event(proposal.id, Some(&actor.name), action, reason)?;
        }
        actor.require_room_for_bytes(transaction.snapshot.proposal_bytes(proposal.id)?)?;
        transaction.commit()?;
        Ok(proposal)
    }

    /// Changes a proposal's title, reason, proposer or link to a discussion. If `target` names no
    /// proposal, this starts a new one that has no changes yet.
    pub fn describe_proposal(
        &self,
        target: WriteTarget<'_>,
        details: &DetailsEdit,
    ) -> Result<Proposal> {
        retrying(|| {
            let mut workspace = self.workspace(target)?;
            let changed = details.apply(&mut workspace.proposal, target.actor)?;
            let note = match target.id {
                None => "Started the proposal.".to_owned(),
                Some(_) if changed.is_empty() => return Ok(workspace.proposal),
                Some(_) => format!("Changed {}.", changed.join(" and ")),
            };
            self.save_workspace(workspace, target.actor, &note)
        })
    }

    /// Deletes a proposal. Fails if it is published, or if the actor [may not delete
    /// it](may_delete).
    pub fn delete_proposal(&self, target: WriteTarget<'_>) -> Result<()> {
        retrying(|| {
            let snapshot = self.read()?;
            let proposal = target.proposal(&snapshot)?;
            let events = snapshot.records().proposal_events(proposal.id)?;
            drop(snapshot);
            if proposal.state == ProposalState::Published {
                return Err(ProposalRefusal::WrongState {
                    id: proposal.id,
                    state: proposal.state,
                    done: "deleted",
                }
                .into());
            }
            if !may_delete(target.actor, &events) {
                return Err(ProposalRefusal::OnceRejected { id: proposal.id }.into());
            }
            let mut transaction = self.store.write_afresh()?;
            transaction.remove_proposal(&proposal, &target.actor.name)?;
            // Its release was taken back, perhaps because of what this proposal says.
            if events.iter().any(|event| event.action == ProposalAction::Unpublished) {
                transaction.erase_unused_space()?;
            }
            Ok(transaction.commit()?)
        })
    }
}

/// Whether an actor may delete an unpublished proposal that has these events. A publisher always
/// may. A proposer may not delete a proposal that was ever rejected, even after opening it again,
/// because that would erase the publisher's decision.
pub fn may_delete(actor: &Actor, events: &[ProposalEvent]) -> bool {
    actor.is_publisher() || events.iter().all(|event| event.action != ProposalAction::Rejected)
}
