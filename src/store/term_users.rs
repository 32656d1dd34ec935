//! Which vocabularies have ever used a term, so that a pattern is sent only to those.
//!
//! A term belongs to a block of the vocabulary that stored it, which costs next to nothing. Only a
//! term that a vocabulary finds already stored by another takes a row of its own.

use super::{DatasetRowId, Result, TermId};
use rusqlite::Connection;
use std::ops::Range;

/// Records that a dataset has stored the `new` terms, and uses the `found` ones too. Nothing is
/// recorded for a dataset that is no vocabulary.
pub(super) fn record(
    connection: &Connection,
    dataset: DatasetRowId,
    new: Range<i64>,
    found: &[TermId],
) -> Result<()> {
    if !connection
        .prepare_cached("SELECT 1 FROM vocabularies WHERE dataset = ?")?
        .exists([dataset.0])?
    {
        return Ok(());
    }
    let mut share = connection.prepare_cached(
        "INSERT OR IGNORE INTO shared_terms SELECT ?1, ?2 WHERE true IS NOT
         (SELECT last >= ?1 AND dataset = ?2 FROM term_blocks WHERE first <= ?1 ORDER BY first DESC)",
    )?;
    for term in found {
        share.execute((term.0, dataset.0))?;
    }
    let block = (new.start, new.end - 1, dataset.0);
    let extend = "UPDATE term_blocks SET last = ?2
                  WHERE first = (SELECT max(first) FROM term_blocks) AND last = ?1 - 1 AND dataset = ?3";
    if !new.is_empty() && connection.prepare_cached(extend)?.execute(block)? == 0 {
        connection.prepare_cached("INSERT INTO term_blocks VALUES (?, ?, ?)")?.execute(block)?;
    }
    Ok(())
}
