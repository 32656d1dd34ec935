//! Finding damage, and making copies.

use super::snapshot::hash_of;
use super::{Result, Snapshot, Store, StoreError, file};
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Care {
    /// That every page is well formed, and that no term's text has changed.
    Quick,
    /// Also that the indexes agree with the tables.
    Thorough,
}

impl Snapshot {
    pub fn verify(&self, care: Care) -> Result<()> {
        let check =
            if care == Care::Quick { "PRAGMA quick_check(1)" } else { "PRAGMA integrity_check(1)" };
        let verdict: String = self.connection().query_row(check, [], |row| row.get(0))?;
        if verdict != "ok" {
            return Err(StoreError::Damaged(verdict.lines().last().unwrap_or_default().to_owned()));
        }
        let mut select = self.connection().prepare("SELECT id, hash, key FROM terms")?;
        let mut rows = select.query([])?;
        while let Some(row) = rows.next()? {
            if row.get_ref(2)?.as_str().ok().map(hash_of) != row.get(1).ok() {
                return Err(StoreError::Damaged(format!(
                    "term {} has changed",
                    row.get::<_, i64>(0)?
                )));
            }
        }
        Ok(())
    }
}

impl Store {
    /// The copy gets its name only once it is whole and on the disk.
    pub fn back_up(&self, to: &Path) -> std::io::Result<()> {
        let mut partial = Path::new(".").join(to).into_os_string();
        partial.push(format!(".{}.partial", std::process::id()));
        let copy = || -> std::io::Result<()> {
            std::fs::File::create_new(&partial)?;
            file::copy(&self.path, Path::new(&partial)).map_err(std::io::Error::other)?;
            std::fs::OpenOptions::new().write(true).open(&partial)?.sync_all()?;
            std::fs::rename(&partial, to)
        };
        copy().inspect_err(|_| drop(std::fs::remove_file(&partial)))
    }
}
