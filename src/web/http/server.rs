//! What all the requests to one server share.

use super::cache::Cache;
use super::links::BaseUrl;
use super::sessions::Sessions;
use crate::registry::Registry;
use crate::web::Theme;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::Semaphore;

/// How many documents that hold a whole vocabulary or dataset may be in the making at once.
const HEAVY_DOCUMENTS: usize = 4;

pub struct Config {
    pub base_url: Option<BaseUrl>,
    pub query_timeout: Duration,
    pub theme: Arc<Theme>,
}

/// The state that lives as long as the server, and that every [`Request`](super::Request) shares.
pub struct Server {
    pub registry: Registry,
    pub config: Config,
    pub cache: Cache,
    /// A request to a heavy route waits here for its turn.
    pub heavy_lane: Arc<Semaphore>,
    pub sessions: Sessions,
}

impl Server {
    pub fn new(registry: Registry, config: Config) -> Self {
        let (cache, sessions) = Default::default();
        Self {
            registry,
            config,
            cache,
            heavy_lane: Arc::new(Semaphore::new(HEAVY_DOCUMENTS)),
            sessions,
        }
    }
}
