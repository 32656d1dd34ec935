//! SPARQL 1.1 Service Descriptions, which are RDF documents that say what an endpoint supports. An
//! endpoint answers with one when a request has no query and no update.

use crate::rdf::well_known::TYPE;
use crate::rdf::{self, Dictionary, Prefixes, Syntax, Triple};
use crate::web::http::{Reply, Request, Result};

const SD: &str = "http://www.w3.org/ns/sparql-service-description#";
const FORMATS: &str = "http://www.w3.org/ns/formats/";

/// The formats of a query's answer, by their names in the W3C's list of formats.
const RESULT_FORMATS: &str = "SPARQL_Results_JSON SPARQL_Results_XML SPARQL_Results_CSV \
    SPARQL_Results_TSV Turtle N-Triples N-Quads TriG RDF_XML JSON-LD";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Service {
    Query,
    Update,
}

/// Describes the endpoint that a request is for. Returns `None` if the client takes no RDF.
pub fn reply(request: &Request, service: Service) -> Result<Option<Reply>> {
    let offers = Syntax::ALL.map(|syntax| (syntax, syntax.media_type()));
    let Some(syntax) = request.accept.choose(offers) else { return Ok(None) };
    let endpoint = request.url(&format!("{}{}", request.links.root, request.local_path()));
    let sd = |name: &str| format!("{SD}{name}");
    let mut statements = vec![("endpoint", endpoint.clone())];
    match service {
        Service::Query => {
            statements.push(("supportedLanguage", sd("SPARQL11Query")));
            statements.extend(
                RESULT_FORMATS.split(' ').map(|name| ("resultFormat", format!("{FORMATS}{name}"))),
            );
        }
        Service::Update => statements.push(("supportedLanguage", sd("SPARQL11Update"))),
    }
    let dictionary = &mut Dictionary::default();
    let subject = dictionary.intern_iri(&endpoint);
    let mut triples = vec![Triple::new(subject, TYPE, dictionary.intern_iri(&sd("Service")))];
    for (property, value) in statements {
        let property = dictionary.intern_iri(&sd(property));
        let value = dictionary.intern_iri(&value);
        triples.push(Triple::new(subject, property, value));
    }
    let prefixes = Prefixes::common_with([("sd", SD), ("formats", FORMATS)]);
    Reply::written(syntax.media_type(), |out| {
        rdf::write(dictionary, &triples.into(), &prefixes, syntax, out)
    })
    .map(Some)
}
