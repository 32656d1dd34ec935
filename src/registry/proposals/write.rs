//! Editing a proposal. An edit is worked out against a snapshot, and is stored only if neither the
//! proposal nor a vocabulary has changed since.

use super::{DetailsEdit, Proposal, ProposalAction, ProposalEvent, ProposalState, Workspace};
use crate::error::{ProposalRefusal, Result};
use crate::ids::ProposalId;
use crate::model::proposal::PropertyChange;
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

/// Which values to keep when a proposal and the newest release have both changed the same property.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Proposal,
    /// The release's values are kept. This can also be used to take a change that has no conflict
    /// out of the proposal.
    Release,
    Both,
}

/// A user's choice of which values to keep for a subject that a proposal changes: the proposal's,
/// the newest release's, or both.
pub struct Resolution<'a> {
    /// The IRI of the changed subject. That is a term, or a label or a note that has an IRI of its
    /// own.
    pub subject: &'a str,
    /// The IRI of the property that the choice applies to. If this is `None`, it applies to all of
    /// the subject's changed properties.
    pub property: Option<&'a str>,
    pub keep: Keep,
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
        mut workspace: Workspace,
        actor: &Actor,
        note: &str,
    ) -> Result<Proposal> {
        let changes = workspace.changes();
        let Workspace { snapshot, mut proposal, .. } = workspace;
        let seen = snapshot.generation();
        let dictionary = snapshot.into_dictionary();
        let mut transaction = self.store.write(seen)?;
        if proposal.revision == 0 || proposal.state == ProposalState::Rejected {
            actor.require_room_for_unfinished(&transaction.snapshot)?;
        }
        if proposal.revision == 0 || !proposal.state.is_pending() {
            actor.require_room_among_open_proposals(&transaction.snapshot)?;
        }
        proposal.state = ProposalState::Open;
        transaction.save_proposal(&mut proposal)?;
        let terms = changes.iter().map(|change| dictionary.text(change.term));
        transaction.set_proposed_change(
            proposal.id,
            &stored_change::write(&dictionary, &changes),
            terms,
        )?;
        transaction.add_proposal_event(
            proposal.id,
            Some(&actor.name),
            ProposalAction::Edited,
            note,
        )?;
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

    /// Resolves a conflict between a proposal and the newest release, or removes a change from the
    /// proposal.
    pub fn resolve_conflict(
        &self,
        target: WriteTarget<'_>,
        resolution: &Resolution<'_>,
    ) -> Result<Proposal> {
        retrying(|| {
            let mut workspace = self.workspace(target)?;
            let note = workspace.resolve(resolution)?;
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

impl Workspace {
    /// Keeps the proposal's values, the release's or both, as the `resolution` chooses. Returns a
    /// note for the proposal's log of events, which says what was done.
    fn resolve(&mut self, resolution: &Resolution<'_>) -> Result<String> {
        let Resolution { subject, property, keep } = *resolution;
        let mut changes = self.changes();
        let dictionary = self.snapshot.dictionary();
        let mut places = Vec::new();
        let is_meant = |change: &PropertyChange| {
            [change.term, change.subject].iter().any(|&id| dictionary.text(id) == subject)
                && property
                    .is_none_or(|iri| change.property.is_some_and(|id| dictionary.text(id) == iri))
        };
        for change in changes.iter_mut().filter(|change| is_meant(change)) {
            let place = self.vocabulary.place_in_words(dictionary, change);
            match (keep, self.clashes.iter().find(|clash| clash.change.place() == change.place())) {
                (Keep::Release, _) => {}
                (_, None) => continue,
                (Keep::Proposal, Some(clash)) => change.before = clash.now.clone(),
                (Keep::Both, Some(clash)) => {
                    let both = clash
                        .combined(dictionary)
                        .ok_or_else(|| ProposalRefusal::NotCombinable { place: place.clone() })?;
                    change.before = clash.now.clone();
                    change.after = both;
                }
            }
            places.push(place);
        }
        if places.is_empty() {
            return Err(ProposalRefusal::NothingToResolve.into());
        }
        if keep == Keep::Release {
            changes.retain(|change| !is_meant(change));
        }
        self.set_changes(&changes);
        let kept = match keep {
            Keep::Proposal => "Kept the proposed values of",
            Keep::Release => "Took out the change to",
            Keep::Both => "Combined the two changes to",
        };
        places.sort();
        Ok(format!("{kept} {}.", crate::text::some_of(places.into_iter(), 5)))
    }
}
