//! What has happened to releases and proposals, as the feed and `serve --on-event` tell it.

use crate::date::Date;
use crate::error::Result;
use crate::ids::ProposalId;
use crate::registry::proposals::Proposal;
use crate::registry::{Registry, RegistrySnapshot};
use crate::store::{EventSubject, StoreError, StoredEvent};
use crate::text::collapse_whitespace;

/// Something that was done to a release or to a proposal.
pub struct Event {
    pub id: i64,
    pub time: String,
    pub vocabulary: String,
    /// What was done, in one word such as `published`.
    pub action: String,
    /// The name of the token or the user that did it. A command has none.
    pub name: Option<String>,
    pub subject: Subject,
    /// The reason for a release or for a decision, or what an edit was. It may be empty.
    pub note: String,
}

pub enum Subject {
    Release(Date),
    /// A proposal's number, with the proposal as it is now, unless it has been deleted.
    Proposal(ProposalId, Option<Box<Proposal>>),
}

impl Event {
    fn of(snapshot: &RegistrySnapshot, stored: StoredEvent) -> Result<Self> {
        let StoredEvent { id, time, vocabulary, action, name, subject, mut note, is_overtaken } =
            stored;
        let subject = match subject {
            EventSubject::Proposal(number) => {
                Subject::Proposal(number, snapshot.records().proposal(number)?.map(Box::new))
            }
            EventSubject::Release(date) => {
                let damaged = |_| StoreError::Damaged(format!("event {id} has no date"));
                let date: Date = date.parse().map_err(damaged)?;
                if action != "withdrawn"
                    && !is_overtaken
                    && let Some(vocabulary) = snapshot.find_vocabulary(&vocabulary)
                    && let Ok(release) = vocabulary.release_of(date)
                {
                    note = release.reason.clone().unwrap_or_default();
                }
                Subject::Release(date)
            }
        };
        Ok(Self { id, time, vocabulary, action, name, subject, note })
    }

    /// Says on one line what happened, as in "Proposal 3 of herb was submitted by Ann: Add a term".
    pub fn summary(&self) -> String {
        let Self { vocabulary, action, .. } = self;
        let by = self.name.as_ref().map(|name| format!(" by {name}")).unwrap_or_default();
        let summary = match &self.subject {
            Subject::Release(date) => format!("Release {date} of {vocabulary} was {action}{by}"),
            Subject::Proposal(number, proposal) => {
                let title = proposal.as_ref().map(|proposal| format!(": {}", proposal.title));
                let title = title.unwrap_or_default();
                format!("Proposal {number} of {vocabulary} was {action}{by}{title}")
            }
        };
        collapse_whitespace(&summary)
    }
}

/// Returns the newest `most` events of a vocabulary, newest first.
pub fn newest(snapshot: &RegistrySnapshot, vocabulary: &str, most: u32) -> Result<Vec<Event>> {
    let stored = snapshot.records().newest_events(vocabulary, most)?;
    stored.into_iter().map(|event| Event::of(snapshot, event)).collect()
}

impl Registry {
    /// Makes every event from now on wait until it is [marked as delivered](Self::mark_delivered).
    /// That holds for good, so events also wait while no server runs.
    pub fn start_delivering(&self) -> Result<()> {
        let mut transaction = self.store.write_afresh()?;
        transaction.start_delivering()?;
        Ok(transaction.commit()?)
    }

    /// Returns the oldest event that waits to be delivered.
    pub fn undelivered_event(&self) -> Result<Option<Event>> {
        let snapshot = self.read()?;
        let stored = snapshot.records().undelivered_event()?;
        stored.map(|event| Event::of(&snapshot, event)).transpose()
    }

    pub fn mark_delivered(&self, event: &Event) -> Result<()> {
        let mut transaction = self.store.write_afresh()?;
        transaction.mark_delivered(event.id)?;
        Ok(transaction.commit()?)
    }
}
