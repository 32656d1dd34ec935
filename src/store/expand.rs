//! Turns [ranges](super::anchors) back into the statements that they stand for, in sorted order.

use super::anchors::{Anchors, ENDS, position_of};
use super::pattern::{ORDERS, Pattern, Span, order_for, peek, replaced};
use super::stored_rows::StoredRows;
use super::{GraphId, Result, Snapshot, TermId, VersionNumber};
use std::iter::Peekable;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// A scan of a graph that has anchors. It gives the same spans, in the same order, as it would if
/// every statement had a row of its own.
pub struct Expanded<'a> {
    anchors: Arc<Anchors>,
    /// The releases whose anchors are wanted.
    releases: Range<VersionNumber>,
    /// The first version that the scan is about. An ordinary row that no longer holds in this
    /// version is left out.
    first: VersionNumber,
    order: [usize; 3],
    /// The stored rows that match the pattern. They include ranges if the pattern leaves the
    /// subject or the object unbound.
    rows: Peekable<StoredRows<'a>>,
    /// The iterators that are turning ranges into statements, each with the next statement that it
    /// has given.
    expansions: Vec<(Span, Expansion<'a>)>,
}

type Expansion<'a> = Box<dyn Iterator<Item = Result<Span>> + 'a>;

/// Returns the statement that a range makes about the `anchor` of the release `since`. `end` is the
/// position of the placeholder. The statement holds in that release and in all later ones.
fn statement(range: Span, end: usize, since: VersionNumber, anchor: TermId) -> Span {
    Span { triple: replaced(range.triple, end, anchor), since, until: None }
}

impl<'a> Expanded<'a> {
    /// Starts a scan. It leaves out the statements that ranges make about the anchors of the
    /// releases before `first_release`.
    pub(super) fn new(
        snapshot: &'a Snapshot,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
        first_release: VersionNumber,
    ) -> Result<Self> {
        let (first, last) = versions.into_inner();
        let mut scan = Self {
            anchors: snapshot.anchors(graph)?,
            releases: first_release..last.saturating_add(1),
            first,
            order: ORDERS[order_for(pattern)],
            // Rows are read from version 0 on, because the statements that a range stands for still
            // hold after the range has ended.
            rows: snapshot.stored_rows(graph, 0..=last, pattern).peekable(),
            expansions: Vec::new(),
        };
        // If the pattern names an anchor, the ranges that match have the placeholder in that
        // position, and need a look-up of their own.
        for end in ENDS {
            if let Some(anchor) = pattern[end]
                && let Some(at) = scan.anchors.version_of(anchor)
                && scan.releases.contains(&at)
            {
                let pattern = replaced(pattern, end, Some(TermId::PLACEHOLDER));
                let ranges = snapshot.stored_rows(graph, at..=at, pattern);
                scan.resume(Box::new(
                    ranges.map(move |range| Ok(statement(range?, end, at, anchor))),
                ))?;
            }
        }
        Ok(scan)
    }

    /// Takes an expansion's next statement and adds both to `expansions`. An expansion that has no
    /// statement left is dropped.
    fn resume(&mut self, mut expansion: Expansion<'a>) -> Result<()> {
        if let Some(next) = expansion.next().transpose()? {
            self.expansions.push((next, expansion));
        }
        Ok(())
    }

    /// Starts to expand the range `first`, together with the following ranges that have the same
    /// terms in every column of the sort order up to the placeholder. They must be expanded
    /// together because their statements interleave: these are sorted by anchor first, and then by
    /// range.
    fn expand_from(&mut self, first: Span, end: usize) -> Result<()> {
        let placeholder_column =
            self.order.iter().position(|&position| position == end).unwrap_or(0);
        let leading = &self.order[..=placeholder_column];
        let belongs = |row: &Result<Span>| {
            row.as_ref()
                .is_ok_and(|row| leading.iter().all(|&at| row.triple[at] == first.triple[at]))
        };
        let mut ranges = vec![first];
        while let Some(range) = self.rows.next_if(belongs) {
            ranges.push(range?);
        }
        let Range { start, end: limit } = self.releases;
        let since = ranges.iter().fold(limit, |since, range| since.min(range.since));
        let until = ranges.iter().fold(0, |until, range| until.max(range.until.unwrap_or(limit)));
        let mut anchors = self.anchors.of(since.max(start)..until.min(limit)).to_vec();
        anchors.sort_unstable_by_key(|&(_, term)| term);
        let mut pairs = 0..anchors.len() * ranges.len();
        self.resume(Box::new(std::iter::from_fn(move || {
            pairs.find_map(|pair| {
                let (release, anchor) = anchors[pair / ranges.len()];
                let range = ranges[pair % ranges.len()];
                range.holds_in(release).then(|| Ok(statement(range, end, release, anchor)))
            })
        })))
    }

    fn advance(&mut self) -> Result<Option<Span>> {
        let order = self.order;
        let key = |triple: [TermId; 3]| order.map(|position| triple[position]);
        loop {
            // The placeholder has the smallest id, so a range is always read before any of its
            // statements is due.
            let row = peek(&mut self.rows)?.map(key);
            let heads = self.expansions.iter().map(|(next, _)| key(next.triple));
            if let Some((least, at)) = heads.zip(0..).min()
                && row.is_none_or(|row| least < row)
            {
                let (span, expansion) = self.expansions.swap_remove(at);
                self.resume(expansion)?;
                return Ok(Some(span));
            }
            let Some(row) = self.rows.next().transpose()? else { return Ok(None) };
            match position_of(TermId::PLACEHOLDER, row.triple) {
                Some(end) => self.expand_from(row, end)?,
                None if row.until.is_none_or(|until| until > self.first) => return Ok(Some(row)),
                None => {}
            }
        }
    }
}

impl Iterator for Expanded<'_> {
    type Item = Result<Span>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
