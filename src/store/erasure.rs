//! Erases from the file the text that a withdrawn or amended release has left behind.
//!
//! That takes two steps. The transaction overwrites each stored term that nothing uses any more. After
//! its commit the file is [rewritten](super::vacuum), because SQLite keeps old copies of rows in its unused space.

use super::terms::hash_of;
use super::{Result, Snapshot, Transaction};
use fixedbitset::FixedBitSet;

/// What stands in a proposal in the place of an erased text.
pub const ERASED_TEXT: &str = "[erased]";

/// What the text of an erased term starts with. The term's id follows.
const ERASED: &str = "<urn:verbarium:erased:";

impl Transaction {
    /// Erases each IRI, blank node and literal that no statement of any dataset uses. Call this after the
    /// transaction's last new version.
    pub fn erase_unused_terms(&mut self) -> Result<()> {
        let connection = self.snapshot.connection();
        let last: u32 =
            connection.query_row("SELECT coalesce(max(id), 0) FROM terms", [], |row| row.get(0))?;
        let mut used = FixedBitSet::with_capacity(last as usize + 1);
        let all_uses = "SELECT s, p, o FROM quads UNION ALL SELECT term, term, term FROM anchors";
        let mut select = connection.prepare(all_uses)?;
        let mut rows = select.query([])?;
        while let Some(row) = rows.next()? {
            let (s, p, o): (u32, u32, u32) = row.try_into()?;
            used.extend([s, p, o].map(|id| id as usize));
        }
        drop(rows);
        drop(select);
        for id in used.zeroes() {
            let key = format!("{ERASED}{id}");
            let update = "UPDATE terms SET hash = ?, key = ?2 WHERE id = ? AND key != ?2";
            self.execute(update, (hash_of(&key), key, id as i64))?;
        }
        // This makes every connection forget the terms that it has cached.
        self.changes_a_vocabulary = true;
        self.erase_unused_space()
    }

    /// Has the file rewritten after the commit, so that no copy of a deleted row is left in it.
    pub fn erase_unused_space(&mut self) -> Result<()> {
        self.erases = true;
        self.execute("UPDATE generation SET unerased = 1", []).map(drop)
    }
}

impl Snapshot {
    /// Whether the file's unused space may still hold text that was taken back.
    pub fn has_unerased_text(&self) -> Result<bool> {
        let select = "SELECT 1 FROM generation WHERE unerased";
        Ok(!self.rows_of_format_5(select, [], |_| Ok(()))?.is_empty())
    }
}
