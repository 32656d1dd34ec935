//! What is being done inside one long step, such as the publishing of a very large file.
//!
//! The work is spread over layers and threads that know nothing of a terminal. So they note their
//! progress here, as they would in a log, and the progress bar reads it whenever it draws itself.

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

/// Notes what is being done now, if the work concerns many statements.
pub fn note(activity: Activity, statements: usize) {
    if statements >= MANY_STATEMENTS {
        *CURRENT.lock().unwrap_or_else(PoisonError::into_inner) = Some(activity);
    }
}

/// Forgets the activity, because another step has begun.
pub fn clear() {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner).take();
}

pub fn current() -> Option<Activity> {
    *CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}
