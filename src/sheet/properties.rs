//! The well-known properties of RDF, SKOS, Dublin Core and others that a sheet's headers most often
//! name.

use crate::rdf::{Id, Prefixes, well_known};
use std::sync::LazyLock;

/// The well-known properties. Each entry is a namespace, the names of its properties that take
/// IRIs, and the names of its other properties.
const KNOWN: [(&str, &str, &str); 6] = [
    (
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        "type subject predicate object first rest",
        "value",
    ),
    (
        "http://www.w3.org/2000/01/rdf-schema#",
        "subClassOf subPropertyOf domain range isDefinedBy seeAlso member",
        "label comment",
    ),
    (
        "http://www.w3.org/2004/02/skos/core#",
        "broader narrower related inScheme topConceptOf hasTopConcept exactMatch closeMatch \
         broadMatch narrowMatch relatedMatch broaderTransitive narrowerTransitive member \
         memberList semanticRelation mappingRelation",
        "prefLabel altLabel hiddenLabel definition note scopeNote example historyNote \
         editorialNote changeNote notation",
    ),
    (
        "http://www.w3.org/2002/07/owl#",
        "equivalentClass equivalentProperty inverseOf disjointWith propertyDisjointWith sameAs \
         differentFrom priorVersion",
        "deprecated versionInfo",
    ),
    (
        "http://purl.org/dc/terms/",
        "isReplacedBy replaces isPartOf hasPart license conformsTo references isReferencedBy \
         requires isRequiredBy",
        "title description source subject creator contributor identifier created modified issued \
         bibliographicCitation",
    ),
    (
        "https://schema.org/",
        "domainIncludes rangeIncludes supersededBy inverseOf isPartOf sameAs",
        "",
    ),
];

/// The first `CLOSED` entries of [`KNOWN`] are complete: each lists every property of its
/// namespace. So a header that names an unlisted property in one of those namespaces is taken for a
/// misspelling.
const CLOSED: usize = 3;

/// Further namespaces that define no properties but these.
const ALSO_CLOSED: [(&str, &str); 3] = [
    ("http://purl.org/dc/terms/", DCMI_PROPERTIES),
    ("http://purl.org/dc/elements/1.1/", DCMI_ELEMENTS),
    (
        "http://www.w3.org/2002/07/owl#",
        "allValuesFrom annotatedProperty annotatedSource annotatedTarget assertionProperty \
         backwardCompatibleWith bottomDataProperty bottomObjectProperty cardinality complementOf \
         datatypeComplementOf deprecated differentFrom disjointUnionOf disjointWith distinctMembers \
         equivalentClass equivalentProperty hasKey hasSelf hasValue imports incompatibleWith \
         intersectionOf inverseOf maxCardinality maxQualifiedCardinality members minCardinality \
         minQualifiedCardinality onClass onDataRange onDatatype oneOf onProperties onProperty \
         priorVersion propertyChainAxiom propertyDisjointWith qualifiedCardinality sameAs \
         someValuesFrom sourceIndividual targetIndividual targetValue topDataProperty \
         topObjectProperty unionOf versionInfo versionIRI withRestrictions",
    ),
];

/// The names of the properties among DCMI's terms, with spaces between them.
pub const DCMI_PROPERTIES: &str = "abstract accessRights accrualMethod accrualPeriodicity accrualPolicy alternative audience \
    available bibliographicCitation conformsTo contributor coverage created creator date \
    dateAccepted dateCopyrighted dateSubmitted description educationLevel extent format hasFormat \
    hasPart hasVersion identifier instructionalMethod isFormatOf isPartOf isReferencedBy \
    isReplacedBy isRequiredBy issued isVersionOf language license mediator medium modified \
    provenance publisher references relation replaces requires rights rightsHolder source spatial \
    subject tableOfContents temporal title type valid";

/// The same for DCMI's older element set.
pub const DCMI_ELEMENTS: &str = "contributor coverage creator date description format identifier language publisher relation \
    rights source subject title type";

/// The properties that count as a term's definition when a sheet is read. Adding one would change
/// how existing sheets are read, so that needs a new edition. The web pages may show further
/// properties as definitions without affecting this list.
pub const DEFINITIONS: [Id; 3] =
    [well_known::COMMENT, well_known::DEFINITION, well_known::OBO_DEFINITION];

/// The properties whose values are codes, which have no language.
const IDENTIFIERS: &str =
    "skos:notation dcterms:identifier dc:identifier schema:identifier schema:termCode oboInOwl:id";

const DATES: &str = "dcterms:created dcterms:modified dcterms:issued dcterms:date dcterms:available \
    dcterms:dateAccepted dcterms:dateCopyrighted dcterms:dateSubmitted dc:date schema:dateCreated \
    schema:dateModified schema:datePublished oboInOwl:creation_date";

/// The properties whose values are normally IRIs outside the vocabulary, and not its own terms.
const OUTWARD_LINKS: &str = "skos:exactMatch skos:closeMatch skos:broadMatch skos:narrowMatch \
    skos:relatedMatch skos:mappingRelation owl:sameAs schema:sameAs dcterms:license";

/// The properties of which a term often has several short values.
const LISTS: &str = "skos:altLabel skos:hiddenLabel";

static COMMON_PREFIXES: LazyLock<Prefixes> = LazyLock::new(|| Prefixes::common_with([]));

/// Expands a CURIE from one of this module's tables, whatever prefixes a vocabulary defines.
pub fn expand(curie: &str) -> String {
    COMMON_PREFIXES.expand(curie).map(String::from).unwrap_or_default()
}

fn is_among(curies: &str, iri: &str) -> bool {
    let is_it = |curie: &str| {
        curie.split_once(':').is_some_and(|(_, name)| iri.ends_with(name)) && expand(curie) == iri
    };
    curies.split_whitespace().any(is_it)
}

/// Whether an IRI is in the namespace of DCMI or OWL, but is none of its properties.
pub fn is_undefined(iri: &str) -> bool {
    ALSO_CLOSED.iter().any(|(namespace, names)| {
        let is_defined = |name| names.split_whitespace().any(|known| known == name);
        iri.strip_prefix(namespace).is_some_and(|name| !is_defined(name))
    })
}

pub fn is_identifier(iri: &str) -> bool {
    is_among(IDENTIFIERS, iri)
}

pub fn is_date(iri: &str) -> bool {
    is_among(DATES, iri)
}

pub fn leads_outward(iri: &str) -> bool {
    is_among(OUTWARD_LINKS, iri)
}

pub fn is_list_of_words(iri: &str) -> bool {
    is_among(LISTS, iri)
}

pub fn takes_iris(iri: &str) -> bool {
    matches!(look_up(iri), Lookup::Known { takes_iris: true, .. })
}

/// Returns the IRIs of all the well-known properties in [`KNOWN`].
pub fn all() -> impl Iterator<Item = String> {
    KNOWN.iter().flat_map(|(namespace, with_iris, others)| {
        with_iris
            .split_whitespace()
            .chain(others.split_whitespace())
            .map(move |name| format!("{namespace}{name}"))
    })
}

pub enum Lookup {
    /// The property is well known. `iri` is its IRI with the letter case corrected.
    Known {
        iri: String,
        takes_iris: bool,
    },
    Misspelt,
    Unknown,
}

pub fn look_up(iri: &str) -> Lookup {
    for (at, (namespace, with_iris, others)) in KNOWN.iter().enumerate() {
        let Some(name) = iri.strip_prefix(namespace) else { continue };
        let all = (with_iris.split(' ').map(|known| (known, true)))
            .chain(others.split(' ').map(|known| (known, false)));
        return match all.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((known, takes_iris)) => {
                Lookup::Known { iri: format!("{namespace}{known}"), takes_iris }
            }
            None if at < CLOSED => Lookup::Misspelt,
            None => Lookup::Unknown,
        };
    }
    Lookup::Unknown
}
