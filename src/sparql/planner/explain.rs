//! Describes a plan that has run, one line for each step.

use super::paths::Path;
use super::plan::{Evaluation, Operation, PathStep, Plan, Step};
use super::profile::Profile;
use super::tree::{Aggregate, Computation, Modifier};
use super::values::{Value, ValueTable};
use super::variables::{Operand, Slot};
use crate::rdf::Prefixes;
use crate::store::StoreError;
use std::time::Duration;

/// The most characters of an expression that a line shows.
const LONGEST_EXPRESSION: usize = 70;

/// The indentation of a step's line for each level at which the step is nested.
const INDENT: &str = "│ ";

type Result<T> = std::result::Result<T, StoreError>;

/// One line in the explanation of a query's plan. A heading, such as "branch 1", has no counts of
/// rows and no time.
pub struct Line {
    pub step: String,
    /// How many rows the step was given, and how many it passed on.
    pub rows: Option<[u64; 2]>,
    pub time: Option<Duration>,
}

impl From<String> for Line {
    fn from(step: String) -> Self {
        Self { step, rows: None, time: None }
    }
}

pub struct Explainer<'a> {
    pub values: &'a ValueTable<'a>,
    pub names: &'a [String],
    pub prefixes: &'a Prefixes,
    pub profile: &'a Profile,
    pub lines: Vec<Line>,
}

impl Explainer<'_> {
    /// Adds a line for each step, in the order in which solutions pass through them.
    pub fn add_plan(&mut self, plan: &Plan<'_>, depth: usize) -> Result<()> {
        plan.iter().try_for_each(|step| self.add_step(step, depth))
    }

    fn add_step(&mut self, step: &Step<'_>, depth: usize) -> Result<()> {
        let mut measures = self.profile.of(step.number);
        if let Operation::Modify(modification) = &step.operation {
            self.add_plan(&modification.input, depth)?;
            measures.rows_in =
                modification.input.last().map_or(1, |last| self.profile.of(last.number).rows_out);
        }
        self.lines.push(Line {
            step: INDENT.repeat(depth) + &self.describe(&step.operation)?,
            rows: Some([measures.rows_in, measures.rows_out]),
            time: Some(measures.time),
        });
        match &step.operation {
            Operation::Filter(evaluation) | Operation::Bind(_, evaluation) => {
                self.add_tests(evaluation, depth + 1)
            }
            Operation::Modify(modification) => {
                modification.evaluations.iter().try_for_each(|e| self.add_tests(e, depth + 1))
            }
            Operation::Optional(plan) => self.add_plan(plan, depth + 1),
            Operation::Without(test) => self.add_plan(&test.subplan.plan, depth + 1),
            Operation::Lateral(subplan) => self.add_plan(&subplan.plan, depth + 1),
            Operation::JoinAlone(alone) | Operation::MinusAlone(alone) => {
                self.add_plan(&alone.subplan.plan, depth + 1)
            }
            Operation::Union(plans) => self.add_numbered("branch", plans.iter(), depth + 1),
            _ => Ok(()),
        }
    }

    fn add_tests(&mut self, evaluation: &Evaluation<'_>, depth: usize) -> Result<()> {
        match &evaluation.tests[..] {
            [only] => self.add_plan(&only.subplan.plan, depth),
            tests => {
                self.add_numbered("EXISTS", tests.iter().map(|test| &test.subplan.plan), depth)
            }
        }
    }

    fn add_numbered<'p>(
        &mut self,
        noun: &str,
        plans: impl Iterator<Item = &'p Plan<'p>>,
        depth: usize,
    ) -> Result<()> {
        for (number, plan) in (1..).zip(plans) {
            self.lines.push(format!("{}{noun} {number}", INDENT.repeat(depth)).into());
            self.add_plan(plan, depth + 1)?;
        }
        Ok(())
    }

    fn describe(&self, operation: &Operation<'_>) -> Result<String> {
        Ok(match operation {
            Operation::Match(pattern) => {
                let [s, p, o] = pattern.triple.map(|operand| self.operand(operand));
                format!("match {} {} {}{}", s?, p?, o?, self.in_graph(pattern.graph)?)
            }
            Operation::Path(PathStep { pattern, .. }) => {
                let [s, o] = pattern.ends.map(|operand| self.operand(operand));
                format!(
                    "follow {} {} {}{}",
                    s?,
                    self.path(&pattern.path)?,
                    o?,
                    self.in_graph(pattern.graph)?
                )
            }
            Operation::Values(table) => {
                format!("take the values of {}", self.variables(&table.columns))
            }
            Operation::Filter(evaluation) => {
                format!("filter by {}", self.expression(evaluation.computation))
            }
            Operation::Bind(slot, evaluation) => {
                format!(
                    "bind {} to {}",
                    self.variable(*slot),
                    self.expression(evaluation.computation)
                )
            }
            Operation::Union(_) => "union".to_owned(),
            Operation::Optional(_) => "optional".to_owned(),
            Operation::Without(_) => "minus, looked up for each row".to_owned(),
            Operation::Lateral(_) => "lateral".to_owned(),
            Operation::JoinAlone(_) => "join with these rows, which are found once".to_owned(),
            Operation::MinusAlone(_) => "minus these rows, which are found once".to_owned(),
            Operation::EachGraph(name, _) => format!("enter the graph {}", self.operand(*name)?),
            Operation::NameGraph(slot, _) => format!("bind {} to the graph", self.variable(*slot)),
            Operation::Modify(modification) => match modification.modifier {
                Modifier::Group(keys, aggregates) => {
                    let groups = if keys.is_empty() {
                        "group all rows".to_owned()
                    } else {
                        format!("group by {}", self.variables(keys))
                    };
                    aggregates.iter().fold(groups, |line, (slot, aggregate)| {
                        format!("{line}, {} = {}", self.variable(*slot), self.aggregate(aggregate))
                    })
                }
                Modifier::Order(keys) => {
                    let keys = keys.iter().map(|key| {
                        if key.is_descending {
                            format!("DESC({})", self.expression(&key.computation))
                        } else {
                            self.expression(&key.computation)
                        }
                    });
                    format!("sort by {}", Vec::from_iter(keys).join(" "))
                }
                Modifier::Distinct => "drop repeated rows".to_owned(),
                Modifier::Slice(0, Some(limit)) => format!("keep the first {limit}"),
                Modifier::Slice(offset, Some(limit)) => {
                    format!("skip {offset}, and keep the next {limit}")
                }
                Modifier::Slice(offset, None) => format!("skip {offset}"),
            },
        })
    }

    fn in_graph(&self, graph: Option<Operand>) -> Result<String> {
        graph.map_or(Ok(String::new()), |name| Ok(format!(" in {}", self.operand(name)?)))
    }

    fn operand(&self, operand: Operand) -> Result<String> {
        match operand {
            Operand::Constant(value) => self.value(value),
            Operand::Variable(slot) | Operand::ActiveGraph(slot) => Ok(self.variable(slot)),
        }
    }

    fn value(&self, value: Value) -> Result<String> {
        Ok(self.values.with_term(value, |term| self.prefixes.show_term(term))?.unwrap_or_default())
    }

    /// Returns the name to show for a variable. The SPARQL parser invents long hexadecimal names
    /// for the results of aggregates and for the intermediate nodes of paths. Those are replaced by
    /// short ones, such as `?unnamed3`.
    fn variable(&self, slot: Slot) -> String {
        let name = &self.names[slot];
        let (sign, label) = name.split_at(name.find(['?', ':']).map_or(0, |at| at + 1));
        let is_made_up = label.len() >= 24 && label.bytes().all(|byte| byte.is_ascii_hexdigit());
        if is_made_up { format!("{sign}unnamed{slot}") } else { name.clone() }
    }

    fn variables(&self, slots: &[Slot]) -> String {
        Vec::from_iter(slots.iter().map(|&slot| self.variable(slot))).join(" ")
    }

    fn aggregate(&self, Aggregate { function, argument, is_distinct, .. }: &Aggregate) -> String {
        let argument =
            argument.as_ref().map_or("*".to_owned(), |argument| self.expression(argument));
        format!("{function}({}{argument})", if *is_distinct { "DISTINCT " } else { "" })
    }

    fn expression(&self, computation: &Computation) -> String {
        let mut text = computation.text.clone();
        for slot in computation.mentioned.iter() {
            text = text.replace(&self.names[slot], &self.variable(slot));
        }
        // The expression's text has every IRI in full, between angle brackets. Each is shortened to
        // a CURIE where possible.
        let mut pieces = text.split('<');
        let mut shown = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let curie = piece
                .split_once('>')
                .and_then(|(iri, rest)| Some(self.prefixes.curie(iri)? + rest));
            shown += &curie.unwrap_or_else(|| format!("<{piece}"));
        }
        match shown.char_indices().nth(LONGEST_EXPRESSION) {
            Some((end, _)) => format!("{}…", &shown[..end]),
            None => shown,
        }
    }

    fn path(&self, path: &Path) -> Result<String> {
        Ok(match path {
            Path::Link(property) => self.value(*property)?,
            Path::OtherLink(excluded) => {
                let names = excluded.iter().map(|&property| self.value(property));
                format!("!({})", names.collect::<Result<Vec<_>>>()?.join("|"))
            }
            Path::Inverse(path) => format!("^{}", self.path(path)?),
            Path::Sequence(parts) => {
                format!("({}/{})", self.path(&parts[0])?, self.path(&parts[1])?)
            }
            Path::Alternative(parts) => {
                format!("({}|{})", self.path(&parts[0])?, self.path(&parts[1])?)
            }
            Path::Repeated(path) => format!("{}+", self.path(path)?),
            Path::Optional(path) => match &**path {
                Path::Repeated(path) => format!("{}*", self.path(path)?),
                _ => format!("{}?", self.path(path)?),
            },
        })
    }
}
