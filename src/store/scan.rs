//! Finding the triples that match a pattern, in one graph or in a union of graphs.

use super::expand::Expanded;
use super::index::{Matches, MemoryIndex};
use super::pattern::{ORDERS, Pattern, Span, order_for, peek};
use super::rows::Rows;
use super::stored_rows::StoredRows;
use super::{GraphAt, GraphId, Result, Snapshot, StoreError, TermId, VersionNumber};
use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// One member of a union of stored graphs. It contributes the triples of `graph` that are not in
/// `except`.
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
    Memory(Matches<Arc<MemoryIndex>>),
    Expanded(Box<Expanded<'a>>),
    Failed(Option<StoreError>),
}

impl<'a> From<StoredRows<'a>> for Scan<'a> {
    #[inline]
    fn from(rows: StoredRows<'a>) -> Self {
        match rows {
            StoredRows::File(rows) => Self::File(rows),
            StoredRows::Memory(matches) => Self::Memory(matches),
            StoredRows::Failed(error) => Self::Failed(error),
        }
    }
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

/// An iterator over the matches of a pattern in several stored graphs, each given as a [`Layer`].
/// Their scans are sorted in the same order, so they are merged, and a triple that several graphs
/// have is given once.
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

    /// Works like [`Self::scan`], except that it leaves out the statements about the list versions
    /// of the releases before `first_release`, if those statements are stored in [shared
    /// rows](super::anchors). Most of them are.
    pub(super) fn scan_from_release(
        &self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
        first_release: VersionNumber,
    ) -> Scan<'_> {
        let scan = self.anchors(graph).and_then(|anchors| {
            if anchors.is_empty() {
                return Ok(self.stored_rows(graph, versions, pattern).into());
            }
            let spans = Expanded::new(self, graph, versions, pattern, first_release)?;
            Ok(Scan::Expanded(Box::new(spans)))
        });
        scan.unwrap_or_else(|error| Scan::Failed(Some(error)))
    }

    /// Returns the triples that match a pattern in any of the stored graphs in `layers`. Each
    /// triple is given once.
    pub fn union(&self, layers: &[Layer], pattern: Pattern) -> Union<'_> {
        let scan = |at: GraphAt| self.scan(at.graph, at.version..=at.version, pattern).peekable();
        Union {
            order: ORDERS[order_for(pattern)],
            // A graph is skipped if its vocabulary has never used the pattern's subject (or its
            // object, if the subject is unbound). If that check fails with an error, the graph is
            // scanned, which gives the right result anyway.
            layers: layers
                .iter()
                .filter(|layer| self.may_match(layer.graph.graph, pattern).unwrap_or(true))
                .map(|layer| (scan(layer.graph), layer.except.map(scan)))
                .collect(),
        }
    }

    pub fn has_match(&self, layers: &[Layer], pattern: Pattern) -> Result<bool> {
        Ok(self.union(layers, pattern).advance()?.is_some())
    }
}
