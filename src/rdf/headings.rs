//! The headings under which properties are shown, such as "Also called" for `skos:altLabel`, and
//! the order in which they appear among a term's statements.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// The prefixes that [`HEADINGS`] uses. A prefix such as `dc` is listed twice, so that a CURIE with
/// it matches the property in either namespace.
const NAMESPACES: [(&str, &str); 15] = [
    ("dc", "http://purl.org/dc/terms/"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcam", "http://purl.org/dc/dcam/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("obo", super::OBO),
    ("oio", super::OBO_IN_OWL),
    ("owl", super::OWL),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("schema", "http://schema.org/"),
    ("schema", "https://schema.org/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("skos", "http://www.w3.org/2008/05/skos-xl#"),
    ("tdwg", "http://rs.tdwg.org/dwc/terms/attributes/"),
    ("vann", "http://purl.org/vocab/vann/"),
];

/// The headings under which a term's properties are shown, in order, each with the CURIEs of its
/// properties. The entry with the empty heading marks the position of all unlisted properties.
const HEADINGS: &[(&str, &str)] = &[
    ("Label", "skos:prefLabel rdfs:label"),
    ("Title", "dc:title"),
    ("Notation", "skos:notation"),
    ("Definition", "skos:definition obo:IAO_0000115 oio:hasDefinition"),
    (
        "Also called",
        "skos:altLabel oio:hasExactSynonym oio:hasSynonym obo:IAO_0000118 dc:alternative schema:alternateName",
    ),
    ("Broader synonyms", "oio:hasBroadSynonym"),
    ("Narrower synonyms", "oio:hasNarrowSynonym"),
    ("Related synonyms", "oio:hasRelatedSynonym"),
    ("Description", "dc:description"),
    ("Comment", "rdfs:comment"),
    ("Scope", "skos:scopeNote"),
    ("Usage", "vann:usageNote"),
    ("Notes", "skos:note"),
    ("Examples", "skos:example vann:example obo:IAO_0000112"),
    ("Broader", "skos:broader"),
    ("Subclass of", "rdfs:subClassOf"),
    ("Subproperty of", "rdfs:subPropertyOf"),
    ("Narrower", "skos:narrower"),
    ("Related", "skos:related"),
    ("Members", "skos:member skos:memberList"),
    ("Used on", "rdfs:domain schema:domainIncludes dcam:domainIncludes"),
    ("Listed under", "tdwg:organizedInClass"),
    ("Values", "rdfs:range schema:rangeIncludes dcam:rangeIncludes"),
    ("Inverse of", "owl:inverseOf schema:inverseOf"),
    ("Implied by the chain", "owl:propertyChainAxiom"),
    ("Equivalent to", "owl:equivalentClass owl:equivalentProperty"),
    ("Disjoint union of", "owl:disjointUnionOf"),
    ("Key", "owl:hasKey"),
    ("Disjoint with", "owl:disjointWith owl:propertyDisjointWith"),
    ("Same as", "owl:sameAs"),
    ("Exact match", "skos:exactMatch"),
    ("Close match", "skos:closeMatch"),
    ("Broader match", "skos:broadMatch"),
    ("Narrower match", "skos:narrowMatch"),
    ("Related match", "skos:relatedMatch"),
    ("Cross-references", "oio:hasDbXref"),
    ("Replaces", "dc:replaces"),
    ("Replaced by", "dc:isReplacedBy schema:supersededBy obo:IAO_0100001 oio:replacedBy"),
    ("Deprecate on", "obo:IAO_0006012"),
    ("See also", "rdfs:seeAlso"),
    ("", ""),
    ("Type", "rdf:type"),
    ("Source", "dc:source obo:IAO_0000119"),
    ("Licence", "dc:license"),
    ("Home page", "foaf:homepage"),
    ("Version", "owl:versionInfo"),
    ("Version IRI", "owl:versionIRI"),
    ("Top concepts", "skos:hasTopConcept"),
    ("Top concept of", "skos:topConceptOf"),
    ("In scheme", "skos:inScheme"),
    ("Part of", "dc:isPartOf schema:isPartOf"),
    ("Defined by", "rdfs:isDefinedBy"),
    ("Identifier", "oio:id"),
    ("Former identifiers", "oio:hasAlternativeId"),
    ("Also found by", "skos:hiddenLabel"),
    ("History notes", "skos:historyNote skos:changeNote"),
    ("Editors' notes", "skos:editorialNote obo:IAO_0000116"),
    ("Versions", "dc:hasVersion"),
    ("Version of", "dc:isVersionOf"),
    ("Axioms", "owl:Axiom"),
];

/// The position in [`HEADINGS`] of each property's IRI.
static POSITIONS: LazyLock<FxHashMap<String, usize>> = LazyLock::new(|| {
    let mut positions = FxHashMap::default();
    for (at, (_, properties)) in HEADINGS.iter().enumerate() {
        for (prefix, name) in properties.split(' ').filter_map(|curie| curie.split_once(':')) {
            let namespaces = NAMESPACES.iter().filter(|namespace| namespace.0 == prefix);
            positions.extend(namespaces.map(|(_, namespace)| (format!("{namespace}{name}"), at)));
        }
    }
    positions
});

/// Returns the position of a property's heading in [`HEADINGS`], by which properties are sorted.
pub fn position(property: &str) -> usize {
    let of_others = || HEADINGS.iter().position(|(heading, _)| heading.is_empty());
    POSITIONS.get(property).copied().or_else(of_others).unwrap_or_default()
}

/// Whether a property belongs in a short summary of a term. That is true of the properties in
/// [`HEADINGS`] from the first down to "Disjoint with".
pub fn is_essential(property: &str) -> bool {
    position(property) <= position("http://www.w3.org/2002/07/owl#disjointWith")
}

/// Returns the heading of a well-known property.
pub fn well_known(property: &str) -> Option<&'static str> {
    POSITIONS.get(property).map(|&at| HEADINGS[at].0)
}

/// Returns the heading under which a property is shown. That is its entry in [`HEADINGS`] if it has
/// one. Otherwise `label`, or failing that the end of the property's IRI, is turned into words.
pub fn of(property: &str, label: Option<&str>) -> String {
    let name =
        || property.trim_end_matches(['/', '#']).rsplit(['/', '#', ':']).next().unwrap_or(property);
    well_known(property).map_or_else(|| in_words(label.unwrap_or_else(name)), str::to_owned)
}

/// Turns a name into words: `usageScope` and `usage_scope` both become `Usage scope`. An id such as
/// `RO_0002131` stays as it is.
pub fn in_words(name: &str) -> String {
    let name = name.trim();
    let is_an_identifier = !name.contains(' ') && !name.ends_with(|c: char| c.is_ascii_digit());
    let mut words = String::new();
    let characters = Vec::from_iter(name.chars());
    for (at, &c) in characters.iter().enumerate() {
        let starts_a_word =
            is_an_identifier && at > 0 && c.is_uppercase() && characters[at - 1].is_lowercase();
        if starts_a_word {
            words.push(' ');
        }
        match c {
            _ if at == 0 => words.extend(c.to_uppercase()),
            '_' if is_an_identifier => words.push(' '),
            _ if starts_a_word
                && characters.get(at + 1).is_some_and(|next| next.is_lowercase()) =>
            {
                words.extend(c.to_lowercase())
            }
            _ => words.push(c),
        }
    }
    words
}
