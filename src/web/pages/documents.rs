//! What the documents of terms, versions, lists and ChangeSets have in common: a choice between
//! a page and RDF.

use crate::rdf::{self, Graph, Syntax};
use crate::registry::{RegistrySnapshot, Release};
use crate::web::http::parameter::Parameter;
use crate::web::http::{Argument, Reply, Request, Result, WebError, shared_parameters};

/// The format in which a client wants a document: an RDF syntax, or `None` for an HTML page.
pub type DocumentFormat = Option<Syntax>;

pub const DOCUMENT_FORMAT: Parameter<DocumentFormat> =
    shared_parameters::format(&["html", "ttl", "jsonld", "rdf", "nt", "nq", "trig"], |name| {
        if name == "html" { Ok(None) } else { name.parse().map(Some) }
    });

/// Returns the format that the client asks for in the `format` parameter, or else in its `Accept`
/// header.
pub fn syntax(request: &Request, format: &Argument<DocumentFormat>) -> Result<DocumentFormat> {
    if let Some(syntax) = format.get()? {
        return Ok(syntax);
    }
    let choice = request.accept.choose(offers());
    choice.ok_or_else(|| WebError::not_acceptable(offers().map(|offer| offer.1)))
}

/// Whether the client asks for RDF rather than a page. This needs only the request, so it can be
/// called before a handler runs.
pub fn asks_for_data(request: &Request) -> bool {
    match request.values("format").find(|name| !name.is_empty()) {
        Some(name) => name != "html",
        None => request.accept.choose(offers()).flatten().is_some(),
    }
}

fn offers() -> impl Iterator<Item = (DocumentFormat, &'static str)> {
    let rdf = Syntax::ALL.map(|syntax| (Some(syntax), syntax.media_type()));
    [(None, "text/html")].into_iter().chain(rdf)
}

pub fn rdf(
    snapshot: &RegistrySnapshot,
    release: &Release,
    graph: &Graph,
    syntax: Syntax,
) -> Result<Reply> {
    let dictionary = snapshot.dictionary();
    let prefixes = release.prefixes();
    Reply::written(syntax.media_type(), |out| rdf::write(dictionary, graph, &prefixes, syntax, out))
}
