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
    /// Matches a property path. The step also says in which direction to follow the path if its
    /// subject and its object are both bound.
    Path(PathStep<'t>),
    Values(SolutionTable),
    Filter(Evaluation<'t>),
    Bind(Slot, Evaluation<'t>),
    Union(Vec<Plan<'t>>),
    /// Runs a plan on each solution, and passes on the results. If the plan has no result, the
    /// solution is passed on unchanged.
    Optional(Plan<'t>),
    /// Runs `MINUS` by looking up its right side for each solution. A solution is passed on only if
    /// the [`Test`] finds no match.
    Without(Test<'t>),
    /// Runs a plan with the values of the current solution substituted into it, as `LATERAL` does.
    Lateral(Subplan<'t>),
    /// Joins each solution with the solutions of a pattern that is evaluated by itself and kept in
    /// a table.
    JoinAlone(Alone<'t>),
    /// Runs `MINUS` with a right side that is evaluated by itself and kept in a table. It removes
    /// each solution that agrees with one in the table.
    MinusAlone(Alone<'t>),
    /// Starts a `GRAPH` clause. The `Operand` is the clause's IRI or variable. Each solution is
    /// passed on once for every named graph that matches it, with that graph's name put into the
    /// row at the `Slot`.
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

/// A test of whether a nested plan, such as that of an `EXISTS`, has any solution for a given row.
/// The result is cached by the values that the plan reads from the row. So testing all the rows
/// seldom costs much more than evaluating the nested pattern once, with nothing bound.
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
    /// If the path is inside an `EXISTS`, its subject and object variables that may take a value
    /// from the outer solution. A variable that has such a value is treated as a constant.
    pub parameters: Vec<SubplanParameter>,
}

/// A nested plan, such as that of an `EXISTS` or a `LATERAL`. Its `parameters` are the variables
/// that take their values from the current solution of the outer plan.
pub struct Subplan<'t> {
    pub plan: Plan<'t>,
    pub parameters: Vec<SubplanParameter>,
}

/// A variable of a nested pattern, such as that of an `EXISTS`, that takes its value from the
/// current solution of the outer pattern. Every part of the nested pattern sees that value.
#[derive(Debug, Clone, Copy)]
pub struct SubplanParameter {
    pub slot: Slot,
    /// The position in the row that holds the value from the outer solution. If the outer solution
    /// always binds the variable, this is the same as `slot`. Otherwise it is a separate position,
    /// so that a value from outside can be told from one that the nested pattern binds itself.
    pub saved_in: Slot,
}

/// A pattern that is evaluated by itself, and not once for each incoming row. Only an enclosing
/// clause, such as `EXISTS`, can give its variables values. Its solutions are kept in a table, in
/// which each incoming row then looks up its matches.
pub struct Alone<'t> {
    pub subplan: Subplan<'t>,
    /// The variables whose values are kept in the table of this pattern's solutions.
    pub columns: Vec<Slot>,
    /// The variables by which the table of this pattern's solutions is indexed.
    pub keys: Vec<Slot>,
    /// The table of solutions from the pattern's last evaluation, together with the values that an
    /// enclosing clause, such as `EXISTS`, had given to its variables. The table is reused while
    /// those values stay the same.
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
