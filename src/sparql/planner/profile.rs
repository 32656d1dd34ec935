//! Measures what each step of a running plan does.

use super::flow::{EarlyStop, Flow};
use std::cell::Cell;
use std::time::{Duration, Instant};

/// What one step has done.
#[derive(Debug, Clone, Copy, Default)]
pub struct Measures {
    pub rows_in: u64,
    pub rows_out: u64,
    /// The time spent in the step itself, not counting the steps that are nested in it or follow
    /// it.
    pub time: Duration,
}

pub struct Profile {
    steps: Vec<Cell<Measures>>,
    /// The step that is running, and since when.
    running: Cell<(Option<usize>, Instant)>,
    /// The time at which the run is stopped, so that even a query which takes too long can be
    /// explained.
    deadline: Option<Instant>,
}

impl Profile {
    pub fn new(steps: usize, deadline: Option<Instant>) -> Self {
        Self {
            steps: vec![Cell::default(); steps],
            running: Cell::new((None, Instant::now())),
            deadline,
        }
    }

    pub fn of(&self, step: usize) -> Measures {
        self.steps[step].get()
    }

    /// Runs a step on one row, and counts the row and the time. `work` is given the number of the
    /// step that was running before, which it must pass to [`Self::passing_on`].
    pub fn in_step(&self, step: usize, work: impl FnOnce(Option<usize>) -> Flow) -> Flow {
        self.steps[step].update(|measures| Measures { rows_in: measures.rows_in + 1, ..measures });
        let outer = self.running.get().0;
        self.timed_as(Some(step), || work(outer))
    }

    /// Counts a row that the running step outputs, and calls `work` to run the later steps on that
    /// row. The time that `work` takes is not charged to the running step. It is charged to
    /// `outer`, the step that was running before this one started.
    pub fn passing_on(&self, outer: Option<usize>, work: impl FnOnce() -> Flow) -> Flow {
        if let (Some(step), _) = self.running.get() {
            self.steps[step]
                .update(|measures| Measures { rows_out: measures.rows_out + 1, ..measures });
        }
        self.timed_as(outer, work)
    }

    fn timed_as(&self, step: Option<usize>, work: impl FnOnce() -> Flow) -> Flow {
        let before = self.switch_to(step);
        let is_late = self.deadline.is_some_and(|deadline| self.running.get().1 > deadline);
        let flow = if is_late { Err(EarlyStop::Enough) } else { work() };
        self.switch_to(before);
        flow
    }

    /// Starts counting time for `step`, and returns the step for which time was counted until now.
    fn switch_to(&self, step: Option<usize>) -> Option<usize> {
        let now = Instant::now();
        let (before, since) = self.running.replace((step, now));
        if let Some(before) = before {
            self.steps[before]
                .update(|measures| Measures { time: measures.time + (now - since), ..measures });
        }
        before
    }
}
