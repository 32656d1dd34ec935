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

/// The steps under a grouping, when the store can count the matches of the first one or two.
pub struct Counting<'p, 't> {
    counted: Counted<'t>,
    /// The one variable of the counted patterns that is needed afterwards, if there is one.
    by: Option<Slot>,
    rest: &'p [Step<'t>],
}

enum Counted<'t> {
    Pattern(&'t TriplePattern),
    /// Two patterns of the default graph, each with the position of the one variable that they share.
    Join([(&'t TriplePattern, usize); 2]),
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
            Operation::Match(pattern) if !repeats_a_variable(pattern) => Some(pattern),
            _ => None,
        });
        let patterns = patterns.collect::<Option<Vec<_>>>()?;
        let (&first, later) = patterns.split_first()?;
        if !aggregates.iter().all(|(_, aggregate)| counts_every_solution(aggregate, &patterns)) {
            return None;
        }

        let is_needed =
            |&slot: &Slot| keys.contains(&slot) || later.iter().any(|pattern| uses(pattern, slot));
        let mut needed = first.triple.iter().filter_map(|operand| operand.slot()).filter(is_needed);
        let by = needed.next();
        if needed.next().is_some() {
            return None;
        }
        if later.is_empty() || weight(first, by) >= LEAST_WEIGHT {
            return Some(Self { counted: Counted::Pattern(first), by, rest: &steps[1..] });
        }

        let &[second] = later else { return None };
        let shared = by.filter(|_| first.graph.is_none() && second.graph.is_none())?;
        let sides = [(first, position(first, shared)?), (second, position(second, shared)?)];
        let by = match *keys {
            [] => None,
            [key] if uses(second, key) => Some(key),
            _ => return None,
        };
        Some(Self { counted: Counted::Join(sides), by, rest: &[] })
    }
}

fn position(pattern: &TriplePattern, slot: Slot) -> Option<usize> {
    pattern.triple.iter().position(|&operand| operand == Operand::Variable(slot))
}

fn repeats_a_variable(pattern: &TriplePattern) -> bool {
    let [subject, predicate, object] = pattern.triple.map(Operand::slot);
    subject.is_some() && (subject == predicate || subject == object)
        || predicate.is_some() && predicate == object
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

/// Estimates how many of a pattern's matches share a value of the variable `by`.
fn weight(pattern: &TriplePattern, by: Option<Slot>) -> f64 {
    let Some((_, statistics)) = pattern.statistics.get() else { return 1.0 };
    match by.and_then(|slot| position(pattern, slot)) {
        Some(0) => statistics.triples / statistics.subjects,
        Some(2) => statistics.triples / statistics.objects,
        _ => statistics.triples,
    }
}

impl Runner<'_> {
    /// Runs the steps, and calls `take` with each solution and the number of solutions that it stands
    /// for. Returns false, having done nothing, if the store does not count them after all.
    pub(super) fn run_counting(
        &self,
        counting: &Counting<'_, '_>,
        row: &mut Row,
        take: &mut dyn FnMut(&Row, i64),
    ) -> Flow<bool> {
        let &Counting { ref counted, by, rest } = counting;
        let values = |pattern: &TriplePattern| pattern.triple.map(|operand| operand.in_row(row));
        let position_in = |pattern| by.and_then(|slot| position(pattern, slot));
        let counts = match *counted {
            Counted::Pattern(pattern) => {
                let graph = pattern.graph.map(|name| name.in_row(row));
                self.graphs.tally(graph, values(pattern), position_in(pattern))?
            }
            Counted::Join(sides @ [_, (second, _)]) => {
                let sides = sides.map(|(pattern, shared)| (values(pattern), shared));
                self.graphs.tally_join(sides, position_in(second))?
            }
        };
        let Some(counts) = counts else { return Ok(false) };
        for (term, count) in counts {
            with_values(row, by.as_slice(), &[term], &mut |row| {
                self.run(rest, row, &mut |row| {
                    take(row, count);
                    Ok(())
                })
            })?;
        }
        Ok(true)
    }
}
