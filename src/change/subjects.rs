//! Dividing a delta among the subjects that it changes.

use super::Delta;
use crate::rdf::{Dictionary, Graph, Id, IdMap, Triple, blank, well_known};

impl Delta {
    /// Splits the delta into one delta for each changed subject, sorted by IRI. Statements about a
    /// blank node go to the subject that the node is attached to or annotates. Those about a
    /// free-standing blank node go to `fallback`.
    pub fn by_subject(&self, dictionary: &Dictionary, fallback: Id) -> Vec<(Id, Self)> {
        let mut shares = IdMap::<[Vec<Triple>; 2]>::default();
        for (side, graph) in [&self.removed, &self.added].into_iter().enumerate() {
            let owners = owners(dictionary, graph, fallback);
            for triple in graph.iter() {
                let owner = owners.get(&triple.subject).copied().unwrap_or(triple.subject);
                shares.entry(owner).or_default()[side].push(triple);
            }
        }
        let mut shares: Vec<(Id, Self)> = (shares.into_iter())
            .map(|(id, [removed, added])| {
                (id, Self { removed: removed.into(), added: added.into() })
            })
            .collect();
        shares.sort_unstable_by_key(|&(subject, _)| dictionary.key(subject));
        shares
    }
}

/// Maps each blank node that is a subject in `graph` to the IRI that it is attached to or
/// annotates, or else to `fallback`.
///
/// `graph` is only the removals or the additions of a delta, but that is enough. A change to one
/// blank node changes the canonical labels of all the blank nodes connected to it. So a delta holds
/// either all the statements about such a group of nodes, or none of them.
fn owners(dictionary: &Dictionary, graph: &Graph, fallback: Id) -> IdMap<Id> {
    let mut owners = IdMap::default();
    for component in blank::components(dictionary, graph.iter()) {
        let first_iri = |ids: &mut dyn Iterator<Item = Id>| {
            ids.filter(|&id| dictionary.is_iri(id)).min_by_key(|&id| dictionary.key(id))
        };
        let annotations = component.iter().filter(|t| t.predicate == well_known::ANNOTATED_SOURCE);
        let owner = first_iri(&mut component.iter().map(|t| t.subject))
            .or_else(|| first_iri(&mut annotations.map(|t| t.object)))
            .unwrap_or(fallback);
        let nodes = component.iter().map(|t| t.subject).filter(|&id| dictionary.is_blank(id));
        owners.extend(nodes.map(|node| (node, owner)));
    }
    owners
}
