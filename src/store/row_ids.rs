//! The numbers by which the file refers to its own rows. They mean nothing in another registry.

/// The row of a dataset. The id that users see is [`crate::ids::DatasetId`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DatasetRowId(pub(super) i64);

/// The row of a graph, which stands for all the revisions of that graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GraphId(pub(super) i64);

/// The row of an IRI, a blank node or a literal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(pub(super) i64);

impl TermId {
    /// The id that stands for a release's anchor in [a range](super::anchors). No term has it.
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

/// A graph as it is in one version of the dataset that writes it.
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
