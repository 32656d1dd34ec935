//! The handling of one request: check its access, receive its body, and answer it. A handler that
//! reads the store runs on another thread, so that it does not block the event loop.

use super::api::datasets;
use super::components;
use super::dispatch::{self, Routing};
use super::http::access;
use super::http::cache::{CacheKey, RegistryState};
use super::http::lanes::{Lane, Sender};
use super::http::own_host;
use super::http::request::{FORM, FormBody};
use super::http::route::Access;
use super::http::{Reply, Request, Response, Result, Server, WebError};
use crate::error::Error;
use crate::limits::{Exceeded, PROPOSER_BYTES, QUERY_BYTES, UPLOAD_BYTES};
use crate::workers::{Cancellation, Deadline};
use actix_web::http::{Method, StatusCode};
use actix_web::{HttpRequest, HttpResponse, rt, web};
use futures_util::StreamExt;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A client that neither sends nor reads for this long is disconnected.
pub const STALL: Duration = Duration::from_secs(30);

/// A body of more than this many bytes counts as an upload. The server holds only a few uploads at
/// once.
const SMALL_BODY: usize = 64 << 10;

/// An upload from a client with no token or session must arrive in full within this time. The
/// server accepts only a few uploads at once, so a slow one would keep others out.
const UPLOAD_TIME: Duration = Duration::from_secs(300);

pub async fn handle(
    http_request: HttpRequest,
    payload: web::Payload,
    server: web::Data<Server>,
) -> HttpResponse {
    let started = Instant::now();
    let is_a_read = matches!(*http_request.method(), Method::GET | Method::HEAD);
    let key = is_a_read.then(|| CacheKey::of(&http_request));
    let cached = key.as_ref().and_then(|key| server.cache.get(key, &server.registry));
    let mut is_a_write = false;
    let reply = match cached {
        Some(reply) => reply,
        None => {
            let mut request = Request::new(&http_request, server.into_inner());
            let routing = dispatch::route(&request);
            is_a_write = routing.access() != Access::Open;
            let received = receive(&http_request, &mut request, &routing, payload).await;
            let request = Arc::new(request);
            let answered = match received {
                Ok(()) => answer(Arc::clone(&request), routing, key).await,
                Err(error) => Err(error),
            };
            match answered {
                Ok(reply) => reply,
                Err(error) => error_reply(request, error).await,
            }
        }
    };
    let response = HttpResponse::from(reply.unless_held(&http_request));
    // The log leaves out headers and parameters, since a token may be in either.
    let method = http_request.method().as_str();
    let path = http_request.path();
    let status = response.status().as_u16();
    let ms = || started.elapsed().as_millis() as u64;
    if is_a_write || status >= 500 {
        tracing::info!(method, path, status, ms = ms(), "request")
    } else {
        tracing::debug!(method, path, status, ms = ms(), "request")
    }
    response
}

async fn error_reply(request: Arc<Request>, mut error: WebError) -> Reply {
    if request.local_path().starts_with("/datasets/") {
        let request = Arc::clone(&request);
        let completed = web::block(move || datasets::with_head_version(&request, error));
        error = completed.await.unwrap_or_else(WebError::internal);
    }
    components::error::reply(&request, error)
}

/// Checks the client's access, and then receives the body. Because of this order, a client that may
/// not write cannot make the server read a large upload.
async fn receive(
    http_request: &HttpRequest,
    request: &mut Request,
    routing: &Routing,
    payload: web::Payload,
) -> Result<()> {
    let access = routing.access();
    if access != Access::Open
        && let Some((route, values)) = routing.chosen.clone()
    {
        let head = Request::new(http_request, Arc::clone(&request.server));
        let admitted = web::block(move || access::admit(&head, route, &values));
        request.credentials = admitted.await.map_err(WebError::internal)??;
    }
    // The form of a browser that is signed out is still read, so that its fields can be sent again
    // after signing in. That works only for a form with no file. For any other body, the browser is
    // refused here unless it is signed in.
    if access == Access::Session && request.content_type != FORM {
        request.session()?;
    }
    let has_body =
        ["Content-Length", "Transfer-Encoding"].iter().any(|name| request.header(name).is_some());
    let body =
        if has_body { read_body(request, routing, payload).await? } else { web::Bytes::new() };
    let form_body = if access == Access::Token { FormBody::File } else { FormBody::Fields };
    request.receive(body, form_body).await
}

/// Reads a request's body. Fails as soon as it is clear that the body is over the size limit, or
/// that the body is large and the server has no room for another upload. If the request has a
/// `Content-Length` header, both checks are made before anything is read.
async fn read_body(
    request: &mut Request,
    routing: &Routing,
    mut payload: web::Payload,
) -> Result<web::Bytes> {
    let own_limit = routing.chosen.as_ref().and_then(|(route, _)| route.body_limit);
    // `limit` is the largest query or file that this client may send, but the body that carries it
    // can be larger. Percent-encoding can triple a query's length, which `factor` allows for. A
    // form has some text around its file, which the extra 16 KiB below allows for.
    let (sender, limit, factor) = match request.credentials.actor() {
        _ if let Some(limit) = own_limit => (Sender::DataUser, limit, 1),
        None => (Sender::Reader, QUERY_BYTES, 3),
        Some(actor) if actor.is_publisher() => (Sender::Editor, UPLOAD_BYTES, 1),
        Some(_) => (Sender::Editor, PROPOSER_BYTES, 1),
    };
    let most = limit.value().saturating_mul(factor).saturating_add(16 << 10);
    let declared = request.header("Content-Length").and_then(|length| length.parse().ok());
    let started = Instant::now();
    let mut body = web::BytesMut::new();
    loop {
        let size = body.len().max(declared.unwrap_or_default());
        if size > most {
            return Err(Error::from(Exceeded(limit)).into());
        }
        if size > SMALL_BODY && request.upload_turn.is_none() {
            request.upload_turn = Some(request.server.lanes.admit_upload(sender).await?);
            body.reserve(size - body.len());
        }
        let timed_out = |cause| WebError::new(StatusCode::REQUEST_TIMEOUT, cause);
        if sender != Sender::Editor && started.elapsed() > UPLOAD_TIME {
            return Err(timed_out("the body comes too slowly"));
        }
        match rt::time::timeout(STALL, payload.next()).await {
            Ok(Some(chunk)) => body.extend_from_slice(&chunk.map_err(WebError::bad_request)?),
            Ok(None) => return Ok(body.freeze()),
            Err(_) => return Err(timed_out("the body stopped coming")),
        }
    }
}

async fn answer(request: Arc<Request>, routing: Routing, key: Option<CacheKey>) -> Result<Reply> {
    if let Some(redirect) = own_host::redirect(&request) {
        return Ok(redirect);
    }
    let mut guard = CancelOnDrop(Some(request.cancellation.clone()));
    let response = if routing.is_instant(&request) {
        dispatch::dispatch(&request, &routing)?
    } else {
        off_the_loop(Arc::clone(&request), routing, key).await?
    };
    let reply = response.into_reply(request).await;
    // The client is still connected, so disarm the guard that cancels the request's work. A worker
    // may still be writing the rest of the answer.
    guard.0 = None;
    reply
}

/// Runs the handler on a thread other than the event loop's. If the route does heavy work, the
/// request first waits in that work's queue, which is its [`Lane`]. The reply is cached under `key`
/// if the route allows that.
async fn off_the_loop(
    request: Arc<Request>,
    routing: Routing,
    key: Option<CacheKey>,
) -> Result<Response> {
    let Server { lanes, config, .. } = &*request.server;
    let lane = routing.lane(&request);
    let turn = match lane {
        Some(lane) => Some(lanes.enter(lane, config.query_timeout).await?),
        None => None,
    };
    if lane.is_some_and(|lane| lane != Lane::Editing) {
        request.deadline.get_or_init(|| Deadline::starting_now(request.control()));
    }
    let work = web::block(move || {
        let _turn = turn;
        let Server { registry, cache, .. } = &*request.server;
        let key = if routing.is_cached() { key } else { None };
        // Another request may have cached the same document while this one waited in its queue.
        if let Some(reply) = key.as_ref().and_then(|key| cache.get(key, registry)) {
            return Ok(reply.into());
        }
        let state = match key {
            None => None,
            Some(_) if routing.shows_editing() => Some(RegistryState::with_editing(registry)?),
            Some(_) => Some(RegistryState::of_vocabularies(registry)?),
        };
        let reply = match dispatch::dispatch(&request, &routing)? {
            Response::Ready(reply) => reply.tagged(&request.method),
            pending => return Ok(pending),
        };
        Ok(Response::Ready(match key.zip(state) {
            Some((key, state)) => cache.keep(key, state, reply),
            None => reply,
        }))
    });
    work.await.map_err(WebError::internal)?
}

/// Cancels a request's work when it is dropped. Actix drops a request's future, and so this guard,
/// when the client disconnects.
struct CancelOnDrop(Option<Cancellation>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        if let Some(cancellation) = &self.0 {
            cancellation.cancel();
        }
    }
}
