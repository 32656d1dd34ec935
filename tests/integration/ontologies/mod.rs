//! What the IRI of an ontology, of one of its versions or of one of its modules gives a program.

mod modules;
mod peers;
mod reuse;
mod serving;
mod site;

use crate::harness::{Rdf, Registry, Response, Server, turtle};

const TURTLE: &str = "text/turtle";
/// The header that OWL API sends.
const OWL_API: &str =
    "application/rdf+xml, application/xml; q=0.7, text/xml; q=0.6, text/plain; q=0.1, */*; q=0.09";
const BROWSER: &str = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";
const PLAIN: &str = "list-document = \"plain\"\n";

/// Returns a release of `v` in one file, whose version IRI is `:version`.
fn whole(version: &str, comment: &str) -> String {
    format!(
        ": a owl:Ontology ; owl:versionIRI :{version} .
         :Kite a owl:Class ; rdfs:label 'kite' ; rdfs:comment '{comment}' ."
    )
}

const CORE: &str = ":core a owl:Ontology ; owl:versionIRI :core-1 .
    :Kite a owl:Class ; rdfs:label 'kite' ; rdfs:comment 'It flies.' .";
const PARTS: &str = "ex:parts.owl a owl:Ontology ; owl:versionIRI ex:parts-1.ttl ;
        owl:imports :core .
    :Line a owl:Class ; rdfs:label 'line' ; rdfs:comment 'It holds.' .
    :Kite rdfs:seeAlso :Line .";

/// Writes a release of `v` with a file for each of the `modules`.
fn write_modules(registry: &Registry, date: &str, modules: &[&str]) {
    for (number, statements) in modules.iter().enumerate() {
        registry.write(&format!("v/{date}/{number}.ttl"), turtle(statements));
    }
}

/// Returns a registry whose one release has the modules [`CORE`] and [`PARTS`].
fn modular() -> Registry {
    let registry = Registry::temp();
    write_modules(&registry, "2020-01-01", &[CORE, PARTS]);
    registry.run(&["publish", "v"]).ok();
    registry
}

/// Asks for an IRI's path, and follows the redirect.
#[track_caller]
fn fetch(server: &Server, path: &str, accept: &str) -> Response {
    let redirect = server.get(path, accept).status(303);
    server.get(redirect.header("Location"), accept)
}

#[track_caller]
fn ontology(registry: &Registry, path: &str) -> Rdf {
    fetch(&registry.serve(&[]), path, TURTLE).rdf()
}
