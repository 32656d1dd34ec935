//! Finds the stanzas of an OBO ontology that would be no terms, because of their ids.

use super::decision::Decision;
use crate::model::infer::obo_id_space;
use crate::rdf::{Dictionary, Graph, OBO, well_known};
use crate::text::{counted, some_of};
use std::collections::BTreeMap;

/// The prefixes of the relations and annotation properties that nearly every OBO ontology repeats.
const USUAL_PREFIXES: [&str; 4] = ["BFO", "IAO", "OMO", "RO"];

/// What follows the prefix in the IRI of an id that has a `_` after its prefix.
const IRREGULAR_JOINT: &str = "#_";

/// How many stanzas have each start of an IRI, such as `…/obo/GO_`.
#[derive(Default)]
pub struct IdSpaces(BTreeMap<String, usize>);

impl IdSpaces {
    pub fn of(dictionary: &Dictionary, graph: &Graph) -> Self {
        let mut counts = BTreeMap::<&str, usize>::new();
        for triple in graph.iter().filter(|triple| triple.predicate == well_known::OBO_ID) {
            let iri = dictionary.text(triple.subject);
            let irregular = || Some(&iri[..iri.find(IRREGULAR_JOINT)? + IRREGULAR_JOINT.len()]);
            if let Some(start) = obo_id_space(iri).or_else(irregular) {
                *counts.entry(start).or_default() += 1;
            }
        }
        Self(counts.into_iter().map(|(start, count)| (start.to_owned(), count)).collect())
    }

    /// Returns a note if there are stanzas with other prefixes than that of the `namespace`.
    pub fn note_on_others(&self, namespace: &str) -> Option<String> {
        let own = prefix_of(namespace)?;
        let mut others = Vec::new();
        for (start, count) in self.0.iter().filter(|(start, _)| !start.starts_with(namespace)) {
            let is_other = |prefix: &&str| *prefix != own && !USUAL_PREFIXES.contains(prefix);
            others.extend(prefix_of(start).filter(is_other).map(|it| format!("{it} ({count})")));
        }
        (!others.is_empty()).then(|| {
            format!(
                "ids with other prefixes are published, but are no terms and get no versions: {}; if some are yours, start another vocabulary from the same files with their --namespace",
                some_of(others.into_iter(), 12)
            )
        })
    }

    /// Returns a doubt if some ids have the prefix of the `namespace`, and yet are outside it.
    pub fn doubt_about_irregular(&self, namespace: &str) -> Option<Decision> {
        let prefix = prefix_of(namespace)?;
        let irregular = format!("{OBO}{prefix}{IRREGULAR_JOINT}");
        let is_apart = !irregular.starts_with(namespace);
        let &count = self.0.get(&irregular).filter(|_| is_apart)?;
        let problem = format!(
            "OBO puts ids with a `_` after {prefix}: outside the namespace, in {irregular}. So {} would get no versions.",
            counted(count, "stanza")
        );
        let remedy = format!(
            "To make terms of them all, add the line `idspace: {prefix} {namespace}` to each file's header, and start again."
        );
        Some(Decision::doubt(problem, remedy))
    }
}

fn prefix_of(start: &str) -> Option<&str> {
    Some(start.strip_prefix(OBO)?.trim_end_matches(['_', '#']))
}
