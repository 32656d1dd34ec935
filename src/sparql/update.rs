//! SPARQL Update: what a request would do to a dataset. Nothing is stored here.

use super::algebra::refuse_service;
use super::dataset::{Dataset, Overlays};
use super::engine_dataset::EngineDataset;
use super::terms::{QueryTriple, TermConverter};
use super::{Prologue, ProtocolDataset, QueryError, QueryGraphs};
use crate::limits::{QUERY_BYTES, UPLOAD_BYTES};
use crate::rdf::skolem::Skolems;
use crate::rdf::{GraphName, blank, is_default_graph, key_of};
use crate::read::sparql_text::explain_update;
use crate::sorting::SharedSort;
use crate::store::Snapshot;
use oxigraph::model::{BlankNode, NamedNode, Quad, Term};
use rustc_hash::FxHashMap;
use spareval::{DeleteInsertQuad, QueryEvaluator};
use spargebra::GraphUpdateOperation as Operation;
use spargebra::algebra::{GraphTarget, QueryDataset};
use std::path::Path;

/// A parsed SPARQL Update request. [`Update::effects`] works out what it would change, and the
/// caller stores that.
pub struct Update(spargebra::Update);

/// The triples that an update inserts into or deletes from one graph. The graph may already have an
/// inserted triple, or already lack a deleted one.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct GraphUpdate {
    pub graph: GraphName,
    /// Each triple, with true if it is inserted and false if it is deleted. Its three terms are
    /// written as [keys](key_of), which are texts with a first character for the kind of term.
    pub triples: Vec<([String; 3], bool)>,
}

type Result<T> = std::result::Result<T, QueryError>;

impl Update {
    pub fn parse(text: &str, prologue: Prologue<'_>) -> Result<Self> {
        UPLOAD_BYTES.admit(text.len())?;
        let text = &*super::group_aliases::with_aliases_kept(text);
        let parser = prologue.parser_for(text)?;
        let mut update =
            parser.clone().parse_update(text).map_err(|error| match parser.parse_query(text) {
                Ok(_) => QueryError::QueryAsUpdate,
                Err(_) => explain_update(
                    Path::new("the update"),
                    text,
                    &error.to_string(),
                    prologue.prefixes,
                )
                .into(),
            })?;
        for operation in &mut update.operations {
            match operation {
                Operation::Load { .. } => {
                    let message = "LOAD is not supported: the registry never fetches anything";
                    return Err(QueryError::Invalid(message.to_owned()));
                }
                Operation::DeleteInsert { pattern, .. } => {
                    QUERY_BYTES.admit(text.len())?;
                    refuse_service(pattern)?;
                }
                _ => {}
            }
        }
        Ok(Self(update))
    }

    /// Sets the `USING` and `USING NAMED` graphs of each operation, from the SPARQL Protocol's
    /// `using-graph-uri` and `using-named-graph-uri` parameters. Fails if an operation already
    /// names its own graphs.
    pub fn set_dataset(&mut self, dataset: ProtocolDataset) -> Result<()> {
        let dataset = QueryDataset::from(dataset);
        for operation in &mut self.0.operations {
            if let Operation::DeleteInsert { using, .. } = operation
                && using.replace(dataset.clone()).is_some()
            {
                let message = "give the graphs by USING or WITH, or by parameters, not both";
                return Err(QueryError::Invalid(message.to_owned()));
            }
        }
        Ok(())
    }

    /// Evaluates the operations in order, and returns what they would do to each graph. New blank
    /// nodes are returned as fresh skolem IRIs.
    pub fn effects(
        self,
        snapshot: &Snapshot,
        graphs: &QueryGraphs,
        skolems: &Skolems,
    ) -> Result<Vec<GraphUpdate>> {
        let terms = TermConverter { snapshot, skolems: Some(skolems) };
        let mut run =
            Run { terms, graphs, skolems, overlays: Overlays::new(), exists: FxHashMap::default() };
        run.exists.extend(graphs.named.iter().map(|(name, ..)| (name.clone(), true)));
        let evaluator = QueryEvaluator::new();
        for operation in self.0.operations {
            let quads = match operation {
                Operation::InsertData { data } => {
                    let insert = |q: spargebra::term::Quad| {
                        DeleteInsertQuad::Insert(Quad::new(
                            q.subject,
                            q.predicate,
                            q.object,
                            name_of(q.graph_name),
                        ))
                    };
                    data.into_iter().map(insert).collect()
                }
                Operation::DeleteData { data } => {
                    let delete = |q: spargebra::term::GroundQuad| {
                        DeleteInsertQuad::Delete(Quad::new(
                            q.subject,
                            q.predicate,
                            q.object,
                            name_of(q.graph_name),
                        ))
                    };
                    data.into_iter().map(delete).collect()
                }
                Operation::DeleteInsert { delete, insert, using, mut pattern } => {
                    let dataset = Dataset::new(terms, graphs, &run.overlays, using.as_ref())?;
                    super::paths::expand(&mut pattern);
                    super::engine_workarounds::rewrite(&mut pattern, &dataset);
                    let base = self.0.base_iri.clone();
                    let prepared =
                        evaluator.prepare_delete_insert(delete, insert, base, None, &pattern);
                    prepared
                        .execute(EngineDataset::of(&dataset))?
                        .collect::<std::result::Result<_, _>>()?
                }
                other => {
                    run.manage(other)?;
                    Vec::new()
                }
            };
            run.apply(quads)?;
        }
        let mut effects = Vec::new();
        for (graph, overlay) in &run.overlays {
            let mut triples = Vec::new();
            for (triple, holds) in overlay.iter() {
                let [s, p, o] =
                    triple.clone().map(|term| terms.externalize(term).map(|term| key_of(&term)));
                triples.push(([s?, p?, o?], holds));
            }
            effects.push(GraphUpdate {
                graph: graph
                    .clone()
                    .map_or(GraphName::Default, |iri| GraphName::meant_by(iri.into())),
                triples,
            });
        }
        Ok(effects)
    }
}

fn name_of(graph: spargebra::term::GraphName) -> oxigraph::model::GraphName {
    match graph {
        spargebra::term::GraphName::NamedNode(iri) => iri.into(),
        spargebra::term::GraphName::DefaultGraph => oxigraph::model::GraphName::DefaultGraph,
    }
}

/// The state of an update while it is evaluated: the stored graphs, and the changes that its
/// operations have made so far.
struct Run<'a> {
    terms: TermConverter<'a>,
    graphs: &'a QueryGraphs,
    skolems: &'a Skolems,
    overlays: Overlays,
    /// Whether each named graph exists. The store keeps no empty graphs. But within one update
    /// request, a graph that `CREATE` or `CLEAR` has left empty must still count as existing.
    exists: FxHashMap<NamedNode, bool>,
}

impl Run<'_> {
    /// Records the quads that one operation deletes and inserts, so that later operations see them.
    /// All deletions are applied before any insertion.
    fn apply(&mut self, mut quads: Vec<DeleteInsertQuad>) -> Result<()> {
        quads.shared_sort_by_key(|quad| matches!(quad, DeleteInsertQuad::Insert(_)));
        let mut fresh = FxHashMap::<BlankNode, Term>::default();
        for quad in quads {
            let (quad, holds) = match quad {
                DeleteInsertQuad::Delete(quad) => (quad, false),
                DeleteInsertQuad::Insert(quad) => (quad, true),
            };
            let graph = match quad.graph_name {
                oxigraph::model::GraphName::DefaultGraph => None,
                oxigraph::model::GraphName::NamedNode(iri) => {
                    Some(iri).filter(|iri| !is_default_graph(iri.as_str()))
                }
                oxigraph::model::GraphName::BlankNode(_) => continue,
            };
            if holds && let Some(name) = &graph {
                self.exists.insert(name.clone(), true);
            }
            let skolem =
                || NamedNode::new_unchecked(self.skolems.iri(&blank::random_label())).into();
            let [s, p, o] = [quad.subject.into(), quad.predicate.into(), quad.object].map(|term| {
                self.terms.internalize(match term {
                    Term::BlankNode(node) => fresh.entry(node).or_insert_with(skolem).clone(),
                    term => term,
                })
            });
            let overlay = self.overlays.entry(graph).or_default();
            let triple = [s?, p?, o?];
            if holds {
                overlay.insert(triple);
            } else {
                overlay.remove(triple);
            }
        }
        Ok(())
    }

    /// Applies a graph management operation: `CREATE`, `CLEAR` or `DROP`.
    fn manage(&mut self, operation: Operation) -> Result<()> {
        let fails = |graph: &NamedNode, cause| {
            Err(QueryError::Invalid(format!(
                "the graph {graph} {cause}; add SILENT to pass over that"
            )))
        };
        let exists = |graph: &NamedNode| {
            is_default_graph(graph.as_str()) || self.exists.get(graph) == Some(&true)
        };
        let target = match &operation {
            Operation::Create { silent: false, graph } if exists(graph) => {
                return fails(graph, "exists");
            }
            Operation::Create { graph, .. } => {
                if !is_default_graph(graph.as_str()) {
                    self.exists.insert(graph.clone(), true);
                }
                return Ok(());
            }
            Operation::Clear { silent: false, graph: GraphTarget::NamedNode(graph) }
            | Operation::Drop { silent: false, graph: GraphTarget::NamedNode(graph) }
                if !exists(graph) =>
            {
                return fails(graph, "does not exist");
            }
            Operation::Clear { graph, .. } | Operation::Drop { graph, .. } => graph,
            _ => return Ok(()),
        };
        let named = self.exists.keys().cloned().map(Some);
        let graphs: Vec<Option<NamedNode>> = match target {
            GraphTarget::NamedNode(graph) if is_default_graph(graph.as_str()) => vec![None],
            GraphTarget::NamedNode(graph) => vec![Some(graph.clone())],
            GraphTarget::DefaultGraph => vec![None],
            GraphTarget::NamedGraphs => named.collect(),
            GraphTarget::AllGraphs => named.chain([None]).collect(),
        };
        let is_drop = matches!(operation, Operation::Drop { .. });
        for (graph, triples) in self.contents(graphs)? {
            if is_drop && let Some(name) = &graph {
                self.exists.insert(name.clone(), false);
            }
            let overlay = self.overlays.entry(graph).or_default();
            for triple in triples {
                overlay.remove(triple);
            }
        }
        Ok(())
    }

    fn contents(
        &self,
        graphs: Vec<Option<NamedNode>>,
    ) -> Result<Vec<(Option<NamedNode>, Vec<QueryTriple>)>> {
        let dataset = Dataset::new(self.terms, self.graphs, &self.overlays, None)?;
        let content = |graph: Option<NamedNode>| {
            let name = graph.clone().map(|iri| self.terms.internalize(iri.into())).transpose()?;
            Ok((graph, dataset.triples(name.as_ref()).collect::<std::result::Result<_, _>>()?))
        };
        graphs.into_iter().map(content).collect()
    }
}
