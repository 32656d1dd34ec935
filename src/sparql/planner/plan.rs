//! A plan: the steps that answer a query, in the order in which they run.

use super::memo::Memo;
use super::paths::Direction;
use super::table::SolutionTable;
use super::tree::{Computation, Modifier, Node, PathPattern, TriplePattern};
use super::values::Value;
use super::variables::{Operand, Slot};
use std::cell::RefCell;
use std::rc::Rc;

/// Steps that run one after another. Each step takes a solution from the step before it, and passes
/// any number of solutions to the next step.
pub type Plan<'t> = Vec<Step<'t>>;

pub struct Step<'t> {
    pub operation: Operation<'t>,
    /// The step's number among all those of the query.
    pub number: usize,
}

pub enum Operation<'t> {
    Match(&'t TriplePattern),
    /// A path, with the direction in which to follow it if both of its ends are bound.
    Path(PathStep<'t>),
    Values(SolutionTable),
    Filter(Evaluation<'t>),
    Bind(Slot, Evaluation<'t>),
    Union(Vec<Plan<'t>>),
    /// Runs a plan on each solution, and passes on the results. If the plan has no result, the
    /// solution is passed on unchanged.
    Optional(Plan<'t>),
    /// Passes on a solution only if the test finds no match for it. This is one way to run `MINUS`.
    Without(Test<'t>),
    /// Runs a plan with the values of the current solution substituted into it, as `LATERAL` does.
    Lateral(Subplan<'t>),
    /// Joins each solution with the stored solutions of a pattern that is evaluated by itself.
    JoinAlone(Alone<'t>),
    /// Removes each solution that agrees with a stored solution of a pattern that is evaluated by
    /// itself. This is the other way to run `MINUS`.
    MinusAlone(Alone<'t>),
    /// Passes on a solution once for each named graph that the operand matches, with the graph's
    /// name in the slot.
    EachGraph(Operand, Slot),
    /// Binds the variable in the first slot to the name of the graph that is in the second slot.
    NameGraph(Slot, Slot),
    Modify(Modification<'t>),
}

/// A computation, with a plan for each of its `EXISTS` tests.
pub struct Evaluation<'t> {
    pub computation: &'t Computation,
    pub tests: Vec<Test<'t>>,
}

/// A test of whether a plan has any solution for a given row. The result is remembered for each
/// combination of input values, so the test seldom costs much more than evaluating its pattern by
/// itself would.
pub struct Test<'t> {
    pub subplan: Subplan<'t>,
    /// The slots of the row that the plan may read.
    pub inputs: Vec<Slot>,
    pub results: Memo<bool>,
}

impl<'t> Test<'t> {
    /// Makes the test for a pattern, given the plan that has been made for that pattern.
    pub fn new(pattern: &Node, subplan: Subplan<'t>, inputs: Vec<Slot>) -> Self {
        let results = if pattern.is_volatile { Memo::disabled() } else { Memo::new(inputs.len()) };
        Self { subplan, inputs, results }
    }
}

pub struct PathStep<'t> {
    pub pattern: &'t PathPattern,
    /// The way in which to follow the path if both of its ends are bound.
    pub preferred: Direction,
    /// The variables at the ends of the path for which `EXISTS` may substitute a value. An end with
    /// such a value is treated like a constant in the query.
    pub parameters: Vec<SubplanParameter>,
}

/// A plan into which the values of a solution are substituted.
pub struct Subplan<'t> {
    pub plan: Plan<'t>,
    pub parameters: Vec<SubplanParameter>,
}

/// A variable whose value is substituted into a pattern, so that every part of the pattern sees the
/// value.
#[derive(Debug, Clone, Copy)]
pub struct SubplanParameter {
    pub slot: Slot,
    /// The slot that holds the substituted value. This is `slot` itself if the variable is always
    /// bound. Otherwise it is a separate slot, because the pattern may bind the variable itself.
    pub saved_in: Slot,
}

/// A pattern that is evaluated by itself, with no variable bound except its parameters. Its
/// solutions are kept in a table, in which each row then looks up its matches.
pub struct Alone<'t> {
    pub subplan: Subplan<'t>,
    /// The variables whose values the table keeps.
    pub columns: Vec<Slot>,
    /// The variables by which solutions are looked up in the table.
    pub keys: Vec<Slot>,
    /// The solutions, with the values of the parameters for which they were found.
    pub solutions: RefCell<Option<(Vec<Value>, Rc<SolutionTable>)>>,
}

/// A modifier, with the plan whose solutions it takes.
pub struct Modification<'t> {
    pub modifier: &'t Modifier,
    pub input: Plan<'t>,
    /// The variables that the solutions of `input` may bind.
    pub columns: Vec<Slot>,
    /// The keys to sort by, or the argument of each aggregate that has one.
    pub evaluations: Vec<Evaluation<'t>>,
}
