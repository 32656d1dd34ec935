//! Works out which blank nodes of a graph the blank nodes in a change stand for.
//!
//! The change's own blank nodes act as variables, as in a query. A *match* assigns a different
//! blank node of the graph to each variable. Matches that lead to the same resulting graph count as
//! one. If several matches remain, they are compared on the variables to which they assign
//! different nodes. A match is kept only if the change gives every statement that the graph has
//! about the nodes which that match assigns to those variables.

use super::Delta;
use crate::limits::{Exceeded, LABELLING_STEPS};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Prefixes, Triple, blank, in_text_order};

/// The reason why a change's blank nodes could not be identified.
pub enum MatchFailure {
    /// No blank nodes of the graph fit these statements of the change.
    None(Graph),
    /// These statements of the change fit the graph's blank nodes in more than one way.
    Several(Graph),
    /// The search exceeded its limit on steps.
    TooHard(Exceeded),
}

impl From<Exceeded> for MatchFailure {
    fn from(error: Exceeded) -> Self {
        Self::TooHard(error)
    }
}

impl MatchFailure {
    pub fn explain(&self, dictionary: &Dictionary, prefixes: &Prefixes) -> String {
        let (statements, fault) = match self {
            Self::None(statements) => (statements, "no blank node matches"),
            Self::Several(statements) => (statements, "several blank nodes match"),
            Self::TooHard(error) => return format!("its blank nodes are {error}"),
        };
        let prefixes = Prefixes::common_with(prefixes.iter());
        let show = |id| {
            if is_variable(dictionary, id) {
                "[]".to_owned()
            } else {
                prefixes.show(dictionary, id)
            }
        };
        let ordered = in_text_order(dictionary, statements);
        let shown: Vec<String> =
            ordered.iter().take(3).map(|triple| triple.ids().map(show).join(" ")).collect();
        format!(
            "{fault} its description: {}{}",
            shown.join(" . "),
            if ordered.len() > 3 { " …" } else { "" }
        )
    }
}

/// Whether `id` is a blank node that comes from a change, and has not yet been matched to a node of
/// the graph. Such nodes come from [`Dictionary::fresh_blank`], whose labels start with a space.
/// The labels of the graph's own blank nodes never do.
pub fn is_variable(dictionary: &Dictionary, id: Id) -> bool {
    dictionary.is_blank(id) && dictionary.text(id).starts_with(' ')
}

/// Finds the blank node of `graph` that each blank node in `pattern` stands for, as if `pattern`
/// were a query and its blank nodes were variables. `graph` must have canonical labels. `delta` is
/// the change to be applied. If a node could stand for several, `delta` tells whether the choice
/// affects the result.
pub fn find(
    dictionary: &mut Dictionary,
    graph: &Graph,
    pattern: &Graph,
    delta: &Delta,
) -> Result<IdMap<Id>, MatchFailure> {
    let has_variable = |triple: &Triple| triple.ids().iter().any(|&id| is_variable(dictionary, id));
    let pattern: Graph = pattern.iter().filter(has_variable).collect();
    let canonical = blank::labels(dictionary, &pattern)?;
    let dictionary = &*dictionary;

    // First try to find the change's blank nodes by their canonical labels. This works for a group
    // of connected blank nodes if `pattern` has every statement about them, since they then get the
    // same labels as in the graph. That is the usual case, so most changes need no search, however
    // large they are.
    let mut found = IdMap::default();
    let mut open = Vec::new();
    for group in blank::components(dictionary, pattern.iter()) {
        let label = |id| if is_variable(dictionary, id) { canonical[&id] } else { id };
        if group.iter().all(|triple| graph.contains(triple.map(label))) {
            found.extend(variables(dictionary, &group).into_iter().map(|node| (node, label(node))));
        } else {
            open.push(group);
        }
    }
    if open.is_empty() {
        return Ok(found);
    }

    let inverse = graph.iter().map(|t| Triple::new(t.object, t.predicate, t.subject)).collect();
    let taken = found.values().copied().collect();
    let mut search = NodeMatcher {
        dictionary,
        graph,
        inverse,
        delta,
        taken,
        steps_left: LABELLING_STEPS.value(),
    };
    // `open` has the groups of connected blank nodes in the change that are still to be found in
    // the graph. Each group is searched for on its own, and a node of the graph that one group has
    // matched is no longer a candidate for the others. So a group with several matches is put off
    // to a later round, when it may have only one.
    while !open.is_empty() {
        let mut waiting = Vec::new();
        for group in &open {
            let Some(matched) = search.identify(group)? else {
                waiting.push(group.clone());
                continue;
            };
            search.taken.extend(matched.values());
            found.extend(matched);
        }
        if waiting.len() == open.len() {
            return Err(MatchFailure::Several(waiting.swap_remove(0).into()));
        }
        open = waiting;
    }
    Ok(found)
}

fn variables(dictionary: &Dictionary, triples: &[Triple]) -> IdSet {
    triples
        .iter()
        .flat_map(|triple| triple.ids())
        .filter(|&id| is_variable(dictionary, id))
        .collect()
}

/// A backtracking search for the blank nodes of a graph that a change's blank nodes stand for. It
/// is used for those that cannot be found by their canonical labels.
struct NodeMatcher<'a> {
    dictionary: &'a Dictionary,
    graph: &'a Graph,
    /// A copy of `graph` with subjects and objects exchanged, for finding the statements that point
    /// to a node.
    inverse: Graph,
    delta: &'a Delta,
    /// The blank nodes of the graph that are already matched to blank nodes of the change.
    taken: IdSet,
    steps_left: usize,
}

/// One level of the backtracking search. `variable` is the change's blank node that is matched at
/// this level. `constraints` are the statements about it that can be checked here, because all
/// their other terms are known.
struct MatchLevel {
    variable: Id,
    constraints: Vec<Triple>,
}

impl NodeMatcher<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), Exceeded> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Exceeded(LABELLING_STEPS))?;
        Ok(())
    }

    /// Maps the blank nodes in `group`, which are connected statements of the change, to blank
    /// nodes of the graph. Returns `None` if several mappings fit and none can be preferred.
    fn identify(&mut self, group: &[Triple]) -> Result<Option<IdMap<Id>>, MatchFailure> {
        let mut statements = IdMap::<Vec<Triple>>::default();
        for &triple in group {
            let ends = IdSet::from_iter([triple.subject, triple.object]);
            for end in ends.into_iter().filter(|&end| is_variable(self.dictionary, end)) {
                statements.entry(end).or_default().push(triple);
            }
        }
        let mut matches = self.matches(&self.plan(&statements))?;
        let Some(first) = matches.first() else {
            return Err(MatchFailure::None(group.to_vec().into()));
        };
        let disputed: Vec<Id> =
            first.keys().copied().filter(|v| matches.iter().any(|m| m[v] != first[v])).collect();
        if !self.matches_are_equivalent(&matches)? {
            matches.retain(|m| {
                disputed.iter().all(|v| self.around(m[v]).len() == statements[v].len())
            });
            if !self.matches_are_equivalent(&matches)? {
                return Ok(None);
            }
        }
        Ok(matches.into_iter().next())
    }

    /// Chooses the order in which to match the change's blank nodes. `statements` has the
    /// statements that mention each node. The node with the most statements whose other end is
    /// already known, such as an IRI or a literal, comes first. Its neighbours follow, breadth
    /// first.
    fn plan(&self, statements: &IdMap<Vec<Triple>>) -> Vec<MatchLevel> {
        let is_variable = |id| is_variable(self.dictionary, id);
        let anchors = |v: &Id| {
            statements[v]
                .iter()
                .filter(|t| !is_variable(t.subject) || !is_variable(t.object))
                .count()
        };
        let mut order = Vec::from_iter(statements.keys().copied().max_by_key(|v| (anchors(v), *v)));
        let mut queued: IdSet = order.iter().copied().collect();
        let mut placed = IdSet::default();
        let mut levels = Vec::new();
        while let Some(&variable) = order.get(levels.len()) {
            placed.insert(variable);
            let ends = statements[&variable].iter().flat_map(|t| [t.subject, t.object]);
            order.extend(ends.filter(|&end| is_variable(end) && queued.insert(end)));
            let is_known =
                |t: &Triple| t.ids().iter().all(|&id| !is_variable(id) || placed.contains(&id));
            levels.push(MatchLevel {
                variable,
                constraints: statements[&variable].iter().copied().filter(is_known).collect(),
            });
        }
        levels
    }

    /// Finds every way to map the change's blank nodes to blank nodes of the graph, by
    /// backtracking. Each of `levels` has one of the change's nodes, in the order in which they are
    /// matched. The search keeps an explicit stack, because recursion would go as deep as the
    /// longest RDF list.
    fn matches(&mut self, levels: &[MatchLevel]) -> Result<Vec<IdMap<Id>>, Exceeded> {
        let mut matches = Vec::new();
        let mut bound = IdMap::default();
        let mut used = IdSet::default();
        let Some(first) = levels.first() else { return Ok(matches) };
        let mut stack = vec![self.candidates(first, &bound)?];
        while let Some(depth) = stack.len().checked_sub(1) {
            let variable = levels[depth].variable;
            if let Some(tried) = bound.remove(&variable) {
                used.remove(&tried);
            }
            let Some(node) = stack[depth].pop() else {
                stack.pop();
                continue;
            };
            if !used.insert(node) {
                continue;
            }
            bound.insert(variable, node);
            match levels.get(depth + 1) {
                Some(next) => stack.push(self.candidates(next, &bound)?),
                None => {
                    // Storing a result is charged as several search steps, so that the limit on
                    // steps also bounds the memory that is used.
                    self.spend(bound.len() + 16)?;
                    matches.push(bound.clone());
                }
            }
        }
        Ok(matches)
    }

    /// Returns the blank nodes of the graph that the change's blank node `level.variable` could
    /// stand for. `bound` has the choices made so far in this search. Nodes that are already
    /// matched to another part of the change are left out.
    fn candidates(&mut self, level: &MatchLevel, bound: &IdMap<Id>) -> Result<Vec<Id>, Exceeded> {
        let MatchLevel { variable, constraints } = level;
        let known = |id| bound.get(&id).copied().unwrap_or(id);
        let mut nodes: Vec<Id> = match constraints.iter().find(|t| t.subject != t.object) {
            Some(t) if t.object == *variable => {
                self.graph.about(known(t.subject)).objects(t.predicate).collect()
            }
            Some(t) => self.inverse.about(known(t.object)).objects(t.predicate).collect(),
            None => IdSet::from_iter(self.graph.iter().flat_map(Triple::ids)).into_iter().collect(),
        };
        self.spend(1 + nodes.len() * (1 + constraints.len()))?;
        nodes.retain(|&node| {
            let holds = |t: &Triple| {
                self.graph.contains(t.map(|id| if id == *variable { node } else { known(id) }))
            };
            self.dictionary.is_blank(node)
                && !self.taken.contains(&node)
                && constraints.iter().all(holds)
        });
        Ok(nodes)
    }

    /// Returns every statement that has the node as its subject or object.
    fn around(&self, node: Id) -> Graph {
        let incoming =
            self.inverse.about(node).iter().map(|t| Triple::new(t.object, t.predicate, t.subject));
        self.graph.about(node).iter().chain(incoming).collect()
    }

    /// Whether applying the delta gives the same graph, apart from blank-node labels, with every
    /// one of `matches`. Each of those maps the change's blank nodes to the graph's. Only the
    /// statements connected to the matched nodes are compared. Returns false if `matches` is empty.
    fn matches_are_equivalent(&mut self, matches: &[IdMap<Id>]) -> Result<bool, Exceeded> {
        let [first, others @ ..] = matches else { return Ok(false) };
        if others.is_empty() {
            return Ok(true);
        }
        let mut seen: IdSet = matches.iter().flat_map(|m| m.values().copied()).collect();
        let mut pending = Vec::from_iter(seen.iter().copied());
        let mut surroundings = Vec::new();
        while let Some(node) = pending.pop() {
            let around = self.around(node);
            let ids = around.iter().flat_map(Triple::ids);
            pending.extend(ids.filter(|&id| self.dictionary.is_blank(id) && seen.insert(id)));
            surroundings.extend(around.iter());
        }
        let surroundings = Graph::from(surroundings);
        let delta = self.delta;
        let result = |matched: &IdMap<Id>| {
            let [removed, added] = [&delta.removed, &delta.added]
                .map(|side| side.renamed(|id| matched.get(&id).copied().unwrap_or(id)));
            surroundings.minus(&removed).union(&added)
        };
        let expected = result(first);
        for other in others {
            self.spend(16 * (surroundings.len() + delta.removed.len() + delta.added.len()))?;
            if !blank::isomorphic(self.dictionary, &expected, &result(other))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
