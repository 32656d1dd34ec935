//! What the registry knows about an IRI to which a page links.

use super::language_text::LanguageText;
use crate::date::Date;
use crate::registry::lookup::resource::Resource;

/// A resource that has a page in the registry, such as a term or a version, with the list that it
/// belongs to.
pub struct ListResource {
    /// The short name in the registry, such as `herb`, of the list or the group that the resource
    /// belongs to.
    pub list: String,
    pub resource: Resource,
}

pub struct LinkTarget {
    pub iri: String,
    /// The resource that the IRI names, if the registry has a document for it.
    pub document: Option<ListResource>,
    /// The text of the link: the target's label, or else a name or a CURIE.
    pub words: LanguageText,
    /// If the link leads to a term of a different list from the one that the page shows, this is
    /// that list's short name.
    pub other_list: Option<String>,
    pub is_deprecated: bool,
}

impl LinkTarget {
    /// Returns the target's date, if the target is a version of a term or of a list.
    pub fn version_date(&self) -> Option<Date> {
        match self.document.as_ref()?.resource {
            Resource::TermVersion { date, .. } | Resource::ListVersion { date } => Some(date),
            _ => None,
        }
    }
}
