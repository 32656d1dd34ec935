//! The ids that users see: the last segments of the IRIs of datasets, versions and revisions.
//!
//! Only the id is stored, never the whole IRI, so a registry can move to another host.

use crate::rdf::{Digest, GraphName};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};
use std::fmt;

/// An id whose IRI is the server's base URL, then [`Self::PATH`], then the id.
pub trait ResourceId: fmt::Display + for<'a> From<&'a str> {
    /// The path segment before the id, such as `datasets`.
    const PATH: &'static str;

    /// Reads an id that is given either alone or as the end of an IRI. The IRI may be on any host,
    /// because the base URL may have changed. Returns `None` for the IRI of another kind of thing.
    fn from_iri_or_id(text: &str) -> Option<Self> {
        let mut segments = text.trim().trim_matches(['<', '>']).rsplit('/');
        let id = segments.next()?;
        segments.next().is_none_or(|path| path == Self::PATH).then(|| id.into())
    }
}

macro_rules! resource_id {
    ($(#[$documentation:meta])* $name:ident, $path:literal) => {
        $(#[$documentation])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub struct $name(String);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl ResourceId for $name {
            const PATH: &'static str = $path;
        }

        impl From<&str> for $name {
            fn from(text: &str) -> Self {
                Self(text.to_owned())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.0)
            }
        }
    };
}

resource_id! {
    /// The id of a dataset. A vocabulary's dataset has the vocabulary's name as its id, and any
    /// other dataset has a random one.
    DatasetId, "datasets"
}

resource_id! {
    /// The id of one version of a dataset.
    ///
    /// A release is such a version too. Its id is a hash of its content and of all the releases
    /// before it, so a rebuilt registry gives it the same IRI. Any other version has a random id.
    VersionId, "versions"
}

resource_id! {
    /// The id of a revision, which is the state of one graph after one version of its dataset
    /// changed it.
    RevisionId, "revisions"
}

/// The number of a proposal. A registry never uses the same number twice.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    schemars::JsonSchema,
)]
pub struct ProposalId(pub u32);

impl fmt::Display for ProposalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::str::FromStr for ProposalId {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.trim()
            .parse()
            .map(Self)
            .map_err(|_| format!("{text:?} is not the number of a proposal"))
    }
}

/// A UUIDv7 in URL-safe Base64.
fn random() -> String {
    URL_SAFE_NO_PAD.encode(uuid::Uuid::now_v7())
}

impl DatasetId {
    pub fn random() -> Self {
        Self(random())
    }
}

impl VersionId {
    pub fn random() -> Self {
        Self(random())
    }

    /// The id of a release, from a digest of everything that identifies it.
    pub fn of_release(digest: Digest) -> Self {
        Self(digest.base64())
    }
}

impl RevisionId {
    /// Returns the id of the revision that `version` of a dataset creates by changing `graph`.
    pub fn of(version: &VersionId, graph: &GraphName) -> Self {
        Self(Digest::of_parts([version.as_str(), graph.stored_text()]).base64())
    }
}

/// A hash of the IRIs that a release mints. The lock file keeps it, so that a rebuild which would
/// mint other IRIs is refused.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct MintedHash(String);

impl MintedHash {
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a str>) -> Self {
        Self(Digest::of_parts(parts).base64())
    }
}
