//! Validates the nodes of a data graph against shapes.

use super::compare::compare;
use super::path::{DataGraph, Direction, Path};
use super::queries::QueryConstraint;
use super::shape::{Constraint, Shape, ShapeId, Shapes, ValueTest};
use super::shapes_graph::Statements;
use crate::rdf::well_known::TYPE;
use crate::rdf::{Dictionary, Id};
use crate::sparql::{Bindings, InMemory, QueryError};
use crate::xsd::expected_form;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Term, TermRef};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

type Result<T> = std::result::Result<T, QueryError>;

/// One way in which a focus node breaks a constraint.
pub struct ValidationResult<'a> {
    pub focus: Id,
    pub shape: &'a Shape,
    pub constraint: &'a Constraint,
    pub fault: Fault,
}

/// What a constraint says about one of its results.
#[derive(Default)]
pub struct Fault {
    value: Option<Id>,
    /// The property at fault, if that is not the shape's path.
    property: Option<Id>,
    /// The variables of the query that has found it, with the pre-bound ones.
    pub solution: Bindings,
}

impl Fault {
    fn of(value: Id) -> Self {
        Self { value: Some(value), ..Self::default() }
    }

    pub fn variable(&self, name: &str) -> Option<TermRef<'_>> {
        self.solution.iter().find(|(own, _)| own == name).map(|(_, term)| term.as_ref())
    }

    pub fn value<'a>(&'a self, dictionary: &'a Dictionary) -> Option<TermRef<'a>> {
        self.variable("value").or(self.value.map(|value| dictionary.term(value)))
    }
}

impl ValidationResult<'_> {
    pub fn path(&self) -> Option<Path> {
        self.fault.property.map(Path::Property).or_else(|| self.shape.path.clone())
    }
}

pub struct Validator<'a> {
    pub statements: Statements<'a>,
    pub shapes: &'a Shapes,
    pub data: &'a DataGraph,
    for_queries: OnceCell<InMemory<'a>>,
    /// For recursive shapes, whether each node conforms to each shape. One that is still being judged counts as conforming.
    verdicts: FxHashMap<(ShapeId, Id), bool>,
    /// The verdicts that a node conforms, oldest first. The later ones may rest on the earlier.
    assumed: Vec<(ShapeId, Id)>,
    /// The shapes and nodes whose results are being collected.
    reporting: Vec<(ShapeId, Id)>,
}

impl<'a> Validator<'a> {
    pub fn new(statements: Statements<'a>, shapes: &'a Shapes, data: &'a DataGraph) -> Self {
        Self {
            statements,
            shapes,
            data,
            for_queries: OnceCell::new(),
            verdicts: FxHashMap::default(),
            assumed: Vec::new(),
            reporting: Vec::new(),
        }
    }

    /// Returns the focus nodes of each shape, under the position of the file that declares the target and the shape.
    pub fn focus_nodes(&self) -> BTreeMap<(usize, ShapeId), Vec<Id>> {
        let mut all = BTreeMap::<_, Vec<Id>>::new();
        for &(target, shape, file) in &self.shapes.targets {
            all.entry((file, shape)).or_default().extend(target.focus_nodes(self.data));
        }
        for nodes in all.values_mut() {
            nodes.sort_unstable();
            nodes.dedup();
        }
        all
    }

    pub fn results(&mut self, id: ShapeId, focus: Id) -> Result<Vec<ValidationResult<'a>>> {
        let mut results = Vec::new();
        if self.reporting.contains(&(id, focus)) {
            return Ok(results);
        }
        self.reporting.push((id, focus));
        let shape = &self.shapes.all[id];
        let values = self.values(shape, focus);
        for constraint in &shape.constraints {
            if let Constraint::Property(inner) = constraint {
                for &value in &values {
                    results.extend(self.results(*inner, value)?);
                }
            } else {
                let faults = self.faults(shape, constraint, focus, &values)?;
                results.extend(faults.into_iter().map(|fault| ValidationResult {
                    focus,
                    shape,
                    constraint,
                    fault,
                }));
            }
        }
        self.reporting.pop();
        Ok(results)
    }

    pub fn values(&self, shape: &Shape, focus: Id) -> Vec<Id> {
        match &shape.path {
            Some(path) => path.follow(self.data, &[focus], Direction::Forward),
            None => vec![focus],
        }
    }

    /// SHACL leaves recursion undefined. Here a node conforms unless some chain of shapes leads to a real fault.
    fn conforms(&mut self, shape: ShapeId, node: Id) -> Result<bool> {
        if !self.shapes.are_recursive {
            return self.has_no_fault(shape, node);
        }
        if let Some(&verdict) = self.verdicts.get(&(shape, node)) {
            return Ok(verdict);
        }
        let start = self.assumed.len();
        self.assumed.push((shape, node));
        self.verdicts.insert((shape, node), true);
        if self.has_no_fault(shape, node)? {
            return Ok(true);
        }
        for doubtful in self.assumed.drain(start..) {
            self.verdicts.remove(&doubtful);
        }
        self.verdicts.insert((shape, node), false);
        Ok(false)
    }

    fn has_no_fault(&mut self, shape: ShapeId, node: Id) -> Result<bool> {
        let shape = &self.shapes.all[shape];
        let values = self.values(shape, node);
        for constraint in &shape.constraints {
            if !self.faults(shape, constraint, node, &values)?.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Returns how many of some `shapes` a node conforms to.
    pub fn count_conforming(&mut self, shapes: &[ShapeId], node: Id) -> Result<usize> {
        shapes.iter().map(|&shape| Ok(usize::from(self.conforms(shape, node)?))).sum()
    }

    fn faults(
        &mut self,
        shape: &Shape,
        constraint: &Constraint,
        focus: Id,
        values: &[Id],
    ) -> Result<Vec<Fault>> {
        let dictionary = self.statements.dictionary;
        let graph = &self.data.graph;
        let unless = |holds: bool| Vec::from_iter((!holds).then(Fault::default));
        let others = |property: &Id| Vec::from_iter(graph.about(focus).objects(*property));
        let mut faults = Vec::new();
        match constraint {
            Constraint::Each(test) => {
                for &value in values {
                    faults.extend((!self.passes(test, value)?).then(|| Fault::of(value)));
                }
            }
            Constraint::Property(inner) => {
                for &value in values {
                    faults.extend((!self.conforms(*inner, value)?).then(|| Fault::of(value)));
                }
            }
            Constraint::Count(bound, count) => {
                faults = unless(bound.admits(values.len().cmp(count)))
            }
            Constraint::HasValue(value) => faults = unless(values.contains(value)),
            Constraint::UniqueLang => faults
                .extend(repeated_languages(dictionary, values).iter().map(|_| Fault::default())),
            Constraint::Equals(property) => {
                let [own, others] = [values.to_vec(), others(property)].map(BTreeSet::from_iter);
                faults.extend(own.symmetric_difference(&others).copied().map(Fault::of));
            }
            Constraint::Disjoint(property) => {
                faults.extend(
                    others(property)
                        .into_iter()
                        .filter(|other| values.binary_search(other).is_ok())
                        .map(Fault::of),
                );
            }
            Constraint::LessThan { property, or_equal } => {
                for other in others(property) {
                    let is_less = |value: Id| {
                        compare(dictionary.term(value), dictionary.term(other))
                            .is_some_and(|order| order.is_lt() || *or_equal && order.is_eq())
                    };
                    faults.extend(
                        values.iter().copied().filter(|&value| !is_less(value)).map(Fault::of),
                    );
                }
            }
            Constraint::Closed(allowed) => {
                let statements = values.iter().flat_map(|&value| graph.about(value).iter());
                let foreign = statements.filter(|triple| !allowed.contains(&triple.predicate));
                faults.extend(foreign.map(|triple| Fault {
                    property: Some(triple.predicate),
                    ..Fault::of(triple.object)
                }));
            }
            Constraint::Qualified { bound, count, shape, siblings } => {
                let mut found = 0;
                for &value in values {
                    found += usize::from(
                        self.conforms(*shape, value)?
                            && self.count_conforming(siblings, value)? == 0,
                    );
                }
                faults = unless(bound.admits(found.cmp(count)));
            }
            Constraint::Query(query) => {
                faults = self.faults_by_query(shape, query, focus, values)?
            }
        }
        Ok(faults)
    }

    fn passes(&mut self, test: &ValueTest, value: Id) -> Result<bool> {
        let dictionary = self.statements.dictionary;
        let text = || (!dictionary.is_blank(value)).then(|| dictionary.text(value));
        Ok(match test {
            ValueTest::Class(class) => {
                self.data.graph.about(value).has(TYPE, *class)
                    || Path::to_classes()
                        .follow(self.data, &[value], Direction::Forward)
                        .contains(class)
            }
            ValueTest::Datatype(datatype) => dictionary.literal(value).is_some_and(|literal| {
                // XML Schema allows any text as an `anyURI`, though we warn about spaces in one.
                let is_well_formed = || {
                    literal.datatype() == xsd::ANY_URI
                        || expected_form(literal.datatype(), literal.value()).is_none()
                };
                literal.datatype().as_str() == dictionary.text(*datatype) && is_well_formed()
            }),
            ValueTest::NodeKind(kind) => match dictionary.term(value) {
                TermRef::NamedNode(_) => kind.allows_iri,
                TermRef::BlankNode(_) => kind.allows_blank_node,
                TermRef::Literal(_) => kind.allows_literal,
            },
            ValueTest::Range { bound, limit, is_inclusive } => {
                compare(dictionary.term(value), dictionary.term(*limit))
                    .is_some_and(|order| bound.admits(order) && (*is_inclusive || order.is_ne()))
            }
            ValueTest::Length(bound, length) => {
                text().is_some_and(|text| bound.admits(text.chars().count().cmp(length)))
            }
            ValueTest::Pattern { regex, .. } => text().is_some_and(|text| regex.is_match(text)),
            ValueTest::LanguageIn(ranges) => dictionary.language(value).is_some_and(|tag| {
                ranges.iter().any(|&range| is_in_range(tag, dictionary.text(range)))
            }),
            ValueTest::SingleLine => {
                !dictionary.is_literal(value)
                    || !dictionary.text(value).contains(['\n', '\r', '\u{b}', '\u{c}'])
            }
            ValueTest::In(members) => members.contains(&value),
            ValueTest::Not(shape) => !self.conforms(*shape, value)?,
            ValueTest::Node(shape) => self.conforms(*shape, value)?,
            ValueTest::And(shapes) => self.count_conforming(shapes, value)? == shapes.len(),
            ValueTest::Or(shapes) => self.count_conforming(shapes, value)? > 0,
            ValueTest::Xone(shapes) => self.count_conforming(shapes, value)? == 1,
        })
    }

    fn faults_by_query(
        &self,
        shape: &Shape,
        constraint: &QueryConstraint,
        focus: Id,
        values: &[Id],
    ) -> Result<Vec<Fault>> {
        let Statements { dictionary, graph: shapes } = self.statements;
        let graphs = self.for_queries.get_or_init(|| {
            InMemory::new(
                dictionary,
                &[(None, &self.data.graph), (Some(shapes.name), &shapes.all.graph)],
            )
        });
        let mut given =
            vec![("this", focus), ("shapesGraph", shapes.name), ("currentShape", shape.node)];
        given.extend(constraint.parameters.iter().map(|(name, value)| (name.as_str(), *value)));
        let given = Vec::from_iter(given.into_iter().map(|(name, id)| (name, dictionary.term(id))));
        let refusal = |cause: &str| {
            self.statements
                .refusal(constraint.source, &format!("has a query that cannot be run: {cause}"))
        };
        let run = |given: &[_]| {
            constraint.query.solutions(graphs, given).map_err(|error| refusal(&error.to_string()))
        };
        let with_given = |mut solution: Bindings| {
            solution.extend(given.iter().map(|(name, term)| (name.to_string(), Term::from(*term))));
            solution
        };
        let mut faults = Vec::new();
        if constraint.query.is_ask() {
            for &value in values {
                if run(&[&given[..], &[("value", dictionary.term(value))]].concat())?.is_empty() {
                    faults.push(Fault { solution: with_given(Vec::new()), ..Fault::of(value) });
                }
            }
            return Ok(faults);
        }
        for solution in run(&given)? {
            let mut fault = Fault {
                value: shape.path.is_none().then_some(focus),
                property: None,
                solution: with_given(solution),
            };
            if matches!(fault.variable("failure"), Some(TermRef::Literal(failure)) if failure.value() == "true")
            {
                return Err(refusal("it has reported a ?failure").into());
            }
            if let Some(TermRef::NamedNode(property)) = fault.variable("path") {
                fault.property = dictionary.find_iri(property.as_str());
            }
            faults.push(fault);
        }
        Ok(faults)
    }
}

/// Returns the language tags that several of some values have.
pub fn repeated_languages<'d>(dictionary: &'d Dictionary, values: &[Id]) -> BTreeSet<&'d str> {
    let mut seen = BTreeSet::new();
    values
        .iter()
        .filter_map(|&value| dictionary.language(value))
        .filter(|&tag| !seen.insert(tag))
        .collect()
}

/// Matches a language tag as SPARQL's `langMatches` does. The tag is in lower case.
fn is_in_range(tag: &str, range: &str) -> bool {
    let rest = tag.strip_prefix(&range.to_ascii_lowercase());
    range == "*" || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
}
