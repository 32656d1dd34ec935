//! The log of what has happened to releases and proposals, and how much of it has been delivered.

use super::{Result, Snapshot, Transaction};
use crate::date::timestamp;
use crate::ids::ProposalId;
use rusqlite::Params;

/// Something that was done to a release or to a proposal.
pub struct StoredEvent {
    /// The event's number. Later events have higher ones.
    pub id: i64,
    pub time: String,
    pub vocabulary: String,
    /// What was done, in one word such as `published`.
    pub action: String,
    /// The name of the token or the user that did it. A command has none.
    pub name: Option<String>,
    pub subject: EventSubject,
    /// The reason for a decision on a proposal, or what an edit was.
    pub note: String,
    /// Whether a later event has withdrawn or replaced the release that this one is about.
    pub is_overtaken: bool,
}

pub enum EventSubject {
    /// The release of this date.
    Release(String),
    Proposal(ProposalId),
}

impl Snapshot {
    /// Returns the newest `most` events of a vocabulary, newest first.
    pub fn newest_events(&self, vocabulary: &str, most: u32) -> Result<Vec<StoredEvent>> {
        self.events_where("vocabulary = ? ORDER BY events.id DESC LIMIT ?", (vocabulary, most))
    }

    /// Returns the oldest event that is still to be delivered.
    pub fn undelivered_event(&self) -> Result<Option<StoredEvent>> {
        let condition = "events.id > (SELECT delivered FROM generation) ORDER BY events.id LIMIT 1";
        Ok(self.events_where(condition, [])?.pop())
    }

    fn events_where(&self, condition: &str, values: impl Params) -> Result<Vec<StoredEvent>> {
        let select = format!(
            "SELECT events.id, events.time, vocabulary, events.action, name, release, events.proposal,
             coalesce(note, ''), EXISTS (SELECT 1 FROM events later WHERE later.id > events.id
                 AND later.vocabulary = events.vocabulary AND later.release = events.release)
             FROM events LEFT JOIN proposal_events
             ON proposal_events.id = proposal_event WHERE {condition}"
        );
        self.rows_of_format_5(&select, values, |row| {
            let subject = match row.get(5)? {
                Some(date) => EventSubject::Release(date),
                None => EventSubject::Proposal(ProposalId(row.get(6)?)),
            };
            Ok(StoredEvent {
                id: row.get(0)?,
                time: row.get(1)?,
                vocabulary: row.get(2)?,
                action: row.get(3)?,
                name: row.get(4)?,
                subject,
                note: row.get(7)?,
                is_overtaken: row.get(8)?,
            })
        })
    }
}

impl Transaction {
    /// Makes every event from now on wait to be delivered. If events wait already, they go on waiting.
    pub fn start_delivering(&mut self) -> Result<()> {
        let update = "UPDATE generation SET delivered = (SELECT coalesce(max(id), 0) FROM events)
                      WHERE delivered IS NULL";
        self.execute(update, []).map(drop)
    }

    pub fn mark_delivered(&mut self, event: i64) -> Result<()> {
        self.execute("UPDATE generation SET delivered = max(delivered, ?)", [event]).map(drop)
    }

    /// Logs what was done to a proposal, which must still exist. `entry` is the row in the proposal's
    /// own history that says more.
    pub(super) fn log_for_proposal(
        &self,
        proposal: ProposalId,
        action: &str,
        name: Option<&str>,
        entry: Option<i64>,
    ) -> Result<()> {
        let insert = "INSERT INTO events SELECT NULL, ?, vocabulary, ?, ?, NULL, id, ?
                      FROM proposals WHERE id = ?";
        self.execute(insert, (timestamp(), action, name, entry, proposal.0)).map(drop)
    }

    /// Logs that a release is published. If this transaction has withdrawn the release of the same
    /// date, the two become one event, in which the release is amended.
    pub(super) fn log_publication(
        &mut self,
        vocabulary: &str,
        date: &str,
        name: Option<&str>,
    ) -> Result<()> {
        let amend = "UPDATE events SET action = 'amended', name = coalesce(?, name)
                     WHERE id = ? AND vocabulary = ? AND release = ?";
        for withdrawal in &self.withdrawals {
            if self.execute(amend, (name, withdrawal, vocabulary, date))? == 1 {
                return Ok(());
            }
        }
        self.log_for_release(vocabulary, date, "published", name).map(drop)
    }

    pub(super) fn log_withdrawal(
        &mut self,
        vocabulary: &str,
        date: &str,
        name: Option<&str>,
    ) -> Result<()> {
        let event = self.log_for_release(vocabulary, date, "withdrawn", name)?;
        self.withdrawals.push(event);
        Ok(())
    }

    fn log_for_release(
        &self,
        vocabulary: &str,
        date: &str,
        action: &str,
        name: Option<&str>,
    ) -> Result<i64> {
        let insert = "INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, NULL, NULL)";
        self.insert(insert, (timestamp(), vocabulary, action, name, date))
    }
}
