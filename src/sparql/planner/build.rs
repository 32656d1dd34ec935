//! Turns a query's [tree](super::tree) into a [plan](super::plan).

use super::estimate::Estimator;
use super::paths::Direction;
use super::plan::{
    Alone, Evaluation, Modification, Operation, PathStep, Plan, Step, Subplan, SubplanParameter,
    Test,
};
use super::table::SolutionTable;
use super::tree::{Computation, Kind, Modifier, Node};
use super::values::Value;
use super::variables::{Slot, Variables};
use crate::store::StoreError;
use std::cell::RefCell;

/// A filter with an `EXISTS` test is costly, so it is run as late in a join as possible. But it is
/// run before any step that is expected to multiply the number of solutions by more than this
/// factor.
const GROWTH: f64 = 1.5;

type Result<T> = std::result::Result<T, StoreError>;

/// What is known about which variables are bound at some point of a plan.
#[derive(Clone, Default)]
struct Bound {
    /// The variables that are bound in every solution at this point.
    certain: Variables,
    /// The variables that the earlier patterns of the plan may have bound. This leaves out a
    /// variable that acts as a constant, because an enclosing `EXISTS`, `LATERAL` or `GRAPH` always
    /// gives it a value.
    joined: Variables,
    /// The variables whose values an enclosing `EXISTS`, `LATERAL` or `GRAPH` substitutes into the
    /// pattern.
    parameters: Vec<SubplanParameter>,
    /// Whether the plan's next step may run more than once, as it does when an earlier step
    /// produces several solutions.
    is_repeated: bool,
}

impl Bound {
    /// Returns whether an enclosing `EXISTS`, `LATERAL` or `GRAPH` always substitutes a value for a
    /// variable. Such a variable acts as a constant.
    fn is_fixed(&self, slot: Slot) -> bool {
        self.parameters.iter().any(|parameter| parameter.slot == slot && parameter.saved_in == slot)
    }

    fn add(&mut self, node: &Node) {
        self.certain.add(&node.certain);
        for slot in node.possible.iter() {
            if !self.is_fixed(slot) {
                self.joined.insert(slot);
            }
        }
        self.is_repeated = true;
    }
}

/// A plan that is being made.
#[derive(Default)]
struct PartialPlan<'t> {
    steps: Plan<'t>,
    bound: Bound,
    /// The filter conditions that are not in the plan yet, each with the variables that must be
    /// bound before it can be tested.
    waiting: Vec<(&'t Computation, Variables)>,
}

impl PartialPlan<'_> {
    fn given(bound: Bound) -> Self {
        Self { bound, ..Self::default() }
    }
}

pub struct Builder<'a> {
    pub estimator: Estimator<'a>,
    /// The length of a row of values when the plan runs. Each variable has a position, or *slot*,
    /// in that row.
    pub slots: usize,
    /// The number of steps that have been made so far, in all the plans of the query.
    pub steps: usize,
}

impl Builder<'_> {
    pub fn plan<'t>(&mut self, node: &'t Node) -> Result<Plan<'t>> {
        self.plan_given(node, Bound::default())
    }

    fn plan_given<'t>(&mut self, node: &'t Node, bound: Bound) -> Result<Plan<'t>> {
        let mut partial = PartialPlan::given(bound);
        self.add(&mut partial, node)?;
        Ok(partial.steps)
    }

    fn push<'t>(&mut self, partial: &mut PartialPlan<'t>, operation: Operation<'t>) {
        partial.steps.push(Step { operation, number: self.steps });
        self.steps += 1;
    }

    /// Adds to `partial` the steps that join the pattern `node` to the solutions of the earlier
    /// steps.
    fn add<'t>(&mut self, partial: &mut PartialPlan<'t>, node: &'t Node) -> Result<()> {
        let is_modified = matches!(node.kind, Kind::Modified(..));
        if node.sensitive.meets(&partial.bound.joined) || is_modified && partial.bound.is_repeated {
            let alone = self.alone(node, &node.possible, &partial.bound, &partial.bound.certain)?;
            self.push(partial, Operation::JoinAlone(alone));
        } else {
            self.add_steps_of(partial, node)?;
        }
        partial.bound.add(node);
        self.place_conditions(partial, |condition| condition.patterns.is_empty())
    }

    fn add_steps_of<'t>(&mut self, partial: &mut PartialPlan<'t>, node: &'t Node) -> Result<()> {
        let operation = match &node.kind {
            Kind::Triple(pattern) => Operation::Match(pattern),
            Kind::Path(pattern) => {
                let are_ends_bound = node.certain.is_within(&partial.bound.certain);
                let preferred = if are_ends_bound {
                    let (_, direction) = self.estimator.path(pattern, &partial.bound.certain)?;
                    direction
                } else {
                    Direction::Forward
                };
                let mut parameters = partial.bound.parameters.clone();
                parameters.retain(|parameter| node.certain.has(parameter.slot));
                Operation::Path(PathStep { pattern, preferred, parameters })
            }
            Kind::Values(slots, rows) => {
                let mut table = SolutionTable::new(
                    slots.clone(),
                    node.certain.common(&partial.bound.certain).iter().collect(),
                );
                for row in rows {
                    table.push(|slot| {
                        slots.iter().position(|&s| s == slot).map_or(Value::UNBOUND, |at| row[at])
                    });
                }
                Operation::Values(table)
            }
            Kind::Join(parts) => return self.add_join(partial, parts),
            Kind::Project(inner) => return self.add(partial, inner),
            Kind::Filter(inner, conditions) => {
                return self.add_filtered(partial, inner, conditions);
            }
            Kind::Union(branches) => {
                let plans =
                    branches.iter().map(|branch| self.plan_given(branch, partial.bound.clone()));
                Operation::Union(plans.collect::<Result<_>>()?)
            }
            Kind::Optional(sides, conditions) => {
                self.add(partial, &sides[0])?;
                self.place_conditions(partial, |_| true)?;
                let mut right = PartialPlan::given(partial.bound.clone());
                self.add_filtered(&mut right, &sides[1], conditions)?;
                Operation::Optional(right.steps)
            }
            Kind::Minus(sides) => {
                self.add(partial, &sides[0])?;
                self.minus(&partial.bound, &sides[0], &sides[1])?
            }
            Kind::Lateral(sides) => {
                self.add(partial, &sides[0])?;
                Operation::Lateral(self.substituted(&sides[1], &partial.bound)?)
            }
            Kind::Bind(inner, slot, computation) => {
                self.add(partial, inner)?;
                Operation::Bind(*slot, self.evaluation(computation, &partial.bound)?)
            }
            Kind::EachGraph(name, active, inner) => {
                self.push(partial, Operation::EachGraph(*name, *active));
                partial.bound.certain.insert(*active);
                partial
                    .bound
                    .parameters
                    .push(SubplanParameter { slot: *active, saved_in: *active });
                partial.bound.is_repeated |= name.slot().is_some();
                self.add(partial, inner)?;
                let Some(variable) = name.slot() else { return Ok(()) };
                Operation::NameGraph(variable, *active)
            }
            Kind::Modified(modifier, inner) => {
                Operation::Modify(self.modification(modifier, inner, &partial.bound)?)
            }
        };
        self.push(partial, operation);
        Ok(())
    }

    fn add_join<'t>(&mut self, partial: &mut PartialPlan<'t>, parts: &'t [Node]) -> Result<()> {
        let waiting = partial.waiting.iter().filter(|(condition, _)| condition.patterns.is_empty());
        let conditions: Vec<&Variables> = waiting.map(|(_, needs)| needs).collect();
        for (part, estimate) in self.estimator.order(parts, &partial.bound.certain, &conditions)? {
            if estimate.solutions > GROWTH {
                self.place_conditions(partial, |_| true)?;
            }
            self.add(partial, part)?;
        }
        Ok(())
    }

    /// Adds a pattern with its filter conditions. Each condition is tested as early as possible,
    /// which is as soon as the rest of the pattern cannot change the condition's result.
    fn add_filtered<'t>(
        &mut self,
        partial: &mut PartialPlan<'t>,
        inner: &'t Node,
        conditions: &'t [Computation],
    ) -> Result<()> {
        partial.waiting.extend(
            conditions
                .iter()
                .map(|condition| (condition, condition.mentioned.common(&inner.possible))),
        );
        self.add(partial, inner)?;
        let is_own = |(waiting, _): &mut (&Computation, _)| {
            conditions.iter().any(|own| std::ptr::eq(own, *waiting))
        };
        for (condition, _) in Vec::from_iter(partial.waiting.extract_if(.., is_own)) {
            self.add_filter(partial, condition)?;
        }
        Ok(())
    }

    /// Adds a filter step for each condition that is not in the plan yet, if `chosen` accepts it
    /// and its variables are all bound. A condition whose result can vary for the same values, such
    /// as one with `RAND()`, is never placed here.
    fn place_conditions(
        &mut self,
        partial: &mut PartialPlan<'_>,
        chosen: fn(&Computation) -> bool,
    ) -> Result<()> {
        let is_ready = |(condition, needs): &mut (&Computation, Variables)| {
            !condition.is_volatile && chosen(condition) && needs.is_within(&partial.bound.certain)
        };
        for (condition, _) in Vec::from_iter(partial.waiting.extract_if(.., is_ready)) {
            self.add_filter(partial, condition)?;
        }
        Ok(())
    }

    fn add_filter<'t>(
        &mut self,
        partial: &mut PartialPlan<'t>,
        condition: &'t Computation,
    ) -> Result<()> {
        let evaluation = self.evaluation(condition, &partial.bound)?;
        self.push(partial, Operation::Filter(evaluation));
        Ok(())
    }

    /// Plans the right side of `MINUS`. It is normally evaluated once, by itself. It is instead
    /// looked up for each solution of the left side if two things hold: the two sides are sure to
    /// share a variable, and no pattern outside the left side can have bound a variable of the
    /// right side.
    fn minus<'t>(&mut self, bound: &Bound, left: &Node, right: &'t Node) -> Result<Operation<'t>> {
        let shared = left.possible.common(&right.possible);
        let surely_share_a_variable = left.certain.meets(&right.certain);
        let sees_only_the_left_side = bound.joined.common(&right.possible).is_within(&shared);
        if !surely_share_a_variable || !sees_only_the_left_side {
            return Ok(Operation::MinusAlone(self.alone(right, &shared, bound, &left.certain)?));
        }
        let mut inputs = bound.joined.common(&right.mentioned);
        for parameter in &bound.parameters {
            if right.mentioned.has(parameter.slot) {
                inputs.insert(parameter.slot);
                inputs.insert(parameter.saved_in);
            }
        }
        let subplan =
            Subplan { plan: self.plan_given(right, bound.clone())?, parameters: Vec::new() };
        Ok(Operation::Without(Test::new(right, subplan, inputs.iter().collect())))
    }

    /// Plans a pattern that is evaluated by itself, without the values that other patterns have
    /// bound. Its solutions are kept in a table with these `columns`, in which other rows look up
    /// their matches. `known` has the variables that those rows always bind. The table is indexed
    /// by the ones that the pattern always binds too.
    fn alone<'t>(
        &mut self,
        node: &'t Node,
        columns: &Variables,
        bound: &Bound,
        known: &Variables,
    ) -> Result<Alone<'t>> {
        let mut parameters = bound.parameters.clone();
        parameters.retain(|parameter| node.mentioned.has(parameter.slot));
        let certain = parameters
            .iter()
            .map(|parameter| parameter.slot)
            .filter(|&slot| bound.is_fixed(slot))
            .collect();
        let plan = self.plan_given(
            node,
            Bound { certain, parameters: parameters.clone(), ..Bound::default() },
        )?;
        Ok(Alone {
            subplan: Subplan { plan, parameters },
            columns: columns.iter().collect(),
            keys: node.certain.common(known).iter().collect(),
            solutions: RefCell::default(),
        })
    }

    /// Plans the pattern of an `EXISTS` or a `LATERAL`, whose variables take the values that they
    /// have in the current solution.
    fn substituted<'t>(&mut self, node: &'t Node, bound: &Bound) -> Result<Subplan<'t>> {
        let is_given = |&slot: &Slot| {
            bound.joined.has(slot) || bound.parameters.iter().any(|p| p.slot == slot)
        };
        let mut parameters = Vec::new();
        for slot in node.mentioned.iter().filter(is_given) {
            let saved_in = if bound.certain.has(slot) { slot } else { self.slots };
            self.slots = self.slots.max(saved_in + 1);
            parameters.push(SubplanParameter { slot, saved_in });
        }
        let given = Bound {
            certain: bound.certain.clone(),
            joined: Variables::default(),
            parameters: parameters.clone(),
            is_repeated: true,
        };
        Ok(Subplan { plan: self.plan_given(node, given)?, parameters })
    }

    fn evaluation<'t>(
        &mut self,
        computation: &'t Computation,
        bound: &Bound,
    ) -> Result<Evaluation<'t>> {
        let tests = computation.patterns.iter().map(|pattern| {
            let subplan = self.substituted(pattern, bound)?;
            let inputs = subplan.parameters.iter().map(|parameter| parameter.slot).collect();
            Ok(Test::new(pattern, subplan, inputs))
        });
        Ok(Evaluation { computation, tests: tests.collect::<Result<_>>()? })
    }

    fn modification<'t>(
        &mut self,
        modifier: &'t Modifier,
        inner: &'t Node,
        bound: &Bound,
    ) -> Result<Modification<'t>> {
        let mut input = PartialPlan::given(bound.clone());
        self.add(&mut input, inner)?;

        let evaluations = modifier
            .computations()
            .into_iter()
            .map(|computation| self.evaluation(computation, &input.bound));
        let evaluations = evaluations.collect::<Result<_>>()?;
        Ok(Modification {
            modifier,
            input: input.steps,
            columns: inner.possible.iter().collect(),
            evaluations,
        })
    }
}
