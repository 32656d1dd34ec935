//! A statement in memory.

use super::Id;
use serde::{Deserialize, Serialize};

/// One statement, as the ids of its subject, predicate and object.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "[Id; 3]", into = "[Id; 3]")]
pub struct Triple {
    pub subject: Id,
    pub predicate: Id,
    pub object: Id,
}

impl From<[Id; 3]> for Triple {
    fn from([subject, predicate, object]: [Id; 3]) -> Self {
        Self { subject, predicate, object }
    }
}

impl From<Triple> for [Id; 3] {
    fn from(triple: Triple) -> Self {
        triple.ids()
    }
}

impl Triple {
    pub fn new(subject: Id, predicate: Id, object: Id) -> Self {
        Self { subject, predicate, object }
    }

    pub fn ids(self) -> [Id; 3] {
        [self.subject, self.predicate, self.object]
    }

    pub fn map(self, mut rename: impl FnMut(Id) -> Id) -> Self {
        Self::new(rename(self.subject), rename(self.predicate), rename(self.object))
    }
}
