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

/// A permit to run one piece of heavy work, or to hold one large upload. Dropping it lets the next
/// request go ahead.
pub type Turn = OwnedSemaphorePermit;

/// A kind of work that may hold a whole vocabulary or dataset in memory. Each kind has its own
/// queue, and its own limit on how many requests run at once.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// The pages that a reader browses.
    Pages,
    /// Requests for whole vocabularies, changes and datasets, and for other data that programs
    /// fetch.
    Downloads,
    /// Reconciling, checking a history, and checking an uploaded file. The cost of these depends on
    /// what the client asks for or sends.
    Analyses,
    /// Requests for the editing forms, and requests that write to the registry.
    Editing,
}

/// The kind of client that sends a large body. Each kind has its own limit on how many uploads the
/// server holds at once.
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
    /// Waits, in order of arrival, for a permit to run work of the kind `lane`. The wait fails
    /// after `patience`, except for [`Lane::Editing`], where it has no limit.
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

    /// Takes a permit to receive a large body. If none is free, a client that has a token or is
    /// signed in waits for one, and any other client is refused at once.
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
