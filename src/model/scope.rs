//! Decides which subjects of a graph are a vocabulary's terms, and which are versions.

use super::replacement_links::is_replacement_link;
use crate::rdf::{Description, Dictionary, Graph, Id, IdBits, IdSet, Triple, well_known};
use crate::settings::Settings;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A vocabulary's settings, bound to one [`Dictionary`].
///
/// A graph alone does not say which of its subjects are terms, or which statements deprecate a
/// term. The model's functions take a scope to answer such questions, with [`Self::inventory`] and
/// [`Self::role`]. A scope is valid only with the dictionary that it was made with.
#[derive(Debug, Clone, Copy)]
pub struct Scope<'a> {
    pub settings: &'a Settings,
    /// The IRI of the vocabulary's term list.
    pub list: Id,
    kept_terms: Option<&'a KeptTerms>,
}

/// The statements of a release (its plain view), with the scope that says which of its subjects are
/// terms.
#[derive(Clone, Copy)]
pub struct ScopedRelease<'a> {
    pub scope: &'a Scope<'a>,
    pub plain: &'a Graph,
}

/// The subjects that are terms only because they have been terms before, such as a SKOS-XL label
/// that got versions under edition 1. The set only ever grows, and is nearly always empty.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct KeptTerms(Arc<BTreeSet<String>>);

impl KeptTerms {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}

impl<'a> FromIterator<&'a str> for KeptTerms {
    fn from_iter<I: IntoIterator<Item = &'a str>>(iris: I) -> Self {
        Self(Arc::new(iris.into_iter().map(str::to_owned).collect()))
    }
}

/// The terms and the versions that [`Scope::inventory`] found in a graph.
#[derive(Debug, Clone, Default)]
pub struct Inventory {
    /// The vocabulary's terms, sorted by id.
    pub terms: Vec<Id>,
    /// Each version that the graph describes, paired with the term or list that it is a version of.
    /// The pairs are sorted. A version that is linked to several terms is in several pairs.
    pub versions: Vec<(Id, Id)>,
    /// The subjects that are described and in the namespace, but are of a kind that cannot be a
    /// term, such as an ontology's header or a SKOS-XL label.
    excluded: Vec<Id>,
    term_set: IdBits,
    version_set: IdBits,
}

impl Inventory {
    pub(super) fn new(terms: Vec<Id>, versions: Vec<(Id, Id)>) -> Self {
        Self {
            term_set: terms.iter().copied().collect(),
            version_set: versions.iter().map(|&(version, _)| version).collect(),
            excluded: Vec::new(),
            terms,
            versions,
        }
    }

    /// Drops the versions of borrowed terms, which an imported history may describe. They belong to
    /// the lender, so the rules must not check them as part of this list.
    pub fn without_lenders_versions(mut self, scope: &Scope<'_>) -> Self {
        if !scope.settings.kind.borrows() {
            return self;
        }
        self.versions.retain(|&(_, owner)| owner == scope.list);
        Self::new(self.terms, self.versions)
    }

    /// Whether the statements in `about` really describe their subject. Links to or from a
    /// successor do not count. Nor does a `dcterms:isPartOf` that points to a version, because a
    /// history that states every link in both directions has one for each member of a list version,
    /// even a member that does not exist.
    pub fn describes(&self, about: Description<'_>) -> bool {
        about
            .iter()
            .any(|triple| !is_replacement_link(triple.predicate) && !self.is_membership(triple))
    }

    /// Whether a statement is a `dcterms:isPartOf` whose object is one of the vocabulary's
    /// versions.
    pub fn is_membership(&self, triple: Triple) -> bool {
        triple.predicate == well_known::IS_PART_OF && self.is_version(triple.object)
    }

    pub fn is_term(&self, id: Id) -> bool {
        self.term_set.has(id)
    }

    pub fn is_version(&self, id: Id) -> bool {
        self.version_set.has(id)
    }
}

/// Whether a subject has any statement other than a link to or from a successor, such as
/// `dcterms:isReplacedBy`. Such links alone do not count as a description, because a vocabulary
/// uses them to point at terms that are gone.
pub fn is_described(about: Description<'_>) -> bool {
    about.iter().any(|triple| !is_replacement_link(triple.predicate))
}

impl<'a> Scope<'a> {
    pub fn new(settings: &'a Settings, dictionary: &mut Dictionary) -> Self {
        Self::with_list(settings, dictionary.intern_iri(&settings.iri))
    }

    /// Makes a scope for a caller that already has the id of the list's IRI.
    pub fn with_list(settings: &'a Settings, list: Id) -> Self {
        Self { settings, list, kept_terms: None }
    }

    pub fn keeping(self, kept_terms: &'a KeptTerms) -> Self {
        Self { kept_terms: Some(kept_terms), ..self }
    }

    pub(super) fn keeps_as_term(&self, dictionary: &Dictionary, id: Id) -> bool {
        self.kept_terms.is_some_and(|kept| kept.0.contains(dictionary.text(id)))
    }

    /// Returns the subjects that must stay terms in a new release because they have been terms
    /// before, although the release's edition would not count them as terms. These are the scope's
    /// existing [`KeptTerms`], and any more in the release (`plain`) that have a
    /// `dcterms:hasVersion` among the registry's derived `links`.
    pub fn terms_to_keep(
        &self,
        dictionary: &Dictionary,
        plain: &Graph,
        links: &Graph,
    ) -> KeptTerms {
        let so_far = self.kept_terms.cloned().unwrap_or_default();
        let mut more =
            if links.is_empty() { Vec::new() } else { self.inventory(dictionary, plain).excluded };
        more.retain(|&id| links.about(id).object(well_known::HAS_VERSION).is_some());
        if more.is_empty() {
            return so_far;
        }
        so_far.iter().chain(more.iter().map(|&id| dictionary.text(id))).collect()
    }

    /// Whether `id` could be a term: it is an IRI in the namespace, and is not the list.
    pub fn covers(&self, dictionary: &Dictionary, id: Id) -> bool {
        id != self.list
            && dictionary.is_iri(id)
            && self.settings.namespace.name_of(dictionary.text(id)).is_some()
    }

    /// Finds the terms and the versions in a graph. A term is a subject in the namespace that has a
    /// description, and is not the list, a version or a ChangeSet. An ontology's header, or a label
    /// or note resource as in SKOS-XL, counts as a term only if it was a term in an earlier
    /// release.
    pub fn inventory(&self, dictionary: &Dictionary, graph: &Graph) -> Inventory {
        if self.settings.kind.borrows() {
            return self.borrowed_inventory(dictionary, graph);
        }
        let mut described = IdBits::default();
        let mut terms = Vec::new();
        let mut versions = Vec::new();
        let resources = self.text_resources(dictionary, graph);
        let mut excluded = Vec::new();
        for (subject, about) in graph.descriptions().filter(|&(_, about)| is_described(about)) {
            described.insert(subject);
            if self.covers(dictionary, subject)
                && !about.has(well_known::TYPE, well_known::CHANGE_SET)
            {
                terms.push(subject);
                if (resources.contains(&subject) || self.is_no_term(dictionary, about))
                    && !self.keeps_as_term(dictionary, subject)
                {
                    excluded.push(subject);
                }
            }
            versions.extend(self.version_links(subject, about));
        }
        versions.sort_unstable();
        versions.dedup();
        versions.retain(|&(version, owner)| {
            let is_excluded = excluded.binary_search(&owner).is_ok();
            version != owner
                && version != self.list
                && described.has(version)
                && (owner == self.list || terms.binary_search(&owner).is_ok())
                // A subject that would not normally be a term, such as a SKOS-XL label, counts as
                // one if it has a version with a status. That shows that it was published as a
                // term.
                && (!is_excluded || graph.about(version).object(well_known::STATUS).is_some())
        });

        if !excluded.is_empty() {
            let owners: IdSet = versions.iter().map(|&(_, owner)| owner).collect();
            excluded.retain(|id| !owners.contains(id));
        }
        let found = Inventory::new(Vec::new(), versions);
        let is_only_a_member = |term| {
            !found.versions.is_empty()
                && self.settings.edition.tells_members_from_terms()
                && !found.describes(graph.about(term))
        };
        terms.retain(|&term| {
            !found.is_version(term)
                && excluded.binary_search(&term).is_err()
                && !is_only_a_member(term)
        });
        Inventory { term_set: terms.iter().copied().collect(), terms, excluded, ..found }
    }

    /// Returns a pair of a version and its term (or list) for each `dcterms:hasVersion` and
    /// `dcterms:isVersionOf` among the statements `about` a subject.
    pub(super) fn version_links(
        &self,
        subject: Id,
        about: Description<'_>,
    ) -> impl Iterator<Item = (Id, Id)> {
        let owners =
            about.objects(well_known::IS_VERSION_OF).filter(move |_| self.can_be_a_version(about));
        let versions =
            about.objects(well_known::HAS_VERSION).map(move |version| (version, subject));
        versions.chain(owners.map(move |owner| (subject, owner)))
    }

    /// Whether a subject's own statements show that it is not a term. That is so for an ontology's
    /// header, for a SKOS-XL label even if no term uses it any more, and for a subject that has
    /// nothing but links to or from a successor.
    fn is_no_term(&self, dictionary: &Dictionary, about: Description<'_>) -> bool {
        let edition = self.settings.edition;
        let is_label = || {
            about.object(well_known::LITERAL_FORM).is_some()
                || about.has(well_known::TYPE, well_known::XL_LABEL)
        };
        edition.knows_ontology_headers() && about.has(well_known::TYPE, well_known::ONTOLOGY)
            || edition.has_text_resources() && is_label()
            || !self.describes(dictionary, about)
    }

    /// Whether a subject has any statement other than a link to or from a successor. Unlike
    /// [`is_described`], this also recognises the successor properties that the vocabulary's
    /// edition and settings add.
    pub(super) fn describes(&self, dictionary: &Dictionary, about: Description<'_>) -> bool {
        about.iter().any(|triple| !self.is_replacement_link(dictionary, triple.predicate))
    }

    /// Whether a subject with a `dcterms:isVersionOf` can really be a version. Vocabularies also
    /// use that property for copies of themselves in other formats. To tell the two apart, a
    /// version must have a `dcterms:issued` or a status, except under editions from before that
    /// rule.
    fn can_be_a_version(&self, about: Description<'_>) -> bool {
        !self.settings.edition.allows_undated_is_version_of()
            || about.object(well_known::ISSUED).or(about.object(well_known::STATUS)).is_some()
    }
}
