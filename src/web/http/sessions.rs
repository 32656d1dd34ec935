//! Signing a browser in and out, and its cookie.

use super::{Request, Result};
use crate::rdf::Digest;
use crate::registry::Actor;
use crate::registry::admin::sessions::LIFETIME;
use crate::registry::admin::tokens::Fingerprint;
use std::time::Duration;

pub const COOKIE: &str = "verbarium";

/// A browser that has signed in.
pub struct Session {
    cookie: Fingerprint,
    pub actor: Actor,
    /// A secret that each of the session's forms carries, and that another site cannot know.
    pub form_key: String,
}

/// Returns the browser's session, if it has one.
pub fn find(request: &Request) -> Result<Option<Session>> {
    let cookies = request.header("Cookie").into_iter().flat_map(|cookies| cookies.split(';'));
    for secret in cookies.filter_map(|cookie| cookie.trim().strip_prefix(COOKIE)?.strip_prefix('='))
    {
        if let Some(session) = with_secret(request, secret)? {
            return Ok(Some(session));
        }
    }
    Ok(None)
}

fn with_secret(request: &Request, secret: &str) -> Result<Option<Session>> {
    let (cookie, server) = (Fingerprint::of(secret), &request.server);
    let actor = server.registry.signed_in(&cookie, server.config.edit_link.is_some())?;
    let form_key = Digest::of_parts(["form key", secret]).uuid();
    Ok(actor.map(|actor| Session { cookie, actor, form_key }))
}

/// Signs in with a token, or with `None` as the local editor. Returns the session and the cookie to
/// set, unless the token is wrong.
pub fn start(request: &Request, token: Option<&str>) -> Result<Option<(Session, String)>> {
    let (registry, token) = (&request.server.registry, token.map(Fingerprint::of));
    if let Some(token) = &token
        && registry.holder_of(token)?.is_none()
    {
        return Ok(None);
    }
    let secret = registry.start_session(token.as_ref())?;
    Ok(with_secret(request, &secret)?.map(|session| (session, cookie(request, &secret, LIFETIME))))
}

/// Ends a session. Returns the cookie to set, which makes the browser forget it.
pub fn end(request: &Request, session: &Session) -> Result<String> {
    request.server.registry.end_session(&session.cookie)?;
    Ok(cookie(request, "", Duration::ZERO))
}

fn cookie(request: &Request, value: &str, lifetime: Duration) -> String {
    let secure = if request.url("").starts_with("https:") { "; Secure" } else { "" };
    format!(
        "{COOKIE}={value}; Path={}/; Max-Age={}; HttpOnly; SameSite=Strict{secure}",
        request.links.root,
        lifetime.as_secs()
    )
}
