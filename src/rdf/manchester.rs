//! Writes OWL's class expressions in Manchester syntax, such as `part of some wing`.

use super::nested::NestedValue;
use super::{Dictionary, Id, OWL, well_known};
use crate::sorting::SharedSort;

pub struct Manchester<'a> {
    pub dictionary: &'a Dictionary,
    /// Returns the text to write for an IRI or a literal, such as its label.
    pub name: &'a dyn Fn(Id) -> String,
}

/// A piece of an OWL class expression in Manchester syntax: either fixed text or an RDF term.
pub enum ExpressionPart {
    /// Keywords, numbers and brackets, with the spaces around them.
    Syntax(String),
    Term(Id),
}

/// Writes an OWL class expression in Manchester syntax, split into pieces so that a page can turn
/// each IRI into a link. Returns `None` if `value` is not such an expression.
pub fn parts(dictionary: &Dictionary, value: &NestedValue) -> Option<Vec<ExpressionPart>> {
    // The expression is first written as one text, in which each RDF term is a number between two
    // of these marker characters. The text is then split at the markers. No keyword contains one.
    const TERM: char = '\u{fffc}';
    let terms = std::cell::RefCell::new(Vec::new());
    let name = |id| {
        terms.borrow_mut().push(id);
        format!("{TERM}{}{TERM}", terms.borrow().len() - 1)
    };
    let text = Manchester { dictionary, name: &name }.expression(value)?;
    let part = |(at, piece): (usize, &str)| match at % 2 {
        0 => Some(ExpressionPart::Syntax(piece.to_owned())),
        _ => Some(ExpressionPart::Term(*terms.borrow().get(piece.parse::<usize>().ok()?)?)),
    };
    text.split(TERM).enumerate().map(part).collect()
}

impl Manchester<'_> {
    /// Writes a value as an OWL class expression in Manchester syntax. Returns `None` if the value
    /// is not a class expression, or if it has further statements that the expression would hide.
    pub fn expression(&self, value: &NestedValue) -> Option<String> {
        let statements = match value {
            NestedValue::Term(id) => return Some((self.name)(*id)),
            NestedValue::Node(statements) => statements,
            NestedValue::List(_) => return None,
        };
        // In OWL's general class axioms, such as `(part of some wing) SubClassOf feather`, the
        // blank node of the left-hand expression also has the `rdfs:subClassOf` statement. So such
        // a statement is first separated from those that make up the expression.
        let (axioms, own): (Vec<_>, Vec<_>) =
            statements.iter().partition(|(property, _)| axiom_keyword(*property).is_some());
        let expression = self.class(own)?;
        match axioms[..] {
            [] => Some(expression),
            [(property, other)] => Some(format!(
                "({expression}) {} {}",
                axiom_keyword(*property)?,
                self.operand(other)?
            )),
            _ => None,
        }
    }

    fn class(&self, statements: Vec<&(Id, NestedValue)>) -> Option<String> {
        let mut parts = Vec::new();
        for (property, value) in
            statements.into_iter().filter(|(property, _)| *property != well_known::TYPE)
        {
            parts.push((self.dictionary.text(*property).strip_prefix(OWL)?, value));
        }
        parts.shared_sort_by_key(|&(name, _)| {
            (name != "onProperty", matches!(name, "onClass" | "onDataRange"))
        });
        match parts[..] {
            [("intersectionOf", members)] => Some(self.members(members)?.join(" and ")),
            [("unionOf", members)] => Some(self.members(members)?.join(" or ")),
            [("oneOf", members)] => Some(format!("{{{}}}", self.members(members)?.join(", "))),
            [("complementOf" | "datatypeComplementOf", other)] => {
                Some(format!("not {}", self.operand(other)?))
            }
            [("inverseOf", property)] => Some(format!("inverse {}", self.operand(property)?)),
            [("onProperty", property), ("hasSelf", _)] => {
                Some(format!("{} Self", self.operand(property)?))
            }
            [("onProperty", property), (kind, filler)] => Some(format!(
                "{} {} {}",
                self.operand(property)?,
                keyword(kind)?,
                self.filler(kind, filler)?
            )),
            [("onProperty", property), (kind, count), ("onClass" | "onDataRange", class)] => {
                Some(format!(
                    "{} {} {} {}",
                    self.operand(property)?,
                    keyword(kind)?,
                    self.filler(kind, count)?,
                    self.operand(class)?
                ))
            }
            _ => None,
        }
    }

    /// Writes what follows the keyword of an OWL restriction, such as `wing` in
    /// `part of some wing`. `kind` is the restriction's OWL property. For a cardinality, the result
    /// is a bare number.
    fn filler(&self, kind: &str, value: &NestedValue) -> Option<String> {
        match value {
            NestedValue::Term(id) if kind.ends_with("ardinality") => {
                let count = self.dictionary.text(*id).trim();
                count.bytes().all(|byte| byte.is_ascii_digit()).then(|| count.to_owned())
            }
            _ => self.operand(value),
        }
    }

    /// Writes a class expression that is inside another. It is put in parentheses, unless it is a
    /// single RDF term or a set in braces.
    fn operand(&self, value: &NestedValue) -> Option<String> {
        let text = self.expression(value)?;
        Some(if matches!(value, NestedValue::Term(_)) || text.starts_with('{') {
            text
        } else {
            format!("({text})")
        })
    }

    fn members(&self, list: &NestedValue) -> Option<Vec<String>> {
        let NestedValue::List(members) = list else { return None };
        members.iter().map(|member| self.operand(member)).collect()
    }
}

fn keyword(property: &str) -> Option<&'static str> {
    Some(match property {
        "someValuesFrom" => "some",
        "allValuesFrom" => "only",
        "hasValue" => "value",
        "minCardinality" | "minQualifiedCardinality" => "min",
        "maxCardinality" | "maxQualifiedCardinality" => "max",
        "cardinality" | "qualifiedCardinality" => "exactly",
        _ => return None,
    })
}

fn axiom_keyword(property: Id) -> Option<&'static str> {
    match property {
        well_known::SUB_CLASS_OF => Some("SubClassOf"),
        well_known::EQUIVALENT_CLASS => Some("EquivalentTo"),
        well_known::DISJOINT_WITH => Some("DisjointWith"),
        _ => None,
    }
}
