//! The sessions of browsers that have signed in. They are stored in the registry, so they survive a
//! restart of the server.

use super::tokens::{Fingerprint, secret};
use super::users::{User, WithoutGrant};
use crate::date::{timestamp, timestamp_after};
use crate::error::{Forbidden, Result};
use crate::registry::{Actor, Registry};
use crate::store::{SessionHolder, StoredSession};
use std::time::Duration;

pub const LIFETIME: Duration = Duration::from_secs(8 * 60 * 60);

/// Whose sessions a server accepts, besides those of tokens.
#[derive(Clone, Copy)]
pub struct Admission {
    /// Whether it accepts the person who signs in with the link that `serve --edit` prints.
    pub local_editor: bool,
    /// If it accepts users whom a proxy signs in, what those with no grant may do.
    pub users: Option<WithoutGrant>,
}

impl Registry {
    /// Starts a session for a token, or for the local editor if `token` is `None`. Returns the
    /// secret for the browser's cookie.
    pub fn start_session(&self, token: Option<&Fingerprint>) -> Result<String> {
        let of_token = |token: &Fingerprint| SessionHolder::Token(token.0.clone());
        self.store_session(token.map_or(SessionHolder::LocalEditor, of_token))
    }

    /// Starts a session for a user, and returns the secret for the browser's cookie. Fails if the
    /// user may do nothing.
    pub fn start_session_of_user(&self, user: User, without_grant: WithoutGrant) -> Result<String> {
        let User { id, name } = user;
        if without_grant == WithoutGrant::Nothing && self.store.read()?.grant_of(&id)?.is_none() {
            return Err(Forbidden::NoGrant { user: id }.into());
        }
        self.store_session(SessionHolder::User { id, name })
    }

    fn store_session(&self, holder: SessionHolder) -> Result<String> {
        let secret = secret()?;
        let hash = Fingerprint::of(&secret).0;
        let session = StoredSession { hash, holder, expires: timestamp_after(LIFETIME) };
        let mut transaction = self.store.write_afresh()?;
        transaction.add_session(&session, &timestamp())?;
        transaction.commit()?;
        Ok(secret)
    }

    /// Returns who is signed in with a session, with the rights that they have now. Returns `None`
    /// if the session is unknown or has expired, or if its holder has no rights any more.
    pub fn signed_in(&self, session: &Fingerprint, admission: Admission) -> Result<Option<Actor>> {
        let records = self.store.read()?;
        match records.holder_of_session(&session.0, &timestamp())? {
            Some(SessionHolder::Token(token)) => self.holder_of(&Fingerprint(token)),
            Some(SessionHolder::LocalEditor) if admission.local_editor => {
                Ok(Some(Actor::local_editor()))
            }
            Some(SessionHolder::User { id, name }) if let Some(without_grant) = admission.users => {
                User { id, name }.into_actor(&records, without_grant)
            }
            _ => Ok(None),
        }
    }

    pub fn end_session(&self, session: &Fingerprint) -> Result<()> {
        let mut transaction = self.store.write_afresh()?;
        transaction.remove_session(&session.0)?;
        Ok(transaction.commit()?)
    }
}
