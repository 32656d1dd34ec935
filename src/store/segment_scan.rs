//! Visits or counts a pattern's matches in a [segment](super::segment), in memory or in the file.

use super::anchors::position_of;
use super::index::Matches;
use super::pattern::{Pattern, Span, replaced};
use super::segment::Segment;
use super::segment_rows::SegmentRows;
use super::statistics::{Counter, Statistics};
use super::{Result, Snapshot, StoreError, TermId, VersionNumber};
use std::ops::RangeInclusive;
use std::sync::PoisonError;

/// The most patterns of one segment whose counts are remembered.
const MOST_REMEMBERED: usize = 4096;

impl Segment {
    /// Calls `visit` on each triple that matches a pattern in one version.
    #[inline]
    pub fn for_each<E: From<StoreError>>(
        &self,
        snapshot: &Snapshot,
        version: VersionNumber,
        pattern: Pattern,
        visit: &mut impl FnMut([TermId; 3]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        // If successive list versions share rows, the scan starts at version 0. A row that only the
        // list versions of releases 2 and 3 share ends at release 4, but its statements about those
        // two list versions stay true.
        let first = if self.anchors.is_empty() { version } else { 0 };
        self.for_each_row(snapshot, first..=version, pattern, |row| {
            let Some(end) = position_of(TermId::PLACEHOLDER, row.triple) else {
                return if row.holds_in(version) { visit(row.triple) } else { Ok(()) };
            };
            let until = row.until.unwrap_or(VersionNumber::MAX).min(version + 1);
            let mut anchors = self.anchors.of(row.since..until).iter();
            anchors.try_for_each(|&(_, anchor)| visit(replaced(row.triple, end, anchor)))
        })?;
        // The pattern's subject or object may be a list version (an anchor). Most statements about
        // a list version are stored with a placeholder instead of its id. So the pattern is looked
        // up again, with the placeholder in that position.
        for (end, anchor, at) in self.anchors_in(pattern).filter(|&(.., at)| at <= version) {
            let ranges = replaced(pattern, end, Some(TermId::PLACEHOLDER));
            self.for_each_row(snapshot, at..=at, ranges, |row| {
                visit(replaced(row.triple, end, anchor))
            })?;
        }
        Ok(())
    }

    /// Calls `visit` on each stored row that matches a pattern and holds in at least one of
    /// `versions`. A row that several list versions share is not expanded, so it still has its
    /// placeholder for the list version.
    #[inline]
    fn for_each_row<E: From<StoreError>>(
        &self,
        snapshot: &Snapshot,
        versions: RangeInclusive<VersionNumber>,
        pattern: Pattern,
        mut visit: impl FnMut(Span) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        match snapshot.index(self)? {
            Some(index) => Matches::new(&**index, versions, pattern).try_for_each(visit),
            None => {
                let mut rows = SegmentRows::new(snapshot.connection(), self, versions, pattern)?;
                rows.try_for_each(|row| visit(row?))
            }
        }
    }

    /// Counts a pattern's matches, reading at most `limit` rows.
    pub fn statistics(
        &self,
        snapshot: &Snapshot,
        pattern: Pattern,
        limit: usize,
    ) -> Result<Statistics> {
        let mut known = self.statistics.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&statistics) = known.get(&(pattern, limit)) {
            return Ok(statistics);
        }
        let mut counter = Counter::new(limit);
        let head = self.head;
        let scan = self.for_each_row(snapshot, head..=head, pattern, |row| {
            let is_range = position_of(TermId::PLACEHOLDER, row.triple).is_some();
            counter.count(row.triple, if is_range { (head + 1 - row.since) as usize } else { 1 })
        });
        let scan = scan.and_then(|()| {
            self.anchors_in(pattern).try_for_each(|(end, anchor, at)| {
                let ranges = replaced(pattern, end, Some(TermId::PLACEHOLDER));
                self.for_each_row(snapshot, at..=at, ranges, |row| {
                    counter.count(replaced(row.triple, end, anchor), 1)
                })
            })
        });
        let anchors = self.anchors.of(0..head + 1).iter().map(|&(_, anchor)| anchor);
        counter.substitute(&TermId::PLACEHOLDER, anchors);
        let statistics = counter.finish(scan)?;
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        known.insert((pattern, limit), statistics);
        Ok(statistics)
    }
}
