//! What is being done inside one long step, such as the publishing of a very large file.
//!
//! The work is spread over layers and threads that know nothing of a terminal. So they record their
//! progress in this module, and the progress bar reads it whenever it draws itself.

use std::sync::{Mutex, PoisonError};

/// Work on fewer statements than this is over too soon to be worth showing.
const MANY_STATEMENTS: usize = 100_000;

#[derive(Debug, Clone, Copy)]
pub enum Activity {
    /// A file is being parsed, and this many statements have been read.
    Reading(usize),
    Comparing,
    Minting,
    Checking,
    /// Statements are being stored. The first number counts those that are done, and the second
    /// counts all.
    Storing(usize, usize),
    Indexing,
    /// The first pass over a table of data, which looks at what its columns hold, has reached this
    /// row.
    Surveying(usize),
    /// The second pass over a table of data, which checks the terms in it, has reached this row.
    CheckingRows(usize),
}

static CURRENT: Mutex<Option<Activity>> = Mutex::new(None);

/// Records the current activity for the progress bar. Does nothing if the number of `statements` is
/// too small for progress to be worth showing.
pub fn note(activity: Activity, statements: usize) {
    if statements >= MANY_STATEMENTS {
        *CURRENT.lock().unwrap_or_else(PoisonError::into_inner) = Some(activity);
    }
}

/// Clears the activity that the progress bar shows. Call this when another step begins.
pub fn clear() {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner).take();
}

pub fn current() -> Option<Activity> {
    *CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}
