//! What queries and updates share: the parser's set-up, and walks over their patterns.

use super::QueryError;
use crate::limits::{Exceeded, NESTING};
use crate::rdf::{Iri, Prefixes};
use crate::read::ReadError;
use crate::read::brackets::{Brackets, too_deep};
use crate::read::sparql_text::{explain, on_deep_stack};
use oxigraph::model::IriParseError;
use spargebra::SparqlParser;
use spargebra::algebra::{
    AggregateExpression, Expression, GraphPattern, OrderExpression, QueryDataset,
};
use std::path::Path;

/// A query or an update with about this many colons or more is parsed with every known prefix
/// declared. Searching such a text for the prefixes that it uses would save no time.
const COLONS: usize = 64;

/// The graphs that a request names in the SPARQL protocol's parameters, in place of `FROM` or
/// `USING`.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct ProtocolDataset {
    pub default: Vec<Iri>,
    pub named: Vec<Iri>,
}

impl From<ProtocolDataset> for QueryDataset {
    fn from(dataset: ProtocolDataset) -> Self {
        let nodes = |iris: Vec<Iri>| iris.into_iter().map(Into::into).collect();
        Self { default: nodes(dataset.default), named: Some(nodes(dataset.named)) }
    }
}

/// The prefixes and the base IRI that a query or an update may use without declaring them.
#[derive(Clone, Copy)]
pub struct Prologue<'a> {
    pub prefixes: &'a Prefixes,
    pub base: Option<&'a Iri>,
}

impl<'a> From<&'a Prefixes> for Prologue<'a> {
    fn from(prefixes: &'a Prefixes) -> Self {
        Self { prefixes, base: None }
    }
}

impl Prologue<'_> {
    /// Checks that a text is a valid query or a valid update. Only the syntax is checked, so a text
    /// that the registry would refuse to run, such as one with `SERVICE`, still passes.
    pub fn check_syntax(self, file: &Path, text: &str) -> Result<(), ReadError> {
        let parser = self.parser_for(text).map_err(|error| ReadError::new(file, error))?;
        let fault = on_deep_stack(|| {
            let as_query = parser.clone().parse_query(text).err()?;
            let as_update = parser.parse_update(text).err()?;
            let is_update = text.split_whitespace().any(|word| {
                ["INSERT", "DELETE"].iter().any(|form| form.eq_ignore_ascii_case(word))
            });
            let error = if is_update { as_update } else { as_query };
            Some(error.to_string())
        });
        match fault.map_err(|error| ReadError::io(file, &error))? {
            Some(message) => Err(explain(file, text, &message, self.prefixes)),
            None => Ok(()),
        }
    }

    /// Returns a parser that knows the base IRI and the prefixes that `text` may use. Fails if the
    /// text nests too deeply to be parsed safely.
    pub(super) fn parser_for(self, text: &str) -> Result<SparqlParser, QueryError> {
        if too_deep(text, Brackets::Sparql).is_some() {
            return Err(Exceeded(NESTING).into());
        }
        let invalid = |error: IriParseError| QueryError::Invalid(error.to_string());
        let mut parser = SparqlParser::new();
        if let Some(base) = self.base {
            parser = parser.with_base_iri(base.as_str()).map_err(invalid)?;
        }
        // Declaring every known prefix costs more than parsing a short query. So a prefix is
        // declared only if its name appears before a colon in the text.
        let before_colons: Vec<&str> = text.split(':').take(COLONS).collect();
        let is_used = |name: &str| {
            before_colons.len() == COLONS || before_colons.iter().any(|part| part.ends_with(name))
        };
        for (name, iri) in self.prefixes.iter() {
            if is_used(name) {
                parser = parser.with_prefix(name, iri).map_err(invalid)?;
            }
        }
        Ok(parser)
    }
}

pub fn refuse_service(root: &mut GraphPattern) -> Result<(), QueryError> {
    let mut has_service = false;
    visit(root, &mut |pattern| has_service |= matches!(pattern, GraphPattern::Service { .. }));
    if has_service { Err(QueryError::service()) } else { Ok(()) }
}

/// Calls `visitor` on every pattern, including those inside `EXISTS`. Each pattern is visited after
/// its parts.
pub fn visit(pattern: &mut GraphPattern, visitor: &mut dyn FnMut(&mut GraphPattern)) {
    use GraphPattern as P;
    let expressions: Vec<&mut Expression> = match pattern {
        P::Filter { expr: expression, .. } | P::Extend { expression, .. } => vec![expression],
        P::LeftJoin { expression, .. } => expression.iter_mut().collect(),
        P::OrderBy { expression, .. } => expression
            .iter_mut()
            .map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key)
            .collect(),
        P::Group { aggregates, .. } => (aggregates.iter_mut())
            .filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            })
            .collect(),
        _ => Vec::new(),
    };
    visit_within(expressions, visitor);
    match pattern {
        P::Bgp { .. } | P::Path { .. } | P::Values { .. } => {}
        P::Join { left, right }
        | P::LeftJoin { left, right, .. }
        | P::Lateral { left, right }
        | P::Union { left, right }
        | P::Minus { left, right } => {
            visit(left, visitor);
            visit(right, visitor);
        }
        P::Filter { inner, .. }
        | P::Graph { inner, .. }
        | P::Extend { inner, .. }
        | P::OrderBy { inner, .. }
        | P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. }
        | P::Group { inner, .. }
        | P::Service { inner, .. } => visit(inner, visitor),
    }
    visitor(pattern);
}

/// Visits the patterns of all the `EXISTS` tests in some expressions.
fn visit_within(mut pending: Vec<&mut Expression>, visitor: &mut dyn FnMut(&mut GraphPattern)) {
    while let Some(expression) = pending.pop() {
        match expression {
            Expression::Exists(pattern) => visit(pattern, visitor),
            _ => pending.extend(operands_mut(expression)),
        }
    }
}

/// Returns the operands of a SPARQL expression. This is a macro so that the same code serves for a
/// shared reference and for a mutable one.
macro_rules! operands_of {
    ($expression:expr) => {{
        use Expression as E;
        match $expression {
            E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => vec![],
            E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => vec![a],
            E::Or(a, b)
            | E::And(a, b)
            | E::Equal(a, b)
            | E::SameTerm(a, b)
            | E::Greater(a, b)
            | E::GreaterOrEqual(a, b)
            | E::Less(a, b)
            | E::LessOrEqual(a, b)
            | E::Add(a, b)
            | E::Subtract(a, b)
            | E::Multiply(a, b)
            | E::Divide(a, b) => vec![a, b],
            E::If(a, b, c) => vec![a, b, c],
            E::In(a, list) => {
                let mut operands = Vec::from_iter(list);
                operands.push(a);
                operands
            }
            E::Coalesce(list) | E::FunctionCall(_, list) => Vec::from_iter(list),
        }
    }};
}

pub fn operands(expression: &Expression) -> Vec<&Expression> {
    operands_of!(expression)
}

pub fn operands_mut(expression: &mut Expression) -> Vec<&mut Expression> {
    operands_of!(expression)
}
