//! Finds the blank nodes of a graph that a change describes.
//!
//! The change's own blank nodes act as variables, and a *match* assigns a different blank node of
//! the graph to each variable. Matches that lead to the same result count as one. If several
//! matches remain, they disagree about some variables. A match is then kept only if the change
//! gives every statement of the nodes that it assigns to those variables.

use super::Delta;
use crate::limits::{Exceeded, LABELLING_STEPS};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Prefixes, Triple, blank, in_text_order};

/// The reason why a change's blank nodes could not be identified.
pub enum MatchFailure {
    /// No blank nodes of the graph fit these statements of the change.
    None(Graph),
    /// These statements of the change do not single out one match among several.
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

/// Whether a term is a blank node of a change that has yet to be identified. Such nodes come from
/// [`Dictionary::fresh_blank`], whose labels start with a space. The graph's labels never do.
pub fn is_variable(dictionary: &Dictionary, id: Id) -> bool {
    dictionary.is_blank(id) && dictionary.text(id).starts_with(' ')
}

/// Maps each variable of `pattern` to a blank node of `graph`, which must have canonical labels.
/// `delta` is the change to be applied, and is used to tell whether two matches have the same
/// result.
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

    // If the pattern describes a group of nodes completely, their canonical labels are the same as
    // in the graph. So the usual change needs no search, however large it is.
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
    // A node that one group has matched is no longer a candidate for the others. So a group with
    // several matches is put off to a later round, when it may have only one.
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

/// A backtracking search for the groups of blank nodes that canonical labels did not identify.
struct NodeMatcher<'a> {
    dictionary: &'a Dictionary,
    graph: &'a Graph,
    /// The graph with subjects and objects exchanged.
    inverse: Graph,
    delta: &'a Delta,
    /// The nodes of the graph that other groups have already matched.
    taken: IdSet,
    steps_left: usize,
}

/// One level of the search: a variable, and the statements about it that can be checked at this
/// level because all their other terms are known.
struct MatchLevel {
    variable: Id,
    constraints: Vec<Triple>,
}

impl NodeMatcher<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), Exceeded> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Exceeded(LABELLING_STEPS))?;
        Ok(())
    }

    /// Returns the match for one connected group of variables, or `None` if the match is ambiguous.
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

    /// Chooses the order in which to try the variables. It starts with the one that has the most
    /// statements with a known term at the other end, and works outwards from there.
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

    /// Finds every match by backtracking. It keeps an explicit stack, because recursion would go as
    /// deep as the longest RDF list.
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
                    // A stored match is counted as several steps, so that the limit on steps also
                    // bounds the memory that is used.
                    self.spend(bound.len() + 16)?;
                    matches.push(bound.clone());
                }
            }
        }
        Ok(matches)
    }

    /// Returns the blank nodes of the graph that could stand for a level's variable, given the
    /// variables bound so far. Nodes that other groups have matched are left out.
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

    /// Whether there is at least one match, and applying the delta gives isomorphic results
    /// whichever match is used. Only the components of the matched nodes are compared.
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
