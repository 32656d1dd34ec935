//! The hashes of access tokens, and of the cookies of browsers that have signed in.

use super::{Result, Snapshot, Transaction};

/// The most sessions that one token may have. A further sign-in ends the oldest session.
const SESSIONS_PER_TOKEN: u32 = 50;

/// How much a token may do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TokenRole {
    /// The token may write only the drafts and the proposals that it has made.
    Propose,
    Publish,
}

pub struct StoredToken {
    pub name: String,
    pub hash: Vec<u8>,
    pub created: String,
    pub role: TokenRole,
    /// The vocabularies that the token may write to. An empty list means all of them.
    pub vocabularies: Vec<String>,
}

pub struct StoredSession {
    pub hash: Vec<u8>,
    /// The hash of the token that signed in. It is `None` if the browser signed in through the link
    /// that `serve --edit` prints.
    pub token: Option<Vec<u8>>,
    pub expires: String,
}

impl TokenRole {
    pub fn name(self) -> &'static str {
        if self == Self::Publish { "publish" } else { "propose" }
    }

    /// Parses a role's name. An unknown name gives `Propose`, the role with the fewest rights.
    pub fn named(name: &str) -> Self {
        if name == Self::Publish.name() { Self::Publish } else { Self::Propose }
    }
}

impl Snapshot {
    /// Returns every token, sorted by name.
    pub fn tokens(&self) -> Result<Vec<StoredToken>> {
        let limits = if self.has_format_3() { "role, vocabularies" } else { "'publish', ''" };
        let select = format!("SELECT name, hash, created, {limits} FROM tokens ORDER BY name");
        self.rows(&select, [], |row| {
            let (name, hash, created, role, vocabularies): (_, _, _, String, String) =
                row.try_into()?;
            let role = TokenRole::named(&role);
            let vocabularies = vocabularies.split_whitespace().map(str::to_owned).collect();
            Ok(StoredToken { name, hash, created, role, vocabularies })
        })
    }

    /// Finds a session that has not expired by `now`.
    pub fn session(&self, hash: &[u8], now: &str) -> Result<Option<StoredSession>> {
        let select = "SELECT hash, token, expires FROM sessions WHERE hash = ? AND expires > ?";
        let mut found = self.rows_of_format_3(select, (hash, now), |row| {
            Ok(StoredSession { hash: row.get(0)?, token: row.get(1)?, expires: row.get(2)? })
        })?;
        Ok(found.pop())
    }
}

impl Transaction {
    /// Stores a token. Returns false, and stores nothing, if its name is taken.
    pub fn add_token(&mut self, token: &StoredToken) -> Result<bool> {
        let StoredToken { name, hash, created, role, vocabularies } = token;
        let row = (name, hash, created, role.name(), vocabularies.join(" "));
        Ok(self.edit("INSERT OR IGNORE INTO tokens VALUES (?, ?, ?, ?, ?)", row)? == 1)
    }

    /// Removes a token with its sessions. Returns false if there is no token of that name.
    pub fn remove_token(&mut self, name: &str) -> Result<bool> {
        Ok(self.edit("DELETE FROM tokens WHERE name = ?", [name])? == 1)
    }

    /// Stores a session, and removes those that have expired by `now`.
    pub fn add_session(&mut self, session: &StoredSession, now: &str) -> Result<()> {
        let StoredSession { hash, token, expires } = session;
        self.execute("INSERT INTO sessions VALUES (?, ?, ?)", (hash, token, expires))?;
        let remove = "DELETE FROM sessions WHERE expires <= ? OR hash IN
                      (SELECT hash FROM sessions WHERE token IS ? ORDER BY expires DESC LIMIT -1 OFFSET ?)";
        self.execute(remove, (now, token, SESSIONS_PER_TOKEN)).map(drop)
    }

    pub fn remove_session(&mut self, hash: &[u8]) -> Result<()> {
        self.execute("DELETE FROM sessions WHERE hash = ?", [hash]).map(drop)
    }
}
