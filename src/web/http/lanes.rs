//! The bounds on how much heavy work the server does at once, and on the uploads that it holds.
//!
//! A *lane* is a queue with a fixed number of places, and each kind of work has its own. So many
//! requests of one kind cannot delay another kind. For example, a reader's page never waits for a
//! download.

use super::Result;
use crate::limits::{Exceeded, UPLOADS};
use crate::workers::Fault;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// A place in a lane, or among the uploads. Dropping the turn frees the place for the next request.
pub type Turn = OwnedSemaphorePermit;

/// A kind of work that may hold a whole vocabulary or dataset in memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// The pages that a reader browses.
    Pages,
    /// Whole vocabularies, changes and datasets, and other data that programs fetch.
    Downloads,
    /// Work whose cost the client chooses: reconciling, checking a history, and checking a file.
    Analyses,
    /// The forms and the writes of those who have a token.
    Editing,
}

/// Who sends a large body. Each kind of sender has its own places for uploads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sender {
    /// Any client that sends a file to "Check your data".
    DataUser,
    /// A client that sends a long query, or a batch to reconcile, on a route that is open to
    /// everyone.
    Reader,
    /// A client that has a token or is signed in.
    Editor,
}

pub struct Lanes {
    pages: Arc<Semaphore>,
    downloads: Arc<Semaphore>,
    analyses: Arc<Semaphore>,
    editing: Arc<Semaphore>,
    files_to_check: Arc<Semaphore>,
    long_queries: Arc<Semaphore>,
    files_to_store: Arc<Semaphore>,
}

impl Default for Lanes {
    fn default() -> Self {
        let places =
            |count: usize| Arc::new(Semaphore::new(count.clamp(1, Semaphore::MAX_PERMITS)));
        Self {
            pages: places(4),
            downloads: places(2),
            analyses: places(2),
            editing: places(4),
            files_to_check: places(UPLOADS.value()),
            long_queries: places(UPLOADS.value()),
            files_to_store: places(UPLOADS.value()),
        }
    }
}

impl Lanes {
    /// Waits for a turn in a lane, in order of arrival. The wait fails after `patience`, except in
    /// the editing lane, where it has no limit.
    pub async fn enter(&self, lane: Lane, patience: Duration) -> Result<Turn> {
        let places = match lane {
            Lane::Pages => &self.pages,
            Lane::Downloads => &self.downloads,
            Lane::Analyses => &self.analyses,
            Lane::Editing => return wait_for(&self.editing).await,
        };
        let busy = |_| {
            Fault::Busy
                .because("the server is busy with other requests of this kind; try again soon")
        };
        actix_web::rt::time::timeout(patience, wait_for(places)).await.map_err(busy)?
    }

    /// Takes a place for a large body. If no place is free, an editor waits, and any other sender
    /// is refused at once.
    pub async fn admit_upload(&self, sender: Sender) -> Result<Turn> {
        let places = match sender {
            Sender::DataUser => &self.files_to_check,
            Sender::Reader => &self.long_queries,
            Sender::Editor => return wait_for(&self.files_to_store).await,
        };
        let busy =
            |_| Fault::Busy.because(format!("the server is {}; try again soon", Exceeded(UPLOADS)));
        Ok(Arc::clone(places).try_acquire_owned().map_err(busy)?)
    }
}

async fn wait_for(places: &Arc<Semaphore>) -> Result<Turn> {
    Arc::clone(places).acquire_owned().await.map_err(super::WebError::internal)
}
