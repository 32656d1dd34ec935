//! What points at a term, from any list of the registry: a class's properties and instances, and a
//! concept's collections and mappings.

use super::place::{Browser, PageOfTerms};
use super::summary::Summary;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::well_known::{FIRST, REST, SUB_CLASS_OF, UNION_OF};
use crate::rdf::{Graph, Id, IdSet};
use crate::registry::{Release, Vocabulary};
use crate::store::Layer;
use std::sync::Arc;

/// The most cells of RDF lists that are read to find the lists that hold a term.
const MOST_CELLS: usize = 5000;

/// The most classes from which a class is shown to inherit.
const MOST_ANCESTORS: usize = 50;

/// One way in which others point at a term.
#[derive(Debug, PartialEq, Eq)]
pub struct Relation {
    /// Its name in an address.
    pub name: &'static str,
    pub heading: &'static str,
    pub properties: &'static [&'static str],
}

pub const PROPERTIES: Relation = Relation {
    name: "properties",
    heading: "Properties",
    properties: &[
        "http://rs.tdwg.org/dwc/terms/attributes/organizedInClass",
        "http://www.w3.org/2000/01/rdf-schema#domain",
        "https://schema.org/domainIncludes",
        "http://schema.org/domainIncludes",
        "http://purl.org/dc/dcam/domainIncludes",
    ],
};

pub const VALUE_OF: Relation = Relation {
    name: "value-of",
    heading: "Properties that take it as a value",
    properties: &[
        "http://www.w3.org/2000/01/rdf-schema#range",
        "https://schema.org/rangeIncludes",
        "http://schema.org/rangeIncludes",
        "http://purl.org/dc/dcam/rangeIncludes",
    ],
};

macro_rules! skos { ($($name:literal),*) => { &[$(concat!("http://www.w3.org/2004/02/skos/core#", $name)),*] }; }

pub static RELATIONS: [Relation; 12] = [
    PROPERTIES,
    VALUE_OF,
    Relation {
        name: "instances",
        heading: "Instances",
        properties: &["http://www.w3.org/1999/02/22-rdf-syntax-ns#type"],
    },
    Relation {
        name: "collections",
        heading: "In collections",
        properties: skos!("member", "memberList"),
    },
    Relation { name: "related", heading: "Related", properties: skos!("related") },
    Relation {
        name: "inverse-of",
        heading: "Inverse of",
        properties: &["http://www.w3.org/2002/07/owl#inverseOf"],
    },
    Relation {
        name: "disjoint-with",
        heading: "Disjoint with",
        properties: &["http://www.w3.org/2002/07/owl#disjointWith"],
    },
    Relation { name: "exact-match-of", heading: "Exact match of", properties: skos!("exactMatch") },
    Relation { name: "close-match-of", heading: "Close match of", properties: skos!("closeMatch") },
    Relation {
        name: "broader-match-of",
        heading: "Broader match of",
        properties: skos!("broadMatch"),
    },
    Relation {
        name: "narrower-match-of",
        heading: "Narrower match of",
        properties: skos!("narrowMatch"),
    },
    Relation {
        name: "related-match-of",
        heading: "Related match of",
        properties: skos!("relatedMatch"),
    },
];

impl Browser<'_> {
    /// Returns the plain view of every list that has terms on the day.
    pub(super) fn plain_views(&self) -> Vec<Layer> {
        let lists = self.snapshot.vocabularies().iter().filter(|list| !list.is_group());
        let plain =
            |list: &Arc<Vocabulary>| Some(list.layers(self.release_of(list)?, &[Part::Plain]));
        lists.filter_map(plain).flatten().collect()
    }

    fn release_of<'l>(&'l self, list: &'l Vocabulary) -> Option<&'l Release> {
        if list.name() == self.vocabulary.name() {
            Some(self.release)
        } else {
            list.until(self.day).last()
        }
    }

    pub fn properties_of(&mut self, relation: &Relation) -> Vec<Id> {
        let dictionary = self.snapshot.dictionary_mut();
        relation.properties.iter().map(|iri| dictionary.intern_iri(iri)).collect()
    }

    fn subjects(&mut self, layers: &[Layer], property: Id, object: Id) -> Result<Vec<Id>> {
        let statements = self.snapshot.matching(layers, [None, Some(property), Some(object)])?;
        Ok(statements.iter().map(|triple| triple.subject).collect())
    }

    /// Returns a term with each blank node that stands for it among others: an RDF list that holds
    /// it, or the union of such a list.
    fn stand_ins(&mut self, layers: &[Layer], term: Id) -> Result<Vec<Id>> {
        let mut found = vec![term];
        let mut seen = IdSet::default();
        let mut pending = self.subjects(layers, FIRST, term)?;
        while let Some(cell) = pending.pop().filter(|_| seen.len() < MOST_CELLS) {
            if !seen.insert(cell) {
                continue;
            }
            let before = self.subjects(layers, REST, cell)?;
            if before.is_empty() {
                found.push(cell);
                let unions = self.subjects(layers, UNION_OF, cell)?;
                found.extend(
                    unions.into_iter().filter(|&id| self.snapshot.dictionary().is_blank(id)),
                );
            }
            pending.extend(before);
        }
        Ok(found)
    }

    /// Returns a page of the resources that point at a term in one way.
    pub fn referrers(&mut self, term: Id, relation: &Relation, page: usize) -> Result<PageOfTerms> {
        self.paged((relation.name, Some(term)), page, |browser| {
            let layers = browser.plain_views();
            let mut subjects = Vec::new();
            let can_be_listed =
                [PROPERTIES.name, VALUE_OF.name, "collections"].contains(&relation.name);
            let targets =
                if can_be_listed { browser.stand_ins(&layers, term)? } else { vec![term] };
            for property in browser.properties_of(relation) {
                for &target in &targets {
                    subjects.extend(browser.subjects(&layers, property, target)?);
                }
                // A link that holds both ways is among the term's own rows if the term states it too.
                if !subjects.is_empty()
                    && ["related", "inverse-of", "disjoint-with"].contains(&relation.name)
                {
                    let own =
                        browser.snapshot.matching(&layers, [Some(term), Some(property), None])?;
                    subjects.retain(|&subject| !own.about(term).has(property, subject));
                }
            }
            subjects.retain(|&id| id != term && browser.snapshot.dictionary().is_iri(id));
            subjects.sort_unstable();
            subjects.dedup();
            let summaries = subjects
                .into_iter()
                .map(|subject| browser.summary_anywhere(&layers, subject))
                .collect::<Result<_>>()?;
            Ok(browser.in_order(summaries))
        })
    }

    fn summary_anywhere(&mut self, layers: &[Layer], subject: Id) -> Result<Summary> {
        let graph = self.snapshot.description(layers, subject)?.into();
        let scope = self.release.scope(self.snapshot.dictionary_mut());
        Ok(Summary::of(self.snapshot.dictionary(), &scope, &graph, subject, self.languages))
    }

    /// Returns what any list says about a property.
    pub fn description(&mut self, property: Id) -> Result<Graph> {
        Ok(self.snapshot.description(&self.plain_views(), property)?.into())
    }

    /// Returns the named classes above a class, the nearest first.
    pub fn superclasses(&mut self, class: Id) -> Result<Vec<Id>> {
        let layers = self.plain_views();
        let mut classes = vec![class];
        let mut next = 0;
        while let Some(&below) = classes.get(next).filter(|_| classes.len() <= MOST_ANCESTORS) {
            let links = self.snapshot.matching(&layers, [Some(below), Some(SUB_CLASS_OF), None])?;
            let dictionary = self.snapshot.dictionary();
            let mut above = Vec::from_iter(
                links
                    .iter()
                    .map(|link| link.object)
                    .filter(|&id| dictionary.is_iri(id) && !classes.contains(&id)),
            );
            dictionary.sort(&mut above);
            classes.extend(above);
            next += 1;
        }
        Ok(classes.split_off(1))
    }
}
