//! Publishing proposals as a release.

use super::batch::Batch;
use super::identify::FirstFile;
use super::sources::VocabularySource;
use super::staging::Staging;
use super::submission::{Submission, SubmissionKind};
use super::{Options, Report};
use crate::date::Date;
use crate::error::{ProposalRefusal, Result};
use crate::ids::ProposalId;
use crate::model::Part;
use crate::model::proposal::{self, PropertyChange};
use crate::rdf::{Dictionary, Digest, Graph, Id, IdMap, Prefixes};
use crate::registry::core::retrying;
use crate::registry::proposals::cautions::on_deprecated_terms;
use crate::registry::proposals::{self, Proposal, ProposalAction, ProposalState, stored_change};
use crate::registry::{CheckDepth, Registry, RegistrySnapshot, Vocabulary};
use crate::settings::ReleaseNotes;
use crate::store::Transaction;
use std::path::Path;

/// Which proposals make a release.
#[derive(Debug, Clone)]
pub enum Selection {
    AllAccepted,
    /// These, which must have been accepted.
    Accepted(Vec<ProposalId>),
    /// This one, which is accepted by being published.
    Directly(ProposalId),
}

/// A proposal with its changes.
pub type Proposed = (Proposal, Vec<PropertyChange>);

/// A release that is made of proposals, and of no file.
#[derive(Debug)]
pub struct ProposedRelease {
    graph: Graph,
    date: Date,
    pub proposals: Vec<Proposed>,
    /// What the publisher should know about the changes.
    caution: Option<String>,

    /// What [`basis`] gives for these proposals.
    pub basis: String,
}

/// Hashes what a release of some proposals depends on, apart from its date. This is the
/// [fingerprint](Report::fingerprint) of such a release.
pub fn basis<'a>(
    snapshot: &RegistrySnapshot,
    vocabulary: &Vocabulary,
    proposals: impl Iterator<Item = &'a Proposal>,
) -> Result<String> {
    let settings =
        snapshot.records().next_settings(vocabulary.name())?.map(|(settings, _)| settings);
    let revisions = proposals.map(|proposal| format!("{} {}", proposal.id, proposal.revision));
    Ok(Digest::of_parts(
        [vocabulary.newest().id.to_string(), settings.unwrap_or_default()]
            .into_iter()
            .chain(revisions),
    )
    .uuid())
}

impl Selection {
    fn proposals(
        &self,
        snapshot: &RegistrySnapshot,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<Proposal>> {
        let find = |id, is_ready: fn(ProposalState) -> bool| {
            let proposal = proposals::find(snapshot, vocabulary.name(), id)?;
            if is_ready(proposal.state) {
                Ok(proposal)
            } else {
                Err(ProposalRefusal::WrongState { id, state: proposal.state, done: "published" }
                    .into())
            }
        };
        match self {
            Self::AllAccepted => Ok(proposals::all(snapshot, vocabulary)?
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

impl Registry {
    /// Carries proposals onto a vocabulary's newest release, oldest first, and publishes the
    /// result.
    pub fn publish_proposals(
        &self,
        name: &str,
        selection: &Selection,
        options: &Options,
    ) -> Result<Report> {
        if !options.dry_run {
            self.verify(CheckDepth::IfSmall)?;
        }
        retrying(|| {
            let mut snapshot = self.read()?;
            let vocabulary = snapshot.vocabulary(name)?;
            let chosen = selection.proposals(&snapshot, &vocabulary)?;
            let basis = basis(&snapshot, &vocabulary, chosen.iter())?;
            let newest = snapshot.load_part(&vocabulary, Some(vocabulary.newest()), Part::Plain)?;
            let mut graph = newest.clone();
            let mut proposals = Vec::new();
            for proposal in chosen {
                let changes = stored_change::of(&mut snapshot, &proposal)?;
                graph = carried(
                    snapshot.dictionary(),
                    &vocabulary,
                    [&newest, &graph],
                    proposal.id,
                    &changes,
                )?;
                proposals.push((proposal, changes));
            }
            let usual_date =
                if options.amend { vocabulary.newest().date } else { vocabulary.next_date() };

            let changes = proposals.iter().flat_map(|(_, changes)| changes);
            let caution = on_deprecated_terms(
                snapshot.dictionary_mut(),
                &vocabulary,
                [&newest, &graph],
                changes,
            );
            let release = ProposedRelease {
                graph,
                date: options.date.unwrap_or(usual_date),
                proposals,
                caution,
                basis,
            };
            self.publish_proposed(snapshot, &vocabulary, release, options)
        })
    }

    /// Makes a dry run of those parts of a [stored change](stored_change) that fit the newest
    /// release.
    pub(in crate::registry) fn try_change(&self, name: &str, change: &str) -> Result<Report> {
        let mut snapshot = self.read()?;
        let vocabulary = snapshot.vocabulary(name)?;
        let changes = stored_change::read(snapshot.dictionary_mut(), change)?;
        let newest = snapshot.load_part(&vocabulary, Some(vocabulary.newest()), Part::Plain)?;
        let (graph, _) = proposal::carry(snapshot.dictionary(), &newest, &changes);
        let caution = on_deprecated_terms(
            snapshot.dictionary_mut(),
            &vocabulary,
            [&newest, &graph],
            changes.iter(),
        );
        let release = ProposedRelease {
            graph,
            date: vocabulary.next_date(),
            proposals: Vec::new(),
            caution,
            basis: String::new(),
        };
        let options = Options { dry_run: true, allows_any_date: true, ..Options::default() };
        self.publish_proposed(snapshot, &vocabulary, release, &options)
    }

    fn publish_proposed(
        &self,
        snapshot: RegistrySnapshot,
        vocabulary: &Vocabulary,
        release: ProposedRelease,
        options: &Options,
    ) -> Result<Report> {
        let options =
            &Options { vocabulary: Some(vocabulary.settings().name.clone()), ..options.clone() };
        let sources = [VocabularySource::of_proposals(release)];
        let mut batch = Batch::new(snapshot, options, &|_, _| {})?;
        batch.prepare_all(&sources)?;
        batch.finish_amending()?;
        self.conclude(batch, &|| {})
    }
}

/// Makes a proposal's changes in a graph, which is the newest release with earlier proposals made.
fn carried(
    dictionary: &Dictionary,
    vocabulary: &Vocabulary,
    [newest, graph]: [&Graph; 2],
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
    Err(match proposal::carry(dictionary, newest, changes).1 {
        with_release if with_release.is_empty() => {
            ProposalRefusal::ConflictsWithAnother { id, places: places(clashes) }
        }
        with_release => ProposalRefusal::Conflicts { id, places: places(with_release) },
    }
    .into())
}

/// Joins one text of each of some proposals, without repeating any.
fn joined<'a>(
    proposals: impl IntoIterator<Item = &'a Proposal>,
    text: fn(&Proposal) -> &String,
) -> String {
    let mut texts: Vec<&str> = Vec::new();
    for text in proposals.into_iter().map(text) {
        texts.extend(Some(text.as_str()).filter(|text| !texts.contains(text)));
    }
    texts.join("; ")
}

/// Returns the proposers and the reasons for each subject that some proposals change. A subject has
/// one ChangeSet in a release, so that names all who changed it.
pub(super) fn credits<'a>(
    proposals: impl Iterator<Item = &'a Proposed>,
) -> IdMap<(String, String)> {
    let mut of_subjects = IdMap::<Vec<&Proposal>>::default();
    for (proposal, changes) in proposals {
        changes
            .iter()
            .for_each(|change| of_subjects.entry(change.subject).or_default().push(proposal));
    }
    let credit = |(subject, proposals): (Id, Vec<&Proposal>)| {
        (
            subject,
            (joined(proposals.iter().copied(), |p| &p.proposer), joined(proposals, |p| &p.reason)),
        )
    };
    of_subjects.into_iter().map(credit).collect()
}

impl Batch<'_> {
    pub(super) fn prepare_proposed(
        &mut self,
        source: &VocabularySource,
        release: &ProposedRelease,
    ) -> Result<Staging> {
        let file = Path::new("the proposed release");
        let graph = &release.graph;
        let mut staging = self.start(
            source,
            FirstFile { file, kind: &SubmissionKind::Rdf, graph, prefixes: &Prefixes::default() },
        )?;
        // An amended release keeps its own creator and reason.
        let of_all = |text| {
            Some(joined(release.proposals.iter().map(|(proposal, _)| proposal), text))
                .filter(|text| !text.is_empty() && !self.options.amend)
        };
        let notes = ReleaseNotes {
            creator: self.options.creator.clone().or(of_all(|proposal| &proposal.proposer)),
            reason: self.options.reason.clone().or(of_all(|proposal| &proposal.title)),
            ..ReleaseNotes::default()
        };
        let mut submission = Submission::of_graph((file, release.date, notes), graph.clone());
        submission.inherits_header = true;
        submission.credits = credits(release.proposals.iter());
        self.adjust(source, &staging, &mut submission)?;
        let report = self.take(&mut staging, submission, &source.lock)?;
        self.report.releases.push(report);
        self.report.notes.extend(staging.take_notes());
        self.report.add_notes(release.caution.clone());
        Ok(staging)
    }
}

impl ProposedRelease {
    pub(super) fn date(&self) -> Date {
        self.date
    }

    /// Records that the proposals are published in the last release of a staging.
    pub(super) fn mark_published(
        &self,
        transaction: &mut Transaction,
        staging: &Staging,
        token: Option<&str>,
    ) -> Result<()> {
        for (proposal, _) in &self.proposals {
            let release = staging.last().map(|release| release.id.clone());
            transaction.save_proposal(&mut Proposal {
                state: ProposalState::Published,
                release,
                ..proposal.clone()
            })?;
            if proposal.state != ProposalState::Accepted {
                transaction.add_proposal_event(proposal.id, token, ProposalAction::Accepted, "")?;
            }
            transaction.add_proposal_event(proposal.id, token, ProposalAction::Published, "")?;
        }
        Ok(())
    }
}
