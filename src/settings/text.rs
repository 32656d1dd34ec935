//! Writing settings in the form of `vocabulary.toml`.

use super::file::KEYS;
use super::{ColumnSetting, Settings, StoredSettings, ValueColumn};
use std::io;
use toml::{Table, Value};

/// Returns the keys of a `vocabulary.toml` that gives these settings. House rules are not among
/// them, because those are files of their own.
pub fn as_table(settings: &Settings) -> io::Result<Table> {
    // The stored form has the same keys as the file, apart from those that are replaced below.
    let stored = StoredSettings::from(settings.clone());
    let mut table = Table::try_from(stored).map_err(io::Error::other)?;
    table.remove("readers");
    table.remove("house-rules");
    let pairs = settings.deprecated_when.iter();
    let pairs = pairs.map(|when| vec![when.property.to_string(), when.text.clone()]);
    table.insert("deprecated-when".to_owned(), Vec::from_iter(pairs).into());
    let columns =
        settings.columns.iter().map(|(header, column)| (header.clone(), column_entry(column)));
    table.insert("columns".to_owned(), Table::from_iter(columns).into());
    table.retain(|key, value| match value {
        Value::Array(items) => !items.is_empty() || key == "parts",
        Value::Table(entries) => !entries.is_empty(),
        _ => true,
    });
    Ok(table)
}

/// Writes the keys of a `vocabulary.toml` in their usual order.
pub fn as_text(table: &Table) -> io::Result<String> {
    let mut text = String::new();
    for (key, value) in KEYS.iter().filter_map(|&key| table.get_key_value(key)) {
        if value.is_table() {
            text.push('\n');
        }
        let setting = Table::from_iter([(key.clone(), value.clone())]);
        text += &toml::to_string(&setting).map_err(io::Error::other)?;
    }
    Ok(text)
}

/// Returns a column's entry in the `[columns]` table.
pub fn column_entry(column: &ColumnSetting) -> Value {
    match column {
        ColumnSetting::Ignore => "ignore".into(),
        ColumnSetting::Term => "term".into(),
        ColumnSetting::Language => "language".into(),
        ColumnSetting::Level => "level".into(),
        ColumnSetting::Values(ValueColumn { properties, r#type, separators, by }) => {
            let mut entry = Table::new();
            for (key, texts) in [("property", properties), ("separator", separators)] {
                match &texts[..] {
                    [] => None,
                    [only] => entry.insert(key.to_owned(), only.as_str().into()),
                    _ => entry.insert(key.to_owned(), texts.clone().into()),
                };
            }
            entry.extend(r#type.clone().map(|name| ("type".to_owned(), name.into())));
            entry.extend(by.clone().map(|property| ("by".to_owned(), property.into())));
            match entry.get("property") {
                Some(property) if entry.len() == 1 => property.clone(),
                _ => entry.into(),
            }
        }
    }
}
