//! Makes the triples of a `CONSTRUCT` query from its solutions.

use super::translate::{Result, Translator};
use super::values::{Value, ValueTable};
use super::variables::{Operand, Row};
use oxigraph::model::{BlankNode, Term, Triple};
use rustc_hash::FxHashSet;
use spargebra::term::{TermPattern, TriplePattern};

/// The most triples that are remembered in order to leave repeats out of the answer.
const MOST_REMEMBERED: usize = 1 << 20;

#[derive(Clone, Copy)]
enum TemplateTerm {
    Operand(Operand),
    /// A blank node of the `CONSTRUCT` template, given by its number within the template. A new
    /// blank node is made for it in each solution.
    NewNode(usize),
}

pub struct Template {
    triples: Vec<[TemplateTerm; 3]>,
    blank_nodes: usize,
    /// The triples that have already been produced.
    given: FxHashSet<[Value; 3]>,
}

impl Template {
    pub fn new(translator: &mut Translator<'_>, patterns: &[TriplePattern]) -> Result<Self> {
        let mut triples = Vec::new();
        let mut nodes = Vec::<BlankNode>::new();
        let mut part = |term: &TermPattern| match term {
            TermPattern::BlankNode(node) => {
                let number = nodes.iter().position(|known| known == node).unwrap_or(nodes.len());
                if number == nodes.len() {
                    nodes.push(node.clone());
                }
                Ok(TemplateTerm::NewNode(number))
            }
            _ => translator.operand(term).map(TemplateTerm::Operand),
        };
        for TriplePattern { subject, predicate, object } in patterns {
            triples.push([part(subject)?, part(&predicate.clone().into())?, part(object)?]);
        }
        Ok(Self { triples, blank_nodes: nodes.len(), given: FxHashSet::default() })
    }

    /// Fills in the template with one solution, and calls `take` with each resulting triple. A
    /// triple is left out if it has an unbound variable, is not valid RDF, or has already been
    /// produced.
    pub fn fill(
        &mut self,
        values: &ValueTable<'_>,
        row: &Row,
        take: &mut dyn FnMut(Triple) -> Result<()>,
    ) -> Result<()> {
        let nodes: Vec<BlankNode> = (0..self.blank_nodes).map(|_| BlankNode::default()).collect();
        if self.given.len() > MOST_REMEMBERED {
            self.given.clear();
        }
        for parts in &self.triples {
            let known = parts.map(|part| {
                if let TemplateTerm::Operand(operand) = part {
                    Some(operand.in_row(row))
                } else {
                    None
                }
            });
            if known.contains(&Some(Value::UNBOUND)) {
                continue;
            }
            if let [Some(s), Some(p), Some(o)] = known
                && !self.given.insert([s, p, o])
            {
                continue;
            }
            let [s, p, o] = parts.map(|part| match part {
                TemplateTerm::Operand(operand) => values.term(operand.in_row(row)),
                TemplateTerm::NewNode(number) => Ok(Some(Term::from(nodes[number].clone()))),
            });
            if let (Some(s), Some(p), Some(o)) = (s?, p?, o?)
                && let Ok(triple) = Triple::from_terms(s, p, o)
            {
                take(triple)?;
            }
        }
        Ok(())
    }
}
