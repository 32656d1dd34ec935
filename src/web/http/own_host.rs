//! The host name on which a browser edits under `serve --edit`.
//!
//! A browser sends a cookie to every port of its host. So a session's cookie for `127.0.0.1` would
//! reach every other server on the computer. Browsers are therefore redirected to a name that only
//! this registry has, such as `verbarium-1a2b3c4d.localhost`, and sign in there.

use super::{Reply, Request};
use actix_web::http::{Method, StatusCode};

const SHARED_HOSTS: [&str; 3] = ["127.0.0.1", "localhost", "[::1]"];

/// Under `serve --edit`, redirects a browser that opens a page under `/publish` at `localhost` or a
/// loopback address. It is sent to a host name that only this registry uses, so that its cookie
/// does not reach other local servers. Returns `None` for any other request.
pub fn redirect(request: &Request) -> Option<Reply> {
    let is_for_editors = request.path.split('/').nth(1) == Some("publish");
    if request.server.config.edit_link.is_none() || request.method != Method::GET || !is_for_editors
    {
        return None;
    }
    let (host, port) = request.header("Host")?.rsplit_once(':')?;
    let port = port.parse::<u16>().ok()?;
    if !SHARED_HOSTS.contains(&host) || !knows_localhost_names(request) {
        return None;
    }
    let question_mark = if request.query_string.is_empty() { "" } else { "?" };
    let location = format!(
        "http://verbarium-{}.localhost:{port}{}{question_mark}{}",
        request.server.mark, request.path, request.query_string
    );
    let reply = Reply::empty(StatusCode::SEE_OTHER).with_header("Location", location);
    Some(reply.with_header("Cache-Control", "no-store"))
}

/// Whether the client is a browser that itself resolves every name under `localhost` to this
/// computer. Other clients ask the operating system, which may not know such names.
fn knows_localhost_names(request: &Request) -> bool {
    let agent = request.header("User-Agent").unwrap_or_default();
    request.header("Sec-Fetch-Mode") == Some("navigate")
        && ["Chrome/", "Firefox/"].iter().any(|engine| agent.contains(engine))
}
