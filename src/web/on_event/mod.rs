//! Hands each event to the program of `serve --on-event`, in order and at least once.
//!
//! This has a thread of its own, so no request ever waits for the program. An event is marked as
//! delivered only after the program has succeeded, and until then it is tried again.

mod program;

pub use program::EventProgram;

use super::http::links::Links;
use crate::date::Date;
use crate::ids::ProposalId;
use crate::registry::Registry;
use crate::registry::admin::events::{Event, Subject};
use crate::registry::proposals::ProposalState;
use serde::Serialize;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

/// How often the registry is asked for new events. Commands make them too, so the server cannot
/// simply wait for its own writes.
const PAUSE: Duration = Duration::from_millis(250);
/// The wait after a failure doubles each time, from the first of these to the second.
const FIRST_WAIT: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// What the program reads on its standard input.
#[derive(Serialize)]
struct EventJson<'a> {
    id: i64,
    time: &'a str,
    #[serde(rename = "type")]
    kind: &'static str,
    action: &'a str,
    vocabulary: &'a str,
    by: Option<&'a str>,
    summary: String,
    note: &'a str,
    url: String,
    release: Option<Date>,
    proposal: Option<ProposalJson<'a>>,
}

/// Only the number is left of a proposal that has been deleted.
#[derive(Default, Serialize)]
struct ProposalJson<'a> {
    id: ProposalId,
    title: Option<&'a str>,
    reason: Option<&'a str>,
    proposer: Option<&'a str>,
    /// The id of the user who owns the proposal, unless a token does.
    user: Option<&'a str>,
    state: Option<ProposalState>,
}

impl<'a> EventJson<'a> {
    fn of(event: &'a Event, links: &Links) -> Self {
        let (kind, release, proposal) = match &event.subject {
            Subject::Release(date) => ("release", Some(*date), None),
            Subject::Proposal(id, None) => {
                ("proposal", None, Some(ProposalJson { id: *id, ..ProposalJson::default() }))
            }
            Subject::Proposal(id, Some(proposal)) => {
                let json = ProposalJson {
                    id: *id,
                    title: Some(&proposal.title),
                    reason: Some(&proposal.reason),
                    proposer: Some(&proposal.proposer),
                    user: proposal.owner.is_user().then(|| proposal.owner.key()),
                    state: Some(proposal.state),
                };
                ("proposal", None, Some(json))
            }
        };
        Self {
            id: event.id,
            time: &event.time,
            kind,
            action: &event.action,
            vocabulary: &event.vocabulary,
            by: event.name.as_deref(),
            summary: event.summary(),
            note: &event.note,
            url: links.absolute(&links.event(event)),
            release,
            proposal,
        }
    }
}

/// The thread that delivers events. Dropping this stops the thread, and the program if it is running.
pub struct Delivery(Option<(Sender<()>, JoinHandle<()>)>);

impl Delivery {
    pub fn start(registry: Registry, program: EventProgram, links: Links) -> Self {
        let (stop, stopping) = mpsc::channel();
        let courier = Courier { registry, program, links, stopping };
        Self(Some((stop, std::thread::spawn(move || courier.run()))))
    }
}

impl Drop for Delivery {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

struct Courier {
    registry: Registry,
    program: EventProgram,
    links: Links,
    /// A channel that carries nothing, and is closed when the server stops.
    stopping: Receiver<()>,
}

impl Courier {
    fn run(&self) {
        let mut wait_after_failure = FIRST_WAIT;
        loop {
            let wait = match self.deliver_next() {
                Ok(has_delivered) => {
                    wait_after_failure = FIRST_WAIT;
                    if has_delivered { Duration::ZERO } else { PAUSE }
                }
                Err(cause) => {
                    let wait = wait_after_failure;
                    wait_after_failure = (wait * 2).min(LONGEST_WAIT);
                    let retry_seconds = wait.as_secs();
                    tracing::warn!(%cause, retry_seconds, "an event is not delivered yet");
                    wait
                }
            };
            if self.stops_within(wait) {
                return;
            }
        }
    }

    /// Waits for some time, unless the server stops meanwhile. Returns whether it has stopped.
    fn stops_within(&self, time: Duration) -> bool {
        self.stopping.recv_timeout(time) != Err(RecvTimeoutError::Timeout)
    }

    /// Delivers the oldest event that waits. Returns `false` if there is none.
    fn deliver_next(&self) -> Result<bool, Box<dyn std::error::Error>> {
        let Some(event) = self.registry.undelivered_event()? else { return Ok(false) };
        let mut input = serde_json::to_vec(&EventJson::of(&event, &self.links))?;
        input.push(b'\n');
        let outcome = self.program.run(input, |time| self.stops_within(time));
        outcome.map_err(|cause| format!("event {}: {cause}", event.id))?;
        self.registry.mark_delivered(&event)?;
        Ok(true)
    }
}
