//! [`Snapshot`], which is a read transaction, and its look-ups of stored IRIs, blank nodes and
//! literals.

use super::anchors::Anchors;
use super::key_cache::KeyCache;
use super::known_users::KnownUsers;
use super::migrations::{MIGRATIONS, newest_format};
use super::read_only::Stamp;
use super::segment::{Segment, SegmentGraph};
use super::terms::{checked_key, find_term, hash_of};
use super::{Generation, GraphId, Result, StoreError, TermId};
use crate::rdf::blank;
use crate::rdf::skolem::{NO_ORIGIN, Skolems};
use rusqlite::{Connection, Params, Row};
use rustc_hash::FxHashMap;
use std::cell::{RefCell, RefMut};
use std::sync::{Arc, Mutex};

/// The most unused connections that are kept open.
const IDLE_READERS: usize = 8;

/// A SQLite connection with a cache of the IRIs, blank nodes and literals that it has read. These
/// change only by being erased, so the cache stays valid until a vocabulary changes.
pub(super) struct CachingConnection {
    connection: Connection,
    cache: RefCell<KeyCache>,
    layout: RefCell<Layout>,
    /// Whether the connection may load graphs into memory.
    pub keeps_graphs: bool,
    /// The file's size and modification time when it was opened. It is set only if the file was
    /// opened in SQLite's immutable mode, in which the connection does not notice writes.
    pub stamp: Option<Stamp>,
}

/// The connections that no snapshot is using, kept open for the next one.
pub(super) type IdleConnections = Arc<Mutex<Vec<CachingConnection>>>;

/// A connection's cache of facts about how the vocabularies are stored. It is valid until a
/// vocabulary changes or the file is migrated.
#[derive(Default)]
pub(super) struct Layout {
    /// The file's counter of changes to vocabularies, and its storage format, at the time when this
    /// cache was started.
    state: Option<(Generation, i32)>,
    pub anchors: FxHashMap<GraphId, Arc<Anchors>>,
    /// The segments (sets of graphs that are read as one) that the connection has used, keyed by
    /// their graphs.
    pub segments: FxHashMap<Box<[SegmentGraph]>, Arc<Segment>>,
    pub users: KnownUsers,
}

impl CachingConnection {
    pub fn new(connection: Connection) -> Self {
        Self {
            connection,
            cache: RefCell::default(),
            layout: RefCell::default(),
            keeps_graphs: false,
            stamp: None,
        }
    }
}

/// The registry's file as it was at one moment.
///
/// It holds a SQLite transaction open, so it does not see what other connections write later. All
/// reading goes through its methods, which are spread over this module's siblings. Dropping a
/// snapshot from [`Store::read`](super::Store::read) returns its connection to the store for reuse.
pub struct Snapshot {
    /// The connection, which is `None` only while the snapshot is being dropped.
    reader: Option<CachingConnection>,
    pool: Option<IdleConnections>,
    generation: Generation,
    format: i32,
}

impl Snapshot {
    pub(super) fn begin(reader: CachingConnection, pool: Option<IdleConnections>) -> Result<Self> {
        if reader.connection.is_autocommit() {
            reader.connection.prepare_cached("BEGIN")?.execute([])?;
        }
        let generation = read_generation(&reader.connection)?;
        let known = reader.layout.borrow().state;
        let format = match known {
            Some((_, format)) if format == newest_format(MIGRATIONS) => format,
            _ => reader.connection.pragma_query_value(None, "user_version", |row| row.get(0))?,
        };
        // A stored version never changes, but after a release is withdrawn its version number is
        // used again. So the caches are emptied whenever a vocabulary or the storage format has
        // changed.
        let state = Some((generation, format));
        if state != known {
            reader.cache.take();
            reader.layout.replace(Layout { state, ..Layout::default() });
        }
        Ok(Self { reader: Some(reader), pool, generation, format })
    }

    fn reader(&self) -> &CachingConnection {
        self.reader.as_ref().unwrap_or_else(|| unreachable!("taken only on drop"))
    }

    pub(super) fn connection(&self) -> &Connection {
        &self.reader().connection
    }

    pub fn generation(&self) -> Generation {
        self.generation
    }

    /// Whether the file has storage format 2 or later. Such a file stores what successive list
    /// versions share as [ranges](super::anchors), and records which vocabularies use each term. An
    /// older file is read as it is, without being migrated.
    pub fn has_format_2(&self) -> bool {
        self.format >= 2
    }

    /// Whether the file has the tables for proposals, roles and sessions.
    pub(super) fn has_format_3(&self) -> bool {
        self.format >= 3
    }

    /// Whether the file has the table of the files that are known to give a release.
    pub fn has_format_4(&self) -> bool {
        self.format >= 4
    }

    /// Whether the file has the tables for grants and events, and the plans of proposals.
    pub(super) fn has_format_5(&self) -> bool {
        self.format >= 5
    }

    /// Whether the file has the table of confirmed translations.
    pub(super) fn has_format_6(&self) -> bool {
        self.format >= 6
    }

    pub(super) fn layout(&self) -> RefMut<'_, Layout> {
        self.reader().layout.borrow_mut()
    }

    /// Runs a query, and returns what `read` makes of each row.
    pub(super) fn rows<T>(
        &self,
        select: &str,
        values: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let mut select = self.connection().prepare_cached(select)?;
        Ok(select.query_map(values, read)?.collect::<rusqlite::Result<_>>()?)
    }

    /// Works like [`Self::rows`], for tables and columns that were added in format 3. For an older
    /// file it returns no rows.
    pub(super) fn rows_of_format_3<T>(
        &self,
        select: &str,
        values: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        if self.has_format_3() { self.rows(select, values, read) } else { Ok(Vec::new()) }
    }

    /// Works like [`Self::rows_of_format_3`], for what was added in format 5.
    pub(super) fn rows_of_format_5<T>(
        &self,
        select: &str,
        values: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        if self.has_format_5() { self.rows(select, values, read) } else { Ok(Vec::new()) }
    }

    /// Returns the list version of each release, if `graph` is the stored graph that holds a
    /// vocabulary's versions (see [anchors](super::anchors)). The result is empty for any other
    /// graph, and for a file of storage format 1.
    pub(super) fn anchors(&self, graph: GraphId) -> Result<Arc<Anchors>> {
        if let Some(anchors) = self.layout().anchors.get(&graph) {
            return Ok(Arc::clone(anchors));
        }
        let mut in_order = Vec::new();
        if self.has_format_2() {
            let select = "SELECT version, term FROM anchors WHERE graph = ? ORDER BY version";
            in_order =
                self.rows(select, [graph.0], |row| Ok((row.get(0)?, TermId(row.get(1)?))))?;
        }
        let anchors = Arc::new(Anchors::new(in_order));
        self.layout().anchors.insert(graph, Arc::clone(&anchors));
        Ok(anchors)
    }

    pub fn find_term(&self, key: &str) -> Result<Option<TermId>> {
        let cache = &mut *self.reader().cache.borrow_mut();
        if let Some(id) = cache.id(key) {
            return Ok(Some(id));
        }
        let found = find_term(self.connection(), hash_of(key), key)?;
        if let Some(id) = found {
            cache.remember_id(key, id);
        }
        Ok(found)
    }

    /// Whether this snapshot's connection may keep graphs in memory.
    pub(super) fn keeps_graphs(&self) -> bool {
        self.reader().keeps_graphs
    }

    /// Returns the label of the blank node that a skolem IRI stands for in a dataset, or `None` if
    /// the IRI is not a skolem IRI of this registry. It accepts the IRIs that `skolems` makes now,
    /// and also those that the registry made under an earlier base URL, or in a patch or an export.
    pub fn skolem_label<'a>(&self, skolems: &Skolems, iri: &'a str) -> Result<Option<&'a str>> {
        let is_label = |label: &&str| blank::is_stored_label(label);
        let Some(label) = Skolems::last_segment(iri).filter(is_label) else { return Ok(None) };
        let has = |key: String| self.find_term(&key).map(|term| term.is_some());
        if skolems.is_own(iri) {
            return Ok(Some(label));
        }
        // If the file already has this IRI as a stored term, it came from someone's data. It then
        // stays an ordinary IRI, and does not stand for a blank node.
        if has(format!("<{iri}"))? {
            return Ok(None);
        }
        let is_ours = iri.starts_with(NO_ORIGIN) || has(format!("_{label}"))?;
        Ok(is_ours.then_some(label))
    }

    /// Reads a term's key (its text, with a first character for its kind) and passes it to
    /// `use_key`. This bypasses the connection's cache, and suits callers that have a cache of
    /// their own.
    pub(super) fn read_key<T>(&self, id: TermId, use_key: impl FnOnce(&str) -> T) -> Result<T> {
        let mut select =
            self.connection().prepare_cached("SELECT id, hash, key FROM terms WHERE id = ?")?;
        let mut rows = select.query([id.0])?;
        let row =
            rows.next()?.ok_or_else(|| StoreError::Damaged(format!("term {} is missing", id.0)))?;
        Ok(use_key(checked_key(row)?))
    }

    /// Calls `use_key` with the id and the key of each term in `ids`, which must be sorted. A key
    /// is the term's text with a first character for its kind. A term that the file lacks is left
    /// out.
    pub(super) fn read_keys(
        &self,
        ids: &[TermId],
        mut use_key: impl FnMut(TermId, &str),
    ) -> Result<()> {
        /// Ids that are at most this far apart are read by one SQL query. Skipping this many
        /// unwanted rows costs about as much as a new query.
        const WIDEST_GAP: i64 = 8;

        let mut select = self
            .connection()
            .prepare_cached("SELECT id, hash, key FROM terms WHERE id BETWEEN ? AND ?")?;
        for run in ids.chunk_by(|a, b| b.0 - a.0 <= WIDEST_GAP) {
            let mut rows = select.query([run[0].0, run[run.len() - 1].0])?;
            let mut wanted = run.iter().peekable();
            while let Some(row) = rows.next()? {
                let id = TermId(row.get(0)?);
                if wanted.next_if_eq(&&id).is_some() {
                    use_key(id, checked_key(row)?);
                }
            }
        }
        Ok(())
    }

    pub fn with_key<T>(&self, id: TermId, use_key: impl FnOnce(&str) -> T) -> Result<T> {
        let cache = &mut *self.reader().cache.borrow_mut();
        if let Some(key) = cache.key(id) {
            return Ok(use_key(key));
        }
        let key = self.read_key(id, str::to_owned)?;
        cache.remember_key(id, &key);
        Ok(use_key(&key))
    }
}

impl Drop for Snapshot {
    fn drop(&mut self) {
        let (Some(reader), Some(pool)) = (self.reader.take(), &self.pool) else { return };
        let ended = reader.connection.prepare_cached("ROLLBACK").and_then(|mut s| s.execute([]));
        if let (Ok(_), Ok(mut idle)) = (ended, pool.lock())
            && idle.len() < IDLE_READERS
        {
            idle.push(reader);
        }
    }
}

fn read_generation(connection: &Connection) -> Result<Generation> {
    let mut select = connection.prepare_cached("SELECT value FROM generation")?;
    Ok(Generation(select.query_row([], |row| row.get(0))?))
}
