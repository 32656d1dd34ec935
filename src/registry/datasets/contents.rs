//! Loading the statements of a dataset's version, or of one revision.

use super::{DatasetIris, DatasetVersion, GraphChoice, Revision, log};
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
        RevisionPart::Asserted => log::revision_delta(snapshot, revision)?.added,
        RevisionPart::Retracted => log::revision_delta(snapshot, revision)?.removed,
    })
}

pub fn skolemized(snapshot: &mut RegistrySnapshot, graph: &Graph, iris: &DatasetIris) -> Graph {
    graph.renamed(|id| iris.skolems.name(snapshot.dictionary_mut(), id))
}

pub(super) fn in_graph(
    snapshot: &mut RegistrySnapshot,
    name: &GraphName,
    triple: Triple,
) -> Triple {
    let dictionary = snapshot.dictionary_mut();
    let graph = name.iri().map(|iri| dictionary.intern_iri(iri));
    Triple { predicate: dictionary.in_graph(triple.predicate, graph), ..triple }
}
