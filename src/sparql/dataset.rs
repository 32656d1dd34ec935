//! Presents the store as a dataset that Oxigraph's query engine can read.

use super::engine_dataset::{Matches, QuadSource, QueryPattern, QueryQuad};
use super::overlay::Overlay;
use super::terms::{QueryTerm, QueryTriple, TermConverter};
use crate::rdf::skolem::Skolems;
use crate::rdf::{Graph, is_default_graph};
use crate::sorting::SharedSort;
use crate::store::{GraphAt, Layer, Merged, Pattern, Scan, Span, StoreError, TermId};
use oxigraph::model::{NamedNode, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::QueryDataset;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// The graphs that a query can read.
#[derive(Debug, Default)]
pub struct QueryGraphs {
    /// The stored graphs whose union is the default graph. Each [`Layer`] is one graph at one
    /// version, optionally without the triples of a second graph.
    pub default: Vec<Layer>,
    /// Further triples of the default graph, which are held only in memory and not in the store.
    pub unstored: Graph,
    /// Each named graph's IRI, with the stored graph and version that it stands for. The
    /// [`RevisionPart`] says whether it has all of that version's triples, or only the added or the
    /// removed ones.
    pub named: Vec<(NamedNode, RevisionPart, GraphAt)>,
    /// The skolem IRIs to show in place of stored blank nodes. With `None`, they stay blank nodes.
    pub skolems: Option<Skolems>,
}

/// Selects all the triples of a graph at a version, or only those that the version added
/// (`Asserted`) or removed (`Retracted`).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RevisionPart {
    Whole,
    Asserted,
    Retracted,
}

/// The unstored changes to each graph, by the graph's name. The key `None` is the default graph.
pub type Overlays = BTreeMap<Option<NamedNode>, Overlay>;

/// A named graph of the dataset. Its triples come from the store, from an [`Overlay`] of unstored
/// changes, or from both.
struct DatasetGraph<'a> {
    iri: &'a NamedNode,
    name: QueryTerm,
    stored: Option<(RevisionPart, GraphAt)>,
    overlay: Option<&'a Overlay>,
}

/// The RDF dataset that one query or update operation is evaluated against.
///
/// It combines the stored graphs of a [`QueryGraphs`] with the unstored changes to them
/// ([`Overlays`]), and is restricted by any `FROM` or `USING` clause. Oxigraph's engine asks it for
/// the quads that match each pattern.
pub struct Dataset<'a> {
    terms: TermConverter<'a>,
    layers: Vec<Layer>,
    overlay: Option<&'a Overlay>,
    /// The graphs that `FROM` names, whose union is the default graph. This is used instead of
    /// `layers` if one of them cannot be read straight from the store, for example because it has
    /// unstored changes.
    merged: Vec<DatasetGraph<'a>>,
    /// The named graphs. Those with unstored changes come first. The rest are sorted by stored
    /// graph, [`RevisionPart`] and version, so that the versions of one stored graph are adjacent
    /// and can be read in one scan.
    named: Vec<DatasetGraph<'a>>,
    /// The index in `named` of each graph, by its name.
    positions: FxHashMap<QueryTerm, usize>,
    /// For each predicate that has been looked up, the stored graphs in `layers` in which it
    /// occurs. Most graphs have few predicates, so a look-up by predicate can skip most graphs.
    by_predicate: RefCell<FxHashMap<TermId, Vec<Layer>>>,
}

impl<'a> Dataset<'a> {
    /// Builds the dataset. The `FROM` or `USING` clause, given as `from`, is applied here and not
    /// by Oxigraph's engine, because the engine would repeat a triple that two graphs share.
    pub fn new(
        terms: TermConverter<'a>,
        graphs: &'a QueryGraphs,
        overlays: &'a Overlays,
        from: Option<&QueryDataset>,
    ) -> Result<Self, StoreError> {
        let mut all = BTreeMap::<&NamedNode, (_, _)>::new();
        for (iri, part, at) in &graphs.named {
            all.insert(iri, (Some((*part, *at)), None));
        }
        for (name, overlay) in overlays {
            if let Some(iri) = name {
                all.entry(iri).or_default().1 = Some(overlay);
            }
        }
        let among = |iris: Option<&Vec<NamedNode>>| {
            let chosen = all.iter().filter(|(iri, _)| iris.is_none_or(|iris| iris.contains(iri)));
            let named = chosen.map(|(&iri, &(stored, overlay))| {
                Ok(DatasetGraph {
                    iri,
                    name: terms.internalize(iri.clone().into())?,
                    stored,
                    overlay,
                })
            });
            named.collect::<Result<Vec<_>, StoreError>>()
        };
        let mut named = among(from.and_then(|from| from.named.as_ref()))?;
        named.shared_sort_by_key(|graph| {
            let stored = graph.stored.map(|(part, at)| (at.graph, part, at.version));
            (graph.overlay.is_none(), stored)
        });
        let from = from
            .filter(|from| !matches!(&from.default[..], [iri] if is_default_graph(iri.as_str())));
        let mut dataset = Self {
            terms,
            layers: graphs.default.clone(),
            overlay: if from.is_none() { overlays.get(&None) } else { None },
            merged: Vec::new(),
            positions: named.iter().enumerate().map(|(at, g)| (g.name.clone(), at)).collect(),
            named,
            by_predicate: RefCell::default(),
        };
        if let Some(from) = from {
            let chosen = among(Some(&from.default))?;
            let layers: Option<Vec<Layer>> = chosen.iter().map(DatasetGraph::as_layer).collect();
            match layers {
                Some(layers) => dataset.layers = layers,
                None => {
                    dataset.layers = Vec::new();
                    dataset.merged = chosen;
                }
            }
        }
        Ok(dataset)
    }

    /// Returns a reader that matches patterns directly in the store, for a named graph or, if
    /// `name` is `None`, for the default graph. Returns `None` if the graph cannot be read in that
    /// way, for example because it has unstored changes.
    pub fn merged(&self, name: Option<&QueryTerm>) -> Result<Option<Merged<'a>>, StoreError> {
        let named = name.and_then(|name| self.named[*self.positions.get(name)?].as_layer());
        match named {
            Some(layer) => Merged::new(self.terms.snapshot, &[layer]),
            None if name.is_none() && self.merged.is_empty() && self.overlay.is_none() => {
                Merged::new(self.terms.snapshot, &self.layers)
            }
            None => Ok(None),
        }
    }

    pub fn names(&self) -> Vec<NamedNode> {
        self.named.iter().map(|graph| graph.iri.clone()).collect()
    }

    /// Returns whether an IRI is a subject or an object in the default graph.
    pub fn has_node(&'a self, iri: &NamedNode) -> bool {
        self.terms.internalize(iri.clone().into()).is_ok_and(|term| {
            let patterns = [[Some(&term), None, None], [None, None, Some(&term)]];
            patterns.into_iter().any(|wanted| self.in_default(wanted).next().is_some())
        })
    }

    /// Returns the triples of the named graph, or of the default graph if `name` is `None`.
    pub fn triples(
        &'a self,
        name: Option<&QueryTerm>,
    ) -> impl Iterator<Item = Result<QueryTriple, StoreError>> + use<'a> {
        let quads = self.quads([None; 3], Some(name));
        quads.map(|quad| quad.map(|quad| [quad.subject, quad.predicate, quad.object]))
    }

    /// Returns whether a graph name is one of the IRIs that stand for the default graph.
    fn means_default(&self, name: &QueryTerm) -> bool {
        match self.terms.externalize(name.clone()) {
            Ok(Term::NamedNode(iri)) => is_default_graph(iri.as_str()),
            _ => false,
        }
    }

    fn in_default(&'a self, wanted: QueryPattern<'_>) -> Matches<'a, QueryQuad> {
        if !self.merged.is_empty() {
            let mut seen = FxHashSet::default();
            let all: Vec<_> =
                self.merged.chunks(1).map(|graph| self.in_named(wanted, graph)).collect();
            let quads = all.into_iter().flatten();
            return Box::new(quads.filter_map(move |found| match found {
                Ok(QueryQuad { subject, predicate, object, .. }) => {
                    let triple = [subject, predicate, object];
                    seen.insert(triple.clone()).then(|| Ok(quad(triple, None)))
                }
                Err(error) => Some(Err(error)),
            }));
        }
        let stored = match stored_pattern(wanted).map(|pattern| self.in_layers(pattern)) {
            None => Box::new(std::iter::empty()),
            Some(found) => found.unwrap_or_else(|error| Box::new([Err(error)].into_iter())),
        };
        overlaid(stored, self.overlay, wanted, None)
    }

    fn in_layers(&self, pattern: Pattern) -> Result<Matches<'a, QueryQuad>, StoreError> {
        let snapshot = self.terms.snapshot;
        let mut known = self.by_predicate.borrow_mut();
        let is_unknown =
            |predicate: &TermId| self.layers.len() > 1 && !known.contains_key(predicate);
        if let Some(predicate) = pattern[1].filter(is_unknown) {
            let holds =
                |graph: GraphAt| snapshot.has_match(&[graph.into()], [None, Some(predicate), None]);
            let mut layers = Vec::new();
            for &Layer { graph, except } in &self.layers {
                if holds(graph)? {
                    let except = match except {
                        Some(except) if holds(except)? => Some(except),
                        _ => None,
                    };
                    layers.push(Layer { graph, except });
                }
            }
            known.insert(predicate, layers);
        }
        let layers = pattern[1].and_then(|predicate| known.get(&predicate)).unwrap_or(&self.layers);
        if let [Layer { graph: at, except: None }] = layers[..] {
            let of_span = |Span { triple: [s, p, o], .. }| {
                quad([QueryTerm::Stored(s), QueryTerm::Stored(p), QueryTerm::Stored(o)], None)
            };
            return Ok(match snapshot.scan(at.graph, at.version..=at.version, pattern) {
                Scan::Memory(spans) => Box::new(spans.map(move |span| Ok(of_span(span)))),
                spans => Box::new(spans.map(move |span| span.map(of_span))),
            });
        }
        let triples = snapshot.union(layers, pattern);
        Ok(Box::new(triples.map(|triple| Ok(quad(triple?.map(QueryTerm::Stored), None)))))
    }

    fn in_named(
        &'a self,
        wanted: QueryPattern<'_>,
        graphs: &'a [DatasetGraph<'a>],
    ) -> Matches<'a, QueryQuad> {
        let source = |graph: &DatasetGraph<'_>| graph.stored.map(|(part, at)| (part, at.graph));
        let groups = graphs.chunk_by(move |a, b| a.overlay.is_none() && source(a) == source(b));
        let wanted = wanted.map(Option::<&_>::cloned);
        Box::new(groups.flat_map(move |group| {
            let wanted = wanted.each_ref().map(Option::as_ref);
            let stored = stored_pattern(wanted).and_then(|pattern| self.in_group(pattern, group));
            let stored = stored.unwrap_or_else(|| Box::new(std::iter::empty()));
            overlaid(stored, group[0].overlay, wanted, Some(&group[0].name))
        }))
    }

    /// Matches a pattern in a group of named graphs that are versions of one stored graph. A single
    /// scan serves the whole group.
    fn in_group(
        &self,
        pattern: Pattern,
        group: &'a [DatasetGraph<'a>],
    ) -> Option<Matches<'a, QueryQuad>> {
        let (part, first) = group.first()?.stored?;
        let (_, last) = group.last()?.stored?;
        let before = move |version| {
            group.partition_point(|graph| graph.stored.is_some_and(|(_, at)| at.version < version))
        };
        let holders = move |Span { since, until, .. }| match part {
            RevisionPart::Whole => before(since)..until.map_or(group.len(), before),
            RevisionPart::Asserted => before(since)..before(since + 1),
            RevisionPart::Retracted => until.map_or(0..0, |until| before(until)..before(until + 1)),
        };
        let start = first.version - u32::from(part == RevisionPart::Retracted);
        let spans = self.terms.snapshot.scan(first.graph, start..=last.version, pattern);
        Some(Box::new(spans.flat_map(move |span| {
            let found = span.as_ref().ok().copied();
            let quads = found.into_iter().flat_map(move |span| {
                let triple = span.triple.map(QueryTerm::Stored);
                group[holders(span)].iter().map(move |g| Ok(quad(triple.clone(), Some(&g.name))))
            });
            span.err().map(Err).into_iter().chain(quads)
        })))
    }
}

impl DatasetGraph<'_> {
    fn as_layer(&self) -> Option<Layer> {
        let (part, at) = self.stored?;
        (part == RevisionPart::Whole && self.overlay.is_none()).then(|| at.into())
    }
}

/// Converts a pattern to stored ids. Returns `None` if it has a term that the store lacks, since no
/// stored triple can then match.
fn stored_pattern(wanted: QueryPattern<'_>) -> Option<Pattern> {
    let mut pattern = [None; 3];
    for (slot, term) in pattern.iter_mut().zip(wanted) {
        match term {
            Some(QueryTerm::Stored(id)) => *slot = Some(*id),
            Some(QueryTerm::Other(_)) => return None,
            None => {}
        }
    }
    Some(pattern)
}

/// Applies an overlay of unstored changes to the `stored` matches of the pattern `wanted`. The
/// triples that the overlay adds or removes are dropped from `stored`, and the added triples that
/// match the pattern are then appended.
fn overlaid<'a>(
    stored: Matches<'a, QueryQuad>,
    overlay: Option<&'a Overlay>,
    wanted: QueryPattern<'_>,
    name: Option<&'a QueryTerm>,
) -> Matches<'a, QueryQuad> {
    let Some(overlay) = overlay else { return stored };
    let is_decided =
        |q: &QueryQuad| overlay.decides(&[&q.subject, &q.predicate, &q.object].map(Clone::clone));
    let added = overlay.matching(wanted).into_iter().map(move |triple| Ok(quad(triple, name)));
    Box::new(stored.filter(move |found| !found.as_ref().is_ok_and(is_decided)).chain(added))
}

fn quad([subject, predicate, object]: QueryTriple, name: Option<&QueryTerm>) -> QueryQuad {
    QueryQuad { subject, predicate, object, graph_name: name.cloned() }
}

impl<'a> QuadSource<'a> for &'a Dataset<'a> {
    fn quads(
        &self,
        wanted: QueryPattern<'_>,
        graph_name: Option<Option<&QueryTerm>>,
    ) -> Matches<'a, QueryQuad> {
        match graph_name {
            Some(None) => self.in_default(wanted),
            Some(Some(name)) => match self.positions.get(name) {
                Some(&at) => self.in_named(wanted, &self.named[at..=at]),
                None if self.means_default(name) => {
                    let name = name.clone();
                    let named = move |quad| QueryQuad { graph_name: Some(name.clone()), ..quad };
                    Box::new(self.in_default(wanted).map(move |found| found.map(&named)))
                }
                None => Box::new(std::iter::empty()),
            },
            None => self.in_named(wanted, &self.named),
        }
    }

    fn graph_names(&self) -> Matches<'a, QueryTerm> {
        let dataset = *self;
        let is_there = move |graph: &&DatasetGraph<'_>| {
            graph.overlay.is_none() || dataset.triples(Some(&graph.name)).next().is_some()
        };
        Box::new(self.named.iter().filter(is_there).map(|graph| Ok(graph.name.clone())))
    }

    fn internalize(&self, term: Term) -> Result<QueryTerm, StoreError> {
        self.terms.internalize(term)
    }

    fn externalize(&self, term: QueryTerm) -> Result<Term, StoreError> {
        self.terms.externalize(term)
    }
}
