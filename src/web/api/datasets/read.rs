//! The handlers that read datasets, and their versions, revisions and patches.

use super::{DatasetToRead, about, reading};
use crate::change::ChangeFormat;
use crate::change::log::{LoggedPatch, PATCH_FORMATS};
use crate::rdf::{self, Graph, Syntax};
use crate::registry::RegistrySnapshot;
use crate::registry::datasets::{contents, log, lookup, metadata};
use crate::registry::query::QueryTarget;
use crate::sparql::RevisionPart;
use crate::web::api::sparql::{self, Endpoint, QueryParameters};
use crate::web::http::parameter::{InPath, Nested, Parameter, parameters};
use crate::web::http::{Argument, Reply, Request, Response, Result, WebError, shared_parameters};
use actix_web::http::StatusCode;

const UNDERLYING_SAMPLE: &str = "SELECT ?dataset ?version ?date ?title
WHERE {
  ?version es:dataset ?dataset ; dcterms:date ?date .
  OPTIONAL { ?version dcterms:title ?title }
}
ORDER BY DESC(?date)
LIMIT 50";

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Rdf(Syntax),
    Patch(ChangeFormat),
    /// An HTML page. For a resource that has no HTML page, the browser gets TriG or RDF Patch
    /// instead, served as plain text.
    Page,
}

impl Wanted {
    fn named(name: &str) -> std::result::Result<Self, String> {
        if name == "html" {
            return Ok(Self::Page);
        }
        name.parse().map(Self::Rdf).or_else(|_| name.parse().map(Self::Patch)).map_err(|_| {
            format!("{name:?} is no RDF format, nor rdf-patch, rdf-patch-binary or turtle-patch")
        })
    }

    fn media_type(self) -> &'static str {
        match self {
            Self::Rdf(syntax) => syntax.media_type(),
            Self::Patch(format) => format.media_type(),
            Self::Page => "text/html",
        }
    }
}

const FORMAT: Parameter<Wanted> = shared_parameters::format(
    &[
        "html",
        "ttl",
        "jsonld",
        "rdf",
        "nt",
        "nq",
        "trig",
        "rdf-patch",
        "rdf-patch-binary",
        "turtle-patch",
    ],
    Wanted::named,
);
const SKOLEMIZE: Parameter<bool> =
    Parameter::flag("skolemize", "Set it to false to get blank nodes in place of skolem IRIs");
const SINCE: Parameter<String> =
    Parameter::text("since", "The IRI of the last version that the client has, or its patch's id");
const VERSION_ID: InPath<String> = Parameter::text("version", "A version's id").in_path();
const REVISION_ID: InPath<String> = Parameter::text("revision", "A revision's id").in_path();

parameters! {
    TriplesParameters {
        skolemize: Argument<bool> = SKOLEMIZE,
        format: Argument<Wanted> = FORMAT,
    }
}

/// Returns the formats to offer a client: every RDF syntax, followed by the given patch formats.
fn rdf_or(patches: &[ChangeFormat]) -> impl Iterator<Item = Wanted> {
    Syntax::ALL.map(Wanted::Rdf).into_iter().chain(patches.iter().copied().map(Wanted::Patch))
}

/// Chooses the format of the answer, among `offers` and HTML. The routes for datasets are used
/// mostly by programs, so a client that accepts any format gets the first of `offers`, and not
/// HTML.
pub(super) fn wanted(
    request: &Request,
    format: &Argument<Wanted>,
    offers: impl Iterator<Item = Wanted>,
) -> Result<Wanted> {
    let offers: Vec<Wanted> = offers.chain([Wanted::Page]).collect();
    let accepted =
        || request.accept.choose(offers.iter().map(|&offer| (offer, offer.media_type())));
    match format.get()?.or_else(accepted) {
        Some(chosen) if offers.contains(&chosen) => Ok(chosen),
        _ => Err(WebError::not_acceptable(offers.iter().map(|offer| offer.media_type()))),
    }
}

fn described(snapshot: &RegistrySnapshot, graph: &Graph, wanted: Wanted) -> Result<Reply> {
    let (syntax, media_type) = match wanted {
        Wanted::Rdf(syntax) => (syntax, syntax.media_type()),
        _ => (Syntax::TriG, "text/plain"),
    };
    let prefixes = snapshot.prefixes();
    Reply::written(media_type, |out| {
        rdf::write(snapshot.dictionary(), graph, &prefixes, syntax, out)
    })
}

/// Makes a reply that holds a graph. Its blank nodes are replaced with skolem IRIs, unless the
/// request has `skolemize=false`.
pub(super) fn triples(
    request: &Request,
    parameters: &TriplesParameters,
    snapshot: &mut RegistrySnapshot,
    mut graph: Graph,
    wanted: Wanted,
) -> Result<Reply> {
    if parameters.skolemize.flag()?.unwrap_or(true) {
        graph = contents::skolemized(snapshot, &graph, &request.dataset_iris());
    }
    described(snapshot, &graph, wanted)
}

fn as_patches(
    request: &Request,
    snapshot: &mut RegistrySnapshot,
    entries: &[LoggedPatch],
    wanted: Wanted,
) -> Result<Reply> {
    let (format, media_type) = match wanted {
        Wanted::Patch(format) => (format, format.media_type()),
        _ => (ChangeFormat::RdfPatch, "text/plain"),
    };
    Reply::written(media_type, |out| {
        log::write_patches(snapshot, entries, &request.dataset_iris(), format, out)
    })
}

parameters! {
    DatasetsParameters {
        format: Argument<Wanted> = FORMAT,
    }
}

pub fn index(
    request: &Request,
    DatasetsParameters { format }: DatasetsParameters,
) -> Result<Reply> {
    let mut snapshot = request.read()?;
    match wanted(request, &format, rdf_or(&[]))? {
        Wanted::Page => crate::web::components::datasets::index(request, &snapshot),
        wanted => {
            let graph = metadata::of_datasets(&mut snapshot, &request.dataset_iris())?;
            described(&snapshot, &graph, wanted)
        }
    }
}

parameters! {
    HistoryParameters {
        dataset: DatasetToRead = Nested,
        format: Argument<Wanted> = FORMAT,
    }
}

pub fn history(
    request: &Request,
    HistoryParameters { dataset, format }: HistoryParameters,
) -> Result<Response> {
    reading(request, &dataset, |mut snapshot, state| match wanted(request, &format, rdf_or(&[]))? {
        Wanted::Page => crate::web::components::datasets::dataset(request, &snapshot, state),
        wanted => {
            let graph = metadata::of_history(&mut snapshot, state, &request.dataset_iris())?;
            described(&snapshot, &graph, wanted)
        }
    })
}

parameters! {
    PatchesParameters {
        dataset: DatasetToRead = Nested,
        since: Argument<String> = SINCE,
        format: Argument<Wanted> = FORMAT,
    }
}

pub fn patches(request: &Request, parameters: PatchesParameters) -> Result<Response> {
    let PatchesParameters { dataset, since, format } = parameters;
    reading(request, &dataset, |mut snapshot, state| {
        let wanted = wanted(request, &format, PATCH_FORMATS.map(Wanted::Patch).into_iter())?;
        let number_of = |since| {
            let unknown = format!("`since`: the dataset has no version {since}");
            let version = lookup::version_in(&snapshot, &state.dataset, since)?;
            version
                .map(|state| state.version.number)
                .ok_or_else(|| WebError::new(StatusCode::NOT_FOUND, unknown))
        };
        let after = since.text()?.map(number_of).transpose()?.unwrap_or_default();
        let entries = log::patches(&mut snapshot, state, after, &request.dataset_iris())?;
        as_patches(request, &mut snapshot, &entries, wanted)
    })
}

parameters! {
    VersionParameters {
        id: String = VERSION_ID,
        format: Argument<Wanted> = FORMAT,
    }
}

pub fn version(
    request: &Request,
    VersionParameters { id, format }: VersionParameters,
) -> Result<Response> {
    let mut snapshot = request.read()?;
    let state = &lookup::dataset_version(&snapshot, &format!("versions/{id}"))?;
    let answer = wanted(request, &format, rdf_or(&PATCH_FORMATS)).and_then(|wanted| {
        if let Wanted::Rdf(_) = wanted {
            let graph = metadata::of_version(&mut snapshot, state, &request.dataset_iris())?;
            return described(&snapshot, &graph, wanted);
        }
        if wanted == Wanted::Page {
            return crate::web::components::datasets::version(request, &mut snapshot, state);
        }
        let entries =
            log::patches(&mut snapshot, state, state.version.number - 1, &request.dataset_iris())?;
        as_patches(request, &mut snapshot, &entries, wanted)
    });
    about(request, state.id(), answer)
}

parameters! {
    RevisionParameters {
        id: String = REVISION_ID,
        triples: TriplesParameters = Nested,
    }
}

pub fn revision(request: &Request, parameters: RevisionParameters) -> Result<Response> {
    revision_part(request, &parameters, RevisionPart::Whole)
}

pub fn assertions(request: &Request, parameters: RevisionParameters) -> Result<Response> {
    revision_part(request, &parameters, RevisionPart::Asserted)
}

pub fn retractions(request: &Request, parameters: RevisionParameters) -> Result<Response> {
    revision_part(request, &parameters, RevisionPart::Retracted)
}

fn revision_part(
    request: &Request,
    parameters: &RevisionParameters,
    extent: RevisionPart,
) -> Result<Response> {
    let format = &parameters.triples.format;
    let mut snapshot = request.read()?;
    let revision = &lookup::revision(&snapshot, &parameters.id)?;
    let patches = if extent == RevisionPart::Whole { &PATCH_FORMATS[..] } else { &[] };
    let answer = wanted(request, format, rdf_or(patches)).and_then(|wanted| match wanted {
        Wanted::Patch(_) => {
            let entry = log::revision_patch(&mut snapshot, revision, &request.dataset_iris())?;
            as_patches(request, &mut snapshot, &[entry], wanted)
        }
        _ => {
            let graph = contents::of_revision(&mut snapshot, revision, extent)?;
            triples(request, &parameters.triples, &mut snapshot, graph, wanted)
        }
    });
    about(request, &revision.made_in, answer)
}

parameters! {
    DatasetQueryParameters {
        dataset: DatasetToRead = Nested,
        query: QueryParameters = Nested,
    }
}

pub fn query(
    request: &Request,
    DatasetQueryParameters { dataset, query }: DatasetQueryParameters,
) -> Result<Response> {
    reading(request, &dataset, |snapshot, state| {
        drop(snapshot);
        let endpoint = Endpoint {
            link: format!("{}/query", request.links.dataset(&state.dataset.id)),
            introduction: "console-dataset",
            sample: "SELECT * { ?subject ?property ?value }\nLIMIT 50",
            seen: None,
        };
        let target = QueryTarget::Dataset(state.id().clone(), request.dataset_iris());
        sparql::answer(request, &query, endpoint, target)
    })
}

/// Answers a SPARQL query about the history of all datasets: their versions, their revisions, and
/// what each revision added and removed.
pub fn underlying(request: &Request, query: QueryParameters) -> Result<Response> {
    let endpoint = Endpoint {
        link: format!("{}/query", request.links.root),
        introduction: "console-history",
        sample: UNDERLYING_SAMPLE,
        seen: None,
    };
    sparql::answer(request, &query, endpoint, QueryTarget::Underlying(request.dataset_iris()))
}
