//! Runs a plan. All the steps share one row. A step writes its values into the row, calls the next
//! step, and then restores the row.

use super::flow::{EarlyStop, Flow, Sink, has_any};
use super::graphs::Graphs;
use super::memo;
use super::paths::{Direction, Walker, WrittenEnds};
use super::plan::{Alone, Evaluation, Operation, PathStep, Step, Subplan, Test};
use super::profile::Profile;
use super::table::{SolutionTable, with_values};
use super::tree::{PathPattern, TriplePattern};
use super::values::{Value, ValueTable};
use super::variables::{Operand, Row};
use crate::sparql::QueryError;
use std::rc::Rc;

pub struct Runner<'a> {
    pub graphs: &'a Graphs<'a>,
    pub values: &'a ValueTable<'a>,
    /// What each step has done, if the plan is to be explained.
    pub profile: Option<&'a Profile>,
}

impl Runner<'_> {
    /// Runs a query's plan, and calls `sink` with each solution. `slots` is the number of values
    /// that a row must hold. Returns false if the plan was stopped before its end.
    pub fn run_whole(
        &self,
        steps: &[Step<'_>],
        slots: usize,
        sink: &mut Sink<'_>,
    ) -> Result<bool, QueryError> {
        match self.run(steps, &mut vec![Value::UNBOUND; slots], sink) {
            Ok(()) => Ok(true),
            Err(EarlyStop::Enough) => Ok(false),
            Err(EarlyStop::Failed(error)) => Err(*error),
        }
    }

    /// Runs some steps on a row, and calls `sink` with each resulting solution.
    pub fn run(&self, steps: &[Step<'_>], row: &mut Row, sink: &mut Sink<'_>) -> Flow {
        match (steps, &self.profile) {
            ([], _) => sink(row),
            ([only], None) => self.step(only, row, sink),
            ([first, rest @ ..], None) => {
                self.step(first, row, &mut |row| self.run(rest, row, sink))
            }
            ([first, rest @ ..], Some(profile)) => profile.in_step(first.number, |outer| {
                self.step(first, row, &mut |row| {
                    profile.passing_on(outer, || self.run(rest, row, sink))
                })
            }),
        }
    }

    fn step(&self, step: &Step<'_>, row: &mut Row, sink: &mut Sink<'_>) -> Flow {
        match &step.operation {
            Operation::Match(pattern) => self.matches(pattern, row, sink),
            Operation::Path(step) => self.path(step, row, sink),
            Operation::Values(table) => table.join(row, sink),
            Operation::Filter(condition) => {
                if self.evaluate(condition, row)? == Value::TRUE {
                    sink(row)
                } else {
                    Ok(())
                }
            }
            Operation::Bind(slot, evaluation) => {
                let value = self.values.canonical(self.evaluate(evaluation, row)?)?;
                with_values(row, &[*slot], &[value], sink)
            }
            Operation::Union(plans) => plans.iter().try_for_each(|plan| self.run(plan, row, sink)),
            Operation::Optional(plan) => {
                let mut is_matched = false;
                self.run(plan, row, &mut |row| {
                    is_matched = true;
                    sink(row)
                })?;
                if is_matched { Ok(()) } else { sink(row) }
            }
            Operation::Without(test) => {
                if self.passes(test, row)? {
                    Ok(())
                } else {
                    sink(row)
                }
            }
            Operation::Lateral(subplan) => self.substitute(subplan, row, sink),
            Operation::JoinAlone(alone) => self.solutions(alone, row)?.join(row, sink),
            Operation::MinusAlone(alone) => {
                if self.solutions(alone, row)?.removes(row) {
                    Ok(())
                } else {
                    sink(row)
                }
            }
            Operation::EachGraph(name, active) => {
                let mut names = self.graphs.names(name.in_row(row))?.into_iter();
                names.try_for_each(|name| with_values(row, &[*active], &[name], sink))
            }
            Operation::NameGraph(slot, active) => with_values(row, &[*slot], &[row[*active]], sink),
            Operation::Modify(modification) => self.modify(modification, row, sink),
        }
    }

    pub fn evaluate(&self, evaluation: &Evaluation<'_>, row: &mut Row) -> Flow<Value> {
        evaluation.computation.expr.evaluate(self.values, row, &mut |number, row| {
            self.passes(&evaluation.tests[number], row)
        })
    }

    fn passes(&self, test: &Test<'_>, row: &mut Row) -> Flow<bool> {
        let key = memo::key(test.inputs.iter().map(|&slot| row[slot]));
        test.results.get_or_compute(key, || {
            has_any(|found| self.substitute(&test.subplan, row, &mut |_| found()))
        })
    }

    fn substitute(&self, subplan: &Subplan<'_>, row: &mut Row, sink: &mut Sink<'_>) -> Flow {
        for parameter in &subplan.parameters {
            row[parameter.saved_in] = row[parameter.slot];
        }
        self.run(&subplan.plan, row, sink)
    }

    fn matches(&self, pattern: &TriplePattern, row: &mut Row, sink: &mut Sink<'_>) -> Flow {
        // `open` lists the variables that this pattern will bind. Each is a pair of its position in
        // the matching quad and its position in the row.
        let mut open = [(0, 0); 4];
        let mut count = 0;
        for (position, operand) in pattern.triple.iter().chain(&pattern.graph).enumerate() {
            if let &Operand::Variable(slot) = operand
                && !row[slot].is_bound()
            {
                open[count] = (position, slot);
                count += 1;
            }
        }
        let open = &open[..count];
        let has_repeat =
            (1..count).any(|at| open[..at].iter().any(|earlier| earlier.1 == open[at].1));
        let graph = pattern.graph.map(|name| name.in_row(row));
        let flow = self.graphs.for_each(
            graph,
            pattern.triple.map(|operand| operand.in_row(row)),
            |quad| {
                open.iter().for_each(|&(position, slot)| row[slot] = quad[position]);
                if has_repeat && open.iter().any(|&(position, slot)| row[slot] != quad[position]) {
                    return Ok(());
                }
                sink(row)
            },
        );
        open.iter().for_each(|&(_, slot)| row[slot] = Value::UNBOUND);
        flow
    }

    fn path(&self, step: &PathStep<'_>, row: &mut Row, sink: &mut Sink<'_>) -> Flow {
        let PathPattern { ends, path, graph } = step.pattern;
        let walker = Walker { graphs: self.graphs, graph: graph.map(|name| name.in_row(row)) };
        let direction = match ends.map(|end| end.in_row(row).is_bound()) {
            [true, true] => step.preferred,
            [false, true] => Direction::Backward,
            [_, false] => Direction::Forward,
        };
        let [from, to] = direction.order(*ends);
        let has_constant = ends.iter().any(|end| end.slot().is_none())
            || step.parameters.iter().any(|parameter| row[parameter.saved_in].is_bound());
        let written =
            if has_constant { WrittenEnds::WithConstant } else { WrittenEnds::OnlyVariables };
        let mut follow = |row: &mut Row| {
            let mut reached = walker.ends(path, direction, from.in_row(row), written)?.into_iter();
            match to {
                Operand::Variable(slot) | Operand::ActiveGraph(slot) => {
                    reached.try_for_each(|end| with_values(row, &[slot], &[end], sink))
                }
                Operand::Constant(wanted) => {
                    reached.filter(|&end| end == wanted).try_for_each(|_| sink(row))
                }
            }
        };
        match from {
            Operand::Variable(slot) if !row[slot].is_bound() => walker
                .starts(path)?
                .into_iter()
                .try_for_each(|start| with_values(row, &[slot], &[start], &mut follow)),
            _ => follow(row),
        }
    }

    /// Returns the table of solutions of a pattern that is evaluated by itself and not for each
    /// row. The table is cached. It is made again only when an enclosing `EXISTS`, `LATERAL` or
    /// `GRAPH` substitutes different values into the pattern.
    fn solutions(&self, alone: &Alone<'_>, row: &Row) -> Flow<Rc<SolutionTable>> {
        let Subplan { plan, parameters } = &alone.subplan;
        let given = parameters.iter().map(|parameter| row[parameter.saved_in]);
        if let Some((before, table)) = &*alone.solutions.borrow()
            && before.iter().copied().eq(given.clone())
        {
            return Ok(Rc::clone(table));
        }
        let mut fresh = vec![Value::UNBOUND; row.len()];
        for (parameter, value) in parameters.iter().zip(given.clone()) {
            fresh[parameter.slot] = value;
            fresh[parameter.saved_in] = value;
        }
        let mut table = SolutionTable::new(alone.columns.clone(), alone.keys.clone());
        self.run(plan, &mut fresh, &mut |solution| {
            table.push(|slot| solution[slot]);
            Ok(())
        })?;
        let table = Rc::new(table);
        alone.solutions.replace(Some((given.collect(), Rc::clone(&table))));
        Ok(table)
    }
}
