//! Finds the resources in any list of the registry that point at a term. Examples are a class's
//! properties and instances, and the collections and mappings that mention a concept.

use super::browser::Browser;
use super::paging::{self, PageOfTerms};
use super::summary::Summary;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::well_known::{FIRST, REST, SUB_CLASS_OF, UNION_OF};
use crate::rdf::{Graph, Id, IdSet};
use crate::registry::RegistrySnapshot;
use crate::store::Layer;

/// The most nodes of RDF collections (`rdf:first` and `rdf:rest`) that are visited in search of the
/// collections that contain a term.
const MOST_CELLS: usize = 5000;

/// The search for a class's superclasses stops once it has found this many.
const MOST_ANCESTORS: usize = 50;

/// One way in which other resources point at a term, such as by `rdfs:domain` or by `skos:member`.
#[derive(Debug, PartialEq, Eq)]
pub struct Relation {
    /// The name by which a request asks for this relation.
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

/// Returns the stored graphs that make up the plain views of all term lists, as they were on the
/// day that the reader has chosen.
pub(super) fn plain_views(browser: &Browser<'_>) -> Vec<Layer> {
    let mut layers = Vec::new();
    for list in browser.snapshot.vocabularies().iter().filter(|list| !list.is_group()) {
        let release = if list.name() == browser.vocabulary.name() {
            Some(browser.release)
        } else {
            list.until(browser.day).last()
        };
        if let Some(release) = release {
            layers.extend(list.layers(release, &[Part::Plain]));
        }
    }
    layers
}

pub(super) fn properties_of(browser: &mut Browser<'_>, relation: &Relation) -> Vec<Id> {
    let dictionary = browser.snapshot.dictionary_mut();
    relation.properties.iter().map(|iri| dictionary.intern_iri(iri)).collect()
}

pub(super) fn subjects(
    snapshot: &mut RegistrySnapshot,
    layers: &[Layer],
    property: Id,
    object: Id,
) -> Result<Vec<Id>> {
    let statements = snapshot.matching(layers, [None, Some(property), Some(object)])?;
    Ok(statements.iter().map(|triple| triple.subject).collect())
}

/// Returns a term together with the nodes through which a statement can point at it indirectly.
/// Those are the RDF collections that contain the term, and the blank nodes that are the
/// `owl:unionOf` such a collection. For example, a property whose domain is the union of A and B is
/// a property of A.
fn stand_ins(snapshot: &mut RegistrySnapshot, layers: &[Layer], term: Id) -> Result<Vec<Id>> {
    let mut found = vec![term];
    for list in lists_with(snapshot, layers, term)? {
        found.push(list);
        let unions = subjects(snapshot, layers, UNION_OF, list)?;
        found.extend(unions.into_iter().filter(|&id| snapshot.dictionary().is_blank(id)));
    }
    Ok(found)
}

/// Returns the first node of each RDF collection that contains a term.
pub(super) fn lists_with(
    snapshot: &mut RegistrySnapshot,
    layers: &[Layer],
    term: Id,
) -> Result<Vec<Id>> {
    let mut found = Vec::new();
    let mut seen = IdSet::default();
    let mut pending = subjects(snapshot, layers, FIRST, term)?;
    while seen.len() < MOST_CELLS
        && let Some(cell) = pending.pop()
    {
        if !seen.insert(cell) {
            continue;
        }
        let before = subjects(snapshot, layers, REST, cell)?;
        if before.is_empty() {
            found.push(cell);
        }
        pending.extend(before);
    }
    Ok(found)
}

/// Returns one page of the resources that point at a term by a `relation`, such as the instances of
/// a class.
pub(super) fn page(
    browser: &mut Browser<'_>,
    term: Id,
    relation: &Relation,
    page: usize,
) -> Result<PageOfTerms> {
    paging::page_of(browser, relation.name, term, page, |browser| all(browser, term, relation))
}

/// Returns all the resources that point at a term by a `relation`, sorted for display.
fn all(browser: &mut Browser<'_>, term: Id, relation: &Relation) -> Result<Vec<Id>> {
    let layers = plain_views(browser);
    let takes_lists = [PROPERTIES.name, VALUE_OF.name, "collections"].contains(&relation.name);
    let is_symmetric = ["related", "inverse-of", "disjoint-with"].contains(&relation.name);
    let targets =
        if takes_lists { stand_ins(browser.snapshot, &layers, term)? } else { vec![term] };
    let mut found = Vec::new();
    for property in properties_of(browser, relation) {
        for &target in &targets {
            found.extend(subjects(browser.snapshot, &layers, property, target)?);
        }
        // For a symmetric property, drop each resource that the term itself links to with that
        // property. The term's page already shows those links among its own statements.
        if is_symmetric && !found.is_empty() {
            let own = browser.snapshot.matching(&layers, [Some(term), Some(property), None])?;
            found.retain(|&subject| !own.about(term).has(property, subject));
        }
    }
    found.retain(|&id| id != term && browser.dictionary().is_iri(id));
    found.sort_unstable();
    found.dedup();
    let mut summaries = Vec::new();
    for subject in found {
        let graph = browser.snapshot.description(&layers, subject)?.into();
        let scope = browser.release.scope(browser.snapshot.dictionary_mut());
        let dictionary = browser.dictionary();
        summaries.push(Summary::of(dictionary, &scope, &graph, subject, &browser.languages));
    }
    Ok(browser.in_order(summaries))
}

/// Returns a subject's description, merged from the plain views of all the registry's term lists.
pub(super) fn description(browser: &mut Browser<'_>, subject: Id) -> Result<Graph> {
    let layers = plain_views(browser);
    Ok(browser.snapshot.description(&layers, subject)?.into())
}

/// Returns the direct and indirect superclasses of a class, the nearest first. Blank nodes are left
/// out.
pub(super) fn superclasses(browser: &mut Browser<'_>, class: Id) -> Result<Vec<Id>> {
    let layers = plain_views(browser);
    let mut classes = vec![class];
    let mut next = 0;
    while classes.len() <= MOST_ANCESTORS
        && let Some(&below) = classes.get(next)
    {
        let links = browser.snapshot.matching(&layers, [Some(below), Some(SUB_CLASS_OF), None])?;
        let dictionary = browser.dictionary();
        let mut above = Vec::from_iter(links.iter().map(|link| link.object));
        above.retain(|&id| dictionary.is_iri(id) && !classes.contains(&id));
        dictionary.sort(&mut above);
        classes.extend(above);
        next += 1;
    }
    Ok(classes.split_off(1))
}
