//! The warning `undefined-standard-name`, about a name that looks like one of SKOS or DCMI and is not.

use super::{Finding, IndexedHistory, Rule};
use crate::rdf::well_known::TYPE;
use crate::rdf::{Id, IdMap};
use crate::sheet::{DCMI_ELEMENTS, DCMI_PROPERTIES};
use crate::text::{counted, nearest};

/// Each namespace, with whose it is and the names that it has.
const STANDARDS: [(&str, &str, &[&str]); 5] = [
    (
        "http://www.w3.org/2004/02/skos/core#",
        "SKOS",
        &[
            "Collection Concept ConceptScheme OrderedCollection altLabel broadMatch broader broaderTransitive changeNote closeMatch \
           definition editorialNote exactMatch example hasTopConcept hiddenLabel historyNote inScheme mappingRelation member memberList \
           narrowMatch narrower narrowerTransitive notation note prefLabel related relatedMatch scopeNote semanticRelation topConceptOf",
        ],
    ),
    (
        "http://www.w3.org/2008/05/skos-xl#",
        "SKOS-XL",
        &["Label altLabel hiddenLabel labelRelation literalForm prefLabel"],
    ),
    ("http://purl.org/dc/elements/1.1/", "DCMI's element set", &[DCMI_ELEMENTS]),
    (
        "http://purl.org/dc/terms/",
        "DCMI's terms",
        &[
            DCMI_PROPERTIES,
            "Agent AgentClass BibliographicResource FileFormat Frequency Jurisdiction LicenseDocument LinguisticSystem Location \
             LocationPeriodOrJurisdiction MediaType MediaTypeOrExtent MethodOfAccrual MethodOfInstruction PeriodOfTime PhysicalMedium \
             PhysicalResource Policy ProvenanceStatement RightsStatement SizeOrDuration Standard",
            "Box DCMIType DDC IMT ISO3166 ISO639-2 ISO639-3 LCC LCSH MESH NLM Period Point RFC1766 RFC3066 RFC4646 RFC5646 TGN UDC URI W3CDTF",
        ],
    ),
    (
        "http://purl.org/dc/dcmitype/",
        "DCMI's types",
        &[
            "Collection Dataset Event Image InteractiveResource MovingImage PhysicalObject Service Software Sound StillImage Text",
        ],
    ),
];

/// Looks at the properties and the classes of the list and of its terms in use. Other values are left alone, since a link
/// to a standard is often to a page about it.
pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let mut faults = IdMap::<Option<(String, Vec<Id>)>>::default();
    for subject in history.terms_in_use().chain([history.scope.list]) {
        for triple in history.about(subject).iter() {
            let name = if triple.predicate == TYPE { triple.object } else { triple.predicate };
            if let Some((_, users)) =
                faults.entry(name).or_insert_with(|| Some((advice(history, name)?, Vec::new())))
            {
                users.push(subject);
            }
        }
    }
    for (name, fault) in faults {
        let Some((advice, users)) = fault else { continue };
        let message = |count, names: &str| {
            format!("{advice}. It is used by {}: {names}", counted(count, "subject"))
        };
        findings.push(history.finding_for_all(Rule::UndefinedStandardName, name, users, message));
    }
}

/// Says what is wrong with an IRI, if anything is.
fn advice(history: &IndexedHistory<'_>, iri: Id) -> Option<String> {
    let names_in =
        |lists: &'static [&'static str]| lists.iter().flat_map(|list| list.split_whitespace());
    let text = history.dictionary.is_iri(iri).then(|| history.dictionary.text(iri))?;
    let with_http = text.strip_prefix("https:").map(|rest| format!("http:{rest}"));
    if let Some(meant) =
        with_http.filter(|iri| STANDARDS.iter().any(|(namespace, ..)| iri.starts_with(namespace)))
    {
        return Some(format!("is not defined with https; perhaps <{meant}> is meant"));
    }
    let (name, namespace, owner, lists) =
        STANDARDS.iter().find_map(|&(namespace, owner, lists)| {
            Some((text.strip_prefix(namespace)?, namespace, owner, lists))
        })?;
    if history.scope.covers(history.dictionary, iri) || names_in(lists).any(|known| known == name) {
        return None;
    }
    // DCMI's terms are to be preferred to its older element set.
    let elsewhere =
        STANDARDS.iter().rfind(|&&(_, _, lists)| names_in(lists).any(|known| known == name));
    let meant = match (elsewhere, nearest(name, names_in(lists)).first()) {
        (Some((other, ..)), _) => Some(format!("{other}{name}")),
        (None, near) => near.map(|near| format!("{namespace}{near}")),
    };
    let remedy = match meant {
        Some(meant) => {
            format!("perhaps {} is meant", history.prefixes.curie(&meant).unwrap_or(meant))
        }
        None => "use one that is, or a name of your own".to_owned(),
    };
    Some(format!("is not defined in {owner}; {remedy}"))
}
