//! The Reconciliation Service API 0.2, which OpenRefine uses to match a column to terms.

use crate::date::Date;
use crate::registry::reconcile::Property;
use crate::registry::reconcile::messages::{
    Candidate, Extension, ExtensionQuery, Named, ReconciliationQuery, Results,
};
use crate::registry::search::fold;
use crate::web::http::links::encode;
use crate::web::http::parameter::{Nested, Parameter, ValueType, parameters};
use crate::web::http::shared_parameters::{AT, VOCABULARY};
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The value of `{day}` in the path `/reconcile/{day}/suggest/{kind}` that means the newest
/// release.
const NEWEST: &str = "newest";
const SUGGESTIONS_AT_ONCE: usize = 20;
const MOST_DEFAULT_TYPES: usize = 10;

parameters! {
    ServiceParameters {
        at: Argument<Date> = AT,
        queries: Argument<String> = Parameter::text("queries", "A batch of queries, as JSON"),
        extend: Argument<String> = Parameter::text("extend", "The ids and the properties to fetch, as JSON"),
    }
}

parameters! {
    /// The day is in the path, because OpenRefine puts a `?` after the address of this service.
    SuggestParameters {
        day: Option<Date> = Parameter::new("day", ValueType::Text, parse_day, "A day, or `newest`").in_path(),
        kind: String = Parameter::text("kind", "What to suggest").of_type(ValueType::OneOf(&["entity", "type", "property"])).in_path(),
        prefix: Argument<String> = Parameter::text("prefix", "What has been typed"),
        cursor: Argument<usize> = Parameter::new("cursor", ValueType::Text, parse_number, "How many suggestions to skip"),
    }
}

parameters! {
    ServiceOfVocabulary { vocabulary: String = VOCABULARY, rest: ServiceParameters = Nested }
}

parameters! {
    SuggestInVocabulary { vocabulary: String = VOCABULARY, rest: SuggestParameters = Nested }
}

parameters! {
    PropertyProposalParameters {
        class: Argument<String> = Parameter::text("type", "A type's id. Every type has the same properties."),
        limit: Argument<usize> = Parameter::new("limit", ValueType::Count, parse_number, "The most properties to give"),
    }
}

fn parse_day(text: &str) -> std::result::Result<Option<Date>, String> {
    if text == NEWEST { Ok(None) } else { Date::parse_at(text).map(Some) }
}

fn parse_number(text: &str) -> std::result::Result<usize, String> {
    text.parse().map_err(|_| "give a whole number".to_owned())
}

/// The manifest, or the answer to `queries` or to `extend`.
#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub enum ServiceAnswer {
    Manifest(Box<Manifest>),
    Candidates(BTreeMap<String, Results<Candidate>>),
    Extension(Extension),
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Manifest {
    versions: [&'static str; 1],
    name: String,
    identifier_space: String,
    schema_space: String,
    service_version: &'static str,
    default_types: Vec<Named>,
    batch_size: usize,
    view: Value,
    preview: Value,
    suggest: Value,
    extend: Value,
}

#[derive(Serialize, JsonSchema)]
pub struct PropertyProposal {
    #[serde(rename = "type")]
    class: String,
    properties: Vec<Named>,
}

pub fn service(request: &Request, parameters: ServiceParameters) -> Result<Reply> {
    answer(request, None, &parameters)
}

pub fn service_of_vocabulary(request: &Request, parameters: ServiceOfVocabulary) -> Result<Reply> {
    answer(request, Some(&parameters.vocabulary), &parameters.rest)
}

fn answer(
    request: &Request,
    vocabulary: Option<&str>,
    parameters: &ServiceParameters,
) -> Result<Reply> {
    let registry = &request.server.registry;
    let snapshot = &mut request.read()?;
    let day = parameters.at.get()?;
    let languages = Vec::from_iter(request.own_languages());
    let entities = registry.entities(snapshot, vocabulary, day)?;
    let batch = parameters.queries.get_with(ReconciliationQuery::parse_batch)?;
    let extension_query = parameters.extend.get_with(ExtensionQuery::parse)?;
    let answer = match (batch, extension_query) {
        (Some(queries), None) => {
            let mut results = BTreeMap::new();
            for (key, query) in queries {
                snapshot.check_deadline()?;
                results.insert(key, Results { result: entities.candidates(&query, &languages) });
            }
            ServiceAnswer::Candidates(results)
        }
        (None, Some(query)) => {
            let properties = query.properties.iter().map(|wanted| Property::with_id(&wanted.id));
            let properties: Vec<_> = properties
                .collect::<std::result::Result<_, _>>()
                .map_err(|cause| WebError::bad_request(cause).in_parameter("extend"))?;
            // The client wants the property values of some terms. Look for those terms in every
            // vocabulary, and not only in the one being reconciled against. An earlier answer may
            // have given the client a successor from another vocabulary, which it may now be asking
            // about.
            let entities = registry.entities(snapshot, None, day)?;
            let extension = entities.extend(snapshot, &query.ids, &properties, &languages)?;
            ServiceAnswer::Extension(extension)
        }
        (None, None) if request.body.is_empty() => {
            ServiceAnswer::Manifest(Box::new(manifest(request, vocabulary, day, &entities.types)))
        }
        _ => {
            return Err(WebError::bad_request(
                "send a form with either the field queries or the field extend",
            ));
        }
    };
    Ok(Reply::json(&answer))
}

fn manifest(
    request: &Request,
    vocabulary: Option<&str>,
    day: Option<Date>,
    types: &[Named],
) -> Manifest {
    let root = request.url(&request.links.root);
    let own = vocabulary.map(|name| format!("/vocabularies/{}", encode(name))).unwrap_or_default();
    let at = day.map(|day| format!("at={day}&")).unwrap_or_default();
    let suggest = |kind| {
        let day = day.map_or_else(|| NEWEST.to_owned(), |day| day.to_string());
        json!({"service_url": format!("{root}{own}/reconcile"), "service_path": format!("/{day}/suggest/{kind}")})
    };
    let title = request.links.theme().title();
    let name = vocabulary.map_or_else(|| title.to_owned(), |name| format!("{name} in {title}"));
    Manifest {
        versions: ["0.2"],
        name: name + &day.map(|day| format!(" on {day}")).unwrap_or_default(),
        // The Reconciliation API requires a URI that says what kind of ids the service uses. Our
        // ids are whole IRIs from any namespace, so this is the URI of the RFC that defines IRIs.
        identifier_space: "http://www.ietf.org/rfc/rfc3987".to_owned(),
        schema_space: format!("{root}/reconcile/properties"),
        service_version: env!("CARGO_PKG_VERSION"),
        default_types: types.iter().take(MOST_DEFAULT_TYPES).cloned().collect(),
        batch_size: 100,
        view: json!({"url": format!("{root}/resolve?{at}iri={{{{id}}}}")}),
        preview: json!({"url": format!("{root}/reconcile/preview?{at}id={{{{id}}}}"), "width": 420, "height": 170}),
        suggest: json!({"entity": suggest("entity"), "type": suggest("type"), "property": suggest("property")}),
        extend: json!({"propose_properties": {"service_url": format!("{root}/reconcile"), "service_path": "/properties"}, "property_settings": []}),
    }
}

pub fn suggest(request: &Request, parameters: SuggestParameters) -> Result<Reply> {
    suggestions(request, None, &parameters)
}

pub fn suggest_in_vocabulary(request: &Request, parameters: SuggestInVocabulary) -> Result<Reply> {
    suggestions(request, Some(&parameters.vocabulary), &parameters.rest)
}

fn suggestions(
    request: &Request,
    vocabulary: Option<&str>,
    parameters: &SuggestParameters,
) -> Result<Reply> {
    let entities =
        request.server.registry.entities(&mut request.read()?, vocabulary, parameters.day)?;
    let prefix = parameters.prefix.text()?.unwrap_or_default();
    let languages = Vec::from_iter(request.own_languages());
    let fits = |named: &Named| {
        [&named.name, &named.id].iter().any(|text| fold(text).contains(&fold(prefix.trim())))
    };
    let found: Box<dyn Iterator<Item = Named>> = match parameters.kind.as_str() {
        "entity" => Box::new(entities.completions(prefix, &languages)),
        "type" => Box::new(entities.types.iter().filter(|class| fits(class)).cloned()),
        "property" => Box::new(Property::all().map(|(_, named)| named).filter(fits)),
        _ => {
            return Err(WebError::not_found(
                "there are suggestions of an entity, a type and a property",
            ));
        }
    };
    let page = found.skip(parameters.cursor.get()?.unwrap_or_default()).take(SUGGESTIONS_AT_ONCE);
    Ok(Reply::json(&Results { result: page.collect() }))
}

pub fn propose_properties(_: &Request, parameters: PropertyProposalParameters) -> Result<Reply> {
    let limit = parameters.limit.get()?.unwrap_or(usize::MAX);
    let properties = Property::all().map(|(_, named)| named).take(limit);
    Ok(Reply::json(&PropertyProposal {
        class: parameters.class.as_entered().to_owned(),
        properties: properties.collect(),
    }))
}
