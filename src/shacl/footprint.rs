//! Finds the focus nodes that a small change can affect, so that only those need be validated.
//!
//! The *footprint* of a shape is a path. Following it from a focus node reads every statement that validating the node reads.

use super::path::{Direction, Links, Path};
use super::shape::{Constraint, Shape, Shapes, Target, ValueTest};
use super::shapes_graph::{ShapesFile, ShapesGraph};
use crate::rdf::{Dictionary, Graph, Id};

/// A footprint repeats a shape wherever it is referred to. With more repeats than this, validating everything is simpler.
const MOST_SHAPES: usize = 10_000;

/// Each target of some shapes, with the footprint of its shape.
pub struct Footprint(Vec<(Target, Path)>);

impl Footprint {
    /// Returns the footprint with each id replaced, so that it can be used with another dictionary.
    pub fn renamed(&self, mut rename: impl FnMut(Id) -> Id) -> Self {
        Self(
            self.0
                .iter()
                .map(|(target, path)| (target.renamed(&mut rename), path.renamed(&mut rename)))
                .collect(),
        )
    }

    /// Returns `None` if the shapes cannot be read, are recursive, or have a query, which might read anything.
    pub fn of(files: &[ShapesFile], dictionary: &mut Dictionary) -> Option<Self> {
        let graph = ShapesGraph::parse(files, dictionary).ok()?;
        let statements = graph.with(dictionary);
        // Only a worker may parse a query.
        let has_query =
            |property: Id| graph.all.graph.iter().any(|triple| triple.predicate == property);
        if ["select", "ask"].into_iter().filter_map(|name| statements.id(name)).any(has_query) {
            return None;
        }
        let shapes = super::read::shapes(statements).ok().filter(|shapes| !shapes.are_recursive)?;
        let mut budget = MOST_SHAPES;
        let targets = shapes.targets.iter().map(|&(target, shape, _)| {
            Some((target, path_of(&shapes, &shapes.all[shape], &mut budget)?))
        });
        targets.collect::<Option<_>>().map(Self)
    }

    /// Returns the focus nodes whose results some `changed` statements may alter. `links` must have the statements
    /// from both before and after the change. Every statement that is needed to validate those nodes is read from it.
    pub fn affected(&self, links: &dyn Links, changed: &Graph) -> Vec<Id> {
        let mut affected = Vec::new();
        for (target, path) in &self.0 {
            let nodes = [&target.path(), path]
                .map(|path| readers(path, Direction::Forward, links, changed))
                .concat();
            affected.extend(nodes.into_iter().filter(|&node| target.has(links, node)));
        }
        affected.sort_unstable();
        affected.dedup();
        for (target, path) in &self.0 {
            let own =
                Vec::from_iter(affected.iter().copied().filter(|&node| target.has(links, node)));
            path.follow(links, &own, Direction::Forward);
        }
        affected
    }
}

fn path_of(shapes: &Shapes, shape: &Shape, budget: &mut usize) -> Option<Path> {
    *budget = budget.checked_sub(1)?;
    let mut from_focus = Vec::new();
    let mut from_values = Vec::new();
    for constraint in &shape.constraints {
        match constraint {
            Constraint::Equals(property)
            | Constraint::Disjoint(property)
            | Constraint::LessThan { property, .. } => {
                from_focus.push(Path::Property(*property));
            }
            Constraint::Each(ValueTest::Class(_)) => from_values.push(Path::to_classes()),
            Constraint::Closed(_) => from_values.push(Path::AnyProperty),
            _ => {}
        }
        for inner in constraint.shapes() {
            from_values.push(path_of(shapes, &shapes.all[inner], budget)?);
        }
    }
    from_focus.push(Path::Sequence(
        shape.path.iter().cloned().chain([Path::Alternative(from_values)]).collect(),
    ));
    Some(Path::Alternative(from_focus))
}

/// Returns the nodes from which following a path in a `direction` reads one of the `changed` statements.
fn readers(path: &Path, direction: Direction, links: &dyn Links, changed: &Graph) -> Vec<Id> {
    let of = |path| readers(path, direction, links, changed);
    match path {
        Path::Property(_) | Path::AnyProperty => {
            let read = changed.iter().filter(|triple| {
                path.as_property().is_none_or(|property| property == triple.predicate)
            });
            read.map(|triple| direction.ends_of(triple)[0]).collect()
        }
        Path::Inverse(inner) => readers(inner, direction.opposite(), links, changed),
        Path::Alternative(paths) => paths.iter().flat_map(of).collect(),
        Path::ZeroOrOne(inner) => of(inner),
        Path::ZeroOrMore(inner) | Path::OneOrMore(inner) => {
            inner.repeat(links, of(inner), direction.opposite())
        }
        Path::Sequence(steps) => {
            let go_back = |later: Vec<Id>, step| {
                [of(step), step.follow(links, &later, direction.opposite())].concat()
            };
            match direction {
                Direction::Forward => steps.iter().rfold(Vec::new(), go_back),
                Direction::Backward => steps.iter().fold(Vec::new(), go_back),
            }
        }
    }
}
