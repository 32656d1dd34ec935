//! A running server on a free loopback port.

use super::{NS, Rdf, Registry};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use ureq::http::{HeaderMap, Request};

pub struct Server {
    pub process: Child,
    pub origin: String,
    agent: ureq::Agent,
}

#[derive(Debug)]
pub struct Response {
    pub status: u16,
    pub body: String,
    pub bytes: Vec<u8>,
    headers: HeaderMap,
}

impl Registry {
    pub fn serve(&self, arguments: &[&str]) -> Server {
        Server::start(self.command(&[&["serve"], arguments].concat()))
    }
}

impl Server {
    pub fn start(mut command: Command) -> Self {
        command.args(["--bind", "127.0.0.1:0"]).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut line = String::new();
        let mut stderr = BufReader::with_capacity(1, process.stderr.as_mut().unwrap());
        while stderr.read_line(&mut line).unwrap() > 0 && line.starts_with("Note: ") {
            line.clear();
        }
        let config =
            ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
        let origin = line.trim().trim_end_matches('/').rsplit(' ').next().unwrap().to_owned();
        let server = Self { process, origin, agent: config.build().into() };
        assert!(server.origin.starts_with("http://127.0.0.1:"), "{line}");
        server
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &str) -> Response {
        self.try_send(method, path, headers, body.as_bytes()).unwrap()
    }

    pub fn try_send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Result<Response, ureq::Error> {
        let request = Request::builder().method(method).uri(format!("{}{path}", self.origin));
        let request =
            headers.iter().fold(request, |request, &(name, value)| request.header(name, value));
        let response = match body {
            [] if matches!(method, "GET" | "HEAD" | "DELETE" | "OPTIONS") => {
                self.agent.run(request.body(()).unwrap())
            }
            _ => self.agent.run(request.body(body).unwrap()),
        };
        let (head, mut body) = response?.into_parts();
        let bytes = body.with_config().limit(u64::MAX).read_to_vec()?;
        // Only a workbook may be other than text.
        let body = if bytes.starts_with(b"PK") {
            String::new()
        } else {
            String::from_utf8(bytes.clone()).unwrap()
        };
        Ok(Response { status: head.status.as_u16(), body, bytes, headers: head.headers })
    }

    pub fn get(&self, path: &str, accept: &str) -> Response {
        self.send("GET", path, &[("Accept", accept)], "")
    }

    /// Asserts the redirect, and fetches its target.
    #[track_caller]
    pub fn follow(&self, path: &str, target: &str, accept: &str) -> Response {
        let redirect = self.get(path, accept).status(303);
        assert_eq!(redirect.header("Location"), target);
        self.get(target, accept).status(200)
    }

    pub fn query(&self, endpoint: &str, query: &str, accept: &str) -> Response {
        let headers = [("Content-Type", "application/sparql-query"), ("Accept", accept)];
        self.send("POST", endpoint, &headers, query)
    }

    #[track_caller]
    pub fn select(&self, endpoint: &str, query: &str) -> Vec<String> {
        self.query(endpoint, query, "text/csv").rows()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Response {
    #[track_caller]
    pub fn status(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.body);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.body.contains(words), "no {words:?} in {}", self.body);
        self
    }

    pub fn version(&self) -> String {
        self.header("X-EventSource-Version").to_owned()
    }

    /// Every value of a header that may be repeated, in lower case.
    pub fn all_of(&self, name: &str) -> String {
        self.headers
            .get_all(name)
            .iter()
            .map(|value| value.to_str().unwrap().to_lowercase())
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn rows(self) -> Vec<String> {
        self.status(200).body.lines().skip(1).map(|row| row.replace(NS, ":")).collect()
    }

    pub fn rdf(self) -> Rdf {
        Rdf::parse(&self.status(200).body)
    }
}
