//! A cache of finished documents, which are kept until a vocabulary changes. Answers to queries are
//! never kept.

use super::Reply;
use crate::registry::{Cache, Generation, Registry};
use actix_web::HttpRequest;
use actix_web::http::header::{AcceptEncoding, Encoding, Header};
use std::sync::Arc;

const BYTES: usize = 128 << 20;

type CachedReply = (RegistryState, Arc<Reply>);

/// The state of the registry when a document was made. The document is stale once the state
/// differs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RegistryState {
    generation: Generation,
    /// The count of writes to proposals and tokens. This is `None` for a document that depends on
    /// neither.
    editing: Option<i64>,
}

impl RegistryState {
    /// Reads the registry's current state, for use in telling when a cached document is stale. Use
    /// this for a document that depends only on the vocabularies.
    pub fn of_vocabularies(registry: &Registry) -> crate::error::Result<Self> {
        Ok(Self { generation: registry.generation()?, editing: None })
    }

    /// Reads the registry's current state, for use in telling when a cached document is stale. Use
    /// this for a document that depends on the proposals and the tokens as well as the
    /// vocabularies.
    pub fn with_editing(registry: &Registry) -> crate::error::Result<Self> {
        Ok(Self { editing: Some(registry.editing_count()?), generation: registry.generation()? })
    }

    /// Whether the registry is still in this state. Returns `false` if the registry cannot be read.
    fn is_current(self, registry: &Registry) -> bool {
        let now = match self.editing {
            Some(_) => Self::with_editing(registry),
            None => Self::of_vocabularies(registry),
        };
        now.is_ok_and(|now| now == self)
    }
}

pub struct ReplyCache(Cache<CacheKey, CachedReply>);

/// Every part of a request that can change which document it gets.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CacheKey {
    text: Vec<u8>,
    wants_gzip: bool,
}

impl CacheKey {
    pub fn of(http_request: &HttpRequest) -> Self {
        let target = http_request.uri().path_and_query().map_or("", |target| target.as_str());
        let mut text = target.as_bytes().to_vec();
        for name in ["Host", "Accept", "Accept-Language", "Accept-Datetime"] {
            text.push(b'\n');
            for value in http_request.headers().get_all(name) {
                text.extend_from_slice(value.as_bytes());
                text.extend_from_slice(b"\r");
            }
        }
        let offers = [Encoding::gzip(), Encoding::identity()];
        let encoding = AcceptEncoding::parse(http_request)
            .ok()
            .and_then(|accepted| accepted.negotiate(offers.iter()));
        Self { text, wants_gzip: encoding == Some(Encoding::gzip()) }
    }
}

impl Default for ReplyCache {
    fn default() -> Self {
        Self(Cache::of_size(BYTES, 4096, |key, (_, reply)| key.text.len() + reply.size() + 256))
    }
}

impl ReplyCache {
    /// Returns the cached reply, unless the registry has changed since it was made. The check is a
    /// very small read that never waits for a writer, so it may run on the event loop.
    pub fn get(&self, key: &CacheKey, registry: &Registry) -> Option<Reply> {
        let (state, reply) = self.0.get(key)?;
        state.is_current(registry).then(|| reply.copy())
    }

    /// Caches a reply, and returns it. The caller must have read `state` from the registry before
    /// making the reply. Otherwise, if a release were published between those two steps, the cache
    /// would take an outdated reply for a current one.
    pub fn keep(&self, key: CacheKey, state: RegistryState, reply: Reply) -> Reply {
        let reply = if key.wants_gzip { reply.gzipped() } else { reply };
        self.0.insert(key, (state, Arc::new(reply.copy())));
        reply
    }
}
