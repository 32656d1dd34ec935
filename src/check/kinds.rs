//! Decides what kind of thing a term is. Some warnings suit only some kinds: a class should have a
//! definition, for example, but a collection needs none.

use super::IndexedHistory;
use crate::rdf::Id;
use crate::rdf::well_known::*;

/// The kind of a term. If a term's types give it several kinds, the kind that is listed first here
/// counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TermKind {
    AnnotationProperty,
    Property,
    Class,
    Concept,
    Collection,
    Scheme,
    Individual,
    /// A resource that only holds the text of a label or a note, such as a SKOS-XL label. Edition 1
    /// treats such resources as terms.
    Text,
    Untyped,
}

impl IndexedHistory<'_> {
    pub(super) fn kind(&self, subject: Id) -> TermKind {
        let kind = |class| match class {
            CLASS | RDFS_CLASS | DATATYPE => TermKind::Class,
            ANNOTATION_PROPERTY => TermKind::AnnotationProperty,
            CONCEPT => TermKind::Concept,
            COLLECTION | ORDERED_COLLECTION => TermKind::Collection,
            CONCEPT_SCHEME | ONTOLOGY => TermKind::Scheme,
            _ if self.dictionary.is_in(class, "http://www.w3.org/")
                && self.dictionary.text(class).ends_with("Property") =>
            {
                TermKind::Property
            }
            _ => TermKind::Individual,
        };
        let about =
            self.descriptions.get(subject).copied().unwrap_or_else(|| self.graph.about(subject));
        match about.objects(TYPE).map(kind).min().unwrap_or(TermKind::Untyped) {
            TermKind::Individual | TermKind::Untyped
                if about.object(LITERAL_FORM).or(about.object(VALUE)).is_some() =>
            {
                TermKind::Text
            }
            kind => kind,
        }
    }
}
