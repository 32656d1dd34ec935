//! The downloads of a vocabulary: the whole of it as RDF or as a spreadsheet, and the table of its
//! deprecated terms with their successors.

use crate::date::Date;
use crate::model::View;
use crate::rdf::Syntax;
use crate::registry::export::replacements::{self, ReplacementsFormat};
use crate::registry::export::{self, Export, ExportFormat};
use crate::sheet::SheetFormat;
use crate::web::http::parameter::{Parameter, parameters};
use crate::web::http::shared_parameters::{AT, VIEW, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result, WebError, shared_parameters};

const FORMAT: Parameter<ExportFormat> = shared_parameters::format(
    &["ttl", "jsonld", "rdf", "nt", "nq", "trig", "csv", "xlsx"],
    str::parse,
);

const SKOLEMIZE: Parameter<bool> = Parameter::flag(
    "skolemize",
    "Write blank nodes as the IRIs that ChangeSets and patches give them",
);

const WITH_PARTS: Parameter<bool> =
    Parameter::flag("with-parts", "For a group, write its parts too, at every depth");

parameters! {
    ExportParameters {
        vocabulary: String = VOCABULARY,
        at: Argument<Date> = AT,
        view: Argument<View> = VIEW,
        format: Argument<ExportFormat> = FORMAT,
        skolemize: Argument<bool> = SKOLEMIZE,
        with_parts: Argument<bool> = WITH_PARTS,
    }
}

pub fn vocabulary(request: &Request, parameters: ExportParameters) -> Result<Reply> {
    let name = parameters.vocabulary.as_str();
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let release = vocabulary.at(parameters.at.get()?)?;
    let formats = Syntax::ALL
        .map(ExportFormat::Rdf)
        .into_iter()
        .chain([SheetFormat::Csv, SheetFormat::Xlsx].map(ExportFormat::Sheet));
    let offers = formats.map(|format| (format, format.media_type()));
    // A browser accepts XML, and so would get RDF/XML, but a person finds Turtle easier to read. So
    // a request for HTML is answered with Turtle.
    let for_browsers = (ExportFormat::Rdf(Syntax::Turtle), "text/html");
    let accepted = request.accept.choose(offers.clone().chain([for_browsers]));
    let Some(format) = parameters.format.get()?.or(accepted) else {
        return Err(WebError::not_acceptable(offers.map(|(_, media_type)| media_type)));
    };
    let export = Export {
        view: parameters.view.get()?.unwrap_or(View::Plain),
        format,
        skolemize: parameters.skolemize.is_on()?,
        with_parts: parameters.with_parts.is_on()?,
    };
    Reply::written(format.media_type(), |out| {
        export::write(&mut snapshot, &vocabulary, release, export, out)
    })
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
