//! The time limit on work that runs in the server's own process. A thread cannot be killed, so such
//! work must check its deadline at each step and stop by itself.

use super::{Fault, JobControl, JobFailure};
use std::time::Instant;

pub(super) const CLIENT_LEFT: &str = "the client has left";

/// The time limit and the cancellation flag of some work in the server's own process, with the time
/// at which the work started.
#[derive(Debug, Clone)]
pub struct Deadline {
    control: JobControl,
    started: Instant,
}

impl Deadline {
    pub fn starting_now(control: JobControl) -> Self {
        Self { control, started: Instant::now() }
    }

    /// Fails if the client has left, or if the time is up.
    pub fn check(&self) -> Result<(), JobFailure> {
        if self.control.cancellation.is_cancelled() {
            return Err(Fault::Stopped.because(CLIENT_LEFT));
        }
        match self.control.time {
            Some((limit, setting)) if self.started.elapsed() > limit => Err(Fault::Stopped.because(
                format!("the answer takes longer than the limit of {limit:?} (set {setting} to raise it)"),
            )),
            _ => Ok(()),
        }
    }
}
