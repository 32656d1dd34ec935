//! The small page about a term that OpenRefine shows in a frame.

use crate::date::Date;
use crate::registry::reconcile::Property;
use crate::registry::reconcile::messages::PropertyValue;
use crate::registry::search::Field;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Parameter, parameters};
use crate::web::http::shared_parameters::AT;
use crate::web::http::{Argument, Reply, Request, Result};
use actix_web::http::StatusCode;
use askama::Template;

/// The page's Content-Security-Policy. This is the only page that other sites may put in a frame.
/// That is safe because it has no form, and shows nothing of a session.
const POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; form-action 'none'; \
                      base-uri 'none'; frame-ancestors *";

parameters! {
    PreviewParameters {
        id: Argument<String> = Parameter::text("id", "A term's IRI").required(),
        at: Argument<Date> = AT,
    }
}

#[derive(Template)]
#[template(path = "preview.html")]
struct PreviewPage<'a> {
    links: &'a Links,
    id: &'a str,
    day: Option<Date>,
    term: Option<PreviewedTerm>,
}

struct PreviewedTerm {
    name: String,
    vocabulary: Option<String>,
    definition: Option<String>,
    is_deprecated: bool,
    successors: Vec<PropertyValue>,
}

pub fn show(request: &Request, parameters: PreviewParameters) -> Result<Reply> {
    let id = parameters.id.required()?;
    let day = parameters.at.get()?;
    let entities = request.server.registry.entities(&mut request.read()?, None, day)?;
    let languages = Vec::from_iter(request.own_languages());
    let term = entities.entity(&id).map(|entity| PreviewedTerm {
        name: entity.name(&languages),
        vocabulary: entity.term.as_ref().map(|term| term.vocabulary.name().to_owned()),
        definition: entity.text(Field::Definition, &languages),
        is_deprecated: entity.is_deprecated,
        successors: entities.values(entity, Property::Successor, &languages),
    });
    let status = if term.is_some() { StatusCode::OK } else { StatusCode::NOT_FOUND };
    let page = Reply::page(&PreviewPage { links: &request.links, id: &id, day, term })?;
    Ok(page.with_status(status).with_header("Content-Security-Policy", POLICY))
}
