//! Decides whether a term has changed, so that it needs a new version.

use super::Minter;
use crate::limits::Exceeded;
use crate::model::history::Version;
use crate::model::text_resources::takes_text_resources;
use crate::model::{Contents, Whitespace, same_content};
use crate::rdf::{Graph, Id, Triple, well_known};

impl Minter<'_> {
    /// Whether a term needs a new version, given its new `content`. Normally that content is
    /// compared with the term's content in the last release. If the last release was imported, it
    /// is compared with the term's `newest` version instead. If the settings have changed what
    /// counts as content, it is compared with both.
    pub(super) fn has_changed(
        &self,
        term: Id,
        newest: Version,
        content: &Graph,
    ) -> Result<bool, Exceeded> {
        let dictionary = &*self.dictionary;
        let scope = self.scope;
        let same = |owner, contents| {
            same_content(dictionary, owner, contents, Whitespace::under(scope.settings))
        };
        let old = self.old.content(dictionary, scope, term);
        if !self.follows_import && !same(term, [&old, content])?
            || self.has_renamed_a_resource(term, newest)
        {
            return Ok(true);
        }
        let Some(versions) = &self.old_versions else { return Ok(false) };
        let counts =
            |t: Triple| !scope.is_link_to_list(dictionary, t) && !self.is_old_version(t.object);
        let of_term = self.new.content_where(dictionary, scope, term, counts);
        let of_term = Contents::restate(&of_term, term, newest.iri);
        let of_version = versions.content_where(dictionary, scope, newest.iri, counts);
        Ok(!same(newest.iri, [&of_term, &of_version])?)
    }

    /// Whether the term has stopped using the IRI of a label or note resource, as in SKOS-XL, that
    /// its newest version still refers to. A version that was minted under edition 1 has only that
    /// IRI, and no copy of the text. The text would be lost, so the term needs a new version.
    fn has_renamed_a_resource(&self, term: Id, newest: Version) -> bool {
        let is_renamed = |t: Triple| {
            self.scope.leads_to_text_resource(self.dictionary, self.old.graph, t)
                && !self.is_old_version(t.object)
                && !self.new.graph.about(term).has(t.predicate, t.object)
        };
        let had_resources = self
            .old
            .graph
            .about(term)
            .iter()
            .any(|t| takes_text_resources(t.predicate) && self.dictionary.is_iri(t.object));
        had_resources && self.last.versions.about(newest.iri).iter().any(is_renamed)
    }

    fn is_old_version(&self, id: Id) -> bool {
        self.last.versions.about(id).object(well_known::IS_VERSION_OF).is_some()
    }

    /// Whether a term's new content differs from the old in white space, and in nothing else.
    pub(super) fn is_only_respaced(&self, term: Id, content: &Graph) -> Result<bool, Exceeded> {
        let old = self.old.content(self.dictionary, self.scope, term);
        let same = |whitespace| same_content(self.dictionary, term, [&old, content], whitespace);
        Ok(same(Whitespace::Ignored)? && !same(Whitespace::Significant)?)
    }
}
