//! The canonical form of one connected component of blank nodes.
//!
//! A *component* is a set of blank nodes that statements link to each other. In real data nearly
//! every component is a tree, such as a restriction, a list or an axiom. So each leaf is *folded*
//! into its neighbour: it is removed, and its digest is mixed into the neighbour's. This is
//! repeated in rounds and takes linear time. Only the nodes that are left, which are a tree's
//! centre or lie on or between cycles, need the search in [`super::symmetry`].

use super::symmetry::{self, ComponentNode};
use crate::limits::Exceeded;
use crate::rdf::{Dictionary, Digest, Id, IdMap, Triple};
use rustc_hash::FxHashMap;

/// The canonical form of a set of blank nodes that statements link to each other (a *component*).
/// The component's digest and its nodes' labels are derived from it.
pub struct Canonical {
    /// The component's blank nodes. The other fields refer to a node by its position here.
    ids: Vec<Id>,
    digest: Digest,
    /// The blank nodes that remain after repeatedly removing every node that has only one
    /// neighbour, in canonical order. They are the centre of a tree, or lie on or between cycles.
    core: Vec<usize>,
    /// The blank nodes that were removed because they had only one neighbour left, and were hashed
    /// into that neighbour. They are in order of removal, so the outermost come first.
    folds: Vec<Fold>,
}

/// A record that a blank node with only one remaining neighbour (a leaf) was removed, and that its
/// digest was mixed into the digest of that neighbour (the parent).
struct Fold {
    leaf: usize,
    parent: usize,
    /// A digest of the whole branch that was cut off: the removed blank node (`leaf`), the nodes
    /// that had already been merged into it, and its link to `parent`.
    branch: Digest,
}

impl Canonical {
    pub fn of(dictionary: &Dictionary, triples: &[Triple]) -> Result<Self, Exceeded> {
        let (ids, mut nodes) = read_nodes(dictionary, triples);
        let folds = fold_leaves(&mut nodes);

        let mut position = vec![Some(0); nodes.len()];
        for fold in &folds {
            position[fold.leaf] = None;
        }
        let mut left = Vec::new();
        for (node, slot) in position.iter_mut().enumerate() {
            if slot.is_some() {
                *slot = Some(left.len());
                left.push(node);
            }
        }
        let core: Vec<ComponentNode> = left
            .iter()
            .map(|&node| ComponentNode {
                digest: nodes[node].digest,
                links: (nodes[node].links.iter())
                    .filter_map(|&(other, link)| Some((position[other]?, link)))
                    .collect(),
            })
            .collect();
        let ordering = symmetry::canonical_ordering(&core)?;
        let core = ordering.nodes.iter().map(|&at| left[at]).collect();
        Ok(Self { ids, digest: ordering.certificate, core, folds })
    }

    /// Returns a digest that two components share exactly when they are isomorphic.
    pub fn digest(&self) -> Digest {
        self.digest
    }

    /// Returns each blank node of this connected component, with the digest from which its label is
    /// made. A graph may have several isomorphic components. `copy` says which of them this is, so
    /// that they get different labels.
    pub fn labels(&self, copy: usize) -> impl Iterator<Item = (Id, Digest)> {
        let mut labels = vec![Digest::default(); self.ids.len()];
        let component = self.digest.nth(copy);
        for (rank, &node) in self.core.iter().enumerate() {
            labels[node] = component.nth(rank);
        }
        // Label each removed leaf from its parent's label and its own digest. Siblings with the
        // same digest are also numbered, to tell them apart. They are interchangeable, so their
        // order does not matter.
        let mut twins = FxHashMap::<(usize, Digest), usize>::default();
        for fold in self.folds.iter().rev() {
            let twin = twins.entry((fold.parent, fold.branch)).or_default();
            labels[fold.leaf] = Digest::of_parts([labels[fold.parent], fold.branch]).nth(*twin);
            *twin += 1;
        }
        self.ids.iter().copied().zip(labels)
    }
}

/// Returns the component's blank nodes, and a [`ComponentNode`] for each in the same order. A
/// node's own digest covers the statements that link it to IRIs, to literals and to itself. The
/// link to each neighbouring blank node has a separate digest.
fn read_nodes(dictionary: &Dictionary, triples: &[Triple]) -> (Vec<Id>, Vec<ComponentNode>) {
    let mut ids = Vec::new();
    let mut positions = IdMap::default();
    let mut facts: Vec<(usize, Option<usize>, [&str; 3])> = Vec::new();
    for triple in triples {
        let [subject, object] = [triple.subject, triple.object].map(|id| {
            dictionary.is_blank(id).then(|| {
                *positions.entry(id).or_insert_with(|| {
                    ids.push(id);
                    ids.len() - 1
                })
            })
        });
        let [s, p, o] = triple.ids().map(|id| dictionary.key(id));
        match (subject, object) {
            (Some(a), Some(b)) if a == b => facts.push((a, None, ["self", p, ""])),
            (Some(a), Some(b)) => {
                facts.extend([(a, Some(b), ["out", p, ""]), (b, Some(a), ["in", p, ""])]);
            }
            (Some(a), None) => facts.push((a, None, ["out", p, o])),
            (None, Some(b)) => facts.push((b, None, ["in", p, s])),
            (None, None) => {}
        }
    }
    facts.sort_unstable();
    let mut nodes = vec![ComponentNode::default(); ids.len()];
    for group in facts.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (node, neighbour, _) = group[0];
        let digest = Digest::of_parts(group.iter().flat_map(|fact| fact.2));
        match neighbour {
            Some(neighbour) => nodes[node].links.push((neighbour, digest)),
            None => nodes[node].digest = digest,
        }
    }
    (ids, nodes)
}

/// Removes each node that has only one neighbour, and mixes its digest into that neighbour's. This
/// is repeated until no such node remains, or at most two nodes are left. Returns the removals in
/// the order in which they were made.
fn fold_leaves(nodes: &mut [ComponentNode]) -> Vec<Fold> {
    let mut degrees: Vec<usize> = nodes.iter().map(|node| node.links.len()).collect();
    let mut leaves: Vec<usize> = (0..nodes.len()).filter(|&node| degrees[node] == 1).collect();
    let mut folded = vec![false; nodes.len()];
    let mut folds = Vec::new();
    // The last two nodes of a tree are both leaves. There is no canonical way to choose which of
    // them to remove, so both stay.
    while !leaves.is_empty() && nodes.len() - folds.len() > 2 {
        let mut branches = Vec::new();
        for leaf in std::mem::take(&mut leaves) {
            let link = nodes[leaf].links.iter().find(|(other, _)| !folded[*other]);
            let Some(&(parent, link)) = link else { continue };
            let branch = Digest::of_parts([link, nodes[leaf].digest]);
            folded[leaf] = true;
            folds.push(Fold { leaf, parent, branch });
            branches.push((parent, branch));
        }
        branches.sort_unstable();
        for group in branches.chunk_by(|a, b| a.0 == b.0) {
            let parent = group[0].0;
            let parts = group.iter().map(|&(_, branch)| branch).chain([nodes[parent].digest]);
            nodes[parent].digest = Digest::of_parts(parts);
            degrees[parent] -= group.len();
            if degrees[parent] == 1 {
                leaves.push(parent);
            }
        }
    }
    folds
}
