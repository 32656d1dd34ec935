//! The downloads of a vocabulary: the whole of it as RDF or as a spreadsheet, and the table of its
//! deprecated terms with their successors.

use super::ontologies::link_to_original;
use crate::date::Date;
use crate::model::View;
use crate::rdf::{Iri, Syntax};
use crate::registry::export::replacements::{self, ReplacementsFormat};
use crate::registry::export::{self, Export, ExportFormat};
use crate::registry::lookup::ontologies;
use crate::registry::{Release, Vocabulary};
use crate::settings::ListDocument;
use crate::sheet::SheetFormat;
use crate::web::http::parameter::{Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::{AT, VIEW, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result, WebError, shared_parameters};

const FORMAT: Parameter<ExportFormat> = shared_parameters::format(
    &["ttl", "jsonld", "rdf", "nt", "nq", "trig", "csv", "xlsx", "sssom"],
    str::parse,
);

const SKOLEMIZE: Parameter<bool> = Parameter::flag(
    "skolemize",
    "Write blank nodes as the IRIs that ChangeSets and patches give them",
);

const WITH_PARTS: Parameter<bool> =
    Parameter::flag("with-parts", "For a group, write its parts too, at every depth");

const MODULE: Parameter<String> =
    Parameter::text("module", "The IRI of the one module to write").of_type(ValueType::Iri);

const AS_RELEASED: Parameter<bool> = Parameter::flag(
    "as-released",
    "Leave out the terms that the maintainer's file left out, and that were kept as deprecated",
);

parameters! {
    ExportParameters {
        vocabulary: String = VOCABULARY,
        at: Argument<Date> = AT,
        view: Argument<View> = VIEW,
        module: Argument<String> = MODULE,
        as_released: Argument<bool> = AS_RELEASED,
        format: Argument<ExportFormat> = FORMAT,
        skolemize: Argument<bool> = SKOLEMIZE,
        with_parts: Argument<bool> = WITH_PARTS,
    }
}

pub fn vocabulary(request: &Request, parameters: ExportParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let day = parameters.at.get()?;
    let release = vocabulary.at(day)?;
    let formats = Syntax::ALL
        .map(ExportFormat::Rdf)
        .into_iter()
        .chain([SheetFormat::Csv, SheetFormat::Xlsx].map(ExportFormat::Sheet));
    let offers = formats.map(|format| (format, format.media_type()));
    // A browser accepts XML, and so would get RDF/XML, but a person finds Turtle easier to read. So
    // a request for HTML is answered with Turtle.
    let for_browsers = (ExportFormat::Rdf(Syntax::Turtle), "text/html");
    let accepted = request.accept.choose(offers.clone().chain([for_browsers]));
    let named = parameters.format.get()?;
    let Some(format) = named.or(accepted) else {
        return Err(WebError::not_acceptable(offers.map(|(_, media_type)| media_type)));
    };
    let export = Export {
        view: parameters.view.get()?.unwrap_or(View::Plain),
        as_released: parameters.as_released.is_on()?,
        module: parameters.module.text()?.map(|iri| module_of(release, iri)).transpose()?,
        format,
        skolemize: parameters.skolemize.is_on()?,
        with_parts: parameters.with_parts.is_on()?,
    };
    let is_more_than_plain = export.view != View::Plain || export.with_parts;
    if export.as_released && is_more_than_plain {
        return Err(WebError::bad_request(
            "as-released goes only with the plain view, and no parts",
        ));
    }
    if export.module.is_some() && is_more_than_plain {
        return Err(WebError::bad_request("a module has only the plain view, and no parts"));
    }
    let mut write = |format: ExportFormat| {
        Reply::written(format.media_type(), |out| {
            export::write(&mut snapshot, &vocabulary, release, Export { format, ..export }, out)
        })
    };
    let mut reply = write(format);
    // RDF/XML cannot express every graph. A client that accepts another syntax too then gets that.
    if named.is_none()
        && format == ExportFormat::Rdf(Syntax::RdfXml)
        && reply.as_ref().is_err_and(|error| error.status.is_client_error())
        && let Some(syntax) = syntax_besides_rdf_xml(request)
    {
        reply = write(ExportFormat::Rdf(syntax));
    }
    let reply = reply?;
    match ontology_iri(&vocabulary, export) {
        Some(iri) if day == Some(release.date) => Ok(reply
            .with_header("Link", link_to_original(request, iri))
            .with_header("Memento-Datetime", release.date.http())),
        _ => Ok(reply),
    }
}

fn module_of<'a>(release: &'a Release, iri: &str) -> Result<&'a Iri> {
    ontologies::module_of(release, iri).ok_or_else(|| {
        WebError::not_found(format!("the release of {} has no module <{iri}>", release.date))
    })
}

fn syntax_besides_rdf_xml(request: &Request) -> Option<Syntax> {
    let others = Syntax::ALL.into_iter().filter(|&syntax| syntax != Syntax::RdfXml);
    request.accept.choose(others.map(|syntax| (syntax, syntax.media_type())))
}

/// Returns the IRI of the list or the module whose past state an export is, if there is one.
fn ontology_iri<'a>(vocabulary: &'a Vocabulary, export: Export<'a>) -> Option<&'a Iri> {
    let is_as_released = matches!(export.format, ExportFormat::Rdf(_))
        && export.view == View::Plain
        && !export.skolemize
        && !export.with_parts;
    let settings = vocabulary.settings();
    let list = (settings.list_document == ListDocument::Plain).then_some(&settings.iri);
    export.module.or(list).filter(|_| is_as_released)
}

parameters! {
    ReplacementsParameters {
        vocabulary: String = VOCABULARY,
        at: Argument<Date> = AT,
        format: Argument<ReplacementsFormat> = shared_parameters::format(&["csv", "sssom"], str::parse),
    }
}

pub fn replacements(request: &Request, parameters: ReplacementsParameters) -> Result<Reply> {
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(&parameters.vocabulary)?;
    let offers = ReplacementsFormat::ALL.map(|format| (format, format.media_type()));
    let Some(format) = parameters.format.get()?.or(request.accept.choose(offers)) else {
        return Err(WebError::not_acceptable(offers.map(|(_, media_type)| media_type)));
    };
    let day = parameters.at.get()?;
    Reply::written(format.media_type(), |out| {
        replacements::write(&mut snapshot, &vocabulary, day, format, out)
    })
}
