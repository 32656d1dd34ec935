//! Divides an expression into the parts that the planner evaluates and those that Oxigraph's engine
//! evaluates.
//!
//! The engine's results are cached for each distinct combination of arguments. An expression with
//! one variable has few combinations, so it is given to the engine whole. An expression with
//! several variables is split where possible, because each part then has fewer combinations.

use super::conjuncts::conjuncts;
use super::expression::{ComparisonOperator, Expr};
use super::function::{Aspect, Function};
use super::translate::{Result, Translator};
use super::tree::{Computation, Node};
use super::variables::Variables;
use crate::sparql::algebra::{operands, operands_mut};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, Term, Variable};
use oxsdatatypes::DateTime;
use spargebra::algebra::{Expression as E, Function as Builtin};

/// What an expression depends on, leaving aside the patterns of its `EXISTS` tests.
#[derive(Default)]
struct Inputs<'e> {
    variables: Vec<&'e Variable>,
    has_exists: bool,
    is_volatile: bool,
}

impl<'e> Inputs<'e> {
    fn of(expression: &'e E) -> Self {
        let mut inputs = Self::default();
        let mut pending = vec![expression];
        while let Some(expression) = pending.pop() {
            match expression {
                E::Variable(variable) | E::Bound(variable)
                    if !inputs.variables.contains(&variable) =>
                {
                    inputs.variables.push(variable)
                }
                E::Exists(_) => inputs.has_exists = true,
                E::FunctionCall(
                    Builtin::Rand | Builtin::Uuid | Builtin::StrUuid | Builtin::BNode,
                    _,
                ) => inputs.is_volatile = true,
                _ => {}
            }
            pending.extend(operands(expression));
        }
        inputs
    }

    /// Whether the expression has at most one variable, no `EXISTS` test, and no function such as
    /// `RAND()` whose result varies from call to call.
    fn are_simple(&self) -> bool {
        self.variables.len() <= 1 && !self.has_exists && !self.is_volatile
    }
}

/// Returns an expression's text for the explanation of a plan. The patterns of its `EXISTS` tests
/// are left out, because they are shown as steps of their own.
fn shown(expression: &E) -> String {
    let mut expression = expression.clone();
    let mut pending = vec![&mut expression];
    while let Some(part) = pending.pop() {
        match part {
            E::Exists(pattern) => **pattern = Default::default(),
            _ => pending.extend(operands_mut(part)),
        }
    }
    expression.to_string().replace("EXISTS {  }", "EXISTS")
}

/// What is collected while one expression is translated: the patterns of its `EXISTS` tests, and
/// the variables that it mentions.
#[derive(Default)]
struct Parts {
    patterns: Vec<Node>,
    mentioned: Variables,
}

impl Translator<'_> {
    /// Translates a filter's expression into conditions that must all hold. Each can be tested as
    /// soon as its own variables are bound.
    pub(super) fn conditions(&mut self, expression: &E) -> Result<Vec<Computation>> {
        conjuncts(expression)
            .into_iter()
            .map(|condition| self.compute(condition, Self::test))
            .collect()
    }

    pub(super) fn computation(&mut self, expression: &E) -> Result<Computation> {
        self.compute(expression, Self::value)
    }

    fn compute(
        &mut self,
        expression: &E,
        translate: fn(&mut Self, &E, &mut Parts) -> Result<Expr>,
    ) -> Result<Computation> {
        let mut parts = Parts::default();
        let expr = translate(self, expression, &mut parts)?;
        let is_volatile = Inputs::of(expression).is_volatile
            || parts.patterns.iter().any(|node| node.is_volatile);
        Ok(Computation {
            expr,
            patterns: parts.patterns,
            mentioned: parts.mentioned,
            is_volatile,
            text: if self.is_explained { shown(expression) } else { String::new() },
        })
    }

    /// Translates an expression that is used as a condition. The result evaluates to SPARQL's
    /// *effective boolean value* of the expression, so an empty string gives false, for example.
    fn test(&mut self, expression: &E, parts: &mut Parts) -> Result<Expr> {
        if let Some(expr) = self.logic(expression, parts)? {
            return Ok(expr);
        }
        let [yes, no] = [true, false].map(|truth| Box::new(Literal::from(truth).into()));
        self.call(E::If(Box::new(expression.clone()), yes, no), parts)
    }

    fn value(&mut self, expression: &E, parts: &mut Parts) -> Result<Expr> {
        Ok(match expression {
            E::NamedNode(iri) => Expr::Constant(self.values.computed(iri.clone())),
            E::Literal(literal) => Expr::Constant(self.values.computed(literal.clone())),
            E::Variable(variable) => self.variable(variable, parts),
            E::Coalesce(list) if let [only] = &list[..] => self.value(only, parts)?,
            E::FunctionCall(Builtin::StrDt, list) if let [text, datatype] = &list[..] => {
                Expr::Typed(Box::new([self.value(text, parts)?, self.value(datatype, parts)?]))
            }
            E::FunctionCall(Builtin::Lang, list) if let [E::Variable(variable)] = &list[..] => {
                Expr::Language(Box::new(self.variable(variable, parts)))
            }
            _ => match self.logic(expression, parts)? {
                Some(expr) => expr,
                None => self.call(expression.clone(), parts)?,
            },
        })
    }

    fn variable(&mut self, variable: &Variable, parts: &mut Parts) -> Expr {
        let slot = self.slot(variable);
        parts.mentioned.insert(slot);
        Expr::Variable(slot)
    }

    /// Translates an operator that gives a truth value. Returns `None` if the expression should be
    /// left to Oxigraph.
    fn logic(&mut self, expression: &E, parts: &mut Parts) -> Result<Option<Expr>> {
        let is_simple = |expression: &E| Inputs::of(expression).are_simple();
        Ok(Some(match expression {
            E::Exists(pattern) => {
                let node = self.node(pattern)?;
                parts.mentioned.add(&node.mentioned);
                parts.patterns.push(node);
                Expr::Exists(parts.patterns.len() - 1)
            }
            E::Bound(variable) => Expr::IsBound(Box::new(self.variable(variable, parts))),
            E::Not(operand) => Expr::Not(Box::new(self.test(operand, parts)?)),
            E::FunctionCall(
                test @ (Builtin::IsIri | Builtin::IsBlank | Builtin::IsLiteral),
                list,
            ) if list.len() == 1 => {
                Expr::IsKind(test.clone(), Box::new(self.value(&list[0], parts)?))
            }
            E::FunctionCall(
                test @ (Builtin::Contains | Builtin::StrStarts | Builtin::StrEnds),
                list,
            ) if let [E::Variable(variable), E::Literal(wanted)] = &list[..]
                && wanted.datatype() == xsd::STRING =>
            {
                Expr::HasText(
                    test.clone(),
                    Box::new(self.variable(variable, parts)),
                    wanted.value().to_owned(),
                )
            }
            _ if is_simple(expression) => return Ok(None),
            E::And(a, b) => Expr::And(Box::new([self.test(a, parts)?, self.test(b, parts)?])),
            E::Or(a, b) => Expr::Or(Box::new([self.test(a, parts)?, self.test(b, parts)?])),
            _ => match ComparisonOperator::of(expression) {
                Some((comparison, [a, b])) if is_simple(a) && is_simple(b) => {
                    let general = Function::new(
                        self.template,
                        comparison.of_arguments(),
                        vec![Aspect::Whole; 2],
                    )?;
                    Expr::Compare(
                        comparison,
                        Box::new([self.value(a, parts)?, self.value(b, parts)?]),
                        Box::new(general),
                    )
                }
                _ => return Ok(None),
            },
        }))
    }

    /// Translates an expression into a call of a [`Function`], which Oxigraph's engine evaluates.
    /// The expression's variables and `EXISTS` tests become the arguments of the call.
    fn call(&mut self, mut expression: E, parts: &mut Parts) -> Result<Expr> {
        let is_volatile = Inputs::of(&expression).is_volatile;
        let mut arguments = Vec::new();
        // For each argument of the call, `sources` has the variable that it comes from, and whether
        // the expression uses that variable's whole term, its text or its datatype. The variable is
        // `None` for an `EXISTS` test.
        let mut sources = Vec::<(Option<Variable>, Aspect)>::new();
        let mut pending = vec![(&mut expression, Aspect::Whole)];
        let mut may_be_unknown = false;
        while let Some((part, aspect)) = pending.pop() {
            match part {
                E::Variable(variable) | E::Bound(variable) => {
                    let source = (Some(variable.clone()), aspect);
                    let known = sources.iter().position(|known| *known == source);
                    if known.is_none() {
                        arguments.push(self.variable(variable, parts));
                        sources.push(source);
                    }
                    *variable = Function::argument(known.unwrap_or(sources.len() - 1));
                }
                E::Literal(literal) => {
                    if let Term::Literal(wanted) = aspect.of(literal.clone().into()) {
                        *literal = wanted;
                    }
                }
                E::Exists(_) => {
                    arguments.push(self.test(part, parts)?);
                    sources.push((None, Aspect::Whole));
                    *part = Function::argument(arguments.len() - 1).into();
                }
                E::FunctionCall(Builtin::Now, _) => {
                    *part = Literal::from(*self.now.get_or_init(DateTime::now)).into()
                }
                _ => {
                    may_be_unknown |= matches!(part, E::FunctionCall(Builtin::Custom(_), _));
                    let of_operands = match part {
                        E::FunctionCall(Builtin::Str, _) => Aspect::Text,
                        E::FunctionCall(Builtin::Datatype, _) => Aspect::Datatype,
                        E::Coalesce(_) => aspect,
                        _ => Aspect::Whole,
                    };
                    pending.extend(
                        operands_mut(part).into_iter().map(|operand| (operand, of_operands)),
                    );
                }
            }
        }
        let aspects = sources.into_iter().map(|(_, aspect)| aspect).collect();
        let mut function = Function::new(self.template, expression, aspects)?;
        if is_volatile {
            function.forget_results();
        }
        if may_be_unknown {
            function.validate()?;
        }
        Ok(Expr::Call(Box::new(function), arguments))
    }
}
