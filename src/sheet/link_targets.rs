//! Resolves the text in a column of IRIs, such as `broader`, to an IRI. It does not judge whether
//! the sheet's author meant that IRI.
//!
//! The frozen reader for releases that record no edition uses this too. So a text that resolves
//! here must always resolve to the same IRI.

use super::names::{NameFault, Names};
use super::properties;
use crate::model::Inventory;
use crate::rdf::well_known::TYPE;
use crate::rdf::{Dictionary, Id, IdSet};

/// The classes that may be written without a prefix in a column for `rdf:type`, such as `Class` for
/// `rdfs:Class`.
const COMMON_CLASSES: [&str; 5] =
    ["rdfs:Class", "rdf:Property", "skos:Concept", "skos:ConceptScheme", "skos:Collection"];

/// Resolves a cell's text to an IRI, and knows which IRIs are terms of the last release or have a
/// row in the sheet.
pub struct LinkTargets<'a> {
    pub names: Names<'a>,
    pub inventory: &'a Inventory,
    /// The subjects that the sheet's rows name.
    pub subjects: IdSet,
}

impl LinkTargets<'_> {
    /// Returns whether an IRI is a term of the last release, or has a row in the sheet.
    pub fn is_own(&self, id: Id) -> bool {
        self.inventory.is_term(id) || self.subjects.contains(&id)
    }

    /// Reads a cell's text as an IRI. If `property` is `rdf:type`, a bare name such as `Class`
    /// means the well-known class `rdfs:Class`, unless the vocabulary itself has a term of that
    /// name.
    pub fn resolve(
        &self,
        dictionary: &mut Dictionary,
        property: Id,
        text: &str,
    ) -> Result<Id, String> {
        let iri = self.names.read(text).map_err(|fault| match fault {
            NameFault::NotOne => format!("{text:?} is not one name or IRI"),
            NameFault::Other(cause) => cause,
        })?;
        let id = dictionary.intern_iri(&iri);
        let is_named = |curie: &&str| {
            curie.split(':').nth(1).is_some_and(|name| name.eq_ignore_ascii_case(text))
        };
        let class = COMMON_CLASSES
            .into_iter()
            .find(is_named)
            .filter(|_| property == TYPE && !self.is_own(id));
        Ok(class.map_or(id, |curie| dictionary.intern_iri(&properties::expand(curie))))
    }
}
