//! The sessions of browsers that have signed in. They are stored in the registry, so they survive a
//! restart of the server.

use super::tokens::{Fingerprint, secret};
use crate::date::{timestamp, timestamp_after};
use crate::error::Result;
use crate::registry::{Actor, Registry};
use crate::store::StoredSession;
use std::time::Duration;

pub const LIFETIME: Duration = Duration::from_secs(8 * 60 * 60);

/// Whether a session of the local editor is valid. The local editor is the person who signs in with
/// the link that `serve --edit` prints, and has no token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LocalEditor {
    Admitted,
    Refused,
}

impl Registry {
    /// Starts a session for a token, or for the local editor if `token` is `None`. Returns the
    /// secret for the browser's cookie.
    pub fn start_session(&self, token: Option<&Fingerprint>) -> Result<String> {
        let secret = secret()?;
        let session = StoredSession {
            hash: Fingerprint::of(&secret).0,
            token: token.map(|token| token.0.clone()),
            expires: timestamp_after(LIFETIME),
        };
        let mut transaction = self.store.write_afresh()?;
        transaction.add_session(&session, &timestamp())?;
        transaction.commit()?;
        Ok(secret)
    }

    /// Returns who is signed in with a session. Returns `None` if the session is unknown or has
    /// expired, or if its token has been revoked.
    pub fn signed_in(
        &self,
        session: &Fingerprint,
        local_editor: LocalEditor,
    ) -> Result<Option<Actor>> {
        match self.store.read()?.session(&session.0, &timestamp())? {
            Some(StoredSession { token: Some(token), .. }) => self.holder_of(&Fingerprint(token)),
            Some(_) if local_editor == LocalEditor::Admitted => Ok(Some(Actor::local_editor())),
            _ => Ok(None),
        }
    }

    pub fn end_session(&self, session: &Fingerprint) -> Result<()> {
        let mut transaction = self.store.write_afresh()?;
        transaction.remove_session(&session.0)?;
        Ok(transaction.commit()?)
    }
}
