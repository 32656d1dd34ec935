//! Counts a pattern's matches in a [segment](super::segment), for a query that wants only the counts.
//! Rows that are in memory are added up where they lie, and are not turned into triples.

use super::anchors::Anchors;
use super::index::{PackedRow, leading};
use super::pattern::Pattern;
use super::segment::Segment;
use super::{Result, Snapshot, TermId, VersionNumber};
use rustc_hash::FxHashMap;

/// Numbers of triples, each with the term that those triples share, if they are counted by a term.
pub type Counts = Vec<(Option<TermId>, i64)>;

/// Counts of triples: one for each term that they have at a position, or else one for them all.
pub struct Tally {
    /// The position in a triple by which to count, such as 2 for the object.
    by: Option<usize>,
    counts: FxHashMap<Option<TermId>, i64>,
}

impl Tally {
    pub fn new(by: Option<usize>) -> Self {
        Self { by, counts: FxHashMap::default() }
    }

    /// Adds `count` triples that have the same term as `triple` at the position that is counted by.
    #[inline]
    pub fn add(&mut self, triple: [TermId; 3], count: i64) {
        *self.counts.entry(self.by.map(|position| triple[position])).or_default() += count;
    }

    /// Returns the counts that are above zero, sorted by the ids of their terms.
    pub fn into_counts(self) -> Counts {
        let mut counts = Vec::from_iter(self.counts.into_iter().filter(|&(_, count)| count > 0));
        counts.sort_unstable();
        counts
    }
}

impl Segment {
    /// Adds to `tally` each triple that matches a pattern in one version.
    pub fn tally(
        &self,
        snapshot: &Snapshot,
        version: VersionNumber,
        pattern: Pattern,
        tally: &mut Tally,
    ) -> Result<()> {
        let one_by_one = |pattern, tally: &mut Tally| {
            self.for_each(snapshot, version, pattern, &mut |triple| {
                tally.add(triple, 1);
                Result::Ok(())
            })
        };
        // In the rows that are sorted by predicate and object, the triples of each count must lie
        // side by side.
        let column = match (pattern, tally.by) {
            ([None, None, None], None | Some(1)) => 0,
            ([None, Some(_), None], Some(2)) => 1,
            ([None, Some(_), _], None) => 0,
            _ => return one_by_one(pattern, tally),
        };
        let has_list_version = self.anchors_in(pattern).next().is_some();
        let Some(index) = snapshot.index(self)?.filter(|_| !has_list_version) else {
            return one_by_one(pattern, tally);
        };
        let mut rest = index.by_predicate(pattern[1], pattern[2]);
        while let Some(first) = rest.first() {
            let (same, later) = rest.split_at(leading(rest, |row| row[column] == first[column]));
            let triple = [first[2], first[0], first[1]].map(|id| TermId(id.into()));
            if tally.by == Some(2) && triple[2] == TermId::PLACEHOLDER {
                self.tally_list_versions(version, same, tally);
            } else {
                tally
                    .add(triple, same.iter().map(|row| triples(row, &self.anchors, version)).sum());
            }
            rest = later;
        }
        Ok(())
    }

    /// Counts rows by their objects, when those are placeholders for list versions.
    fn tally_list_versions(&self, version: VersionNumber, rows: &[PackedRow], tally: &mut Tally) {
        for &[predicate, _, subject, since, until] in rows {
            for &(_, list_version) in self.anchors.of(since..until.min(version + 1)) {
                tally.add([TermId(subject.into()), TermId(predicate.into()), list_version], 1);
            }
        }
    }
}

/// Returns how many triples of a version a row stands for. A row that successive list versions share
/// stands for one triple about each of them.
#[inline]
fn triples(row: &PackedRow, anchors: &Anchors, version: VersionNumber) -> i64 {
    let &[_, object, subject, since, until] = row;
    if TermId(subject.min(object).into()) == TermId::PLACEHOLDER {
        return anchors.of(since..until.min(version + 1)).len() as i64;
    }
    i64::from(since <= version && version < until)
}
