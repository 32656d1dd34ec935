//! Brings the proposals in a dumped folder into the registry, together with its releases.
//!
//! A vocabulary that is new to the registry gets all of its proposals. Otherwise the registry knows
//! best which are pending, and takes only those that the new releases published.

use super::lists::PreparedList;
use crate::error::Result;
use crate::ids::ProposalId;
use crate::registry::core::proposal_file::ProposalFile;
use crate::store::{Proposal, ProposalState, Transaction};

/// A proposal from a folder that is to be stored.
pub struct ArrivingProposal {
    file: ProposalFile,
    record: Proposal,
}

/// Reads the proposals that come with the new releases of some lists, in order of number.
pub fn arriving(lists: &[PreparedList<'_>]) -> Result<Vec<ArrivingProposal>> {
    let mut arriving = Vec::new();
    for PreparedList { source, staging } in lists {
        let Some(source) = source.filter(|source| source.is_folder && staging.has_news()) else {
            continue;
        };
        let is_stored = |date| staging.published_on(date).is_some();
        let is_new_list = staging.stored_releases().is_empty();
        for (_, file) in ProposalFile::all_in(&source.folder())? {
            let release = staging.releases().find(|release| file.release == Some(release.date));
            if !is_new_list && release.is_none_or(|release| is_stored(release.date)) {
                continue;
            }
            let mut record = file.record(staging.settings().name.as_str());
            record.release = release.map(|release| release.id.clone());
            // The release has been taken out of the folder, which is how a locked one is withdrawn.
            if record.state == ProposalState::Published
                && release.is_none()
                && file.release.is_some()
            {
                record.state = ProposalState::InReview;
            }
            arriving.push(ArrivingProposal { file, record });
        }
    }
    arriving.sort_unstable_by_key(|proposal| proposal.file.number);
    Ok(arriving)
}

/// Stores the proposals. Each keeps its number unless another proposal has that. Returns a note on
/// each that gets a new one.
pub fn store(
    transaction: &mut Transaction,
    proposals: Vec<ArrivingProposal>,
) -> Result<Vec<String>> {
    let mut displaced = Vec::new();
    for proposal in proposals {
        let records = &transaction.snapshot;
        let has_its_number = match records.proposal(proposal.record.id)? {
            None => true,
            Some(other) => {
                other.vocabulary == proposal.record.vocabulary
                    && proposal
                        .file
                        .has_same_start(other.owner.key(), &records.proposal_events(other.id)?)
            }
        };
        if has_its_number {
            store_one(transaction, &proposal)?;
        } else {
            displaced.push(proposal);
        }
    }
    let mut notes = Vec::new();
    for mut proposal in displaced {
        proposal.record.id = ProposalId::default();
        let id = store_one(transaction, &proposal)?;
        notes.push(format!(
            "proposal {} of {} is now proposal {id}, because its number is taken in this registry",
            proposal.file.number, proposal.record.vocabulary
        ));
    }
    Ok(notes)
}

fn store_one(transaction: &mut Transaction, proposal: &ArrivingProposal) -> Result<ProposalId> {
    let ArrivingProposal { file, record } = proposal;
    let id = transaction.restore_proposal(record, &file.events)?;
    transaction.set_proposed_change(id, &file.stored_change(), file.terms())?;
    Ok(id)
}
