//! Publishing proposals as a release.

use super::cautions::on_deprecated_terms;
use super::{Proposal, ProposalAction, ProposalState};
use crate::error::{ProposalRefusal, Result};
use crate::ids::{ProposalId, VersionId};
use crate::model::Part;
use crate::model::proposal::{self, PropertyChange};
use crate::rdf::{Dictionary, Digest, Graph};
use crate::registry::core::contributions::{ProposalWithChanges, joined};
use crate::registry::core::stored_change;
use crate::registry::publish::{
    Destination, GraphBasis, GraphRelease, GraphSource, PublishInput, PublishRequest,
};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::store::Transaction;
use std::sync::Arc;

/// Which proposals are to be published in a release.
#[derive(Debug, Clone)]
pub enum Selection {
    AllAccepted,
    /// The proposals with these ids, which must all have been accepted.
    Accepted(Vec<ProposalId>),
    /// The proposal with this id. It need not have been accepted, because publishing it accepts it.
    Directly(ProposalId),
}

/// Returns the [fingerprint](crate::registry::publish::Report::fingerprint) of the release that some proposals would make. It
/// is a hash of everything that the release depends on, apart from its date: the newest release,
/// any settings that were saved for the next release, and each proposal's revision number.
pub fn basis<'a>(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    proposals: impl Iterator<Item = &'a Proposal>,
) -> Result<String> {
    let settings =
        snapshot.records().next_settings(vocabulary.name())?.map(|(settings, _)| settings);
    let revisions = proposals.map(|proposal| format!("{} {}", proposal.id, proposal.revision));
    let of_vocabulary = [vocabulary.newest().id.to_string(), settings.unwrap_or_default()];
    Ok(Digest::of_parts(of_vocabulary.into_iter().chain(revisions)).uuid())
}

impl Selection {
    fn proposals(
        &self,
        snapshot: &RegistrySnapshot,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Proposal>> {
        let find = |id, is_ready: fn(ProposalState) -> bool| {
            let proposal = super::find(snapshot, vocabulary.name(), id)?;
            if is_ready(proposal.state) {
                Ok(proposal)
            } else {
                Err(ProposalRefusal::WrongState { id, state: proposal.state, done: "published" }
                    .into())
            }
        };
        match self {
            Self::AllAccepted => Ok(super::all(snapshot, vocabulary)?
                .into_iter()
                .filter(|proposal| proposal.state == ProposalState::Accepted)
                .collect()),
            Self::Accepted(ids) => {
                let ids = std::collections::BTreeSet::from_iter(ids.iter().copied());
                ids.into_iter()
                    .map(|id| find(id, |state| state == ProposalState::Accepted))
                    .collect()
            }
            Self::Directly(id) => Ok(vec![find(*id, ProposalState::is_pending)?]),
        }
    }
}

/// The proposals of one vocabulary that are to be published together.
pub struct ChosenProposals {
    pub vocabulary: String,
    pub selection: Selection,
}

impl ChosenProposals {
    /// Makes the request that publishes these proposals. The caller then sets the credit and any
    /// other options.
    pub fn into_request(self) -> PublishRequest {
        let vocabulary = self.vocabulary.parse().ok();
        PublishRequest {
            destination: Destination { vocabulary, ..Destination::default() },
            ..PublishRequest::new(PublishInput::Graph(Arc::new(self)))
        }
    }
}

impl GraphSource for ChosenProposals {
    /// Applies the proposals to the vocabulary's newest release, with the oldest proposal first.
    fn release(
        &self,
        snapshot: &mut RegistrySnapshot,
        request: &PublishRequest,
    ) -> Result<GraphRelease> {
        let vocabulary = snapshot.vocabulary(&self.vocabulary)?;
        let proposals = self.selection.proposals(snapshot, &vocabulary)?;
        let fingerprint = basis(snapshot, &vocabulary, proposals.iter())?;
        let newest = snapshot.load_part(&vocabulary, Some(vocabulary.newest()), Part::Plain)?;
        let mut graph = newest.clone();
        let mut all_changes = Vec::new();
        let mut contributions = Vec::new();
        for proposal in &proposals {
            let changes = stored_change::of(snapshot, proposal)?;
            graph = carried(
                snapshot.dictionary(),
                &vocabulary,
                &newest,
                &graph,
                proposal.id,
                &changes,
            )?;
            let proposed = ProposalWithChanges { proposal: proposal.clone(), changes };
            contributions.extend(proposed.contributions());
            all_changes.extend(proposed.changes);
        }
        let mut release = edited_release(snapshot, &vocabulary, &newest, graph, &all_changes);
        if request.amend {
            // An amended release keeps its own date, creator and reason.
            release.date = Some(vocabulary.newest().date);
        } else {
            let proposers = joined(proposals.iter().map(|proposal| proposal.proposer.as_str()));
            let titles = joined(proposals.iter().map(|proposal| proposal.title.as_str()));
            release.creator = Some(proposers).filter(|text| !text.is_empty());
            release.reason = Some(titles).filter(|text| !text.is_empty());
        }
        let token = request.credit.actor.as_ref().map(|actor| actor.name.clone());
        let extra_write = move |transaction: &mut Transaction, release: &VersionId| {
            mark_published(transaction, &proposals, release, token.as_deref())
        };
        Ok(GraphRelease {
            contributions,
            fingerprint: Some(fingerprint),
            extra_write: Some(Box::new(extra_write)),
            ..release
        })
    }
}

/// Makes the next release from the `edited` graph, which is the `newest` plain view with some
/// `changes` applied.
pub(super) fn edited_release(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    newest: &Graph,
    edited: Graph,
    changes: &[PropertyChange],
) -> GraphRelease {
    let dictionary = snapshot.dictionary_mut();
    let caution = on_deprecated_terms(dictionary, vocabulary, [newest, &edited], changes.iter());
    GraphRelease {
        date: Some(vocabulary.next_date()),
        notes: Vec::from_iter(caution),
        ..GraphRelease::new("the proposed release", edited, GraphBasis::NewestRelease)
    }
}

/// Records that a release has published some proposals. `token` is the name of the token that
/// published the release.
fn mark_published(
    transaction: &mut Transaction,
    proposals: &[Proposal],
    release: &VersionId,
    token: Option<&str>,
) -> Result<()> {
    for proposal in proposals {
        transaction.save_proposal(&mut Proposal {
            state: ProposalState::Published,
            release: Some(release.clone()),
            ..proposal.clone()
        })?;
        if proposal.state != ProposalState::Accepted {
            transaction.add_proposal_event(proposal.id, token, ProposalAction::Accepted, "")?;
        }
        transaction.add_proposal_event(proposal.id, token, ProposalAction::Published, "")?;
    }
    Ok(())
}

/// Applies a proposal's changes to `graph`, which is the `newest` plain view with the changes of
/// the earlier proposals applied. Fails if the changes conflict with the newest release or with one
/// of those proposals.
fn carried(
    dictionary: &Dictionary,
    vocabulary: &Vocabulary,
    newest: &Graph,
    graph: &Graph,
    id: ProposalId,
    changes: &[PropertyChange],
) -> Result<Graph> {
    let (result, clashes) = proposal::carry(dictionary, graph, changes);
    if clashes.is_empty() {
        return Ok(result);
    }
    let places = |clashes: Vec<proposal::Clash>| {
        clashes.iter().map(|clash| vocabulary.place_in_words(dictionary, &clash.change)).collect()
    };
    let (_, clashes_with_release) = proposal::carry(dictionary, newest, changes);
    let refusal = if clashes_with_release.is_empty() {
        ProposalRefusal::ConflictsWithAnother { id, places: places(clashes) }
    } else {
        ProposalRefusal::Conflicts { id, places: places(clashes_with_release) }
    };
    Err(refusal.into())
}
