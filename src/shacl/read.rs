//! Reads the shapes out of a shapes graph. An ill-formed one is refused, since it would check less than its author thinks.

use super::SH;
use super::path::Path;
use super::queries::{self, Component};
use super::shape::{Bound, Constraint, NodeKind, Shape, ShapeId, Shapes, Target, ValueTest};
use super::shapes_graph::{DASH, Statements};
use crate::rdf::well_known::{FIRST, TRUE};
use crate::rdf::{Id, IdMap};
use crate::read::ReadError;
use crate::sparql::xpath_regex;
use regex::RegexBuilder;

type Result<T> = std::result::Result<T, ReadError>;

/// A path that nests more deeply than this is taken to contain itself.
const DEEPEST_PATH: usize = 24;
/// Reading a shape inside another takes room on the stack.
const DEEPEST_SHAPE: usize = 200;

/// The properties that have a meaning only in a shape that has a path.
const FOR_PROPERTY_SHAPES: [&str; 5] =
    ["minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals"];

pub fn shapes(statements: Statements<'_>) -> Result<Shapes> {
    statements.refuse_unsupported()?;
    let components = queries::components(statements)?;
    let mut reader = Reader {
        statements,
        components: &components,
        shapes: Shapes::default(),
        ids: IdMap::default(),
        unfinished: Vec::new(),
    };
    for (file, (_, graph, _)) in statements.graph.files.iter().enumerate() {
        for triple in graph.iter() {
            let target = match statements.dictionary.text(triple.predicate).strip_prefix(SH) {
                Some("targetNode") => Target::Node(triple.object),
                Some(name @ "targetClass") => {
                    Target::Class(reader.iri(triple.subject, name, triple.object)?)
                }
                Some(name @ "targetSubjectsOf") => {
                    Target::SubjectsOf(reader.iri(triple.subject, name, triple.object)?)
                }
                Some(name @ "targetObjectsOf") => {
                    Target::ObjectsOf(reader.iri(triple.subject, name, triple.object)?)
                }
                _ => continue,
            };
            let shape = reader.shape(triple.subject)?;
            reader.shapes.targets.push((target, shape, file));
        }
    }
    for class in statements.implicit_class_targets() {
        let shape = reader.shape(class)?;
        reader.shapes.targets.push((Target::Class(class), shape, statements.file_of(class)));
    }
    Ok(reader.shapes)
}

struct Reader<'a> {
    statements: Statements<'a>,
    components: &'a [Component],
    shapes: Shapes,
    ids: IdMap<ShapeId>,
    /// The shapes whose constraints are being read.
    unfinished: Vec<ShapeId>,
}

impl Reader<'_> {
    fn shape(&mut self, node: Id) -> Result<ShapeId> {
        if let Some(&id) = self.ids.get(&node) {
            self.shapes.are_recursive |= self.unfinished.contains(&id);
            return Ok(id);
        }
        let statements = self.statements;
        if self.unfinished.len() > DEEPEST_SHAPE {
            return Err(
                statements.refusal(node, &format!("lies more than {DEEPEST_SHAPE} shapes deep"))
            );
        }
        let path =
            statements.value(node, "path")?.map(|path| self.path(node, path, 0)).transpose()?;
        let severity = statements
            .value(node, "severity")?
            .map(|value| self.iri(node, "severity", value))
            .transpose()?;
        let id = self.shapes.all.len();
        self.ids.insert(node, id);
        self.shapes.all.push(Shape {
            node,
            path: path.clone(),
            severity,
            messages: statements.values(node, "message"),
            constraints: Vec::new(),
        });
        if !statements.is_on(node, "deactivated")? {
            self.unfinished.push(id);
            self.shapes.all[id].constraints = self.constraints(node, path.as_ref())?;
            self.unfinished.pop();
        }
        Ok(id)
    }

    /// Reads a shape that the shape of a `node` refers to with the property `name`.
    fn inner_shape(&mut self, node: Id, name: &str, inner: Id) -> Result<ShapeId> {
        let Statements { dictionary, graph } = self.statements;
        let about = graph.all.graph.about(inner);
        if dictionary.is_literal(inner) || about.object(FIRST).is_some() {
            return Err(self.statements.wrong_value(node, name, inner, "a shape"));
        }
        if dictionary.is_iri(inner) && about.is_empty() {
            return Err(self.statements.wrong_value(
                node,
                name,
                inner,
                "a shape in one of the files, since nothing is fetched",
            ));
        }
        if name == "property"
            && self.statements.value(inner, "path")?.is_none()
            && !self.statements.is_on(inner, "deactivated")?
        {
            return Err(self.statements.wrong_value(node, name, inner, "a shape with a sh:path"));
        }
        self.shape(inner)
    }

    fn constraints(&mut self, node: Id, path: Option<&Path>) -> Result<Vec<Constraint>> {
        let statements = self.statements;
        let mut constraints = Vec::new();
        for triple in statements.graph.all.graph.about(node).iter() {
            if triple.object == TRUE
                && statements.dictionary.text(triple.predicate).strip_prefix(DASH)
                    == Some("singleLine")
            {
                constraints.push(Constraint::Each(ValueTest::SingleLine));
            }
            let Some(name) = statements.dictionary.text(triple.predicate).strip_prefix(SH) else {
                continue;
            };
            if path.is_none() && FOR_PROPERTY_SHAPES.contains(&name) {
                return Err(
                    statements.refusal(node, &format!("has sh:{name}, which needs a sh:path"))
                );
            }
            constraints.extend(self.constraint(node, name, triple.object)?);
        }
        let of_queries = queries::constraints(statements, self.components, node, path)?;
        constraints.extend(of_queries.into_iter().map(|query| Constraint::Query(Box::new(query))));
        Ok(constraints)
    }

    /// Reads the constraint that one statement about a shape gives, if it gives one.
    fn constraint(&mut self, node: Id, name: &str, value: Id) -> Result<Option<Constraint>> {
        Ok(Some(match name {
            "minCount" | "maxCount" => {
                Constraint::Count(bound_of(name), self.number(node, name, value)?)
            }
            "uniqueLang" if self.statements.is_on(node, name)? => Constraint::UniqueLang,
            "hasValue" => Constraint::HasValue(value),
            "equals" => Constraint::Equals(self.iri(node, name, value)?),
            "disjoint" => Constraint::Disjoint(self.iri(node, name, value)?),
            "lessThan" | "lessThanOrEquals" => Constraint::LessThan {
                property: self.iri(node, name, value)?,
                or_equal: name != "lessThan",
            },
            "closed" if self.statements.is_on(node, name)? => {
                Constraint::Closed(self.allowed_properties(node)?)
            }
            "property" => Constraint::Property(self.inner_shape(node, name, value)?),
            "qualifiedMinCount" | "qualifiedMaxCount" => return self.qualified(node, name, value),
            _ => return Ok(self.value_test(node, name, value)?.map(Constraint::Each)),
        }))
    }

    fn value_test(&mut self, node: Id, name: &str, value: Id) -> Result<Option<ValueTest>> {
        Ok(Some(match name {
            "class" => ValueTest::Class(self.iri(node, name, value)?),
            "datatype" => {
                self.statements.value(node, name)?;
                ValueTest::Datatype(self.iri(node, name, value)?)
            }
            "nodeKind" => ValueTest::NodeKind(self.node_kind(node, value)?),
            "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive" => {
                if !self.statements.dictionary.is_literal(value) {
                    return Err(self.statements.wrong_value(node, name, value, "a literal"));
                }
                ValueTest::Range {
                    bound: bound_of(name),
                    limit: value,
                    is_inclusive: name.ends_with("Inclusive"),
                }
            }
            "minLength" | "maxLength" => {
                ValueTest::Length(bound_of(name), self.number(node, name, value)?)
            }
            "pattern" => self.pattern(node, value)?,
            "languageIn" => ValueTest::LanguageIn(self.list(node, name, value)?),
            "in" => ValueTest::In(self.list(node, name, value)?),
            "not" => ValueTest::Not(self.inner_shape(node, name, value)?),
            "node" => ValueTest::Node(self.inner_shape(node, name, value)?),
            "and" => ValueTest::And(self.shapes_in_list(node, name, value)?),
            "or" => ValueTest::Or(self.shapes_in_list(node, name, value)?),
            "xone" => ValueTest::Xone(self.shapes_in_list(node, name, value)?),
            _ => return Ok(None),
        }))
    }

    fn iri(&self, node: Id, name: &str, value: Id) -> Result<Id> {
        if !self.statements.dictionary.is_iri(value) {
            return Err(self.statements.wrong_value(node, name, value, "an IRI"));
        }
        Ok(value)
    }

    fn number(&self, node: Id, name: &str, value: Id) -> Result<usize> {
        let number = self
            .statements
            .dictionary
            .typed_literal(value)
            .and_then(|literal| literal.value().parse().ok());
        number.ok_or_else(|| {
            self.statements.wrong_value(node, name, value, "a whole number, with no quotes")
        })
    }

    fn list(&self, node: Id, name: &str, value: Id) -> Result<Vec<Id>> {
        self.statements.members(value).ok_or_else(|| {
            self.statements.wrong_value(node, name, value, "a list in round brackets")
        })
    }

    fn shapes_in_list(&mut self, node: Id, name: &str, value: Id) -> Result<Vec<ShapeId>> {
        self.list(node, name, value)?
            .into_iter()
            .map(|member| self.inner_shape(node, name, member))
            .collect()
    }

    fn node_kind(&self, node: Id, value: Id) -> Result<NodeKind> {
        match self.statements.dictionary.text(value).strip_prefix(SH) {
            Some(
                kind @ ("IRI" | "BlankNode" | "Literal" | "BlankNodeOrIRI" | "BlankNodeOrLiteral"
                | "IRIOrLiteral"),
            ) => Ok(NodeKind {
                allows_iri: kind.contains("IRI"),
                allows_blank_node: kind.contains("BlankNode"),
                allows_literal: kind.contains("Literal"),
            }),
            _ => Err(self.statements.wrong_value(
                node,
                "nodeKind",
                value,
                "a kind such as sh:IRI or sh:Literal",
            )),
        }
    }

    fn pattern(&self, node: Id, text: Id) -> Result<ValueTest> {
        let dictionary = self.statements.dictionary;
        let flags =
            self.statements.value(node, "flags")?.map_or("", |flags| dictionary.text(flags));
        let refusal = |cause: String| {
            self.statements
                .refusal(node, &format!("has a sh:pattern that is not supported: {cause}"))
        };
        let mut pattern = xpath_regex::pattern(dictionary.text(text), flags).map_err(refusal)?;
        if flags.contains('q') {
            pattern = regex::escape(&pattern);
        }
        let regex = RegexBuilder::new(&pattern)
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(flags.contains('s'))
            .ignore_whitespace(flags.contains('x') && !flags.contains('q'))
            .build();
        Ok(ValueTest::Pattern { text, regex: regex.map_err(|error| refusal(error.to_string()))? })
    }

    /// Returns the properties that a closed shape allows.
    fn allowed_properties(&self, node: Id) -> Result<Vec<Id>> {
        let statements = self.statements;
        let shapes = statements.values(node, "property").into_iter();
        let mut allowed = Vec::from_iter(shapes.flat_map(|shape| statements.values(shape, "path")));
        for list in statements.values(node, "ignoredProperties") {
            allowed.extend(self.list(node, "ignoredProperties", list)?);
        }
        Ok(allowed)
    }

    fn qualified(&mut self, node: Id, name: &str, value: Id) -> Result<Option<Constraint>> {
        const SHAPE: &str = "qualifiedValueShape";
        let statements = self.statements;
        let Some(own) = statements.value(node, SHAPE)? else { return Ok(None) };
        let mut siblings = Vec::new();
        if statements.is_on(node, "qualifiedValueShapesDisjoint")? {
            let parents = statements.subjects("property", node).into_iter();
            let properties = parents.flat_map(|parent| statements.values(parent, "property"));
            for sibling in properties
                .flat_map(|property| statements.values(property, SHAPE))
                .filter(|&other| other != own)
            {
                siblings.push(self.inner_shape(node, SHAPE, sibling)?);
            }
        }
        let count = self.number(node, name, value)?;
        Ok(Some(Constraint::Qualified {
            bound: bound_of(name),
            count,
            shape: self.inner_shape(node, SHAPE, own)?,
            siblings,
        }))
    }

    /// Reads a `path` of the shape of a `node`.
    fn path(&self, node: Id, path: Id, depth: usize) -> Result<Path> {
        let statements = self.statements;
        if statements.dictionary.is_iri(path) {
            return Ok(Path::Property(path));
        }
        let refusal =
            || statements.wrong_value(node, "path", path, "a property or one of SHACL's paths");
        if depth > DEEPEST_PATH {
            return Err(refusal());
        }
        let paths = |list| -> Result<Vec<Path>> {
            let members = statements.members(list).ok_or_else(refusal)?;
            members.into_iter().map(|member| self.path(node, member, depth + 1)).collect()
        };
        if statements.members(path).is_some() {
            return Ok(Path::Sequence(paths(path)?));
        }
        for triple in statements.graph.all.graph.about(path).iter() {
            let around = match statements.dictionary.text(triple.predicate).strip_prefix(SH) {
                Some("alternativePath") => return Ok(Path::Alternative(paths(triple.object)?)),
                Some("inversePath") => Path::Inverse,
                Some("zeroOrMorePath") => Path::ZeroOrMore,
                Some("oneOrMorePath") => Path::OneOrMore,
                Some("zeroOrOnePath") => Path::ZeroOrOne,
                _ => continue,
            };
            return Ok(around(Box::new(self.path(node, triple.object, depth + 1)?)));
        }
        Err(refusal())
    }
}

fn bound_of(name: &str) -> Bound {
    if name.starts_with("min") || name.contains("Min") { Bound::Min } else { Bound::Max }
}
