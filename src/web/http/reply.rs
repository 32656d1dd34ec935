//! An HTTP response that, unlike actix's own, can be sent from one thread to another.

use super::{Result, WebError};
use crate::rdf::Digest;
use crate::workers::RunningJob;
use actix_web::http::{Method, StatusCode};
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use askama::Template;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;
use std::io::Write;

/// A status, headers and a body. The body is complete, except for a query's answer that a worker is
/// still writing.
pub struct Reply {
    status: StatusCode,
    headers: Vec<(&'static str, String)>,
    body: Bytes,
    /// If the reply is a query's answer that is not yet complete, the worker's job that is still
    /// writing the rest of it.
    rest: Option<RunningJob>,
}

impl Reply {
    pub fn empty(status: StatusCode) -> Self {
        Self { status, headers: Vec::new(), body: Bytes::new(), rest: None }
    }

    pub fn new(media_type: &str, body: impl Into<Vec<u8>>) -> Self {
        let needs_charset = media_type.starts_with("text/") && !media_type.contains("charset");
        let charset = if needs_charset { "; charset=utf-8" } else { "" };
        Self { body: body.into().into(), ..Self::empty(StatusCode::OK) }
            .with_header("Content-Type", format!("{media_type}{charset}"))
    }

    /// Makes a reply whose body is what `write` writes.
    pub fn written<E>(
        media_type: &str,
        write: impl FnOnce(&mut Vec<u8>) -> std::result::Result<(), E>,
    ) -> Result<Self>
    where
        crate::error::Error: From<E>,
    {
        let mut body = Vec::new();
        write(&mut body).map_err(crate::error::Error::from)?;
        Ok(Self::new(media_type, body))
    }

    pub fn page<T: Template>(page: &T) -> Result<Self> {
        let mut html = String::with_capacity(T::SIZE_HINT);
        // Rendering into a `dyn Write` stops the compiler from inlining each of the template's
        // writes, which shortens the build.
        let writer: &mut dyn std::fmt::Write = &mut html;
        page.render_into(writer).map_err(WebError::internal)?;
        Ok(Self::new("text/html", html))
    }

    /// Makes a page that depends on who is signed in, and that therefore must not be cached.
    pub fn private_page(page: &impl Template) -> Result<Self> {
        Ok(Self::page(page)?.with_header("Cache-Control", "no-store"))
    }

    /// Makes a page with a long form. No shared cache may keep it, but the browser may, so that going back
    /// to it shows the same boxes with what was typed into them.
    pub fn page_to_come_back_to(page: &impl Template) -> Result<Self> {
        Ok(Self::page(page)?.with_header("Cache-Control", "private, no-cache"))
    }

    /// Makes a reply that shows a form and must not be cached. If the form is shown again because
    /// its input was refused, `refusal` is that error, and the reply gets its status.
    pub fn form_page(page: &impl Template, refusal: Option<WebError>) -> Result<Self> {
        let status = refusal.map_or(StatusCode::OK, |error| error.status);
        Ok(Self::private_page(page)?.with_status(status))
    }

    pub fn json(value: &impl Serialize) -> Self {
        Self::new("application/json", format!("{:#}\n", serde_json::json!(value)))
    }

    pub fn status(&self) -> StatusCode {
        self.status
    }

    pub fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    pub fn with_header(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    pub fn with_headers(mut self, headers: Vec<(&'static str, String)>) -> Self {
        self.headers.extend(headers);
        self
    }

    pub fn continued_by(self, rest: RunningJob) -> Self {
        let rest = if rest.has_ended() { None } else { Some(rest) };
        Self { rest, ..self }
    }

    /// Adds an `ETag` to a complete reply with the status 200, unless the request was a `POST`. The
    /// tag is a weak one, so that it is also valid for the compressed body.
    pub fn tagged(self, method: &Method) -> Self {
        if self.status != StatusCode::OK || method == Method::POST || self.rest.is_some() {
            return self;
        }
        let media_type = self.header("Content-Type").unwrap_or_default();
        let digest = Digest::of_parts([media_type.as_bytes(), &self.body]);
        self.with_header("ETag", format!("W/\"{}\"", digest.uuid()))
    }

    /// Turns the reply into a 304 if `If-None-Match` shows that the client already has it.
    pub fn unless_held(mut self, http_request: &HttpRequest) -> Self {
        let tags = http_request.headers().get("If-None-Match").and_then(|tags| tags.to_str().ok());
        let is_held = tags.zip(self.header("ETag")).is_some_and(|(tags, own)| {
            tags.split(',')
                .map(str::trim)
                .any(|tag| tag == "*" || tag.trim_start_matches("W/") == &own[2..])
        });
        if is_held {
            self.headers.retain(|(name, _)| !name.starts_with("Content-"));
            self.status = StatusCode::NOT_MODIFIED;
            self.body = Bytes::new();
        }
        self
    }

    /// Compresses the body now, so that copies from the cache need not be compressed again.
    pub fn gzipped(self) -> Self {
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        match packed.write_all(&self.body).and_then(|()| packed.finish()) {
            Ok(body) if self.status == StatusCode::OK => {
                Self { body: body.into(), ..self }.with_header("Content-Encoding", "gzip")
            }
            _ => self,
        }
    }

    /// Copies a reply that is not streamed. The copy shares the body.
    pub fn copy(&self) -> Self {
        Self { headers: self.headers.clone(), body: self.body.clone(), ..Self::empty(self.status) }
    }

    pub fn into_body(self) -> Bytes {
        self.body
    }

    pub fn size(&self) -> usize {
        self.body.len() + self.headers.iter().map(|(_, value)| value.len() + 64).sum::<usize>()
    }

    fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|header| header.0 == name).map(|(_, value)| value.as_str())
    }
}

impl From<Reply> for HttpResponse {
    fn from(reply: Reply) -> Self {
        let mut response = Self::build(reply.status);
        if reply.header("Vary").is_none() {
            response.insert_header(("Vary", "Accept, Accept-Language"));
        }
        // Actix's compression middleware adds `Vary: Accept-Encoding` to the replies that it
        // compresses. It skips a reply that is compressed already and a 304, so those get the
        // header here.
        if reply.header("Content-Encoding").is_some() || reply.status == StatusCode::NOT_MODIFIED {
            response.append_header(("Vary", "Accept-Encoding"));
        }
        for header in reply.headers {
            response.append_header(header);
        }
        match reply.rest {
            Some(rest) => response.streaming(super::streaming::body(reply.body, rest)),
            None => response.body(reply.body),
        }
    }
}
