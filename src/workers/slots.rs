//! Limits how many jobs run at once, and queues the others.

use super::{Fault, JobFailure};
use crate::limits::{Exceeded, Limit, RUNNING_QUERIES, WAITING_QUERIES};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use tokio::sync::{Semaphore, SemaphorePermit};

static SLOTS: LazyLock<Semaphore> =
    LazyLock::new(|| Semaphore::new(RUNNING_QUERIES.value().clamp(1, Semaphore::MAX_PERMITS)));
static WAITING: AtomicUsize = AtomicUsize::new(0);

/// The right to run one job. There is a fixed number of slots, and dropping one passes it to the
/// next job in the queue.
pub struct WorkerSlot {
    _permit: SemaphorePermit<'static>,
}

/// A guard for a job that is waiting for a [`WorkerSlot`]. The job is counted in `WAITING` until
/// the guard is dropped.
struct QueueTicket;

impl Drop for QueueTicket {
    fn drop(&mut self) {
        WAITING.fetch_sub(1, Ordering::Relaxed);
    }
}

impl WorkerSlot {
    /// Waits for a free slot, in order of arrival. It fails at once if the queue is full.
    pub async fn take() -> Result<Self, JobFailure> {
        if let Ok(_permit) = SLOTS.try_acquire() {
            return Ok(Self { _permit });
        }
        let ahead = WAITING.fetch_add(1, Ordering::Relaxed);
        let _place = QueueTicket;
        WAITING_QUERIES.admit(ahead + 1).map_err(|_| busy(WAITING_QUERIES))?;
        Ok(Self { _permit: SLOTS.acquire().await.map_err(|_| busy(RUNNING_QUERIES))? })
    }

    /// Does the same as [`WorkerSlot::take`], but blocks the calling thread while it waits.
    pub fn wait() -> Result<Self, JobFailure> {
        pollster::block_on(Self::take())
    }

    /// Returns the failure for a job that timed out while it waited for a free worker. `setting` is
    /// the name of the option that sets the timeout, for the message.
    pub fn missed(setting: &str) -> JobFailure {
        let limit = Exceeded(RUNNING_QUERIES);
        Fault::Busy.because(format!("no worker came free within {setting}: the server is {limit}"))
    }

    /// Returns whether any job is waiting for a slot.
    pub(super) fn is_wanted() -> bool {
        WAITING.load(Ordering::Relaxed) > 0
    }
}

fn busy(limit: Limit) -> JobFailure {
    Fault::Busy.because(format!("the server is {}", Exceeded(limit)))
}
