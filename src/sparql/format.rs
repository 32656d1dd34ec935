//! The formats of an answer.

use crate::rdf::Syntax;
use oxigraph::sparql::results::QueryResultsFormat;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum ResultFormat {
    Json,
    Xml,
    Csv,
    Tsv,
    Table,
    Rdf(Syntax),
    /// The beginning of the result, for a web page to show: a [`super::Preview`], written as JSON.
    Preview,
}

/// The chosen formats: first for a `SELECT` or `ASK` result, and then for a `CONSTRUCT` or
/// `DESCRIBE` result. An `Err` has a message that says why no requested format suits that kind of
/// result.
pub type ResultFormats = [Result<ResultFormat, String>; 2];

impl ResultFormat {
    /// Returns two lists of the formats on offer: first for a `SELECT` or `ASK` result, and then
    /// for a `CONSTRUCT` or `DESCRIBE` result. Each list is in order of preference.
    pub fn offers() -> [Vec<Self>; 2] {
        [vec![Self::Json, Self::Xml, Self::Csv, Self::Tsv], Syntax::ALL.map(Self::Rdf).into()]
    }

    pub fn named(name: &str) -> ResultFormats {
        let for_solutions = match name.to_ascii_lowercase().as_str() {
            "table" => Ok(Self::Table),
            "json" => Ok(Self::Json),
            "xml" => Ok(Self::Xml),
            "csv" => Ok(Self::Csv),
            "tsv" => Ok(Self::Tsv),
            _ => Err(format!("{name:?} is not a result format; use table, json, xml, csv or tsv")),
        };
        [for_solutions, name.parse().map(Self::Rdf)]
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Rdf(syntax) => syntax.media_type(),
            _ => self.standard().map_or("text/plain", QueryResultsFormat::media_type),
        }
    }

    pub(super) fn standard(self) -> Option<QueryResultsFormat> {
        match self {
            Self::Json => Some(QueryResultsFormat::Json),
            Self::Xml => Some(QueryResultsFormat::Xml),
            Self::Csv => Some(QueryResultsFormat::Csv),
            Self::Tsv => Some(QueryResultsFormat::Tsv),
            Self::Table | Self::Rdf(_) | Self::Preview => None,
        }
    }
}
