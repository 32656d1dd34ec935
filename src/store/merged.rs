//! Reads the union of several stored graphs, in a way that suits a query's many small look-ups.

use super::known_users::Users;
use super::pattern::replaced;
use super::segment::{Segment, SegmentGraph};
use super::statistics::Statistics;
use super::tally::{Counts, Tally};
use super::term_map::TermMap;
use super::{DatasetRowId, Layer, Pattern, Result, Snapshot, StoreError, TermId, VersionNumber};
use std::cell::OnceCell;
use std::sync::Arc;

/// The most vocabularies in which a pattern's matches are counted. The counts for the other
/// vocabularies are estimated from this sample.
const SAMPLED_VOCABULARIES: usize = 8;

/// A pattern, and the position in it of the variable that it shares with another.
pub type JoinSide = (Pattern, usize);

/// The union of some stored graphs, each given as a [`Layer`]. Unlike [`Snapshot::union`], it gives
/// its triples in no sorted order. In return it looks up a pattern only in the vocabularies that
/// use the pattern's terms, and reads all of a vocabulary's graphs with one look-up.
pub struct Merged<'a> {
    snapshot: &'a Snapshot,
    /// The graphs of the union, grouped by vocabulary and sorted by the vocabulary's row id.
    parts: Vec<VocabularyLayers>,
}

/// Those graphs of a [`Merged`] union that belong to one vocabulary. If the whole union is a single
/// graph, that graph may belong to an ordinary dataset, and `vocabulary` is then `None`.
struct VocabularyLayers {
    vocabulary: Option<DatasetRowId>,
    version: VersionNumber,
    graphs: Vec<SegmentGraph>,
    segment: OnceCell<Arc<Segment>>,
}

impl<'a> Merged<'a> {
    /// Makes the union of the stored graphs in `layers`, grouping them by vocabulary. Returns
    /// `None` if they cannot be read in that way, as when they include two versions of one
    /// vocabulary. It also returns `None` for several vocabularies in a file of storage format 1,
    /// which does not record which vocabularies use each term.
    pub fn new(snapshot: &'a Snapshot, layers: &[Layer]) -> Result<Option<Self>> {
        let vocabularies = snapshot.vocabularies_of_graphs()?;
        let mut parts = Vec::<VocabularyLayers>::new();
        let mut is_regular = true;
        for &Layer { graph: at, except } in layers {
            let vocabulary = vocabularies.get(&at.graph).copied();
            let graph = (at.graph, except.map(|except| except.graph));
            is_regular &= except.is_none_or(|except| except.version == at.version);
            match parts.last_mut() {
                Some(last)
                    if vocabulary.is_some()
                        && (last.vocabulary, last.version) == (vocabulary, at.version) =>
                {
                    last.graphs.push(graph)
                }
                _ => parts.push(VocabularyLayers {
                    vocabulary,
                    version: at.version,
                    graphs: vec![graph],
                    segment: OnceCell::new(),
                }),
            }
        }
        parts.sort_by_key(|part| part.vocabulary);
        let can_route = |pair: &[VocabularyLayers]| {
            snapshot.has_format_2()
                && pair[0].vocabulary.is_some()
                && pair[0].vocabulary != pair[1].vocabulary
        };
        is_regular &= parts.windows(2).all(can_route);
        Ok(is_regular.then_some(Self { snapshot, parts }))
    }

    /// Calls `visit` once on each triple that matches a pattern.
    #[inline]
    pub fn for_each<E: From<StoreError>>(
        &self,
        pattern: Pattern,
        mut visit: impl FnMut([TermId; 3]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let users = self.users(pattern)?;
        let mut candidates = among(&self.parts, users.as_ref());
        let Some(first) = candidates.next() else { return Ok(()) };
        self.segment(first)?.for_each(self.snapshot, first.version, pattern, &mut visit)?;
        candidates.try_for_each(|part| self.for_each_unseen(part, pattern, &mut visit))
    }

    /// Calls `visit` on each match in one vocabulary that no earlier vocabulary has too.
    #[inline]
    fn for_each_unseen<E: From<StoreError>>(
        &self,
        part: &VocabularyLayers,
        pattern: Pattern,
        visit: &mut impl FnMut([TermId; 3]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        // Several vocabularies can have the same triple only if they all use its subject. `unshared`
        // is the last subject that was found to be in just one vocabulary, so its other triples need
        // no check.
        let mut unshared = None;
        self.segment(part)?.for_each(self.snapshot, part.version, pattern, &mut |triple| {
            if unshared != Some(triple[0]) {
                match self.snapshot.users_of(triple[0])? {
                    users @ Users::Many(_) if self.is_in_earlier_part(part, &users, triple)? => {
                        return Ok(());
                    }
                    Users::Many(_) => {}
                    _ => unshared = Some(triple[0]),
                }
            }
            visit(triple)
        })
    }

    /// Counts a pattern's matches, for each term that they have at the position `by`, or else all
    /// together. The counts are sorted by the ids of the terms.
    pub fn tally(&self, pattern: Pattern, by: Option<usize>) -> Result<Counts> {
        let mut tally = Tally::new(by);
        let users = self.users(pattern)?;
        for (position, part) in among(&self.parts, users.as_ref()).enumerate() {
            let segment = self.segment(part)?;
            let shared_subjects = match position {
                0 => Some(&[][..]),
                _ if pattern[0].is_some() => None,
                _ => self.shared_subjects(segment)?,
            };
            let Some(shared_subjects) = shared_subjects else {
                self.for_each_unseen(part, pattern, &mut |triple| {
                    tally.add(triple, 1);
                    Result::Ok(())
                })?;
                continue;
            };
            // All the vocabulary's matches are counted, and those that an earlier vocabulary has too
            // are then taken off again.
            segment.tally(self.snapshot, part.version, pattern, &mut tally)?;
            for &subject in shared_subjects {
                let users = self.snapshot.users_of(subject)?;
                let of_subject = replaced(pattern, 0, Some(subject));
                segment.for_each(self.snapshot, part.version, of_subject, &mut |triple| {
                    if self.is_in_earlier_part(part, &users, triple)? {
                        tally.add(triple, -1);
                    }
                    Result::Ok(())
                })?;
            }
        }
        Ok(tally.into_counts())
    }

    /// Counts the solutions of two joined patterns, as [`Merged::tally`] counts those of one. `by` is
    /// a position in the second. Each pattern is read once, with no look-up for each match. Returns
    /// `None` if the second has so many more matches that look-ups are quicker.
    pub fn tally_join(
        &self,
        [(first, in_first), (second, in_second)]: [JoinSide; 2],
        by: Option<usize>,
    ) -> Result<Option<Counts>> {
        /// A look-up costs about as much as reading this many rows in turn.
        const ROWS_PER_LOOK_UP: usize = 8;

        let mut weights = TermMap::<i64>::default();
        let mut matches = 0;
        self.for_each(first, |triple| {
            *weights.entry(triple[in_first]) += 1;
            matches += 1;
            Result::Ok(())
        })?;
        let most_rows = (matches * ROWS_PER_LOOK_UP).next_power_of_two();
        if self.statistics(second, most_rows)?.triples >= most_rows as f64 {
            return Ok(None);
        }
        let mut tally = Tally::new(by);
        self.for_each(second, |triple| {
            tally.add(triple, weights.get(triple[in_second]));
            Result::Ok(())
        })?;
        Ok(Some(tally.into_counts()))
    }

    /// Returns the subjects of a segment that several vocabularies use, or `None` if the segment is
    /// not in memory.
    fn shared_subjects<'s>(&self, segment: &'s Segment) -> Result<Option<&'s [TermId]>> {
        if let Some(known) = segment.shared_subjects.get() {
            return Ok(Some(known));
        }
        let Some(index) = self.snapshot.index(segment)? else { return Ok(None) };
        let list_versions = segment.anchors.of(0..VersionNumber::MAX).iter().map(|&(_, term)| term);
        let is_ordinary = |&term: &TermId| {
            term != TermId::PLACEHOLDER && segment.anchors.version_of(term).is_none()
        };
        let mut shared = Vec::new();
        for subject in index.subjects().filter(is_ordinary).chain(list_versions) {
            if self.snapshot.users_of(subject)?.as_slice().len() > 1 {
                shared.push(subject);
            }
        }
        Ok(Some(segment.shared_subjects.get_or_init(|| shared)))
    }

    /// Estimates a pattern's matches, reading at most `limit` rows of each vocabulary.
    pub fn statistics(&self, pattern: Pattern, limit: usize) -> Result<Statistics> {
        let users = self.users(pattern)?;
        let candidates: Vec<&VocabularyLayers> = among(&self.parts, users.as_ref()).collect();
        let step = candidates.len().div_ceil(SAMPLED_VOCABULARIES).max(1);
        let sample = candidates.iter().step_by(step);
        let weight = candidates.len() as f64 / sample.len() as f64;
        let mut total = Statistics::default();
        for part in sample {
            total.add(self.segment(part)?.statistics(self.snapshot, pattern, limit)?, weight);
        }
        Ok(total)
    }

    /// Returns the only vocabularies that can have a match for a pattern. They are those that use
    /// its subject, or if that is unbound its object, or failing that its predicate. Returns `None`
    /// if the pattern binds no term, or if the union covers at most one vocabulary anyway.
    #[inline]
    fn users(&self, [s, p, o]: Pattern) -> Result<Option<Users>> {
        if self.parts.len() <= 1 {
            return Ok(None);
        }
        s.or(o).or(p).map(|term| self.snapshot.users_of(term)).transpose()
    }

    /// Whether the triple has been visited already, because another vocabulary has it too and is
    /// read before the vocabulary `part`. `users` are the vocabularies that use the triple's
    /// subject.
    fn is_in_earlier_part(
        &self,
        part: &VocabularyLayers,
        users: &Users,
        triple: [TermId; 3],
    ) -> Result<bool> {
        let of_object = self.snapshot.users_of(triple[2])?;
        let users =
            if of_object.as_slice().len() < users.as_slice().len() { &of_object } else { users };
        let mut is_found = false;
        for other in
            among(&self.parts, Some(users)).take_while(|other| other.vocabulary < part.vocabulary)
        {
            self.segment(other)?.for_each(
                self.snapshot,
                other.version,
                triple.map(Some),
                &mut |_| {
                    is_found = true;
                    Result::Ok(())
                },
            )?;
            if is_found {
                break;
            }
        }
        Ok(is_found)
    }

    #[inline]
    fn segment<'p>(&self, part: &'p VocabularyLayers) -> Result<&'p Segment> {
        if let Some(segment) = part.segment.get() {
            return Ok(segment);
        }
        let segment = self.snapshot.segment(&part.graphs, part.version)?;
        Ok(part.segment.get_or_init(|| segment))
    }
}

/// Filters `parts`, which has the graphs of each vocabulary, down to the vocabularies listed in
/// `users`. The order is kept. If `users` is `None`, nothing is filtered out.
#[inline]
fn among<'p>(
    parts: &'p [VocabularyLayers],
    users: Option<&'p Users>,
) -> impl Iterator<Item = &'p VocabularyLayers> {
    let all = if users.is_none() { parts } else { &[] };
    let chosen = users.map_or(&[][..], Users::as_slice);
    let part_of = |&user| parts.binary_search_by_key(&Some(user), |part| part.vocabulary).ok();
    all.iter().chain(chosen.iter().filter_map(part_of).map(|at| &parts[at]))
}
