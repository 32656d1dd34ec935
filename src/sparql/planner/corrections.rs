//! Corrects an expression where Oxigraph's engine would not give what SPARQL 1.1 defines.
//!
//! Most corrections wrap an operand in a custom function, which replaces the operand with a term
//! that the engine handles correctly.

use super::numbers::Number;
use super::xpath_regex;
use crate::sparql::QueryError;
use crate::sparql::algebra::operands_mut;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNode, Term};
use spareval::{ExpressionTerm, QueryEvaluator};
use spargebra::algebra::{Expression as E, Function as Builtin};
use std::sync::LazyLock;

/// A custom SPARQL function that [`correct`] inserts into an expression, to work around a fault of
/// Oxigraph's engine.
#[derive(Clone, Copy)]
struct Helper {
    iri: &'static str,
    evaluate: fn(&[Term]) -> Option<Term>,
}

const TRUTH: Helper = Helper { iri: "urn:verbarium:truth", evaluate: truth };
const ORDERABLE: Helper = Helper { iri: "urn:verbarium:orderable", evaluate: orderable };
const PRODUCT: Helper = Helper { iri: "urn:verbarium:product", evaluate: product };
const QUOTIENT: Helper = Helper { iri: "urn:verbarium:quotient", evaluate: quotient };
const PATTERN: Helper = Helper { iri: "urn:verbarium:pattern", evaluate: pattern };
const REPLACEMENT: Helper = Helper { iri: "urn:verbarium:replacement", evaluate: replacement };

/// Oxigraph's engine, extended with the custom functions that [`correct`] inserts into expressions.
pub static ENGINE: LazyLock<QueryEvaluator> = LazyLock::new(|| {
    let mut engine = QueryEvaluator::new().without_optimizations();
    for helper in [TRUTH, ORDERABLE, PRODUCT, QUOTIENT, PATTERN, REPLACEMENT] {
        engine = engine.with_custom_function(NamedNode::new_unchecked(helper.iri), helper.evaluate);
    }
    engine
});

impl Helper {
    fn call(self, arguments: Vec<E>) -> E {
        E::FunctionCall(Builtin::Custom(NamedNode::new_unchecked(self.iri)), arguments)
    }

    /// Replaces `operand` with a call of this custom function. The call's arguments are the old
    /// operand, followed by `more`.
    fn wrap(self, operand: &mut E, more: &[E]) {
        let arguments = [take(operand)].into_iter().chain(more.iter().cloned());
        *operand = self.call(arguments.collect());
    }
}

/// Rewrites an expression and all of its operands in place, so that Oxigraph's engine evaluates
/// them as SPARQL 1.1 defines. Fails if there is a regular expression that the engine cannot run.
pub fn correct(root: &mut E) -> Result<(), QueryError> {
    let mut pending = vec![root];
    while let Some(expression) = pending.pop() {
        correct_operator(expression)?;
        pending.extend(operands_mut(expression));
    }
    Ok(())
}

fn correct_operator(expression: &mut E) -> Result<(), QueryError> {
    match expression {
        E::In(_, list) if list.is_empty() => *expression = Literal::from(false).into(),
        E::Multiply(a, b) => *expression = PRODUCT.call(vec![take(a), take(b)]),
        E::Divide(a, b) => *expression = QUOTIENT.call(vec![take(a), take(b)]),
        E::If(condition, ..) | E::Not(condition) => correct_condition(condition),
        E::And(a, b) | E::Or(a, b) => {
            correct_condition(a);
            correct_condition(b);
        }
        E::Less(a, b) | E::LessOrEqual(a, b) | E::Greater(a, b) | E::GreaterOrEqual(a, b) => {
            ORDERABLE.wrap(a, &[]);
            ORDERABLE.wrap(b, &[]);
        }
        E::FunctionCall(Builtin::Regex, arguments) => {
            if let [_, pattern, flags @ ..] = &mut arguments[..] {
                correct_pattern(pattern, flags)?;
            }
        }
        E::FunctionCall(Builtin::Replace, arguments) => {
            if let [_, pattern, replacement, flags @ ..] = &mut arguments[..] {
                REPLACEMENT.wrap(replacement, &[std::slice::from_ref(pattern), flags].concat());
                correct_pattern(pattern, flags)?;
            }
        }
        _ => {}
    }
    Ok(())
}

fn correct_condition(condition: &mut E) {
    let is_a_test = matches!(
        condition,
        E::And(..)
            | E::Or(..)
            | E::Not(_)
            | E::Equal(..)
            | E::In(..)
            | E::Bound(_)
            | E::FunctionCall(Builtin::Regex | Builtin::Contains | Builtin::LangMatches, _)
    );
    if !is_a_test {
        TRUTH.wrap(condition, &[]);
    }
}

/// Translates a regular expression from XPath's syntax into the engine's. A constant one is
/// translated now, so that the engine compiles it only once. Any other is translated each time it
/// is evaluated.
fn correct_pattern(pattern: &mut E, flags: &[E]) -> Result<(), QueryError> {
    let constant_flags = match flags {
        [] => Some(""),
        [E::Literal(flags)] => Some(flags.value()),
        _ => None,
    };
    match (&mut *pattern, constant_flags) {
        (E::Literal(text), Some(flags)) if text.datatype() == xsd::STRING => {
            *text = xpath_regex::pattern(text.value(), flags).map_err(QueryError::Invalid)?.into();
        }
        _ => PATTERN.wrap(pattern, flags),
    }
    Ok(())
}

fn take(operand: &mut E) -> E {
    std::mem::replace(operand, Literal::from(false).into())
}

/// Replaces a literal with its effective boolean value, if SPARQL defines one but the engine does
/// not know it. For example, a text with a language tag is true unless it is empty.
fn truth(arguments: &[Term]) -> Option<Term> {
    let term = arguments.first()?;
    let truth = match ExpressionTerm::from(term.clone()) {
        ExpressionTerm::LangStringLiteral { value, .. } => !value.is_empty(),
        ExpressionTerm::OtherTypedLiteral { datatype, .. } if datatype == xsd::BOOLEAN => false,
        ref other @ ExpressionTerm::OtherTypedLiteral { ref datatype, .. }
            if Number::is_type(datatype.as_ref()) =>
        {
            Number::of(other).is_some()
        }
        _ => return Some(term.clone()),
    };
    Some(Literal::from(truth).into())
}

/// Replaces a boolean or a very long number, which the engine cannot compare with `<`, with a term
/// that it can compare.
fn orderable(arguments: &[Term]) -> Option<Term> {
    let term = arguments.first()?;
    let needs_help = |datatype| datatype == xsd::BOOLEAN || Number::is_type(datatype);
    if !matches!(term, Term::Literal(literal) if needs_help(literal.datatype())) {
        return Some(term.clone());
    }
    let literal = match ExpressionTerm::from(term.clone()) {
        // Oxigraph's engine cannot compare booleans with `<`. So false and true become the
        // `xsd:gDay` values for the first and the second day of a month. Like booleans, these can
        // be compared with each other, but not with numbers or texts.
        ExpressionTerm::BooleanLiteral(truth) => {
            Literal::new_typed_literal(if truth.into() { "---02" } else { "---01" }, xsd::G_DAY)
        }
        number => Number::of(&number)?.literal(),
    };
    Some(literal.into())
}

fn product(arguments: &[Term]) -> Option<Term> {
    let [a, b] = numbers(arguments)?;
    Some(a.times(b)?.literal().into())
}

fn quotient(arguments: &[Term]) -> Option<Term> {
    let [a, b] = numbers(arguments)?;
    Some(a.divided_by(b)?.literal().into())
}

fn numbers(arguments: &[Term]) -> Option<[Number; 2]> {
    let number = |at: usize| Number::of(&arguments.get(at)?.clone().into());
    Some([number(0)?, number(1)?])
}

/// Translates a regular expression from XPath's syntax into the `regex` crate's, while the query
/// runs. The arguments are the regular expression and, optionally, its flags.
fn pattern(arguments: &[Term]) -> Option<Term> {
    let flags = string(arguments, 1).unwrap_or_default();
    // An invalid regular expression makes the result unbound, as any error in a function does.
    let translated = xpath_regex::pattern(string(arguments, 0)?, flags).ok()?;
    Some(Literal::from(translated).into())
}

/// Translates the replacement text of `REPLACE` from XPath's syntax into the `regex` crate's. The
/// arguments are the replacement, the regular expression and, optionally, the flags.
fn replacement(arguments: &[Term]) -> Option<Term> {
    let flags = string(arguments, 2).unwrap_or_default();
    let translated = xpath_regex::replacement(string(arguments, 0)?, string(arguments, 1)?, flags);
    Some(Literal::from(translated).into())
}

fn string(arguments: &[Term], position: usize) -> Option<&str> {
    match arguments.get(position)? {
        Term::Literal(literal) if literal.datatype() == xsd::STRING => Some(literal.value()),
        _ => None,
    }
}
