//! Flattens the hierarchy of terms into a sequence, from which a template can write nested HTML
//! lists.

use super::kinds::{TermKind, classes_above};
use crate::rdf::well_known::{
    BROADER, DEPRECATED, MEMBER, NARROWER, SUB_CLASS_OF, SUB_PROPERTY_OF, TRUE,
};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Triple};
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
    /// The term's kind, if it is at the top.
    pub kind: Option<TermKind>,
    /// Whether the next row is a child of this term, so that a nested HTML list starts here.
    pub opens: bool,
    /// How many nested HTML lists end after this row.
    pub closes: usize,
}

/// Flattens the hierarchy of `terms` into rows, depth first. Siblings keep the order of `terms`. A
/// term that names no parent may be [placed](super::placed) under another. A
/// term appears under each of its parents, but its children follow it only the first time. This
/// stops a cycle from repeating for ever, and keeps the result no larger than the graph.
pub fn branches(dictionary: &Dictionary, graph: &Graph, terms: &[Id]) -> Vec<Branch> {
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
    let is_deprecated = |term| graph.about(term).has(DEPRECATED, TRUE);
    let kind_of = |term| TermKind::of(dictionary, graph, term);
    let is_a = |term, kind| order.contains_key(&term) && kind_of(term) == kind;
    let is_unplaced = |term| !has_parent.contains(&term) && !is_deprecated(term);
    let mut placings = Vec::new();
    for &term in terms {
        if is_unplaced(term) {
            let classes = classes_above(graph, term, kind_of(term)).into_iter();
            placings.extend(
                classes.filter(|&class| is_a(class, TermKind::Classes)).map(|class| (class, term)),
            );
        }
        for member in graph.about(term).objects(MEMBER).filter(|&member| member != term) {
            if is_a(member, TermKind::Collections)
                && is_a(term, TermKind::Collections)
                && is_unplaced(member)
            {
                placings.push((term, member));
            }
        }
    }
    let mut placed = IdSet::default();
    for (parent, child) in placings {
        children.entry(parent).or_default().push(child);
        has_parent.insert(child);
        placed.insert(child);
    }
    let group_of = |term| if is_deprecated(term) { TermKind::Deprecated } else { kind_of(term) };

    let mut branches = Vec::new();
    let mut shown = IdSet::default();
    let mut roots: Vec<&Id> = terms.iter().filter(|term| !has_parent.contains(term)).collect();
    // Within a kind, large trees come first. Otherwise the main tree would be lost among small trees and
    // single terms.
    roots.shared_sort_by_key(|&&root| {
        (group_of(root), std::cmp::Reverse(magnitude(&children, root)))
    });
    // A term that no root leads to lies in a cycle or under one. Such terms come last.
    for &root in roots.into_iter().chain(terms) {
        if shown.contains(&root) {
            continue;
        }
        let mut pending = vec![(root, 0)];
        while let Some((term, depth)) = pending.pop() {
            shown.insert(term);
            let mut below = children.remove(&term).unwrap_or_default();
            below.shared_sort_by_key(|child| {
                std::cmp::Reverse((placed.contains(child), order[child]))
            });
            below.dedup();
            pending.extend(below.iter().map(|&child| (child, depth + 1)));
            let next_depth: usize = pending.last().map_or(0, |&(_, depth)| depth);
            branches.push(Branch {
                term,
                kind: (depth == 0).then(|| group_of(term)),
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
