//! Makes the documents of the static site, by calling the handlers without running a server.

use super::Theme;
use super::dispatch;
use super::http::links::{BaseUrl, Links};
use super::http::{Config, Request, Response, Server, WebError};
use crate::hint::Hint;
use crate::registry::Registry;
use actix_web::web::Bytes;
use std::sync::Arc;
use std::time::Duration;

/// Runs the server's own handlers, so that the static site's pages cannot differ from the server's.
pub struct Renderer(Arc<Server>);

impl Renderer {
    pub fn new(registry: Registry, base: &BaseUrl, theme: Arc<Theme>) -> Self {
        // The query timeout is never used, because no page of a static site runs a query.
        let config = Config {
            base_url: Some(base.clone()),
            query_timeout: Duration::ZERO,
            theme,
            edit_link: None,
            proxy: None,
            checks_data: false,
        };
        Self(Arc::new(Server::new(registry, config)))
    }

    /// Returns the body that a browser would get at an address of the server, or the message of the
    /// error. The links in the body are made by `links`.
    pub fn get(&self, address: &str, links: Links) -> Result<Bytes, String> {
        let request = Request::to(address, "text/html", links, Arc::clone(&self.0));
        let response = match dispatch::route(&request).chosen {
            Some((route, values)) => route.handle(&request, &values),
            None => Err(WebError::not_found("it has no route")),
        };
        match response {
            Ok(Response::Ready(reply)) => Ok(reply.into_body()),
            Ok(Response::Pending(_)) => {
                Err("it needs a query, which only a server can run".to_owned())
            }
            Err(error) => Err(error.explain(Hint::in_general)),
        }
    }
}
