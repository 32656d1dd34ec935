//! Turns [ranges](super::anchors) back into the statements that they stand for, in sorted order. A
//! range is one stored row that makes the same statement about the list versions of several
//! successive releases.

use super::anchors::{Anchors, ENDS, position_of};
use super::pattern::{ORDERS, Pattern, Span, order_for, peek, replaced};
use super::stored_rows::StoredRows;
use super::{GraphId, Result, Snapshot, TermId, VersionNumber};
use std::iter::Peekable;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// A scan of a graph in which successive list versions share rows, called [ranges](super::anchors).
/// It expands each such row into one statement for each list version. So it gives the same results,
/// in the same order, as it would if every statement had a row of its own.
pub struct Expanded<'a> {
    anchors: Arc<Anchors>,
    /// The numbers of the releases to expand for. One stored row can stand for a statement about
    /// the list version of each of several releases. The scan gives only the statements for the
    /// releases in this interval.
    releases: Range<VersionNumber>,
    /// The earliest version of the stored graph that the scan covers. A row that holds a single
    /// statement (one that is not a range) is skipped if that statement was removed in or before
    /// this version.
    first: VersionNumber,
    order: [usize; 3],
    /// The stored rows that match the pattern. If the pattern leaves the subject or the object
    /// unbound, they include the rows that have a placeholder there for a list version.
    rows: Peekable<StoredRows<'a>>,
    /// The iterators that are expanding [ranges](super::anchors) (rows that several list versions
    /// share) into statements. Each is paired with its next statement, which has been read ahead.
    expansions: Vec<(Span, Expansion<'a>)>,
}

type Expansion<'a> = Box<dyn Iterator<Item = Result<Span>> + 'a>;

/// Makes one statement from `range`, a stored row that the list versions of several releases share.
/// The row has a placeholder at the position `end` (0 for the subject, 2 for the object). That is
/// replaced by `anchor`, the list version of the release `since`. The statement holds in that
/// release and in all later ones.
fn statement(range: Span, end: usize, since: VersionNumber, anchor: TermId) -> Span {
    Span { triple: replaced(range.triple, end, anchor), since, until: None }
}

impl<'a> Expanded<'a> {
    /// Starts a scan. One stored row can stand for a statement about the list version of each of
    /// several releases. The scan leaves out those for the releases before `first_release`.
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
            // The scan starts at version 0, in order to find shared rows that have ended. A row
            // that only the list versions of releases 2 and 3 share ends at release 4, but its
            // statements about those two list versions stay true.
            rows: snapshot.stored_rows(graph, 0..=last, pattern).peekable(),
            expansions: Vec::new(),
        };
        // The pattern's subject or object may be a list version (an anchor). Most statements about
        // a list version are stored with a placeholder instead of its id. So the pattern is looked
        // up again, with the placeholder in that position.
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

    /// Reads the next statement from an iterator that is expanding stored rows, and keeps both in
    /// `self.expansions`. An iterator that has no statement left is dropped.
    fn resume(&mut self, mut expansion: Expansion<'a>) -> Result<()> {
        if let Some(next) = expansion.next().transpose()? {
            self.expansions.push((next, expansion));
        }
        Ok(())
    }

    /// Starts to expand the stored row `first` into one statement for each list version that shares
    /// it. The row has a placeholder for the list version at the position `end`.
    ///
    /// The following rows are expanded together with `first` if they equal it in every sort column
    /// up to and including the placeholder's. This keeps the output sorted, because the statements
    /// of all these rows about one list version must come before any about the next.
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
            // This merges the stored rows with the statements that are expanded from them, in
            // sorted order. The placeholder for a list version has the smallest id. So a row with
            // the placeholder is always read before any of its statements is due to be returned.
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
