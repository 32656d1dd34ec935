//! Finding the triples that match a pattern, in one graph or in a union of graphs.

use super::expand::Expanded;
use super::memory::{LoadedGraph, Matches};
use super::pattern::{ORDERS, Pattern, Span, order_for};
use super::rows::Rows;
use super::{GraphAt, GraphId, Result, Snapshot, StoreError, TermId, VersionNumber};
use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// One part of a union: the triples of `graph` that are not in `except`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layer {
    pub graph: GraphAt,
    pub except: Option<GraphAt>,
}

impl From<GraphAt> for Layer {
    fn from(graph: GraphAt) -> Self {
        Self { graph, except: None }
    }
}

/// An iterator over one graph's matches for a pattern, read from the file or from memory.
pub enum Scan<'a> {
    File(Box<Rows<'a>>),
    Memory(Matches),
    Expanded(Box<Expanded<'a>>),
    Failed(Option<StoreError>),
}

impl Iterator for Scan<'_> {
    type Item = Result<Span>;

    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::File(rows) => rows.next(),
            Self::Memory(matches) => matches.next().map(Ok),
            Self::Expanded(spans) => spans.next(),
            Self::Failed(error) => error.take().map(Err),
        }
    }
}

/// The set union of some layers. Their scans share an order, so a merge removes the repeats.
pub struct Union<'a> {
    order: [usize; 3],
    layers: Vec<(Peekable<Scan<'a>>, Option<Peekable<Scan<'a>>>)>,
}

impl Union<'_> {
    fn advance(&mut self) -> Result<Option<[TermId; 3]>> {
        if let [(only, None)] = &mut self.layers[..] {
            return Ok(only.next().transpose()?.map(|span| span.triple));
        }
        let order = self.order;
        let sort_key = |triple: &[TermId; 3]| order.map(|position| triple[position]);
        loop {
            let mut least = None;
            for (scan, _) in &mut self.layers {
                least = least.into_iter().chain(peek(scan)?).min_by_key(sort_key);
            }
            let Some(triple) = least else { return Ok(None) };
            let mut holds = false;
            for (scan, except) in &mut self.layers {
                if peek(scan)? != Some(triple) {
                    continue;
                }
                scan.next();
                let Some(except) = except else {
                    holds = true;
                    continue;
                };
                while peek(except)?.is_some_and(|other| sort_key(&other) < sort_key(&triple)) {
                    except.next();
                }
                holds |= peek(except)? != Some(triple);
            }
            if holds {
                return Ok(Some(triple));
            }
        }
    }
}

/// Returns the triple that a scan will give next.
pub(super) fn peek(scan: &mut Peekable<Scan<'_>>) -> Result<Option<[TermId; 3]>> {
    scan.next_if(Result::is_err).transpose()?;
    Ok(scan.peek().and_then(|span| span.as_ref().ok()).map(|span| span.triple))
}

impl Iterator for Union<'_> {
    type Item = Result<[TermId; 3]>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl Snapshot {
    /// Returns the triples of a graph that match a pattern and hold in any of `versions`.
    pub fn scan(
        &self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
    ) -> Scan<'_> {
        self.scan_from_release(graph, versions, pattern, 0)
    }

    /// Scans a graph without the statements that ranges make about the anchors of the releases
    /// before `first_release`.
    pub(super) fn scan_from_release(
        &self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
        first_release: VersionNumber,
    ) -> Scan<'_> {
        let scan = self.anchors(graph).and_then(|anchors| {
            if anchors.is_empty() {
                return Ok(self.stored_rows(graph, versions, pattern));
            }
            let spans = Expanded::new(self, graph, versions, pattern, first_release)?;
            Ok(Scan::Expanded(Box::new(spans)))
        });
        scan.unwrap_or_else(|error| Scan::Failed(Some(error)))
    }

    /// Returns the rows that match a pattern as they are stored, with any placeholders.
    pub(super) fn stored_rows(
        &self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
    ) -> Scan<'_> {
        match self.loaded(graph, *versions.end()) {
            Ok(None) => Scan::File(Box::new(Rows::new(self, graph, versions, pattern))),
            Ok(Some(loaded)) => Scan::Memory(Matches::new(loaded, versions.into_inner(), pattern)),
            Err(error) => Scan::Failed(Some(error)),
        }
    }

    /// Returns the graph from memory, and loads it first if reading it has cost enough by now.
    pub(super) fn loaded(
        &self,
        graph: GraphId,
        version: VersionNumber,
    ) -> Result<Option<Arc<LoadedGraph>>> {
        let Some(memory) = self.memory() else { return Ok(None) };
        let loaded = memory.borrow_mut().get(graph, version);
        if loaded.is_some() || !memory.borrow().is_worth_measuring(graph) {
            return Ok(loaded);
        }
        let measure = "SELECT (SELECT size + (SELECT sum(retracted) FROM revisions WHERE graph = id)
                               FROM revisions WHERE graph = id ORDER BY version DESC LIMIT 1),
                              (SELECT max(number) FROM versions WHERE versions.dataset = graphs.dataset)
                       FROM graphs WHERE id = ?";
        let (rows, head): (u32, VersionNumber) =
            self.connection().query_row(measure, [graph.0], |row| row.try_into())?;
        if !memory.borrow_mut().admit(graph, rows as usize) {
            return Ok(None);
        }
        let loaded =
            LoadedGraph::of(Rows::new(self, graph, 0..=head, [None; 3]), head)?.map(Arc::new);
        memory.borrow_mut().keep(graph, loaded.clone());
        Ok(loaded)
    }

    /// Returns the triples that match a pattern in any of the layers, each of them once.
    pub fn union(&self, layers: &[Layer], pattern: Pattern) -> Union<'_> {
        let scan = |at: GraphAt| self.scan(at.graph, at.version..=at.version, pattern).peekable();
        Union {
            order: ORDERS[order_for(pattern)],
            layers: layers
                .iter()
                .map(|layer| (scan(layer.graph), layer.except.map(scan)))
                .collect(),
        }
    }

    pub fn has_match(&self, layers: &[Layer], pattern: Pattern) -> Result<bool> {
        Ok(self.union(layers, pattern).advance()?.is_some())
    }
}
