//! What the Reconciliation Service API 0.2 sends and receives, as JSON.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use std::collections::BTreeMap;

/// The most reconciliation queries that one request may have, and the most terms whose properties
/// one request may ask for.
const LARGEST_BATCH: usize = 1000;

#[derive(Deserialize)]
#[serde(expecting = "an object such as {\"query\": \"a label\"}")]
pub struct ReconciliationQuery {
    pub query: Option<String>,
    #[serde(rename = "type")]
    pub types: Option<Types>,
    #[serde(default, deserialize_with = "limit")]
    pub limit: Option<f64>,
    #[serde(default)]
    pub properties: Vec<PropertyHint>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "its type must be an id or a list of ids")]
pub enum Types {
    One(String),
    Several(Vec<String>),
}

#[derive(Deserialize)]
#[serde(expecting = "an object with \"pid\" and \"v\"")]
pub struct PropertyHint {
    pub pid: String,
    pub v: Value,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with \"ids\" and \"properties\"")]
pub struct ExtensionQuery {
    pub ids: Vec<String>,
    pub properties: Vec<WantedProperty>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object such as {\"id\": \"definition\"}")]
pub struct WantedProperty {
    pub id: String,
}

/// An entity, a type or a property.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Named {
    pub id: String,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
}

#[derive(Serialize, JsonSchema)]
pub struct Candidate {
    #[serde(flatten)]
    pub entity: Named,
    #[serde(rename = "type")]
    pub types: Vec<Named>,
    pub score: f64,
    #[serde(rename = "match")]
    pub is_match: bool,
}

#[derive(Serialize, JsonSchema)]
pub struct Results<T> {
    pub result: Vec<T>,
}

#[derive(Serialize, JsonSchema)]
pub struct Extension {
    pub meta: Vec<Named>,
    /// The values, by entity and then by property.
    pub rows: BTreeMap<String, BTreeMap<String, Vec<PropertyValue>>>,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub enum PropertyValue {
    Text { str: String },
    Entity { id: String, name: String },
}

fn limit<'de, D: Deserializer<'de>>(value: D) -> Result<Option<f64>, D::Error> {
    Option::deserialize(value).map_err(|_| de::Error::custom("its limit must be a number"))
}

fn admit(count: usize, what: &str) -> Result<(), String> {
    if count > LARGEST_BATCH {
        return Err(format!("it has {count} {what}, and a batch may have {LARGEST_BATCH}"));
    }
    Ok(())
}

impl ReconciliationQuery {
    /// Parses a JSON object of queries, such as `{"q0": {"query": "a label"}}`. Returns each query
    /// with its key in that object.
    pub fn parse_batch(text: &str) -> Result<Vec<(String, Self)>, String> {
        let Value::Object(batch) =
            serde_json::from_str(text).map_err(|error| format!("it is not JSON: {error}"))?
        else {
            return Err("give an object such as {\"q0\": {\"query\": \"a label\"}}".to_owned());
        };
        admit(batch.len(), "queries")?;
        let parse = |(key, value)| match Self::deserialize(value) {
            Ok(query) if query.query.is_none() && query.properties.is_empty() => {
                Err(format!("the query {key:?} has neither \"query\" nor \"properties\""))
            }
            Ok(query) => Ok((key, query)),
            Err(error) => Err(format!("the query {key:?} is malformed: {error}")),
        };
        batch.into_iter().map(parse).collect()
    }

    pub fn types(&self) -> &[String] {
        match &self.types {
            Some(Types::One(id)) if !id.is_empty() => std::slice::from_ref(id),
            Some(Types::Several(ids)) => ids,
            _ => &[],
        }
    }
}

impl PropertyHint {
    /// Returns the values that the query gives for this property, as texts. A value that is a JSON
    /// object with an `id` is represented by that id.
    pub fn texts(&self) -> Vec<String> {
        let values = self.v.as_array().map_or(std::slice::from_ref(&self.v), Vec::as_slice);
        let values = values.iter().map(|value| value.get("id").unwrap_or(value));
        values
            .map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned))
            .collect()
    }
}

impl ExtensionQuery {
    pub fn parse(text: &str) -> Result<Self, String> {
        let query: Self =
            serde_json::from_str(text).map_err(|error| format!("it is malformed: {error}"))?;
        admit(query.ids.len(), "ids")?;
        Ok(query)
    }
}
