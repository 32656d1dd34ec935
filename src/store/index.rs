//! An in-memory index of a [segment](super::segment), which is a set of graphs that are read as
//! one. The rows are sorted in three orders, so that a pattern's matches lie in one slice.

use super::pattern::{ORDERS, Pattern, Span};
use super::term_map::TermMap;
use super::{Result, TermId, VersionNumber};
use std::ops::{Deref, Range, RangeInclusive};

/// One row of the index. It has a triple's three term ids, arranged in one of the sort [`ORDERS`].
/// Then come the version that added the triple and the version that removed it. The last is
/// `VersionNumber::MAX` if the triple has not been removed.
pub type PackedRow = [u32; 5];

/// The rows of a segment (a set of graphs that are read as one), sorted in each of the three
/// [`ORDERS`]. The rows of all versions are kept as they are stored. So one index serves every
/// date, and a row that several list versions share is still only one row.
pub struct MemoryIndex {
    orders: [Sorted; 3],
}

/// The rows in one sort order.
struct Sorted {
    rows: Vec<PackedRow>,
    /// For each term in the first column, the start and the end of its rows.
    bounds: TermMap<(u32, u32)>,
}

impl Sorted {
    fn new(mut rows: Vec<PackedRow>) -> Self {
        rows.sort_unstable_by_key(|&[a, b, c, since, _]| {
            (u64::from(a) << 32 | u64::from(b), u64::from(c) << 32 | u64::from(since))
        });
        let mut bounds = TermMap::default();
        let mut start = 0;
        for same in rows.chunk_by(|a, b| a[0] == b[0]) {
            *bounds.entry(TermId(same[0][0].into())) = (start, start + same.len() as u32);
            start += same.len() as u32;
        }
        Self { rows, bounds }
    }

    /// Returns the positions of the rows that start with `terms`. For example,
    /// `[Some(a), Some(b), None]` finds the rows whose first two columns are `a` and `b`. Anything
    /// after the first `None` is ignored. `terms` must be in the order of these rows' columns.
    #[inline]
    fn find(&self, terms: Pattern) -> Range<usize> {
        let Some(first) = terms[0] else { return 0..self.rows.len() };
        let (start, end) = self.bounds.get(first);
        let mut found = start as usize..end as usize;
        for column in [1, 2] {
            let Some(TermId(wanted)) = terms[column] else { break };
            let rows = &self.rows[found.clone()];
            let start = leading(rows, |row| i64::from(row[column]) < wanted);
            let length = leading(&rows[start..], |row| i64::from(row[column]) == wanted);
            found = found.start + start..found.start + start + length;
        }
        found
    }
}

/// Returns how many rows pass a test, given that those rows all come before the others.
#[inline]
pub fn leading(rows: &[PackedRow], passes: impl Fn(&PackedRow) -> bool) -> usize {
    /// Up to this many rows are quicker to read in turn than to search by halves.
    const FEW: usize = 16;

    if rows.get(FEW).is_some_and(&passes) {
        return rows.partition_point(passes);
    }
    rows.iter().take_while(|row| passes(row)).count()
}

impl MemoryIndex {
    /// Builds the index from a scan of about `expected` stored rows. Returns `None` if a term id
    /// does not fit in 32 bits.
    pub fn of(spans: impl Iterator<Item = Result<Span>>, expected: usize) -> Result<Option<Self>> {
        let mut rows = Vec::with_capacity(expected);
        for span in spans {
            let Span { triple, since, until } = span?;
            let [Ok(s), Ok(p), Ok(o)] = triple.map(|id| u32::try_from(id.0)) else {
                return Ok(None);
            };
            rows.push([s, p, o, since, until.unwrap_or(VersionNumber::MAX)]);
        }
        let arranged = |[a, b, c]: [usize; 3]| {
            Sorted::new(rows.iter().map(|row| [row[a], row[b], row[c], row[3], row[4]]).collect())
        };
        let by_predicate = arranged(ORDERS[1]);
        let by_object = arranged(ORDERS[2]);
        Ok(Some(Self { orders: [Sorted::new(rows), by_predicate, by_object] }))
    }

    /// Returns the rows with a predicate, or with a predicate and an object, or else all rows. Their
    /// columns are the predicate, the object and the subject, and they are sorted in that order.
    pub fn by_predicate(&self, predicate: Option<TermId>, object: Option<TermId>) -> &[PackedRow] {
        let sorted = &self.orders[1];
        &sorted.rows[sorted.find([predicate, object, None])]
    }

    /// Returns each term that is the subject of a row.
    pub fn subjects(&self) -> impl Iterator<Item = TermId> {
        self.orders[0].rows.chunk_by(|a, b| a[0] == b[0]).map(|same| TermId(same[0][0].into()))
    }

    pub fn len(&self) -> usize {
        self.orders[0].rows.len()
    }
}

/// An iterator over the rows of an index that match a pattern and hold in at least one version of a
/// given range.
pub struct Matches<I> {
    index: I,
    order: usize,
    rows: Range<usize>,
    /// The first and the last version that are wanted.
    versions: (VersionNumber, VersionNumber),
    /// The object that a row must have, if the pattern binds a subject and an object but no
    /// predicate. No sort order starts with the subject and the object. So all the subject's rows
    /// are read, and compared with this.
    last_column: Option<TermId>,
}

impl<I: Deref<Target = MemoryIndex>> Matches<I> {
    #[inline]
    pub fn new(index: I, versions: RangeInclusive<VersionNumber>, [s, p, o]: Pattern) -> Self {
        let (order, terms) = match (s, p, o) {
            (None, _, Some(_)) => (2, [o, p, s]),
            (None, Some(_), None) => (1, [p, o, s]),
            _ => (0, [s, p, o]),
        };
        let rows = index.orders[order].find(terms);
        let last_column = if s.is_some() && p.is_none() { o } else { None };
        Self { index, order, rows, versions: versions.into_inner(), last_column }
    }
}

impl<I: Deref<Target = MemoryIndex>> Iterator for Matches<I> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        let all = &self.index.orders[self.order].rows;
        let (first, last) = self.versions;
        let fits = |row: &&PackedRow| {
            row[3] <= last
                && row[4] > first
                && self.last_column.is_none_or(|id| id.0 == i64::from(row[2]))
        };
        let &[a, b, c, since, until] = self.rows.by_ref().map(|at| &all[at]).find(fits)?;
        let [s, p, o] = match self.order {
            0 => [a, b, c],
            1 => [c, a, b],
            _ => [c, b, a],
        };
        let triple = [TermId(s.into()), TermId(p.into()), TermId(o.into())];
        Some(Span { triple, since, until: (until != VersionNumber::MAX).then_some(until) })
    }
}
