//! How the steps of a running plan pass solutions on, and how they stop early.

use super::variables::Row;
use crate::sparql::QueryError;

/// Why the steps stop before they have given every solution.
pub enum EarlyStop {
    /// No more solutions are needed, for example because a `LIMIT` has been reached.
    Enough,
    Failed(Box<QueryError>),
}

impl<E: Into<QueryError>> From<E> for EarlyStop {
    fn from(error: E) -> Self {
        Self::Failed(Box::new(error.into()))
    }
}

pub type Flow<T = ()> = Result<T, EarlyStop>;

/// A function that receives each solution that a step produces.
pub type Sink<'a> = dyn FnMut(&mut Row) -> Flow + 'a;

/// Returns whether a search finds anything. The search is given a function to call when it finds
/// something, and the first such call stops the search.
pub fn has_any(search: impl FnOnce(&mut dyn FnMut() -> Flow) -> Flow) -> Flow<bool> {
    let mut is_found = false;
    let flow = search(&mut || {
        is_found = true;
        Err(EarlyStop::Enough)
    });
    if is_found { Ok(true) } else { flow.map(|()| false) }
}
