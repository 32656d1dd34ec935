//! Signing a browser in and out, and its cookie.

pub use super::credentials::Session;

use super::{Request, Result, Server};
use crate::rdf::Digest;
use crate::registry::TokenRole;
use crate::registry::admin::sessions::{Admission, LIFETIME};
use crate::registry::admin::tokens::Fingerprint;
use std::time::Duration;

const COOKIE: &str = "verbarium";

/// Returns the browser's session, if it has one.
pub fn find(request: &Request) -> Result<Option<Session>> {
    // The header may also hold the cookies of other programs on this host, which need not be UTF-8.
    let cookies = String::from_utf8_lossy(request.header_bytes("Cookie").unwrap_or_default());
    let own_name = cookie_name(request);
    let pairs = cookies.split(';').filter_map(|cookie| cookie.trim().split_once('='));
    for (_, secret) in pairs.filter(|&(name, _)| name == own_name || name == COOKIE) {
        if let Some(session) = with_secret(request, secret)? {
            return Ok(Some(session));
        }
    }
    Ok(None)
}

fn with_secret(request: &Request, secret: &str) -> Result<Option<Session>> {
    let cookie = Fingerprint::of(secret);
    let server = &request.server;
    let admission = Admission {
        local_editor: server.config.edit_link.is_some(),
        users: server.config.proxy.as_ref().map(|proxy| proxy.without_grant),
    };
    let Some(mut actor) = server.registry.signed_in(&cookie, admission)? else { return Ok(None) };
    // A grant for one vocabulary must not take away what any user may do in the others.
    if server.config.has_open_proposals()
        && actor.account.is_user()
        && request.vocabulary_in_path().is_some_and(|name| !actor.covers(name))
    {
        actor.role = TokenRole::Propose;
        actor.vocabularies.clear();
    }
    let form_key = Digest::of_parts(["form key", secret]).uuid();
    Ok(Some(Session { cookie, actor, form_key, page_id: uuid::Uuid::now_v7().to_string() }))
}

/// Signs a browser in with a token, or as the local editor of `serve --edit` if `token` is `None`.
/// Returns the session and the cookie to set, or `None` if the token is unknown.
pub fn start(request: &Request, token: Option<&str>) -> Result<Option<(Session, String)>> {
    let registry = &request.server.registry;
    let token = token.map(Fingerprint::of);
    if let Some(token) = &token
        && registry.holder_of(token)?.is_none()
    {
        return Ok(None);
    }
    started(request, &registry.start_session(token.as_ref())?)
}

/// Signs in the user whom a trusted proxy names. Returns the session and the cookie to set, or `None`
/// if the request names no user.
pub fn start_through_proxy(request: &Request) -> Result<Option<(Session, String)>> {
    let Server { registry, config, .. } = &*request.server;
    let Some((user, proxy)) = request.user_from_proxy()?.zip(config.proxy.as_ref()) else {
        return Ok(None);
    };
    started(request, &registry.start_session_of_user(user, proxy.without_grant)?)
}

fn started(request: &Request, secret: &str) -> Result<Option<(Session, String)>> {
    let session = with_secret(request, secret)?;
    Ok(session.map(|session| (session, cookie(request, secret, LIFETIME))))
}

/// Ends a session. Returns a `Set-Cookie` value that makes the browser delete the session's cookie.
pub fn end(request: &Request, session: &Session) -> Result<String> {
    request.server.registry.end_session(&session.cookie)?;
    Ok(cookie(request, "", Duration::ZERO))
}

/// Returns the name of the session's cookie. Several servers with no base URL may run on one host,
/// where cookies of the same name would replace each other. So each adds `mark`, a short hash of
/// its registry's path, to the name.
pub fn cookie_name(request: &Request) -> String {
    match request.server.config.base_url {
        Some(_) => COOKIE.to_owned(),
        None => format!("{COOKIE}-{}", request.server.mark),
    }
}

fn cookie(request: &Request, value: &str, lifetime: Duration) -> String {
    let secure = if request.url("").starts_with("https:") { "; Secure" } else { "" };
    // The user may come from a page of another site, such as their identity provider's, or one with
    // the link of `serve --edit`. The browser would then not send a `SameSite=Strict` cookie with the
    // redirect that follows, and the user would seem to be signed out. So those modes use `Lax`.
    let config = &request.server.config;
    let comes_from_elsewhere = config.edit_link.is_some() || config.proxy.is_some();
    let same_site = if comes_from_elsewhere { "Lax" } else { "Strict" };
    format!(
        "{}={value}; Path={}/; Max-Age={}; HttpOnly; SameSite={same_site}{secure}",
        cookie_name(request),
        request.links.root,
        lifetime.as_secs()
    )
}
