//! The SPARQL Graph Store Protocol, which reads and writes a dataset's graphs with `GET`, `PUT`,
//! `POST` and `DELETE`. A request names its graph in a parameter, as in `?graph=IRI`.

use super::read::{TriplesParameters, Wanted, triples, wanted};
use crate::ids::DatasetId;
use crate::sorting::SharedSort;
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};

use super::{DatasetToRead, DatasetToWrite, done, reading, unsupported, writing};
use crate::rdf::{GraphName, Iri, Syntax};
use crate::read::Document;
use crate::registry::datasets::{DatasetEdit, GraphChoice, contents, lookup};
use crate::web::api::upload;
use crate::web::http::request::FORM;
use crate::web::http::{Argument, Reply, Request, Response, Result, WebError};
use actix_web::http::StatusCode;

/// Media types that are accepted although they do not reliably name an RDF syntax. The syntax is
/// then recognised from the content.
const VAGUE_TYPES: [&str; 10] = [
    "",
    FORM,
    "multipart/form-data",
    "text/plain",
    "application/octet-stream",
    "application/x-turtle",
    "text/n3",
    "application/xml",
    "text/xml",
    "application/json",
];

const GRAPH: Parameter<Iri> = Parameter::new("graph", ValueType::Iri, str::parse, "A graph's IRI");
const DEFAULT: Parameter<bool> =
    Parameter::flag("default", "Means the default graph").on_if_empty();
const COPY_OF: Parameter<String> =
    Parameter::text("copyOf", "The IRI of a revision to copy, in place of a body");

parameters! {
    GraphParameters {
        name: Argument<Iri> = GRAPH,
        default: Argument<bool> = DEFAULT,
    }
}

parameters! {
    GraphReadParameters {
        dataset: DatasetToRead = Nested,
        graph: GraphParameters = Nested,
        output: TriplesParameters = Nested,
    }
}

parameters! {
    GraphWriteParameters {
        dataset: DatasetToWrite = Nested,
        graph: GraphParameters = Nested,
    }
}

parameters! {
    GraphPostParameters {
        dataset: DatasetToWrite = Nested,
        graph: GraphParameters = Nested,
        copy_of: Argument<String> = COPY_OF,
    }
}

pub fn get(request: &Request, parameters: GraphReadParameters) -> Result<Response> {
    let GraphReadParameters { dataset, graph, output } = parameters;
    reading(request, &dataset, |mut snapshot, state| {
        let choice = choice(&graph)?;
        let mut syntaxes = Syntax::ALL.to_vec();
        if choice == GraphChoice::All {
            // To send a whole dataset, offer only the syntaxes that have named graphs, with TriG
            // first.
            syntaxes.retain(|syntax| syntax.has_named_graphs());
            syntaxes.shared_sort_by_key(|&syntax| syntax != Syntax::TriG);
        }
        let wanted = wanted(request, &output.format, syntaxes.into_iter().map(Wanted::Rdf))?;
        let graph = contents::of_version(&mut snapshot, state, &choice)?;
        triples(request, &output, &mut snapshot, graph, wanted)
    })
}

pub fn put(
    request: &Request,
    GraphWriteParameters { dataset, graph }: GraphWriteParameters,
) -> Result<Response> {
    writing(request, &dataset, |edit| {
        let choice = choice(&graph)?;
        let documents = documents(request, &dataset.id, &choice)?;
        if choice == GraphChoice::All && !documents.iter().all(names_graphs) {
            return Err(WebError::bad_request(
                "give `graph` or `default`, or send TriG or N-Quads",
            ));
        }
        let written = edit(DatasetEdit::Replace(&choice, &documents))?;
        let is_new = matches!(&choice, GraphChoice::One(name) if written.before.lacks_graph(name));
        Ok(if is_new && written.head != *written.before.id() {
            (written, Reply::empty(StatusCode::CREATED))
        } else {
            done(written)
        })
    })
}

pub fn post(request: &Request, parameters: GraphPostParameters) -> Result<Response> {
    let GraphPostParameters { dataset, graph, copy_of } = parameters;
    writing(request, &dataset, |edit| {
        let choice = choice(&graph)?;
        if let Some(revision) = copy_of.get_even_if_empty()? {
            if !request.body.trim_ascii().is_empty() || !request.files.is_empty() {
                return Err(WebError::bad_request("give a body or `copyOf`, not both"));
            }
            return edit(DatasetEdit::Copy(one(&choice)?, &revision))
                .map(done)
                .map_err(|error| error.in_parameter("copyOf"));
        }
        let documents = documents(request, &dataset.id, &choice)?;
        if choice != GraphChoice::All || documents.iter().any(names_graphs) {
            return edit(DatasetEdit::Add(&choice, &documents)).map(done);
        }
        // The request names no graph, and neither does its body. In that case the Graph Store
        // Protocol says that the server creates a new graph and chooses its name.
        let name = Iri::new_unchecked(uuid::Uuid::now_v7().urn().to_string());
        let new_graph = GraphChoice::One(GraphName::Named(name.clone()));
        let written = edit(DatasetEdit::Add(&new_graph, &documents))?;
        Ok(if written.head != *written.before.id() {
            (written, Reply::empty(StatusCode::CREATED).with_header("Location", name))
        } else {
            done(written)
        })
    })
}

pub fn delete(
    request: &Request,
    GraphWriteParameters { dataset, graph }: GraphWriteParameters,
) -> Result<Response> {
    writing(request, &dataset, |edit| {
        let choice = choice(&graph)?;
        edit(DatasetEdit::Delete(one(&choice)?)).map(done)
    })
}

fn choice(graph: &GraphParameters) -> Result<GraphChoice> {
    match (graph.name.get_even_if_empty()?, graph.default.is_on()?) {
        (Some(_), true) => Err(WebError::bad_request("give `graph` or `default`, not both")),
        (Some(iri), false) => Ok(GraphChoice::One(GraphName::meant_by(iri))),
        (None, true) => Ok(GraphChoice::One(GraphName::Default)),
        (None, false) => Ok(GraphChoice::All),
    }
}

fn one(choice: &GraphChoice) -> Result<&GraphName> {
    match choice {
        GraphChoice::One(name) => Ok(name),
        GraphChoice::All => Err(WebError::bad_request("give `graph` or `default`")),
    }
}

fn names_graphs(document: &Document) -> bool {
    document.syntax.has_named_graphs()
}

/// Parses the RDF in a request. Relative IRIs resolve against the graph's name. If the request
/// names no graph, they resolve against the dataset's base IRI.
fn documents(
    request: &Request,
    dataset: &DatasetId,
    choice: &GraphChoice,
) -> Result<Vec<Document>> {
    let types = Syntax::ALL.map(Syntax::media_type);
    if !types.iter().chain(&VAGUE_TYPES).any(|known| *known == request.content_type) {
        return Err(unsupported(&format!("RDF, as {}", types.join(", "))));
    }
    let base = match choice {
        GraphChoice::One(GraphName::Named(iri)) => iri.clone(),
        _ => {
            let snapshot = request.read()?;
            let head = lookup::head_version(&snapshot, dataset)?;
            lookup::base_iri(&snapshot, &head.dataset, &request.dataset_iris())
        }
    };
    let body = if request.files.is_empty() { Some(upload::body_as_file(request)?) } else { None };
    let uploads = request.files.iter().chain(&body);
    uploads.map(|upload| Ok(upload.parse_rdf(&base, &request.control())?)).collect()
}
