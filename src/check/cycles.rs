//! Finds cycles of three kinds: a version that replaces itself, a term that is its own successor,
//! and a term that is its own ancestor in the hierarchy.

use super::{Finding, IndexedHistory, Rule};
use crate::model::replacement;
use crate::rdf::{Id, IdBits, well_known};
use petgraph::graphmap::GraphMap;
use rustc_hash::FxBuildHasher;

type LinkGraph = GraphMap<Id, (), petgraph::Directed, FxBuildHasher>;

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let inventory = &history.inventory;
    let mut versions = Vec::new();
    let mut successors = Vec::new();
    let mut hierarchy = Vec::new();
    for triple in history.descriptions.iter().flat_map(|(_, about)| about.iter()) {
        let (links, from, to) = match (triple.predicate, replacement(history.dictionary, triple)) {
            (_, Some((old, new))) if inventory.is_version(old) => (&mut versions, old, new),
            (_, Some((old, new))) if inventory.is_term(old) => (&mut successors, old, new),
            (well_known::SUB_CLASS_OF | well_known::SUB_PROPERTY_OF | well_known::BROADER, _)
                if inventory.is_term(triple.subject) =>
            {
                (&mut hierarchy, triple.subject, triple.object)
            }
            (well_known::NARROWER, _) if inventory.is_term(triple.subject) => {
                (&mut hierarchy, triple.object, triple.subject)
            }
            _ => continue,
        };
        links.push((from, to));
    }
    for (links, rule, fault) in [
        (versions, Rule::ReplacesChain, "replaces itself"),
        (successors, Rule::ReplacementCycle, "is its own successor"),
        (hierarchy, Rule::HierarchyCycle, "is its own ancestor"),
    ] {
        let links = LinkGraph::from_edges(without_loose_ends(links));
        for mut cycle in petgraph::algo::kosaraju_scc(&links) {
            history.dictionary.sort(&mut cycle);
            let message = match cycle[..] {
                [] => continue,
                [alone] if !links.contains_edge(alone, alone) => continue,
                [_] => format!("{fault}; remove that link"),
                [_, ref others @ ..] => {
                    let others = history.show_all(others.iter().copied());
                    format!("{fault} by way of {others}; remove one of the links")
                }
            };
            findings.push(history.finding(rule.clone(), cycle[0], message));
        }
    }
}

/// Drops edges of a directed graph that cannot be in a cycle, because no edge leads to their start
/// or none leads away from their end. In a hierarchy of terms this removes nearly all edges, and is
/// far quicker than searching them for cycles.
fn without_loose_ends(mut links: Vec<(Id, Id)>) -> Vec<(Id, Id)> {
    loop {
        let count = links.len();
        let starts: IdBits = links.iter().map(|&(from, _)| from).collect();
        let ends: IdBits = links.iter().map(|&(_, to)| to).collect();
        links.retain(|&(from, to)| ends.has(from) && starts.has(to));
        // Stop once a round removes at most a quarter of the links. A long path loses only its
        // first and last link in each round, so it would need many more rounds. It is quicker to
        // return the remaining links, which the caller searches for cycles.
        if links.len() >= count - count / 4 {
            return links;
        }
    }
}
