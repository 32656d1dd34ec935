//! A proposal as a JSON file in the `proposals` subfolder of a vocabulary's folder. `dump` writes
//! such files, and publishing reads them. Their field names must not change.

use super::stored_change::{self, StoredPlan, StoredPropertyChange};
use super::{RegistrySnapshot, Vocabulary};
use crate::date::Date;
use crate::error::Result;
use crate::ids::ProposalId;
use crate::rdf::{key_of, term_of};
use crate::read::{ReadError, extension, folder_entries, read_text};
use crate::store::{Account, Proposal, ProposalEvent, ProposalState, ProposedJson};
use oxigraph::model::{BlankNode, Term, TermRef};
use serde::{Deserialize, Serialize};
use std::ops::Not;
use std::path::{Path, PathBuf};

pub const PROPOSALS_FOLDER: &str = "proposals";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProposalFile {
    pub number: u32,
    pub title: String,
    pub reason: String,
    pub proposer: String,
    pub owner: String,
    /// Whether `owner` is the id of a user, and not the name of a token.
    #[serde(default, skip_serializing_if = "Not::not")]
    is_by_user: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    has_automatic_title: bool,
    pub discussion: Option<String>,
    pub state: ProposalState,
    pub revision: u32,
    /// The date of the release that published the proposal.
    pub release: Option<Date>,
    pub events: Vec<ProposalEvent>,
    changes: Vec<StoredPropertyChange<WrittenTerm>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    plan: Option<StoredPlan<WrittenTerm>>,
}

/// The dictionary key of an IRI, a blank node or a literal. A file has it as in N-Triples.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct WrittenTerm(String);

impl From<WrittenTerm> for String {
    fn from(term: WrittenTerm) -> Self {
        term_of(&term.0).to_string()
    }
}

impl TryFrom<String> for WrittenTerm {
    type Error = String;

    fn try_from(text: String) -> std::result::Result<Self, String> {
        // A stored label need not be one that N-Triples allows.
        let term: Term = match text.strip_prefix("_:") {
            Some(label) => BlankNode::new_unchecked(label).into(),
            None => text.parse().map_err(|error| format!("{text:?} is no RDF term: {error}"))?,
        };
        Ok(Self(key_of(term.as_ref())))
    }
}

/// Returns some changes with each of their terms passed through `convert`.
fn converted<Old, New>(
    changes: Vec<StoredPropertyChange<Old>>,
    convert: fn(Old) -> New,
) -> Vec<StoredPropertyChange<New>> {
    let statements = |all: Vec<[Old; 3]>| all.into_iter().map(|one| one.map(convert)).collect();
    let change = |change: StoredPropertyChange<Old>| StoredPropertyChange {
        term: convert(change.term),
        subject: convert(change.subject),
        property: change.property.map(convert),
        before: statements(change.before),
        after: statements(change.after),
    };
    changes.into_iter().map(change).collect()
}

fn converted_plan<Old, New>(plan: StoredPlan<Old>, convert: fn(Old) -> New) -> StoredPlan<New> {
    let StoredPlan { steps, seen, changes, claims, implied_claims } = plan;
    StoredPlan {
        steps,
        seen,
        claims,
        implied_claims,
        changes: changes.map(|changes| converted(changes, convert)),
    }
}

impl ProposalFile {
    pub fn of(
        snapshot: &RegistrySnapshot,
        vocabulary: &Vocabulary,
        proposal: Proposal,
    ) -> Result<Self> {
        let json = snapshot.records().proposed_change(proposal.id)?;
        let plan = json.plan.as_deref().map(stored_change::parse).transpose()?;
        let mut releases = vocabulary.releases.iter();
        let release = releases.find(|release| proposal.release.as_ref() == Some(&release.id));
        Ok(Self {
            number: proposal.id.0,
            events: snapshot.records().proposal_events(proposal.id)?,
            title: proposal.title,
            reason: proposal.reason,
            proposer: proposal.proposer,
            owner: proposal.owner.key().to_owned(),
            is_by_user: proposal.owner.is_user(),
            has_automatic_title: !proposal.has_own_title,
            discussion: proposal.discussion,
            state: proposal.state,
            revision: proposal.revision,
            release: release.map(|release| release.date),
            changes: converted(stored_change::parse(&json.change)?, WrittenTerm),
            plan: plan.map(|plan| converted_plan(plan, WrittenTerm)),
        })
    }

    /// Reads the proposals in a vocabulary's `folder`, each with the path of its file.
    pub fn all_in(folder: &Path) -> Result<Vec<(PathBuf, Self)>> {
        let folder = folder.join(PROPOSALS_FOLDER);
        if !folder.is_dir() {
            return Ok(Vec::new());
        }
        let mut proposals = Vec::new();
        for file in folder_entries(&folder)? {
            let is_numbered = file.file_stem().is_some_and(|stem| {
                stem.to_string_lossy().bytes().all(|byte| byte.is_ascii_digit())
            });
            if is_numbered && extension(&file) == "json" {
                let proposal = Self::parse(&read_text(&file)?).map_err(|cause| {
                    ReadError::new(&file, format!("{cause}; restore it from version control"))
                })?;
                proposals.push((file, proposal));
            }
        }
        Ok(proposals)
    }

    fn parse(text: &str) -> std::result::Result<Self, String> {
        let proposal: Self = serde_json::from_str(text).map_err(|error| error.to_string())?;
        let is_iri = |term: &WrittenTerm| term_of(&term.0).is_named_node();
        let is_statement = |[subject, property, _]: &[WrittenTerm; 3]| {
            !term_of(&subject.0).is_literal() && is_iri(property)
        };
        let is_sound = |change: &StoredPropertyChange<WrittenTerm>| {
            [&change.term, &change.subject].into_iter().chain(&change.property).all(is_iri)
                && change.before.iter().chain(&change.after).all(is_statement)
        };
        let own_changes = proposal.plan.iter().flat_map(|plan| plan.changes.iter().flatten());
        if !proposal.changes.iter().chain(own_changes).all(is_sound) {
            return Err("one of its changes is not made of RDF statements".to_owned());
        }
        let is_web_address =
            |text: &String| text.starts_with("https://") || text.starts_with("http://");
        if !proposal.discussion.iter().all(is_web_address) {
            return Err("its discussion is no web address".to_owned());
        }
        if proposal.revision == 0 || proposal.number == 0 || proposal.events.is_empty() {
            return Err("it lacks a number, a revision or its events".to_owned());
        }
        Ok(proposal)
    }

    pub fn to_json(&self) -> std::io::Result<Vec<u8>> {
        let mut json = serde_json::to_vec_pretty(self)?;
        json.push(b'\n');
        Ok(json)
    }

    /// Returns the proposal's record for a vocabulary, without its release.
    pub fn record(&self, vocabulary: &str) -> Proposal {
        let owner = self.owner.clone();
        Proposal {
            id: ProposalId(self.number),
            vocabulary: vocabulary.to_owned(),
            owner: if self.is_by_user { Account::User(owner) } else { Account::Token(owner) },
            has_own_title: !self.has_automatic_title,
            proposer: self.proposer.clone(),
            title: self.title.clone(),
            reason: self.reason.clone(),
            discussion: self.discussion.clone(),
            state: self.state,
            revision: self.revision,
            release: None,
        }
    }

    /// Returns the proposal's changes as the JSON in which they are stored.
    pub fn stored_change(&self) -> ProposedJson {
        let plan = self.plan.clone().map(|plan| converted_plan(plan, |term| term.0));
        ProposedJson {
            change: serde_json::json!(converted(self.changes.clone(), |term| term.0)).to_string(),
            plan: plan.map(|plan| serde_json::json!(plan).to_string()),
        }
    }

    /// Returns the IRIs of the terms that the proposal changes.
    pub fn terms(&self) -> impl Iterator<Item = &str> {
        self.changes.iter().filter_map(|change| match term_of(&change.term.0) {
            TermRef::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        })
    }

    /// Whether a proposal with this `owner` and these `events` was started by the same person at the
    /// same moment as this one.
    pub fn has_same_start(&self, owner: &str, events: &[ProposalEvent]) -> bool {
        self.owner == owner && self.events.first() == events.first()
    }
}
