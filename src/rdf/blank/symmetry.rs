//! Puts the nodes of a small graph in an order that does not depend on how they were numbered.
//!
//! Each node has a *colour*, which is a hash of what is known about it. *Refinement* mixes the
//! colours of a node's neighbours into its own, and that tells most nodes apart. If several nodes
//! still share a colour, each of them in turn is given a colour of its own, and the ordering with
//! the smallest [certificate](Ordering::certificate) is chosen. Of nodes that prove to be symmetric
//! to each other, only one is tried in full.

use crate::limits::{Exceeded, LABELLING_STEPS};
use crate::rdf::Digest;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct ComponentNode {
    /// A digest of this blank node's own statements, and of any leaf nodes that were merged into
    /// it. It does not cover the neighbours in `links`.
    pub digest: Digest,
    /// For each blank node that is linked to this one, its index among the component's nodes, and a
    /// digest of the statements that link the two.
    pub links: Vec<(usize, Digest)>,
}

pub struct Ordering {
    pub nodes: Vec<usize>,
    /// A digest of the whole graph with its nodes in this order. Two orderings with the same
    /// certificate describe the same structure.
    pub certificate: Digest,
}

pub fn canonical_ordering(nodes: &[ComponentNode]) -> Result<Ordering, Exceeded> {
    if let [only] = nodes {
        return Ok(Ordering { nodes: vec![0], certificate: only.digest });
    }
    let mut search = OrderingSearch {
        nodes,
        round_cost: nodes.iter().map(|node| 1 + node.links.len()).sum(),
        steps_left: LABELLING_STEPS.value(),
    };
    let colours = search.refine(nodes.iter().map(|node| node.digest.short()).collect())?;
    search.best(&colours)
}

struct OrderingSearch<'a> {
    nodes: &'a [ComponentNode],
    /// The work that one round of rehashing every node with its neighbours costs. It is deducted
    /// from `steps_left`, which limits the whole search.
    round_cost: usize,
    steps_left: usize,
}

impl OrderingSearch<'_> {
    /// Returns the canonical ordering of the nodes. `colours` has a hash for each node, and nodes
    /// with equal hashes are tied. Of all the ways to break the ties, this picks the one whose
    /// [certificate](Ordering::certificate), a digest of the ordered graph, is smallest.
    fn best(&mut self, colours: &[u64]) -> Result<Ordering, Exceeded> {
        let mut orbits = UnionFind::new(colours.len());
        let mut tried: Vec<(usize, Ordering)> = Vec::new();
        let mut best: Option<Ordering> = None;
        for node in first_tie(colours) {
            if tried.iter().any(|(other, _)| orbits.equiv(node, *other)) {
                continue;
            }
            let split = self.single_out(colours, node)?;
            let sample = self.any(split.clone())?;
            if let Some((_, twin)) = tried.iter().find(|t| t.1.certificate == sample.certificate) {
                for (&a, &b) in twin.nodes.iter().zip(&sample.nodes) {
                    orbits.union(a, b);
                }
                continue;
            }
            tried.push((node, sample));
            let found = self.best(&split)?;
            best = best.into_iter().chain([found]).min_by_key(|ordering| ordering.certificate);
        }
        Ok(best.unwrap_or_else(|| self.ordering(colours)))
    }

    /// Returns some ordering of the nodes cheaply, though not always the canonical one. Whenever
    /// several nodes have the same hash in `colours`, the first of them is made distinct.
    fn any(&mut self, mut colours: Vec<u64>) -> Result<Ordering, Exceeded> {
        while let Some(&node) = first_tie(&colours).first() {
            colours = self.single_out(&colours, node)?;
        }
        Ok(self.ordering(&colours))
    }

    /// Changes the hash of `node` in `colours`, to tell it apart from the nodes that had the same
    /// hash. Then propagates that difference to the other nodes.
    fn single_out(&mut self, colours: &[u64], node: usize) -> Result<Vec<u64>, Exceeded> {
        let mut colours = colours.to_vec();
        colours[node] = mix(colours[node], 1);
        self.refine(colours)
    }

    /// Mixes each node's hash (its *colour*) with the hashes of its neighbours, and repeats that
    /// until it tells no more nodes apart.
    fn refine(&mut self, mut colours: Vec<u64>) -> Result<Vec<u64>, Exceeded> {
        let distinct = |colours: &[u64]| colours.iter().collect::<FxHashSet<_>>().len();
        let mut before = distinct(&colours);
        loop {
            let left = self.steps_left.checked_sub(self.round_cost);
            self.steps_left = left.ok_or(Exceeded(LABELLING_STEPS))?;
            let recolour = |(node, &own): (&ComponentNode, &u64)| {
                let around = node.links.iter().map(|&(to, link)| mix(link.short(), colours[to]));
                mix(own, around.fold(0, u64::wrapping_add))
            };
            colours = self.nodes.iter().zip(&colours).map(recolour).collect();
            let after = distinct(&colours);
            if after <= before || after == colours.len() {
                return Ok(colours);
            }
            before = after;
        }
    }

    fn ordering(&self, colours: &[u64]) -> Ordering {
        let mut nodes: Vec<usize> = (0..colours.len()).collect();
        nodes.sort_unstable_by_key(|&node| colours[node]);
        let mut bytes = Vec::new();
        let certificate = Digest::of_parts(nodes.iter().map(|&at| {
            let node = &self.nodes[at];
            let mut links: Vec<_> = node.links.iter().map(|&(to, l)| (colours[to], l)).collect();
            links.sort_unstable();
            bytes.clear();
            for (colour, digest) in [(colours[at], node.digest)].iter().chain(&links) {
                bytes.extend(colour.to_le_bytes().iter().chain(digest.as_ref()));
            }
            Digest::of_parts([&bytes])
        }));
        Ordering { nodes, certificate }
    }
}

/// Given a hash (a *colour*) for each node, finds the smallest hash that several nodes share, and
/// returns those nodes. The result is empty if all the hashes differ.
fn first_tie(colours: &[u64]) -> Vec<usize> {
    let mut sorted = colours.to_vec();
    sorted.sort_unstable();
    let tie = sorted.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
    (0..colours.len()).filter(|&node| Some(colours[node]) == tie).collect()
}

/// Combines two hashes into one, with the SplitMix64 finaliser.
fn mix(a: u64, b: u64) -> u64 {
    let mut x = a.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(31) ^ b;
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}
