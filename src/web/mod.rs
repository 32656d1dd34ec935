//! The HTTP server. Its handlers are plain functions from a `Request` to a `Reply`, so they can
//! also be called without a server to make the static site.

mod api;
mod components;
mod connection;
mod dispatch;
mod http;
mod messages;
mod on_event;
mod pages;
mod renderer;
mod routes;
mod theme;
mod urls;

pub use api::assets::ASSETS;
pub use components::listing::site_page_terms;
pub use http::links;
pub use http::proxy::SignInProxy;
pub use http::{Config, EditLink};
pub use on_event::EventProgram;
pub use renderer::Renderer;
pub use theme::Theme;
pub use urls::BaseUrl;

use crate::error::Error;
use crate::registry::{CheckDepth, Registry};
use crate::store::StoreError;
use actix_web::middleware::{Compress, DefaultHeaders};
use actix_web::{App, HttpServer, rt, web};
use http::Server;
use std::net::TcpListener;
use std::sync::mpsc;

/// Serves until the process is told to stop.
pub fn serve(
    registry: Registry,
    config: Config,
    listener: TcpListener,
    event_program: Option<EventProgram>,
) -> crate::error::Result<()> {
    let file = registry.path().to_owned();
    let shutdown_seconds = config.query_timeout.as_secs().saturating_add(5).max(30);
    let own_url = BaseUrl(format!("http://{}", listener.local_addr()?));
    let links = links::Links::under(Some(config.base_url.as_ref().unwrap_or(&own_url)));
    let _delivery =
        event_program.map(|program| on_event::Delivery::start(Registry::at(&file), program, links));
    let server = web::Data::new(Server::new(registry, config));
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
            // `no-cache` makes clients check that their cached copy is current before they reuse
            // it. This is needed because any document can change. Even a term version's document
            // changes, when the version is superseded.
            .add(("Cache-Control", "no-cache"));
        App::new()
            .app_data(server.clone())
            .wrap(headers)
            .wrap(Compress::default())
            .default_service(web::to(connection::handle))
    };
    let http = HttpServer::new(app)
        .h1_allow_half_closed(false)
        .tcp_nodelay(true)
        .shutdown_timeout(shutdown_seconds);
    // Each accepted connection inherits this timeout from the listener, so the system closes a
    // connection whose client has stopped reading.
    #[cfg(target_os = "linux")]
    socket2::SockRef::from(&listener).set_tcp_user_timeout(Some(connection::STALL))?;
    tracing::info!(address = %listener.local_addr()?, "serving");
    let (report_damage, damage) = mpsc::channel();
    rt::System::new().block_on(async {
        let running = http.listen(listener)?.run();
        let handle = running.handle();
        // Checking a large file for damage takes seconds, so readers are served meanwhile.
        std::thread::spawn(move || {
            if let Err(error @ Error::Store(StoreError::Damaged(_))) =
                Registry::at(&file).verify(CheckDepth::IfLarge)
            {
                let _ = report_damage.send(error);
                pollster::block_on(handle.stop(false));
            }
        });
        running.await
    })?;
    tracing::info!("stopped");
    damage.try_recv().map_or(Ok(()), Err)
}
