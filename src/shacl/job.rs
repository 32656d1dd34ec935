//! The job in which a worker validates a graph against a vocabulary's shapes.

use super::path::DataGraph;
use super::shape::Shapes;
use super::shapes_graph::{ShapesFile, ShapesGraph};
use super::validate::Validator;
use super::wording::Wording;
use crate::rdf::{Dictionary, IdSet, PackedGraph, Prefixes};
use crate::read::ReadError;
use crate::sparql::{QueryError, RuleJob};
use crate::workers::Job;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Serialize, Deserialize)]
pub struct ShapesJob {
    pub files: Vec<ShapesFile>,
    /// The positions of the files whose targets are passed over. Other files can still refer to their shapes.
    pub switched_off: Vec<usize>,
    /// If this is given, only the focus nodes with these IRIs are validated.
    pub only: Option<Vec<String>>,
    pub prefixes: Prefixes,
    pub language: String,
}

/// A way of breaking a shape, which many subjects may share.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Breach {
    /// The position of the file that has the shape's target.
    pub file: usize,
    /// Whether the shape's severity is `sh:Violation`.
    pub is_violation: bool,
    /// The IRI of the property at fault, if the path is a single property of the subject itself.
    pub property: Option<String>,
    pub message: String,
}

/// Shapes that have been read.
struct Prepared {
    dictionary: Dictionary,
    graph: ShapesGraph,
    shapes: Shapes,
}

thread_local! {
    /// A worker keeps the shapes of its last job. For one edit, reading them takes longer than validating.
    static LAST: Cell<Option<Rc<Prepared>>> = const { Cell::new(None) };
}

impl Prepared {
    fn of(files: &[ShapesFile]) -> Result<Rc<Self>, ReadError> {
        let prepared = match LAST.take() {
            Some(last) if last.graph.files.iter().map(|(file, ..)| file).eq(files) => last,
            _ => {
                let mut dictionary = Dictionary::default();
                let graph = ShapesGraph::parse(files, &mut dictionary)?;
                let shapes = super::read::shapes(graph.with(&dictionary))?;
                Rc::new(Self { dictionary, graph, shapes })
            }
        };
        LAST.set(Some(Rc::clone(&prepared)));
        Ok(prepared)
    }
}

impl Job for ShapesJob {
    const KIND: u8 = b'h';
}

impl RuleJob for ShapesJob {
    /// Each breach with its subjects. A blank node or a literal has the IRI that it belongs to as its subject, if there is one.
    type Answer = Vec<(Breach, Vec<Option<String>>)>;

    fn answer(&self, graph: &[u8]) -> Result<Self::Answer, QueryError> {
        let prepared = Prepared::of(&self.files)?;
        let mut dictionary = prepared.dictionary.clone();
        let data = DataGraph::from(PackedGraph::unpack(graph, &mut dictionary)?);
        let statements = prepared.graph.with(&dictionary);
        let shapes = &prepared.shapes;
        let only = self
            .only
            .as_ref()
            .map(|iris| IdSet::from_iter(iris.iter().filter_map(|iri| dictionary.find_iri(iri))));
        let violation = statements.id("Violation");

        let mut wording =
            Wording::new(Validator::new(statements, shapes, &data), &self.prefixes, &self.language);
        let mut breaches = FxHashMap::<Breach, Vec<_>>::default();
        for ((file, shape), mut nodes) in wording.validator.focus_nodes() {
            nodes.retain(|node| {
                !self.switched_off.contains(&file)
                    && only.as_ref().is_none_or(|only| only.contains(node))
            });
            for node in nodes {
                for result in wording.validator.results(shape, node)? {
                    let mut message = wording.message(&result, &shapes.all[shape])?;
                    let mut property = result.path().and_then(|path| path.as_property());
                    if !dictionary.is_iri(result.focus) {
                        message = format!(
                            "has the value {}, which {message}",
                            wording.name(result.focus)
                        );
                        property = None;
                    }
                    let breach = Breach {
                        file,
                        is_violation: result.shape.severity.is_none()
                            || result.shape.severity == violation,
                        property: property.map(|property| dictionary.text(property).to_owned()),
                        message,
                    };
                    let subject = data.named_owner(&dictionary, result.focus);
                    breaches
                        .entry(breach)
                        .or_default()
                        .push(subject.map(|iri| dictionary.text(iri).to_owned()));
                }
            }
        }
        Ok(breaches.into_iter().collect())
    }
}
