//! Bringing stored triples into memory.

use super::{GraphAt, GraphId, Layer, Result, Snapshot, TermId, VersionNumber};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Triple};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// Reads triples from a snapshot into in-memory graphs. It translates between the file's term ids
/// and the ids of its own dictionary, and decodes each term only once.
pub struct Loader {
    pub snapshot: Snapshot,
    pub dictionary: Dictionary,
    ids: FxHashMap<TermId, Id>,
    found: IdMap<Option<TermId>>,
}

impl Loader {
    pub fn new(snapshot: Snapshot) -> Self {
        let (dictionary, ids, found) = Default::default();
        Self { snapshot, dictionary, ids, found }
    }

    /// Loads a whole graph. `None` gives an empty graph.
    pub fn graph(&mut self, graph: Option<GraphAt>) -> Result<Graph> {
        let layer = graph.map(Layer::from);
        self.matching(layer.as_slice(), [None; 3])
    }

    pub fn matching(&mut self, layers: &[Layer], pattern: [Option<Id>; 3]) -> Result<Graph> {
        let mut stored = [None; 3];
        for (slot, id) in stored.iter_mut().zip(pattern) {
            let Some(id) = id else { continue };
            let Some(term) = self.find(id)? else { return Ok(Graph::default()) };
            *slot = Some(term);
        }
        let Self { snapshot, dictionary, ids, .. } = self;
        snapshot.union(layers, stored).map(|t| decode(snapshot, dictionary, ids, t?)).collect()
    }

    /// Returns what `versions` changed in a graph. Each item holds the version's number, true for
    /// an addition or false for a removal, and the triple.
    pub fn changes(
        &mut self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
    ) -> Result<Vec<(VersionNumber, bool, Triple)>> {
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

    /// Adds what is said about each blank node that `triples` lead to and do not describe.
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
    ids: &mut FxHashMap<TermId, Id>,
    [s, p, o]: [TermId; 3],
) -> Result<Triple> {
    let mut id = |term: TermId| -> Result<Id> {
        if let Some(&id) = ids.get(&term) {
            return Ok(id);
        }
        let intern = |key: &str| dictionary.intern_key(key);
        // A reader that keeps graphs in memory will meet the term again, so it caches the key.
        let id = match snapshot.keeps_graphs() {
            true => snapshot.with_key(term, intern)?,
            false => snapshot.read_key(term, intern)?,
        };
        ids.insert(term, id);
        Ok(id)
    };
    Ok(Triple::new(id(s)?, id(p)?, id(o)?))
}
