//! Evaluates an expression for one solution.

use super::{Context, Evaluator, Solution, merged};
use oxigraph::model::{Literal, Term, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern};

impl Evaluator<'_> {
    /// Section 17. An error gives `None`.
    pub(super) fn value(
        &self,
        expression: &Expression,
        solution: &Solution,
        context: Context<'_>,
    ) -> Option<Term> {
        use Expression as E;
        let value = |expression| self.value(expression, solution, context);
        let truth = |expression| self.truth(expression, solution, context);
        let boolean = |truth: bool| Some(Term::from(Literal::from(truth)));
        let variable = |name: &str| solution.get(name).or(context.given.get(name)).cloned();
        match expression {
            E::NamedNode(iri) => Some(iri.clone().into()),
            E::Literal(literal) => Some(literal.clone().into()),
            E::Variable(name) => variable(name.as_str()),
            E::Bound(name) => boolean(variable(name.as_str()).is_some()),
            E::Not(operand) => boolean(!truth(operand)?),
            E::Or(a, b) => boolean(any([truth(a), truth(b)])?),
            E::And(a, b) => boolean(!any([truth(a), truth(b)].map(|it| it.map(|it| !it)))?),
            E::If(condition, yes, no) => value(if truth(condition)? { yes } else { no }),
            E::Coalesce(list) => list.iter().find_map(value),
            E::SameTerm(a, b) => boolean(value(a)? == value(b)?),
            E::In(a, list) => {
                let equals = |b: &E| {
                    self.truth(&E::Equal(a.clone(), Box::new(b.clone())), solution, context)
                };
                boolean(any(list.iter().map(equals))?)
            }
            E::Exists(pattern) => {
                let given = &merged(context.given, solution);
                boolean(!self.pattern(pattern, Context { given, ..context }).is_empty())
            }
            E::Equal(a, b) => self.binary(E::Equal, &value(a)?, &value(b)?),
            E::Less(a, b) => self.binary(E::Less, &value(a)?, &value(b)?),
            E::GreaterOrEqual(a, b) => self.binary(E::GreaterOrEqual, &value(a)?, &value(b)?),
            E::Add(a, b) => self.binary(E::Add, &value(a)?, &value(b)?),
            E::FunctionCall(function, arguments) => {
                let arguments = arguments.iter().map(value).collect::<Option<Vec<_>>>()?;
                match (function, &arguments[0]) {
                    (Function::Str, term) => Some(Literal::from(text_of(term)?).into()),
                    (Function::Datatype, Term::Literal(literal)) => {
                        Some(literal.datatype().into_owned().into())
                    }
                    _ => self.apply(E::FunctionCall(
                        function.clone(),
                        arguments.iter().map(constant).collect(),
                    )),
                }
            }
            other => panic!("no query of the test has {other}"),
        }
    }

    pub(super) fn truth(
        &self,
        expression: &Expression,
        solution: &Solution,
        context: Context<'_>,
    ) -> Option<bool> {
        let value = constant(&self.value(expression, solution, context)?);
        Some(self.apply(Expression::Not(Box::new(value)))? == Literal::from(false).into())
    }

    pub(super) fn binary(
        &self,
        operator: fn(Box<Expression>, Box<Expression>) -> Expression,
        a: &Term,
        b: &Term,
    ) -> Option<Term> {
        self.apply(operator(Box::new(constant(a)), Box::new(constant(b))))
    }

    /// Applies one operator or function to constants.
    fn apply(&self, expression: Expression) -> Option<Term> {
        let mut applied = self.applied.borrow_mut();
        let result = applied.entry(expression).or_insert_with_key(|expression| {
            let variable = Variable::new_unchecked("result");
            let pattern = GraphPattern::Extend {
                inner: Box::default(),
                variable,
                expression: expression.clone(),
            };
            let query = spargebra::Query::Select { dataset: None, pattern, base_iri: None };
            let engine = spareval::QueryEvaluator::new().without_optimizations();
            match engine.prepare(&query).execute(&oxigraph::model::Dataset::new()).unwrap() {
                spareval::QueryResults::Solutions(mut rows) => {
                    rows.next()?.unwrap().get("result").cloned()
                }
                _ => unreachable!(),
            }
        });
        result.clone()
    }
}

/// The logical "or" of section 17.2, in which one true operand outweighs any error.
fn any(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let truths = Vec::from_iter(truths);
    if truths.contains(&Some(true)) {
        Some(true)
    } else {
        (!truths.contains(&None)).then_some(false)
    }
}

fn constant(term: &Term) -> Expression {
    match term {
        Term::NamedNode(iri) => iri.clone().into(),
        Term::Literal(literal) => literal.clone().into(),
        Term::BlankNode(node) => {
            Expression::FunctionCall(Function::BNode, vec![Literal::from(node.as_str()).into()])
        }
    }
}

pub(super) fn text_of(term: &Term) -> Option<String> {
    match term {
        Term::NamedNode(iri) => Some(iri.as_str().to_owned()),
        Term::Literal(literal) => Some(literal.value().to_owned()),
        Term::BlankNode(_) => None,
    }
}
