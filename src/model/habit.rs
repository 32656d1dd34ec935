//! Recognises a habit of TDWG's histories. Where a term links to its list, as with
//! `rdfs:isDefinedBy dwc:`, the term's versions link to `{namespace}version/` instead.

use super::Scope;
use crate::rdf::well_known::{IS_DEFINED_BY, IS_PART_OF};
use crate::rdf::{Dictionary, Triple};

impl Scope<'_> {
    /// Whether a statement about a term, or about a term version, is just a link to the list. Such
    /// links are not counted as a difference between a term and its version.
    pub fn is_link_to_list(&self, dictionary: &Dictionary, triple: Triple) -> bool {
        triple.object == self.list || self.is_link_to_list_of_versions(dictionary, triple)
    }

    /// Whether a statement links its subject to `{namespace}version/` with `rdfs:isDefinedBy` or
    /// `dcterms:isPartOf`.
    pub fn is_link_to_list_of_versions(&self, dictionary: &Dictionary, triple: Triple) -> bool {
        matches!(triple.predicate, IS_DEFINED_BY | IS_PART_OF)
            && self.settings.edition.knows_list_of_versions()
            && dictionary.is_iri(triple.object)
            && self.settings.namespace.name_of(dictionary.text(triple.object)) == Some("version/")
    }
}
