//! The id that a dictionary gives to an RDF term.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

/// An RDF term, as a number that has meaning only in the [`Dictionary`] that issued it.
///
/// Ids are cheap to copy and compare, and two ids from one dictionary are equal exactly when their
/// terms are. The terms in [`well_known`] have the same id in every dictionary. Other ids depend on
/// the order in which terms were interned, so output must never be sorted by id: use
/// [`Dictionary::sort`].
///
/// [`Dictionary`]: super::Dictionary
/// [`Dictionary::sort`]: super::Dictionary::sort
/// [`well_known`]: super::well_known
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Id(u32);

pub type IdMap<V> = FxHashMap<Id, V>;
pub type IdSet = FxHashSet<Id>;

impl Id {
    pub(super) const fn at(position: u32) -> Self {
        Self(position)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}
