//! Evaluates property paths.

use super::{End, Evaluator, Graph, Solution, Solutions, matching};
use oxigraph::model::Term;
use spargebra::algebra::PropertyPathExpression as Path;
use std::collections::HashSet;

impl Graph {
    fn nodes(&self) -> HashSet<&Term> {
        self.links.values().flatten().flat_map(|(subject, object)| [subject, object]).collect()
    }
}

impl Evaluator<'_> {
    /// Section 18.4.
    pub(super) fn path(&self, from: &End, path: &Path, to: &End, graph: &Graph) -> Solutions {
        let fresh = End::Variable(format!("_:middle of {path:p}"));
        let without_fresh = |mut solution: Solution| {
            solution.retain(|name, _| !matches!(&fresh, End::Variable(fresh) if fresh == name));
            solution
        };
        match path {
            Path::NamedNode(iri) => self.triple(from, &End::Term(iri.clone().into()), to, graph),
            Path::Reverse(path) => self.path(to, path, from, graph),
            Path::Alternative(a, b) => [a, b].map(|path| self.path(from, path, to, graph)).concat(),
            Path::Sequence(a, b) => {
                let joined =
                    self.join(&self.path(from, a, &fresh, graph), &self.path(&fresh, b, to, graph));
                joined.into_iter().map(without_fresh).collect()
            }
            Path::NegatedPropertySet(excluded) => {
                let is_allowed = |property: &&Term| {
                    !excluded.iter().any(|it| Term::from(it.clone()) == **property)
                };
                let by =
                    |property: &Term| self.triple(from, &End::Term(property.clone()), to, graph);
                graph.links.keys().filter(is_allowed).flat_map(by).collect()
            }
            Path::ZeroOrOne(_) | Path::ZeroOrMore(_) | Path::OneOrMore(_) => match (from, to) {
                (End::Variable(_), End::Term(_)) => self.repeated(to, &inverse(path), from, graph),
                _ => self.repeated(from, path, to, graph),
            },
        }
    }

    fn repeated(&self, from: &End, path: &Path, to: &End, graph: &Graph) -> Solutions {
        let (Path::ZeroOrOne(step) | Path::ZeroOrMore(step) | Path::OneOrMore(step)) = path else {
            unreachable!()
        };
        let next = |node: &Term| {
            let found =
                self.path(&End::Term(node.clone()), step, &End::Variable("next".to_owned()), graph);
            Vec::from_iter(found.into_iter().flat_map(Solution::into_values))
        };
        let starts = match from {
            End::Term(term) => HashSet::from([term]),
            End::Variable(_) => graph.nodes(),
        };
        let mut solutions = Vec::new();
        for start in starts {
            let mut reached = HashSet::new();
            let mut pending = next(start);
            while let Some(node) = pending.pop() {
                if reached.insert(node.clone()) && !matches!(path, Path::ZeroOrOne(_)) {
                    pending.extend(next(&node));
                }
            }
            if !matches!(path, Path::OneOrMore(_)) {
                reached.insert(start.clone());
            }
            solutions
                .extend(reached.iter().filter_map(|end| matching(&[(from, start), (to, end)])));
        }
        solutions
    }
}

/// Returns a path with `*`, `+` or `?` that leads the other way.
fn inverse(path: &Path) -> Path {
    let mut inverse = path.clone();
    if let Path::ZeroOrOne(step) | Path::ZeroOrMore(step) | Path::OneOrMore(step) = &mut inverse {
        **step = Path::Reverse(step.clone());
    }
    inverse
}
