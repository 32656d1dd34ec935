//! The hashes of access tokens.

use super::{Result, Snapshot, Store, file};

pub struct StoredToken {
    pub name: String,
    pub hash: Vec<u8>,
    pub created: String,
}

impl Snapshot {
    /// Returns every token, sorted by name.
    pub fn tokens(&self) -> Result<Vec<StoredToken>> {
        let mut select = self
            .connection()
            .prepare_cached("SELECT name, hash, created FROM tokens ORDER BY name")?;
        let rows = select.query_map([], |row| {
            Ok(StoredToken { name: row.get(0)?, hash: row.get(1)?, created: row.get(2)? })
        })?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }
}

impl Store {
    /// Stores a token. Returns false, and stores nothing, if its name is taken.
    pub fn add_token(&self, token: &StoredToken) -> Result<bool> {
        self.change_one_row(
            "INSERT OR IGNORE INTO tokens (name, hash, created) VALUES (?, ?, ?)",
            (&token.name, &token.hash, &token.created),
        )
    }

    /// Removes a token. Returns false if there is no token of that name.
    pub fn remove_token(&self, name: &str) -> Result<bool> {
        Ok(self.path.exists()
            && self.change_one_row("DELETE FROM tokens WHERE name = ?", [name])?)
    }

    fn change_one_row(&self, statement: &str, values: impl rusqlite::Params) -> Result<bool> {
        let connection = file::open_for_writing(&self.path, self.migrations)?;
        let changed = connection.execute(statement, values)?;
        connection.execute_batch("COMMIT")?;
        Ok(changed == 1)
    }
}
