//! The numbers by which the file refers to its own rows. They mean nothing in another registry.

/// The id of a dataset's row in the file. The id that users see is [`crate::ids::DatasetId`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DatasetRowId(pub(super) i64);

/// The id of a stored graph's row in the file. All the revisions of the graph have the same id.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GraphId(pub(super) i64);

/// The id under which an IRI, a blank node or a literal is stored in the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(pub(super) i64);

impl TermId {
    /// The id that takes the place of the list version in a row that the list versions of several
    /// releases share (a [range](super::anchors)). No real term has this id.
    pub(super) const PLACEHOLDER: Self = Self(0);

    /// Returns the id as a number, which is always above 0.
    pub fn number(self) -> i64 {
        self.0
    }

    /// Returns the id that has this [number](Self::number).
    pub fn from_number(number: i64) -> Option<Self> {
        (number > 0).then_some(Self(number))
    }
}

/// The position of a version in its dataset. The first version has the number 1.
pub type VersionNumber = u32;

/// A stored graph at one version. `version` counts the versions of the dataset that owns the graph,
/// even when another dataset shares it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GraphAt {
    pub graph: GraphId,
    pub version: VersionNumber,
}

/// A counter that goes up whenever a vocabulary changes.
///
/// Caches are keyed by it, and a writer uses it to tell whether what it read still holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Generation(pub(super) i64);
