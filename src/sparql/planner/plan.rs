//! A plan: the steps that answer a query, in the order in which they run.

use super::memo::Memo;
use super::paths::Direction;
use super::table::SolutionTable;
use super::tree::{Computation, Modifier, Node, PathPattern, TriplePattern};
use super::values::Value;
use super::variables::{Operand, Slot};
use std::cell::RefCell;
use std::rc::Rc;

/// Steps that run one after another. Each takes a solution from the step before it, and passes on
/// every solution that it makes of that.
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
    /// Passes on the solutions of a plan, or else the one that it was given.
    Optional(Plan<'t>),
    /// Passes on a solution if a plan makes nothing of it.
    Without(Test<'t>),
    /// Runs a plan that sees the solution so far, as `LATERAL` does.
    Lateral(Subplan<'t>),
    /// Joins with a pattern that is evaluated alone.
    JoinAlone(Alone<'t>),
    /// Removes each solution that agrees with one of a pattern that is evaluated alone.
    MinusAlone(Alone<'t>),
    /// Sets a slot to each graph that an operand allows.
    EachGraph(Operand, Slot),
    /// Binds a variable to the graph in the second slot.
    NameGraph(Slot, Slot),
    Modify(Modification<'t>),
}

/// A computation, with a plan for each of its `EXISTS` tests.
pub struct Evaluation<'t> {
    pub computation: &'t Computation,
    pub tests: Vec<Test<'t>>,
}

/// Whether a plan makes any solution of a row. It is run once for each combination of its inputs,
/// so it never costs much more than evaluating its pattern alone would.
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
    /// The ends for which `EXISTS` may substitute a value. Such an end counts as one that the query
    /// names.
    pub parameters: Vec<SubplanParameter>,
}

/// A plan into which the values of a solution are substituted.
pub struct Subplan<'t> {
    pub plan: Plan<'t>,
    pub parameters: Vec<SubplanParameter>,
}

/// A variable whose value is substituted into a pattern, so that every part of that sees it.
#[derive(Debug, Clone, Copy)]
pub struct SubplanParameter {
    pub slot: Slot,
    /// Where the substituted value is kept. If the variable may be unbound, the pattern may bind
    /// it, so this is then a slot of its own.
    pub saved_in: Slot,
}

/// A pattern that is evaluated with nothing bound but parameters. Its solutions are kept.
pub struct Alone<'t> {
    pub subplan: Subplan<'t>,
    /// The variables to keep, and those of them by which solutions are looked up.
    pub columns: Vec<Slot>,
    pub keys: Vec<Slot>,
    /// The solutions, with the values of the parameters for which they were found.
    pub solutions: RefCell<Option<(Vec<Value>, Rc<SolutionTable>)>>,
}

/// A modifier, with the plan whose solutions it takes.
pub struct Modification<'t> {
    pub modifier: &'t Modifier,
    pub input: Plan<'t>,
    /// The variables that those solutions may bind.
    pub columns: Vec<Slot>,
    /// The keys to sort by, or the argument of each aggregate that has one.
    pub evaluations: Vec<Evaluation<'t>>,
}
