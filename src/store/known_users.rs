//! A connection's cache of which vocabularies use which terms. [`super::term_users`] fills it.

use super::{DatasetRowId, GraphId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The *users* of an IRI, a blank node or a literal, which are the vocabularies that have ever used
/// it. They are sorted by row id.
#[derive(Debug, Clone)]
pub enum Users {
    None,
    One(DatasetRowId),
    Many(Arc<[DatasetRowId]>),
}

impl Users {
    pub fn as_slice(&self) -> &[DatasetRowId] {
        match self {
            Self::None => &[],
            Self::One(user) => std::slice::from_ref(user),
            Self::Many(users) => users,
        }
    }
}

/// A connection's cache of which vocabularies use which IRIs, blank nodes and literals.
#[derive(Default)]
pub(super) struct KnownUsers {
    /// The vocabularies that use each stored term. Each entry is a *page*, which covers a fixed
    /// number of consecutive term ids, and is keyed by the page's number.
    pub pages: FxHashMap<i64, Vec<Users>>,
    /// The vocabulary that each graph belongs to, once that has been read.
    pub graphs: Option<Arc<FxHashMap<GraphId, DatasetRowId>>>,
}
