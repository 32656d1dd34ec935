//! The table `terms`, which holds every IRI, blank node and literal as a *key*, with a hash of the
//! key. A key is the term's text with a first character for its kind, such as `<` for an IRI.

use super::{Result, StoreError, TermId};
use crate::rdf::Digest;
use rusqlite::{Connection, OptionalExtension, Row};

/// Hashes a term's stored text (its `key`) for the SQL index by which terms are found. Thirty-two
/// bits keep the index small. Collisions do no harm, because a look-up compares the texts too.
pub(super) fn hash_of(key: &str) -> i32 {
    (Digest::of(key).short() >> 32) as i32
}

/// Returns the term's stored text (its `key`) from a row of the table `terms`. Fails if the text
/// does not match the hash in that row, which means that the file is damaged.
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
