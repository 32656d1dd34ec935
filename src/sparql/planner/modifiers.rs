//! Runs the steps that work on a whole sequence of solutions: grouping, sorting, `DISTINCT` and
//! `LIMIT`.

use super::aggregates::Total;
use super::counting::Counting;
use super::flow::{Flow, Sink, has_any};
use super::memo::Memo;
use super::plan::Modification;
use super::run::Runner;
use super::sorting::places;
use super::table::with_values;
use super::tree::{Aggregate, Modifier, OrderKey};
use super::values::Value;
use super::variables::{Row, Slot};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;
use std::ops::Range;

/// Gives a number to each distinct combination of values that the variables in `slots` have, in the
/// order of first appearance. `GROUP BY` and `DISTINCT` use it to recognise repeats.
struct Combinations<'a> {
    slots: &'a [Slot],
    /// Each distinct combination of values that the variables in `slots` have had. They are stored
    /// in one flat list, with `slots.len()` values for each combination.
    values: Vec<Value>,
    numbers: HashTable<usize>,
}

impl<'a> Combinations<'a> {
    fn new(slots: &'a [Slot]) -> Self {
        Self { slots, values: Vec::new(), numbers: HashTable::new() }
    }

    fn get(&self, number: usize) -> &[Value] {
        &self.values[number * self.slots.len()..][..self.slots.len()]
    }

    /// Returns the number that stands for the values which a row has in `self.slots`, and whether
    /// this is the first row with those values.
    #[inline]
    fn number(&mut self, row: &Row) -> (usize, bool) {
        let next = self.numbers.len();
        let width = self.slots.len();
        let is_same = |number: usize| {
            self.slots.iter().zip(self.get(number)).all(|(&slot, &value)| row[slot] == value)
        };
        // Solutions often come sorted, so a row often has the same values as the combination that
        // was added last. That combination is tried before the hash table.
        if let Some(newest) = next.checked_sub(1).filter(|&newest| is_same(newest)) {
            return (newest, false);
        }
        let hash = hash_of(self.slots.iter().map(|&slot| row[slot]));
        if let Some(&number) = self.numbers.find(hash, |&number| is_same(number)) {
            return (number, false);
        }
        self.values.extend(self.slots.iter().map(|&slot| row[slot]));
        self.numbers.insert_unique(hash, next, |&number| {
            hash_of(self.values[number * width..][..width].iter().copied())
        });
        (next, true)
    }
}

/// The groups that a `GROUP BY` has met so far.
struct Groups<'a> {
    aggregates: &'a [(Slot, Aggregate)],
    keys: Combinations<'a>,
    /// A total for each aggregate of each group, in one flat list.
    totals: Vec<Total>,
}

impl Groups<'_> {
    /// Returns the positions in `totals` that belong to a row's group, which is started if it is new.
    #[inline]
    fn totals_of(&mut self, row: &Row) -> Range<usize> {
        let (group, is_new) = self.keys.number(row);
        if is_new {
            self.totals.extend(self.aggregates.iter().map(|(_, aggregate)| aggregate.start()));
        }
        let start = group * self.aggregates.len();
        start..start + self.aggregates.len()
    }
}

fn hash_of(values: impl Iterator<Item = Value>) -> u64 {
    values.fold(0, |hash, value| FxBuildHasher.hash_one((hash, value)))
}

impl Runner<'_> {
    pub(super) fn modify(
        &self,
        modification: &Modification<'_>,
        row: &mut Row,
        sink: &mut Sink<'_>,
    ) -> Flow {
        let Modification { modifier, input, columns, .. } = modification;
        match *modifier {
            Modifier::Group(keys, aggregates) => {
                self.group(modification, keys, aggregates, row, sink)
            }
            Modifier::Order(keys) => self.sort(modification, keys, row, sink),
            Modifier::Distinct => {
                let mut seen = Combinations::new(columns);
                self.run(input, row, &mut |row| {
                    let (_, is_new) = seen.number(row);
                    if is_new { sink(row) } else { Ok(()) }
                })
            }
            Modifier::Slice(_, Some(0)) => Ok(()),
            Modifier::Slice(offset, limit) => {
                let mut count = 0;
                let end = limit.map(|limit| offset.saturating_add(limit));
                let reach_end = |reached: &mut dyn FnMut() -> Flow| {
                    self.run(input, row, &mut |row| {
                        count += 1;
                        if count > *offset {
                            sink(row)?;
                        }
                        if Some(count) == end { reached() } else { Ok(()) }
                    })
                };
                has_any(reach_end).map(drop)
            }
        }
    }

    fn group(
        &self,
        modification: &Modification<'_>,
        keys: &[Slot],
        aggregates: &[(Slot, Aggregate)],
        row: &mut Row,
        sink: &mut Sink<'_>,
    ) -> Flow {
        let mut groups = Groups { aggregates, keys: Combinations::new(keys), totals: Vec::new() };
        if keys.is_empty() {
            // Without `GROUP BY` there is exactly one group, even if there are no solutions.
            groups.totals_of(row);
        }
        // A plan that is explained passes on every solution, so that each step can be measured.
        let counting =
            Counting::of(&modification.input, keys, aggregates).filter(|_| self.profile.is_none());
        let is_counted = match counting {
            Some(counting) => self.run_counting(&counting, row, &mut |row, weight| {
                let totals = groups.totals_of(row);
                groups.totals[totals].iter_mut().for_each(|total| total.add_to_count(weight));
            })?,
            None => false,
        };
        if !is_counted {
            self.add_solutions(modification, &mut groups, row)?;
        }

        let slots: Vec<Slot> =
            keys.iter().copied().chain(aggregates.iter().map(|&(slot, _)| slot)).collect();
        let mut values = Vec::new();
        for group in 0..groups.keys.numbers.len() {
            groups.keys.get(group).clone_into(&mut values);
            let totals = &groups.totals[group * aggregates.len()..];
            for ((_, aggregate), total) in aggregates.iter().zip(totals) {
                values.push(aggregate.result(self.values, total)?);
            }
            with_values(row, &slots, &values, sink)?;
        }
        Ok(())
    }

    /// Runs the steps under a grouping, and adds each solution to the totals of its group.
    fn add_solutions(
        &self,
        modification: &Modification<'_>,
        groups: &mut Groups<'_>,
        row: &mut Row,
    ) -> Flow {
        let aggregates = groups.aggregates;
        // `seen` lets an aggregate with `DISTINCT` skip the values that it has already met in a
        // group. Each entry has three fields. The first is an index into `totals`, which identifies
        // the group and the aggregate. The second is the value. The third is 0, except for
        // `COUNT(DISTINCT *)`, where it is a number that identifies the whole solution.
        let mut seen = FxHashSet::default();
        let orders = Memo::new(2);
        let counter = aggregates.iter().find(|(_, aggregate)| aggregate.argument.is_none());
        let mut solutions = Combinations::new(counter.map_or(&[], |(_, all)| &all.solution_slots));
        self.run(&modification.input, row, &mut |row| {
            let mut arguments = modification.evaluations.iter();
            for ((_, aggregate), at) in aggregates.iter().zip(groups.totals_of(row)) {
                let argument = if aggregate.argument.is_some() { arguments.next() } else { None };
                let value = match argument {
                    Some(argument) => self.evaluate(argument, row)?,
                    None => Value::TRUE,
                };
                if aggregate.is_distinct {
                    let identity = match argument {
                        Some(_) => (at, self.values.canonical(value)?, 0),
                        None => (at, value, solutions.number(row).0),
                    };
                    if !seen.insert(identity) {
                        continue;
                    }
                }
                aggregate.add(self.values, &orders, &mut groups.totals[at], value)?;
            }
            Ok(())
        })
    }

    fn sort(
        &self,
        modification: &Modification<'_>,
        keys: &[OrderKey],
        row: &mut Row,
        sink: &mut Sink<'_>,
    ) -> Flow {
        let Modification { input, columns, evaluations, .. } = modification;
        let mut solutions = Vec::new();
        let mut key_columns = vec![Vec::new(); keys.len()];
        self.run(input, row, &mut |row| {
            solutions.extend(columns.iter().map(|&slot| row[slot]));
            for (column, key) in key_columns.iter_mut().zip(evaluations) {
                column.push(self.evaluate(key, row)?);
            }
            Ok(())
        })?;
        let mut order: Vec<usize> = (0..key_columns.first().map_or(0, Vec::len)).collect();
        // A stable sort by each key in turn, from the last to the first, sorts by them all.
        for (column, key) in key_columns.iter().zip(keys).rev() {
            if column.len() < 2 {
                continue;
            }
            let places = places(self.values, column)?;
            order
                .sort_by_cached_key(|&at| if key.is_descending { !places[at] } else { places[at] });
        }
        order
            .into_iter()
            .try_for_each(|at| with_values(row, columns, &solutions[at * columns.len()..], sink))
    }
}
