//! The routes for datasets. This file has what they share: the headers about versions, and the
//! common steps of a read and of a write.

pub mod graph_store;
pub mod read;
pub mod write;

use crate::ids::{DatasetId, VersionId};
use crate::rdf::Iri;
use crate::registry::RegistrySnapshot;
use crate::registry::datasets::{
    DatasetEdit, DatasetVersion, VersionCredit, WriteRequest, WriteResult, lookup, writable,
};
use crate::web::http::parameter::{
    HeaderParameter, InPath, Nested, Parameter, ValueType, parameters,
};
use crate::web::http::query_response::wants_page;
use crate::web::http::{HeaderArgument, Reply, Request, Response, Result, WebError};
use actix_web::http::StatusCode;
use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

const EXPECTED: &str = "X-Accept-EventSource-Version";
const VERSION: &str = "X-EventSource-Version";

const DATASET: InPath<DatasetId> = Parameter::new(
    "dataset",
    ValueType::Text,
    |id| Ok(id.into()),
    "A dataset's id, or a vocabulary's name",
)
.in_path();
const VERSION_TO_READ: HeaderParameter = HeaderParameter {
    name: EXPECTED,
    description: "The IRI of the version to read. By default it is the newest.",
};
const EXPECTED_HEAD: HeaderParameter = HeaderParameter {
    name: EXPECTED,
    description: "The IRI of a version. The write is refused unless that is still the newest.",
};
const CREATOR: HeaderParameter = HeaderParameter {
    name: "X-EventSource-Creator",
    description: "The IRI of who makes the change",
};
const TITLE: HeaderParameter = HeaderParameter {
    name: "X-EventSource-Title",
    description: "The change's title, as UTF-8 in Base64",
};
const DESCRIPTION: HeaderParameter = HeaderParameter {
    name: "X-EventSource-Description",
    description: "The change's description, as UTF-8 in Base64",
};

parameters! {
    /// Which version of which dataset a request reads.
    DatasetToRead {
        id: DatasetId = DATASET,
        version: HeaderArgument = VERSION_TO_READ,
    }
}

parameters! {
    /// Which dataset a request writes to, and what it says about the change.
    DatasetToWrite {
        id: DatasetId = DATASET,
        expected: HeaderArgument = EXPECTED_HEAD,
        credit: CreditHeaders = Nested,
    }
}

parameters! {
    CreditHeaders {
        creator: HeaderArgument = CREATOR,
        title: HeaderArgument = TITLE,
        description: HeaderArgument = DESCRIPTION,
    }
}

/// Adds the header `X-EventSource-Version` to an answer or an error. The header has the IRI of the
/// dataset version that the answer is about.
fn about(
    request: &Request,
    version: &VersionId,
    answer: Result<impl Into<Response>>,
) -> Result<Response> {
    let iri = request.dataset_iris().of(version);
    let vary = format!("Accept, {EXPECTED}");
    match answer.map(Into::into) {
        Ok(response) => Ok(response.with_header(VERSION, iri).with_header("Vary", vary)),
        Err(error) => Err(error.with_header(VERSION, iri).with_header("Vary", vary)),
    }
}

/// Adds the header that names the dataset's newest version to an error that lacks it, such as a 401
/// or a 405 that was raised before a handler ran. If the request's dataset cannot be found, the
/// error is returned as it is.
pub fn with_head_version(request: &Request, error: WebError) -> WebError {
    let head = || {
        let id = request.local_path().strip_prefix("/datasets/")?.split('/').next()?;
        let id = percent_encoding::percent_decode_str(id).decode_utf8().ok()?;
        lookup::head_version(&request.read().ok()?, &DatasetId::from(&*id)).ok()
    };
    if error.headers.iter().any(|(name, _)| *name == VERSION) {
        return error;
    }
    match head() {
        Some(head) => error.with_header(VERSION, request.dataset_iris().of(head.id())),
        None => error,
    }
}

/// Handles a request that reads a dataset. It finds the version that the client asks for in a
/// header, or else the newest, and calls `answer` with it. The response names that version in a
/// header.
fn reading<R: Into<Response>>(
    request: &Request,
    dataset: &DatasetToRead,
    answer: impl FnOnce(RegistrySnapshot, &DatasetVersion) -> Result<R>,
) -> Result<Response> {
    // The page of a dataset's history only passes a reader's day on in its links.
    let is_history_page = request.local_path().matches('/').count() == 2 && wants_page(request);
    let is_misplaced = |name: &str| name == "version" || name == "at" && !is_history_page;
    if let Some((name, _)) = request.parameters.iter().find(|(name, _)| is_misplaced(name)) {
        let message =
            format!("there is no parameter {name:?}; name a past version in the header {EXPECTED}");
        return Err(WebError::bad_request(message));
    }
    let snapshot = request.read()?;
    let mut state = lookup::head_version(&snapshot, &dataset.id)?;
    if let Some(wanted) = dataset.version.text()? {
        let Some(past) = lookup::version_in(&snapshot, &state.dataset, wanted)? else {
            let message = format!("{EXPECTED}: the dataset has no version {wanted}");
            let error = WebError::new(StatusCode::NOT_ACCEPTABLE, message);
            return about(request, state.id(), Err::<Reply, _>(error));
        };
        state = past;
    }
    about(request, state.id(), answer(snapshot, &state))
}

/// A function that applies an edit to the dataset that the request names, and stores the result.
type Editor<'a> = &'a dyn Fn(DatasetEdit<'_>) -> Result<WriteResult>;

/// Handles a request that writes to a dataset. After checking that the client may write, it calls
/// `write` with an [`Editor`], which is a function that stores an edit. `write` must parse the
/// request's body, pass the edit to that function, and return the function's result together with
/// the reply for the client.
fn writing(
    request: &Request,
    dataset: &DatasetToWrite,
    write: impl FnOnce(Editor<'_>) -> Result<(WriteResult, Reply)>,
) -> Result<Response> {
    let iris = &request.dataset_iris();
    let editor = |edit: DatasetEdit<'_>| {
        if let Some(header) =
            ["If-Match", "If-None-Match"].into_iter().find(|name| request.header(name).is_some())
        {
            let message = format!(
                "{header} cannot guard a write here; give the version that you read as {EXPECTED}"
            );
            return Err(WebError::new(StatusCode::PRECONDITION_FAILED, message));
        }
        let writing = WriteRequest {
            dataset: &dataset.id,
            expected: dataset.expected.text()?,
            credit: credit(request, &dataset.credit)?,
            iris,
        };
        Ok(request.server.registry.edit(&writing, &edit)?)
    };
    // The right to write is checked first, so that no worker parses the body of a request that will
    // be refused.
    let allowed = writable(&request.read()?, &dataset.id, request.actor()?);
    match allowed.map_err(WebError::from).and_then(|_| write(&editor)) {
        Ok((written, reply)) => about(request, &written.head, Ok(reply)),
        Err(error) => {
            let head = lookup::head_version(&request.read()?, &dataset.id)?;
            about(request, head.id(), Err::<Reply, _>(error))
        }
    }
}

fn done(written: WriteResult) -> (WriteResult, Reply) {
    (written, Reply::empty(StatusCode::NO_CONTENT))
}

fn unsupported(expected: &str) -> WebError {
    WebError::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, format!("send {expected}"))
}

fn credit(request: &Request, headers: &CreditHeaders) -> Result<VersionCredit> {
    let wrong = |header, cause: &str| WebError::bad_request(format!("{header}: {cause}"));
    let decoded = |header: &HeaderArgument| {
        let decode = |text: &str| {
            // Accept Base64 with or without its `=` padding, and in either the standard or the
            // URL-safe alphabet.
            let standard = text.trim_end_matches('=').replace('-', "+").replace('_', "/");
            let bytes = STANDARD_NO_PAD.decode(standard);
            let text = bytes.ok().and_then(|bytes| String::from_utf8(bytes).ok());
            text.ok_or_else(|| wrong(header.name, "it is not UTF-8 text in Base64"))
        };
        header.text()?.filter(|text| !text.is_empty()).map(decode).transpose()
    };
    let creator =
        headers.creator.text()?.map(|text| text.parse::<Iri>().map(String::from)).transpose();
    Ok(VersionCredit {
        actor: request.actor()?.clone(),
        creator: creator.map_err(|cause| wrong(CREATOR.name, &cause))?,
        title: decoded(&headers.title)?,
        description: decoded(&headers.description)?,
    })
}
