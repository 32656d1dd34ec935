//! The registry at one moment, which every use case reads through.

use super::cache::{Cache, Cached, Caches};
use super::{Release, Vocabulary};
use crate::error::{Error, NotFound, Result};
use crate::model::labels::TextKind;
use crate::model::modules::Modules;
use crate::model::text_resources::{is_text_resource, takes_text_resources};
use crate::model::{Part, View, module_graph_iri};
use crate::rdf::{Dictionary, Graph, Id, Iri, Prefixes, Triple, well_known};
use crate::sparql::{self, AnswerOutput, Query, QueryGraphs};
use crate::store::{
    Generation, GraphAt, GraphId, Layer, LoadedRow, Loader, Snapshot, VersionNumber,
};
use crate::workers::Deadline;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The registry as it was at one moment. A snapshot does not show anything that is published after
/// it was taken.
///
/// Get one from [`Registry::read`](super::Registry::read), use it for one command or request, and
/// drop it. It finds vocabularies and loads their statements, and it owns the [`Dictionary`] that
/// gives the ids in those statements their meaning. Loading adds to that dictionary, which is why
/// reading needs `&mut`. The use cases are functions that take a snapshot, and are not methods of
/// it.
pub struct RegistrySnapshot {
    loader: Loader,
    published: Arc<PublishedVocabularies>,
}

/// The vocabularies of one generation of the registry, which all the snapshots of that generation
/// share. A generation lasts until any vocabulary changes.
pub(in crate::registry) struct PublishedVocabularies {
    pub generation: Generation,
    vocabularies: Vec<Arc<Vocabulary>>,
    prefixes: Arc<Prefixes>,
    caches: Caches,
}

impl PublishedVocabularies {
    pub fn read(records: &Snapshot) -> Result<Self> {
        let stored = records.vocabularies()?.into_iter();
        let mut vocabularies = stored.map(Vocabulary::read).collect::<Result<Vec<_>>>()?;
        super::group_counts::count_terms_of_groups(&mut vocabularies);
        let vocabularies: Vec<_> = vocabularies.into_iter().map(Arc::new).collect();
        let named = vocabularies.iter().filter_map(|v| v.settings().term_prefix());
        let declared = vocabularies.iter().flat_map(|v| v.newest().details.prefixes.iter());
        let prefixes = Arc::new(Prefixes::common_with(named.chain(declared)));
        Ok(Self {
            generation: records.generation(),
            vocabularies,
            prefixes,
            caches: Caches::default(),
        })
    }
}

impl RegistrySnapshot {
    pub(in crate::registry) fn new(
        records: Snapshot,
        published: Arc<PublishedVocabularies>,
    ) -> Self {
        Self { loader: Loader::new(records), published }
    }

    /// Makes this snapshot show a vocabulary as it was before its newest release. If the vocabulary
    /// has only that one release, the snapshot no longer has the vocabulary at all.
    pub(in crate::registry) fn forget_newest_release(&mut self, vocabulary: &Vocabulary) {
        let earlier = |other: &Arc<Vocabulary>| {
            if other.name() == vocabulary.name() {
                other.without_newest().map(Arc::new)
            } else {
                Some(Arc::clone(other))
            }
        };
        self.published = Arc::new(PublishedVocabularies {
            generation: self.generation(),
            vocabularies: self.vocabularies().iter().filter_map(earlier).collect(),
            prefixes: self.prefixes(),
            caches: Caches::default(),
        });
    }

    /// Makes loading fail once a deadline has passed, which stops any work that reads through this
    /// snapshot.
    pub fn stop_at(&mut self, deadline: Deadline) {
        self.loader.deadline = Some(deadline);
    }

    /// Fails if the deadline has passed. Long work that loads nothing calls this between its steps.
    pub fn check_deadline(&self) -> Result<()> {
        Ok(self.loader.check_deadline()?)
    }

    pub fn generation(&self) -> Generation {
        self.published.generation
    }

    /// Returns every vocabulary, in order of name.
    pub fn vocabularies(&self) -> &[Arc<Vocabulary>] {
        &self.published.vocabularies
    }

    /// Returns the lists that have terms of their own, in order of name.
    pub fn defining_lists(&self) -> impl Iterator<Item = &Arc<Vocabulary>> {
        self.vocabularies().iter().filter(|vocabulary| vocabulary.settings().kind.defines_terms())
    }

    pub fn find_vocabulary(&self, name: &str) -> Option<Arc<Vocabulary>> {
        let all = self.vocabularies();
        let position = all.binary_search_by(|vocabulary| vocabulary.name().cmp(name)).ok();
        position.map(|position| Arc::clone(&all[position]))
    }

    pub fn vocabulary(&self, name: &str) -> Result<Arc<Vocabulary>> {
        self.find_vocabulary(name).ok_or_else(|| {
            let others = self.vocabularies().iter().map(|other| other.name().to_owned()).collect();
            Error::from(NotFound::Vocabulary { name: name.to_owned(), others })
        })
    }

    /// Returns the old vocabulary whose namespace has moved to that of `vocabulary`.
    pub fn predecessor(&self, vocabulary: &Vocabulary) -> Option<Arc<Vocabulary>> {
        self.find_vocabulary(vocabulary.settings().succeeds.as_ref()?.as_str())
    }

    /// Returns the new vocabulary that the namespace of `vocabulary` has moved to.
    pub fn successor(&self, vocabulary: &Vocabulary) -> Option<Arc<Vocabulary>> {
        let name = Some(&vocabulary.settings().name);
        self.vocabularies().iter().find(|other| other.settings().succeeds.as_ref() == name).cloned()
    }

    /// Returns the prefixes that a query may use without declaring them.
    pub fn prefixes(&self) -> Arc<Prefixes> {
        Arc::clone(&self.published.prefixes)
    }

    /// Returns the cache for one type of result. All snapshots share this cache until a vocabulary
    /// changes, when it is dropped.
    pub(in crate::registry) fn cache<T: Cached>(&self) -> Arc<Cache<T::Key, Arc<T>>> {
        self.published.caches.of::<T>()
    }

    pub fn dictionary(&self) -> &Dictionary {
        &self.loader.dictionary
    }

    pub(in crate::registry) fn dictionary_mut(&mut self) -> &mut Dictionary {
        &mut self.loader.dictionary
    }

    /// Ends the read transaction and keeps only the dictionary. A writer calls this before it
    /// stores what it has prepared.
    pub(in crate::registry) fn into_dictionary(self) -> Dictionary {
        self.loader.dictionary
    }

    /// Gives access to the stored records of datasets, versions and revisions.
    pub(in crate::registry) fn records(&self) -> &Snapshot {
        &self.loader.snapshot
    }

    /// Loads the whole of a vocabulary's plain, current or history view, as it was after a release.
    pub fn load_view(
        &mut self,
        vocabulary: &Vocabulary,
        release: &Release,
        view: View,
    ) -> Result<Graph> {
        self.matching(&vocabulary.view(release, view), [None; 3])
    }

    /// Loads one of a vocabulary's graphs as it was after a release. If no release is given, which
    /// means the time before the first release, the graph is empty.
    pub(in crate::registry) fn load_part(
        &mut self,
        vocabulary: &Vocabulary,
        release: Option<&Release>,
        part: Part,
    ) -> Result<Graph> {
        self.load_graph(release.and_then(|release| vocabulary.graph(release, part)))
    }

    /// Loads the plain view of a release, without the terms that its maintainer had left out.
    pub fn load_as_released(
        &mut self,
        vocabulary: &Vocabulary,
        release: &Release,
    ) -> Result<Graph> {
        let plain = self.load_view(vocabulary, release, View::Plain)?;
        if release.details.put_back.is_empty() {
            return Ok(plain);
        }
        let scope = release.scope(self.dictionary_mut());
        Ok(release.details.put_back.removed_from(self.dictionary(), &scope, &plain))
    }

    /// Loads the statements of one module as it was in a release. The graph is empty if that
    /// release has no such module.
    pub fn load_module(
        &mut self,
        vocabulary: &Vocabulary,
        release: &Release,
        module: &Iri,
    ) -> Result<Graph> {
        let name = module_graph_iri(module);
        self.load_graph(vocabulary.stored.graph(Some(&name), release.version))
    }

    /// Loads all the modules of a release.
    pub(in crate::registry) fn load_modules(
        &mut self,
        vocabulary: &Vocabulary,
        release: &Release,
    ) -> Result<Modules> {
        // The modules of all releases are tried. A Verbarium that knows no modules may have made
        // this release, and then it lists none although their graphs are still stored.
        let headers = vocabulary.releases.iter().flat_map(|release| &release.details.modules);
        let iris = BTreeSet::from_iter(headers.map(|module| &module.iri));
        let load = |iri: &Iri| Ok((iri.clone(), self.load_module(vocabulary, release, iri)?));
        iris.into_iter().map(load).collect()
    }

    /// Loads a stored graph. `None` stands for an empty one.
    pub(in crate::registry) fn load_graph(&mut self, graph: Option<GraphAt>) -> Result<Graph> {
        Ok(self.loader.graph(graph)?)
    }

    /// Loads the triples that match a pattern of subject, predicate and object, in which `None`
    /// matches anything. `layers` are the stored graphs to search.
    pub(in crate::registry) fn matching(
        &mut self,
        layers: &[Layer],
        pattern: [Option<Id>; 3],
    ) -> Result<Graph> {
        Ok(self.loader.matching(layers, pattern)?)
    }

    /// Loads the triples that match a pattern from the stored graph that holds a vocabulary's
    /// versions, as of its newest release.
    ///
    /// A list version of an earlier release is loaded only in outline: which list it is a version
    /// of, its date, its status, and its links to the previous and the next list version. Its
    /// content, the term versions that it names, and other links to it are left out.
    pub(in crate::registry) fn matching_current_versions(
        &mut self,
        vocabulary: &Vocabulary,
        pattern: [Option<Id>; 3],
    ) -> Result<Graph> {
        let Some(versions) = vocabulary.graph(vocabulary.newest(), Part::Versions) else {
            return Ok(Graph::default());
        };
        Ok(self.loader.matching_without_past_ranges(versions, pattern)?)
    }

    /// Loads the changes that some versions of a dataset made to a graph. Each item has the
    /// version's number, `true` for an addition or `false` for a removal, and the triple.
    pub(in crate::registry) fn load_changes(
        &mut self,
        graph: GraphId,
        versions: RangeInclusive<VersionNumber>,
    ) -> Result<Vec<(VersionNumber, bool, Triple)>> {
        Ok(self.loader.changes(graph, versions)?)
    }

    /// Loads every row that a graph has had, without expanding those that list versions share. In
    /// those, `placeholder` stands for the list version.
    pub(in crate::registry) fn load_rows(
        &mut self,
        graph: GraphAt,
        placeholder: Id,
    ) -> Result<Vec<LoadedRow>> {
        Ok(self.loader.rows(graph, placeholder)?)
    }

    /// Returns the number and the list version of each release that has a share in a graph's shared
    /// rows, oldest first.
    pub(in crate::registry) fn load_anchors(
        &mut self,
        graph: GraphAt,
    ) -> Result<Vec<(VersionNumber, Id)>> {
        Ok(self.loader.anchors(graph)?)
    }

    /// Drops all that has been loaded, and with it the meaning of every id so far. Work on many
    /// vocabularies calls this between them, since much of it takes time for each id there is.
    pub fn forget_loaded(&mut self) {
        self.loader.forget();
    }

    /// Loads a subject's statements and the axioms about them. It also loads the subject's labels
    /// and notes that are separate resources (as in SKOS-XL), and every blank node that any of
    /// these statements lead to.
    pub(in crate::registry) fn description(
        &mut self,
        layers: &[Layer],
        subject: Id,
    ) -> Result<Vec<Triple>> {
        let mut triples: Vec<Triple> =
            self.loader.matching(layers, [Some(subject), None, None])?.iter().collect();
        let annotations = [None, Some(well_known::ANNOTATED_SOURCE), Some(subject)];
        for annotation in self.loader.matching(layers, annotations)?.iter() {
            let axiom = annotation.subject;
            if self.dictionary().is_blank(axiom) {
                triples.extend(self.loader.matching(layers, [Some(axiom), None, None])?.iter());
            }
        }
        let links: Vec<Triple> =
            triples.iter().copied().filter(|t| takes_text_resources(t.predicate)).collect();
        for Triple { predicate, object, .. } in links {
            if self.dictionary().is_iri(object) {
                let about = self.loader.matching(layers, [Some(object), None, None])?;
                // Include the statements of a label or a note that is a resource (as in SKOS-XL),
                // unless that resource is a version. In an older release, such a label could count
                // as a term and get versions, and a term's version may link to one of those.
                if is_text_resource(predicate, about.about(object))
                    && about.about(object).object(well_known::IS_VERSION_OF).is_none()
                {
                    triples.extend(about.iter());
                }
            }
        }
        self.loader.follow_blank_nodes(layers, &mut triples)?;
        Ok(triples)
    }

    /// Returns the ids of the properties that give a vocabulary's terms one kind of text, such as
    /// their labels. The properties that the settings name are added to the dictionary first, so
    /// that they are included even if no statement that uses them has been loaded.
    pub(in crate::registry) fn text_properties(
        &mut self,
        vocabulary: &Vocabulary,
        kind: TextKind,
    ) -> Vec<Id> {
        for iri in kind.own(vocabulary.settings()) {
            self.dictionary_mut().intern_iri(iri);
        }
        kind.properties(self.dictionary(), vocabulary.settings())
    }

    /// Runs a query on some of the stored graphs, and writes its answer.
    pub(in crate::registry) fn answer(
        self,
        query: Query,
        graphs: &QueryGraphs,
        output: AnswerOutput<'_>,
    ) -> Result<()> {
        Ok(sparql::answer(query, self.loader, graphs, output)?)
    }
}
