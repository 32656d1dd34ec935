//! The ways to change a dataset. Each edit is reduced here to the triples that it really removes
//! and adds.

use super::{DatasetIris, DatasetVersion, lookup};
use crate::change::{Change, Delta, ParsedFile, patch_ids};
use crate::error::{InvalidRequest, NotFound, Result};
use crate::rdf::skolem::Skolems;
use crate::rdf::{Digest, Graph, GraphName, Id, IdMap, Triple, blank};
use crate::read::Document;
use crate::registry::RegistrySnapshot;
use crate::sparql::GraphUpdate;
use crate::store::{Layer, Revision};
use oxigraph::model::TermRef;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum GraphChoice {
    One(GraphName),
    All,
}

/// A function that works out what a SPARQL update would do to a version.
pub type Evaluate<'a> = &'a dyn Fn(&DatasetVersion) -> Result<Vec<GraphUpdate>>;

pub enum DatasetEdit<'a> {
    Update(Evaluate<'a>),
    Add(&'a GraphChoice, &'a [Document]),
    Replace(&'a GraphChoice, &'a [Document]),
    Delete(&'a GraphName),
    /// Replaces the graph of this name with a copy of the revision that has this id.
    Copy(&'a GraphName, &'a str),
    /// Applies an RDF Patch or a TurtlePatch. The path is used only to name the patch in error
    /// messages.
    Patch(&'a Path, &'a ParsedFile),
}

/// The changes that will make one new version of a dataset.
#[derive(Default)]
pub(super) struct PlannedVersion {
    pub deltas: BTreeMap<GraphName, Delta>,
    pub copy: Option<(GraphName, Revision)>,
    /// The id in the header of the RDF Patch that makes this version, if a patch makes it.
    pub patch: Option<String>,
}

impl PlannedVersion {
    pub fn changes_something(&self) -> bool {
        !self.deltas.is_empty() || self.copy.is_some()
    }
}

/// Whether a triple is in a graph.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Presence {
    Present,
    Absent,
}

/// Maps a graph's name to some triples, each marked as present in that graph or absent from it.
type PendingEdits = BTreeMap<GraphName, FxHashMap<Triple, Presence>>;

/// Collects the triples that an edit adds and removes, and compares them with the dataset's head.
struct EditCollector<'a> {
    snapshot: &'a mut RegistrySnapshot,
    head: &'a DatasetVersion,
    iris: &'a DatasetIris,
    /// Caches the results of [`Self::as_stored`], which maps each IRI, blank node or literal in the
    /// request to the one that is stored for it.
    stored: IdMap<Id>,
    /// Whether a blank-node label, such as `_:b1`, means the same node in every request to this
    /// dataset, as it does in RDF Patch. If not, each label stands for a new node.
    keeps_labels: bool,
    /// The additions and removals that the edit asks for, and that [`Self::step`] has not yet
    /// turned into a version.
    pending: PendingEdits,
    /// The triples that are already known to be present or absent before the edits in `pending`,
    /// and so need not be looked up in the store. When a log of patches is applied, this includes
    /// the triples that its earlier patches added or removed.
    known: PendingEdits,
}

/// Works out the new dataset versions that an edit will make, without storing them. A log of
/// patches makes one version for each patch. Any other edit makes a single version.
pub(super) fn plan(
    snapshot: &mut RegistrySnapshot,
    head: &DatasetVersion,
    edit: &DatasetEdit<'_>,
    iris: &DatasetIris,
) -> Result<Vec<PlannedVersion>> {
    let mut collector = EditCollector {
        snapshot,
        head,
        iris,
        stored: IdMap::default(),
        keeps_labels: false,
        pending: PendingEdits::new(),
        known: PendingEdits::default(),
    };
    match *edit {
        DatasetEdit::Update(evaluate) => {
            for GraphUpdate { graph, triples } in evaluate(head)? {
                for (keys, is_present) in triples {
                    let presence = if is_present { Presence::Present } else { Presence::Absent };
                    let [s, p, o] =
                        keys.map(|key| collector.snapshot.dictionary_mut().intern_key(&key));
                    collector.set_pending(&graph, Triple::new(s, p, o), presence)?;
                }
            }
        }
        DatasetEdit::Add(choice, documents) => collector.add(choice, documents)?,
        DatasetEdit::Replace(choice, documents) => {
            match choice {
                GraphChoice::One(name) => collector.clear(name)?,
                GraphChoice::All => {
                    for name in head.graphs.keys() {
                        collector.clear(name)?;
                    }
                }
            }
            collector.add(choice, documents)?;
        }
        DatasetEdit::Delete(name) if head.lacks_graph(name) => {
            return Err(NotFound::Graph { name: name.clone() }.into());
        }
        DatasetEdit::Delete(name) => collector.clear(name)?,
        DatasetEdit::Copy(name, revision) => return collector.copy(name, revision),
        DatasetEdit::Patch(file, patch) => {
            let changes = patch.changes(file, collector.snapshot.dictionary_mut())?;
            collector.find_by_canonical_labels(&changes)?;
            if let ParsedFile::RdfPatch(_) = patch {
                return collector.log(&changes);
            }
            for change in &changes {
                collector.apply(&change.delta)?;
            }
        }
    }
    Ok(vec![collector.step()?])
}

impl EditCollector<'_> {
    fn set_pending(&mut self, graph: &GraphName, triple: Triple, presence: Presence) -> Result<()> {
        let [s, p, o] = triple.ids().map(|id| self.as_stored(id));
        let stored = Triple::new(s?, p?, o?);
        let dictionary = self.snapshot.dictionary();
        if dictionary.is_blank(stored.predicate) {
            let property = dictionary.term(triple.predicate);
            return Err(InvalidRequest::SkolemAsProperty { property: property.to_string() }.into());
        }

        self.pending.entry(graph.to_owned()).or_default().insert(stored, presence);
        Ok(())
    }

    /// Returns the id to store in place of an IRI, a blank node or a literal from the request. A
    /// new blank node gets a fresh label, and one of this registry's skolem IRIs becomes the blank
    /// node that it stands for. Anything else is unchanged.
    fn as_stored(&mut self, id: Id) -> Result<Id> {
        if let Some(&stored) = self.stored.get(&id) {
            return Ok(stored);
        }
        let snapshot = &mut *self.snapshot;
        let text = snapshot.dictionary().text(id);
        let label = match snapshot.dictionary().term(id) {
            TermRef::Literal(_) => None,
            TermRef::NamedNode(_) => {
                snapshot.records().skolem_label(&self.iris.skolems, text)?.map(str::to_owned)
            }
            TermRef::BlankNode(_) if !self.keeps_labels => Some(blank::random_label()),
            TermRef::BlankNode(_) if blank::is_stored_label(text) => None,
            TermRef::BlankNode(_) => {
                Some(Digest::of_parts([self.head.dataset.id.as_str(), text]).label())
            }
        };
        let stored = label.map_or(id, |label| snapshot.dictionary_mut().intern_blank(&label));
        self.stored.insert(id, stored);
        Ok(stored)
    }

    /// Finds the stored blank nodes that a patch refers to. A patch from `verbarium diff` names
    /// blank nodes by their canonical labels, but a node that was made in a dataset is stored under
    /// a random label.
    fn find_by_canonical_labels(&mut self, changes: &[Change]) -> Result<()> {
        let snapshot = &mut *self.snapshot;
        let sides = changes.iter().flat_map(|change| [&change.delta.removed, &change.delta.added]);
        let labelled = |id| {
            let dictionary = snapshot.dictionary();
            let label = if dictionary.is_blank(id) && Digest::is_label(dictionary.text(id)) {
                dictionary.text(id)
            } else {
                Skolems::label_in(dictionary, id)?
            };
            Some((id, label.to_owned()))
        };
        let named: IdMap<String> =
            sides.flat_map(Graph::iter).flat_map(Triple::ids).filter_map(labelled).collect();
        if named.is_empty() {
            return Ok(());
        }
        let graph = snapshot.load_graph(self.head.graph(&GraphName::Default))?;
        let labels = blank::labels(snapshot.dictionary_mut(), &graph)?;
        let nodes: IdMap<Id> = labels.iter().map(|(&node, &canonical)| (canonical, node)).collect();
        for (id, label) in named {
            let label = snapshot.dictionary_mut().intern_blank(&label);
            if let Some(&node) = nodes.get(&label)
                && !labels.contains_key(&label)
            {
                self.stored.insert(id, node);
            }
        }
        Ok(())
    }

    fn clear(&mut self, name: &GraphName) -> Result<()> {
        let graph = self.snapshot.load_graph(self.head.graph(name))?;
        let known = self.known.entry(name.to_owned()).or_default();
        known.extend(graph.iter().map(|triple| (triple, Presence::Present)));
        let pending = self.pending.entry(name.to_owned()).or_default();
        pending.extend(graph.iter().map(|triple| (triple, Presence::Absent)));
        Ok(())
    }

    fn add(&mut self, choice: &GraphChoice, documents: &[Document]) -> Result<()> {
        for document in documents {
            let imported = document.import(self.snapshot.dictionary_mut());
            if *choice != GraphChoice::All && imported.graph_names().len() > 1 {
                return Err(InvalidRequest::SeveralGraphsForOne.into());
            }
            for (triple, graph) in imported.quads {
                let name = match choice {
                    GraphChoice::One(name) => name.clone(),
                    GraphChoice::All => {
                        name_of(graph.map(|id| self.snapshot.dictionary().term(id)))?
                    }
                };
                self.set_pending(&name, triple, Presence::Present)?;
            }
        }
        Ok(())
    }

    fn apply(&mut self, delta: &Delta) -> Result<()> {
        for (side, presence) in
            [(&delta.removed, Presence::Absent), (&delta.added, Presence::Present)]
        {
            for quad in side.iter() {
                let dictionary = self.snapshot.dictionary_mut();
                let name = name_of(dictionary.graph_of(quad.predicate))?;
                let triple = dictionary.flatten(quad);
                self.set_pending(&name, triple, presence)?;
            }
        }
        Ok(())
    }

    fn copy(&mut self, name: &GraphName, revision: &str) -> Result<Vec<PlannedVersion>> {
        let revision = lookup::revision(self.snapshot, revision)?;
        let snapshot = &mut *self.snapshot;
        let is_same = match self.head.graph(name) {
            Some(at) if snapshot.records().revision(at)?.size == revision.size => {
                snapshot.load_graph(Some(at))? == snapshot.load_graph(Some(revision.at))?
            }
            _ => false,
        };
        Ok(vec![PlannedVersion {
            copy: (!is_same).then(|| (name.to_owned(), revision)),
            ..PlannedVersion::default()
        }])
    }

    /// Plans one dataset version for each patch of an RDF Patch log. A patch may name its
    /// predecessor in an `H prev` header. That must be the patch before it, or the dataset's head
    /// if it is the first patch.
    fn log(&mut self, patches: &[Change]) -> Result<Vec<PlannedVersion>> {
        self.keeps_labels = true;
        let mut steps: Vec<PlannedVersion> = Vec::new();
        for patch in patches {
            let text = |id: Id| self.snapshot.dictionary().text(id).to_owned();
            let id = patch.id.map(text);
            let previous = patch.previous.map(text);
            let cause = match (&previous, steps.last()) {
                (None, _) => None,
                _ if id == previous => Some("which is its own id".to_owned()),
                (Some(previous), Some(last)) => {
                    let follows =
                        last.patch.as_ref().is_some_and(|last| patch_ids::are_same(last, previous));
                    (!follows).then(|| "not the patch before it".to_owned())
                }
                (Some(previous), None) => (!self.is_head(previous)?).then(|| {
                    format!("but the dataset's head is <{}>", self.iris.of(self.head.id()))
                }),
            };
            if let Some((previous, cause)) = previous.zip(cause) {
                let conflict = patch.conflict(format!("its `H prev` is <{previous}>, {cause}"));
                return Err(conflict.into());
            }
            self.apply(&patch.delta)?;
            steps.push(PlannedVersion { patch: id, ..self.step()? });
        }
        Ok(steps)
    }

    /// Whether an id names the dataset's head. It may be that version's IRI, the id of the patch
    /// that made the version, or the patch id that the `diff` and `changes` commands compute from
    /// the version's statements.
    fn is_head(&mut self, id: &str) -> Result<bool> {
        let last_patch = self.head.version.info.patch.as_deref();
        if self.head.answers_to(id) || last_patch.is_some_and(|last| patch_ids::are_same(last, id))
        {
            return Ok(true);
        }
        let graph = self.snapshot.load_graph(self.head.graph(&GraphName::Default))?;
        let graph = blank::relabel(self.snapshot.dictionary_mut(), graph)?;
        Ok(patch_ids::leads_to(id, self.snapshot.dictionary(), &graph))
    }

    /// Turns the additions and removals collected so far into one planned version. It leaves out
    /// the addition of a triple that is already in its graph, and the removal of a triple that is
    /// not.
    fn step(&mut self) -> Result<PlannedVersion> {
        let mut step = PlannedVersion::default();
        for (name, pending) in std::mem::take(&mut self.pending) {
            let layer = self.head.graph(&name).map(Layer::from);
            let known = self.known.entry(name.clone()).or_default();
            let mut removed = Vec::new();
            let mut added = Vec::new();
            for (triple, wanted) in pending {
                let was_present = match (known.insert(triple, wanted), layer) {
                    (Some(before), _) => before == Presence::Present,
                    (None, None) => false,
                    (None, Some(layer)) => {
                        !self.snapshot.matching(&[layer], triple.ids().map(Some))?.is_empty()
                    }
                };
                match wanted {
                    Presence::Present if !was_present => added.push(triple),
                    Presence::Absent if was_present => removed.push(triple),
                    _ => {}
                }
            }
            step.deltas.insert(name, Delta { removed: removed.into(), added: added.into() });
        }
        step.deltas.retain(|_, delta| !delta.is_empty());
        Ok(step)
    }
}

fn name_of(graph: Option<TermRef<'_>>) -> Result<GraphName> {
    match graph {
        None => Ok(GraphName::Default),
        Some(TermRef::NamedNode(iri)) => Ok(GraphName::meant_by(iri.into_owned().into())),
        Some(_) => Err(InvalidRequest::BlankGraphName.into()),
    }
}
