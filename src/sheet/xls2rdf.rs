//! The parameters that xls2rdf (SKOS Play) has in its headers, as in `skos:altLabel(separator=",")`.

use super::grid::SheetRow;
use super::languages;
use crate::settings::{ColumnSetting, ValueColumn};

/// A header with its parameters, each of which is a name and a value.
struct Header<'a> {
    property: &'a str,
    parameters: Vec<(&'a str, &'a str)>,
}

impl<'a> Header<'a> {
    /// Returns `None` unless the text is a CURIE followed by parameters in round brackets.
    fn parse(text: &'a str) -> Option<Self> {
        let (property, mut rest) = text.strip_suffix(')')?.split_once('(')?;
        let mut parameters = Vec::new();
        while !rest.is_empty() {
            let (name, after) = rest.split_once('=')?;
            let (value, after) = match after.chars().next().filter(|c| "\"“«'".contains(*c)) {
                Some(mark) => after[mark.len_utf8()..].split_once(['"', '”', '»', '\''])?,
                None => after.split_once(' ').unwrap_or((after, "")),
            };
            parameters.push((name.trim(), value));
            rest = after.trim_start_matches([' ', ',']);
        }
        let has_both = property.contains(':') && !parameters.is_empty();
        has_both.then(|| Self { property: property.trim(), parameters })
    }
}

/// Turns the header at a `position` into its column's setting, if it has parameters. Fails if one of
/// them programs the converter, and so does more than Verbarium can follow.
pub fn setting(header: &SheetRow, position: usize) -> Result<Option<ColumnSetting>, String> {
    let Some(Header { property, parameters }) = Header::parse(&header.cell(position).text) else {
        return Ok(None);
    };
    let mut column =
        ValueColumn { properties: vec![property.to_owned()], ..ValueColumn::default() };
    for (name, value) in parameters {
        match name {
            "id" => {}
            "separator" if !value.is_empty() => column.separators.push(value.replace("\\n", "\n")),
            "lookupColumn" => column.by = Some(looked_up(header, value)?),
            _ if strsim::damerau_levenshtein(name, "separator") <= 2 => {
                return Err(format!(
                    "xls2rdf has no parameter {name}={value:?}; write separator, with a value"
                ));
            }
            _ => {
                return Err(format!(
                    "{name} is a programming feature of xls2rdf, which Verbarium does not run; publish the RDF that xls2rdf makes, or give the column a property or \"ignore\" under [columns]"
                ));
            }
        }
    }
    Ok(Some(ColumnSetting::Values(column)))
}

/// The caption of a fact, taken apart.
pub struct Caption<'a> {
    pub property: &'a str,
    pub separators: Vec<String>,
}

/// Takes apart the caption of a fact, which may have the parameter `separator`.
pub fn parts_of(caption: &str) -> Result<Caption<'_>, String> {
    let Some(Header { property, parameters }) = Header::parse(caption) else {
        return Ok(Caption { property: caption, separators: Vec::new() });
    };
    match parameters[..] {
        [("separator", value)] if !value.is_empty() => {
            Ok(Caption { property, separators: vec![value.to_owned()] })
        }
        _ => Err("of the parameters of xls2rdf, only separator can be used here".to_owned()),
    }
}

/// Returns the property of the column that a `lookupColumn` names by its id, its property or its letter.
fn looked_up(header: &SheetRow, reference: &str) -> Result<String, String> {
    let property_of = |text| {
        let whole = Header::parse(text).map_or(text, |header| header.property);
        languages::split_code(whole.split("^^").next().unwrap_or(whole)).0
    };
    let has_id =
        |text| Header::parse(text).is_some_and(|it| it.parameters.contains(&("id", reference)));
    let wanted = languages::split_code(reference).0;
    let by_letter = || match reference.as_bytes() {
        [letter @ b'A'..=b'Z'] => Some(header.cell(usize::from(letter - b'A')).text.as_str()),
        _ => None,
    };
    let named = header.texts().find(|&text| has_id(text) || property_of(text) == wanted);
    match named.or_else(by_letter).map(property_of) {
        Some(property) if property.contains(':') => Ok(property.to_owned()),
        _ => Err(format!(
            "its lookupColumn, {reference:?}, is no column of this sheet that gives a property"
        )),
    }
}
