//! Redirecting from an IRI to its document.

use super::memento;
use super::ontologies::{self, Asking};
use crate::date::Date;
use crate::error::{Error, NotFound};
use crate::rdf::{Syntax, split_origin};
use crate::registry::RegistrySnapshot;
use crate::registry::browse::moves;
use crate::registry::lookup::resource::{self, Resource};
use crate::registry::lookup::{aliases, describe, resolve};
use crate::sorting::SharedSort;
use crate::web::http::links::with_parameter;
use crate::web::http::parameter::{Nested, Parameter, Parameters, ValueType, parameters};
use crate::web::http::shared_parameters::AT;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use percent_encoding::percent_decode_str;

const IRI: Parameter<String> =
    Parameter::text("iri", "The IRI to look up").of_type(ValueType::Iri).required();
const FORMAT: Parameter<String> =
    Parameter::text("format", "A format's short name, which is passed on to the document");

parameters! {
    /// What a redirect passes on to the document.
    RedirectParameters {
        at: Argument<Date> = AT,
        format: Argument<String> = FORMAT,
    }
}

parameters! {
    ResolveParameters {
        iri: Argument<String> = IRI,
        redirect: RedirectParameters = Nested,
    }
}

/// Whether a request gives a whole IRI or only a path. After a vocabulary has moved to a new
/// namespace, one path can match both a term's old IRI and its new IRI.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Asked {
    ByIri,
    ByPath,
}

pub fn by_parameter(request: &Request, parameters: ResolveParameters) -> Result<Reply> {
    let iri =
        parameters.iri.text()?.ok_or_else(|| WebError::bad_request("give the IRI as ?iri="))?;
    let snapshot = &mut request.read()?;
    let iris = [iri.trim().to_owned()];
    redirect(request, &parameters.redirect, snapshot, &iris, Asked::ByIri)?
        .ok_or_else(|| unknown(snapshot, &iris, iri))
}

/// Finds an IRI in the registry that has the request's path, whatever its host, and redirects to
/// that IRI's document. Fails with a 404 if there is no such IRI.
pub fn by_path(request: &Request) -> Result<Reply> {
    let snapshot = &mut request.read()?;
    let iris = candidates(request, &origins(request, snapshot));
    redirect(request, &RedirectParameters::of(request)?, snapshot, &iris, Asked::ByPath)?
        .ok_or_else(|| unknown(snapshot, &iris, &request.path))
}

/// Returns a redirect to an IRI's document, if the registry has an IRI with both the request's host
/// and its path.
pub fn on_own_host(request: &Request) -> Result<Option<Reply>> {
    let snapshot = &mut request.read()?;
    let mut origins = origins(request, snapshot);
    origins.retain(|origin| is_on_own_host(request, origin));
    let iris = candidates(request, &origins);
    redirect(request, &RedirectParameters::of(request)?, snapshot, &iris, Asked::ByPath)
}

/// Returns a redirect to an IRI's document, if the registry has an IRI with the request's path,
/// whatever the IRI's host.
pub fn on_any_host(request: &Request) -> Result<Option<Reply>> {
    let snapshot = &mut request.read()?;
    let iris = candidates(request, &origins(request, snapshot));
    redirect(request, &RedirectParameters::of(request)?, snapshot, &iris, Asked::ByPath)
}

/// Whether an origin, such as `https://example.org`, has the host that the request names.
fn is_on_own_host(request: &Request, origin: &str) -> bool {
    let authority = origin.split_once("://").map_or("", |(_, authority)| authority);
    let host = authority.split(':').next().unwrap_or_default();
    host.eq_ignore_ascii_case(&request.host)
}

/// Returns the origins of the registry's IRIs, such as `https://example.org`. Those whose host is
/// the one that the request names come first.
fn origins(request: &Request, snapshot: &RegistrySnapshot) -> Vec<String> {
    let mut origins = resource::origins(snapshot);
    for origin in aliases::origins(snapshot) {
        if origins.iter().all(|known| known != origin) {
            origins.push(origin.to_owned());
        }
    }
    origins.shared_sort_by_key(|origin| !is_on_own_host(request, origin));
    origins
}

/// Returns the IRIs that the request could mean. Each is one of the `origins`, such as
/// `https://example.org`, followed by one spelling of the request's path.
fn candidates(request: &Request, origins: &[String]) -> Vec<String> {
    let local = request.local_path();
    let mut paths = vec![format!("{}{local}", request.links.root), local.to_owned()];
    if !request.query_string.is_empty() {
        paths.insert(0, format!("{local}?{}", request.query_string));
    }
    paths.dedup();
    // A static site has a final slash after each term's path, and people copy such addresses.
    let without_slash =
        paths.iter().filter_map(|path| path.strip_suffix('/')).filter(|path| !path.is_empty());
    paths.extend(Vec::from_iter(without_slash.map(str::to_owned)));
    // A client percent-encodes an IRI's non-ASCII letters, and keeps the escapes that the IRI
    // already had. So each path is tried in three spellings: unchanged, with only its non-ASCII
    // letters decoded, and fully decoded.
    let spellings = paths.iter().flat_map(|path| {
        let decoded = percent_decode_str(path).decode_utf8_lossy().into_owned();
        let mut spellings = vec![path.clone(), decode_non_ascii(path), decoded];
        spellings.dedup();
        spellings
    });
    let spellings: Vec<String> = spellings.collect();
    origins
        .iter()
        .flat_map(|origin| spellings.iter().map(move |path| format!("{origin}{path}")))
        .collect()
}

/// Decodes only the escapes of non-ASCII letters. For example, `caf%C3%A9%20noir` becomes
/// `café%20noir`.
fn decode_non_ascii(path: &str) -> String {
    let mut protected = String::new();
    for (at, c) in path.char_indices() {
        protected.push(c);
        if c == '%' && path[at + 1..].starts_with(|digit| matches!(digit, '0'..='7')) {
            protected.push_str("25");
        }
    }
    percent_decode_str(&protected).decode_utf8_lossy().into_owned()
}

fn redirect(
    request: &Request,
    parameters: &RedirectParameters,
    snapshot: &mut RegistrySnapshot,
    iris: &[String],
    asked: Asked,
) -> Result<Option<Reply>> {
    // An IRI that ends in `Loan.ttl` may mean the term `Loan` as Turtle. The IRIs without their
    // extensions are tried last, so that a term whose name really is `Loan.ttl` wins.
    let with_extension = iris.iter().filter_map(|iri| {
        let (iri, extension) = iri.rsplit_once('.')?;
        let is_format =
            extension == "html" || Syntax::ALL.iter().any(|syntax| syntax.name() == extension);
        is_format.then_some((iri, Some(extension)))
    });
    for (iri, extension) in iris.iter().map(|iri| (iri.as_str(), None)).chain(with_extension) {
        let Some((mut vocabulary, mut resource)) = resolve::resource_of(snapshot, iri)? else {
            continue;
        };
        let has_moved =
            snapshot.successor(&vocabulary).or(snapshot.predecessor(&vocabulary)).is_some();
        let mut iri = iri.to_owned();
        if asked == Asked::ByPath
            && has_moved
            && let Some(moved) =
                moves::at_same_path(snapshot, &vocabulary, &iri, parameters.at.get()?)?
        {
            (vocabulary, resource) = moved;
            iri = on_origin_of(&vocabulary.settings().namespace, &iri);
        }
        let is_dated = matches!(resource, Resource::List | Resource::Term { .. });
        let day = if is_dated { parameters.at.get()? } else { None };
        let format = extension.or(parameters.format.text()?);
        let asking = Asking { iri: &iri, day, format };
        if let Some(reply) = ontologies::redirect(request, &vocabulary, &asking)? {
            return Ok(Some(reply));
        }
        let mut link = request.links.document(vocabulary.name(), &resource, day);
        if let Some(format) = format {
            link = with_parameter(&link, "format", format);
        }
        let mut reply = request.see_other(&link);
        if is_dated {
            let original = request.links.bare_document(vocabulary.name(), &resource);
            reply = memento::with_links(request, &original, None, reply);
        }
        return Ok(Some(reply));
    }
    Ok(None)
}

/// Returns the IRI that has the origin of `other` and the path of `iri`.
fn on_origin_of(other: &str, iri: &str) -> String {
    let (origin, _) = split_origin(other).unwrap_or_default();
    let (_, path) = split_origin(iri).unwrap_or_default();
    format!("{origin}{path}")
}

/// Makes the 404 for a request that matches no IRI. If one of the IRIs that were tried lies in a
/// vocabulary's namespace, the error suggests terms with similar names.
fn unknown(snapshot: &mut RegistrySnapshot, iris: &[String], asked: &str) -> WebError {
    let vocabularies = snapshot.vocabularies().to_vec();
    let within = vocabularies.iter().flat_map(|vocabulary| {
        let names = iris.iter().filter_map(|iri| vocabulary.settings().namespace.name_of(iri));
        names.filter(|name| !name.contains('?')).map(move |name| (vocabulary, name))
    });
    let is_at_root = |namespace: &str| split_origin(namespace).is_some_and(|(_, path)| path == "/");
    let nothing = || WebError::nothing_at(asked);
    let Some((vocabulary, name)) = within.min_by_key(|(_, name)| name.len()) else {
        return nothing();
    };
    match describe::term(snapshot, vocabulary, vocabulary.newest(), name) {
        // A namespace with no path, such as `https://example.org/`, covers every URL on its host,
        // so the client may not have meant a term at all. Report a missing term only if some term
        // has a similar name.
        Err(Error::NotFound(NotFound::Term { near, .. }))
            if near.is_empty() && is_at_root(&vocabulary.settings().namespace) =>
        {
            nothing()
        }
        Err(error) => error.into(),
        Ok(_) => nothing(),
    }
}
