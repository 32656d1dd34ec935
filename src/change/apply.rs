//! Applying changes to a graph.

use super::{Change, Conflict, Delta, SourceFormat, matching};
use crate::limits::Exceeded;
use crate::rdf::skolem::Skolems;
use crate::rdf::{
    Dictionary, Digest, Graph, Id, IdMap, IdSet, Prefixes, Triple, blank, in_text_order,
};
use oxigraph::model::BlankNodeRef;
use rustc_hash::FxHashSet;

/// A graph to which changes are being applied.
///
/// Create one from the starting graph, call [`Self::apply`] for each change in order, and take the
/// result from [`Self::finish`]. After a conflict, the target must not be used again.
pub struct PatchTarget<'a> {
    dictionary: &'a mut Dictionary,
    triples: FxHashSet<Triple>,
    /// Maps each blank-node label that the graph's file or a patch has used to the node that it
    /// names in `triples`. Canonical labels need no entry.
    aliases: IdMap<Id>,
    /// Whether the graph uses skolem IRIs in place of blank nodes. If it does, the skolem IRIs in
    /// changes stay IRIs, and are not turned back into blank nodes.
    pub is_skolemized: bool,
    /// The skolem IRIs that the graph had before any change was applied. Where a change mentions
    /// one of these, it stays an IRI and is not turned into a blank node.
    skolems: IdSet,
    pub prefixes: Prefixes,
    /// The number of removals whose statement was not in the graph. In a patch, such a removal is
    /// not an error.
    pub absent: usize,
}

impl<'a> PatchTarget<'a> {
    /// Makes a target whose starting graph is `graph`. `labels` are the blank-node labels that are
    /// written in the graph's file, each with its node. A patch may refer to the nodes by these
    /// labels.
    pub fn new(
        dictionary: &'a mut Dictionary,
        graph: &Graph,
        labels: &[(String, Id)],
        prefixes: Prefixes,
    ) -> Result<Self, Exceeded> {
        let ids: IdSet = graph.iter().flat_map(Triple::ids).collect();
        let skolems: IdSet =
            ids.iter().copied().filter(|&id| Skolems::label_in(dictionary, id).is_some()).collect();
        let mut target = Self {
            is_skolemized: !skolems.is_empty() && !ids.iter().any(|&id| dictionary.is_blank(id)),
            aliases: labels
                .iter()
                .map(|(label, node)| (dictionary.intern_blank(label), *node))
                .collect(),
            triples: graph.iter().collect(),
            dictionary,
            skolems,
            prefixes,
            absent: 0,
        };
        target.relabel()?;
        Ok(target)
    }

    pub fn apply(&mut self, change: &Change) -> Result<(), Conflict> {
        let sides = [&change.reference, &change.delta.removed, &change.delta.added];
        let is_blank = |id| self.dictionary.is_blank(id);
        let by_description = change.kind != SourceFormat::RdfPatch
            && sides.iter().flat_map(|side| side.iter()).flat_map(Triple::ids).any(is_blank);
        let graph = if by_description { Some(self.relabel()?) } else { None };
        let [reference, removed, added] = sides.map(|side| side.renamed(|id| self.resolve(id)));
        let mut delta = Delta { removed, added };

        if change.kind == SourceFormat::ChangeSet {
            self.require(change, &reference, "refers to")?;
            self.require(change, &delta.removed, "removes")?;
        }
        if let Some(graph) = graph {
            let pattern = reference.union(&delta.removed);
            let mut nodes =
                matching::find(self.dictionary, &graph, &pattern, &delta).map_err(|failure| {
                    change.conflict(failure.explain(self.dictionary, &self.prefixes))
                })?;
            // The change's blank nodes that matched no node of the graph are new nodes. Each gets a
            // fresh id every time that the change is applied.
            let node = |id| {
                if matching::is_variable(self.dictionary, id) {
                    *nodes.entry(id).or_insert_with(|| self.dictionary.fresh_blank())
                } else {
                    id
                }
            };
            delta = delta.renamed(node);
        }
        for triple in delta.removed.iter() {
            if !self.triples.remove(&triple) {
                self.absent += 1;
            }
        }
        self.triples.extend(delta.added.iter());
        if by_description {
            self.relabel()?;
        }
        for (name, iri) in &change.prefixes {
            let others = self.prefixes.iter().filter(|(other, _)| other != name);
            self.prefixes =
                iri.iter().map(|iri| (name.as_str(), iri.as_str())).chain(others).collect();
        }
        Ok(())
    }

    /// Returns the blank node of the graph that a blank-node label or a skolem IRI in a change
    /// refers to. Any other `id` is returned unchanged.
    fn resolve(&mut self, mut id: Id) -> Id {
        if !self.is_skolemized
            && !self.skolems.contains(&id)
            && let Some(label) = Skolems::label_in(self.dictionary, id).map(str::to_owned)
        {
            id = self.dictionary.intern_blank(&label);
        }
        self.aliases.get(&id).copied().unwrap_or(id)
    }

    /// Fails if one of the statements is not in the graph. `verb` says what the change does with
    /// them, such as "removes", for the message. Statements whose blank nodes have yet to be
    /// identified are skipped, because [`matching::find`] checks them.
    fn require(&self, change: &Change, statements: &Graph, verb: &str) -> Result<(), Conflict> {
        let is_absent = |triple: &Triple| {
            !self.triples.contains(triple)
                && !triple.ids().iter().any(|&id| matching::is_variable(self.dictionary, id))
        };
        let absent: Graph = statements.iter().filter(is_absent).collect();
        let Some(first) = in_text_order(self.dictionary, &absent).first().copied() else {
            return Ok(());
        };
        let prefixes = Prefixes::common_with(self.prefixes.iter());
        let shown = first.ids().map(|id| prefixes.show(self.dictionary, id)).join(" ");
        let more = if absent.len() > 1 {
            format!(" (and {} more)", absent.len() - 1)
        } else {
            String::new()
        };
        Err(change.conflict(format!("it {verb} a statement that is not there: {shown}{more}")))
    }

    /// Gives every blank node its canonical label, and returns the graph. The labels that the nodes
    /// had in files are kept in `aliases`, so that later patches can still use them.
    fn relabel(&mut self) -> Result<Graph, Exceeded> {
        let graph: Graph = self.triples.iter().copied().collect();
        let labels = blank::labels(self.dictionary, &graph)?;
        let known = self.aliases.iter().map(|(&alias, &node)| (alias, node));
        let stated = labels.keys().filter(|&&node| self.is_stated(node)).map(|&node| (node, node));
        self.aliases = known
            .chain(stated)
            .filter_map(|(alias, node)| Some((alias, *labels.get(&node)?)))
            .collect();
        let graph = graph.renamed(|id| labels.get(&id).copied().unwrap_or(id));
        self.triples = graph.iter().collect();
        Ok(graph)
    }

    /// Whether a blank node has a label that was written in a patch. The other blank nodes have
    /// labels that Verbarium made: canonical ones, or temporary ones for nodes that are not yet
    /// matched.
    fn is_stated(&self, node: Id) -> bool {
        !matching::is_variable(self.dictionary, node)
            && !Digest::is_label(self.dictionary.text(node))
    }

    /// Returns the resulting graph, with canonical blank-node labels.
    pub fn finish(&mut self) -> Result<Graph, Exceeded> {
        self.relabel()
    }

    /// Returns the resulting graph. Its blank nodes keep the labels that they had in the graph's
    /// file or in the patches, and do not get canonical ones. This lets a later patch from another
    /// tool refer to the nodes by those labels.
    pub fn finish_with_stated_labels(&mut self) -> Result<Graph, Exceeded> {
        let graph = self.relabel()?;
        let is_kept = |alias: Id| {
            let label = self.dictionary.text(alias);
            !Digest::is_label(label) && BlankNodeRef::new(label).is_ok()
        };
        let kept = self.aliases.iter().filter(|&(&alias, _)| is_kept(alias));
        let names: IdMap<Id> = kept.map(|(&alias, &node)| (node, alias)).collect();
        Ok(graph.renamed(|id| names.get(&id).copied().unwrap_or(id)))
    }
}
