//! Reads and writes TurtlePatch, the part of SPARQL Update that only deletes and inserts triples
//! which are written out in full, with no variables.

use super::patch::PatchQuad;
use super::{Change, Delta, SourceFormat};
use crate::limits::{Exceeded, NESTING};
use crate::rdf::skolem::Skolems;
use crate::rdf::{Dictionary, Graph, Id, Iri, Prefixes, Triple, in_text_order, used_prefixes};
use crate::read::ReadError;
use crate::read::brackets::{Brackets, too_deep};
use crate::read::sparql_text::{explain_update, on_deep_stack};
use oxigraph::model::{Term, TermRef};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use spargebra::algebra::GraphPattern;
use spargebra::term::{
    GraphName, GroundQuad, GroundQuadPattern, GroundTermPattern, NamedNodePattern,
};
use spargebra::{GraphUpdateOperation as Operation, SparqlParser};
use std::io::{self, Write};
use std::path::Path;

/// Writes a delta as a `DELETE DATA` and an `INSERT DATA`, with blank nodes as skolem IRIs.
pub fn write(
    dictionary: &mut Dictionary,
    prefixes: &Prefixes,
    skolems: &Skolems,
    delta: &Delta,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Delta { removed, added } = delta.renamed(|id| skolems.name(dictionary, id));
    let both = removed.union(&added);
    if both.iter().any(|t| matches!(dictionary.graph_of(t.predicate), Some(TermRef::BlankNode(_))))
    {
        let cause = "TurtlePatch cannot name a graph by a blank node; use rdf-patch";
        return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    }
    let prefixes = used_prefixes(dictionary, &both, prefixes);
    prefixes.iter().try_for_each(|(name, iri)| writeln!(out, "PREFIX {name}: <{iri}>"))?;
    for (operation, graph, end) in [("DELETE", &removed, " ;"), ("INSERT", &added, "")] {
        writeln!(out, "{operation} DATA {{")?;
        for triple in in_text_order(dictionary, graph) {
            let statement = triple.ids().map(|id| prefixes.show(dictionary, id)).join(" ");
            match dictionary.graph_of(triple.predicate) {
                Some(name) => writeln!(out, "  GRAPH {name} {{ {statement} }}")?,
                None => writeln!(out, "  {statement} .")?,
            }
        }
        writeln!(out, "}}{end}")?;
    }
    Ok(())
}

/// One operation of a TurtlePatch.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum StatedOperation {
    Delete(Vec<PatchQuad>),
    Insert(Vec<PatchQuad>),
}

/// Returns one change for each operation. The same blank-node label in two operations stands for
/// two different nodes.
pub fn changes(
    file: &Path,
    operations: &[StatedOperation],
    dictionary: &mut Dictionary,
) -> Vec<Change> {
    let change = |(number, operation): (usize, &StatedOperation)| {
        let delta = match operation {
            StatedOperation::Delete(quads) => {
                Delta { removed: intern(dictionary, quads), added: Graph::default() }
            }
            StatedOperation::Insert(quads) => {
                Delta { added: intern(dictionary, quads), removed: Graph::default() }
            }
        };
        Change::new(
            SourceFormat::TurtlePatch,
            format!("{}, operation {number}", file.display()),
            delta,
        )
    };
    (1..).zip(operations).map(change).collect()
}

fn intern(dictionary: &mut Dictionary, quads: &[PatchQuad]) -> Graph {
    let mut nodes = FxHashMap::<&Term, Id>::default();
    let mut triples = Vec::new();
    for PatchQuad { triple, graph } in quads {
        let [subject, property, object] = triple.each_ref().map(|term| match term {
            Term::BlankNode(_) => *nodes.entry(term).or_insert_with(|| dictionary.fresh_blank()),
            _ => dictionary.intern(term),
        });
        let graph = graph.as_ref().map(|name| dictionary.intern(name));
        triples.push(Triple::new(subject, dictionary.in_graph(property, graph), object));
    }
    triples.into()
}

pub fn read(
    file: &Path,
    text: &str,
    base: Option<&Iri>,
) -> Result<Vec<StatedOperation>, ReadError> {
    let error = |cause: &dyn ToString| ReadError::new(file, cause.to_string());
    if let Some(offset) = too_deep(text, Brackets::Sparql) {
        return Err(error(&Exceeded(NESTING)).at(text, offset));
    }
    let mut parser = SparqlParser::new();
    if let Some(base) = base {
        parser = parser.with_base_iri(base.as_str()).map_err(|cause| error(&cause))?;
    }
    let read = || {
        let update = (parser.parse_update(text)).map_err(|cause| {
            explain_update(file, text, &cause.to_string(), &Prefixes::default())
        })?;
        let stated = |(at, operation): (usize, _)| {
            stated(operation).ok_or_else(|| {
                let cause = format!(
                    "operation {} is not TurtlePatch, which only deletes and inserts stated \
                     triples and never fetches anything",
                    at + 1
                );
                error(&cause).near(text, ["where", "load ", "clear ", "drop ", "create "])
            })
        };
        update.operations.into_iter().enumerate().map(stated).collect()
    };
    on_deep_stack(read).map_err(|cause| error(&cause))?
}

/// Extracts the statements that a SPARQL Update operation deletes or inserts. Returns `None` if
/// TurtlePatch does not allow that operation.
fn stated(operation: Operation) -> Option<StatedOperation> {
    let quad = |triple: [Term; 3], graph: GraphName| match graph {
        GraphName::NamedNode(iri) => PatchQuad { triple, graph: Some(iri.into()) },
        GraphName::DefaultGraph => PatchQuad { triple, graph: None },
    };
    let removals = match operation {
        Operation::InsertData { data } => {
            let added = data
                .into_iter()
                .map(|q| quad([q.subject.into(), q.predicate.into(), q.object], q.graph_name));
            return Some(StatedOperation::Insert(added.collect()));
        }
        Operation::DeleteData { data } => data,
        // `DELETE WHERE` is accepted if it contains no variable.
        Operation::DeleteInsert { delete, insert, using: None, pattern } if insert.is_empty() => {
            let GraphPattern::Bgp { patterns } = *pattern else { return None };
            let is_shorthand =
                patterns.iter().map(ToString::to_string).eq(delete.iter().map(ToString::to_string));
            if !is_shorthand {
                return None;
            }
            delete.into_iter().map(without_variables).collect::<Option<_>>()?
        }
        _ => return None,
    };
    let removed = removals
        .into_iter()
        .map(|q| quad([q.subject.into(), q.predicate.into(), q.object.into()], q.graph_name));
    Some(StatedOperation::Delete(removed.collect()))
}

fn without_variables(pattern: GroundQuadPattern) -> Option<GroundQuad> {
    use GroundTermPattern as T;
    let (T::NamedNode(subject), NamedNodePattern::NamedNode(predicate)) =
        (pattern.subject, pattern.predicate)
    else {
        return None;
    };
    let object = match pattern.object {
        T::NamedNode(iri) => iri.into(),
        T::Literal(literal) => literal.into(),
        T::Variable(_) => return None,
    };
    Some(GroundQuad { subject, predicate, object, graph_name: pattern.graph_name.try_into().ok()? })
}
