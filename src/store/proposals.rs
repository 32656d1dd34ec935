//! Proposals, and what has been done to them.

use super::{Account, ERASED_TEXT, Result, Snapshot, StoreError, Transaction};
use crate::date::timestamp;
use crate::ids::{ProposalId, VersionId};
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use rusqlite::{Params, Row};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Declares an enum whose variants are stored, and shown in JSON, as the given words.
macro_rules! stored_words {
    ($(#[$documentation:meta])* $name:ident { $($variant:ident = $word:literal,)* }) => {
        $(#[$documentation])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
        pub enum $name { $(#[serde(rename = $word)] $variant,)* }

        impl $name {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }

            pub fn named(word: &str) -> Option<Self> {
                match word { $($word => Some(Self::$variant),)* _ => None }
            }
        }

        impl ToSql for $name {
            fn to_sql(&self, to: Assign) -> rusqlite::Result<()> {
                self.name().to_sql(to)
            }
        }

        impl FromSql for $name {
            fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
                Self::named(value.as_str()?).ok_or(FromSqlError::InvalidType)
            }
        }
    };
}

stored_words! {
    /// Where a proposal stands.
    ProposalState {
        Open = "open",
        InReview = "in-review",
        Accepted = "accepted",
        Rejected = "rejected",
        Withdrawn = "withdrawn",
        Published = "published",
    }
}

impl ProposalState {
    pub fn in_words(self) -> &'static str {
        if self == Self::InReview { "in review" } else { self.name() }
    }

    /// Whether the proposal has not yet been published, rejected or withdrawn.
    pub fn is_pending(self) -> bool {
        matches!(self, Self::Open | Self::InReview | Self::Accepted)
    }
}

stored_words! {
    /// What was done to a proposal. It is unpublished when its release is taken back.
    ProposalAction {
        Edited = "edited",
        Submitted = "submitted",
        Accepted = "accepted",
        Returned = "returned",
        Rejected = "rejected",
        Withdrawn = "withdrawn",
        Published = "published",
        Unpublished = "unpublished",
    }
}

/// The stored record of a proposal. It leaves out the statements that the proposal changes, which
/// [`Snapshot::proposed_change`] reads.
#[derive(Debug, Clone)]
pub struct Proposal {
    pub id: ProposalId,
    pub vocabulary: String,
    /// The token or the user that made the proposal.
    pub owner: Account,
    /// The person who is credited with the proposal. This can differ from the owner, because a
    /// publisher may enter a proposal for someone else.
    pub proposer: String,
    pub title: String,
    /// Whether someone has typed the title. If not, it says what is changed, and follows each edit.
    pub has_own_title: bool,
    pub reason: String,
    /// The address of a page where the proposal is discussed.
    pub discussion: Option<String>,
    pub state: ProposalState,
    /// How many times the proposal has been saved. It is 0 until the proposal is first stored.
    pub revision: u32,
    /// The release in which the proposal was published.
    pub release: Option<VersionId>,
}

impl Proposal {
    /// Makes an open proposal that is not stored yet.
    pub fn new(vocabulary: &str, owner: &Account, proposer: &str) -> Self {
        Self {
            id: ProposalId::default(),
            vocabulary: vocabulary.to_owned(),
            owner: owner.clone(),
            proposer: proposer.to_owned(),
            title: String::new(),
            has_own_title: false,
            reason: String::new(),
            discussion: None,
            state: ProposalState::Open,
            revision: 0,
            release: None,
        }
    }
}

/// What a proposal changes, as the JSON that it is stored as.
#[derive(PartialEq, Eq)]
pub struct ProposedJson {
    pub change: String,
    pub plan: Option<String>,
}

/// One thing that was done to a proposal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct ProposalEvent {
    /// The moment, as an `xsd:dateTime` in UTC.
    pub time: String,
    /// The name of the token or the user that did it. A command on the registry's machine has none.
    pub token: Option<String>,
    pub action: ProposalAction,
    /// The reason for a decision, or what an edit was.
    pub note: String,
}

impl Snapshot {
    /// Returns a counter that goes up whenever a proposal, a token or a grant is changed.
    pub fn editing_count(&self) -> Result<i64> {
        Ok(self
            .rows_of_format_3("SELECT editing FROM generation", [], |row| row.get(0))?
            .pop()
            .unwrap_or_default())
    }

    pub fn proposal(&self, id: ProposalId) -> Result<Option<Proposal>> {
        Ok(self.proposals_where("id = ?", [id.0])?.pop())
    }

    /// Returns a vocabulary's proposals, oldest first.
    pub fn proposals(&self, vocabulary: &str) -> Result<Vec<Proposal>> {
        self.proposals_where("vocabulary = ?", [vocabulary])
    }

    /// Returns the [pending](ProposalState::is_pending) proposals of all vocabularies, oldest first.
    pub fn pending_proposals(&self) -> Result<Vec<Proposal>> {
        self.proposals_where("state IN ('open', 'in-review', 'accepted')", [])
    }

    /// Returns those of a vocabulary's proposals that change a term, oldest first.
    pub fn proposals_about(&self, vocabulary: &str, term: &str) -> Result<Vec<Proposal>> {
        let condition =
            "vocabulary = ? AND id IN (SELECT proposal FROM proposal_terms WHERE term = ?)";
        self.proposals_where(condition, [vocabulary, term])
    }

    pub fn proposals_published_in(&self, release: &VersionId) -> Result<Vec<Proposal>> {
        self.proposals_where("release = ?", [release])
    }

    /// Counts the proposals of an account that have been neither published nor rejected.
    pub fn unfinished_proposals_of(&self, owner: &Account) -> Result<usize> {
        let condition = "owner = ? AND state NOT IN ('published', 'rejected')";
        let proposals = self.proposals_where(condition, [owner.key()])?;
        Ok(proposals.iter().filter(|proposal| proposal.owner == *owner).count())
    }

    /// Counts the proposals that are open or in review, and whose owners are users with no grant.
    pub fn waiting_proposals_without_grant(&self) -> Result<usize> {
        let select = "SELECT id FROM proposals WHERE is_by_user AND state IN ('open', 'in-review')
                      AND owner NOT IN (SELECT user FROM grants)";
        Ok(self.rows_of_format_5(select, [], |_| Ok(()))?.len())
    }

    pub fn proposed_change(&self, id: ProposalId) -> Result<ProposedJson> {
        let plan = if self.has_format_5() { "plan" } else { "NULL" };
        let select = format!("SELECT change, {plan} FROM proposals WHERE id = ?");
        let read = |row: &Row<'_>| Ok(ProposedJson { change: row.get(0)?, plan: row.get(1)? });
        Ok(self.connection().query_row(&select, [id.0], read)?)
    }

    /// Returns the IRI of each term that a vocabulary's pending proposals change, with the proposal.
    pub fn pending_terms(&self, vocabulary: &str) -> Result<Vec<(String, ProposalId)>> {
        let select = "SELECT term, id FROM proposals JOIN proposal_terms ON proposal = id
                      WHERE vocabulary = ? AND state IN ('open', 'in-review', 'accepted')";
        self.rows_of_format_3(select, [vocabulary], |row| {
            Ok((row.get(0)?, ProposalId(row.get(1)?)))
        })
    }

    /// Returns what has been done to a proposal, oldest first.
    pub fn proposal_events(&self, id: ProposalId) -> Result<Vec<ProposalEvent>> {
        let select =
            "SELECT time, token, action, note FROM proposal_events WHERE proposal = ? ORDER BY id";
        self.rows(select, [id.0], |row| {
            let (time, token, action, note) = row.try_into()?;
            Ok(ProposalEvent { time, token, action, note })
        })
    }

    /// Returns about how many bytes a proposal takes, with its events.
    pub fn proposal_bytes(&self, id: ProposalId) -> Result<usize> {
        let select = "SELECT octet_length(change) + (SELECT sum(octet_length(note) + 100)
                      FROM proposal_events WHERE proposal = ?1) FROM proposals WHERE id = ?1";
        Ok(self.connection().query_row(select, [id.0], |row| row.get::<_, i64>(0))? as usize)
    }

    fn proposals_where(&self, condition: &str, values: impl Params) -> Result<Vec<Proposal>> {
        let of_format_5 = if self.has_format_5() { "is_by_user, has_own_title" } else { "0, 1" };
        let select = format!(
            "SELECT id, vocabulary, owner, proposer, title, reason, discussion, state, revision,
             release, {of_format_5} FROM proposals WHERE {condition} ORDER BY id"
        );
        self.rows_of_format_3(&select, values, |row| {
            let is_by_user: bool = row.get(10)?;
            let owner = row.get(2)?;
            Ok(Proposal {
                id: ProposalId(row.get(0)?),
                vocabulary: row.get(1)?,
                owner: if is_by_user { Account::User(owner) } else { Account::Token(owner) },
                proposer: row.get(3)?,
                title: row.get(4)?,
                has_own_title: row.get(11)?,
                reason: row.get(5)?,
                discussion: row.get(6)?,
                state: row.get(7)?,
                revision: row.get(8)?,
                release: row.get(9)?,
            })
        })
    }
}

impl Transaction {
    /// Stores a proposal, and adds one to its `revision`. A new proposal also gets its id. Fails
    /// with [`StoreError::Conflict`] if someone else has saved the proposal since it was read.
    pub fn save_proposal(&mut self, proposal: &mut Proposal) -> Result<()> {
        if proposal.revision == 0 {
            proposal.id = self.insert_proposal(None, proposal)?;
        }
        let update = "UPDATE proposals SET proposer = ?, title = ?, has_own_title = ?, reason = ?,
                      discussion = ?, state = ?, release = ?, revision = revision + 1
                      WHERE id = ? AND revision = ?";
        let Proposal { proposer, title, has_own_title, reason, discussion, .. } = &*proposal;
        let Proposal { state, release, id, revision, .. } = &*proposal;
        let row =
            (proposer, title, has_own_title, reason, discussion, state, release, id.0, revision);
        if self.edit(update, row)? != 1 {
            return Err(StoreError::Conflict);
        }
        proposal.revision += 1;
        Ok(())
    }

    /// Adds the row of a proposal that has no changes yet. Without an `id`, it gets the next one.
    fn insert_proposal(&mut self, id: Option<u32>, proposal: &Proposal) -> Result<ProposalId> {
        let insert = "INSERT INTO proposals VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, '[]', ?, ?, NULL)
                      RETURNING id";
        let row = (
            id,
            &proposal.vocabulary,
            proposal.owner.key(),
            &proposal.proposer,
            &proposal.title,
            &proposal.reason,
            &proposal.discussion,
            proposal.state,
            proposal.revision,
            &proposal.release,
            proposal.owner.is_user(),
            proposal.has_own_title,
        );
        Ok(ProposalId(self.snapshot.connection().query_row(insert, row, |row| row.get(0))?))
    }

    /// Stores a proposal from a dump, with its own revision and its `events`. It takes the place of
    /// any proposal that has its id. If its id is the default one, it gets a new id. Returns the id.
    pub fn restore_proposal(
        &mut self,
        proposal: &Proposal,
        events: &[ProposalEvent],
    ) -> Result<ProposalId> {
        let wanted = Some(proposal.id).filter(|&id| id != ProposalId::default()).map(|id| id.0);
        self.edit("DELETE FROM proposals WHERE id = ?", [wanted])?;
        let id = self.insert_proposal(wanted, proposal)?;
        for ProposalEvent { time, token, action, note } in events {
            let row = (id.0, time, token, action, note);
            self.execute("INSERT INTO proposal_events VALUES (NULL, ?, ?, ?, ?, ?)", row)?;
        }
        Ok(id)
    }

    /// Replaces a proposal's change, and the list of the terms that it is about.
    pub fn set_proposed_change<'a>(
        &mut self,
        id: ProposalId,
        json: &ProposedJson,
        terms: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        self.execute(
            "UPDATE proposals SET change = ?, plan = ? WHERE id = ?",
            (&json.change, &json.plan, id.0),
        )?;
        self.execute("DELETE FROM proposal_terms WHERE proposal = ?", [id.0])?;
        for term in terms {
            self.execute("INSERT OR IGNORE INTO proposal_terms VALUES (?, ?)", (term, id.0))?;
        }
        Ok(())
    }

    /// Lists the pending proposals that are about a term under its new name too.
    pub fn note_renaming(&mut self, old: &str, new: &str) -> Result<()> {
        let insert = "INSERT OR IGNORE INTO proposal_terms SELECT ?, id FROM proposal_terms
                      JOIN proposals ON proposal = id WHERE term = ? AND state != 'published'";
        self.execute(insert, (new, old)).map(drop)
    }

    pub fn add_proposal_event(
        &mut self,
        id: ProposalId,
        token: Option<&str>,
        action: ProposalAction,
        note: &str,
    ) -> Result<()> {
        let row = (id.0, timestamp(), token, action, note);
        let entry = self.insert("INSERT INTO proposal_events VALUES (NULL, ?, ?, ?, ?, ?)", row)?;
        self.log_for_proposal(id, action.name(), token, Some(entry))
    }

    /// Passes the note of each of a proposal's events through `rewrite`.
    pub fn rewrite_notes(
        &mut self,
        id: ProposalId,
        rewrite: impl Fn(&str) -> String,
    ) -> Result<()> {
        let select = "SELECT id, note FROM proposal_events WHERE proposal = ?";
        for (event, note) in
            self.snapshot.rows(select, [id.0], |row| <(i64, String)>::try_from(row))?
        {
            self.execute(
                "UPDATE proposal_events SET note = ? WHERE id = ?",
                (rewrite(&note), event),
            )?;
        }
        Ok(())
    }

    /// Removes a proposal. Fails if someone else has written to it since it was read.
    pub fn remove_proposal(&mut self, proposal: &Proposal, by: &str) -> Result<()> {
        self.log_for_proposal(proposal.id, "deleted", Some(by), None)?;
        let removed = self.edit(
            "DELETE FROM proposals WHERE id = ? AND revision = ?",
            (proposal.id.0, proposal.revision),
        )?;
        if removed == 1 { Ok(()) } else { Err(StoreError::Conflict) }
    }

    /// Returns each proposal that was published in `release` to the state "in review". It is called
    /// when that release is removed.
    pub(super) fn unpublish_proposals(
        &mut self,
        release: &VersionId,
        by: Option<&str>,
    ) -> Result<()> {
        for mut proposal in self.snapshot.proposals_published_in(release)? {
            // A proposal that has lost some text would publish the placeholder.
            let json = self.snapshot.proposed_change(proposal.id)?.change;
            let changes: Vec<serde_json::Value> = serde_json::from_str(&json).unwrap_or_default();
            let is_whole =
                changes.iter().all(|change| !change["after"].to_string().contains(ERASED_TEXT));
            proposal.state =
                if is_whole { ProposalState::InReview } else { ProposalState::Rejected };
            proposal.release = None;
            self.save_proposal(&mut proposal)?;
            self.add_proposal_event(proposal.id, by, ProposalAction::Unpublished, "")?;
            if !is_whole {
                let reason =
                    "An amendment has erased some of its text, so it cannot be published as it is.";
                self.add_proposal_event(proposal.id, by, ProposalAction::Rejected, reason)?;
            }
        }
        Ok(())
    }
}
