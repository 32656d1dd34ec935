//! Divides terms into sections for the page that shows a whole vocabulary. A section is headed by a
//! class, or else by a concept at the top of the hierarchy.

use super::hierarchy::parent_and_child;
use super::referrers::PROPERTIES;
use super::summary::Summary;
use crate::rdf::well_known::{FIRST, REST, TYPE, UNION_OF};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet};
use crate::sorting::SharedSort;

pub struct TermSection {
    /// The class or the top concept that heads the section, which may be from outside the
    /// vocabulary. This is `None` for the section of the remaining terms, which belong under no
    /// class or concept.
    pub head: Option<Id>,
    pub terms: Vec<Summary>,
}

/// Puts each of the `terms`, which must be sorted, into one section of the page that shows them
/// all. A property goes under the first class in its domain, and an instance goes under its class.
/// Any other term goes into the same section as its parent.
pub fn of(dictionary: &Dictionary, graph: &Graph, terms: &[Summary]) -> Vec<TermSection> {
    let order: IdMap<usize> =
        terms.iter().enumerate().map(|(at, summary)| (summary.term, at)).collect();
    let place = |id: Id| (order.get(&id).copied().unwrap_or(usize::MAX), dictionary.text(id));
    let domains =
        Vec::from_iter(PROPERTIES.properties.iter().filter_map(|iri| dictionary.find_iri(iri)));
    let mut classes = IdMap::<Id>::default();
    let mut parents = IdMap::<Id>::default();
    for &Summary { term, .. } in terms {
        let about = graph.about(term);
        let domain = domains.iter().find_map(|&property| {
            about
                .objects(property)
                .flat_map(|id| with_alternatives(graph, id))
                .filter(|&id| dictionary.is_iri(id))
                .min_by_key(|&id| place(id))
        });
        let class = domain.or_else(|| {
            about.objects(TYPE).filter(|id| order.contains_key(id)).min_by_key(|&id| place(id))
        });
        if let Some(class) = class {
            classes.insert(term, class);
        }
        for link in
            about.iter().filter(|link| link.object != term && order.contains_key(&link.object))
        {
            let Some((parent, child)) = parent_and_child(link) else { continue };
            let known = parents.entry(child).or_insert(parent);
            *known = std::cmp::min_by_key(*known, parent, |&id| place(id));
        }
    }

    let mut heads: IdMap<Option<Id>> =
        classes.iter().map(|(&term, &class)| (term, Some(class))).collect();
    heads.extend(classes.values().map(|&class| (class, Some(class))));
    let has_children: IdSet = parents.values().copied().collect();
    let mut sections = IdMap::<Vec<Summary>>::default();
    let mut others = Vec::new();
    for summary in terms {
        let mut path = IdSet::default();
        let mut top = summary.term;
        while !heads.contains_key(&top) && path.insert(top) {
            top = parents.get(&top).copied().unwrap_or(top);
        }
        let head = heads.get(&top).copied().unwrap_or(has_children.contains(&top).then_some(top));
        heads.extend(path.into_iter().map(|term| (term, head)));
        match head {
            Some(head) => sections.entry(head).or_default().push(*summary),
            None => others.push(*summary),
        }
    }
    let mut sections = Vec::from_iter(sections);
    sections.shared_sort_by_key(|&(head, _)| place(head));
    let section = |(head, mut terms): (Id, Vec<Summary>)| {
        terms.shared_sort_by_key(|summary| summary.term != head);
        TermSection { head: Some(head), terms }
    };
    let mut sections = Vec::from_iter(sections.into_iter().map(section));
    if !others.is_empty() {
        sections.push(TermSection { head: None, terms: others });
    }
    sections
}

/// Yields the first hundred members of a class's `owl:unionOf`, if it has one, and then the class
/// itself.
fn with_alternatives(graph: &Graph, class: Id) -> impl Iterator<Item = Id> {
    let cells = std::iter::successors(graph.about(class).object(UNION_OF), |&cell| {
        graph.about(cell).object(REST)
    });
    cells.take(100).filter_map(|cell| graph.about(cell).object(FIRST)).chain([class])
}
