//! Graphs kept in memory, where a look-up costs a tenth of one in SQLite.
//!
//! A graph is loaded once reading it from the file has cost about as much as loading would. So one
//! query never pays much more than it had to, and repeated ones get fast.

use super::pattern::{ORDERS, Pattern, Span, order_for};
use super::{GraphId, Result, TermId, VersionNumber};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// The most rows to keep in memory for all graphs together, which take about 100 MB.
const MOST_ROWS: usize = 1_500_000;

/// What loading a graph is taken to cost, in rows, until its size is known.
const FIRST_PRICE: usize = 256;

/// One connection's cache of loaded graphs, with what reading each other graph has cost so far.
#[derive(Default)]
pub struct GraphCache {
    graphs: FxHashMap<GraphId, CachedGraph>,
}

#[derive(Default)]
struct CachedGraph {
    loaded: Option<Arc<LoadedGraph>>,
    /// What reading this graph from the file has cost so far, in rows.
    spent: usize,
    /// What loading the graph would cost, in rows, once that is known.
    price: Option<usize>,
}

/// A triple's term ids in one of the [`ORDERS`], followed by the first version that holds the
/// triple and the first that no longer does. The latter is `VersionNumber::MAX` while it still
/// holds.
type PackedRow = [u32; 5];

pub struct LoadedGraph {
    /// The dataset's newest version at the time when the graph was loaded.
    head: VersionNumber,
    orders: [Vec<PackedRow>; 3],
}

impl GraphCache {
    /// Notes what a read from the file has cost.
    pub fn charge(&mut self, graph: GraphId, rows: usize) {
        self.graphs.entry(graph).or_default().spent += rows;
    }

    /// Returns the graph if it is in memory and covers `version`. A copy that was loaded before
    /// that version is dropped.
    pub fn get(&mut self, graph: GraphId, version: VersionNumber) -> Option<Arc<LoadedGraph>> {
        let slot = self.graphs.entry(graph).or_default();
        if slot.loaded.as_ref()?.head < version {
            *slot = CachedGraph::default();
        }
        slot.loaded.clone()
    }

    /// Returns whether reading a graph has cost enough to justify asking the file how large it is.
    pub fn is_worth_measuring(&self, graph: GraphId) -> bool {
        self.graphs.get(&graph).is_some_and(|slot| slot.spent > slot.price.unwrap_or(FIRST_PRICE))
    }

    /// Decides whether to load a graph of this many rows now. If so, it makes room for it.
    pub fn admit(&mut self, graph: GraphId, rows: usize) -> bool {
        let slot = self.graphs.entry(graph).or_default();
        if slot.spent <= *slot.price.insert(if rows > MOST_ROWS { usize::MAX } else { rows }) {
            return false;
        }
        let loaded = self.graphs.values().filter_map(|slot| slot.loaded.as_ref());
        if loaded.map(|loaded| loaded.orders[0].len()).sum::<usize>() + rows > MOST_ROWS {
            self.graphs.clear();
        }
        true
    }

    /// Keeps a graph. With `None`, it remembers that the graph cannot be kept.
    pub fn keep(&mut self, graph: GraphId, loaded: Option<Arc<LoadedGraph>>) {
        self.graphs.insert(graph, CachedGraph { loaded, spent: 0, price: Some(usize::MAX) });
    }
}

impl LoadedGraph {
    /// Sorts a graph's triples into every order. Returns `None` if an id is too large for a row.
    pub fn of(
        spans: impl Iterator<Item = Result<Span>>,
        head: VersionNumber,
    ) -> Result<Option<Self>> {
        let mut rows = Vec::new();
        for span in spans {
            let Span { triple, since, until } = span?;
            let [Ok(s), Ok(p), Ok(o)] = triple.map(|id| u32::try_from(id.0)) else {
                return Ok(None);
            };
            rows.push([s, p, o, since, until.unwrap_or(VersionNumber::MAX)]);
        }
        let orders = ORDERS.map(|[a, b, c]| {
            let mut ordered: Vec<PackedRow> =
                rows.iter().map(|row| [row[a], row[b], row[c], row[3], row[4]]).collect();
            ordered
                .sort_unstable_by_key(|row| (u64::from(row[0]) << 32 | u64::from(row[1]), row[2]));
            ordered
        });
        Ok(Some(Self { head, orders }))
    }
}

/// An iterator over the triples of a loaded graph that match a pattern in a range of versions.
pub struct Matches {
    loaded: Arc<LoadedGraph>,
    order: usize,
    rows: Range<usize>,
    versions: (VersionNumber, VersionNumber),
    /// The object to filter by when the pattern binds a subject and an object but no predicate,
    /// since no order starts with those two.
    last_column: Option<TermId>,
}

impl Matches {
    pub fn new(
        loaded: Arc<LoadedGraph>,
        versions: (VersionNumber, VersionNumber),
        mut pattern: Pattern,
    ) -> Self {
        let order = order_for(pattern);
        let last_column =
            matches!(pattern, [Some(_), None, _]).then(|| pattern[2].take()).flatten();
        let bound = |unbound: u32| {
            let [a, b, c] = ORDERS[order]
                .map(|at| pattern[at].map_or(Some(unbound), |id| id.0.try_into().ok()));
            Some(key(&[a?, b?, c?, 0, 0]))
        };
        let all = &loaded.orders[order];
        let rows = bound(0).zip(bound(u32::MAX)).map_or(0..0, |(least, greatest)| {
            let start = all.partition_point(|row| key(row) < least);
            // Most ranges are short, so the end is looked for nearby first.
            let near = &all[start..all.len().min(start + 16)];
            let rest = if near.last().is_some_and(|row| key(row) > greatest) {
                near
            } else {
                &all[start..]
            };
            start..start + rest.partition_point(|row| key(row) <= greatest)
        });
        Self { loaded, order, rows, versions, last_column }
    }
}

fn key(row: &PackedRow) -> u128 {
    u128::from(row[0]) << 64 | u128::from(row[1]) << 32 | u128::from(row[2])
}

impl Iterator for Matches {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        let (all, (first, last)) = (&self.loaded.orders[self.order], self.versions);
        let fits = |row: &&PackedRow| {
            row[3] <= last
                && row[4] > first
                && self.last_column.is_none_or(|id| id.0 == i64::from(row[2]))
        };
        let row @ &[a, b, c, ..] = self.rows.by_ref().map(|at| &all[at]).find(fits)?;
        let [s, p, o] = match self.order {
            0 => [a, b, c],
            1 => [c, a, b],
            _ => [c, b, a],
        };
        let triple = [TermId(s.into()), TermId(p.into()), TermId(o.into())];
        Some(Span {
            triple,
            since: row[3],
            until: Some(row[4]).filter(|&until| until != VersionNumber::MAX),
        })
    }
}
