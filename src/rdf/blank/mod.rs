//! Canonical labels for blank nodes.
//!
//! A label is derived from the node's connected component and the IRIs that the component is
//! attached to, so an edit elsewhere in the graph never changes it. Labels are stored and appear in
//! skolem IRIs, which is why they are computed here and not by a library that may change them.

mod component;
mod symmetry;

use super::{Dictionary, Digest, Graph, Id, IdMap, Triple};
use crate::limits::Exceeded;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use component::Canonical;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// Returns a label for a blank node that a write to a dataset creates. The label is a UUIDv7 in
/// URL-safe Base64.
pub fn random_label() -> String {
    URL_SAFE_NO_PAD.encode(uuid::Uuid::now_v7())
}

/// Whether a blank-node label has a form that the registry generates: either a canonical label, or
/// one from [`random_label`].
pub fn is_stored_label(label: &str) -> bool {
    Digest::is_label(label)
        || label.starts_with(|c: char| c.is_ascii_alphabetic())
            && URL_SAFE_NO_PAD.decode(label).is_ok_and(|bytes| bytes.len() == 16)
}

/// Groups the triples that mention blank nodes, with one group for each set of blank nodes that are
/// linked to each other.
pub fn components(
    dictionary: &Dictionary,
    triples: impl IntoIterator<Item = Triple>,
) -> Vec<Vec<Triple>> {
    let mut nodes = IdMap::default();
    let mut sets = UnionFind::<usize>::new_empty();
    let mut members = Vec::new();
    for triple in triples {
        let [subject, object] = [triple.subject, triple.object].map(|id| {
            dictionary.is_blank(id).then(|| *nodes.entry(id).or_insert_with(|| sets.new_set()))
        });
        if let (Some(subject), Some(object)) = (subject, object) {
            sets.union(subject, object);
        }
        if let Some(node) = subject.or(object) {
            members.push((node, triple));
        }
    }
    let mut components = vec![Vec::new(); nodes.len()];
    for (node, triple) in members {
        components[sets.find_mut(node)].push(triple);
    }
    components.retain(|component| !component.is_empty());
    components
}

/// Maps each blank node of the graph to the blank node that has its canonical label.
pub fn labels(dictionary: &mut Dictionary, graph: &Graph) -> Result<IdMap<Id>, Exceeded> {
    let components = components(dictionary, graph.iter());
    labels_of_components(dictionary, components)
}

/// Does the same as [`labels`] for a graph's [`components`]. Components that are copies of each
/// other are numbered in the order in which they are given.
pub fn labels_of_components(
    dictionary: &mut Dictionary,
    components: Vec<Vec<Triple>>,
) -> Result<IdMap<Id>, Exceeded> {
    let mut labels = IdMap::default();
    let mut copies = FxHashMap::<Digest, usize>::default();
    for triples in components {
        let canonical = Canonical::of(dictionary, &triples)?;
        let copy = copies.entry(canonical.digest()).or_default();
        for (node, digest) in canonical.labels(*copy) {
            labels.insert(node, dictionary.intern_blank(&digest.label()));
        }
        *copy += 1;
    }
    Ok(labels)
}

/// Gives the graph's blank nodes their canonical labels, so that isomorphic graphs become equal.
pub fn relabel(dictionary: &mut Dictionary, graph: Graph) -> Result<Graph, Exceeded> {
    let labels = labels(dictionary, &graph)?;
    if labels.is_empty() {
        return Ok(graph);
    }
    Ok(graph.renamed(|id| labels.get(&id).copied().unwrap_or(id)))
}

/// Whether two graphs differ in nothing but their blank nodes' labels.
pub fn isomorphic(dictionary: &Dictionary, a: &Graph, b: &Graph) -> Result<bool, Exceeded> {
    if a == b {
        return Ok(true);
    }
    let is_ground = |t: &Triple| !dictionary.is_blank(t.subject) && !dictionary.is_blank(t.object);
    if a.len() != b.len() || !a.iter().filter(is_ground).eq(b.iter().filter(is_ground)) {
        return Ok(false);
    }
    let digests = |graph: &Graph| -> Result<Vec<Digest>, Exceeded> {
        let mut digests = components(dictionary, graph.iter())
            .iter()
            .map(|triples| Ok(Canonical::of(dictionary, triples)?.digest()))
            .collect::<Result<Vec<_>, _>>()?;
        digests.sort_unstable();
        Ok(digests)
    };
    Ok(digests(a)? == digests(b)?)
}

#[cfg(test)]
mod tests;
