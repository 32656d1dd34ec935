//! The table `terms`, which holds the key of every IRI, blank node and literal with a hash of it.

use super::{Result, StoreError, TermId};
use crate::rdf::Digest;
use rusqlite::{Connection, OptionalExtension, Row};

/// Hashes a term's key for the index of terms. Thirty-two bits keep the index small, and comparing
/// the keys themselves settles a collision.
pub(super) fn hash_of(key: &str) -> i32 {
    (Digest::of(key).short() >> 32) as i32
}

/// Returns the key in a row of `terms`. Fails if it no longer has the hash that it was stored with.
pub(super) fn checked_key<'r>(row: &'r Row<'_>) -> Result<&'r str> {
    match row.get_ref(2)?.as_str() {
        Ok(key) if Ok(hash_of(key)) == row.get(1) => Ok(key),
        _ => Err(StoreError::Damaged(format!("term {} has changed", row.get::<_, i64>(0)?))),
    }
}

pub(super) fn find_term(connection: &Connection, hash: i32, key: &str) -> Result<Option<TermId>> {
    let mut select =
        connection.prepare_cached("SELECT id FROM terms WHERE hash = ? AND key = ?")?;
    Ok(select.query_row((hash, key), |row| row.get(0)).optional()?.map(TermId))
}
