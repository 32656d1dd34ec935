//! Finding the triples that match a pattern, in one graph or in a union of graphs.

use super::{GraphAt, GraphId, Result, Snapshot, TermId, Version};
use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// Subject, predicate and object; `None` matches anything.
pub type Pattern = [Option<TermId>; 3];

/// A triple with the versions in which it holds.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub triple: [TermId; 3],
    pub since: Version,
    pub until: Option<Version>,
}

/// One part of a union: a graph, less another.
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

/// Each index's column order, as positions in a triple.
const ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [1, 2, 0], [2, 0, 1]];

/// The statement for each index and each number of bound columns.
static SELECTS: LazyLock<[[String; 4]; 3]> = LazyLock::new(|| {
    let tables = ["quads NOT INDEXED", "quads INDEXED BY quads_pos", "quads INDEXED BY quads_osp"];
    std::array::from_fn(|index| {
        std::array::from_fn(|bound| {
            let [a, b, c] = ORDERS[index].map(|position| ["s", "p", "o"][position]);
            let (columns, values) = ([a, b, c, "since"], ["?2", "?3", "?4", "?5"]);
            let equal: String =
                (0..bound).map(|at| format!(" AND {} = {}", columns[at], values[at])).collect();
            format!(
                "SELECT s, p, o, since, until FROM {} WHERE graph = ?1{equal} AND ({}) > ({}) \
                 AND +since <= ?6 AND (until IS NULL OR until > ?7) ORDER BY {a}, {b}, {c}, since",
                tables[index],
                columns[bound..].join(", "),
                values[bound..].join(", "),
            )
        })
    })
});

/// The index whose leading columns are those that the pattern binds.
fn index_for(pattern: Pattern) -> usize {
    match pattern {
        [None, Some(_), _] => 1,
        [_, None, Some(_)] => 2,
        _ => 0,
    }
}

/// Reads rows in growing batches, holding no statement open in between, so that any number of
/// scans can be interleaved and one that is abandoned early costs little.
pub struct Scan<'a> {
    snapshot: &'a Snapshot,
    graph: GraphId,
    versions: RangeInclusive<Version>,
    pattern: Pattern,
    /// The row after which the next batch starts, or `None` at the end.
    resume: Option<([TermId; 3], Version)>,
    batch: std::vec::IntoIter<Span>,
    batch_size: usize,
}

impl Scan<'_> {
    fn fetch(&mut self, triple: [TermId; 3], since: Version) -> Result<()> {
        let index = index_for(self.pattern);
        let sql = &SELECTS[index][self.pattern.iter().flatten().count()];
        let mut select = self.snapshot.connection().prepare_cached(sql)?;
        let [a, b, c] = ORDERS[index].map(|position| triple[position].0);
        let (first, last) = (self.versions.start(), self.versions.end());
        let rows = select.query_map((self.graph.0, a, b, c, since, last, first), |row| {
            let (s, p, o, since, until) = row.try_into()?;
            Ok(Span { triple: [s, p, o].map(TermId), since, until })
        })?;
        let batch = rows.take(self.batch_size).collect::<rusqlite::Result<Vec<_>>>()?;
        self.resume = batch.get(self.batch_size - 1).map(|last| (last.triple, last.since));
        self.batch = batch.into_iter();
        self.batch_size = (self.batch_size * 4).min(4096);
        Ok(())
    }
}

impl Iterator for Scan<'_> {
    type Item = Result<Span>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.batch.len() == 0 {
            let (triple, since) = self.resume.take()?;
            if let Err(error) = self.fetch(triple, since) {
                return Some(Err(error));
            }
        }
        self.batch.next().map(Ok)
    }
}

/// The set union of some layers. Their scans share an order, so a merge removes the repeats.
pub struct Union<'a> {
    order: [usize; 3],
    layers: Vec<(Peekable<Scan<'a>>, Option<Peekable<Scan<'a>>>)>,
}

impl Union<'_> {
    fn advance(&mut self) -> Result<Option<[TermId; 3]>> {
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

fn peek(scan: &mut Peekable<Scan<'_>>) -> Result<Option<[TermId; 3]>> {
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
    /// The triples of a graph that hold in any of `versions`.
    pub fn scan(
        &self,
        graph: GraphId,
        versions: RangeInclusive<Version>,
        pattern: Pattern,
    ) -> Scan<'_> {
        let resume = Some((pattern.map(|term| term.unwrap_or(TermId(0))), 0));
        let batch = Vec::new().into_iter();
        Scan { snapshot: self, graph, versions, pattern, resume, batch, batch_size: 64 }
    }

    pub fn union(&self, layers: &[Layer], pattern: Pattern) -> Union<'_> {
        let scan = |at: GraphAt| self.scan(at.graph, at.version..=at.version, pattern).peekable();
        Union {
            order: ORDERS[index_for(pattern)],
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
