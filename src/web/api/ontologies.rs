//! Redirecting a program from the IRI of an ontology to the download that has its statements.

use crate::date::Date;
use crate::rdf::Syntax;
use crate::registry::Vocabulary;
use crate::registry::lookup::ontologies;
use crate::web::http::links::{syntax_in_name, with_parameter};
use crate::web::http::{Reply, Request, Result, WebError};

/// A request for an IRI, as far as the IRI's ontology depends on it.
pub struct Asking<'a> {
    pub iri: &'a str,
    pub day: Option<Date>,
    /// The format that the request names, by an extension or by the parameter `format`.
    pub format: Option<&'a str>,
}

/// Returns the redirect to the ontology that an IRI gives. Returns `None` if the IRI gives no
/// ontology, or if the client wants a page.
pub fn redirect(
    request: &Request,
    vocabulary: &Vocabulary,
    asking: &Asking<'_>,
) -> Result<Option<Reply>> {
    let format = asking.format.or_else(|| default_syntax(request, asking.iri).map(Syntax::name));
    let wants_rdf = match format {
        Some(name) => name.parse::<Syntax>().is_ok(),
        None => prefers_rdf(request),
    };
    if !wants_rdf || ontologies::named_by(vocabulary, asking.iri, None).is_none() {
        return Ok(None);
    }
    let day = match asking.day {
        Some(day) => Some(day),
        None => memento_day(request, vocabulary)?,
    };
    let Some(ontology) = ontologies::named_by(vocabulary, asking.iri, day) else { return Ok(None) };
    let mut link = request.links.ontology(vocabulary.name(), &ontology);
    if let Some(format) = format {
        link = with_parameter(&link, "format", format);
    }
    let reply = request.see_other(&link);
    if ontology.is_pinned {
        return Ok(Some(reply));
    }
    let reply = reply.with_header("Vary", "Accept, Accept-Language, Accept-Datetime");
    Ok(Some(reply.with_header("Link", link_to_original(request, asking.iri))))
}

/// Returns the Memento `Link` header for an ontology. The ontology's IRI is its own TimeGate.
pub fn link_to_original(request: &Request, iri: &str) -> String {
    let url = request.url(&request.links.resolve(iri));
    format!("<{url}>; rel=\"original timegate\"")
}

/// Returns the day that the header `Accept-Datetime` asks for. A day before the first release
/// counts as the day of that release, as it does at every TimeGate.
fn memento_day(request: &Request, vocabulary: &Vocabulary) -> Result<Option<Date>> {
    let Some(time) = request.header("Accept-Datetime") else { return Ok(None) };
    let day = Date::of_http(time.trim()).ok_or_else(|| {
        WebError::bad_request("write Accept-Datetime as in: Tue, 01 Feb 2022 00:00:00 GMT")
    })?;
    Ok(Some(day.max(vocabulary.releases[0].date)))
}

/// Whether the client wants RDF at least as much as a page. OWL tools that can also read RDFa name
/// HTML with the same weight as RDF/XML, and the page would give them no axioms.
fn prefers_rdf(request: &Request) -> bool {
    let rdf = Syntax::ALL.map(|syntax| (Some(syntax), syntax.media_type()));
    let page = [(None, "text/html")];
    let rdf_first = request.accept.choose(rdf.into_iter().chain(page)).flatten();
    let page_first = request.accept.choose(page.into_iter().chain(rdf)).flatten();
    let names_rdf = rdf_first.is_some_and(|syntax| request.accept.names(syntax.media_type()));
    names_rdf || page_first.is_some()
}

/// Returns the syntax for a client that names no format, such as curl, if the IRI looks like the
/// name of a file in that syntax.
fn default_syntax(request: &Request, iri: &str) -> Option<Syntax> {
    let mut media_types = Syntax::ALL.map(Syntax::media_type).into_iter().chain(["text/html"]);
    if media_types.any(|media_type| request.accept.names(media_type)) {
        return None;
    }
    syntax_in_name(iri)
}
