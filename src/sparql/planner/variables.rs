//! Variables as positions in a row, and sets of them.

use super::values::Value;
use fixedbitset::FixedBitSet;

/// A variable, as its position in a [`Row`]. A variable that a subquery does not select gets a
/// different position from an outer variable of the same name. Each blank node in a pattern gets a
/// position too.
pub type Slot = usize;

/// A solution that is being built. It has a value for each variable of the query, at that
/// variable's position (its [`Slot`]).
pub type Row = [Value];

/// The subject, the predicate, the object or the graph name of a pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Constant(Value),
    Variable(Slot),
    /// The name of the graph in which an enclosing `GRAPH` clause is currently running. The row
    /// holds the name at this `Slot`. The slot is separate from that of `?g` in `GRAPH ?g`, so the
    /// patterns inside the clause do not see `?g` as bound.
    ActiveGraph(Slot),
}

impl Operand {
    #[inline]
    pub fn in_row(self, row: &Row) -> Value {
        match self {
            Self::Constant(value) => value,
            Self::Variable(slot) | Self::ActiveGraph(slot) => row[slot],
        }
    }

    pub fn slot(self) -> Option<Slot> {
        match self {
            Self::Constant(_) | Self::ActiveGraph(_) => None,
            Self::Variable(slot) => Some(slot),
        }
    }

    pub fn constant(self) -> Value {
        match self {
            Self::Constant(value) => value,
            Self::Variable(_) | Self::ActiveGraph(_) => Value::UNBOUND,
        }
    }
}

/// A set of variables.
#[derive(Debug, Clone, Default)]
pub struct Variables(FixedBitSet);

impl Variables {
    pub fn has(&self, slot: Slot) -> bool {
        self.0.contains(slot)
    }

    pub fn iter(&self) -> impl Iterator<Item = Slot> {
        self.0.ones()
    }

    pub fn insert(&mut self, slot: Slot) {
        self.0.grow_and_insert(slot);
    }

    pub fn add(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add(other);
        union
    }

    pub fn common(&self, other: &Self) -> Self {
        self.0.intersection(&other.0).collect()
    }

    pub fn without(&self, other: &Self) -> Self {
        self.0.difference(&other.0).collect()
    }

    pub fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }
}

impl FromIterator<Slot> for Variables {
    fn from_iter<I: IntoIterator<Item = Slot>>(slots: I) -> Self {
        let mut variables = Self::default();
        slots.into_iter().for_each(|slot| variables.insert(slot));
        variables
    }
}
