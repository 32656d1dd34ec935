//! The browsers that have signed in. They are stored, so they outlast the server.

use super::tokens::{Fingerprint, secret};
use crate::date::{timestamp, timestamp_after};
use crate::error::Result;
use crate::registry::{Actor, Registry};
use crate::store::StoredSession;
use std::time::Duration;

pub const LIFETIME: Duration = Duration::from_secs(8 * 60 * 60);

impl Registry {
    /// Starts a session for a token, or with `None` for the local editor. Returns its secret.
    pub fn start_session(&self, token: Option<&Fingerprint>) -> Result<String> {
        let secret = secret()?;
        let token = token.map(|token| token.0.clone());
        let session = StoredSession {
            hash: Fingerprint::of(&secret).0,
            token,
            expires: timestamp_after(LIFETIME),
        };
        let mut transaction = self.store.write_afresh()?;
        transaction.add_session(&session, &timestamp())?;
        transaction.commit()?;
        Ok(secret)
    }

    /// Returns who has a session, unless it has ended. Revoking a token ends its sessions.
    pub fn signed_in(
        &self,
        session: &Fingerprint,
        admits_local_editor: bool,
    ) -> Result<Option<Actor>> {
        match self.store.read()?.session(&session.0, &timestamp())? {
            Some(StoredSession { token: Some(token), .. }) => self.holder_of(&Fingerprint(token)),
            session => Ok(session.filter(|_| admits_local_editor).map(|_| Actor::local_editor())),
        }
    }

    pub fn end_session(&self, session: &Fingerprint) -> Result<()> {
        let mut transaction = self.store.write_afresh()?;
        transaction.remove_session(&session.0)?;
        Ok(transaction.commit()?)
    }
}
