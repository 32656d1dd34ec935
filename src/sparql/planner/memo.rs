//! A cache for the results of a computation, such as an expression, keyed by its input values.

use super::values::Value;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// The most results that one [`Memo`] caches. When it is full, it is emptied.
const MOST_RESULTS: usize = 500_000;

/// Results are remembered only for computations with at most this many inputs, because a longer
/// combination of values seldom occurs twice.
const MOST_INPUTS: usize = 3;

pub struct Memo<T>(Option<RefCell<FxHashMap<[Value; MOST_INPUTS], T>>>);

impl<T: Copy> Memo<T> {
    /// Makes a cache for the results of a computation with this many inputs. It caches nothing if
    /// there are more than [`MOST_INPUTS`].
    pub fn new(inputs: usize) -> Self {
        if inputs <= MOST_INPUTS { Self(Some(RefCell::default())) } else { Self::disabled() }
    }

    /// Makes a memo that remembers nothing, and so computes every result afresh.
    pub fn disabled() -> Self {
        Self(None)
    }

    #[inline]
    pub fn get_or_compute<E>(
        &self,
        key: [Value; MOST_INPUTS],
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let Some(results) = &self.0 else { return compute() };
        if let Some(&result) = results.borrow().get(&key) {
            return Ok(result);
        }
        let result = compute()?;
        let mut results = results.borrow_mut();
        if results.len() == MOST_RESULTS {
            results.clear();
        }
        results.insert(key, result);
        Ok(result)
    }
}

/// Returns the key under which the result for some inputs is kept.
#[inline]
pub fn key(mut inputs: impl Iterator<Item = Value>) -> [Value; MOST_INPUTS] {
    std::array::from_fn(|_| inputs.next().unwrap_or(Value::UNBOUND))
}
