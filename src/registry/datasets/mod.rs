//! Versioned datasets. A blank node is stored as a blank node, but clients see it as a skolem IRI
//! under the server's base URL.

pub mod contents;
pub mod drafts;
mod edits;
mod iris;
pub mod log;
pub mod lookup;
pub mod metadata;
mod update;
mod write;

pub use crate::store::{Revision, StoredVersion};
pub use drafts::{DraftReview, DraftStatus};
pub use edits::{DatasetEdit, GraphChoice};
pub use iris::DatasetIris;
pub use update::UpdateJob;
pub use write::{VersionCredit, WriteRequest, WriteResult, writable};

use crate::change::patch_ids;
use crate::ids::{ResourceId, VersionId};
use crate::rdf::GraphName;
use crate::sparql::{QueryGraphs, RevisionPart};
use crate::store::{GraphAt, Layer, StoredDataset};
use std::collections::BTreeMap;

/// A dataset as it is in one of its versions.
///
/// A dataset is a set of graphs with a sequence of versions, of which the newest is called its
/// head. Every vocabulary is stored as a dataset, and so is every draft. Get this type from
/// [`lookup`], and pass it on to read the version's statements or to plan a write.
#[derive(Debug, Clone)]
pub struct DatasetVersion {
    pub dataset: StoredDataset,
    pub version: StoredVersion,
    /// The graphs that have at least one triple. An empty named graph is treated as if it did not
    /// exist.
    graphs: BTreeMap<GraphName, GraphAt>,
}

impl DatasetVersion {
    pub fn id(&self) -> &VersionId {
        &self.version.info.id
    }

    /// Whether a named graph is missing. The default graph always exists, even if it is empty.
    pub fn lacks_graph(&self, name: &GraphName) -> bool {
        *name != GraphName::Default && !self.graphs.contains_key(name)
    }

    fn graph(&self, name: &GraphName) -> Option<GraphAt> {
        self.graphs.get(name).copied()
    }

    /// Whether a text from a client identifies this dataset version. The text may be the version's
    /// IRI, its id, or the id of its patch. If the dataset is a copy that has not been edited yet,
    /// a text that identifies the copied version is accepted too.
    fn answers_to(&self, text: &str) -> bool {
        let named = VersionId::from_iri_or_id(text);
        let is_meant = |id: &VersionId| named.as_ref() == Some(id) || is_patch_of(id, text);
        let is_first = self.version.number == 1;
        is_meant(self.id()) || (is_first && self.version.info.merged.as_ref().is_some_and(is_meant))
    }

    pub fn for_queries(&self, iris: &DatasetIris) -> QueryGraphs {
        let named = self.graphs.iter().filter_map(|(name, at)| Some((name.iri()?, at)));
        QueryGraphs {
            default: self.graph(&GraphName::Default).map(Layer::from).into_iter().collect(),
            named: named.map(|(iri, &at)| (iri.clone().into(), RevisionPart::Whole, at)).collect(),
            skolems: Some(iris.skolems.clone()),
            ..QueryGraphs::default()
        }
    }
}

/// Whether `text` is the UUID that identifies a version's patch in the dataset's log of patches.
fn is_patch_of(version: &VersionId, text: &str) -> bool {
    let text = text.trim().trim_matches(['<', '>']);
    text.contains("uuid:") && patch_ids::are_same(&patch_ids::of_resource(version.as_str()), text)
}
