//! An HTTP request that, unlike actix's own, can be sent from one thread to another.

use super::credentials::{Credentials, Session};
use super::lanes::Turn;
use super::links::{Frame, Links};
use super::negotiate::Preferences;
use super::proxy::SIGN_IN;
use super::{Reply, Result, Server, WebError, charset};
use crate::date::Date;
use crate::registry::admin::users::User;
use crate::registry::datasets::DatasetIris;
use crate::registry::{Actor, RegistrySnapshot, Upload, Vocabulary};
use crate::web::messages::Messages;
use crate::workers::{Cancellation, Deadline, JobControl};
use actix_web::http::header::{self, HeaderMap};
use actix_web::http::{Method, StatusCode};
use actix_web::{HttpRequest, web};
use encoding_rs::Encoding;
use std::net::IpAddr;
use std::sync::{Arc, OnceLock};

/// Everything that a handler may know about one request.
///
/// It owns its data, because most handlers run on another thread than the connection. A handler
/// reads the registry with [`Self::read`], and makes its links with [`Self::links`].
pub struct Request {
    pub server: Arc<Server>,
    pub method: Method,
    /// The host that the client named, in lower case and without its port.
    pub host: String,
    /// The path as it was sent, still percent-encoded.
    pub path: String,
    pub query_string: String,
    /// The parameters of the query string, followed by the fields of a form in the body.
    pub parameters: Vec<(String, String)>,
    /// The body's media type, in lower case and without its parameters.
    pub content_type: String,
    pub body: web::Bytes,
    /// The files of a multipart form.
    pub files: Vec<Upload>,
    headers: HeaderMap,
    /// The address that the connection comes from. Behind a proxy, it is the proxy's.
    peer: Option<IpAddr>,
    pub accept: Preferences,
    accept_language: Preferences,
    pub links: Links,
    /// This is cancelled when the client disconnects, which stops the work for the request.
    pub cancellation: Cancellation,
    /// Who the client is. This is `Credentials::None` on a route that is open to everyone.
    pub credentials: Credentials,
    /// The deadline after which reading the registry fails. Only a request that waits in a queue
    /// for heavy work has one, and editing requests are exempt. It is set when the request leaves
    /// the queue and starts to run.
    pub deadline: OnceLock<Deadline>,
    /// The permit that a request with a large body must hold, since the server receives only a few
    /// uploads at once. The permit is given back when the request is dropped.
    pub upload_turn: Option<Turn>,
}

pub const FORM: &str = "application/x-www-form-urlencoded";

/// How to read a body that has the media type [`FORM`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FormBody {
    /// The body holds the fields of a form, which are added to the request's parameters.
    Fields,
    /// The body is not parsed as a form, since it may really be a file. By default, curl labels
    /// every body as a form, even when it sends a file.
    File,
}

impl Request {
    pub fn new(http_request: &HttpRequest, server: Arc<Server>) -> Self {
        let header = |name| {
            let values =
                http_request.headers().get_all(name).filter_map(|value| value.to_str().ok());
            values.collect::<Vec<_>>().join(",").to_ascii_lowercase()
        };
        let content_type = header(header::CONTENT_TYPE);
        let content_type = content_type.split(';').next().unwrap_or_default().trim().to_owned();
        let query_string = http_request.query_string().to_owned();
        let parameters = form_urlencoded::parse(query_string.as_bytes());
        let mut request = Self {
            method: http_request.method().clone(),
            host: header(header::HOST).split(':').next().unwrap_or_default().to_owned(),
            path: http_request.path().to_owned(),
            parameters: parameters.into_owned().collect(),
            accept: Preferences::parse(&header(header::ACCEPT)),
            accept_language: Preferences::parse(&header(header::ACCEPT_LANGUAGE)),
            links: Links::under(server.config.base_url.as_ref()),
            cancellation: Cancellation::default(),
            credentials: Credentials::None,
            deadline: OnceLock::new(),
            upload_turn: None,
            query_string,
            content_type,
            body: web::Bytes::new(),
            files: Vec::new(),
            headers: http_request.headers().clone(),
            peer: http_request.peer_addr().map(|address| address.ip()),
            server,
        };
        request.frame();
        request
    }

    /// Makes a request that has no client, to render a page of a static site.
    pub fn to(address: &str, accept: &str, links: Links, server: Arc<Server>) -> Self {
        let (path, query_string) = address.split_once('?').unwrap_or((address, ""));
        let mut request = Self {
            method: Method::GET,
            credentials: Credentials::None,
            deadline: OnceLock::new(),
            upload_turn: None,
            path: path.to_owned(),
            parameters: form_urlencoded::parse(query_string.as_bytes()).into_owned().collect(),
            query_string: query_string.to_owned(),
            accept: Preferences::parse(accept),
            server,
            links,
            host: String::new(),
            content_type: String::new(),
            body: web::Bytes::default(),
            files: Vec::new(),
            headers: HeaderMap::default(),
            peer: None,
            accept_language: Preferences::default(),
            cancellation: Cancellation::default(),
        };
        request.frame();
        request
    }

    /// Completes `self.links` with the reader's language and day, and with the [`Frame`] that a page
    /// needs to show its theme and its menu of languages.
    fn frame(&mut self) {
        let language = self.values("lang").find(|tag| !tag.is_empty()).map(str::to_owned);
        let can_be_repeated = matches!(self.method, Method::GET | Method::HEAD);
        let address =
            can_be_repeated.then(|| format!("{}?{}", self.local_path(), self.query_string));
        let accepted = self.accept_language.in_order().map(str::to_owned).collect();
        self.links.frame = Some(Frame { server: Arc::clone(&self.server), address, accepted });
        self.links.language = language;
        let day = self.values("at").find_map(|text| Date::parse_at(text).ok());
        self.links.day = day;
        // The forms for those who have signed in exist only in English, and are about the present.
        if self.local_path().split('/').nth(1) == Some("publish") {
            self.links.messages = self.server.config.theme.catalogue.english();
            self.links.day = None;
        } else {
            self.links.messages = self.readers_messages();
        }
    }

    /// Returns the pages' own words in the language that suits the reader best.
    pub fn readers_messages(&self) -> Messages {
        let wanted = self.own_languages().chain(self.links.own_language(&self.path));
        self.server.config.theme.catalogue.best(wanted)
    }

    /// Stores the body in the request. If the body is a form, its fields are added to the
    /// parameters.
    pub async fn receive(&mut self, body: web::Bytes, form_body: FormBody) -> Result<()> {
        if self.content_type == "multipart/form-data" {
            return self.receive_multipart(body).await;
        }
        if self.content_type == FORM && form_body == FormBody::Fields {
            self.parameters.extend(charset::form_fields(&body, self.charset()?)?);
            self.frame();
        }
        self.body = body;
        Ok(())
    }

    /// Adds a multipart form's files to `files`, and its other fields to `parameters`.
    async fn receive_multipart(&mut self, body: web::Bytes) -> Result<()> {
        let damaged = |error| WebError::bad_request(format!("the form cannot be read: {error}"));
        let content_type = self.header("Content-Type").unwrap_or_default();
        let boundary = multer::parse_boundary(content_type).map_err(damaged)?;
        let whole = futures_util::stream::iter([Ok::<_, std::convert::Infallible>(body)]);
        let mut form = multer::Multipart::new(whole, boundary);
        while let Some(field) = form.next_field().await.map_err(damaged)? {
            let Some(path) = field.file_name() else {
                let key = field.name().unwrap_or_default().to_owned();
                let value = field.text().await.map_err(damaged)?;
                self.parameters.push((key, value));
                continue;
            };
            let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_owned();
            // A browser sends an empty file name if the user has chosen no file.
            if name.is_empty() {
                continue;
            }
            let charset = match field.content_type() {
                Some(media_type) => charset::declared_in(media_type.as_ref())?,
                None => None,
            };
            let bytes = field.bytes().await.map_err(damaged)?;
            self.files.push(Upload { name, bytes: bytes[..].into(), charset });
        }
        Ok(())
    }

    /// Returns the encoding that the client declares for the body.
    pub fn charset(&self) -> Result<Option<&'static Encoding>> {
        charset::declared_in(self.header("Content-Type").unwrap_or_default())
    }

    /// Returns the body as a file with this name.
    pub fn body_as(&self, name: &str) -> Result<Upload> {
        Ok(Upload { name: name.to_owned(), bytes: self.body[..].into(), charset: self.charset()? })
    }

    pub fn actor(&self) -> Result<&Actor> {
        self.credentials.actor().ok_or_else(|| WebError::internal("the route asks for no token"))
    }

    /// Whether a page should offer to edit a vocabulary's terms. It does so only if someone could
    /// sign in: with a token, through a proxy, or with the link of `serve --edit`.
    pub fn offers_editing(&self, vocabulary: &Vocabulary) -> Result<bool> {
        let Server { config, registry, .. } = &*self.server;
        Ok(self.links.is_live()
            && vocabulary.has_editable_terms()
            && (config.edit_link.is_some()
                || config.proxy.is_some()
                || !registry.tokens()?.is_empty()))
    }

    /// Returns the user whom a trusted proxy names in this request, if it is one to sign in.
    ///
    /// The path must be spelt exactly. A proxy that guards it may let another spelling through, such
    /// as one with a final slash, with whatever headers the client sent.
    pub fn user_from_proxy(&self) -> Result<Option<User>> {
        let Some(proxy) = &self.server.config.proxy else { return Ok(None) };
        if self.local_path() != SIGN_IN {
            return Ok(None);
        }
        if !self.peer.is_some_and(|peer| proxy.is_at(peer)) {
            tracing::info!(peer = ?self.peer, "a sign-in did not come through a trusted proxy");
            return Ok(None);
        }
        proxy.user_in(&self.headers)
    }

    /// Returns the name of the vocabulary that the path is about, if it is a page or a form of one.
    pub fn vocabulary_in_path(&self) -> Option<&str> {
        let segments = Vec::from_iter(self.local_path().split('/').filter(|part| !part.is_empty()));
        match segments[..] {
            ["publish" | "vocabularies", name, _, ..] => Some(name),
            _ => None,
        }
    }

    /// Returns the session of the browser that posted a form. Fails if the browser is signed out.
    pub fn session(&self) -> Result<&Session> {
        match &self.credentials {
            Credentials::Session(session) => Ok(session),
            _ => Err(WebError::new(
                StatusCode::FORBIDDEN,
                "you are signed out; sign in under Publish in another tab, and then go back and send the form again",
            )),
        }
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// Returns a header's bytes. Use this for a header that may hold more than ASCII.
    pub fn header_bytes(&self, name: &str) -> Option<&[u8]> {
        self.headers.get(name).map(|value| value.as_bytes())
    }

    /// Returns the form's file, if it has one. Several files are an error.
    pub fn file(&self) -> Result<Option<&Upload>> {
        match &self.files[..] {
            [_, _, ..] => Err(WebError::bad_request("send one file")),
            files => Ok(files.first()),
        }
    }

    /// Makes a link absolute: under the base URL, or else on the host that the client named.
    pub fn url(&self, link: &str) -> String {
        let is_plain = |host: &&str| {
            host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_:[]".contains(&byte))
        };
        match self.header("Host").filter(is_plain) {
            Some(host) if self.server.config.base_url.is_none() => format!("http://{host}{link}"),
            _ => self.links.absolute(link),
        }
    }

    /// Makes a 303 reply that redirects the client to a link on this server.
    pub fn see_other(&self, link: &str) -> Reply {
        Reply::empty(StatusCode::SEE_OTHER).with_header("Location", self.links.absolute(link))
    }

    /// Returns the path without the base URL's own path, which a proxy may or may not have removed
    /// already. Under `https://example.org/registry`, both `/registry/search` and `/search` give
    /// `/search`.
    pub fn local_path(&self) -> &str {
        let rest = self.path.strip_prefix(&self.links.root);
        rest.filter(|rest| rest.is_empty() || rest.starts_with('/')).unwrap_or(&self.path)
    }

    /// Returns the maker of IRIs for datasets, versions and revisions. The IRIs start with the base
    /// URL, or else with the host that the client named.
    pub fn dataset_iris(&self) -> DatasetIris {
        DatasetIris::under(self.url(&self.links.root))
    }

    /// Returns the time limit and the cancellation for work that is done for this request.
    pub fn control(&self) -> JobControl {
        JobControl {
            time: Some((self.server.config.query_timeout, "--query-timeout")),
            cancellation: self.cancellation.clone(),
        }
    }

    /// Takes a snapshot of the registry, which stops reading at the request's deadline.
    pub fn read(&self) -> Result<RegistrySnapshot> {
        let mut snapshot = self.server.registry.read()?;
        if let Some(deadline) = self.deadline.get() {
            snapshot.stop_at(deadline.clone());
        }
        Ok(snapshot)
    }

    /// Whether the request has a parameter of this name, even an empty one.
    pub fn has(&self, name: &str) -> bool {
        self.values(name).next().is_some()
    }

    /// Every value of a parameter, as text. Handlers use their typed parameters instead.
    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.parameters.iter().filter(move |(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// Whether a file was sent, as the body or in a form.
    pub fn has_file(&self) -> bool {
        !self.body.is_empty() || !self.files.is_empty()
    }

    /// Returns what was typed into a form's field, to show it again.
    pub fn entered(&self, name: &str) -> &str {
        self.values(name).next().unwrap_or_default()
    }

    /// Returns the languages to show text in, best first: the reader's, and then the vocabulary's.
    pub fn languages<'a>(&'a self, vocabulary: &'a Vocabulary) -> Vec<&'a str> {
        self.own_languages().chain([vocabulary.settings().language.as_str()]).collect()
    }

    /// Returns the reader's languages, best first: those of `?lang=`, and then those of
    /// `Accept-Language`.
    pub fn own_languages(&self) -> impl Iterator<Item = &str> {
        self.values("lang").chain(self.accept_language.in_order())
    }
}
