//! Recognises *text resources*, which are labels and notes that are resources and not literals, as
//! in SKOS-XL.
//!
//! The subject that has such a label or note is its *owner*. A text resource counts as part of its
//! owner's content, and is not a term.

use super::Scope;
use crate::rdf::well_known::*;
use crate::rdf::{Description, Dictionary, Graph, Id, IdSet, Triple};

/// Whether a property gives a SKOS-XL label or a SKOS note, whose value can be a resource.
pub fn takes_text_resources(property: Id) -> bool {
    is_xl_label_property(property)
        || matches!(
            property,
            NOTE | CHANGE_NOTE | DEFINITION | EDITORIAL_NOTE | EXAMPLE | HISTORY_NOTE | SCOPE_NOTE
        )
}

fn is_xl_label_property(property: Id) -> bool {
    matches!(property, XL_PREF_LABEL | XL_ALT_LABEL | XL_HIDDEN_LABEL)
}

/// Whether a value of `property` is a label or a note in the form of a resource, given the
/// statements about that value. A SKOS-XL label always is. The value of a SKOS note property is
/// only if it has an `rdf:value`, because a note can also be a mere link to a document.
pub fn is_text_resource(property: Id, about_value: Description<'_>) -> bool {
    is_xl_label_property(property)
        || takes_text_resources(property) && about_value.object(VALUE).is_some()
}

impl Scope<'_> {
    /// Whether a statement of `graph` links a subject to a label or a note that is a resource with
    /// an IRI, as `skosxl:prefLabel` does.
    #[inline]
    pub fn leads_to_text_resource(
        &self,
        dictionary: &Dictionary,
        graph: &Graph,
        triple: Triple,
    ) -> bool {
        takes_text_resources(triple.predicate)
            && self.settings.edition.has_text_resources()
            && dictionary.is_iri(triple.object)
            && ![self.list, triple.subject].contains(&triple.object)
            && is_text_resource(triple.predicate, graph.about(triple.object))
    }

    /// Returns the IRIs of the labels and notes that are resources, as in SKOS-XL, and that some
    /// subject of the graph uses.
    pub fn text_resources(&self, dictionary: &Dictionary, graph: &Graph) -> IdSet {
        let links =
            graph.iter().filter(|&triple| self.leads_to_text_resource(dictionary, graph, triple));
        links.map(|triple| triple.object).collect()
    }

    /// Removes from the `edited` release the label and note resources, as in SKOS-XL, that a
    /// subject used in the `last` release and that none uses now.
    pub fn without_abandoned_resources(
        &self,
        dictionary: &Dictionary,
        last: &Graph,
        edited: Graph,
    ) -> Graph {
        let before = self.text_resources(dictionary, last);
        let after = self.text_resources(dictionary, &edited);
        let abandoned =
            before.difference(&after).filter(|&&id| !self.keeps_as_term(dictionary, id));
        edited.minus(&abandoned.flat_map(|&id| last.about(id).iter()).collect())
    }
}
