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
    /// A number that identifies the step among all the steps of the query, including nested ones.
    /// The step's measurements are recorded under it when the query is explained.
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
    /// Passes on a solution only if the [`Test`] finds that its pattern has no match for that
    /// solution. This runs `MINUS` by looking up the right side for each solution.
    Without(Test<'t>),
    /// Runs a plan with the values of the current solution substituted into it, as `LATERAL` does.
    Lateral(Subplan<'t>),
    /// Joins each solution with the solutions of a pattern that is evaluated by itself and kept in
    /// a table.
    JoinAlone(Alone<'t>),
    /// Runs `MINUS` with a right side that is evaluated by itself and kept in a table. It removes
    /// each solution that agrees with one in the table.
    MinusAlone(Alone<'t>),
    /// Runs `GRAPH`. It passes on a solution once for each named graph that the `Operand` (an IRI
    /// or a variable) matches, and puts that graph's name into the row at the `Slot`.
    EachGraph(Operand, Slot),
    /// Binds the `?g` of `GRAPH ?g { … }` after the inner pattern has run. The first slot is the
    /// position of `?g` in the row, and the second is where `EachGraph` put the graph's name.
    NameGraph(Slot, Slot),
    Modify(Modification<'t>),
}

/// An expression that is ready to run: the expression itself, and a plan for each of its `EXISTS`
/// tests.
pub struct Evaluation<'t> {
    pub computation: &'t Computation,
    pub tests: Vec<Test<'t>>,
}

/// A test of whether a plan has any solution for a given row. The result is remembered for each
/// combination of input values, so the test seldom costs much more than evaluating its pattern by
/// itself would.
pub struct Test<'t> {
    pub subplan: Subplan<'t>,
    /// The positions in the row that the plan may read. The test's results are cached by the values
    /// at these positions.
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

/// A nested plan, such as that of an `EXISTS` or a `LATERAL`. Its `parameters` are the variables
/// that take their values from the current solution of the outer plan.
pub struct Subplan<'t> {
    pub plan: Plan<'t>,
    pub parameters: Vec<SubplanParameter>,
}

/// A variable whose value is substituted into a pattern, so that every part of the pattern sees the
/// value.
#[derive(Debug, Clone, Copy)]
pub struct SubplanParameter {
    pub slot: Slot,
    /// The position in the row that holds the substituted value. This is the variable's own
    /// position, `slot`, if the variable is always bound. Otherwise it is a separate position. The
    /// pattern may then bind the variable, and that must not look like a substituted value.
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
    /// The table of solutions from the last evaluation, together with the values that had been
    /// substituted into the pattern. The table is reused while those values stay the same.
    pub solutions: RefCell<Option<(Vec<Value>, Rc<SolutionTable>)>>,
}

/// A step that works on a whole sequence of solutions (grouping, sorting, `DISTINCT` or `LIMIT`),
/// with the plan that produces those solutions.
pub struct Modification<'t> {
    pub modifier: &'t Modifier,
    pub input: Plan<'t>,
    /// The variables that the solutions of `input` may bind.
    pub columns: Vec<Slot>,
    /// The expressions that the step evaluates for each solution: the keys of `ORDER BY`, or the
    /// arguments of the aggregate functions.
    pub evaluations: Vec<Evaluation<'t>>,
}
