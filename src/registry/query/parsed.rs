//! A cache of recently parsed queries. Parsing a small query takes longer than answering it, and
//! programs often send the same one again.

use crate::rdf::Iri;
use crate::registry::core::cache::Cached;
use crate::registry::{Cache, RegistrySnapshot};
use crate::sparql::{Query, QueryError};
use std::sync::Arc;

const MOST_QUERIES: usize = 256;

/// A query of more bytes than this is not cached, so that the cache stays small.
const LONGEST_QUERY: usize = 8 << 10;

impl Cached for Query {
    /// The query's text and its base IRI.
    type Key = (String, Option<Iri>);

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(MOST_QUERIES)
    }
}

/// Returns the parsed query from the cache, or else calls `parse`. A query may use the registry's
/// prefixes, which a release can change, so it is parsed again after a release.
pub fn get_or_parse(
    snapshot: &RegistrySnapshot,
    text: &str,
    base: Option<&Iri>,
    parse: impl FnOnce() -> Result<Query, QueryError>,
) -> Result<Query, QueryError> {
    if text.len() > LONGEST_QUERY {
        return parse();
    }
    let key = (text.to_owned(), base.cloned());
    let parsed = snapshot.cache::<Query>().get_or_make(&key, || parse().map(Arc::new))?;
    Ok(Query::clone(&parsed))
}
