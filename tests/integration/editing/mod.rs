//! Editing in a browser and through the API: sign-ins, roles, proposals and forms.

mod access;
mod browser;
mod drafts;
mod events;
mod interleaving;
mod proposals;
mod restructuring;
mod review;
mod sheets;
mod sign_in;
mod taking_back;
mod terms;
mod together;
mod translating;
mod trials;
mod twice;
pub mod users;
mod versions;

use crate::harness::{Registry, Response, Server, Site, turtle};
use serde_json::Value;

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

const PROPOSALS: &str = "/vocabularies/v/proposals";

/// A server with the vocabulary `v`, a publisher's token, and those of the proposers Ann and Ben.
struct Team {
    site: Site,
    ann: String,
    ben: String,
}

impl Team {
    fn with(statements: &str) -> Self {
        Self::of(Registry::temp().release("2020-01-01", statements))
    }

    fn of(registry: Registry) -> Self {
        Self::served_with(registry, &[])
    }

    fn served_with(registry: Registry, flags: &[&str]) -> Self {
        Self {
            ann: registry.token("Ann", &PROPOSER),
            ben: registry.token("Ben", &PROPOSER),
            site: registry.site_with(flags, &[]),
        }
    }

    /// Proposes new descriptions of some terms, and returns the proposal's number.
    #[track_caller]
    fn propose(&self, token: &str, reason: &str, statements: &str) -> u64 {
        let address = format!("{PROPOSALS}?merge&title=Title&reason={reason}");
        json(send(&self.site.server, token, "POST", &address, &turtle(statements)).status(201))["id"].as_u64().unwrap()
    }

    fn proposal(&self, id: u64) -> Value {
        json(self.site.get(&format!("{PROPOSALS}/{id}"), "application/json").status(200))
    }

    /// Posts to a proposal's decisions or resolutions, at its newest revision.
    fn post(&self, token: &str, id: u64, rest: &str) -> Response {
        let address = format!("{PROPOSALS}/{id}/{rest}&revision={}", self.proposal(id)["revision"]);
        send(&self.site.server, token, "POST", &address, "")
    }

    #[track_caller]
    fn accept(&self, id: u64) {
        self.post(&self.site.token, id, "decisions?decision=accept&reason=Agreed").status(200);
    }

    fn publish(&self, query: &str) -> Response {
        self.site.send("POST", &format!("/vocabularies/v/releases?{query}"), &[], "")
    }

    /// Returns the creator and the reason of each ChangeSet of a term.
    fn who_changed(&self, term: &str) -> Vec<String> {
        let rows = self
            .site
            .registry
            .run(&["query", "who-changed", "--param", &format!("term=v:{term}"), "--format", "csv"])
            .rows();
        rows.iter().map(|row| Vec::from_iter(row.split(',').skip(1).take(2)).join(": ")).collect()
    }
}

fn json(response: Response) -> Value {
    serde_json::from_str(&response.body).unwrap()
}
