//! Making and deleting a dataset, and changing it by SPARQL Update or a patch.

use super::{
    CreditHeaders, DATASET, DatasetToRead, DatasetToWrite, about, credit, done, reading,
    unsupported, writing,
};
use crate::change::{ChangeFormat, ParsedFile};
use crate::ids::DatasetId;
use crate::input::Content;
use crate::rdf::Iri;
use crate::read::ReadOptions;
use crate::registry::datasets::{DatasetEdit, DatasetVersion, UpdateJob};
use crate::web::api::service_description::{self, Service};
use crate::web::api::sparql;
use crate::web::http::parameter::{Nested, Parameter, parameters};
use crate::web::http::request::FORM;
use crate::web::http::{
    Argument, Reply, Request, Response, Result, WebError, charset, shared_parameters,
};
use actix_web::http::StatusCode;
use std::path::Path;

const COPY_OF: Parameter<String> = Parameter::text("copyOf", "The IRI of the version to copy");
const USING_GRAPHS: Parameter<Iri> =
    shared_parameters::graphs("using-graph-uri", "The graphs whose union WHERE reads");
const USING_NAMED_GRAPHS: Parameter<Iri> =
    shared_parameters::graphs("using-named-graph-uri", "The only named graphs that WHERE sees");

parameters! {
    CreateDatasetParameters {
        copy_of: Argument<String> = COPY_OF,
        credit: CreditHeaders = Nested,
    }
}

pub fn create(request: &Request, parameters: CreateDatasetParameters) -> Result<Response> {
    if !request.body.trim_ascii().is_empty() || !request.files.is_empty() {
        let message =
            "send no body: `copyOf` goes in the URL, and content to the new dataset's /data";
        return Err(WebError::bad_request(message));
    }
    let copy_of = parameters.copy_of.get_even_if_empty()?;
    let credit = credit(request, &parameters.credit)?;
    let created = request.server.registry.create_dataset(copy_of.as_deref(), &credit);
    let (dataset, version) =
        created.map_err(|error| WebError::from(error).in_parameter("copyOf"))?;
    let iri = request.dataset_iris().of(&dataset);
    let reply = Reply::new("text/plain", format!("{iri}\n")).with_status(StatusCode::CREATED);
    about(request, &version, Ok(reply.with_header("Location", iri)))
}

parameters! {
    DeleteParameters {
        dataset: DatasetId = DATASET,
    }
}

pub fn delete(request: &Request, parameters: DeleteParameters) -> Result<Reply> {
    request.server.registry.delete_dataset(&parameters.dataset, request.actor()?)?;
    Ok(Reply::empty(StatusCode::NO_CONTENT))
}

parameters! {
    UpdateParameters {
        dataset: DatasetToWrite = Nested,
        graphs: Argument<Iri> = USING_GRAPHS,
        named_graphs: Argument<Iri> = USING_NAMED_GRAPHS,
    }
}

pub fn update(request: &Request, parameters: UpdateParameters) -> Result<Response> {
    let UpdateParameters { dataset, mut graphs, mut named_graphs } = parameters;
    writing(request, &dataset, |edit| {
        let text = match request.content_type.as_str() {
            // The media type of a query is accepted too, because an example in the specification
            // sends an update with it.
            "application/sparql-update" | "application/sparql-query" => sparql::body_text(request)?,
            FORM => {
                let fields = charset::form_fields(&request.body, request.charset()?)?;
                graphs.add_fields(&fields);
                named_graphs.add_fields(&fields);
                match Vec::from_iter(fields.iter().filter(|(name, _)| name == "update"))[..] {
                    [(_, text)] => text.clone(),
                    _ => {
                        return Err(WebError::bad_request(
                            "give one `update` field, or send the text as application/sparql-update",
                        ));
                    }
                }
            }
            _ => return Err(unsupported(&format!("application/sparql-update or {FORM}"))),
        };
        let using = sparql::protocol_dataset(&graphs, &named_graphs)?;
        let evaluate = |head: &DatasetVersion| {
            let job = UpdateJob {
                version: head.id().clone(),
                iris: request.dataset_iris(),
                dataset: using.clone(),
            };
            request.server.registry.effects(job, &text, &request.control())
        };
        edit(DatasetEdit::Update(&evaluate)).map(done)
    })
}

/// Answers a `GET` on the update endpoint with its SPARQL Service Description, an RDF document that
/// says what it supports. A `GET` with parameters is refused, because an update must be posted.
pub fn describe_update(request: &Request, dataset: DatasetToRead) -> Result<Response> {
    reading(request, &dataset, |_, _| match service_description::reply(request, Service::Update)? {
        Some(description) if request.query_string.is_empty() => Ok(description),
        _ => Err(WebError::new(StatusCode::METHOD_NOT_ALLOWED, "send an update with POST")
            .with_header("Allow", "POST, OPTIONS")),
    })
}

pub fn patch(request: &Request, dataset: DatasetToWrite) -> Result<Response> {
    writing(request, &dataset, |edit| {
        let kinds = || {
            let types = crate::change::log::PATCH_FORMATS.map(ChangeFormat::media_type);
            unsupported(&format!("RDF Patch or TurtlePatch, as {}", types.join(", ")))
        };
        let file = Path::new(match request.content_type.as_str() {
            "application/rdf-patch" => "patch.rdfp",
            "application/rdf-patch+thrift" => "patch.trp",
            "application/sparql-update" | "text/turtlepatch" | "text/turtle-patch" => "patch.ru",
            "" | FORM | "text/plain" | "application/octet-stream" => "patch",
            _ => return Err(kinds()),
        });
        let upload = request.body_as(&file.to_string_lossy())?;
        match upload.parse(ReadOptions::with_base(None), &request.control())?.content {
            Content::Sheet(_) | Content::Other(ParsedFile::Rdf(..)) => Err(kinds()),
            Content::Other(patch) => edit(DatasetEdit::Patch(file, &patch)).map(done),
        }
    })
}
