//! The limits that a program can set for one registry.

use crate::limits::{self, Limit, Overrides};

/// The bounds on the input of one [`Registry`](super::Registry). Input that is over one is refused.
/// A limit that is not set keeps its default.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Limits(pub(super) Overrides);

impl Limits {
    /// Sets the maximum size of a release's file, both as it is stored and after unpacking. The
    /// default is 4 GiB.
    pub fn file_bytes(self, most: usize) -> Self {
        self.with(limits::UPLOAD_BYTES, most)
    }

    /// Sets the maximum size of a query. The default is 1 MiB.
    pub fn query_bytes(self, most: usize) -> Self {
        self.with(limits::QUERY_BYTES, most)
    }

    /// Sets the maximum depth of nesting in a file or a query. The default is 100 levels.
    pub fn nesting(self, most: usize) -> Self {
        self.with(limits::NESTING, most)
    }

    /// Sets the maximum number of attributes on one XML element. The default is 1,000.
    pub fn xml_attributes(self, most: usize) -> Self {
        self.with(limits::XML_ATTRIBUTES, most)
    }

    /// Sets the maximum number of steps for computing the canonical labels of one group of linked
    /// blank nodes. The default is 20 million.
    pub fn labelling_steps(self, most: usize) -> Self {
        self.with(limits::LABELLING_STEPS, most)
    }

    fn with(mut self, limit: Limit, most: usize) -> Self {
        self.0.set(limit, most);
        self
    }
}
