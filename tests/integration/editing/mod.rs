//! Editing in a browser and through the API: sign-ins, roles, proposals and forms.

mod drafts;
mod sign_in;

use crate::harness::{Response, Server};

const PROPOSER: [&str; 2] = ["--role", "propose"];

/// Sends a request as a program with a token does.
fn send(server: &Server, token: &str, method: &str, target: &str, body: &str) -> Response {
    let path = target.strip_prefix(&server.origin).unwrap_or(target);
    let media_type =
        if path.ends_with("/update") { "application/sparql-update" } else { "text/plain" };
    server.send(
        method,
        path,
        &[("Authorization", &format!("Bearer {token}")), ("Content-Type", media_type)],
        body,
    )
}
