//! Plans a query by counting the matches of its patterns, and runs the plan on the store's ids.
//!
//! A query's algebra is [translated](translate) into a [tree], in which variables are positions in
//! a row and terms are numbers. The [builder](build) turns the tree into a [plan], with each join
//! in the order that the [estimates](estimate) favour, and the [runner](run) carries the plan out.
//! A term's text is read only if an expression, a sort or the answer needs it. Oxigraph's engine
//! evaluates the [functions](function), after they have been [rewritten](corrections) to avoid its
//! faults.

mod aggregates;
mod build;
mod conjuncts;
mod construct;
mod corrections;
mod counting;
mod estimate;
mod explain;
mod expression;
mod flow;
mod function;
mod graphs;
mod memo;
mod modifiers;
mod numbers;
mod paths;
mod plan;
mod profile;
mod run;
mod sorting;
mod table;
mod translate;
mod translate_expression;
mod tree;
mod values;
mod variables;
pub mod xpath_regex;

pub use explain::Line;

use super::QueryError;
use super::dataset::Dataset;
use super::solutions::TakeSolution;
use super::terms::TermConverter;
use crate::rdf::{Prefixes, term_of};
use build::Builder;
use construct::Template;
use estimate::Estimator;
use explain::Explainer;
use flow::{EarlyStop, Sink};
use graphs::Graphs;
use oxigraph::model::{Triple, Variable};
use plan::Plan;
use profile::Profile;
use run::Runner;
use spargebra::algebra::GraphPattern;
use spargebra::term::TriplePattern;
use std::time::Instant;
use translate::{Result, Translator};
use tree::Node;
use values::{Value, ValueTable};

/// The most rows that are read to count a pattern's matches when a query is first planned.
const ROUGH_COUNT_LIMIT: usize = 256;

/// The most rows that are read to count a pattern's matches when a costly query is planned again.
const THOROUGH_COUNT_LIMIT: usize = 50_000;

/// A query that is expected to need more look-ups in the store than this counts as costly. Such a
/// query may be planned a second time, with more thorough counts.
const COSTLY: f64 = 500.0;

/// A query's pattern, with the data that it is to be matched in.
#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub query: &'a spargebra::Query,
    pub pattern: &'a GraphPattern,
    pub terms: TermConverter<'a>,
    pub dataset: &'a Dataset<'a>,
}

impl Planner<'_> {
    /// Runs the query, and calls `take` with the values that `variables` have in each solution.
    pub fn select(self, variables: &[Variable], take: &mut TakeSolution<'_>) -> Result<()> {
        let values = ValueTable::new(self.terms);
        let mut translator = Translator::new(&values, self.query);
        let slots: Vec<_> = variables.iter().map(|variable| translator.slot(variable)).collect();
        // `columns` caches the previous row of the answer: each column's value, and the text of
        // that value's term (its `key`). The next row often has the same value, and the text then
        // need not be read again.
        let mut columns = vec![(Value::UNBOUND, String::new()); slots.len()];
        self.run(translator, &mut |row| {
            for ((value, key), &slot) in columns.iter_mut().zip(&slots) {
                if *value != row[slot] {
                    *value = row[slot];
                    values.write_key(*value, key)?;
                }
            }
            let terms = columns.iter().map(|(value, key)| value.is_bound().then(|| term_of(key)));
            Ok(take(&Vec::from_iter(terms))?)
        })
        .map(drop)
    }

    pub fn ask(self) -> Result<bool> {
        let values = ValueTable::new(self.terms);
        let is_complete =
            self.run(Translator::new(&values, self.query), &mut |_| Err(EarlyStop::Enough))?;
        Ok(!is_complete)
    }

    pub fn construct(
        self,
        template: &[TriplePattern],
        take: &mut dyn FnMut(Triple) -> Result<()>,
    ) -> Result<()> {
        let values = ValueTable::new(self.terms);
        let mut translator = Translator::new(&values, self.query);
        let mut template = Template::new(&mut translator, template)?;
        self.run(translator, &mut |row| Ok(template.fill(&values, row, take)?)).map(drop)
    }

    /// Plans and runs the query, and returns a line for each step that says what the step did. If
    /// the query was stopped at the `deadline`, a last line says so.
    pub fn explain(self, prefixes: &Prefixes, deadline: Option<Instant>) -> Result<Vec<Line>> {
        let started = Instant::now();
        let values = &ValueTable::new(self.terms);
        let mut translator = Translator::new(values, self.query);
        translator.is_explained = true;
        let graphs = &Graphs::new(self.dataset, values)?;
        let tree = translator.node(self.pattern)?;
        let (plan, builder) = best_plan(graphs, &tree, translator.names.len())?;
        let lines =
            vec![Line { time: Some(started.elapsed()), .."choose the plan".to_owned().into() }];
        let profile = &Profile::new(builder.steps, deadline);
        let runner = Runner { graphs, values, profile: Some(profile) };
        let is_ask = matches!(self.query, spargebra::Query::Ask { .. });
        let mut is_answered = false;
        let is_complete = runner.run_whole(&plan, builder.slots, &mut |_| {
            is_answered = is_ask;
            if is_ask { Err(EarlyStop::Enough) } else { Ok(()) }
        })?;

        let mut explainer =
            Explainer { values, names: &translator.names, prefixes, profile, lines };
        explainer.add_plan(&plan, 0)?;
        if !is_complete && !is_answered {
            explainer.lines.push(
                "stopped near the time limit, before the answer was complete".to_owned().into(),
            );
        }
        Ok(explainer.lines)
    }

    /// Plans and runs the pattern. Returns false if `sink` stopped the run before its end.
    fn run(self, mut translator: Translator<'_>, sink: &mut Sink<'_>) -> Result<bool> {
        let tree = translator.node(self.pattern)?;
        let values = translator.values;
        let graphs = &Graphs::new(self.dataset, values)?;
        let (plan, builder) = best_plan(graphs, &tree, translator.names.len())?;
        Runner { graphs, values, profile: None }.run_whole(&plan, builder.slots, sink)
    }
}

/// Plans a query with rough counts of its patterns' matches. If a count reached its limit and the
/// query looks costly, plans it again with more thorough counts.
fn best_plan<'t, 'a>(
    graphs: &'a Graphs<'a>,
    tree: &'t Node,
    slots: usize,
) -> Result<(Plan<'t>, Builder<'a>)> {
    let plan_with = |limit| {
        let mut builder = Builder { estimator: Estimator::new(graphs, limit), slots, steps: 0 };
        Ok::<_, QueryError>((builder.plan(tree)?, builder))
    };
    let (plan, builder) = plan_with(ROUGH_COUNT_LIMIT)?;
    let estimator = &builder.estimator;
    if estimator.was_cut_short.get() && estimator.highest_cost.get() > COSTLY {
        return plan_with(THOROUGH_COUNT_LIMIT);
    }
    Ok((plan, builder))
}
