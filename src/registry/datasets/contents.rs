//! Loading the statements of a dataset's version, or of one revision.

use super::{DatasetIris, DatasetVersion, GraphChoice, Revision};
use crate::change::Delta;
use crate::error::{NotFound, Result};
use crate::rdf::{Graph, GraphName, Triple};
use crate::registry::RegistrySnapshot;
use crate::sparql::RevisionPart;

/// Loads one graph of a version, or all of its graphs as quads.
pub fn of_version(
    snapshot: &mut RegistrySnapshot,
    state: &DatasetVersion,
    choice: &GraphChoice,
) -> Result<Graph> {
    match choice {
        GraphChoice::One(name) if state.lacks_graph(name) => {
            Err(NotFound::Graph { name: name.clone() }.into())
        }
        GraphChoice::One(name) => Ok(snapshot.load_graph(state.graph(name))?),
        GraphChoice::All => {
            let mut quads = Vec::new();
            for (name, &at) in &state.graphs {
                let graph = snapshot.load_graph(Some(at))?;
                quads.extend(graph.iter().map(|triple| in_graph(snapshot, name, triple)));
            }
            Ok(quads.into())
        }
    }
}

pub fn of_revision(
    snapshot: &mut RegistrySnapshot,
    revision: &Revision,
    extent: RevisionPart,
) -> Result<Graph> {
    Ok(match extent {
        RevisionPart::Whole => snapshot.load_graph(Some(revision.at))?,
        RevisionPart::Asserted => revision_delta(snapshot, revision)?.added,
        RevisionPart::Retracted => revision_delta(snapshot, revision)?.removed,
    })
}

/// Loads the triples that a revision removed from its graph, and those that it added.
pub(super) fn revision_delta(
    snapshot: &mut RegistrySnapshot,
    revision: &Revision,
) -> Result<Delta> {
    let version = revision.at.version;
    let mut removed = Vec::new();
    let mut added = Vec::new();
    for (_, is_added, triple) in snapshot.load_changes(revision.at.graph, version..=version)? {
        if is_added { added.push(triple) } else { removed.push(triple) }
    }
    Ok(Delta { removed: removed.into(), added: added.into() })
}

/// Returns a graph in which each blank node is replaced by its skolem IRI.
pub fn skolemized(snapshot: &mut RegistrySnapshot, graph: &Graph, iris: &DatasetIris) -> Graph {
    graph.renamed(|id| iris.skolems.name(snapshot.dictionary_mut(), id))
}

/// Makes a quad of a triple and a graph's name. A quad is a triple whose predicate id also carries
/// the graph's name.
pub(super) fn in_graph(
    snapshot: &mut RegistrySnapshot,
    name: &GraphName,
    triple: Triple,
) -> Triple {
    let dictionary = snapshot.dictionary_mut();
    let graph = name.iri().map(|iri| dictionary.intern_iri(iri));
    Triple { predicate: dictionary.in_graph(triple.predicate, graph), ..triple }
}
