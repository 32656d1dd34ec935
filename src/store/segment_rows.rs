//! Merges the rows of a segment's graphs (a set of graphs that are read as one). If several of the
//! graphs have a triple in the same version, it is given only once.

use super::pattern::{ORDERS, Pattern, Span, order_for, peek};
use super::rows::Rows;
use super::segment::Segment;
use super::{GraphId, Result, TermId, VersionNumber};
use rusqlite::Connection;
use std::iter::Peekable;
use std::ops::{Range, RangeInclusive};

/// The versions in which a triple holds. The end is `VersionNumber::MAX` if it still holds.
type Lifetime = Range<VersionNumber>;

/// An iterator over the rows of a segment, read from the file. Each item is a triple with the
/// versions in which it holds, from `since` to `until`. Those two may be inexact outside the
/// requested `versions`, because rows that hold only in other versions are not read.
pub struct SegmentRows<'a> {
    connection: &'a Connection,
    segment: &'a Segment,
    versions: RangeInclusive<VersionNumber>,
    order: [usize; 3],
    sources: Vec<GraphRows<'a>>,
    /// The triple that was read last.
    triple: [TermId; 3],
    /// The ranges of versions in which `triple` holds and which the iterator has not returned yet,
    /// the latest first.
    lifetimes: Vec<Lifetime>,
}

/// The rows of one of the segment's graphs. `except` has the rows of a second graph, whose triples
/// are to be left out.
struct GraphRows<'a> {
    graph: GraphId,
    rows: Peekable<Rows<'a>>,
    except: Option<Peekable<Rows<'a>>>,
}

fn lifetime(span: Span) -> Lifetime {
    span.since..span.until.unwrap_or(VersionNumber::MAX)
}

/// Removes the versions in `gap` from each of the ranges in `lifetimes[kept..]`. For example,
/// cutting `3..5` out of `1..9` leaves `1..3` and `5..9`.
fn cut(lifetimes: &mut Vec<Lifetime>, kept: usize, gap: Lifetime) {
    for Range { start, end } in lifetimes.split_off(kept) {
        let pieces = [start..end.min(gap.start), start.max(gap.end)..end];
        lifetimes.extend(pieces.into_iter().filter(|piece| !piece.is_empty()));
    }
}

impl<'a> SegmentRows<'a> {
    pub(super) fn new(
        connection: &'a Connection,
        segment: &'a Segment,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
    ) -> Result<Self> {
        let graphs = match pattern[1] {
            Some(predicate) if segment.graphs.len() > 1 => {
                &segment.graphs_with(connection, predicate)?[..]
            }
            _ => &segment.graphs,
        };
        let rows_of = |graph| {
            let rows = Rows::new(connection, graph, versions.clone(), pattern);
            rows.charged_to(&segment.residence).peekable()
        };
        let sources = graphs
            .iter()
            .map(|&(graph, except)| GraphRows {
                graph,
                rows: rows_of(graph),
                except: except.map(rows_of),
            })
            .collect();
        Ok(Self {
            connection,
            segment,
            versions,
            order: ORDERS[order_for(pattern)],
            sources,
            triple: [TermId::PLACEHOLDER; 3],
            lifetimes: Vec::new(),
        })
    }

    /// Reads the rows that all the graphs have for the next triple in sort order. It sets
    /// `self.triple` to that triple, and `self.lifetimes` to the versions in which it holds.
    /// Returns false if no triple is left.
    fn read_triple(&mut self) -> Result<bool> {
        let Self { order, lifetimes, .. } = self;
        let key = |triple: &[TermId; 3]| order.map(|position| triple[position]);
        let mut least = None;
        for source in &mut self.sources {
            least = least.into_iter().chain(peek(&mut source.rows)?).min_by_key(key);
        }
        let Some(triple) = least else { return Ok(false) };
        for GraphRows { graph, rows, except } in &mut self.sources {
            let kept = lifetimes.len();
            while peek(rows)? == Some(triple) {
                lifetimes.extend(rows.next().transpose()?.map(lifetime));
            }
            if lifetimes.len() == kept {
                continue;
            }
            while let Some(except) = except
                && peek(except)?.is_some_and(|other| key(&other) <= key(&triple))
            {
                if let Some(row) = except.next().transpose()?.filter(|row| row.triple == triple) {
                    cut(lifetimes, kept, lifetime(row));
                }
            }
            if let Some(since) = self.segment.also_in_range(self.connection, *graph, triple)? {
                cut(lifetimes, kept, since..VersionNumber::MAX);
            }
        }
        lifetimes.sort_unstable_by_key(|lifetime| lifetime.start);
        lifetimes.dedup_by(|later, earlier| {
            let overlaps = later.start < earlier.end;
            if overlaps {
                earlier.end = earlier.end.max(later.end);
            }
            overlaps
        });
        lifetimes.retain(|l| l.start <= *self.versions.end() && l.end > *self.versions.start());
        lifetimes.reverse();
        self.triple = triple;
        Ok(true)
    }
}

impl Iterator for SegmentRows<'_> {
    type Item = Result<Span>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(Range { start, end }) = self.lifetimes.pop() {
                let until = (end != VersionNumber::MAX).then_some(end);
                return Some(Ok(Span { triple: self.triple, since: start, until }));
            }
            match self.read_triple() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
