//! Graphs kept in memory, where a look-up costs a tenth of one in SQLite.
//!
//! A graph is loaded once reading it from the file has cost about as much as loading would. So one
//! query never pays much more than it had to, and repeated ones get fast.

use super::rows::Rows;
use super::scan::{ORDERS, Pattern, Span, order_for};
use super::{Generation, GraphId, Result, Snapshot, TermId, Version};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// For all graphs together; about 100 MB.
const MOST_ROWS: usize = 1_500_000;

#[derive(Default)]
pub struct Memory {
    generation: Option<Generation>,
    graphs: FxHashMap<GraphId, Entry>,
}

#[derive(Default)]
struct Entry {
    loaded: Option<Arc<Loaded>>,
    /// In rows: what reading from the file has cost, and what loading would, once that is known.
    spent: usize,
    price: Option<usize>,
}

/// A triple in one of the orders, then `since` and `until`.
type Row = [u32; 5];

pub struct Loaded {
    /// The last version that it knows.
    head: Version,
    orders: [Vec<Row>; 3],
}

impl Memory {
    /// Versions never change, except that a withdrawn one's number is used again.
    pub fn enter(&mut self, generation: Generation) {
        if self.generation.replace(generation) != Some(generation) {
            self.graphs.clear();
        }
    }
}

impl Snapshot {
    /// Notes what a read from the file has cost.
    pub(super) fn charge(&self, graph: GraphId, rows: usize) {
        if let Some(memory) = self.memory() {
            memory.borrow_mut().graphs.entry(graph).or_default().spent += rows;
        }
    }

    pub(super) fn loaded(&self, graph: GraphId, version: Version) -> Result<Option<Arc<Loaded>>> {
        let Some(mut memory) = self.memory().map(|memory| memory.borrow_mut()) else {
            return Ok(None);
        };
        let entry = memory.graphs.entry(graph).or_default();
        match &entry.loaded {
            Some(loaded) if version <= loaded.head => return Ok(Some(Arc::clone(loaded))),
            Some(_) => *entry = Entry::default(),
            None => {}
        }
        if entry.spent <= entry.price.unwrap_or(256) {
            return Ok(None);
        }
        let measure = "SELECT (SELECT size + (SELECT sum(retracted) FROM revisions WHERE graph = id)
                               FROM revisions WHERE graph = id ORDER BY version DESC LIMIT 1),
                              (SELECT max(number) FROM versions WHERE versions.dataset = graphs.dataset)
                       FROM graphs WHERE id = ?";
        let (rows, head): (u32, Version) =
            self.connection().query_row(measure, [graph.0], |row| row.try_into())?;
        let rows = rows as usize;
        if entry.spent <= *entry.price.insert(if rows > MOST_ROWS { usize::MAX } else { rows }) {
            return Ok(None);
        }
        let held =
            memory.graphs.values().filter_map(|entry| Some(entry.loaded.as_ref()?.orders[0].len()));
        if held.sum::<usize>() + rows > MOST_ROWS {
            memory.graphs.clear();
        }
        drop(memory);
        let loaded = self.load(graph, head)?.map(Arc::new);
        let entry = Entry { loaded: loaded.clone(), spent: 0, price: Some(usize::MAX) };
        self.memory().map(|memory| memory.borrow_mut().graphs.insert(graph, entry));
        Ok(loaded)
    }

    /// `None` if an id is too large for a row.
    fn load(&self, graph: GraphId, head: Version) -> Result<Option<Loaded>> {
        let mut rows = Vec::new();
        for span in Rows::new(self, graph, 0..=head, [None; 3]) {
            let Span { triple, since, until } = span?;
            let [Ok(s), Ok(p), Ok(o)] = triple.map(|id| u32::try_from(id.0)) else {
                return Ok(None);
            };
            rows.push([s, p, o, since, until.unwrap_or(Version::MAX)]);
        }
        let orders = ORDERS.map(|[a, b, c]| {
            let mut ordered: Vec<Row> =
                rows.iter().map(|row| [row[a], row[b], row[c], row[3], row[4]]).collect();
            ordered
                .sort_unstable_by_key(|row| (u64::from(row[0]) << 32 | u64::from(row[1]), row[2]));
            ordered
        });
        Ok(Some(Loaded { head, orders }))
    }
}

pub struct Matches {
    loaded: Arc<Loaded>,
    order: usize,
    rows: Range<usize>,
    versions: (Version, Version),
    /// With a subject and an object, the object is filtered for.
    last_column: Option<TermId>,
}

impl Matches {
    pub fn new(loaded: Arc<Loaded>, versions: (Version, Version), mut pattern: Pattern) -> Self {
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

fn key(row: &Row) -> u128 {
    u128::from(row[0]) << 64 | u128::from(row[1]) << 32 | u128::from(row[2])
}

impl Iterator for Matches {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        let (all, (first, last)) = (&self.loaded.orders[self.order], self.versions);
        let fits = |row: &&Row| {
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
            until: Some(row[4]).filter(|&until| until != Version::MAX),
        })
    }
}
