//! Graphs of one dataset that are read as one, such as those of a view of a vocabulary.

use super::anchors::{Anchors, ENDS, position_of};
use super::index::Matches;
use super::memory::Residence;
use super::pattern::{Pattern, Span, replaced};
use super::rows::Rows;
use super::segment_rows::SegmentRows;
use super::statistics::KnownStatistics;
use super::{GraphId, Result, Snapshot, StoreError, TermId, VersionNumber};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

/// A graph, and the graph whose triples are left out of it.
pub type SegmentGraph = (GraphId, Option<GraphId>);

/// The union of some graphs of one dataset, in all of its versions so far.
///
/// A segment is the unit that is loaded into memory. Its rows come in the same order from there as
/// from the file, so an answer does not depend on what happens to be loaded.
pub struct Segment {
    graphs: Box<[SegmentGraph]>,
    /// The dataset's newest version at the time when the segment was first read.
    pub head: VersionNumber,
    /// The graph that has anchors, if one has.
    anchored: Option<GraphId>,
    pub anchors: Arc<Anchors>,
    pub residence: Arc<Residence>,
    pub statistics: KnownStatistics,
    /// For each predicate seen so far, the graphs in which it has ever occurred. Most graphs have
    /// few predicates, so this saves most look-ups in the file.
    by_predicate: Mutex<FxHashMap<TermId, Arc<[SegmentGraph]>>>,
}

impl Segment {
    pub fn read(snapshot: &Snapshot, graphs: &[SegmentGraph]) -> Result<Self> {
        let mut anchored = None;
        let mut anchors = Arc::default();
        for &(graph, _) in graphs {
            let own = snapshot.anchors(graph)?;
            if !own.is_empty() {
                anchored = Some(graph);
                anchors = own;
            }
        }
        let head = "SELECT coalesce(max(number), 0) FROM versions
                    WHERE dataset = (SELECT dataset FROM graphs WHERE id = ?)";
        let first = graphs.first().map(|(graph, _)| graph.0);
        Ok(Self {
            graphs: graphs.into(),
            head: snapshot
                .connection()
                .prepare_cached(head)?
                .query_row([first], |row| row.get(0))?,
            anchored,
            anchors,
            residence: Arc::new(Residence::new(snapshot.keeps_graphs())),
            statistics: KnownStatistics::default(),
            by_predicate: Mutex::default(),
        })
    }

    /// Returns about how many rows the file has for the segment.
    pub fn stored_rows(&self, snapshot: &Snapshot) -> Result<usize> {
        let mut ordinary = snapshot.connection().prepare_cached(
            "SELECT (SELECT size FROM revisions WHERE graph = ?1 ORDER BY version DESC)
                    + (SELECT sum(retracted) FROM revisions WHERE graph = ?1)",
        )?;
        let mut rows = 0;
        for (graph, _) in &self.graphs {
            rows += ordinary.query_row([graph.0], |row| row.get::<_, i64>(0))?;
        }
        if let Some(graph) = self.anchored {
            let saved = "SELECT sum(size) - max(size) FROM anchors WHERE graph = ?";
            rows -=
                snapshot.connection().query_row(saved, [graph.0], |row| row.get::<_, i64>(0))?;
        }
        Ok(rows as usize)
    }

    /// Calls `visit` on each triple that matches a pattern in one version.
    #[inline]
    pub fn for_each<E: From<StoreError>>(
        &self,
        snapshot: &Snapshot,
        version: VersionNumber,
        pattern: Pattern,
        visit: &mut impl FnMut([TermId; 3]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        // A range that has ended still stands for statements.
        let first = if self.anchors.is_empty() { version } else { 0 };
        self.for_each_row(snapshot, first..=version, pattern, |row| {
            let Some(end) = position_of(TermId::PLACEHOLDER, row.triple) else {
                return if row.holds_in(version) { visit(row.triple) } else { Ok(()) };
            };
            let until = row.until.unwrap_or(VersionNumber::MAX).min(version + 1);
            let mut anchors = self.anchors.of(row.since..until).iter();
            anchors.try_for_each(|&(_, anchor)| visit(replaced(row.triple, end, anchor)))
        })?;
        for (end, anchor, at) in self.anchors_in(pattern).filter(|&(.., at)| at <= version) {
            let ranges = replaced(pattern, end, Some(TermId::PLACEHOLDER));
            self.for_each_row(snapshot, at..=at, ranges, |row| {
                visit(replaced(row.triple, end, anchor))
            })?;
        }
        Ok(())
    }

    /// Returns each end of a pattern that is an anchor, with that anchor and its release.
    pub fn anchors_in(
        &self,
        pattern: Pattern,
    ) -> impl Iterator<Item = (usize, TermId, VersionNumber)> {
        ENDS.into_iter().filter_map(move |end| {
            let term = pattern[end]?;
            Some((end, term, self.anchors.version_of(term)?))
        })
    }

    /// Calls `visit` on each row that matches a pattern in any of some versions. Ranges are given
    /// with their placeholders.
    #[inline]
    pub fn for_each_row<E: From<StoreError>>(
        &self,
        snapshot: &Snapshot,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
        mut visit: impl FnMut(Span) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        match snapshot.index(self)? {
            Some(index) => {
                Matches::new(&**index, versions.into_inner(), pattern).try_for_each(visit)
            }
            None => self.file_rows(snapshot, versions, pattern)?.try_for_each(|row| visit(row?)),
        }
    }

    pub fn file_rows<'a>(
        &'a self,
        snapshot: &'a Snapshot,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
    ) -> Result<SegmentRows<'a>> {
        let graphs = match pattern[1] {
            Some(predicate) if self.graphs.len() > 1 => &self.graphs_with(snapshot, predicate)?[..],
            _ => &self.graphs,
        };
        let rows = |graph| {
            Rows::new(snapshot, graph, versions.clone(), pattern).charged_to(&self.residence)
        };
        let sources = graphs.iter().map(|&(graph, except)| (graph, rows(graph), except.map(rows)));
        Ok(SegmentRows::new(snapshot, self, versions.clone(), pattern, sources))
    }

    /// Returns the version from which a range makes the same statement as a row of another graph.
    pub fn also_in_range(
        &self,
        snapshot: &Snapshot,
        graph: GraphId,
        triple: [TermId; 3],
    ) -> Result<Option<VersionNumber>> {
        let Some(anchored) = self.anchored.filter(|&anchored| anchored != graph) else {
            return Ok(None);
        };
        for (end, _, at) in self.anchors_in(triple.map(Some)) {
            let range = replaced(triple, end, TermId::PLACEHOLDER).map(Some);
            if Rows::new(snapshot, anchored, at..=at, range).next().transpose()?.is_some() {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    fn graphs_with(&self, snapshot: &Snapshot, predicate: TermId) -> Result<Arc<[SegmentGraph]>> {
        let mut known = self.by_predicate.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(graphs) = known.get(&predicate) {
            return Ok(Arc::clone(graphs));
        }
        let select = "SELECT 1 FROM quads INDEXED BY quads_pos WHERE graph = ? AND p = ?";
        let mut select = snapshot.connection().prepare_cached(select)?;
        let mut has = |graph: GraphId| select.exists([graph.0, predicate.0]);
        let mut graphs = Vec::new();
        for &(graph, except) in &self.graphs {
            if has(graph)? {
                let is_needed = except.map(&mut has).transpose()? == Some(true);
                graphs.push((graph, except.filter(|_| is_needed)));
            }
        }
        Ok(Arc::clone(known.entry(predicate).or_insert(graphs.into())))
    }
}
