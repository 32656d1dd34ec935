//! Solutions that are kept in memory, and joining a row with them.

use super::flow::{Flow, Sink};
use super::values::Value;
use super::variables::{Row, Slot};
use rustc_hash::FxHashMap;

/// The solutions of a `VALUES` block or of a pattern, held in a hash table so that rows can be
/// joined with them. The table is indexed by the values of the variables in `keys`.
pub struct SolutionTable {
    pub columns: Vec<Slot>,
    /// The variables by which the table is indexed. They are bound in every solution of the table,
    /// and in every row that is joined with it.
    keys: Vec<Slot>,
    /// The solutions, grouped by the values that they give to the variables in `keys`. Each group
    /// has its number of solutions, and their values in one flat list.
    groups: FxHashMap<Vec<Value>, (usize, Vec<Value>)>,
}

/// Binds `slots` to `values` in a row, calls `sink`, and then restores the row. `sink` is not
/// called if the row already has a different value in one of the slots.
#[inline]
pub fn with_values(row: &mut Row, slots: &[Slot], values: &[Value], sink: &mut Sink<'_>) -> Flow {
    let (Some((&slot, slots)), Some((&value, values))) =
        (slots.split_first(), values.split_first())
    else {
        return sink(row);
    };
    let before = row[slot];
    if before.is_bound() && value.is_bound() && before != value {
        return Ok(());
    }
    row[slot] = if value.is_bound() { value } else { before };
    let flow = with_values(row, slots, values, sink);
    row[slot] = before;
    flow
}

impl SolutionTable {
    pub fn new(columns: Vec<Slot>, keys: Vec<Slot>) -> Self {
        Self { columns, keys, groups: FxHashMap::default() }
    }

    /// Adds a solution, given a function that returns each variable's value.
    pub fn push(&mut self, value_of: impl Fn(Slot) -> Value) {
        let key = self.keys.iter().map(|&slot| value_of(slot)).collect();
        let (count, values) = self.groups.entry(key).or_default();
        values.extend(self.columns.iter().map(|&slot| value_of(slot)));
        *count += 1;
    }

    /// Returns the solutions that agree with a row on the variables by which the table is indexed.
    fn candidates(&self, row: &Row) -> impl Iterator<Item = &[Value]> + use<'_> {
        let key: Vec<Value> = self.keys.iter().map(|&slot| row[slot]).collect();
        let group = self.groups.get(&key);
        let width = self.columns.len();
        group.into_iter().flat_map(move |(count, values)| {
            (0..*count).map(move |at| &values[at * width..][..width])
        })
    }

    pub fn join(&self, row: &mut Row, sink: &mut Sink<'_>) -> Flow {
        self.candidates(row)
            .try_for_each(|solution| with_values(row, &self.columns, solution, sink))
    }

    /// Returns whether `MINUS` removes a row. It does if some solution in the table shares a bound
    /// variable with the row, and has the same value for every variable that they both bind.
    pub fn removes(&self, row: &Row) -> bool {
        self.candidates(row).any(|solution| {
            let pairs = self.columns.iter().map(|&slot| row[slot]).zip(solution);
            let mut shared = pairs.filter(|(a, b)| a.is_bound() && b.is_bound()).peekable();
            shared.peek().is_some() && shared.all(|(a, &b)| a == b)
        })
    }
}
