//! Finding damage in the file.

use super::terms::checked_key;
use super::{Result, Snapshot, StoreError};

/// The largest file that [`CheckDepth::IfSmall`] checks. Checking a file of this size takes about a
/// fifth of a second.
const SMALL_FILE_BYTES: i64 = 32 << 20;

/// How closely to look for damage.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CheckDepth {
    /// Checks that every SQLite page is well formed, and that each term's text still matches its
    /// stored hash. A large file is not checked, so that a small write to it stays cheap. Each SQLite
    /// page and each term is still checked when it is read.
    IfSmall,
    /// Makes the check that `IfSmall` leaves out, and no other.
    IfLarge,
    /// Makes that check whatever the file's size.
    Quick,
    /// Does what `Quick` does, and also checks that SQLite's indexes agree with their tables.
    Thorough,
}

impl Snapshot {
    pub fn verify(&self, depth: CheckDepth) -> Result<()> {
        let size = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
        let size: i64 = self.connection().query_row(size, [], |row| row.get(0))?;
        let check = match depth {
            CheckDepth::IfSmall if size > SMALL_FILE_BYTES => return Ok(()),
            CheckDepth::IfLarge if size <= SMALL_FILE_BYTES => return Ok(()),
            CheckDepth::IfSmall | CheckDepth::IfLarge | CheckDepth::Quick => {
                "PRAGMA quick_check(1)"
            }
            CheckDepth::Thorough => "PRAGMA integrity_check(1)",
        };
        let verdict: String = self.connection().query_row(check, [], |row| row.get(0))?;
        if verdict != "ok" {
            return Err(StoreError::Damaged(verdict.lines().last().unwrap_or_default().to_owned()));
        }
        let mut select = self.connection().prepare("SELECT id, hash, key FROM terms")?;
        let mut rows = select.query([])?;
        while let Some(row) = rows.next()? {
            checked_key(row)?;
        }
        Ok(())
    }
}
