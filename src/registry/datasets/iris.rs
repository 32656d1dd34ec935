//! The IRIs of datasets and their parts.

use crate::ids::{ResourceId, RevisionId};
use crate::rdf::Iri;
use crate::rdf::skolem::Skolems;

/// Makes the IRIs of datasets, versions, revisions and skolems under the server's base URL.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct DatasetIris {
    base: String,
    pub(in crate::registry) skolems: Skolems,
}

impl DatasetIris {
    /// Makes IRIs under a base URL, which must have no final slash.
    pub fn under(base: String) -> Self {
        Self { skolems: Skolems::at_origin_of(&base), base }
    }

    pub fn of<I: ResourceId>(&self, id: &I) -> Iri {
        Iri::new_unchecked(format!("{}/{}/{id}", self.base, I::PATH))
    }

    /// The IRI of one of a revision's two graphs. `side` is `assertions` or `retractions`.
    pub fn of_side(&self, side: &str, revision: &RevisionId) -> Iri {
        Iri::new_unchecked(format!("{}/{side}/{revision}", self.base))
    }
}
