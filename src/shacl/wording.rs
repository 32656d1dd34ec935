//! Says in a sentence what a result of validation means, and adds the shape's own message.

use super::path::Path;
use super::shape::{Bound, Constraint, Shape, ShapeId, ValueTest};
use super::validate::{ValidationResult, Validator, repeated_languages};
use crate::language::distance;
use crate::rdf::{Id, IdMap, Prefixes, key_of};
use crate::sparql::QueryError;
use crate::text::{collapse_whitespace, counted, on_one_line, some_of};
use oxigraph::model::TermRef;
use std::cell::RefCell;
use std::collections::BTreeSet;

type Result<T> = std::result::Result<T, QueryError>;

/// Shapes within shapes are explained to this depth, and only named below it.
const DEEPEST: usize = 3;
const LONGEST_VALUE: usize = 100;

pub struct Wording<'a> {
    pub validator: Validator<'a>,
    prefixes: Prefixes,
    /// The language in which a shape's message is preferred.
    language: &'a str,
    /// The short names so far. Finding one is slow, and thousands of results may have the same.
    names: RefCell<IdMap<String>>,
}

impl<'a> Wording<'a> {
    /// `prefixes` are the vocabulary's. They win over those of the shapes.
    pub fn new(validator: Validator<'a>, prefixes: &Prefixes, language: &'a str) -> Self {
        let of_shapes =
            validator.statements.graph.files.iter().flat_map(|(_, _, prefixes)| prefixes.iter());
        let prefixes = prefixes.overridden_by(of_shapes.chain(prefixes.iter()));
        Self { validator, prefixes, language, names: RefCell::default() }
    }

    /// Returns the message for a result, as the rest of a sentence about its focus node. `targeted` is the shape
    /// whose target that is. Its message serves for a property shape that has none.
    pub fn message(&mut self, result: &ValidationResult<'a>, targeted: &Shape) -> Result<String> {
        let dictionary = self.validator.statements.dictionary;
        let wanted = self.wanted(result, 0)?;
        let sentence = match (result.path(), result.fault.value(dictionary)) {
            (Some(path), Some(value)) if matches!(result.constraint, Constraint::Closed(_)) => {
                format!(
                    "has {} {}, a property that the shape does not allow",
                    self.path(&path),
                    self.value(value)
                )
            }
            (_, Some(value)) if matches!(result.constraint, Constraint::Equals(_)) => {
                format!("must {wanted}, but {} is in only one of them", self.value(value))
            }
            (Some(path), Some(value)) => {
                format!("has {} {}, which must {wanted}", self.path(&path), self.value(value))
            }
            (None, Some(value)) if value != dictionary.term(result.focus) => {
                format!("must {wanted}, but {} does not", self.value(value))
            }
            _ => format!("must {wanted}{}", self.found(result)),
        };
        Ok(match self.own_message(result, targeted) {
            Some(message) => {
                format!("{sentence}. The shape says: {}", message.trim_end_matches('.'))
            }
            None => sentence,
        })
    }

    fn own_message(&self, result: &ValidationResult<'a>, targeted: &Shape) -> Option<String> {
        let dictionary = self.validator.statements.dictionary;
        let of_query = match result.constraint {
            Constraint::Query(query) => &query.messages[..],
            _ => &[],
        };
        let messages = [of_query, &result.shape.messages, &targeted.messages]
            .into_iter()
            .find(|messages| !messages.is_empty());
        let rank = |&&message: &&Id| {
            (
                distance(&[self.language, "en"], dictionary.language(message)),
                dictionary.text(message),
            )
        };
        let mut message = match result.fault.variable("message") {
            Some(TermRef::Literal(message)) => message.value().to_owned(),
            _ => dictionary.text(*messages?.iter().min_by_key(rank)?).to_owned(),
        };
        let variables =
            result.fault.solution.iter().map(|(name, term)| (name.as_str(), term.as_ref()));
        for (name, term) in
            variables.chain(result.fault.value(dictionary).map(|value| ("value", value)))
        {
            if message.contains(&format!("{name}}}")) {
                let text = match term {
                    TermRef::Literal(literal) => literal.value().to_owned(),
                    _ => self.value(term),
                };
                message = message
                    .replace(&format!("{{?{name}}}"), &text)
                    .replace(&format!("{{${name}}}"), &text);
            }
        }
        Some(on_one_line(&collapse_whitespace(&message)))
    }

    /// Says what there is instead, for a constraint that is about all the values together.
    fn found(&self, result: &ValidationResult<'a>) -> String {
        let values = self.validator.values(result.shape, result.focus);
        match result.constraint {
            Constraint::Count(..) if values.is_empty() => ", but has none".to_owned(),
            Constraint::Count(..) => format!(", but has {}", self.some_values(&values, 3)),
            Constraint::UniqueLang => {
                let languages = repeated_languages(self.validator.statements.dictionary, &values);
                format!(", but has several in {}", Vec::from_iter(languages).join(" and "))
            }
            _ => String::new(),
        }
    }

    /// Says what a result's constraint wants, in words that follow "must".
    fn wanted(&mut self, result: &ValidationResult<'a>, depth: usize) -> Result<String> {
        let dictionary = self.validator.statements.dictionary;
        let path = result.path().map(|path| self.path(&path));
        let of_path = path.as_ref().map(|path| format!(" of {path}")).unwrap_or_default();
        Ok(match result.constraint {
            Constraint::Each(test) => {
                let value = result
                    .fault
                    .value(dictionary)
                    .and_then(|value| dictionary.find_key(&key_of(value)));
                self.wanted_of_value(test, value.unwrap_or(result.focus), depth)?
            }
            Constraint::Count(Bound::Max, 0) => format!("have no value{of_path}"),
            Constraint::Count(bound, count) => {
                format!("have {} {}{of_path}", at(*bound), counted(*count, "value"))
            }
            Constraint::UniqueLang => format!("have at most one value{of_path} in each language"),
            Constraint::HasValue(value) => match path {
                Some(path) => format!("have {path} {}", self.name(*value)),
                None => format!("be {}", self.name(*value)),
            },
            Constraint::Equals(property) => {
                format!("have the same values{of_path} as of {}", self.name(*property))
            }
            Constraint::Disjoint(property) => {
                format!("differ from each value of {}", self.name(*property))
            }
            Constraint::LessThan { property, or_equal } => {
                format!(
                    "be {} each value of {}",
                    if *or_equal { "at most" } else { "less than" },
                    self.name(*property)
                )
            }
            Constraint::Closed(_) => "be left out".to_owned(),
            Constraint::Property(shape) => format!("conform to {}", self.shape(*shape)),
            Constraint::Qualified { bound, count, shape, .. } => {
                format!(
                    "have {} {}{of_path} conforming to {}",
                    at(*bound),
                    counted(*count, "value"),
                    self.shape(*shape)
                )
            }
            Constraint::Query(query) if dictionary.is_blank(query.source) => {
                "pass the shape's query".to_owned()
            }
            Constraint::Query(query) => format!("pass the query of {}", self.name(query.source)),
        })
    }

    fn wanted_of_value(&mut self, test: &ValueTest, value: Id, depth: usize) -> Result<String> {
        Ok(match test {
            ValueTest::Class(class) => format!("be an instance of {}", self.name(*class)),
            ValueTest::Datatype(datatype) => match self.name(*datatype).as_str() {
                "rdf:langString" => "be a text with a language".to_owned(),
                "xsd:string" => "be a text with no language".to_owned(),
                name => format!("be a valid {name}"),
            },
            ValueTest::NodeKind(kind) => {
                let kinds = [
                    (kind.allows_iri, "an IRI"),
                    (kind.allows_blank_node, "a blank node"),
                    (kind.allows_literal, "a literal"),
                ];
                let allowed = kinds.into_iter().filter(|(is_allowed, _)| *is_allowed);
                format!("be {}", Vec::from_iter(allowed.map(|(_, name)| name)).join(" or "))
            }
            ValueTest::Range { bound, limit, is_inclusive: true } => {
                format!("be {} {}", at(*bound), self.name(*limit))
            }
            ValueTest::Range { bound: Bound::Min, limit, .. } => {
                format!("be greater than {}", self.name(*limit))
            }
            ValueTest::Range { bound: Bound::Max, limit, .. } => {
                format!("be less than {}", self.name(*limit))
            }
            ValueTest::Length(bound, length) => {
                format!("have {} {}", at(*bound), counted(*length, "character"))
            }
            ValueTest::Pattern { text, .. } => format!(
                "match the pattern {}",
                on_one_line(self.validator.statements.dictionary.text(*text))
            ),
            ValueTest::LanguageIn(ranges) => {
                format!("be in one of the languages {}", self.some_values(ranges, 10))
            }
            ValueTest::SingleLine => "be on one line".to_owned(),
            ValueTest::In(members) => format!("be one of {}", self.some_values(members, 10)),
            ValueTest::Not(shape) => format!("not conform to {}", self.shape(*shape)),
            ValueTest::Node(shape) => self.wanted_by_each(&[*shape], value, depth)?.concat(),
            ValueTest::And(shapes) => self.wanted_by_each(shapes, value, depth)?.join(" and "),
            ValueTest::Xone(shapes) if self.validator.count_conforming(shapes, value)? > 1 => {
                let names = Vec::from_iter(shapes.iter().map(|&shape| self.shape(shape)));
                format!("conform to only one of {}", names.join(", "))
            }
            ValueTest::Or(shapes) | ValueTest::Xone(shapes) => {
                format!("either {}", self.wanted_by_each(shapes, value, depth)?.join(", or "))
            }
        })
    }

    /// Says for each of some `shapes` that a node does not conform to what it wants of that node.
    fn wanted_by_each(
        &mut self,
        shapes: &[ShapeId],
        node: Id,
        depth: usize,
    ) -> Result<Vec<String>> {
        let mut all = Vec::new();
        for &shape in shapes {
            let mut wants = Vec::new();
            for result in self.validator.results(shape, node)? {
                let wanted = if depth < DEEPEST {
                    self.wanted(&result, depth + 1)?
                } else {
                    format!("conform to {}", self.shape(shape))
                };
                let has_value = result.fault.value(self.validator.statements.dictionary).is_some();
                let is_of_each_value = has_value
                    && depth < DEEPEST
                    && !matches!(result.constraint, Constraint::Equals(_));
                wants.push(match result.path() {
                    Some(path) if is_of_each_value => {
                        format!("have each {} {wanted}", self.path(&path))
                    }
                    _ => wanted,
                });
            }
            wants.dedup();
            all.extend((!wants.is_empty()).then(|| wants.join(" and ")));
        }
        Ok(all)
    }

    /// Names a shape. One that has no IRI is written out, as far as its own statements go.
    fn shape(&self, shape: ShapeId) -> String {
        let statements = self.validator.statements;
        let node = self.validator.shapes.all[shape].node;
        if !statements.dictionary.is_blank(node) {
            return self.name(node);
        }
        let about = statements.graph.all.graph.about(node).iter();
        let parts = about.map(|triple| {
            format!("{} {}", self.name(triple.predicate), statements.show(node, triple.object))
        });
        format!("[ {} ]", BTreeSet::from_iter(parts).into_iter().collect::<Vec<_>>().join(" ; "))
    }

    fn path(&self, path: &Path) -> String {
        path.written(&|property| self.name(property))
    }

    fn some_values(&self, values: &[Id], most: usize) -> String {
        let mut values = values.to_vec();
        self.validator.statements.dictionary.sort(&mut values);
        some_of(values.into_iter().map(|value| self.name(value)), most)
    }

    pub fn name(&self, id: Id) -> String {
        let write = || self.value(self.validator.statements.dictionary.term(id));
        self.names.borrow_mut().entry(id).or_insert_with(write).clone()
    }

    /// A blank node is not named, because its label changes with its statements.
    fn value(&self, term: TermRef<'_>) -> String {
        let shown = self.prefixes.show_term(term);
        match (term, shown.char_indices().nth(LONGEST_VALUE)) {
            (TermRef::BlankNode(_), _) => "[ … ]".to_owned(),
            (TermRef::Literal(_), Some((end, _))) => format!("{}…\"", &shown[..end]),
            _ => shown,
        }
    }
}

fn at(bound: Bound) -> &'static str {
    if bound == Bound::Min { "at least" } else { "at most" }
}
