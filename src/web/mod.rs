//! The HTTP server. Handlers are plain functions from a [`Visit`] to a [`Reply`], run off the
//! event loop because they read the store.

mod access;
mod answering;
mod chart;
mod checks;
mod datasets;
mod dispatch;
mod documents;
mod error;
mod feed;
mod hierarchy;
mod links;
mod listing;
mod memento;
mod negotiate;
mod openapi;
mod publishing;
mod queries;
mod releases;
mod reply;
mod resolve;
mod routes;
mod search;
mod sparql;
mod statements;
mod terms;
mod upload;
mod visit;
mod vocabularies;

pub use links::BaseUrl;

use crate::limits::{Exceeded, FILE_BYTES, QUERY_BYTES};
use crate::registry::Registry;
use crate::sparql::CancellationToken;
use actix_web::http::StatusCode;
use actix_web::middleware::{Compress, DefaultHeaders};
use actix_web::{App, HttpRequest, HttpResponse, HttpServer, rt, web};
use error::{Result, WebError};
use reply::Reply;
use routes::Access;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::time::Duration;
use visit::Visit;

pub struct Config {
    pub base_url: Option<BaseUrl>,
    pub query_timeout: Duration,
}

pub struct Server {
    registry: Registry,
    config: Config,
    running_queries: AtomicUsize,
    sessions: access::Sessions,
}

/// Serves until the process is told to stop.
pub fn serve(registry: Registry, config: Config, listener: TcpListener) -> std::io::Result<()> {
    let server = web::Data::new(Server {
        registry,
        config,
        running_queries: AtomicUsize::new(0),
        sessions: access::Sessions::default(),
    });
    let app = move || {
        let headers = DefaultHeaders::new()
            .add(("Access-Control-Allow-Origin", "*"))
            .add(("Access-Control-Expose-Headers", "*"))
            .add(("X-Content-Type-Options", "nosniff"))
            .add((
                "Content-Security-Policy",
                "default-src 'none'; style-src 'self'; img-src 'self'; script-src 'self'; \
                 connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
            ))
            // Even a version's document changes, when its status does.
            .add(("Cache-Control", "no-cache"));
        App::new()
            .app_data(server.clone())
            .wrap(headers)
            .wrap(Compress::default())
            .default_service(web::to(handle))
    };
    let system = rt::System::new();
    system
        .block_on(async { HttpServer::new(app).shutdown_timeout(5).listen(listener)?.run().await })
}

async fn handle(
    request: HttpRequest,
    payload: web::Payload,
    server: web::Data<Server>,
) -> HttpResponse {
    let visit = Visit::new(&request, server.into_inner());
    let routing = dispatch::route(&visit);
    let access = routing.chosen.as_ref().map_or(Access::Open, |(route, _)| route.access);
    let (mut visit, admitted) = match access {
        Access::Open => (visit, Ok(())),
        // Tokens are in the store, which is not read on the event loop.
        _ => {
            let admit = move || {
                let admitted = dispatch::admit(&visit, access);
                (visit, admitted)
            };
            let Ok(outcome) = web::block(admit).await else {
                return HttpResponse::InternalServerError().finish();
            };
            outcome
        }
    };
    if let Err(error) =
        async { admitted.map(|()| receive(&mut visit, access, payload))?.await }.await
    {
        return error.reply(&visit).into();
    }
    let visit = Arc::new(visit);
    answer(Arc::clone(&visit), routing).await.unwrap_or_else(|error| error.reply(&visit)).into()
}

/// Only a client that may write gets to send a whole file.
async fn receive(visit: &mut Visit, access: Access, payload: web::Payload) -> Result<()> {
    let (limit, bytes) = match access {
        Access::Token | Access::Session => (FILE_BYTES, FILE_BYTES.value()),
        // Percent-encoding can triple a query.
        Access::Open => (QUERY_BYTES, QUERY_BYTES.value().saturating_mul(3)),
    };
    let body = payload.to_bytes_limited(bytes.saturating_add(16 << 10)).await;
    let body = body.map_err(|_| crate::registry::Error::from(Exceeded(limit)))?;
    visit.receive(body.map_err(WebError::bad_request)?, access == Access::Token).await
}

async fn answer(visit: Arc<Visit>, routing: dispatch::Routing) -> Result<Reply> {
    let _cancel = CancelOnDrop(visit.cancellation.clone());
    let deadline = routing
        .chosen
        .as_ref()
        .is_some_and(|(route, _)| route.runs_sparql)
        .then_some(visit.server.config.query_timeout);
    let work = web::block(move || {
        dispatch::dispatch(&visit, &routing).map(|reply| reply.validated(&visit))
    });
    let done = match deadline {
        None => work.await,
        Some(limit) => rt::time::timeout(limit, work).await.map_err(|_| {
            let seconds = limit.as_secs_f64();
            let message = format!("the query ran over the limit of {seconds} s (--query-timeout)");
            WebError::new(StatusCode::SERVICE_UNAVAILABLE, message)
        })?,
    };
    done.map_err(WebError::internal)?
}

/// Stops a query once nobody waits for its answer.
struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
