//! The browsers that have signed in, each under the hash of its cookie.

use super::{Result, Snapshot, Transaction};

/// The most sessions that one token or user may have. A further sign-in ends the oldest session.
const SESSIONS_PER_ACCOUNT: u32 = 50;

pub struct StoredSession {
    pub hash: Vec<u8>,
    pub holder: SessionHolder,
    pub expires: String,
}

/// Who has signed in.
pub enum SessionHolder {
    /// Whoever has opened the link that `serve --edit` prints.
    LocalEditor,
    /// The holder of the token with this hash.
    Token(Vec<u8>),
    /// A user whom a proxy has signed in.
    User { id: String, name: String },
}

impl Snapshot {
    /// Returns who has the session with this hash, unless it has expired by `now`.
    pub fn holder_of_session(&self, hash: &[u8], now: &str) -> Result<Option<SessionHolder>> {
        let user = if self.has_format_5() { "user, name" } else { "NULL, NULL" };
        let select = format!("SELECT token, {user} FROM sessions WHERE hash = ? AND expires > ?");
        let mut found = self.rows_of_format_3(&select, (hash, now), |row| {
            Ok(match (row.get(0)?, row.get(1)?) {
                (Some(token), _) => SessionHolder::Token(token),
                (None, Some(id)) => SessionHolder::User { id, name: row.get(2)? },
                (None, None) => SessionHolder::LocalEditor,
            })
        })?;
        Ok(found.pop())
    }
}

impl Transaction {
    /// Stores a session, and removes those that have expired by `now`.
    pub fn add_session(&mut self, session: &StoredSession, now: &str) -> Result<()> {
        let StoredSession { hash, holder, expires } = session;
        let (token, user, name) = match holder {
            SessionHolder::LocalEditor => (None, None, None),
            SessionHolder::Token(token) => (Some(token), None, None),
            SessionHolder::User { id, name } => (None, Some(id), Some(name)),
        };
        let row = (hash, token, expires, user, name);
        self.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?)", row)?;
        let remove = "DELETE FROM sessions WHERE expires <= ? OR hash IN
                      (SELECT hash FROM sessions WHERE token IS ? AND user IS ?
                       ORDER BY expires DESC LIMIT -1 OFFSET ?)";
        self.execute(remove, (now, token, user, SESSIONS_PER_ACCOUNT)).map(drop)
    }

    pub fn remove_session(&mut self, hash: &[u8]) -> Result<()> {
        self.execute("DELETE FROM sessions WHERE hash = ?", [hash]).map(drop)
    }
}
