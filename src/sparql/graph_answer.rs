//! Writes the triples of a `CONSTRUCT` or `DESCRIBE` query, as they are produced.

use super::{AnswerOutput, Preview, QueryError, ResultFormat, preview};
use crate::rdf::{self, Dictionary, Graph, Prefixes, Syntax};
use crate::store::{Layer, Loader};
use oxigraph::io::WriterQuadSerializer;
use oxigraph::model::Triple;
use std::io::Write;

/// The most triples that a graph result may have and still be written tidily, which means sorted
/// and with its blank nodes nested as `[ … ]`. A larger result is streamed, except in RDF/XML.
const TIDY_TRIPLES: usize = 5000;

type Result<T> = std::result::Result<T, QueryError>;

pub struct GraphAnswer<'a> {
    is_preview: bool,
    syntax: Syntax,
    prefixes: &'a Prefixes,
    /// The stored graphs in which to look up the statements about the answer's blank nodes, in
    /// order to add them to the answer. This is empty if the query does not ask for those
    /// statements.
    layers: &'a [Layer],
    /// The triples that are held back so that a small answer can be written sorted. A large answer
    /// is streamed instead. This then holds the written triples that have a blank node, so that
    /// `finish` can add the statements about those nodes.
    held: Vec<Triple>,
    total: usize,
    /// Where the answer is to be written. When streaming begins, the writer moves into `stream`.
    out: Option<&'a mut dyn Write>,
    stream: Option<WriterQuadSerializer<&'a mut dyn Write>>,
}

impl<'a> GraphAnswer<'a> {
    pub fn new<'o: 'a>(output: AnswerOutput<'o>, layers: &'a [Layer]) -> Self {
        let AnswerOutput { format, prefixes, out } = output;
        let syntax = if let ResultFormat::Rdf(syntax) = format { syntax } else { Syntax::Turtle };
        Self {
            is_preview: format == ResultFormat::Preview,
            syntax,
            prefixes,
            layers,
            held: Vec::new(),
            total: 0,
            out: Some(out),
            stream: None,
        }
    }

    pub fn push(&mut self, triple: Triple) -> Result<()> {
        self.total += 1;
        if !self.is_preview
            && self.syntax != Syntax::RdfXml
            && self.total > TIDY_TRIPLES
            && let Some(out) = self.out.take()
        {
            self.stream = Some(rdf::streaming(self.prefixes, self.syntax, out)?);
            for held in std::mem::take(&mut self.held) {
                self.hold_or_stream(held)?;
            }
        }
        self.hold_or_stream(triple)
    }

    fn hold_or_stream(&mut self, triple: Triple) -> Result<()> {
        let is_held = match &mut self.stream {
            None => !self.is_preview || self.total <= preview::ROWS,
            Some(stream) => {
                stream.serialize_triple(&triple)?;
                !self.layers.is_empty()
                    && (triple.subject.is_blank_node() || triple.object.is_blank_node())
            }
        };
        if is_held {
            self.held.push(triple);
        }
        Ok(())
    }

    pub fn finish(self, loader: &mut Loader) -> Result<()> {
        let mut triples =
            self.held.iter().map(|triple| intern(&mut loader.dictionary, triple)).collect();
        loader.follow_blank_nodes(self.layers, &mut triples)?;
        let dictionary = &loader.dictionary;
        if let Some(mut stream) = self.stream {
            for &triple in &triples[self.held.len()..] {
                stream.serialize_triple(rdf::triple_ref(dictionary, triple)?)?;
            }
            return Ok(stream.finish().map(drop)?);
        }
        let Some(out) = self.out else { return Ok(()) };
        let graph = Graph::from(triples);
        if !self.is_preview {
            return Ok(rdf::write(dictionary, &graph, self.prefixes, self.syntax, out)?);
        }
        let mut text = Vec::new();
        rdf::write(dictionary, &graph, self.prefixes, self.syntax, &mut text)?;
        let text = Some(String::from_utf8_lossy(&text).into_owned());
        Preview { text, total: self.total, is_graph: true, ..Preview::default() }.write(out)
    }
}

fn intern(dictionary: &mut Dictionary, triple: &Triple) -> rdf::Triple {
    rdf::Triple::new(
        dictionary.intern(&triple.subject),
        dictionary.intern(&triple.predicate),
        dictionary.intern(&triple.object),
    )
}
