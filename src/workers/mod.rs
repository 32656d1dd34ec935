//! Worker processes, for work that bad input can cause to abort, to run without end or to take all
//! the memory. The SPARQL engine can do each of these. A process can then be killed, whereas a
//! thread cannot.
//!
//! A caller takes a [`WorkerSlot`], passes it to [`start`] with a [`Job`], and reads the answer
//! from the [`RunningJob`]. The worker is a copy of this program that runs [`serve`].

mod deadline;
mod frames;
mod pool;
mod process;
mod slots;

pub use deadline::Deadline;
pub use pool::{RunningJob, end, start};
pub use process::{JobRequest, serve};
pub use slots::WorkerSlot;

use crate::hint::Hint;
use crate::text::TextPosition;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const COMMAND: &str = "worker";

static IS_ALLOWED: AtomicBool = AtomicBool::new(false);

/// Permits the use of workers. The caller promises that this program acts as a worker when it is
/// started again with a worker's arguments.
pub fn allow() {
    IS_ALLOWED.store(true, Ordering::Relaxed);
}

/// Returns whether workers may be used. A program that only uses the library has no workers.
pub fn are_allowed() -> bool {
    IS_ALLOWED.load(Ordering::Relaxed)
}

/// If these are the command-line arguments of a worker, which are `worker` and a number, returns
/// that number. It is the process id of the worker's parent.
pub fn parent_in(arguments: &[std::ffi::OsString]) -> Option<u32> {
    match arguments {
        [_, command, parent] if command == COMMAND => parent.to_str()?.parse().ok(),
        _ => None,
    }
}

/// A description of work for a worker. It is sent as JSON, followed by a payload of raw bytes for
/// any bulky input, such as a graph.
pub trait Job: Serialize + DeserializeOwned {
    /// The tag by which a worker recognises this type of job. Each type needs a different one.
    const KIND: u8;
}

/// The reason why a job gave no answer, or only part of one.
#[derive(Debug, Clone, Serialize, Deserialize, thiserror::Error)]
#[error("{message}")]
pub struct JobFailure {
    pub fault: Fault,
    pub message: String,
    pub hint: Option<Box<Hint>>,
    /// Whether the message already starts with the name of the file that is at fault.
    pub names_file: bool,
    /// Where the job's query or update has a syntax error. This is `None` for any other failure.
    pub position: Option<TextPosition>,
}

/// The kind of a [`JobFailure`], from which callers choose an exit status or an HTTP status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fault {
    /// The request or its input is at fault.
    Invalid,
    NotFound,
    /// The answer cannot be written in the requested format.
    UnsupportedFormat,
    /// The job ran out of time or memory, its worker died, or nobody wanted its answer any more.
    Stopped,
    /// No worker was free.
    Busy,
    Internal,
}

impl Fault {
    pub fn because(self, message: impl ToString) -> JobFailure {
        JobFailure {
            fault: self,
            message: message.to_string(),
            hint: None,
            names_file: false,
            position: None,
        }
    }
}

/// The conditions under which a running job is stopped: a time limit and a cancellation flag.
#[derive(Debug, Clone, Default)]
pub struct JobControl {
    /// The time limit, with the name of the setting that it comes from, for the error message.
    pub time: Option<(Duration, &'static str)>,
    pub cancellation: Cancellation,
}

/// A flag that is set when nobody wants a job's answer any more. Its clones share the same flag.
#[derive(Debug, Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Waits until another job may start, runs `job` in a worker to its end, and parses the answer as
/// JSON. `payload` is the job's bulky input, such as a graph.
pub fn ask<T: DeserializeOwned>(
    job: &impl Job,
    payload: &[u8],
    control: &JobControl,
) -> Result<T, JobFailure> {
    let answer = start(WorkerSlot::wait()?, job, payload, control)?.read(usize::MAX)?;
    serde_json::from_slice(&answer).map_err(|error| Fault::Internal.because(error))
}
