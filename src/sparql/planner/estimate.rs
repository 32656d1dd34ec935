//! Estimates what a pattern costs and how many solutions it has, and chooses the order in which to
//! evaluate the patterns of a join.

use super::graphs::Graphs;
use super::paths::{Direction, Path};
use super::tree::{Kind, Modifier, Node, PathPattern, TriplePattern};
use super::values::Value;
use super::variables::Slot;
use super::variables::{Operand, Variables};
use crate::store::{Statistics, StoreError};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::cell::RefCell;

/// The share of solutions that is assumed to pass a filter, or to match a pattern that binds no new
/// variable.
const PASSING: f64 = 0.5;

/// The cost of passing one solution to the next step. The unit of cost is one look-up in the store.
const SOLUTION_COST: f64 = 0.3;

/// A path with `+` or `*` is assumed to reach this many times as many nodes as its first step does.
const REPEATS: f64 = 4.0;

/// The assumed number of distinct properties, or of graphs, among a pattern's matches. Binding the
/// property or the graph divides the estimate by this number. It has a second use: if counting a
/// pattern's matches stopped at the limit, the count is multiplied by it.
const SPREAD: f64 = 10.0;

/// If a join has at most this many patterns, the estimator tries each of them as the first in the
/// join's order.
const FEW_PARTS: usize = 8;

/// If a `VALUES` block has at most this many rows, a pattern's matches are counted separately for
/// each of the block's values.
const FEW_VALUES: usize = 8;

/// A join that is nested in more than this many other joins is estimated as it is written, without
/// a search for the best order of its patterns. Otherwise the work of planning would grow
/// exponentially with the depth of nesting.
const DEEPEST_ORDERING: usize = 1;

type Result<T> = std::result::Result<T, StoreError>;

/// How many solutions a pattern is expected to produce, and at what cost. Both are for one incoming
/// solution from the earlier steps of the plan.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub solutions: f64,
    pub cost: f64,
}

impl Estimate {
    const NOTHING_TO_DO: Self = Self { solutions: 1.0, cost: 0.0 };

    fn of_look_up(solutions: f64) -> Self {
        Self { solutions, cost: 1.0 + solutions * SOLUTION_COST }
    }

    fn then(self, next: Self) -> Self {
        Self {
            solutions: self.solutions * next.solutions,
            cost: self.cost + self.solutions * next.cost,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self { solutions: self.solutions + other.solutions, cost: self.cost + other.cost }
    }

    fn with_solutions(self, solutions: f64) -> Self {
        Self { solutions, ..self }
    }
}

/// Whether an estimate is for following a property path from a single node, or from every node of
/// the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    OneNode,
    AllNodes,
}

/// Makes estimates from real counts of each pattern's matches.
pub struct Estimator<'a> {
    graphs: &'a Graphs<'a>,
    /// The most rows that are read to count one pattern.
    limit: usize,
    /// Whether any count has stopped at `limit`, and so may be too low.
    pub was_cut_short: Cell<bool>,
    /// The highest estimated cost of any join whose order has been chosen so far.
    pub highest_cost: Cell<f64>,
    /// For each variable of a `VALUES` block with at most [`FEW_VALUES`] rows, the values that the
    /// block gives it.
    listed: RefCell<FxHashMap<Slot, Vec<Value>>>,
}

impl<'a> Estimator<'a> {
    pub fn new(graphs: &'a Graphs<'a>, limit: usize) -> Self {
        Self {
            graphs,
            limit,
            was_cut_short: Cell::new(false),
            highest_cost: Cell::new(0.0),
            listed: RefCell::default(),
        }
    }

    /// Returns the patterns of a join in the order that is expected to cost least, each with its
    /// estimate. `bound` has the variables that are bound before the join. `conditions` has, for
    /// each filter that is not in the plan yet, the variables that the filter needs.
    pub fn order<'t>(
        &self,
        parts: &'t [Node],
        bound: &Variables,
        conditions: &[&Variables],
    ) -> Result<Vec<(&'t Node, Estimate)>> {
        for part in parts {
            if let Kind::Values(slots, rows) = &part.kind
                && rows.len() <= FEW_VALUES
            {
                let full = slots.iter().enumerate().filter(|&(_, &slot)| part.certain.has(slot));
                self.listed.borrow_mut().extend(
                    full.map(|(at, &slot)| (slot, rows.iter().map(|row| row[at]).collect())),
                );
            }
        }
        let (mut best, mut order) = self.greedy_order(parts, None, bound, conditions, 0)?;
        let firsts_to_try = if parts.len() <= FEW_PARTS { parts.len() } else { 0 };
        for first in 0..firsts_to_try {
            // A join costs at least as much as its first pattern. So there is no need to try
            // starting with a pattern that alone costs as much as the best order so far.
            if !std::ptr::eq(order[0].0, &parts[first])
                && self.estimate(&parts[first], bound, 1)?.cost < best.cost
            {
                let (total, other) = self.greedy_order(parts, Some(first), bound, conditions, 0)?;
                if total.cost < best.cost {
                    best = total;
                    order = other;
                }
            }
        }
        self.highest_cost.set(self.highest_cost.get().max(best.cost));
        Ok(order)
    }

    /// Orders a join by always taking next the part that is expected to give the fewest solutions.
    /// If `first` is given, the order starts with the part at that index.
    fn greedy_order<'t>(
        &self,
        parts: &'t [Node],
        mut first: Option<usize>,
        bound: &Variables,
        conditions: &[&Variables],
        depth: usize,
    ) -> Result<(Estimate, Vec<(&'t Node, Estimate)>)> {
        let mut bound = bound.clone();
        let mut total = Estimate::NOTHING_TO_DO;
        let mut order = Vec::new();
        let mut waiting: Vec<(&Node, Estimate)> = Vec::new();
        for part in parts {
            waiting.push((part, self.filtered(part, &bound, conditions, depth)?));
        }
        while !waiting.is_empty() {
            let candidates = if depth > DEEPEST_ORDERING { 0..1 } else { 0..waiting.len() };
            let fewest = candidates
                .min_by(|&a, &b| waiting[a].1.solutions.total_cmp(&waiting[b].1.solutions));
            let (part, estimate) = waiting.remove(first.take().or(fewest).unwrap_or(0));
            order.push((part, estimate));
            total = total.then(estimate);
            let newly_bound = part.certain.without(&bound);
            bound.add(&newly_bound);
            for (other, estimate) in &mut waiting {
                if other.mentioned.meets(&newly_bound) {
                    *estimate = self.filtered(other, &bound, conditions, depth)?;
                }
            }
        }
        Ok((total, order))
    }

    /// Estimates one pattern of a join. Its expected number of solutions is reduced for each filter
    /// whose last missing variable this pattern binds. `conditions` has the variables that each
    /// filter needs.
    fn filtered(
        &self,
        part: &Node,
        bound: &Variables,
        conditions: &[&Variables],
        depth: usize,
    ) -> Result<Estimate> {
        let is_ready = |needs: &&&Variables| {
            !needs.is_within(bound)
                && needs.iter().all(|slot| bound.has(slot) || part.certain.has(slot))
        };
        let estimate = self.estimate(part, bound, depth + 1)?;
        let passing = PASSING.powi(conditions.iter().filter(is_ready).count() as i32);
        Ok(estimate.with_solutions(estimate.solutions * passing))
    }

    fn estimate(&self, node: &Node, bound: &Variables, depth: usize) -> Result<Estimate> {
        let is_alone = matches!(node.kind, Kind::Modified(..)) || node.sensitive.meets(bound);
        if is_alone && bound.iter().next().is_some() {
            // This pattern is evaluated only once, by itself, and its solutions are kept in a
            // table. That costs the same wherever the pattern comes in the join. So the estimate
            // counts only the look-up in that table.
            let alone = self.estimate(node, &Variables::default(), depth)?.solutions;
            return Ok(Estimate::of_look_up(if node.certain.meets(bound) {
                alone.min(1.0)
            } else {
                alone
            }));
        }
        let part = |part: &Node| self.estimate(part, bound, depth);
        let after =
            |[left, right]: &[Node; 2]| self.estimate(right, &bound.union(&left.certain), depth);
        Ok(match &node.kind {
            Kind::Triple(pattern) => Estimate::of_look_up(self.matches(pattern, bound)?),
            Kind::Path(pattern) => self.path(pattern, bound)?.0,
            Kind::Values(_, rows) if node.certain.meets(bound) => {
                Estimate::of_look_up(PASSING.min(rows.len() as f64))
            }
            Kind::Values(_, rows) => Estimate::of_look_up(rows.len() as f64),
            Kind::Join(parts) if depth > DEEPEST_ORDERING => {
                let mut bound = bound.clone();
                let mut total = Estimate::NOTHING_TO_DO;
                for part in parts {
                    total = total.then(self.estimate(part, &bound, depth)?);
                    bound.add(&part.certain);
                }
                total
            }
            Kind::Join(parts) => self.greedy_order(parts, None, bound, &[], depth)?.0,
            Kind::Union(branches) => {
                let none = Estimate { solutions: 0.0, cost: 0.0 };
                branches.iter().try_fold(none, |sum, branch| Result::Ok(sum.plus(part(branch)?)))?
            }
            Kind::Optional(sides, _) => {
                let right = after(sides)?;
                part(&sides[0])?.then(right.with_solutions(right.solutions.max(1.0)))
            }
            Kind::Lateral(sides) => part(&sides[0])?.then(after(sides)?),
            Kind::Minus(sides) => part(&sides[0])?.then(Estimate::of_look_up(PASSING)),
            Kind::Filter(inner, _) => part(inner)?.then(Estimate::of_look_up(PASSING)),
            Kind::Bind(inner, ..) | Kind::Project(inner) | Kind::EachGraph(_, _, inner) => {
                part(inner)?
            }
            Kind::Modified(modifier, inner) => {
                let inner = part(inner)?;
                inner.with_solutions(match modifier {
                    Modifier::Group(keys, _) if keys.is_empty() => 1.0,
                    Modifier::Slice(_, Some(limit)) => inner.solutions.min(*limit as f64),
                    _ => inner.solutions,
                })
            }
        })
    }

    /// Returns how many triples are expected to match a pattern, once some variables are bound.
    fn matches(&self, pattern: &TriplePattern, bound: &Variables) -> Result<f64> {
        let is_bound = |operand: Operand| operand.slot().is_some_and(|slot| bound.has(slot));
        let mut are_bound = pattern.triple.map(is_bound);
        let statistics = match self.count_with_listed_values(pattern, are_bound)? {
            Some((position, statistics)) => {
                are_bound[position] = false;
                statistics
            }
            None => self.count_constants(pattern)?,
        };
        let [s, p, o] = are_bound;
        let is_graph_bound = pattern
            .graph
            .is_some_and(|name| is_bound(name) || matches!(name, Operand::ActiveGraph(_)));
        // The matches are assumed to be spread evenly. For example, if the subject is bound, their
        // number is divided by the number of distinct subjects.
        let divisors = [
            (s, statistics.subjects),
            (p, SPREAD),
            (o, statistics.objects),
            (is_graph_bound, SPREAD),
        ];
        let divisor: f64 =
            divisors.iter().filter(|(is_bound, _)| *is_bound).map(|(_, n)| n.max(1.0)).product();
        let binds_more = pattern
            .triple
            .iter()
            .any(|operand| operand.slot().is_some_and(|slot| !bound.has(slot)));
        Ok((statistics.triples / divisor).min(if binds_more { f64::MAX } else { PASSING }))
    }

    fn count_constants(&self, pattern: &TriplePattern) -> Result<Statistics> {
        let statistics = match pattern.statistics.get() {
            Some((limit, known)) if limit == self.limit || !known.is_partial => known,
            _ => self.count(pattern.graph, pattern.triple.map(Operand::constant))?,
        };
        pattern.statistics.set(Some((self.limit, statistics)));
        Ok(statistics)
    }

    /// Counts a pattern's matches when one of its bound variables comes from a short `VALUES`
    /// block. Each of the block's values is substituted and counted separately, because one value
    /// can be far commoner than another. Returns the variable's position in the triple and the mean
    /// of the counts, or `None` if the pattern has no such variable.
    fn count_with_listed_values(
        &self,
        pattern: &TriplePattern,
        are_bound: [bool; 3],
    ) -> Result<Option<(usize, Statistics)>> {
        let listed = self.listed.borrow();
        let values_at =
            |position: usize| Some((position, listed.get(&pattern.triple[position].slot()?)?));
        let Some((position, values)) = (0..3).filter(|&at| are_bound[at]).find_map(values_at)
        else {
            return Ok(None);
        };
        let mut triple = pattern.triple.map(Operand::constant);
        let mut mean = Statistics::default();
        for &value in values {
            triple[position] = value;
            mean.add(self.count(pattern.graph, triple)?, 1.0 / values.len() as f64);
        }
        Ok(Some((position, mean)))
    }

    fn count(&self, graph: Option<Operand>, triple: [Value; 3]) -> Result<Statistics> {
        let counted = self.graphs.statistics(graph.map(Operand::constant), triple, self.limit)?;
        self.was_cut_short.set(self.was_cut_short.get() || counted.is_partial);
        // A count that stopped at the limit is too low. It is scaled up, so that the join is more
        // likely to start with a pattern whose matches were counted in full.
        let mut statistics = Statistics::default();
        statistics.add(counted, if counted.is_partial { SPREAD } else { 1.0 });
        Ok(statistics)
    }

    /// Estimates a path, and chooses the end from which to follow it.
    pub fn path(&self, pattern: &PathPattern, bound: &Variables) -> Result<(Estimate, Direction)> {
        let reach = |direction, origin| self.reach(pattern.graph, &pattern.path, direction, origin);
        let are_known = pattern.ends.map(|end| end.slot().is_none_or(|slot| bound.has(slot)));
        let direction = match are_known {
            [false, true] => Direction::Backward,
            [true, true]
                if reach(Direction::Backward, Origin::OneNode)?
                    < reach(Direction::Forward, Origin::OneNode)? =>
            {
                Direction::Backward
            }
            _ => Direction::Forward,
        };
        let origin = if are_known.contains(&true) { Origin::OneNode } else { Origin::AllNodes };
        let mut estimate = Estimate::of_look_up(reach(direction, origin)?);
        if are_known == [true, true] {
            estimate.solutions = PASSING;
        }
        Ok((estimate, direction))
    }

    /// Estimates how many nodes a property path reaches. With `Origin::OneNode`, that is from a
    /// single starting node. With `Origin::AllNodes`, it is the total over every starting node.
    fn reach(
        &self,
        graph: Option<Operand>,
        path: &Path,
        direction: Direction,
        origin: Origin,
    ) -> Result<f64> {
        let reach = |path, origin| self.reach(graph, path, direction, origin);
        let links = |property| {
            let statistics = self.count(graph, [Value::UNBOUND, property, Value::UNBOUND])?;
            let [starts, _] = direction.order([statistics.subjects, statistics.objects]);
            Result::Ok(match origin {
                Origin::OneNode => statistics.triples / starts.max(1.0),
                Origin::AllNodes => statistics.triples,
            })
        };
        Ok(match path {
            Path::Link(property) => links(*property)?,
            Path::OtherLink(_) => links(Value::UNBOUND)?,
            Path::Inverse(path) => self.reach(graph, path, direction.reversed(), origin)?,
            Path::Sequence(parts) => {
                let [first, second] = direction.order(parts.each_ref());
                reach(first, origin)? * reach(second, Origin::OneNode)?
            }
            Path::Alternative(parts) => reach(&parts[0], origin)? + reach(&parts[1], origin)?,
            Path::Repeated(path) => reach(path, origin)? * REPEATS,
            Path::Optional(path) => match origin {
                Origin::OneNode => reach(path, origin)? + 1.0,
                Origin::AllNodes => reach(path, origin)? + links(Value::UNBOUND)?,
            },
        })
    }
}
