//! Chooses the module for a statement that came from no module's file, such as one from a form.

use super::{ModularRelease, Modules};
use crate::rdf::well_known::{
    BROADER, IS_REPLACED_BY, NARROWER, REPLACES, SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE,
};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Iri};
use std::cell::OnceCell;
use std::cmp::Reverse;

/// The properties that lead from a subject to its parent, or to the term that it takes over from.
const TO_PARENT: [Id; 5] = [SUB_CLASS_OF, SUB_PROPERTY_OF, BROADER, TYPE, REPLACES];
/// The properties that lead the other way.
const FROM_PARENT: [Id; 2] = [NARROWER, IS_REPLACED_BY];

/// Finds the module that new statements about a subject belong in.
pub struct Homes<'a> {
    dictionary: &'a Dictionary,
    list: Id,
    last: &'a ModularRelease,
    plain: &'a Graph,
    /// The new release's modules, with the statements that have been placed already.
    modules: &'a Modules,
    /// For each IRI, the subjects that link to it, each with the property of the link. It is made
    /// only if a new subject needs it.
    referrers: OnceCell<IdMap<Vec<(Id, Id)>>>,
}

impl<'a> Homes<'a> {
    pub fn new(
        dictionary: &'a Dictionary,
        list: Id,
        last: &'a ModularRelease,
        plain: &'a Graph,
        modules: &'a Modules,
    ) -> Self {
        Self { dictionary, list, last, plain, modules, referrers: OnceCell::new() }
    }

    /// Returns the module that says most about the subject, or else about its nearest ancestor, or
    /// else about something that links to it. A subject with none of these goes to the list's own
    /// module, or else to the largest. Returns `None` if the subject has so far been described only
    /// outside the modules.
    pub fn of(&self, subject: Id) -> Option<&'a Iri> {
        if let Some(module) = self.describing(&[subject]) {
            return Some(module);
        }
        let is_in_an_ended_module =
            self.last.modules.iter().any(|(_, graph)| !graph.about(subject).is_empty());
        if !self.last.plain.about(subject).is_empty() && !is_in_an_ended_module {
            return None;
        }
        let referrers = Vec::from_iter(self.referrers(subject).iter().map(|&(from, _)| from));
        self.of_ancestor(subject)
            .or_else(|| self.describing(&referrers))
            .or_else(|| self.main_module())
    }

    /// Returns the module that says most about any of the `subjects`. What it said in the last
    /// release counts too, because an edit may have replaced all of that.
    fn describing(&self, subjects: &[Id]) -> Option<&'a Iri> {
        let mut best = None;
        for (iri, now) in self.modules.iter() {
            let before = self.last.modules.statements_of(iri);
            let count = |graph: &Graph, subject| graph.about(subject).iter().count();
            let counts = subjects.iter().map(|&id| count(now, id).max(count(&before, id)));
            let most = counts.max().unwrap_or(0);
            if most > best.map_or(0, |(count, _)| count) {
                best = Some((most, iri));
            }
        }
        best.map(|(_, iri)| iri)
    }

    fn of_ancestor(&self, subject: Id) -> Option<&'a Iri> {
        let mut seen = IdSet::from_iter([subject]);
        let mut generation = vec![subject];
        while !generation.is_empty() {
            let parents = generation.iter().flat_map(|&child| self.parents(child));
            generation = parents.filter(|&parent| seen.insert(parent)).collect();
            if let Some(module) = self.describing(&generation) {
                return Some(module);
            }
        }
        None
    }

    fn parents(&self, child: Id) -> Vec<Id> {
        let about = self.plain.about(child);
        let stated = TO_PARENT.iter().flat_map(|&property| about.objects(property));
        let links = self.referrers(child).iter();
        let inverse = links.filter(|(_, property)| FROM_PARENT.contains(property));
        stated.chain(inverse.map(|&(parent, _)| parent)).collect()
    }

    fn referrers(&self, target: Id) -> &[(Id, Id)] {
        let all = self.referrers.get_or_init(|| {
            let mut all = IdMap::<Vec<(Id, Id)>>::default();
            for triple in self.plain.iter().filter(|triple| self.dictionary.is_iri(triple.object)) {
                all.entry(triple.object).or_default().push((triple.subject, triple.predicate));
            }
            all
        });
        all.get(&target).map_or(&[], Vec::as_slice)
    }

    fn main_module(&self) -> Option<&'a Iri> {
        let list = self.dictionary.text(self.list);
        let rank = |(iri, graph): &(&Iri, &Graph)| (iri.as_str() != list, Reverse(graph.len()));
        self.modules.iter().min_by_key(rank).map(|(iri, _)| iri)
    }
}
