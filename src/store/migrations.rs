//! Brings a file of an older storage format up to the current format. A file is migrated only when
//! something is written to it.
//!
//! To change the format, edit `schema.sql`, which always describes a new file, and append to
//! [`MIGRATIONS`] a step that converts the previous format to the new one. The format number
//! follows from the length of that list. Then add a sample of the new format to `tests/formats`.
//! Code that only reads must go on accepting the older formats, because it may have no right to
//! write.

mod format_2;

use super::{Result, StoreError};
use rusqlite::{Connection, Transaction, TransactionBehavior};

/// A function that converts the file from one storage format to the next. It runs inside a
/// transaction, and must not end it.
pub type Migration = fn(&Connection) -> Result<()>;

/// The steps in order: the first takes format 1 to format 2.
pub const MIGRATIONS: &[Migration] =
    &[format_2::migrate, to_format_3, to_format_4, to_format_5, to_format_6];

fn to_format_3(connection: &Connection) -> Result<()> {
    Ok(connection.execute_batch(include_str!("migrations/format_3.sql"))?)
}

fn to_format_4(connection: &Connection) -> Result<()> {
    Ok(connection.execute_batch(include_str!("migrations/format_4.sql"))?)
}

fn to_format_5(connection: &Connection) -> Result<()> {
    Ok(connection.execute_batch(include_str!("migrations/format_5.sql"))?)
}

fn to_format_6(connection: &Connection) -> Result<()> {
    Ok(connection.execute_batch(include_str!("migrations/format_6.sql"))?)
}

/// Returns the number of the storage format that a file has once all of `migrations` have run.
pub fn newest_format(migrations: &[Migration]) -> i32 {
    1 + migrations.len() as i32
}

/// Runs every migration that the file still needs. They share one transaction, so the file stays
/// intact in its old format if one fails, the process is killed or the disk is full.
pub fn migrate(connection: &Connection, migrations: &[Migration]) -> Result<()> {
    // Foreign keys are turned off, because rebuilding a table would otherwise delete the rows that
    // refer to it.
    connection.execute_batch("PRAGMA synchronous = FULL; PRAGMA foreign_keys = OFF")?;
    let transaction = Transaction::new_unchecked(connection, TransactionBehavior::Immediate)?;
    // Another process may have migrated the file while this one waited for the lock.
    let format: i32 = transaction.pragma_query_value(None, "user_version", |row| row.get(0))?;
    let pending = usize::try_from(format - 1).ok().and_then(|done| migrations.get(done..));
    for step in pending.ok_or(StoreError::Newer(format))? {
        step(&transaction)?;
    }
    if transaction.prepare("PRAGMA foreign_key_check")?.exists([])? {
        return Err(StoreError::Damaged("a row refers to another that is missing".to_owned()));
    }
    transaction.pragma_update(None, "user_version", newest_format(migrations))?;
    transaction.commit()?;
    // Only the step from format 1 frees much space, and `VACUUM` returns that space to the file
    // system. A failure is ignored, because the migration is already committed and later writes can
    // reuse the space.
    if format == 1 {
        let _ = connection.execute_batch("VACUUM");
    }
    Ok(())
}
