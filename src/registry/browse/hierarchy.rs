//! Flattens the hierarchy of terms into a sequence, from which a template can write nested HTML
//! lists.

use crate::rdf::well_known::{BROADER, NARROWER, SUB_CLASS_OF, SUB_PROPERTY_OF};
use crate::rdf::{Graph, Id, IdMap, IdSet, Triple};
use crate::sorting::SharedSort;

/// The properties that link a term with its parent, in one direction or the other.
pub const LINKS: [Id; 4] = [BROADER, SUB_CLASS_OF, SUB_PROPERTY_OF, NARROWER];

/// Returns the parent and the child that a statement connects. Returns `None` unless its property
/// is one of the [`LINKS`] of the hierarchy, such as `skos:broader`.
pub fn parent_and_child(triple: Triple) -> Option<(Id, Id)> {
    match triple.predicate {
        NARROWER => Some((triple.subject, triple.object)),
        property => LINKS.contains(&property).then_some((triple.object, triple.subject)),
    }
}

/// One row of a hierarchy of terms that has been flattened depth first.
pub struct Branch {
    pub term: Id,
    /// Whether the next row is a child of this term, so that a nested HTML list starts here.
    pub opens: bool,
    /// How many nested HTML lists end after this row.
    pub closes: usize,
}

/// Flattens the hierarchy of `terms` into rows, depth first. Siblings keep the order of `terms`. A
/// term appears under each of its parents, but its children follow it only the first time. This
/// stops a cycle from repeating for ever, and keeps the result no larger than the graph.
pub fn branches(graph: &Graph, terms: &[Id]) -> Vec<Branch> {
    let order: IdMap<usize> = terms.iter().enumerate().map(|(at, &term)| (term, at)).collect();
    let mut children = IdMap::<Vec<Id>>::default();
    let mut has_parent = IdSet::default();
    for triple in terms.iter().flat_map(|&term| graph.about(term).iter()) {
        let Some((parent, child)) = parent_and_child(triple) else { continue };
        if parent != child && order.contains_key(&triple.object) {
            children.entry(parent).or_default().push(child);
            has_parent.insert(child);
        }
    }
    let mut branches = Vec::new();
    let mut shown = IdSet::default();
    let mut roots: Vec<&Id> = terms.iter().filter(|term| !has_parent.contains(term)).collect();
    // Large trees come first. Otherwise the main tree would be lost among small trees and single
    // terms.
    roots.shared_sort_by_key(|&&root| std::cmp::Reverse(magnitude(&children, root)));
    // A term that no root leads to lies in a cycle or under one. Such terms come last.
    for &root in roots.into_iter().chain(terms) {
        if shown.contains(&root) {
            continue;
        }
        let mut pending = vec![(root, 0)];
        while let Some((term, depth)) = pending.pop() {
            shown.insert(term);
            let mut below = children.remove(&term).unwrap_or_default();
            below.shared_sort_by_key(|child| std::cmp::Reverse(order[child]));
            below.dedup();
            pending.extend(below.iter().map(|&child| (child, depth + 1)));
            let next_depth: usize = pending.last().map_or(0, |&(_, depth)| depth);
            branches.push(Branch {
                term,
                opens: !below.is_empty(),
                closes: depth.saturating_sub(next_depth),
            });
        }
    }
    branches
}

/// Returns the rough size of a tree: 0 if the root has no descendants, 1 for up to 9 descendants, 2
/// for up to 99, and 3 for more.
fn magnitude(children: &IdMap<Vec<Id>>, root: Id) -> usize {
    let mut pending = vec![root];
    let mut seen = IdSet::default();
    while seen.len() < 100
        && let Some(term) = pending.pop()
    {
        let below = children.get(&term).into_iter().flatten().take(100);
        pending.extend(below.filter(|&&child| seen.insert(child)));
    }
    [1, 10, 100].into_iter().filter(|&least| seen.len() >= least).count()
}
