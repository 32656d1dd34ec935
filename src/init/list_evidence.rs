//! Finds out whether one of a release's modules or schemes stands for the whole vocabulary.

use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdSet, Iri, Namespace, have_same_origin};
use crate::sorting::SharedSort;
use std::cmp::Reverse;

/// What one release says about the list, besides the header that is most like its namespace.
#[derive(Default)]
pub enum ListEvidence {
    /// There is at most one header that could stand for the vocabulary.
    #[default]
    Plain,
    /// This module imports all the others.
    Importer(Iri),
    /// There are several modules or schemes, and none of them stands for the whole.
    Peers(Vec<Iri>),
    /// The only header is on another host than the terms.
    Elsewhere(Iri),
}

/// One of the files of a release that has several.
pub struct Module {
    pub ontology: Id,
    /// How many things the file describes, apart from its ontology.
    pub size: usize,
}

impl Module {
    pub fn of(dictionary: &Dictionary, ontology: Id, graph: &Graph) -> Self {
        // A subject with only one statement is merely declared, as an annotation property often is.
        let described = graph.descriptions().filter(|&(id, about)| {
            id != ontology && dictionary.is_iri(id) && about.iter().count() > 1
        });
        Self { ontology, size: described.count() }
    }
}

/// A release's graph, with the parts of it that could be the list.
pub struct ListCandidates<'a> {
    pub dictionary: &'a Dictionary,
    pub graph: &'a Graph,
    pub namespace: &'a Namespace,
    pub modules: &'a [Module],
}

impl ListCandidates<'_> {
    /// Weighs the `nearest` header, whose IRI is most like the namespace, against the others.
    /// `header` is the one that dates the release, which may be on another host.
    pub fn evidence(&self, nearest: Option<&Iri>, header: Option<Id>) -> ListEvidence {
        let Some(nearest) = nearest else {
            return match header.filter(|&id| self.has_type(id, ONTOLOGY) || self.is_scheme(id)) {
                Some(header) => ListEvidence::Elsewhere(self.dictionary.iri(header)),
                None => ListEvidence::Plain,
            };
        };
        if self.namespace.starts_with(nearest.trim_end_matches(['/', '#'])) {
            return ListEvidence::Plain;
        }
        let modules = self.own_modules();
        if modules.len() > 1 {
            let mut importers = modules.iter().filter(|&&one| self.imports_all(one, &modules));
            return match (importers.next(), importers.next()) {
                (Some(&only), None) if !self.is_add_on(only) => {
                    ListEvidence::Importer(self.dictionary.iri(only))
                }
                _ => self.peers(&modules),
            };
        }
        match self.dictionary.find_iri(nearest) {
            Some(scheme) if self.is_scheme(scheme) => self.evidence_for_scheme(scheme),
            _ => ListEvidence::Plain,
        }
    }

    /// Returns the modules that are on the namespace's host, the largest first. A single file that was merged from
    /// modules has their headers too.
    fn own_modules(&self) -> Vec<Id> {
        let mut modules = Vec::from_iter(self.modules.iter().map(|module| module.ontology));
        if modules.is_empty() {
            modules = self.instances(ONTOLOGY);
            // An ontology of which the file gives only the type is just being mentioned.
            modules.retain(|&id| self.graph.about(id).iter().count() > 1);
        }
        modules.retain(|&id| have_same_origin(self.dictionary.text(id), self.namespace));
        modules.shared_sort_by_key(|&id| (Reverse(self.size_of(id)), self.dictionary.text(id)));
        modules.dedup();
        modules
    }

    fn size_of(&self, ontology: Id) -> usize {
        let own = self.modules.iter().filter(|module| module.ontology == ontology);
        own.map(|module| module.size).sum()
    }

    /// Whether a module only adds a few things to another that has most of the vocabulary. It
    /// imports that one in order to use it, and does not stand for it.
    fn is_add_on(&self, ontology: Id) -> bool {
        let total: usize = self.modules.iter().map(|module| module.size).sum();
        let is_core = |other: &Module| other.ontology != ontology && other.size * 3 > total * 2;
        self.size_of(ontology) > 0 && self.modules.iter().any(is_core)
    }

    /// Whether a module imports all the `modules`, directly or through others.
    fn imports_all(&self, module: Id, modules: &[Id]) -> bool {
        let mut reached = IdSet::from_iter([module]);
        let mut pending = vec![module];
        while let Some(next) = pending.pop() {
            for imported in self.graph.about(next).objects(IMPORTS) {
                let is_meant =
                    |&&id: &&Id| id == imported || self.graph.about(id).has(VERSION_IRI, imported);
                let imported = modules.iter().find(is_meant).copied().unwrap_or(imported);
                if reached.insert(imported) {
                    pending.push(imported);
                }
            }
        }
        modules.iter().all(|other| reached.contains(other))
    }

    /// The largest scheme stands for the vocabulary only if it has most of the concepts.
    fn evidence_for_scheme(&self, largest: Id) -> ListEvidence {
        let concepts_in = |schemes: &[Id]| {
            let links = self.graph.iter().filter(|triple| {
                matches!(triple.predicate, IN_SCHEME | TOP_CONCEPT_OF)
                    && schemes.contains(&triple.object)
            });
            IdSet::from_iter(links.map(|triple| triple.subject)).len()
        };
        let mut schemes = self.instances(CONCEPT_SCHEME);
        schemes.retain(|&id| have_same_origin(self.dictionary.text(id), self.namespace));
        let total = concepts_in(&schemes);
        if total == 0 || concepts_in(&[largest]) * 2 > total {
            return ListEvidence::Plain;
        }
        schemes.sort_by_cached_key(|&id| (Reverse(concepts_in(&[id])), self.dictionary.text(id)));
        self.peers(&schemes)
    }

    fn peers(&self, ids: &[Id]) -> ListEvidence {
        ListEvidence::Peers(ids.iter().map(|&id| self.dictionary.iri(id)).collect())
    }

    fn instances(&self, class: Id) -> Vec<Id> {
        let subjects = self.graph.descriptions().map(|(id, _)| id);
        subjects.filter(|&id| self.dictionary.is_iri(id) && self.has_type(id, class)).collect()
    }

    fn is_scheme(&self, id: Id) -> bool {
        self.has_type(id, CONCEPT_SCHEME)
    }

    fn has_type(&self, id: Id, class: Id) -> bool {
        self.graph.about(id).has(TYPE, class)
    }
}
