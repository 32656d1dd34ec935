//! Matches and counts patterns in a query's graphs, with terms given as the planner's [`Value`]s.

use super::flow::Flow;
use super::values::{Value, ValueTable};
use crate::sparql::dataset::Dataset;
use crate::sparql::engine_dataset::{QuadSource, QueryQuad};
use crate::store::{Counter, Counts, Merged, Pattern, Statistics, StoreError, TermId};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// The key of a cached count: a graph's name (`None` for the default graph), a triple pattern, and
/// the limit up to which the pattern's matches are counted.
type Count = (Option<Value>, [Value; 3], usize);

/// A query's dataset. A graph that is wholly in the store is read directly, by stored ids. Any
/// other graph is read through [`Dataset`], which is slower, and so is a pattern whose graph is an
/// unbound variable.
pub struct Graphs<'a> {
    dataset: &'a Dataset<'a>,
    values: &'a ValueTable<'a>,
    default: Option<Merged<'a>>,
    named: RefCell<FxHashMap<Value, Option<Rc<Merged<'a>>>>>,
    /// A cache of how many matches each pattern has, for the graphs that are read through
    /// [`Dataset`]. The store caches such counts only for the graphs that are read from it
    /// directly.
    counted: RefCell<FxHashMap<Count, Statistics>>,
}

/// Converts a pattern to stored ids. Returns `None` if the pattern has a term that the store lacks,
/// since no stored triple can then match.
#[inline]
fn stored_pattern(triple: [Value; 3]) -> Option<Pattern> {
    let can_match = triple.iter().all(|value| !value.is_bound() || value.stored().is_some());
    can_match.then(|| triple.map(Value::stored))
}

fn as_values(counts: Counts) -> Vec<(Value, i64)> {
    let value = |term: Option<TermId>| term.map_or(Value::UNBOUND, Value::from);
    counts.into_iter().map(|(term, count)| (value(term), count)).collect()
}

impl<'a> Graphs<'a> {
    pub fn new(dataset: &'a Dataset<'a>, values: &'a ValueTable<'a>) -> Result<Self, StoreError> {
        Ok(Self {
            dataset,
            values,
            default: dataset.merged(None)?,
            named: RefCell::default(),
            counted: RefCell::default(),
        })
    }

    /// Calls `visit` with the subject, predicate, object and graph name of each triple that matches
    /// a pattern. `graph` is `None` to search the default graph, and `Some(Value::UNBOUND)` to
    /// search every named graph.
    #[inline]
    pub fn for_each(
        &self,
        graph: Option<Value>,
        triple: [Value; 3],
        mut visit: impl FnMut([Value; 4]) -> Flow,
    ) -> Flow {
        let named = graph.map(|name| self.named(name)).transpose()?.flatten();
        let merged = if graph.is_none() { self.default.as_ref() } else { named.as_deref() };
        let Some(merged) = merged else { return self.through_dataset(graph, triple, &mut visit) };
        let Some(pattern) = stored_pattern(triple) else { return Ok(()) };
        let name = graph.unwrap_or(Value::UNBOUND);
        merged.for_each(pattern, |[s, p, o]| visit([s.into(), p.into(), o.into(), name]))
    }

    /// Counts a pattern's matches, for each term that they have at the position `by`. Without `by`,
    /// there is at most one count, and its term is unbound. Returns `None` for a graph that is not
    /// read directly from the store.
    pub fn tally(
        &self,
        graph: Option<Value>,
        triple: [Value; 3],
        by: Option<usize>,
    ) -> Result<Option<Vec<(Value, i64)>>, StoreError> {
        let named = graph.map(|name| self.named(name)).transpose()?.flatten();
        let merged = if graph.is_none() { self.default.as_ref() } else { named.as_deref() };
        let Some(merged) = merged else { return Ok(None) };
        let Some(pattern) = stored_pattern(triple) else { return Ok(Some(Vec::new())) };
        Ok(Some(as_values(merged.tally(pattern, by)?)))
    }

    /// Works like [`Self::tally`] for two joined patterns of the default graph. Each comes with the
    /// position of the variable that they share. Returns `None` also if look-ups would be quicker.
    pub fn tally_join(
        &self,
        sides: [([Value; 3], usize); 2],
        by: Option<usize>,
    ) -> Result<Option<Vec<(Value, i64)>>, StoreError> {
        let stored = sides.map(|(triple, shared)| Some((stored_pattern(triple)?, shared)));
        let (Some(merged), [Some(first), Some(second)]) = (&self.default, stored) else {
            return Ok(None);
        };
        Ok(merged.tally_join([first, second], by)?.map(as_values))
    }

    fn through_dataset(
        &self,
        graph: Option<Value>,
        triple: [Value; 3],
        visit: &mut dyn FnMut([Value; 4]) -> Flow,
    ) -> Flow {
        let value = |term| self.values.of_query_term(&term);
        for quad in self.quads(graph, triple) {
            let quad = quad?;
            let name = quad.graph_name.map_or(Value::UNBOUND, value);
            visit([value(quad.subject), value(quad.predicate), value(quad.object), name])?;
        }
        Ok(())
    }

    fn quads(
        &self,
        graph: Option<Value>,
        triple: [Value; 3],
    ) -> impl Iterator<Item = Result<QueryQuad, StoreError>> + use<'a> {
        let [s, p, o] = triple.map(|value| self.values.query_term(value));
        let name = graph.map(|name| self.values.query_term(name));
        let graph = name.as_ref().map_or(Some(None), |name| name.as_ref().map(Some));
        self.dataset.quads([s.as_ref(), p.as_ref(), o.as_ref()], graph)
    }

    /// Estimates a pattern's matches, reading about `limit` of them at most.
    pub fn statistics(
        &self,
        graph: Option<Value>,
        triple: [Value; 3],
        limit: usize,
    ) -> Result<Statistics, StoreError> {
        let named = graph.map(|name| self.named(name)).transpose()?.flatten();
        let merged = if graph.is_none() { self.default.as_ref() } else { named.as_deref() };
        if let Some(merged) = merged {
            return stored_pattern(triple)
                .map_or(Ok(Statistics::default()), |pattern| merged.statistics(pattern, limit));
        }
        if let Some(&known) = self.counted.borrow().get(&(graph, triple, limit)) {
            return Ok(known);
        }
        let mut counter = Counter::new(limit);
        let scan = self.quads(graph, triple).try_for_each(|quad| {
            let quad = quad?;
            counter.count([quad.subject, quad.predicate, quad.object], 1)
        });
        let statistics = counter.finish(scan)?;
        self.counted.borrow_mut().insert((graph, triple, limit), statistics);
        Ok(statistics)
    }

    /// Returns the names of all the named graphs if `name` is unbound. Otherwise returns `name`
    /// alone if there is such a graph, and nothing if there is not.
    pub fn names(&self, name: Value) -> Result<Vec<Value>, StoreError> {
        let Some(term) = self.values.query_term(name) else {
            return self
                .dataset
                .graph_names()
                .map(|name| Ok(self.values.of_query_term(&name?)))
                .collect();
        };
        let exists = self.dataset.triples(Some(&term)).next().transpose()?.is_some();
        Ok(if exists { vec![name] } else { Vec::new() })
    }

    fn named(&self, name: Value) -> Result<Option<Rc<Merged<'a>>>, StoreError> {
        let mut named = self.named.borrow_mut();
        if let Some(known) = named.get(&name) {
            return Ok(known.clone());
        }
        let merged = match self.values.query_term(name) {
            Some(term) => self.dataset.merged(Some(&term))?.map(Rc::new),
            None => None,
        };
        named.insert(name, merged.clone());
        Ok(merged)
    }
}
