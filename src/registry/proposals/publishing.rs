//! Publishing proposals as a release.

use super::excerpt::Excerpt;
use super::rivals::Comparison;
use super::{Proposal, ProposalAction, ProposalState, cautions, following};
use crate::confirmation::Confirmation;
use crate::error::{Error, ProposalRefusal, Result};
use crate::ids::{ProposalId, VersionId};
use crate::model::Part;
use crate::model::proposal::{Conflict, Plan, StepKind};
use crate::rdf::{Digest, Graph, Id};
use crate::registry::core::contributions::{ProposalWithChanges, joined};
use crate::registry::core::stored_change;
use crate::registry::publish::{
    Destination, GraphBasis, GraphRelease, GraphSource, PublishInput, PublishRequest,
};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::store::{ProposedJson, Transaction};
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
    fn release(
        &self,
        snapshot: &mut RegistrySnapshot,
        request: &PublishRequest,
    ) -> Result<GraphRelease> {
        let vocabulary = snapshot.vocabulary(&self.vocabulary)?;
        let proposals = self.selection.proposals(snapshot, &vocabulary)?;
        let fingerprint = basis(snapshot, &vocabulary, proposals.iter())?;
        let (graph, applied, notes) = apply_all(snapshot, &vocabulary, &proposals)?;
        let mut release = edited_release(&vocabulary, graph);
        if request.amend {
            // An amended release keeps its own date, creator and reason.
            release.date = Some(vocabulary.newest().date);
        } else {
            let proposers = joined(proposals.iter().map(|proposal| proposal.proposer.as_str()));
            release.creator = Some(proposers).filter(|text| !text.is_empty());
            release.reason = Some(summary(&proposals)).filter(|text| !text.is_empty());
        }
        let contributions = applied.iter().flat_map(|one| one.made.contributions()).collect();
        let claims = applied.iter().flat_map(|one| one.claims.clone()).collect();
        let name = request.credit.actor.as_ref().map(|actor| actor.name.clone());
        let extra_write = move |transaction: &mut Transaction, release: Option<&VersionId>| {
            applied
                .iter()
                .try_for_each(|one| one.mark_published(transaction, release, name.as_deref()))
        };
        Ok(GraphRelease {
            contributions,
            claims,
            notes,
            fingerprint: Some(fingerprint),
            extra_write: Some(Box::new(extra_write)),
            ..release
        })
    }
}

/// Returns the summary of a release of some proposals, for a publisher who types none. It has each
/// proposal's title if someone has typed that, and otherwise its reason.
pub fn summary(proposals: &[Proposal]) -> String {
    let in_words = |proposal: &Proposal| {
        let text = if proposal.has_own_title { &proposal.title } else { &proposal.reason };
        let text = crate::text::collapse_whitespace(text);
        if proposals.len() == 1 { text } else { text.trim_end_matches('.').to_owned() }
    };
    joined(Vec::from_iter(proposals.iter().map(in_words)).iter().map(String::as_str))
}

/// Makes the next release from the newest plain view with some changes applied.
pub(super) fn edited_release(vocabulary: &Vocabulary, edited: Graph) -> GraphRelease {
    GraphRelease {
        date: Some(vocabulary.next_date()),
        ..GraphRelease::new("the proposed release", edited, GraphBasis::NewestRelease)
    }
}

/// A proposal as it goes into a release, after it has followed any other proposal's steps.
struct AppliedProposal {
    made: ProposalWithChanges,
    json: ProposedJson,
    /// The IRIs of the terms that it changes.
    terms: Vec<String>,
    /// The old and the new IRI of each term that it renames.
    renamings: Vec<[String; 2]>,
    claims: Vec<Confirmation>,
}

/// Applies proposals to the newest release. Returns the result, each proposal as it was applied, and
/// notes for the publisher. Fails if a proposal conflicts with the release or with another.
///
/// Those that rename, merge or split a term come first, so that the others can follow. Apart from that,
/// the oldest come first.
fn apply_all(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Arc<Vocabulary>,
    proposals: &[Proposal],
) -> Result<(Graph, Vec<AppliedProposal>, Vec<String>)> {
    let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
    let mut excerpt = Excerpt::empty(vocabulary);
    let mut plans = Vec::new();
    for proposal in proposals {
        let plan = stored_change::plan_of(snapshot, proposal)?;
        excerpt.load_for(snapshot, &plan)?;
        plans.push((proposal, plan));
    }
    plans.sort_by_key(|(_, plan)| plan.steps.is_empty());

    let mut graph = excerpt.graph.clone();
    let mut applied = Vec::new();
    let mut notes = Vec::new();
    let mut not_retired_by_their_editor = Vec::new();
    for (proposal, mut plan) in plans {
        let (overlay, followed) = following::lay_over(snapshot, vocabulary, &graph, plan.clone())?;
        if !overlay.conflicts.is_empty() {
            let attempt = FailedProposal { id: proposal.id, plan, conflicts: overlay.conflicts };
            return Err(attempt.refusal(snapshot, vocabulary, &excerpt.graph, &applied)?);
        }
        let own_changes = overlay.own_changes(snapshot.dictionary(), &scope);
        let undoing = cautions::on_undoing(snapshot, vocabulary, &own_changes)?;
        let dictionary = snapshot.dictionary();
        following::move_claims(dictionary, &mut plan.claims, &followed);
        following::move_claims(dictionary, &mut plan.implied_claims, &followed);
        let followed = followed.into_iter().map(|one| following::note(dictionary, vocabulary, one));
        notes.extend(
            followed.chain(undoing).map(|note| format!("in proposal {}, {note}", proposal.id)),
        );
        let is_deprecated =
            |graph: &Graph, term| scope.is_deprecated(dictionary, graph.about(term));
        let keeps_its_status =
            |&term: &Id| is_deprecated(&graph, term) == is_deprecated(&overlay.state, term);
        not_retired_by_their_editor
            .extend(own_changes.iter().map(|change| change.term).filter(keeps_its_status));

        let changes = overlay.all_changes(dictionary, &scope);
        let text = |term: Id| dictionary.text(term).to_owned();
        let renamings = overlay.steps.iter().filter(|step| step.kind == StepKind::Rename);
        applied.push(AppliedProposal {
            json: stored_change::write_with_plan(dictionary, &changes, &plan),
            terms: changes.iter().map(|change| text(change.term)).collect(),
            renamings: renamings
                .flat_map(|step| step.created().iter().map(|&new| [step.old, new].map(text)))
                .collect(),
            claims: [plan.claims, plan.implied_claims].concat(),
            made: ProposalWithChanges { proposal: proposal.clone(), changes },
        });
        graph = overlay.state;
    }
    let dictionary = snapshot.dictionary();
    let deprecated = not_retired_by_their_editor
        .into_iter()
        .filter(|&term| scope.is_deprecated(dictionary, graph.about(term)));
    notes.extend(cautions::on_deprecated_terms(dictionary, vocabulary, deprecated));
    applied.sort_by_key(|one| one.made.proposal.id);
    let newest = snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
    Ok((newest.minus(&excerpt.graph).union(&graph), applied, notes))
}

impl AppliedProposal {
    /// Records that a release has published the proposal. `name` is that of the publisher.
    fn mark_published(
        &self,
        transaction: &mut Transaction,
        release: Option<&VersionId>,
        name: Option<&str>,
    ) -> Result<()> {
        let proposal = &self.made.proposal;
        transaction.save_proposal(&mut Proposal {
            state: ProposalState::Published,
            release: release.cloned(),
            ..proposal.clone()
        })?;
        transaction.set_proposed_change(
            proposal.id,
            &self.json,
            self.terms.iter().map(String::as_str),
        )?;
        for [old, new] in &self.renamings {
            transaction.note_renaming(old, new)?;
        }
        if proposal.state != ProposalState::Accepted {
            transaction.add_proposal_event(proposal.id, name, ProposalAction::Accepted, "")?;
        }
        Ok(transaction.add_proposal_event(proposal.id, name, ProposalAction::Published, "")?)
    }
}

/// A proposal that has conflicts once the earlier ones of a release have been applied.
struct FailedProposal {
    id: ProposalId,
    plan: Plan,
    conflicts: Vec<Conflict>,
}

impl FailedProposal {
    /// Returns the error that says whether the `newest` release is the cause, or else which of the
    /// `earlier` proposals is.
    fn refusal(
        self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Arc<Vocabulary>,
        newest: &Graph,
        earlier: &[AppliedProposal],
    ) -> Result<Error> {
        let Self { id, plan, conflicts } = self;
        let (alone, _) = following::lay_over(snapshot, vocabulary, newest, plan.clone())?;
        if !alone.conflicts.is_empty() {
            let places = vocabulary.conflicts_in_words(snapshot.dictionary(), &alone.conflicts);
            return Ok(ProposalRefusal::Conflicts { id, places }.into());
        }
        let mut others = Vec::new();
        for other in earlier.iter().map(|one| &one.made.proposal) {
            if !Comparison::of(snapshot, vocabulary, &plan, other)?.overlay.conflicts.is_empty() {
                others.push(other.id);
            }
        }
        let places = vocabulary.conflicts_in_words(snapshot.dictionary(), &conflicts);
        Ok(ProposalRefusal::ConflictsWithAnother { id, others, places }.into())
    }
}
