//! Serves the page or the RDF of a subject that is neither a list nor a term. An example is a
//! written guide that belongs to a TDWG standard.

use super::documents::{self, DOCUMENT_FORMAT, DocumentFormat};
use crate::rdf::{Iri, Syntax};
use crate::registry::browse::browser::Browser;
use crate::registry::browse::language_text::LanguageText;
use crate::registry::browse::{statements, texts};
use crate::registry::lookup::other_subjects;
use crate::registry::lookup::resource::Resource;
use crate::web::components::presenter::Presenter;
use crate::web::components::rows::GroupedRows;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use askama::Template;

#[derive(Template)]
#[template(path = "subject.html")]
struct SubjectPage<'a> {
    links: &'a Links,
    vocabulary: &'a str,
    iri: &'a str,
    label: LanguageText,
    tables: GroupedRows,
    alternatives: Vec<(Syntax, String)>,
}

const IRI: Parameter<String> =
    Parameter::text("iri", "The IRI of what to describe").of_type(ValueType::Iri).required();

parameters! {
    SubjectParameters {
        vocabulary: String = VOCABULARY,
        iri: Argument<String> = IRI,
        format: Argument<DocumentFormat> = DOCUMENT_FORMAT,
    }
}

pub fn subject(request: &Request, parameters: SubjectParameters) -> Result<Reply> {
    let iri =
        parameters.iri.text()?.ok_or_else(|| WebError::bad_request("give the IRI as ?iri="))?;
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let described = other_subjects::describe(&mut snapshot, &vocabulary, iri)?;
    if let Some(syntax) = documents::syntax(request, &parameters.format)? {
        return documents::rdf(&snapshot, vocabulary.newest(), &described.graph, syntax);
    }
    let newest = vocabulary.newest();
    let browser =
        &mut Browser::new(&mut snapshot, &vocabulary, newest, None, request.own_languages());
    let curie = browser.shortened(described.subject);
    let label = texts::label(browser, &described.graph, described.subject, &curie);
    let statements = statements::all(browser, &described.graph, described.subject)?;

    let presenter = &Presenter { links: &request.links, vocabulary: vocabulary.name(), day: None };
    let resource = Resource::Other { iri: Iri::new_unchecked(iri) };
    let link = request.links.bare_document(vocabulary.name(), &resource);
    Reply::page(&SubjectPage {
        links: &request.links,
        vocabulary: vocabulary.name(),
        iri,
        label,
        tables: GroupedRows::of(presenter, statements),
        alternatives: request.links.alternatives(&link),
    })
}
