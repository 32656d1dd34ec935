//! Writing a Konig ChangeSet in JSON-LD.

use crate::change::Delta;
use crate::rdf::{Dictionary, Graph, Id, Triple, in_text_order};
use crate::read::KONIG_CONTEXT;
use oxigraph::model::TermRef;
use oxigraph::model::vocab::xsd;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// The two ways in which a Konig ChangeSet can hold its statements.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KonigForm {
    /// The statements are in named graphs, under the keys `reference`, `remove` and `add`.
    Graphs,
    /// Each statement is an object with a `subject`, a `predicate` and an `object`, under the key
    /// `trace`, `removal` or `addition`.
    Statements,
}

/// Writes a delta as one Konig ChangeSet.
///
/// Besides removals and additions, that format has a *reference*: statements that identify the
/// existing blank nodes which the change mentions. A delta removes and adds connected blank nodes
/// only as a whole, so the reference here is simply every removed statement that has a blank node.
/// Konig calls this the "brute force" way.
pub fn write(
    dictionary: &Dictionary,
    delta: &Delta,
    form: KonigForm,
    out: &mut dyn Write,
) -> io::Result<()> {
    let has_blank_node = |triple: &Triple| triple.ids().iter().any(|&id| dictionary.is_blank(id));
    let reference: Graph = delta.removed.iter().filter(has_blank_node).collect();
    let keys = match form {
        KonigForm::Graphs => ["reference", "remove", "add"],
        KonigForm::Statements => ["trace", "removal", "addition"],
    };
    // The JSON-LD context is included in full and not linked, so that any JSON-LD processor can
    // read the document offline.
    let mut document =
        json!({ "@context": serde_json::from_str::<Value>(KONIG_CONTEXT)?, "@type": "ChangeSet" });
    for (key, graph) in keys.into_iter().zip([&reference, &delta.removed, &delta.added]) {
        let triples = in_text_order(dictionary, graph);
        document[key] = match form {
            KonigForm::Graphs => {
                let subjects = triples.chunk_by(|a, b| a.subject == b.subject);
                let nodes: Vec<_> = subjects.map(|triples| node(dictionary, triples)).collect();
                // This JSON-LD `@graph` gets an `@id`, because Python's rdflib would otherwise
                // merge its statements into the default graph.
                json!({ "@id": format!("_:{key}"), "@graph": nodes })
            }
            KonigForm::Statements => {
                triples.iter().map(|&triple| statement(dictionary, triple)).collect()
            }
        };
    }
    serde_json::to_writer_pretty(&mut *out, &document)?;
    writeln!(out)
}

fn node(dictionary: &Dictionary, triples: &[Triple]) -> Value {
    let mut node =
        Map::from_iter([("@id".to_owned(), name(dictionary, triples[0].subject).into())]);
    for group in triples.chunk_by(|a, b| a.predicate == b.predicate) {
        let values = group.iter().map(|triple| value(dictionary, triple.object));
        node.insert(name(dictionary, group[0].predicate), values.collect());
    }
    node.into()
}

fn statement(dictionary: &Dictionary, triple: Triple) -> Value {
    let [subject, predicate] = [triple.subject, triple.predicate].map(|id| name(dictionary, id));
    json!({ "subject": subject, "predicate": predicate, "object": value(dictionary, triple.object) })
}

fn name(dictionary: &Dictionary, id: Id) -> String {
    format!("{}{}", if dictionary.is_blank(id) { "_:" } else { "" }, dictionary.text(id))
}

fn value(dictionary: &Dictionary, id: Id) -> Value {
    let TermRef::Literal(literal) = dictionary.term(id) else {
        return json!({ "@id": name(dictionary, id) });
    };
    match literal.language() {
        Some(language) => json!({ "@value": literal.value(), "@language": language }),
        None if literal.datatype() == xsd::STRING => literal.value().into(),
        None => json!({ "@value": literal.value(), "@type": literal.datatype().as_str() }),
    }
}
