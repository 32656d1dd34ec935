//! The parameters that several routes take. A parameter that only one handler takes is declared
//! beside that handler.

use super::parameter::{InPath, Parameter, ValueType};
use super::{Argument, Request, Result, WebError};
use crate::date::Date;
use crate::model::View;
use crate::rdf::Iri;

pub const VOCABULARY: InPath<String> =
    Parameter::text("vocabulary", "A vocabulary's name").in_path();

pub const TERM: InPath<String> =
    Parameter::text("term", "What follows the namespace in the term's IRI").in_path();

pub const DATE: InPath<Date> =
    Parameter::new("date", ValueType::Date, str::parse, "The day of a release").in_path();

pub const AT: Parameter<Date> =
    day("at", "The day to look at, as YYYY-MM-DD. A month or a year means its last day.");

pub const VIEW: Parameter<View> = Parameter::new(
    "view",
    ValueType::OneOf(&["plain", "current", "history"]),
    str::parse,
    "The vocabulary as submitted, with links to its versions, or with the versions too",
);

/// The parameter `lang`, by which a reader chooses a language. No handler declares it. [`Request`]
/// reads it directly, because the links on every page pass the language on.
pub const LANG: Parameter<String> =
    Parameter::text("lang", "A language tag, which comes before Accept-Language");

/// A parameter of the SPARQL protocol that names graphs. It may be repeated.
pub const fn graphs(name: &'static str, description: &'static str) -> Parameter<Iri> {
    Parameter::new(name, ValueType::Iris, str::parse, description)
}

/// A parameter that names a day. A month or a year, such as `2024-02`, stands for its last day.
pub const fn day(name: &'static str, description: &'static str) -> Parameter<Date> {
    Parameter::new(name, ValueType::Text, Date::parse_at, description)
}

/// A `format` parameter. `names` are the values that the OpenAPI document lists, and `parse` may
/// accept other spellings too.
pub const fn format<T>(
    names: &'static [&'static str],
    parse: fn(&str) -> std::result::Result<T, String>,
) -> Parameter<T> {
    Parameter::new(
        "format",
        ValueType::OneOf(names),
        parse,
        "A format's short name, which overrides Accept",
    )
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PageOrJson {
    Page,
    Json,
}

pub const PAGE_OR_JSON: Parameter<PageOrJson> = format(&["html", "json"], |name| match name {
    "html" => Ok(PageOrJson::Page),
    "json" => Ok(PageOrJson::Json),
    _ => Err("use html or json".to_owned()),
});

/// Whether the client wants JSON, on a route that offers JSON and HTML. Fails if it accepts
/// neither.
pub fn wants_json(request: &Request, format: &Argument<PageOrJson>) -> Result<bool> {
    let offers = [(PageOrJson::Json, "application/json"), (PageOrJson::Page, "text/html")];
    let chosen = format.get()?.or(request.accept.choose(offers));
    let media_types = offers.map(|(_, media_type)| media_type);
    let chosen = chosen.ok_or_else(|| WebError::not_acceptable(media_types))?;
    Ok(chosen == PageOrJson::Json)
}

/// Parses a number from 1 to `most`.
pub fn count_up_to(most: usize, text: &str) -> std::result::Result<usize, String> {
    let number = text.parse().ok().filter(|number| (1..=most).contains(number));
    number.ok_or_else(|| format!("give a number from 1 to {most}"))
}

pub const PAGE: Parameter<usize> = Parameter::new(
    "page",
    ValueType::Count,
    |text| count_up_to(1_000_000, text),
    "The number of the page",
);
