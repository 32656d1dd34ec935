//! Takes a filter's condition apart into its conjuncts, which are the conditions joined by `&&`.

use oxigraph::model::{NamedNode, Variable};
use spargebra::algebra::Expression as E;

/// Splits `a && b && c` into `a`, `b` and `c`. An expression that is not an `&&` is returned as the
/// only item.
pub fn conjuncts(expression: &E) -> Vec<&E> {
    let mut pending = vec![expression];
    let mut found = Vec::new();
    while let Some(expression) = pending.pop() {
        match expression {
            E::And(left, right) => pending.extend([&**right, left]),
            _ => found.push(expression),
        }
    }
    found
}

/// Returns each variable that a condition restricts to a list of IRIs, together with those IRIs.
/// Examples are `?x = :a` and `?x IN (:a, :b)`.
pub fn listed_iris(condition: &E) -> impl Iterator<Item = (&Variable, Vec<&NamedNode>)> {
    conjuncts(condition).into_iter().filter_map(|conjunct| {
        let (variable, list) = match conjunct {
            E::Equal(a, b) | E::SameTerm(a, b) if matches!(**b, E::Variable(_)) => {
                (b, std::slice::from_ref(&**a))
            }
            E::Equal(a, b) | E::SameTerm(a, b) => (a, std::slice::from_ref(&**b)),
            E::In(a, list) => (a, &list[..]),
            _ => return None,
        };
        let E::Variable(variable) = &**variable else { return None };
        let iris =
            list.iter().map(|item| if let E::NamedNode(iri) = item { Some(iri) } else { None });
        let mut iris: Vec<&NamedNode> = iris.collect::<Option<_>>()?;
        iris.sort_unstable();
        iris.dedup();
        Some((variable, iris))
    })
}
