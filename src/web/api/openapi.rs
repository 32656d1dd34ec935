//! The routes, described in OpenAPI 3.1. Everything here is derived from the table of routes.

use crate::web::http::content::BodyKind;
use crate::web::http::parameter::{ParameterInfo, ParameterPlace, ValueType};
use crate::web::http::route::{Access, ResponseInfo, Route};
use crate::web::http::sessions::cookie_name;
use crate::web::http::{Reply, Request};
use schemars::SchemaGenerator;
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

pub fn document(request: &Request, routes: &[Route]) -> Reply {
    let mut schemas = SchemaSettings::draft2020_12()
        .for_serialize()
        .with(|settings| settings.definitions_path = "/components/schemas".into())
        .into_generator();
    let mut paths = json!({});
    for route in routes {
        paths[route.path][route.method.as_str().to_lowercase()] = operation(route, &mut schemas);
    }
    Reply::json(&json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Verbarium",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "Besides these routes, the path of any IRI in the registry answers 303 with its document.",
        },
        "servers": [{ "url": request.url(&request.links.root) }],
        "paths": paths,
        "components": {
            "schemas": schemas.take_definitions(true),
            "securitySchemes": {
                "token": { "type": "http", "scheme": "bearer" },
                "session": { "type": "apiKey", "in": "cookie", "name": cookie_name(request) },
            },
        },
    }))
}

fn operation(route: &Route, schemas: &mut SchemaGenerator) -> Value {
    let parameters: Vec<Value> = route.parameters.iter().filter_map(parameter).collect();
    let mut operation = json!({ "summary": route.summary, "parameters": parameters });
    for info in &route.responses {
        operation["responses"][info.status.to_string()] = response(info, schemas);
    }
    operation["responses"]["default"] = json!({
        "description": "An error, with its cause",
        "content": { "text/plain": { "schema": { "type": "string" } }, "text/html": {} },
    });
    match route.access {
        Access::Open => {}
        Access::Token => operation["security"] = json!([{ "token": [] }]),
        Access::Session => operation["security"] = json!([{ "session": [] }]),
    }
    for media_type in &route.body {
        operation["requestBody"]["content"][media_type] = body(route);
    }
    operation
}

/// Returns the OpenAPI description of a parameter. Returns `None` for a field of a form, because
/// OpenAPI describes those as part of the request's body.
fn parameter(info: &ParameterInfo) -> Option<Value> {
    let place = match info.place {
        ParameterPlace::Path => "path",
        ParameterPlace::Query => "query",
        ParameterPlace::Header => "header",
        ParameterPlace::Form => return None,
    };
    Some(json!({
        "name": info.name,
        "in": place,
        "required": info.is_required,
        "description": info.description,
        "schema": value_schema(info.value_type),
    }))
}

fn body(route: &Route) -> Value {
    let fields: Vec<_> = route.parameters_in(ParameterPlace::Form).collect();
    if fields.is_empty() {
        return json!({});
    }
    let required = fields.iter().filter(|field| field.is_required).map(|field| field.name);
    let mut schema = json!({ "type": "object", "required": Vec::from_iter(required) });
    for field in fields {
        schema["properties"][field.name] = value_schema(field.value_type);
        schema["properties"][field.name]["description"] = field.description.into();
    }
    json!({ "schema": schema })
}

fn value_schema(value_type: ValueType) -> Value {
    match value_type {
        ValueType::Text => json!({ "type": "string" }),
        ValueType::Boolean => json!({ "type": "boolean" }),
        ValueType::Count => json!({ "type": "integer", "minimum": 1 }),
        ValueType::Date => json!({ "type": "string", "format": "date" }),
        ValueType::Iri => json!({ "type": "string", "format": "iri" }),
        ValueType::Iris => json!({ "type": "array", "items": value_schema(ValueType::Iri) }),
        ValueType::OneOf(values) => json!({ "type": "string", "enum": values }),
    }
}

fn response(info: &ResponseInfo, schemas: &mut SchemaGenerator) -> Value {
    let mut response = json!({ "description": info.description });
    for content in &info.contents {
        match content {
            BodyKind::Json(schema) => {
                response["content"]["application/json"] = json!({ "schema": schema(schemas) });
            }
            BodyKind::Standard(media_types) => {
                for media_type in media_types {
                    response["content"][media_type] = json!({});
                }
            }
        }
    }
    response
}
