//! The IRIs of datasets and their parts.

use crate::rdf::Uid;
use crate::rdf::skolem::Skolems;
use crate::registry::Error;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Dataset,
    Version,
    Revision,
    Assertions,
    Retractions,
}

impl Kind {
    pub fn segment(self) -> &'static str {
        match self {
            Self::Dataset => "datasets",
            Self::Version => "versions",
            Self::Revision => "revisions",
            Self::Assertions => "assertions",
            Self::Retractions => "retractions",
        }
    }

    /// From an IRI on any host, since the base URL may have changed, or from the id alone.
    pub(super) fn uid_in(self, text: &str) -> Option<Uid> {
        let mut segments = text.trim().trim_matches(['<', '>']).rsplit('/');
        let uid = segments.next()?;
        segments.next().is_none_or(|kind| kind == self.segment()).then(|| uid.into())
    }

    pub(super) fn not_found(self, text: &str) -> Error {
        Error::NotFound(format!("there is no {} {text:?}", self.segment().trim_end_matches('s')))
    }
}

#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Iris {
    base: String,
    pub(in crate::registry) skolems: Skolems,
}

impl Iris {
    /// `base` has no final slash.
    pub fn under(base: String) -> Self {
        Self { skolems: Skolems::at_origin_of(&base), base }
    }

    pub fn of(&self, kind: Kind, uid: &Uid) -> String {
        format!("{}/{}/{uid}", self.base, kind.segment())
    }
}
