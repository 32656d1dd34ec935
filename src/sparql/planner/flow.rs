//! How the steps of a running plan pass solutions on, and how they stop early.

use super::variables::Row;
use crate::sparql::QueryError;

/// Why the steps stop before they have given every solution.
pub enum EarlyStop {
    /// Whoever takes the solutions needs no more.
    Enough,
    Failed(Box<QueryError>),
}

impl<E: Into<QueryError>> From<E> for EarlyStop {
    fn from(error: E) -> Self {
        Self::Failed(Box::new(error.into()))
    }
}

pub type Flow<T = ()> = Result<T, EarlyStop>;

/// Takes the solutions of a step.
pub type Sink<'a> = dyn FnMut(&mut Row) -> Flow + 'a;

/// Runs a search until it first calls the function that it is given. Returns whether it did.
pub fn has_any(search: impl FnOnce(&mut dyn FnMut() -> Flow) -> Flow) -> Flow<bool> {
    let mut is_found = false;
    let flow = search(&mut || {
        is_found = true;
        Err(EarlyStop::Enough)
    });
    if is_found { Ok(true) } else { flow.map(|()| false) }
}
