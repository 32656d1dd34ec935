//! Answers a grouping that only counts the matches of one triple pattern, such as
//! `SELECT ?type (COUNT(*) AS ?n) { ?s a ?type } GROUP BY ?type`. The store counts them far faster
//! than it can pass them on.

use super::aggregates::Total;
use super::expression::Expr;
use super::flow::{Flow, Sink};
use super::plan::{Operation, Step};
use super::run::Runner;
use super::table::with_values;
use super::tree::{Aggregate, TriplePattern};
use super::values::Value;
use super::variables::{Operand, Row, Slot};
use spargebra::algebra::AggregateFunction;

/// A grouping that the store can answer by itself.
pub struct Counting<'t> {
    pattern: &'t TriplePattern,
    /// The position in the pattern of the variable to group by, if there is one.
    by: Option<usize>,
    keys: &'t [Slot],
    aggregates: &'t [(Slot, Aggregate)],
}

impl<'t> Counting<'t> {
    /// Returns `None` unless `input` is one triple pattern with no repeated variable, at most one of
    /// its variables is grouped by, and each aggregate counts all the solutions of a group.
    pub fn of(
        input: &[Step<'t>],
        keys: &'t [Slot],
        aggregates: &'t [(Slot, Aggregate)],
    ) -> Option<Self> {
        let &[Step { operation: Operation::Match(pattern), .. }] = input else { return None };
        let position =
            |slot: Slot| pattern.triple.iter().position(|&it| it == Operand::Variable(slot));
        let is_repeated =
            |at: usize| pattern.triple[at].slot().is_some_and(|it| position(it) != Some(at));
        let counts_all = |aggregate: &Aggregate| {
            let is_always_bound = match aggregate.argument.as_ref().map(|it| &it.expr) {
                Some(&Expr::Variable(slot)) => position(slot).is_some(),
                argument => argument.is_none(),
            };
            aggregate.function == AggregateFunction::Count
                && !aggregate.is_distinct
                && is_always_bound
        };
        let by = match *keys {
            [] => None,
            [key] => Some(position(key)?),
            _ => return None,
        };
        let fits = !(0..3).any(is_repeated) && aggregates.iter().all(|(_, it)| counts_all(it));
        fits.then_some(Self { pattern, by, keys, aggregates })
    }
}

impl Runner<'_> {
    /// Passes on a solution for each group. Returns false, having done nothing, if the pattern's
    /// graph is one that the store cannot count in.
    pub(super) fn count(
        &self,
        counting: &Counting<'_>,
        row: &mut Row,
        sink: &mut Sink<'_>,
    ) -> Flow<bool> {
        let Counting { pattern, by, keys, aggregates } = *counting;
        let graph = pattern.graph.map(|name| name.in_row(row));
        let triple = pattern.triple.map(|operand| operand.in_row(row));
        let Some(mut counts) = self.graphs.tally(graph, triple, by)? else { return Ok(false) };
        if by.is_none() && counts.is_empty() {
            // Without `GROUP BY` there is exactly one group, even if there are no solutions.
            counts.push((Value::UNBOUND, 0));
        }
        let slots =
            Vec::from_iter(keys.iter().copied().chain(aggregates.iter().map(|&(slot, _)| slot)));
        for (key, count) in counts {
            let mut values = vec![key; keys.len()];
            for (_, aggregate) in aggregates {
                values.push(aggregate.result(self.values, &Total::Count(count))?);
            }
            with_values(row, &slots, &values, sink)?;
        }
        Ok(true)
    }
}
