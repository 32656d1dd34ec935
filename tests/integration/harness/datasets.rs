//! A server that can be written to, and its datasets.

use super::{Rdf, Registry, Response, Server, turtle};

pub const AT: &str = "X-Accept-EventSource-Version";

pub fn encoded(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

pub struct Site {
    pub server: Server,
    pub registry: Registry,
    pub token: String,
}

#[derive(Clone)]
pub struct Dataset<'a> {
    site: &'a Site,
    pub iri: String,
    /// Its first version.
    pub first: String,
}

impl Registry {
    pub fn site(self) -> Site {
        self.site_with(&[], &[])
    }

    /// With flags, and limits by the ends of their names.
    pub fn site_with(self, flags: &[&str], limits: &[(&str, usize)]) -> Site {
        let token = self.run(&["token", "create", "tests"]).ok().trim().to_owned();
        let mut command = self.command(&[&["serve"], flags].concat());
        command.envs(
            limits.iter().map(|(name, value)| (format!("VERBARIUM_MAX_{name}"), value.to_string())),
        );
        Site { server: Server::start(command), registry: self, token }
    }
}

impl Site {
    /// To a path, or to an IRI on the server.
    pub fn send(
        &self,
        method: &str,
        target: &str,
        headers: &[(&str, &str)],
        body: &str,
    ) -> Response {
        self.send_bytes(method, target, headers, body.as_bytes())
    }

    pub fn send_bytes(
        &self,
        method: &str,
        target: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Response {
        let bearer = format!("Bearer {}", self.token);
        let headers = [headers, &[("Authorization", &bearer)]].concat();
        let path = target.strip_prefix(&self.server.origin).unwrap_or(target);
        self.server.try_send(method, path, &headers, body).unwrap()
    }

    pub fn get(&self, target: &str, accept: &str) -> Response {
        self.send("GET", target, &[("Accept", accept)], "")
    }

    pub fn dataset(&self) -> Dataset<'_> {
        self.created(self.send("POST", "/datasets", &[], ""))
    }

    pub fn copy(&self, of: &str) -> Dataset<'_> {
        self.created(self.send("POST", &format!("/datasets?copyOf={of}"), &[], ""))
    }

    #[track_caller]
    pub fn created(&self, answer: Response) -> Dataset<'_> {
        let answer = answer.status(201);
        Dataset { site: self, iri: answer.header("Location").to_owned(), first: answer.version() }
    }
}

impl Dataset<'_> {
    pub fn send(&self, method: &str, rest: &str, headers: &[(&str, &str)], body: &str) -> Response {
        self.site.send(method, &format!("{}{rest}", self.iri), headers, body)
    }

    pub fn head(&self) -> String {
        self.send("HEAD", "/data?default", &[], "").version()
    }

    /// With the tests' prefixes.
    pub fn update(&self, text: &str, headers: &[(&str, &str)]) -> Response {
        let headers = [headers, &[("Content-Type", "application/sparql-update")]].concat();
        self.send("POST", "/update", &headers, &with_prefixes(text))
    }

    /// Returns the new head.
    #[track_caller]
    pub fn edit(&self, text: &str) -> String {
        self.update(text, &[]).status(204).version()
    }

    pub fn store(&self, method: &str, graph: &str, statements: &str) -> Response {
        self.send(
            method,
            &format!("/data?{graph}"),
            &[("Content-Type", "text/turtle")],
            &turtle(statements),
        )
    }

    pub fn patch(&self, patch: &str) -> Response {
        self.send("PATCH", "", &[("Content-Type", "application/rdf-patch")], patch)
    }

    /// With blank nodes.
    pub fn graph(&self, graph: &str) -> Rdf {
        self.send("GET", &format!("/data?{graph}&skolemize=false"), &[], "").rdf()
    }

    /// Sorted lines of N-Quads.
    pub fn quads(&self, headers: &[(&str, &str)]) -> Vec<String> {
        let answer = self.send("GET", "/data?format=nq", headers, "").status(200);
        let mut lines: Vec<String> = answer.body.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    }

    pub fn select(&self, query: &str, headers: &[(&str, &str)]) -> Vec<String> {
        let rest = format!("/query?format=csv&query={}", encoded(&with_prefixes(query)));
        self.send("GET", &rest, headers, "").rows()
    }
}

fn with_prefixes(sparql: &str) -> String {
    turtle("").replace("@prefix", "PREFIX").replace("> . ", "> ") + sparql
}
