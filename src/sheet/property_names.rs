//! Finds the property that a header names by an IRI, by a CURIE or in TDWG's form `prefix_name`.
//!
//! The frozen reader for releases that record no edition uses this too. So a name that resolves
//! here must always resolve to the same property.

use super::kinds::Usage;
use super::properties::{self, Lookup};
use crate::rdf::{Dictionary, Id, Prefixes};

pub struct ResolvedProperty {
    pub id: Id,
    /// Whether the property is a well-known one whose values are IRIs, such as `skos:broader`.
    pub takes_iris: bool,
}

/// Resolves the name of a property. A wrong letter case is corrected if the property is well known
/// or if the last release uses it, so that `skos:preflabel` gives `skos:prefLabel`.
pub fn resolve(
    dictionary: &mut Dictionary,
    prefixes: &Prefixes,
    usage: &Usage,
    name: &str,
) -> Option<ResolvedProperty> {
    let by_prefix = || {
        let (prefix, local) = name.split_once(':').or_else(|| name.split_once('_'))?;
        let (prefix, _) = prefixes.iter().find(|(known, _)| known.eq_ignore_ascii_case(prefix))?;
        if local.is_empty() {
            return None;
        }
        prefixes.expand(&format!("{prefix}:{local}"))
    };
    let iri = String::from(prefixes.expand(name).or_else(by_prefix)?);
    let is_used_as_written = usage.contains_key(&dictionary.intern_iri(&iri));
    let iri = match properties::look_up(&iri) {
        Lookup::Known { iri: known, takes_iris } if known == iri || !is_used_as_written => {
            return Some(ResolvedProperty { id: dictionary.intern_iri(&known), takes_iris });
        }
        _ if is_used_as_written => iri,
        // An IRI in angle brackets is accepted as written, even if it looks misspelt.
        Lookup::Misspelt if !name.starts_with('<') => return None,
        _ => {
            let used = usage.keys().map(|&id| dictionary.text(id));
            let in_other_case = used.filter(|used| used.eq_ignore_ascii_case(&iri)).min();
            in_other_case.map_or(iri, str::to_owned)
        }
    };
    Some(ResolvedProperty { id: dictionary.intern_iri(&iri), takes_iris: false })
}
