//! Who a request comes from, once its token or its cookie has been checked.

use crate::registry::Actor;
use crate::registry::admin::tokens::Fingerprint;

/// A browser that has signed in.
pub struct Session {
    /// The hash of the secret in the browser's cookie. The registry stores the session under it.
    pub(super) cookie: Fingerprint,
    pub actor: Actor,
    /// A secret that each of the session's forms carries, and that another site cannot know.
    pub form_key: String,
    /// A new id for each request. A page's forms carry it, so that one that is sent twice is recognised.
    pub page_id: String,
}

/// How a client has shown who it is.
pub enum Credentials {
    None,
    Token(Actor),
    Session(Session),
}

impl Credentials {
    pub fn actor(&self) -> Option<&Actor> {
        match self {
            Self::None => None,
            Self::Token(actor) | Self::Session(Session { actor, .. }) => Some(actor),
        }
    }
}
