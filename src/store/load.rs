//! Bringing stored triples into memory.

use super::term_map::TermMap;
use super::{
    GraphAt, GraphId, Layer, Pattern, Result, Snapshot, Span, StoreError, TermId, VersionNumber,
};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Triple};
use crate::workers::Deadline;
use std::ops::RangeInclusive;

/// When more triples than this are loaded, their terms are read together in order of id. That is
/// several times quicker than looking up each term.
const MANY_TRIPLES: usize = 256;

/// How many rows are read between two checks of the deadline.
const ROWS_BETWEEN_CHECKS: usize = 4096;

/// A stored statement with the versions in which it holds: from `since` up to but not including
/// `until`.
#[derive(Debug, Clone, Copy)]
pub struct LoadedRow {
    pub triple: Triple,
    pub since: VersionNumber,
    pub until: Option<VersionNumber>,
}

impl LoadedRow {
    pub fn holds_in(&self, version: VersionNumber) -> bool {
        self.since <= version && self.until.is_none_or(|until| version < until)
    }
}

/// Reads triples from a snapshot into in-memory graphs. It translates between the file's term ids
/// and the ids of its own dictionary, and decodes each term only once.
pub struct Loader {
    pub snapshot: Snapshot,
    pub dictionary: Dictionary,
    ids: TermMap<Loading>,
    /// The stored id of each term that has been looked up, or `None` if the file lacks the term.
    found: IdMap<Option<TermId>>,
    /// The time after which loading fails, if there is a limit.
    pub deadline: Option<Deadline>,
}

impl Loader {
    pub fn new(snapshot: Snapshot) -> Self {
        Self {
            snapshot,
            dictionary: Dictionary::default(),
            ids: TermMap::default(),
            found: IdMap::default(),
            deadline: None,
        }
    }

    /// Fails if the deadline has passed.
    pub fn check_deadline(&self) -> Result<()> {
        let checked = self.deadline.as_ref().map_or(Ok(()), Deadline::check);
        checked.map_err(|failure| StoreError::Stopped(Box::new(failure)))
    }

    /// Collects the rows of a scan, unless the deadline passes meanwhile.
    fn collect<T>(&self, scan: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
        self.check_deadline()?;
        let mut rows = Vec::new();
        for row in scan {
            rows.push(row?);
            if rows.len().is_multiple_of(ROWS_BETWEEN_CHECKS) {
                self.check_deadline()?;
            }
        }
        Ok(rows)
    }

    /// Loads all the triples of a stored graph at one version. If `graph` is `None`, the result is
    /// empty.
    pub fn graph(&mut self, graph: Option<GraphAt>) -> Result<Graph> {
        let layer = graph.map(Layer::from);
        self.matching(layer.as_slice(), [None; 3])
    }

    pub fn matching(&mut self, layers: &[Layer], pattern: [Option<Id>; 3]) -> Result<Graph> {
        let Some(pattern) = self.stored_pattern(pattern)? else { return Ok(Graph::default()) };
        let triples = self.collect(self.snapshot.union(layers, pattern))?;
        self.decode_all(triples)
    }

    /// Loads the triples of a graph that match a pattern. Statements about the list versions of
    /// earlier releases are left out if they are stored in [shared rows](super::anchors). Most of
    /// them are, such as the links from a list version to its term versions.
    pub fn matching_without_past_ranges(
        &mut self,
        at: GraphAt,
        pattern: [Option<Id>; 3],
    ) -> Result<Graph> {
        let Some(pattern) = self.stored_pattern(pattern)? else { return Ok(Graph::default()) };
        let spans =
            self.snapshot.scan_from_release(at.graph, at.version..=at.version, pattern, at.version);
        let triples = self.collect(spans.map(|span| Ok(span?.triple)))?;
        self.decode_all(triples)
    }

    /// Translates a pattern from the dictionary's ids to the file's. Returns `None` if the pattern
    /// has a term that the file lacks.
    fn stored_pattern(&mut self, pattern: [Option<Id>; 3]) -> Result<Option<Pattern>> {
        let mut stored = [None; 3];
        for (slot, id) in stored.iter_mut().zip(pattern) {
            let Some(id) = id else { continue };
            let Some(term) = self.find(id)? else { return Ok(None) };
            *slot = Some(term);
        }
        Ok(Some(stored))
    }

    fn decode_all(&mut self, triples: Vec<[TermId; 3]>) -> Result<Graph> {
        if triples.len() > MANY_TRIPLES {
            self.read_together(triples.as_flattened().iter().copied())?;
        }
        let Self { snapshot, dictionary, ids, .. } = self;
        triples.into_iter().map(|triple| decode(snapshot, dictionary, ids, triple)).collect()
    }

    /// Puts those of the `terms` that it lacks into the dictionary, in order of id.
    fn read_together(&mut self, terms: impl Iterator<Item = TermId>) -> Result<()> {
        let Self { snapshot, dictionary, ids, .. } = self;
        let mut unknown = Vec::new();
        for term in terms {
            if let state @ Loading::NotMet = ids.entry(term) {
                *state = Loading::Wanted;
                unknown.push(term);
            }
        }
        unknown.sort_unstable();
        dictionary.reserve(unknown.len());
        snapshot.read_keys(&unknown, |term, key| {
            *ids.entry(term) = Loading::Done(dictionary.intern_key(key));
        })?;
        self.check_deadline()
    }

    /// Returns what `versions` changed in a graph. Each item holds the version's number, true for
    /// an addition or false for a removal, and the triple.
    pub fn changes(
        &mut self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
    ) -> Result<Vec<(VersionNumber, bool, Triple)>> {
        self.check_deadline()?;
        let Self { snapshot, dictionary, ids, .. } = self;
        let mut changes = Vec::new();
        for span in snapshot.scan(graph, versions.start() - 1..=*versions.end(), [None; 3]) {
            let span = span?;
            for (version, adds) in [(Some(span.since), true), (span.until, false)] {
                if let Some(version) = version.filter(|version| versions.contains(version)) {
                    changes.push((version, adds, decode(snapshot, dictionary, ids, span.triple)?));
                }
            }
        }
        Ok(changes)
    }

    /// Loads every row that a graph has had up to the version `at`, as it is stored. In a row that
    /// [list versions share](super::anchors), `placeholder` stands for the list version.
    pub fn rows(&mut self, at: GraphAt, placeholder: Id) -> Result<Vec<LoadedRow>> {
        let spans = self.collect(self.snapshot.stored_rows(at.graph, 0..=at.version, [None; 3]))?;
        *self.ids.entry(TermId::PLACEHOLDER) = Loading::Done(placeholder);
        self.read_together(spans.iter().flat_map(|span| span.triple))?;
        let Self { snapshot, dictionary, ids, .. } = self;
        let row = |Span { triple, since, until }| {
            Ok(LoadedRow { triple: decode(snapshot, dictionary, ids, triple)?, since, until })
        };
        spans.into_iter().map(row).collect()
    }

    /// Returns the number and the list version of each release whose statements about its list
    /// version are in shared rows of a graph, oldest first.
    pub fn anchors(&mut self, at: GraphAt) -> Result<Vec<(VersionNumber, Id)>> {
        let anchors = self.snapshot.anchors(at.graph)?;
        let Self { snapshot, dictionary, ids, .. } = self;
        let decoded =
            |&(release, term)| Ok((release, decode(snapshot, dictionary, ids, [term; 3])?.subject));
        anchors.of(0..at.version + 1).iter().map(decoded).collect()
    }

    /// Empties the dictionary, so that the ids from before mean nothing any more.
    pub fn forget(&mut self) {
        self.dictionary = Dictionary::default();
        self.ids = TermMap::default();
        self.found = IdMap::default();
    }

    /// Completes the descriptions of blank nodes. If a blank node is an object in `triples` but not
    /// yet a subject, the statements about it are added. This is repeated for any blank nodes in
    /// those statements.
    pub fn follow_blank_nodes(
        &mut self,
        layers: &[Layer],
        triples: &mut Vec<Triple>,
    ) -> Result<()> {
        let mut described: IdSet = triples.iter().map(|triple| triple.subject).collect();
        let mut next = 0;
        while let Some(&Triple { object, .. }) = triples.get(next) {
            if self.dictionary.is_blank(object) && described.insert(object) {
                triples.extend(self.matching(layers, [Some(object), None, None])?.iter());
            }
            next += 1;
        }
        Ok(())
    }

    fn find(&mut self, id: Id) -> Result<Option<TermId>> {
        if let Some(&term) = self.found.get(&id) {
            return Ok(term);
        }
        let term = self.snapshot.find_term(self.dictionary.key(id))?;
        self.found.insert(id, term);
        Ok(term)
    }
}

fn decode(
    snapshot: &Snapshot,
    dictionary: &mut Dictionary,
    ids: &mut TermMap<Loading>,
    [s, p, o]: [TermId; 3],
) -> Result<Triple> {
    let mut id = |term: TermId| -> Result<Id> {
        let state = ids.entry(term);
        if let Loading::Done(id) = *state {
            return Ok(id);
        }
        let intern = |key: &str| dictionary.intern_key(key);
        // A connection that keeps graphs in memory serves many queries and will meet the term
        // again. So it reads the term's text with `with_key`, which caches it.
        let id = if snapshot.keeps_graphs() {
            snapshot.with_key(term, intern)?
        } else {
            snapshot.read_key(term, intern)?
        };
        *state = Loading::Done(id);
        Ok(id)
    };
    Ok(Triple::new(id(s)?, id(p)?, id(o)?))
}

/// Whether a stored term has been read into the loader's dictionary yet, and its id there if so.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Loading {
    #[default]
    NotMet,
    /// The term is queued to be read from the file, in one batch with others.
    Wanted,
    Done(Id),
}
