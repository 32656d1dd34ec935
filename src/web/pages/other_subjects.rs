//! The document of something that is neither a list nor a term, such as a standard's guide.

use super::documents::{self, DOCUMENT_FORMAT, DocumentFormat};
use crate::rdf::{Iri, Syntax};
use crate::registry::lookup::other_subjects;
use crate::registry::lookup::resource::Resource;
use crate::web::components::rows::GroupedRows;
use crate::web::components::statements::{LanguageText, Presenter};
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
    let link = request
        .links
        .bare_document(vocabulary.name(), &Resource::Other { iri: Iri::new_unchecked(iri) });
    let presenter = &mut Presenter::new(request, snapshot, &vocabulary, vocabulary.newest(), None);
    Reply::page(&SubjectPage {
        links: &request.links,
        vocabulary: vocabulary.name(),
        iri,
        label: presenter.label(
            &described.graph,
            described.subject,
            &presenter.short(described.subject),
        ),
        tables: presenter.tables(&described.graph, described.subject)?,
        alternatives: request.links.alternatives(&link),
    })
}
