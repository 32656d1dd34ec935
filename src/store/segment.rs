//! A *segment* is a set of graphs of one dataset that are read as one graph, such as the graphs
//! that make up a view of a vocabulary.

use super::anchors::{Anchors, ENDS};
use super::pattern::{Pattern, replaced};
use super::residence::Residence;
use super::rows::Rows;
use super::statistics::Statistics;
use super::{GraphId, Result, TermId, VersionNumber};
use rusqlite::Connection;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A graph of a segment (a set of graphs that are read as one). If a second graph is given, any
/// triple that is also in the second graph is left out.
pub type SegmentGraph = (GraphId, Option<GraphId>);

/// The union of some graphs of one dataset, in all of its versions so far.
///
/// A segment is the unit that is loaded into memory. Its rows come in the same order from memory as
/// from the file, so a query's answer does not depend on what happens to be loaded.
pub struct Segment {
    pub graphs: Box<[SegmentGraph]>,
    /// The dataset's newest version at the time when the segment was first read.
    pub head: VersionNumber,
    /// The graph of the segment in which successive list versions share rows, if there is one. Such
    /// rows are called [ranges](super::anchors).
    anchored: Option<GraphId>,
    pub anchors: Arc<Anchors>,
    pub residence: Arc<Residence>,
    /// A cache of how many matches each pattern has. The key is the pattern, with the most rows
    /// that the count was allowed to read.
    pub statistics: Mutex<FxHashMap<(Pattern, usize), Statistics>>,
    /// The segment's subjects that several vocabularies use, once they have been listed.
    pub shared_subjects: OnceLock<Vec<TermId>>,
    /// For each predicate that has been looked up, the segment's graphs in which it has ever
    /// occurred. Most graphs have few predicates, so a look-up by predicate can skip most graphs.
    by_predicate: Mutex<FxHashMap<TermId, Arc<[SegmentGraph]>>>,
}

impl Segment {
    pub fn read(
        connection: &Connection,
        graphs: &[SegmentGraph],
        anchored: Option<GraphId>,
        anchors: Arc<Anchors>,
        residence: Residence,
    ) -> Result<Self> {
        let select = "SELECT coalesce(max(number), 0) FROM versions
                    WHERE dataset = (SELECT dataset FROM graphs WHERE id = ?)";
        let first = graphs.first().map(|(graph, _)| graph.0);
        Ok(Self {
            graphs: graphs.into(),
            head: connection.prepare_cached(select)?.query_row([first], |row| row.get(0))?,
            anchored,
            anchors,
            residence: Arc::new(residence),
            statistics: Mutex::default(),
            shared_subjects: OnceLock::new(),
            by_predicate: Mutex::default(),
        })
    }

    /// Returns about how many rows the file has for the segment.
    pub fn count_stored_rows(&self, connection: &Connection) -> Result<usize> {
        let mut ordinary = connection.prepare_cached(
            "SELECT (SELECT size FROM revisions WHERE graph = ?1 ORDER BY version DESC)
                    + (SELECT sum(retracted) FROM revisions WHERE graph = ?1)",
        )?;
        let mut rows = 0;
        for (graph, _) in &self.graphs {
            rows += ordinary.query_row([graph.0], |row| row.get::<_, i64>(0))?;
        }
        if let Some(graph) = self.anchored {
            let saved = "SELECT sum(size) - max(size) FROM anchors WHERE graph = ?";
            rows -= connection.query_row(saved, [graph.0], |row| row.get::<_, i64>(0))?;
        }
        Ok(rows as usize)
    }

    /// Finds the list versions (the [anchors](super::anchors)) that a pattern has as its subject or
    /// object. Each item holds the position in the pattern, the list version's id, and the number
    /// of its release.
    pub fn anchors_in(
        &self,
        pattern: Pattern,
    ) -> impl Iterator<Item = (usize, TermId, VersionNumber)> {
        ENDS.into_iter().filter_map(move |end| {
            let term = pattern[end]?;
            Some((end, term, self.anchors.version_of(term)?))
        })
    }

    /// Checks whether a triple of `graph` is also in another graph of the segment, stored there in
    /// a row that several list versions share (a [range](super::anchors)). That is possible only if
    /// the triple mentions a list version. If so, returns the number of that list version's
    /// release. The other graph has the triple from that release on.
    pub fn also_in_range(
        &self,
        connection: &Connection,
        graph: GraphId,
        triple: [TermId; 3],
    ) -> Result<Option<VersionNumber>> {
        let Some(anchored) = self.anchored.filter(|&anchored| anchored != graph) else {
            return Ok(None);
        };
        for (end, _, at) in self.anchors_in(triple.map(Some)) {
            let range = replaced(triple, end, TermId::PLACEHOLDER).map(Some);
            if Rows::new(connection, anchored, at..=at, range).next().transpose()?.is_some() {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    /// Returns the graphs of the segment in which a predicate has ever occurred.
    pub fn graphs_with(
        &self,
        connection: &Connection,
        predicate: TermId,
    ) -> Result<Arc<[SegmentGraph]>> {
        let mut known = self.by_predicate.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(graphs) = known.get(&predicate) {
            return Ok(Arc::clone(graphs));
        }
        let select = "SELECT 1 FROM quads INDEXED BY quads_pos WHERE graph = ? AND p = ?";
        let mut select = connection.prepare_cached(select)?;
        let mut has = |graph: GraphId| select.exists([graph.0, predicate.0]);
        let mut graphs = Vec::new();
        for &(graph, except) in &self.graphs {
            if !has(graph)? {
                continue;
            }
            let except = match except {
                Some(except) if has(except)? => Some(except),
                _ => None,
            };
            graphs.push((graph, except));
        }
        Ok(Arc::clone(known.entry(predicate).or_insert(graphs.into())))
    }
}
