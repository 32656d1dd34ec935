//! The parts of an expression that the planner evaluates itself.

use super::flow::Flow;
use super::function::Function;
use super::values::{Value, ValueTable};
use super::variables::{Row, Slot};
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{Literal, Term, TermRef};
use spareval::ExpressionTerm as T;
use spargebra::algebra::{Expression, Function as Builtin};
use std::cmp::Ordering;

/// A SPARQL expression in the form that the planner evaluates. The operands of `Not`, `And` and
/// `Or` always evaluate to true, false or unbound.
pub enum Expr {
    Constant(Value),
    Variable(Slot),
    IsBound(Box<Expr>),
    /// One of the tests `isIRI`, `isBlank` and `isLiteral`.
    IsKind(Builtin, Box<Expr>),
    /// One of the tests `CONTAINS`, `STRSTARTS` and `STRENDS`, when the text to look for is a
    /// constant with no language tag.
    HasText(Builtin, Box<Expr>, String),
    Language(Box<Expr>),
    /// `STRDT`, with its text and its datatype. It is not left to the engine, which would rewrite
    /// the result in canonical form, such as `1` for the integer `01`.
    Typed(Box<[Expr; 2]>),
    Not(Box<Expr>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    /// A comparison, such as `a < b`, with its operands. The planner compares the commonest kinds
    /// of term itself. For other kinds it calls the [`Function`], which makes the same comparison
    /// in Oxigraph's engine.
    Compare(ComparisonOperator, Box<[Expr; 2]>, Box<Function>),
    /// An `EXISTS` test. The number is the index of its graph pattern in the `patterns` of the
    /// enclosing [`Computation`](super::tree::Computation).
    Exists(usize),
    Call(Box<Function>, Vec<Expr>),
}

/// Evaluates an `EXISTS` test. Given the index of a pattern and a row, it returns whether the
/// pattern has a solution that agrees with the row.
pub type ExistsTest<'a> = dyn FnMut(usize, &mut Row) -> Flow<bool> + 'a;

impl Expr {
    pub fn evaluate(
        &self,
        values: &ValueTable<'_>,
        row: &mut Row,
        exists: &mut ExistsTest<'_>,
    ) -> Flow<Value> {
        let mut value_of = |operand: &Self| match operand {
            Self::Variable(slot) => Ok(row[*slot]),
            _ => operand.evaluate(values, row, exists),
        };
        Ok(match self {
            Self::Constant(value) => *value,
            Self::Variable(slot) => row[*slot],
            Self::IsBound(operand) => value_of(operand)?.is_bound().into(),
            Self::IsKind(test, operand) => {
                let passes = values.with_term(value_of(operand)?, |term| match term {
                    TermRef::NamedNode(_) => matches!(test, Builtin::IsIri),
                    TermRef::BlankNode(_) => matches!(test, Builtin::IsBlank),
                    TermRef::Literal(_) => matches!(test, Builtin::IsLiteral),
                });
                passes?.map_or(Value::UNBOUND, Value::from)
            }
            Self::HasText(test, operand, wanted) => {
                let passes = values.with_term(value_of(operand)?, |term| {
                    let text = string_of(term)?;
                    Some(match test {
                        Builtin::StrStarts => text.starts_with(wanted),
                        Builtin::StrEnds => text.ends_with(wanted),
                        _ => text.contains(wanted),
                    })
                });
                passes?.flatten().map_or(Value::UNBOUND, Value::from)
            }
            Self::Language(operand) => {
                let language = values.with_term(value_of(operand)?, |term| match term {
                    TermRef::Literal(literal) => {
                        Some(Literal::from(literal.language().unwrap_or_default()))
                    }
                    _ => None,
                });
                language?.flatten().map_or(Value::UNBOUND, |language| values.computed(language))
            }
            Self::Typed(operands) => {
                let text = values.term(value_of(&operands[0])?)?;
                match (text, values.term(value_of(&operands[1])?)?) {
                    (Some(Term::Literal(text)), Some(Term::NamedNode(datatype)))
                        if text.datatype() == xsd::STRING && datatype != rdf::LANG_STRING =>
                    {
                        values.computed(Literal::new_typed_literal(text.value(), datatype))
                    }
                    _ => Value::UNBOUND,
                }
            }
            Self::Not(operand) => match value_of(operand)? {
                Value::UNBOUND => Value::UNBOUND,
                truth => (truth == Value::FALSE).into(),
            },
            Self::And(operands) | Self::Or(operands) => {
                // A true operand decides `||` and a false one decides `&&`, even if the other
                // operand fails.
                let decisive = Value::from(matches!(self, Self::Or(_)));
                let first = value_of(&operands[0])?;
                let second = if first == decisive { first } else { value_of(&operands[1])? };
                if second == decisive || first.is_bound() { second } else { Value::UNBOUND }
            }
            Self::Compare(comparison, operands, general) => {
                let operands = [value_of(&operands[0])?, value_of(&operands[1])?];
                let parsed = values.parsed(operands[0])?.zip(values.parsed(operands[1])?);
                match parsed.map(|(a, b)| comparison.of_usual_terms(&a, &b)) {
                    None => Value::UNBOUND,
                    Some(Some(truth)) => truth.into(),
                    Some(None) => general.call(values, &operands)?,
                }
            }
            Self::Exists(number) => exists(*number, row)?.into(),
            Self::Call(function, arguments) => match &arguments[..] {
                [only] => function.call(values, &[value_of(only)?])?,
                all => {
                    function.call(values, &all.iter().map(value_of).collect::<Flow<Vec<_>>>()?)?
                }
            },
        })
    }
}

/// Returns the text of a string, with or without a language.
pub fn string_of(term: TermRef<'_>) -> Option<&str> {
    let TermRef::Literal(literal) = term else { return None };
    (literal.language().is_some() || literal.datatype() == xsd::STRING).then(|| literal.value())
}

#[derive(Debug, Clone, Copy)]
pub enum ComparisonOperator {
    Equal,
    Less,
    LessOrEqual,
}

impl ComparisonOperator {
    /// Recognises a comparison, and returns its operator and operands. `a > b` is returned as
    /// `b < a`, and `a >= b` as `b <= a`.
    pub fn of(expression: &Expression) -> Option<(Self, [&Expression; 2])> {
        use Expression as E;
        Some(match expression {
            E::Equal(a, b) => (Self::Equal, [a, b]),
            E::Less(a, b) | E::Greater(b, a) => (Self::Less, [a, b]),
            E::LessOrEqual(a, b) | E::GreaterOrEqual(b, a) => (Self::LessOrEqual, [a, b]),
            _ => return None,
        })
    }

    /// Returns this comparison as an expression over the first two arguments of a [`Function`],
    /// such as `?a0 < ?a1`.
    pub fn of_arguments(self) -> Expression {
        let [a, b] = [0, 1].map(|number| Box::new(Function::argument(number).into()));
        match self {
            Self::Equal => Expression::Equal(a, b),
            Self::Less => Expression::Less(a, b),
            Self::LessOrEqual => Expression::LessOrEqual(a, b),
        }
    }

    /// Compares the commonest kinds of term without the engine: two strings, two integers or two
    /// dates, and for `=` also IRIs, blank nodes and texts with a language tag. Returns `None` if
    /// the engine must decide.
    fn of_usual_terms(self, a: &T, b: &T) -> Option<bool> {
        let has_no_value = |term: &T| {
            matches!(term, T::NamedNode(_) | T::BlankNode(_) | T::LangStringLiteral { .. })
        };
        let order = match (a, b) {
            (T::StringLiteral(a), T::StringLiteral(b)) => a.cmp(b),
            (T::IntegerLiteral(a), T::IntegerLiteral(b)) => a.cmp(b),
            (T::DateLiteral(a), T::DateLiteral(b)) => a.partial_cmp(b)?,
            _ => {
                let is_decided_by_identity =
                    matches!(self, Self::Equal) && (has_no_value(a) || has_no_value(b));
                return is_decided_by_identity.then(|| a == b);
            }
        };
        Some(match self {
            Self::Equal => order == Ordering::Equal,
            Self::Less => order == Ordering::Less,
            Self::LessOrEqual => order != Ordering::Greater,
        })
    }
}
