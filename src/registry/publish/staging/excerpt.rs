//! Taking only the part of a history that a small change needs, so that a small change is quick
//! even in a large vocabulary.
//!
//! An excerpt has every term, but the links and the versions of only [a few](crate::model::focus).
//! Minting and the rules treat it as the whole history, and give the same changes and findings as
//! they would for the whole.

use super::Staging;
use super::baseline::{Baseline, Excerpt, Extent};
use crate::change::Delta;
use crate::error::Result;
use crate::model::{History, Part, Scope, focus};
use crate::rdf::well_known::{ANNOTATED_SOURCE, HAS_PART, IS_REPLACED_BY, IS_VERSION_OF, REPLACES};
use crate::rdf::{Dictionary, Graph, Id, IdBits, IdMap, IdSet, Prefixes, Triple};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::Settings;
use crate::store::CHAIN_PROPERTIES;

/// An excerpt is used only if it has the versions of at most this many terms, or of at most a tenth
/// of the terms in use. For more terms, loading the whole history is quicker than looking each one
/// up.
const FEW_TERMS: usize = 200;

impl Staging {
    /// Whether the next release may be minted from an excerpt of the history. The whole history is
    /// needed if a house rule is a query, since that may ask about any version. It is also needed after
    /// an import or a change of the settings, since the versions of unchanged terms could then be
    /// faulty or out of date.
    pub(super) fn allows_excerpts(&self, snapshot: &RegistrySnapshot) -> bool {
        self.settings.kind.defines_terms()
            && self.extent != Extent::Everything
            && self.settings.query_rules().next().is_none()
            && self.last().is_some_and(|last| last.details.settings == self.settings)
            && self.releases().all(|release| release.details.imported.is_none())
            && snapshot.records().has_format_2()
    }

    /// Returns the part of the history that is needed to mint a release whose plain view is
    /// `plain`, or `None` if the whole history is needed.
    pub(super) fn excerpt(
        &self,
        snapshot: &mut RegistrySnapshot,
        baseline: &mut Baseline,
        prefixes: &Prefixes,
        plain: &Graph,
    ) -> Result<Option<Excerpt>> {
        if !self.allows_excerpts(snapshot) {
            return Ok(None);
        }
        let Some(last) = self.last() else { return Ok(None) };
        if self.names_a_version(snapshot.dictionary(), [&baseline.history.plain, plain]) {
            return Ok(None);
        }
        if baseline.is_ahead_of_store() {
            baseline.load(snapshot)?;
        }
        let old = &baseline.history.plain;
        let scope = last.scope(snapshot.dictionary_mut());
        let mut source = Source::of(snapshot, baseline);
        let delta = Delta::between(old, plain);
        let successor_links = if baseline.is_partial {
            source.successor_links_within(old)?
        } else {
            source.successor_links(None)?
        };
        let change = focus::ConsecutiveReleases {
            old,
            new: plain,
            delta: &delta,
            successor_links: &successor_links,
        };
        let terms = focus::terms(source.snapshot.dictionary_mut(), &scope, prefixes, &change);
        let most = FEW_TERMS.max(last.details.counts.in_use / 10);
        let Some(mut terms) = terms.filter(|terms| terms.len() <= most) else { return Ok(None) };
        let Some(list_version) = &last.details.list_version else { return Ok(None) };

        let list_version = source.snapshot.dictionary_mut().intern_iri(list_version);
        let versions = source.versions(&scope, list_version, &mut terms)?;
        let mut links = Vec::from_iter(successor_links.iter());
        for &subject in terms.iter().chain([&scope.list]) {
            links.extend(source.matching(Part::Links, [Some(subject), None, None])?);
        }
        let history = History {
            plain: old.clone(),
            plain_only: baseline.history.plain_only.clone(),
            links: links.into(),
            versions,
            ..History::default()
        };
        let subjects = delta.by_subject(snapshot.dictionary(), scope.list);
        baseline.load_log_of(snapshot, subjects.into_iter().map(|(subject, _)| subject))?;
        Ok(Some(Excerpt { history, terms }))
    }

    /// Whether either plain view mentions an IRI that looks like one of the vocabulary's versions.
    /// The rules would look for that version, and an excerpt might not have it.
    fn names_a_version(&self, dictionary: &Dictionary, plain_views: [&Graph; 2]) -> bool {
        let mut all: Vec<&Settings> =
            self.releases().map(|release| &release.details.settings).collect();
        all.dedup_by_key(|settings| (&settings.term_version_iri, &settings.list_version_iri));
        let mut seen = IdBits::default();
        let mut ids = plain_views.into_iter().flat_map(Graph::iter).flat_map(Triple::ids);
        ids.any(|id| {
            seen.insert(id)
                && dictionary.is_iri(id)
                && all.iter().any(|settings| settings.looks_like_a_version(dictionary.text(id)))
        })
    }
}

/// The full history from which an excerpt is taken. It is read from the store if `stored` is set,
/// and otherwise from `loaded`, which is in memory.
struct Source<'a> {
    snapshot: &'a mut RegistrySnapshot,
    stored: Option<&'a Vocabulary>,
    loaded: &'a History,
    /// The loaded `dcterms:isVersionOf` and `owl:annotatedSource` statements, indexed by their
    /// objects. They lead from a term to its versions, and from a version to its axioms.
    by_object: IdMap<Vec<Triple>>,
}

impl<'a> Source<'a> {
    fn of(snapshot: &'a mut RegistrySnapshot, baseline: &'a Baseline) -> Self {
        let mut by_object = IdMap::<Vec<Triple>>::default();
        for triple in baseline.history.versions.iter() {
            if matches!(triple.predicate, IS_VERSION_OF | ANNOTATED_SOURCE) {
                by_object.entry(triple.object).or_default().push(triple);
            }
        }
        Self {
            snapshot,
            stored: baseline.unloaded.as_deref(),
            loaded: &baseline.history,
            by_object,
        }
    }

    /// Returns the triples that match a pattern of subject, property and value, in which `None`
    /// matches anything. `part` must be [`Part::Links`] or [`Part::Versions`].
    fn matching(&mut self, part: Part, pattern: [Option<Id>; 3]) -> Result<Vec<Triple>> {
        let fits = |triple: &Triple| {
            triple.ids().iter().zip(pattern).all(|(&id, wanted)| wanted.is_none_or(|w| w == id))
        };
        let graph = if part == Part::Links { &self.loaded.links } else { &self.loaded.versions };
        Ok(match (self.stored, pattern) {
            (Some(stored), _) if part == Part::Links => {
                let layers = stored.layers(stored.newest(), &[part]);
                self.snapshot.matching(&layers, pattern)?.iter().collect()
            }
            (Some(stored), _) => {
                self.snapshot.matching_current_versions(stored, pattern)?.iter().collect()
            }
            (None, [Some(s), Some(p), Some(o)]) => {
                Vec::from_iter(Some(Triple::new(s, p, o)).filter(|&t| graph.contains(t)))
            }
            (None, [Some(s), Some(p), None]) => {
                graph.about(s).objects(p).map(|o| Triple::new(s, p, o)).collect()
            }
            (None, [Some(s), ..]) => graph.about(s).iter().filter(fits).collect(),
            (None, [None, _, Some(o)]) => {
                self.by_object.get(&o).into_iter().flatten().copied().filter(fits).collect()
            }
            (None, _) => graph.iter().filter(fits).collect(),
        })
    }

    /// Returns the links between terms and their successors that have this `subject`, or all.
    fn successor_links(&mut self, subject: Option<Id>) -> Result<Graph> {
        let mut with = |property| self.matching(Part::Links, [subject, Some(property), None]);
        Ok([with(REPLACES)?, with(IS_REPLACED_BY)?].concat().into())
    }

    fn successor_links_within(&mut self, plain: &Graph) -> Result<Graph> {
        let mut links = Vec::new();
        for (subject, _) in plain.descriptions() {
            if self.snapshot.dictionary().is_iri(subject) {
                links.extend(self.successor_links(Some(subject))?.iter());
            }
        }
        Ok(links.into())
    }

    fn versions_of(&mut self, owner: Id) -> Result<Vec<Id>> {
        let statements = self.matching(Part::Versions, [None, Some(IS_VERSION_OF), Some(owner)])?;
        Ok(statements.iter().map(|triple| triple.subject).collect())
    }

    /// Returns the statements that describe the versions of the list and of some `terms`, leaving
    /// out links to any other version. If one of these versions replaces a version of another term,
    /// that term is added to `terms`, so that the rules can detect a cycle of replacements.
    fn versions(
        &mut self,
        scope: &Scope<'_>,
        list_version: Id,
        terms: &mut IdSet,
    ) -> Result<Graph> {
        let mut statements = Vec::new();
        let mut versions = IdSet::default();
        let mut pending = Vec::from_iter(terms.iter().copied().chain([scope.list]));
        while let Some(owner) = pending.pop() {
            let own = self.versions_of(owner)?;
            let start = statements.len();
            versions.extend(&own);
            for version in own {
                if version == list_version {
                    statements.extend(self.list_version_without_members(scope.list, version)?)
                } else {
                    statements.extend(self.matching(Part::Versions, [Some(version), None, None])?)
                }
                if owner != scope.list {
                    let membership = [list_version, HAS_PART, version].map(Some);
                    statements.extend(self.matching(Part::Versions, membership)?);
                }
                if owner != scope.list || version == list_version {
                    let axioms = [None, Some(ANNOTATED_SOURCE), Some(version)];
                    statements.extend(self.matching(Part::Versions, axioms)?);
                }
            }
            for link in &statements[start..] {
                if link.predicate == REPLACES
                    && !versions.contains(&link.object)
                    && let Some(other_term) = self.owner_of(link.object)?
                    && terms.insert(other_term)
                {
                    pending.push(other_term);
                }
            }
        }
        self.follow_blank_nodes(&mut statements)?;

        let mut linked = IdSet::from_iter(statements.iter().map(|triple| triple.object));
        linked.retain(|&id| self.snapshot.dictionary().is_iri(id) && !versions.contains(&id));
        let mut other_versions = IdSet::default();
        for id in linked {
            if self.owner_of(id)?.is_some() {
                other_versions.insert(id);
            }
        }
        statements.retain(|triple| !other_versions.contains(&triple.object));
        Ok(statements.into_iter().collect())
    }

    /// Returns the term or the list that something is a version of, or `None` if it is not a
    /// version.
    fn owner_of(&mut self, version: Id) -> Result<Option<Id>> {
        let owners = self.matching(Part::Versions, [Some(version), Some(IS_VERSION_OF), None])?;
        Ok(owners.first().map(|triple| triple.object))
    }

    /// Returns the statements about the newest list `version`. Its `dcterms:hasPart` links are left
    /// out, because there is one for each term and reading them all is slow. The exception is a
    /// `list` that itself has `dcterms:hasPart` statements.
    fn list_version_without_members(&mut self, list: Id, version: Id) -> Result<Vec<Triple>> {
        let of_list = self
            .matching(Part::Links, [Some(list), None, None])?
            .into_iter()
            .chain(self.loaded.plain.about(list).iter());
        let properties: IdSet =
            of_list.map(|triple| triple.predicate).chain(CHAIN_PROPERTIES).collect();
        let mut statements = Vec::new();
        for property in properties {
            statements
                .extend(self.matching(Part::Versions, [Some(version), Some(property), None])?);
        }
        Ok(statements)
    }

    /// Extends `statements` with the description of each blank node that they mention, and of any
    /// blank nodes that those descriptions mention in turn.
    fn follow_blank_nodes(&mut self, statements: &mut Vec<Triple>) -> Result<()> {
        let mut seen = IdSet::default();
        let mut next = 0;
        while let Some(&Triple { subject, object, .. }) = statements.get(next) {
            for node in [subject, object] {
                if self.snapshot.dictionary().is_blank(node) && seen.insert(node) {
                    statements.extend(self.matching(Part::Versions, [Some(node), None, None])?);
                }
            }
            next += 1;
        }
        Ok(())
    }
}
