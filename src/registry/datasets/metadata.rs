//! Describes datasets, versions and revisions in RDF, with the event-sourcing vocabulary at
//! `http://drugis.org/eventSourcing/es#`.

use super::{DatasetIris, DatasetVersion, lookup};
use crate::error::Result;
use crate::ids::{DatasetId, ResourceId, RevisionId, VersionId};
use crate::rdf::{Graph, GraphName, Id, Iri, Triple, well_known};
use crate::registry::RegistrySnapshot;
use crate::sparql::{QueryGraphs, RevisionPart};
use crate::store::{DatasetMember, DatasetRowId, Revision, StoredDataset, StoredVersion};
use oxigraph::model::LiteralRef;
use oxigraph::model::vocab::xsd;
use rustc_hash::{FxHashMap, FxHashSet};

const ES: &str = "http://drugis.org/eventSourcing/es#";
const DCTERMS: &str = "http://purl.org/dc/terms/";

/// Describes every dataset and its newest version.
pub fn of_datasets(snapshot: &mut RegistrySnapshot, iris: &DatasetIris) -> Result<Graph> {
    let mut about = Describer::new(snapshot, iris);
    for dataset in about.snapshot.records().datasets()? {
        about.dataset(&dataset)?;
    }
    Ok(about.triples.into())
}

/// Describes in RDF a dataset's history up to the version `state`: the dataset, its versions, and
/// the revisions that led to their graphs. It also describes each version of another dataset that
/// was copied, or that made one of those revisions.
pub fn of_history(
    snapshot: &mut RegistrySnapshot,
    state: &DatasetVersion,
    iris: &DatasetIris,
) -> Result<Graph> {
    let versions = lookup::versions_until(snapshot, state)?;
    let mut about = Describer::new(snapshot, iris);
    about.dataset(&StoredDataset { head: state.version.number, ..state.dataset.clone() })?;
    let mut others: Vec<VersionId> =
        versions.iter().filter_map(|v| v.info.merged.clone()).collect();
    for version in &versions {
        let mut revisions = about.version(version)?;
        while let Some(revision) = revisions.pop() {
            if about.revision(&revision) {
                let previous =
                    revision.previous.map(|id| about.snapshot.records().find_revision(&id));
                revisions.extend(previous.transpose()?.flatten());
                others.push(revision.made_in);
            }
        }
    }
    for id in others {
        if let Some(version) = about.snapshot.records().find_version(&id)? {
            about.version(&version)?;
        }
    }
    Ok(about.triples.into())
}

/// Describes one version, its revisions and its dataset.
pub fn of_version(
    snapshot: &mut RegistrySnapshot,
    state: &DatasetVersion,
    iris: &DatasetIris,
) -> Result<Graph> {
    let mut about = Describer::new(snapshot, iris);
    about.dataset(&state.dataset)?;
    for revision in about.version(&state.version)? {
        about.revision(&revision);
    }
    Ok(about.triples.into())
}

/// Builds the graphs for querying the history of all datasets. The default graph holds the
/// metadata, and each revision's assertions and retractions are named graphs.
pub fn underlying_dataset(
    snapshot: &mut RegistrySnapshot,
    iris: &DatasetIris,
) -> Result<QueryGraphs> {
    let mut about = Describer::new(snapshot, iris);
    for dataset in about.snapshot.records().datasets()? {
        about.dataset(&dataset)?;
        for version in about.snapshot.records().versions(dataset.row)? {
            about.version(&version)?;
        }
    }
    let mut named = Vec::new();
    for revision in about.snapshot.records().revisions()? {
        about.revision(&revision);
        for (side, extent) in sides(&revision) {
            named.push((iris.of_side(side, &revision.id).into(), extent, revision.at));
        }
    }
    Ok(QueryGraphs {
        default: Vec::new(),
        unstored: about.triples.into(),
        named,
        skolems: Some(iris.skolems.clone()),
    })
}

/// Returns the names of a revision's two graphs, its assertions and its retractions. An empty one
/// is left out.
fn sides(revision: &Revision) -> impl Iterator<Item = (&'static str, RevisionPart)> + use<> {
    let asserted = (revision.asserted > 0).then_some(("assertions", RevisionPart::Asserted));
    let retracted = (revision.retracted > 0).then_some(("retractions", RevisionPart::Retracted));
    asserted.into_iter().chain(retracted)
}

/// Collects the triples that describe datasets, versions and revisions, and describes each of them
/// only once.
struct Describer<'a> {
    snapshot: &'a mut RegistrySnapshot,
    iris: &'a DatasetIris,
    triples: Vec<Triple>,
    described: FxHashSet<Id>,
    datasets: FxHashMap<DatasetRowId, (DatasetId, Vec<DatasetMember>)>,
}

impl<'a> Describer<'a> {
    fn new(snapshot: &'a mut RegistrySnapshot, iris: &'a DatasetIris) -> Self {
        Self {
            snapshot,
            iris,
            triples: Vec::new(),
            described: FxHashSet::default(),
            datasets: FxHashMap::default(),
        }
    }

    fn iri(&mut self, namespace: &str, name: &str) -> Id {
        self.snapshot.dictionary_mut().intern_iri(&format!("{namespace}{name}"))
    }

    fn node(&mut self, id: &impl ResourceId) -> Id {
        self.snapshot.dictionary_mut().intern_iri(&self.iris.of(id))
    }

    fn say(&mut self, subject: Id, namespace: &str, property: &str, object: Id) {
        let predicate = self.iri(namespace, property);
        self.triples.push(Triple::new(subject, predicate, object));
    }

    fn link(&mut self, subject: Id, property: &str, id: &impl ResourceId) {
        let object = self.node(id);
        self.say(subject, ES, property, object);
    }

    /// States that a resource has the type `class`, and returns the resource's id so that the
    /// caller can add more statements about it. Returns `None` if this method has been called for
    /// that resource before.
    fn start(&mut self, id: &impl ResourceId, class: &str) -> Option<Id> {
        let subject = self.node(id);
        let class = self.iri(ES, class);
        self.triples.push(Triple::new(subject, well_known::TYPE, class));
        self.described.insert(subject).then_some(subject)
    }

    /// Describes when and by whom a version was made. A vocabulary's release has only a day, so its
    /// time is given as midnight. A creator is written as an IRI if it is one, and as a string
    /// otherwise.
    fn credit(&mut self, subject: Id, version: &StoredVersion) {
        let date = &version.info.date;
        let time = if date.contains('T') { date.clone() } else { format!("{date}T00:00:00Z") };
        let time = self
            .snapshot
            .dictionary_mut()
            .intern(LiteralRef::new_typed_literal(&time, xsd::DATE_TIME));
        self.say(subject, DCTERMS, "date", time);
        if let Some(creator) = &version.info.creator {
            let creator = match creator.parse::<Iri>() {
                Ok(iri) => self.iri(&iri, ""),
                Err(_) => self.snapshot.dictionary_mut().intern_string(creator),
            };
            self.say(subject, DCTERMS, "creator", creator);
        }
    }

    fn dataset(&mut self, dataset: &StoredDataset) -> Result<()> {
        let Some(subject) = self.start(&dataset.id, "Dataset") else {
            return Ok(());
        };
        let [first, head] =
            [1, dataset.head].map(|n| self.snapshot.records().version(dataset.row, n));
        self.credit(subject, &first?);
        self.link(subject, "head", &head?.info.id);
        Ok(())
    }

    /// Describes a version, and returns the revisions of its graphs.
    fn version(&mut self, version: &StoredVersion) -> Result<Vec<Revision>> {
        let StoredVersion { dataset, number, info } = version;
        let Some(subject) = self.start(&info.id, "DatasetVersion") else {
            return Ok(Vec::new());
        };
        self.credit(subject, version);
        for (property, text) in [("title", &info.title), ("description", &info.description)] {
            if let Some(text) = text {
                let text = self.snapshot.dictionary_mut().intern_string(text);
                self.say(subject, DCTERMS, property, text);
            }
        }
        if *number > 1 {
            let previous = self.snapshot.records().version(*dataset, number - 1)?;
            self.link(subject, "previous", &previous.info.id);
        }
        if let Some(merged) = &info.merged {
            self.link(subject, "merged", merged);
            let copy = self.iri(ES, "MergeCopyTheirs");
            self.say(subject, ES, "mergeType", copy);
        }
        let records = self.snapshot.records();
        let (id, members) = match self.datasets.remove(dataset) {
            Some(known) => known,
            None => (records.dataset(*dataset)?.id, records.members(*dataset)?),
        };
        self.link(subject, "dataset", &id);
        let mut revisions = Vec::new();
        for (name, at) in members.iter().filter_map(|m| Some((&m.name, m.at(*number)?))) {
            let revision = self.snapshot.records().revision(at)?;
            let label = format!("g{}", RevisionId::of(&info.id, name));
            let node = self.snapshot.dictionary_mut().intern_blank(&label);
            match name {
                GraphName::Default => self.say(subject, ES, "default_graph_revision", node),
                GraphName::Named(iri) => {
                    let graph = self.iri(iri, "");
                    self.say(subject, ES, "graph_revision", node);
                    self.say(node, ES, "graph", graph);
                }
            }
            self.link(node, "revision", &revision.id);
            revisions.push(revision);
        }
        self.datasets.insert(*dataset, (id, members));
        Ok(revisions)
    }

    /// Describes a revision. Returns `false` if it has been described already.
    fn revision(&mut self, revision: &Revision) -> bool {
        let Some(subject) = self.start(&revision.id, "Revision") else {
            return false;
        };
        self.link(subject, "version", &revision.made_in);
        if let Some(previous) = &revision.previous {
            self.link(subject, "previous", previous);
        }
        for (side, _) in sides(revision) {
            let graph = self.iri(&self.iris.of_side(side, &revision.id), "");
            self.say(subject, ES, side, graph);
        }
        true
    }
}
