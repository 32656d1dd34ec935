//! The settings that say how a spreadsheet is read.

use serde::Deserialize;
use std::collections::BTreeMap;

/// What the settings say about sheets, apart from their columns.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SheetSettings {
    /// The names of the workbook's sheets that are read. If there are none, the reader chooses one.
    pub names: Vec<String>,
    /// The namespace of each prefix that a sheet may use without declaring it.
    pub prefixes: BTreeMap<String, String>,
    /// The statements that are added to every term that is read from a sheet. Each key names a
    /// property as a column header would, and each value is written as it would be in a cell.
    pub constants: BTreeMap<String, Vec<String>>,
    /// The list's own title, description and licence, which a sheet has no place for.
    pub title: Option<String>,
    pub description: Option<String>,
    pub license: Option<String>,
}

impl SheetSettings {
    pub fn list_statements(&self) -> [Option<&str>; 3] {
        [&self.title, &self.description, &self.license].map(Option::as_deref)
    }
}

/// The key in the `[columns]` table for every column that has no entry and no known header.
pub const OTHER_COLUMNS: &str = "*";

/// What the `[columns]` table says about one header.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ColumnSetting {
    Ignore,
    /// The column holds the term's name.
    Term,
    /// The column holds the language of the text in its row.
    Language,
    /// The column is one level of a hierarchy.
    Level,
    Values(ValueColumn),
}

/// A column that holds the values of one or more properties.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ValueColumn {
    /// The properties as they are written in the settings: as plain words such as `label`, as
    /// CURIEs or as IRIs. If there are none, the column's own header names the property.
    pub properties: Vec<String>,
    pub r#type: Option<String>,
    /// The separators that stand between several values in one cell.
    pub separators: Vec<String>,
    /// The property by whose value the cells name other terms, such as `label`. If this is `None`,
    /// they give names or IRIs.
    pub by: Option<String>,
}

impl ColumnSetting {
    /// Makes the setting for a column that gives one property, with nothing else stated.
    pub fn of_property(property: &str) -> Self {
        Self::Values(ValueColumn {
            properties: vec![property.to_owned()],
            ..ValueColumn::default()
        })
    }

    /// Reads one entry of the `[columns]` table.
    pub(super) fn from_toml(entry: toml::Value) -> Result<Self, String> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct InFull {
            property: Option<toml::Value>,
            r#type: Option<String>,
            separator: Option<toml::Value>,
            by: Option<String>,
        }
        Ok(match entry {
            toml::Value::Boolean(false) => Self::Ignore,
            toml::Value::String(text) => match text.trim() {
                "ignore" | "" => Self::Ignore,
                "term" => Self::Term,
                "language" => Self::Language,
                "level" => Self::Level,
                property => Self::of_property(property),
            },
            list @ toml::Value::Array(_) => {
                Self::Values(ValueColumn { properties: texts(list)?, ..ValueColumn::default() })
            }
            toml::Value::Table(table) => {
                let InFull { property, r#type, separator, by } =
                    table.try_into().map_err(|error| error.to_string())?;
                let [properties, separators] =
                    [property, separator].map(|value| value.map_or(Ok(Vec::new()), texts));
                Self::Values(ValueColumn {
                    properties: properties?,
                    r#type,
                    separators: separators?,
                    by,
                })
            }
            _ => {
                return Err("write a property, \"ignore\", or { property = \"…\", type = \"…\" }"
                    .to_owned());
            }
        })
    }
}

/// Reads a value that is one text or a list of texts, none of which may be empty. A number is
/// refused, because TOML does not keep its spelling: `1.10` would become `1.1`.
pub(super) fn texts(value: toml::Value) -> Result<Vec<String>, String> {
    let text = |value| match value {
        toml::Value::String(text) if !text.is_empty() => Some(text),
        _ => None,
    };
    let texts = match value {
        toml::Value::Array(values) => values.into_iter().map(text).collect::<Option<Vec<_>>>(),
        value => text(value).map(|text| vec![text]),
    };
    texts.filter(|texts| !texts.is_empty()).ok_or_else(|| {
        "write a text in quotation marks, or a list such as [\"a\", \"b\"]".to_owned()
    })
}
