//! Speeds up a grouping that only counts solutions, such as
//! `SELECT ?type (COUNT(*) AS ?n) { ?s a ?type } GROUP BY ?type`. The store counts the matches of the
//! first pattern far faster than it can pass them on. Each count then goes on as one solution with a
//! weight.

use super::expression::Expr;
use super::flow::Flow;
use super::plan::{Operation, Step};
use super::run::Runner;
use super::table::with_values;
use super::tree::{Aggregate, TriplePattern};
use super::variables::{Operand, Row, Slot};
use spargebra::algebra::AggregateFunction;

/// If other patterns follow, counting pays only when a count stands for at least this many matches.
const LEAST_WEIGHT: f64 = 4.0;

/// The steps under a grouping, when the matches of the first one can be counted.
pub struct Counting<'p, 't> {
    first: &'t TriplePattern,
    /// The position in `first` of the one variable that is needed later, if there is one.
    by: Option<usize>,
    rest: &'p [Step<'t>],
}

impl<'p, 't> Counting<'p, 't> {
    /// Returns `None` unless the steps are all triple patterns, each aggregate counts all of a group's
    /// solutions, and at most one variable of the first pattern is used again.
    pub fn of(
        steps: &'p [Step<'t>],
        keys: &[Slot],
        aggregates: &[(Slot, Aggregate)],
    ) -> Option<Self> {
        let patterns = steps.iter().map(|step| match step.operation {
            Operation::Match(pattern) => Some(pattern),
            _ => None,
        });
        let patterns = patterns.collect::<Option<Vec<_>>>()?;
        let (&first, later) = patterns.split_first()?;
        if !aggregates.iter().all(|(_, aggregate)| counts_every_solution(aggregate, &patterns)) {
            return None;
        }

        let mut by = None;
        for (position, operand) in first.triple.iter().enumerate() {
            let Some(slot) = operand.slot() else { continue };
            let is_needed = keys.contains(&slot) || later.iter().any(|pattern| uses(pattern, slot));
            let is_repeated = first.triple[..position].contains(operand);
            if is_repeated || is_needed && by.replace(position).is_some() {
                return None;
            }
        }
        (later.is_empty() || weight(first, by) >= LEAST_WEIGHT).then(|| Self {
            first,
            by,
            rest: &steps[1..],
        })
    }
}

fn uses(pattern: &TriplePattern, slot: Slot) -> bool {
    pattern.triple.iter().chain(&pattern.graph).any(|&operand| operand == Operand::Variable(slot))
}

/// Whether an aggregate is `COUNT(*)`, or the count of a variable that one of the patterns binds.
fn counts_every_solution(aggregate: &Aggregate, patterns: &[&TriplePattern]) -> bool {
    let is_always_bound = match aggregate.argument.as_ref().map(|argument| &argument.expr) {
        Some(&Expr::Variable(slot)) => patterns.iter().any(|pattern| uses(pattern, slot)),
        argument => argument.is_none(),
    };
    aggregate.function == AggregateFunction::Count && !aggregate.is_distinct && is_always_bound
}

/// Estimates how many of a pattern's matches share a term at the position `by`.
fn weight(pattern: &TriplePattern, by: Option<usize>) -> f64 {
    let Some((_, statistics)) = pattern.statistics.get() else { return 1.0 };
    match by {
        Some(0) => statistics.triples / statistics.subjects,
        Some(2) => statistics.triples / statistics.objects,
        _ => statistics.triples,
    }
}

impl Runner<'_> {
    /// Runs the steps, and calls `take` with each solution and the number of solutions that it stands
    /// for. Returns false, having done nothing, if the store cannot count in the pattern's graph.
    pub(super) fn run_counting(
        &self,
        counting: &Counting<'_, '_>,
        row: &mut Row,
        take: &mut dyn FnMut(&Row, i64),
    ) -> Flow<bool> {
        let &Counting { first, by, rest } = counting;
        let graph = first.graph.map(|name| name.in_row(row));
        let triple = first.triple.map(|operand| operand.in_row(row));
        let Some(counts) = self.graphs.tally(graph, triple, by)? else { return Ok(false) };
        let slot = by.and_then(|position| first.triple[position].slot());
        for (term, count) in counts {
            with_values(row, slot.as_slice(), &[term], &mut |row| {
                self.run(rest, row, &mut |row| {
                    take(row, count);
                    Ok(())
                })
            })?;
        }
        Ok(true)
    }
}
