//! Classifies a term's statements by what they give: its content, its dates and version links, its
//! deprecation, or its successors.

use super::Scope;
use super::replacement_links::is_replacement_link;
use crate::rdf::well_known::*;
use crate::rdf::{Description, Dictionary, Id, Triple};

/// The kind of information that a statement gives about a term. Only the statements that are
/// [`Role::Content`] are copied to the term's versions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The statement is part of what the term says, such as its label or its definition.
    Content,
    /// The statement gives a date, a link to or from a version, or a version's status.
    Bookkeeping,
    /// The statement says that its subject is deprecated.
    Deprecation,
    /// The statement links a term and its successor without deprecating the term, or is an
    /// `owl:deprecated` whose value is not true.
    Lifecycle,
    /// The statement would be content, but the settings keep it out of the versions.
    Unversioned,
}

impl Scope<'_> {
    pub fn role(&self, dictionary: &Dictionary, triple: Triple) -> Role {
        let says = |words: &[&str]| {
            let value = dictionary.literal(triple.object).map(|literal| literal.value().trim());
            value.is_some_and(|value| words.iter().any(|word| word.eq_ignore_ascii_case(value)))
        };
        match (triple.predicate, triple.object) {
            _ if self.is_own_deprecation(dictionary, triple) => Role::Deprecation,
            (CREATED | MODIFIED | ISSUED | HAS_VERSION | IS_VERSION_OF | STATUS, _) => {
                Role::Bookkeeping
            }
            (DEPRECATED, _) if says(&["true", "1"]) => Role::Deprecation,
            (TERM_STATUS, _) if says(&["deprecated", "archaic"]) => Role::Deprecation,
            (TYPE, DEPRECATED_CLASS | DEPRECATED_PROPERTY)
            | (SUPERSEDED_BY_HTTP | SUPERSEDED_BY_HTTPS, _) => Role::Deprecation,
            (DEPRECATED, _) => Role::Lifecycle,
            (property, _) if self.is_replacement_link(dictionary, property) => Role::Lifecycle,
            _ if self.is_unversioned(dictionary, triple.predicate, triple.object) => {
                Role::Unversioned
            }
            _ => Role::Content,
        }
    }

    /// Whether the settings say that a statement with this property and value is not copied to
    /// versions. They can exclude a whole property, or the translations into some languages.
    pub(super) fn is_unversioned(&self, dictionary: &Dictionary, property: Id, value: Id) -> bool {
        let properties = &self.settings.content.unversioned_properties;
        properties.iter().any(|iri| iri == dictionary.text(property))
            || self.is_translation(dictionary, value)
    }

    pub(super) fn is_translation(&self, dictionary: &Dictionary, value: Id) -> bool {
        let content = &self.settings.content;
        !content.versioned_languages.is_empty()
            && dictionary.language(value).is_some_and(|tag| content.is_translation(tag))
    }

    /// Whether a property links a resource and its successor in this vocabulary. The edition and
    /// the settings can add such properties to the standard ones.
    pub fn is_replacement_link(&self, dictionary: &Dictionary, property: Id) -> bool {
        let own = &self.settings.content.successor_properties;
        is_replacement_link(property)
            || property == OBO_IN_OWL_REPLACED_BY && self.settings.edition.reads_obo_successors()
            || own.iter().any(|iri| iri == dictionary.text(property))
    }

    pub fn is_deprecated(&self, dictionary: &Dictionary, about: Description<'_>) -> bool {
        about.iter().any(|triple| self.role(dictionary, triple) == Role::Deprecation)
    }

    /// Whether the statement matches the vocabulary's `deprecated-when` setting.
    fn is_own_deprecation(&self, dictionary: &Dictionary, triple: Triple) -> bool {
        self.settings.deprecated_when.iter().any(|when| {
            let value = dictionary.text(triple.object);
            dictionary.text(triple.predicate) == when.property
                && if dictionary.is_iri(triple.object) {
                    when.iri.as_deref() == Some(value)
                } else {
                    when.text.trim() == value.trim()
                }
        })
    }
}
