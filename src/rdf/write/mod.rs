//! Writes graphs in the RDF syntaxes. The output depends only on the statements and the prefixes,
//! and never on the order of a dictionary's ids.

mod rdf_xml;
mod turtle;

use super::{Dictionary, Graph, Id, IdSet, Prefixes, Syntax, Triple, key_of, well_known};
use oxigraph::io::{RdfSerializer, WriterQuadSerializer};
use oxigraph::model::{GraphNameRef, NamedOrBlankNodeRef, TermRef, TripleRef};
use rdf_xml::ends_in_xml_name;
pub use rdf_xml::{EscapeReturns, is_forbidden_in_xml};
use std::io::{self, Write};

/// Writes a graph, declaring only the prefixes that it uses. Fails with
/// [`io::ErrorKind::InvalidData`] if the syntax cannot express the graph.
pub fn write(
    dictionary: &Dictionary,
    graph: &Graph,
    prefixes: &Prefixes,
    syntax: Syntax,
    out: &mut dyn Write,
) -> io::Result<()> {
    let named = graph.iter().find_map(|triple| dictionary.graph_of(triple.predicate));
    if let Some(name) = named
        && !syntax.has_named_graphs()
    {
        let message =
            format!("{} cannot hold the graph {name}; use nq, trig or jsonld", syntax.title());
        return Err(io::Error::new(io::ErrorKind::InvalidData, message));
    }
    if named.is_none() && matches!(syntax, Syntax::Turtle | Syntax::TriG) {
        return turtle::write(dictionary, graph, &used_prefixes(dictionary, graph, prefixes), out);
    }
    let mut serializer = RdfSerializer::from_format(syntax.format());
    let is_xml = syntax == Syntax::RdfXml;
    if is_xml {
        graph.iter().try_for_each(|triple| rdf_xml::check_fit(dictionary, triple))?;
    }
    if is_xml || syntax == Syntax::TriG {
        for (name, iri) in used_prefixes(dictionary, graph, prefixes).iter() {
            serializer = serializer.with_prefix(name, iri).map_err(io::Error::other)?;
        }
    }
    let mut escaping = EscapeReturns(&mut *out);
    let sink: &mut dyn Write = if is_xml { &mut escaping } else { &mut *escaping.0 };
    let mut writer = serializer.for_writer(sink);
    let mut ordered = reading_order(dictionary, graph);
    if named.is_some() {
        ordered.sort_by_cached_key(|triple| dictionary.graph_of(triple.predicate).map(key_of));
    }
    for triple in ordered {
        let name = match dictionary.graph_of(triple.predicate) {
            Some(TermRef::NamedNode(iri)) => iri.into(),
            Some(TermRef::BlankNode(node)) => node.into(),
            _ => GraphNameRef::DefaultGraph,
        };
        writer.serialize_quad(triple_ref(dictionary, triple)?.in_graph(name))?;
    }
    writer.finish()?;
    if matches!(syntax, Syntax::RdfXml | Syntax::JsonLd) {
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// Writes a graph as Turtle that declares all of the `prefixes`, even those that it does not use.
pub fn write_turtle_with_all(
    dictionary: &Dictionary,
    graph: &Graph,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> io::Result<()> {
    turtle::write(dictionary, graph, prefixes, out)
}

/// Whether RDF/XML can express every statement of a graph.
pub fn fits_rdf_xml(dictionary: &Dictionary, graph: &Graph) -> bool {
    graph.iter().all(|triple| rdf_xml::check_fit(dictionary, triple).is_ok())
}

/// Returns a serializer that writes any number of triples in the order in which they arrive. Unlike
/// [`write()`], it does not check that RDF/XML can express each triple.
pub fn streaming<W: Write>(
    prefixes: &Prefixes,
    syntax: Syntax,
    out: W,
) -> io::Result<WriterQuadSerializer<W>> {
    let mut serializer = RdfSerializer::from_format(syntax.format());
    if matches!(syntax, Syntax::Turtle | Syntax::TriG) {
        for (name, iri) in prefixes.iter() {
            serializer = serializer.with_prefix(name, iri).map_err(io::Error::other)?;
        }
    }
    Ok(serializer.for_writer(out))
}

/// Returns the prefixes that are needed to shorten the graph's IRIs, including its datatypes.
pub fn used_prefixes(dictionary: &Dictionary, graph: &Graph, prefixes: &Prefixes) -> Prefixes {
    let ids: IdSet = graph.iter().flat_map(Triple::ids).collect();
    let iris = ids.into_iter().filter_map(|id| match dictionary.term(id) {
        TermRef::NamedNode(iri) => Some(iri),
        TermRef::Literal(literal) if dictionary.key(id).starts_with('^') => {
            Some(literal.datatype())
        }
        _ => None,
    });
    let used: rustc_hash::FxHashSet<_> =
        iris.filter_map(|iri| prefixes.best_for(iri.as_str())).collect();
    used.into_iter().collect()
}

/// Returns the triples sorted by the kind and the text of their subject, property and object.
/// Unlike the order of ids, this order is the same in every dictionary.
pub fn in_text_order(dictionary: &Dictionary, graph: &Graph) -> Vec<Triple> {
    let mut triples: Vec<Triple> = graph.iter().collect();
    triples.sort_unstable_by_key(|triple| triple.ids().map(|id| dictionary.key(id)));
    triples
}

/// Orders triples for people to read. Subjects are sorted by IRI, and each is followed by the blank
/// nodes that it reaches. A subject's `rdf:type` statements come first, if RDF/XML can use the type
/// as the name of an element.
fn reading_order(dictionary: &Dictionary, graph: &Graph) -> Vec<Triple> {
    let mut pending: Vec<Id> = graph.descriptions().map(|(subject, _)| subject).collect();
    dictionary.sort(&mut pending);
    pending.reverse();
    let mut written = IdSet::default();
    let mut ordered = Vec::with_capacity(graph.len());
    while let Some(subject) = pending.pop() {
        if !written.insert(subject) {
            continue;
        }
        let start = ordered.len();
        ordered.extend(graph.about(subject).iter());
        ordered[start..].sort_unstable_by_key(|t| {
            // If a subject's first statement is a type, the RDF/XML serializer uses that type as
            // the name of the subject's element. A type whose IRI does not end in a valid XML name
            // cannot be used so, and goes last.
            let rank = match t.predicate {
                well_known::TYPE if ends_in_xml_name(dictionary.text(t.object)) => 0,
                well_known::TYPE => 2,
                _ => 1,
            };
            (rank, dictionary.key(t.predicate), dictionary.key(t.object))
        });
        let objects = ordered[start..].iter().rev().map(|triple| triple.object);
        pending.extend(objects.filter(|&object| dictionary.is_blank(object)));
    }
    ordered
}

/// Converts a triple to Oxigraph's type. Fails if the subject is a literal or the predicate is not
/// an IRI.
pub fn triple_ref(dictionary: &Dictionary, triple: Triple) -> io::Result<TripleRef<'_>> {
    let [subject, predicate, object] = triple.ids().map(|id| dictionary.term(id));
    let (subject, predicate): (NamedOrBlankNodeRef<'_>, _) = match (subject, predicate) {
        (TermRef::NamedNode(s), TermRef::NamedNode(p)) => (s.into(), p),
        (TermRef::BlankNode(s), TermRef::NamedNode(p)) => (s.into(), p),
        _ => return Err(io::Error::other(format!("{subject} {predicate} {object} is not RDF"))),
    };
    Ok(TripleRef::new(subject, predicate, object))
}
