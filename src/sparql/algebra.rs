//! What queries and updates share: the parser's set-up, and walks over their patterns.

use super::QueryError;
use crate::limits::NESTING;
use crate::rdf::Prefixes;
use crate::rdf::sparql_text::nesting;
use oxigraph::model::NamedNode;
use spargebra::SparqlParser;
use spargebra::algebra::GraphPattern;
use spargebra::term::NamedNodePattern;

/// What a text need not declare.
#[derive(Clone, Copy)]
pub struct Prologue<'a> {
    pub prefixes: &'a Prefixes,
    pub base: Option<&'a str>,
}

impl<'a> From<&'a Prefixes> for Prologue<'a> {
    fn from(prefixes: &'a Prefixes) -> Self {
        Self { prefixes, base: None }
    }
}

impl Prologue<'_> {
    pub(super) fn parser_for(self, text: &str) -> Result<SparqlParser, QueryError> {
        NESTING.admit(nesting(text))?;
        let parser =
            self.base.into_iter().try_fold(SparqlParser::new(), SparqlParser::with_base_iri);
        let mut used = self.prefixes.iter().filter(|(name, _)| text.contains(name));
        parser
            .and_then(|parser| {
                used.try_fold(parser, |parser, (name, iri)| parser.with_prefix(name, iri))
            })
            .map_err(|error| QueryError::Invalid(error.to_string()))
    }
}

pub fn refuse_service(root: &mut GraphPattern) -> Result<(), QueryError> {
    let mut has_service = false;
    visit(root, |pattern| has_service |= matches!(pattern, GraphPattern::Service { .. }));
    if has_service { Err(QueryError::service()) } else { Ok(()) }
}

/// The engine evaluates `GRAPH ?g` by making `?g` a variable of each triple pattern, which
/// goes wrong around subqueries and `MINUS`. Those get one branch for each graph instead.
pub fn expand_graph_variables(root: &mut GraphPattern, graphs: &[NamedNode]) {
    use GraphPattern as P;
    visit(root, |pattern| {
        let P::Graph { name: NamedNodePattern::Variable(variable), inner } = pattern else {
            return;
        };
        let mut is_affected = false;
        visit(inner, |part| is_affected |= matches!(part, P::Project { .. } | P::Minus { .. }));
        if !is_affected {
            return;
        }
        let values = |bindings| P::Values { variables: vec![variable.clone()], bindings };
        let branches = graphs.iter().map(|graph| P::Join {
            left: Box::new(values(vec![vec![Some(graph.clone().into())]])),
            right: Box::new(P::Graph { name: graph.clone().into(), inner: inner.clone() }),
        });
        let union = |left, right| P::Union { left: Box::new(left), right: Box::new(right) };
        *pattern = branches.fold(values(Vec::new()), union);
    });
}

/// Visits every pattern but those inside `EXISTS`, each before its parts.
pub fn visit(root: &mut GraphPattern, mut visitor: impl FnMut(&mut GraphPattern)) {
    use GraphPattern as P;
    let mut pending = vec![root];
    while let Some(pattern) = pending.pop() {
        visitor(pattern);
        match pattern {
            P::Bgp { .. } | P::Path { .. } | P::Values { .. } => {}
            P::Join { left, right }
            | P::LeftJoin { left, right, .. }
            | P::Lateral { left, right }
            | P::Union { left, right }
            | P::Minus { left, right } => pending.extend([&mut **left, &mut **right]),
            P::Filter { inner, .. }
            | P::Graph { inner, .. }
            | P::Extend { inner, .. }
            | P::OrderBy { inner, .. }
            | P::Project { inner, .. }
            | P::Distinct { inner }
            | P::Reduced { inner }
            | P::Slice { inner, .. }
            | P::Group { inner, .. }
            | P::Service { inner, .. } => pending.push(inner),
        }
    }
}
