//! Queries in which some variables are given their values beforehand, as appendix A of SHACL defines it.

use super::algebra::visit;
use super::in_memory::{BLANK_NODE, Bindings, InMemory};
use super::{Query, QueryError};
use oxigraph::model::{NamedNode, TermRef, Variable};
use spargebra::algebra::GraphPattern;
use spargebra::term::GroundTerm;

/// A `SELECT` or `ASK` query whose variables can be pre-bound.
#[derive(Debug, Clone)]
pub struct PreBoundQuery(Query);

impl PreBoundQuery {
    /// Fails, with the name of the construct, if pre-binding has no meaning in the query. A subquery must return the
    /// `required` variables, and need not return the `optional` ones.
    pub fn new(mut query: Query, required: &[&str], optional: &[&str]) -> Result<Self, String> {
        if query.gives_graph() {
            return Err("it must be a SELECT or ASK query".to_owned());
        }
        super::rule_faults::check_patterns(&mut query)?;
        super::rule_faults::check_properties(&mut query)?;
        if query.dataset_mut().is_some() {
            return Err("the data is a graph with no name, so take out FROM".to_owned());
        }
        let mut fault = None;
        // The last projection to be visited is that of the query itself.
        let mut lacking = Vec::new();
        visit(query.pattern_mut(), &mut |pattern| match pattern {
            GraphPattern::Minus { .. } => {
                fault = Some("SHACL does not allow MINUS; use FILTER NOT EXISTS".to_owned())
            }
            GraphPattern::Values { .. } => {
                fault = Some("SHACL does not allow VALUES; use FILTER with IN".to_owned())
            }
            GraphPattern::Extend { variable, .. }
                if required.iter().chain(optional).any(|name| *name == variable.as_str()) =>
            {
                fault = Some(format!(
                    "SHACL does not allow AS {variable}, because that variable has its value already"
                ));
            }
            GraphPattern::Project { variables, .. } => {
                let is_returned =
                    |name: &str| variables.iter().any(|variable| variable.as_str() == name);
                lacking.push(required.iter().find(|name| !is_returned(name)));
            }
            _ => {}
        });
        lacking.pop();
        if let Some(name) = lacking.into_iter().flatten().next() {
            return Err(format!("SHACL wants each subquery to return ${name}"));
        }
        super::engine_workarounds::rewrite_concatenations(query.pattern_mut());
        fault.map_or(Ok(Self(query)), Err)
    }

    pub fn is_ask(&self) -> bool {
        matches!(self.0.algebra, spargebra::Query::Ask { .. })
    }

    /// Returns the query's solutions when the variables have these `values`. An `ASK` has one solution if it is true.
    pub fn solutions(
        &self,
        graphs: &InMemory<'_>,
        values: &[(&str, TermRef<'_>)],
    ) -> Result<Vec<Bindings>, QueryError> {
        let row = GraphPattern::Values {
            variables: values.iter().map(|(name, _)| Variable::new_unchecked(*name)).collect(),
            bindings: vec![values.iter().map(|(_, value)| Some(ground(*value))).collect()],
        };
        let mut query = self.0.clone();
        visit(query.pattern_mut(), &mut |pattern| {
            if matches!(
                pattern,
                GraphPattern::Bgp { .. } | GraphPattern::Path { .. } | GraphPattern::Graph { .. }
            ) {
                *pattern = GraphPattern::Join {
                    left: Box::new(row.clone()),
                    right: Box::new(std::mem::take(pattern)),
                };
            }
        });
        let solutions = graphs.solutions(&query.algebra)?.unwrap_or_default();
        graphs
            .patterns
            .fault()
            .map_or(Ok(solutions), |cause| Err(QueryError::Invalid(cause.to_owned())))
    }
}

fn ground(term: TermRef<'_>) -> GroundTerm {
    match term {
        TermRef::NamedNode(iri) => iri.into_owned().into(),
        TermRef::Literal(literal) => literal.into_owned().into(),
        TermRef::BlankNode(node) => {
            NamedNode::new_unchecked(format!("{BLANK_NODE}{}", node.as_str())).into()
        }
    }
}
