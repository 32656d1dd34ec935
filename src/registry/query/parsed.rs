//! Keeps the queries that were parsed last. Parsing a small query takes longer than answering it,
//! and programs often send the same one again.

use crate::rdf::Iri;
use crate::sparql::{Query, QueryError};
use crate::store::Generation;
use quick_cache::sync::Cache;
use std::sync::OnceLock;

const MOST_QUERIES: usize = 256;

/// A longer query is not kept, so that the cache stays small.
const LONGEST_QUERY: usize = 8 << 10;

/// A query's text, its base IRI, and the generation whose prefixes it may use.
type Key = (String, Option<Iri>, Generation);

#[derive(Default)]
pub struct ParsedQueries(OnceLock<Cache<Key, Query>>);

impl ParsedQueries {
    pub fn get_or_parse(
        &self,
        text: &str,
        base: Option<&Iri>,
        generation: Generation,
        parse: impl FnOnce() -> Result<Query, QueryError>,
    ) -> Result<Query, QueryError> {
        if text.len() > LONGEST_QUERY {
            return parse();
        }
        let cache = self.0.get_or_init(|| Cache::new(MOST_QUERIES));
        cache.get_or_insert_with(&(text.to_owned(), base.cloned(), generation), parse)
    }
}
