//! Rewrites the property paths that SPARQL defines as joins and unions. For example, `?a :p/:q ?b`
//! becomes `?a :p _:m . _:m :q ?b`.
//!
//! A sequence (`/`) or an alternative (`|`) must give a solution for each way in which it matches
//! (SPARQL 1.1, section 18.4). Only `*`, `+` and `?` give each pair of subject and object just
//! once. The planner and Oxigraph's engine drop repeated pairs when they follow a path, so
//! sequences and alternatives must be rewritten first.

use super::algebra::visit;
use oxigraph::model::BlankNode;
use spargebra::algebra::{GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{TermPattern, TriplePattern};

pub fn expand(root: &mut GraphPattern) {
    visit(root, &mut |pattern| {
        if let GraphPattern::Path { subject, path, object } = pattern {
            *pattern = expanded(subject, path, object);
        }
    });
}

fn expanded(subject: &TermPattern, path: &Path, object: &TermPattern) -> GraphPattern {
    match path {
        Path::NamedNode(property) => GraphPattern::Bgp {
            patterns: vec![TriplePattern {
                subject: subject.clone(),
                predicate: property.clone().into(),
                object: object.clone(),
            }],
        },
        Path::Reverse(path) => expanded(object, path, subject),
        Path::Sequence(first, second) => {
            let middle = TermPattern::from(BlankNode::default());
            GraphPattern::Join {
                left: Box::new(expanded(subject, first, &middle)),
                right: Box::new(expanded(&middle, second, object)),
            }
        }
        Path::Alternative(one, other) => GraphPattern::Union {
            left: Box::new(expanded(subject, one, object)),
            right: Box::new(expanded(subject, other, object)),
        },
        _ => GraphPattern::Path {
            subject: subject.clone(),
            path: path.clone(),
            object: object.clone(),
        },
    }
}
