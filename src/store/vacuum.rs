//! Rewrites the file, so that its unused space holds no copy of a deleted row.

use super::{Result, StoreError};
use rusqlite::Connection;

/// Rewrites the file and empties its write-ahead log. Fails if a reader holds on to the old state for too
/// long, or if the disk is full. The file then stays marked, and the next release tries again.
pub(super) fn rewrite_file(connection: &Connection) -> Result<()> {
    let changes = "SELECT value + editing FROM generation";
    let seen: i64 = connection.query_row(changes, [], |row| row.get(0))?;
    connection.execute_batch("VACUUM; PRAGMA busy_timeout = 10000")?;
    let is_blocked: bool =
        connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))?;
    if is_blocked {
        return Err(StoreError::Conflict);
    }
    // Someone else may have taken more text back meanwhile, and the mark must then stay.
    connection.execute("UPDATE generation SET unerased = 0 WHERE value + editing = ?", [seen])?;
    Ok(())
}
