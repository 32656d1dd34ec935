//! The constraints of SHACL-SPARQL: `sh:sparql`, and constraint components that a file defines.

use super::path::{Direction, Path};
use super::shapes_graph::Statements;
use crate::rdf::well_known::IMPORTS;
use crate::rdf::{Id, last_segment};
use crate::read::ReadError;
use crate::sparql::{PreBoundQuery, Query, QueryError};

type Result<T> = std::result::Result<T, ReadError>;

#[derive(Debug)]
pub struct QueryConstraint {
    /// A `SELECT` gives the faults of a focus node. An `ASK` says whether one value is right.
    pub query: PreBoundQuery,
    /// The value of `sh:sparql`, or else the constraint component.
    pub source: Id,
    /// The name and the value of each of the component's parameters that the shape gives.
    pub parameters: Vec<(String, Id)>,
    /// Templates for the message, in which `{$name}` or `{?name}` stands for a variable's value.
    pub messages: Vec<Id>,
}

/// A constraint component that a file defines.
pub struct Component {
    node: Id,
    /// The property of each parameter, and whether it is optional.
    parameters: Vec<(Id, bool)>,
}

pub fn components(statements: Statements<'_>) -> Result<Vec<Component>> {
    let mut components = Vec::new();
    for node in statements.instances(statements.id("ConstraintComponent")) {
        // A copy of SHACL's own vocabulary describes the components of SHACL Core.
        if statements.dictionary.is_in(node, super::SH) {
            continue;
        }
        let mut parameters = Vec::new();
        for parameter in statements.values(node, "parameter") {
            let property = statements.value(parameter, "path")?;
            let property = property
                .ok_or_else(|| statements.refusal(node, "has a parameter with no sh:path"))?;
            parameters.push((property, statements.is_on(parameter, "optional")?));
        }
        if parameters.iter().all(|&(_, is_optional)| is_optional) {
            return Err(statements.refusal(node, "needs a sh:parameter that is not optional"));
        }
        components.push(Component { node, parameters });
    }
    Ok(components)
}

/// Returns the constraints that queries give a `shape`.
pub fn constraints(
    statements: Statements<'_>,
    components: &[Component],
    shape: Id,
    path: Option<&Path>,
) -> Result<Vec<QueryConstraint>> {
    let mut constraints = Vec::new();
    for source in statements.values(shape, "sparql") {
        if !statements.is_on(source, "deactivated")? {
            let query = query_of(statements, source, path, &[])?;
            constraints.push(QueryConstraint {
                query,
                source,
                parameters: Vec::new(),
                messages: statements.values(source, "message"),
            });
        }
    }
    for component in components {
        for parameters in component.arguments(statements, shape) {
            let own_kind = if path.is_some() { "propertyValidator" } else { "nodeValidator" };
            let validators = [own_kind, "validator"]
                .map(|kind| statements.values(component.node, kind))
                .concat();
            let Some(&validator) = validators.first() else {
                let cause = format!(
                    "uses {}, which has neither a sh:validator nor a sh:{own_kind}",
                    statements.name(component.node)
                );
                return Err(statements.refusal(shape, &cause));
            };
            let names = Vec::from_iter(parameters.iter().map(|(name, _)| name.as_str()));
            let query = query_of(statements, validator, path, &names)?;
            let mut messages = statements.values(validator, "message");
            if messages.is_empty() {
                messages = statements.values(component.node, "message");
            }
            constraints.push(QueryConstraint {
                query,
                source: component.node,
                parameters,
                messages,
            });
        }
    }
    Ok(constraints)
}

impl Component {
    /// Returns each combination of values that a shape gives the parameters. There is none if it lacks a mandatory one.
    fn arguments(&self, statements: Statements<'_>, shape: Id) -> Vec<Vec<(String, Id)>> {
        let mut combinations = vec![Vec::new()];
        for &(property, is_optional) in &self.parameters {
            let values = statements.objects(shape, property);
            if values.is_empty() && is_optional {
                continue;
            }
            let name = last_segment(statements.dictionary.text(property));
            let mut longer = Vec::new();
            for combination in combinations {
                longer.extend(
                    values
                        .iter()
                        .map(|&value| [&combination[..], &[(name.to_owned(), value)]].concat()),
                );
            }
            combinations = longer;
        }
        combinations
    }
}

/// Parses the query of a constraint or a validator, for a shape that has this `path` and these `parameters`.
fn query_of(
    statements: Statements<'_>,
    node: Id,
    path: Option<&Path>,
    parameters: &[&str],
) -> Result<PreBoundQuery> {
    let dictionary = statements.dictionary;
    let ask = statements.value(node, "ask")?;
    let text = statements
        .value(node, "select")?
        .or(ask)
        .ok_or_else(|| statements.refusal(node, "has no sh:select"))?;
    let mut text = dictionary.text(text).to_owned();
    if let Some(path) = path {
        text = text.replace(
            "$PATH",
            &path.written(&|property| format!("<{}>", dictionary.text(property))),
        );
    }
    let (file, _, of_file) = &statements.graph.files[statements.file_of(node)];
    let prefixes = of_file.overridden_by(declared_prefixes(statements, node));
    let refusal = |cause: String| {
        statements.refusal(node, &format!("has a query that cannot be run: {cause}"))
    };
    let query =
        Query::parse_file(&file.path, &text, (&prefixes).into()).map_err(|error| match error {
            QueryError::Syntax(error) => refusal(format!("in its {}", error.without_file())),
            other => refusal(other.to_string()),
        })?;
    let mut required = [&["this"], parameters].concat();
    required.extend(ask.map(|_| "value"));
    PreBoundQuery::new(query, &required, &["shapesGraph", "currentShape"]).map_err(refusal)
}

/// Returns the prefixes that `sh:prefixes` leads to.
fn declared_prefixes<'a>(statements: Statements<'a>, node: Id) -> Vec<(&'a str, &'a str)> {
    let owners = Path::Property(IMPORTS).repeat(
        &statements.graph.all,
        statements.values(node, "prefixes"),
        Direction::Forward,
    );
    let text = |declaration, name| {
        Some(statements.dictionary.text(*statements.values(declaration, name).first()?))
    };
    let declarations = owners.into_iter().flat_map(|owner| statements.values(owner, "declare"));
    declarations
        .filter_map(|declaration| text(declaration, "prefix").zip(text(declaration, "namespace")))
        .collect()
}
