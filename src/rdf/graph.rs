//! A set of triples, sorted so that a subject's statements lie together.

use super::{Dictionary, Digest, Id, IdMap, Triple};
use std::cmp::Ordering;
use std::sync::Arc;

/// An immutable set of triples, whose ids all come from one [`Dictionary`].
///
/// The triples are kept in a vector that is sorted by id, so [`Self::about`] finds a subject's
/// statements by binary search. Build a graph by collecting triples, and derive others from it with
/// [`Self::union`] and [`Self::minus`]. A graph can also hold quads: see [`Dictionary::in_graph`].
/// A clone shares the triples, so it costs nothing.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Graph(Arc<Vec<Triple>>);

impl From<Vec<Triple>> for Graph {
    fn from(mut triples: Vec<Triple>) -> Self {
        // `sort` is used and not `sort_unstable`, because it is quicker on input that consists of a
        // few already sorted stretches, as most input here does.
        triples.sort();
        triples.dedup();
        Self(Arc::new(triples))
    }
}

impl FromIterator<Triple> for Graph {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        Vec::from_iter(triples).into()
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> {
        self.0.iter().copied()
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.0.binary_search(&triple).is_ok()
    }

    /// Returns the statements that have this subject.
    pub fn about(&self, subject: Id) -> Description<'_> {
        let rest = &self.0[self.0.partition_point(|t| t.subject < subject)..];
        // Most subjects have few statements, so a short linear search is tried first. A binary
        // search handles the others, such as a list version, which has a statement for each term.
        let near = rest.iter().take(32).take_while(|t| t.subject == subject).count();
        let length = if near < 32 { near } else { rest.partition_point(|t| t.subject == subject) };
        Description(&rest[..length])
    }

    /// Iterates over the subjects in order of id, each with its statements.
    pub fn descriptions(&self) -> impl Iterator<Item = (Id, Description<'_>)> {
        self.0
            .chunk_by(|a, b| a.subject == b.subject)
            .map(|triples| (triples[0].subject, Description(triples)))
    }

    /// Returns a copy in which every id has been passed through `rename`.
    pub fn renamed(&self, mut rename: impl FnMut(Id) -> Id) -> Self {
        self.iter().map(|triple| triple.map(&mut rename)).collect()
    }

    /// Hashes the graph's statements. The hashes of the triples are added up, so the result does
    /// not depend on the order of the dictionary's ids.
    pub fn digest(&self, dictionary: &Dictionary) -> Digest {
        let mut terms = IdMap::default();
        let of_triple = |triple: Triple| {
            let parts = triple
                .ids()
                .map(|id| *terms.entry(id).or_insert_with(|| Digest::of(dictionary.key(id))));
            u128::from(Digest::of_parts(parts).short())
        };
        Digest::of_parts([self.iter().map(of_triple).sum::<u128>().to_le_bytes()])
    }

    pub fn retain(&mut self, keep: impl FnMut(&Triple) -> bool) {
        Arc::make_mut(&mut self.0).retain(keep);
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.is_empty() {
            return other.clone();
        }
        if other.is_empty() {
            return self.clone();
        }
        Self::of_sorted(merged(self.iter(), other.iter()), self.len() + other.len())
    }

    /// Returns the union of three graphs in one pass, with no intermediate graph in memory.
    pub fn union_of(a: &Self, b: &Self, c: &Self) -> Self {
        Self::of_sorted(merged(merged(a.iter(), b.iter()), c.iter()), a.len() + b.len() + c.len())
    }

    fn of_sorted(triples: impl Iterator<Item = Triple>, most: usize) -> Self {
        let mut all = Vec::with_capacity(most);
        all.extend(triples);
        Self(Arc::new(all))
    }

    pub fn minus(&self, other: &Self) -> Self {
        if other.is_empty() {
            return self.clone();
        }
        let mut others = other.0.iter().peekable();
        let kept = self.iter().filter(|triple| {
            while others.next_if(|&other| other < triple).is_some() {}
            others.peek() != Some(&triple)
        });
        Self(Arc::new(kept.collect()))
    }
}

/// Merges two sorted sequences. A triple that is in both comes once.
fn merged(
    a: impl Iterator<Item = Triple>,
    b: impl Iterator<Item = Triple>,
) -> impl Iterator<Item = Triple> {
    let mut a = a.peekable();
    let mut b = b.peekable();
    std::iter::from_fn(move || match (a.peek(), b.peek()) {
        (Some(first), Some(second)) => match first.cmp(second) {
            Ordering::Less => a.next(),
            Ordering::Equal => a.next().and(b.next()),
            Ordering::Greater => b.next(),
        },
        _ => a.next().or_else(|| b.next()),
    })
}

/// The statements of one subject.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Description<'g>(&'g [Triple]);

impl<'g> Description<'g> {
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(self) -> impl Iterator<Item = Triple> + use<'g> {
        self.0.iter().copied()
    }

    pub fn objects(self, predicate: Id) -> impl Iterator<Item = Id> + Clone + use<'g> {
        let start = self.0.partition_point(|t| t.predicate < predicate);
        self.0[start..].iter().take_while(move |t| t.predicate == predicate).map(|t| t.object)
    }

    /// Returns a value of the predicate. If there are several, which one is returned is arbitrary.
    pub fn object(self, predicate: Id) -> Option<Id> {
        self.objects(predicate).next()
    }

    pub fn has(self, predicate: Id, object: Id) -> bool {
        self.0.binary_search_by_key(&(predicate, object), |t| (t.predicate, t.object)).is_ok()
    }
}
