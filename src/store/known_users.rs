//! A connection's cache of which vocabularies use which terms. [`super::term_users`] fills it.

use super::{DatasetRowId, GraphId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The vocabularies that have ever used a term, in order of their rows.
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

/// What a connection has read so far about terms' users.
#[derive(Default)]
pub(super) struct KnownUsers {
    pub pages: FxHashMap<i64, Vec<Users>>,
    pub graphs: Option<Arc<FxHashMap<GraphId, DatasetRowId>>>,
}
