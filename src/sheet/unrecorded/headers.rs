//! Gives each column its property, and its language or type.

use super::table::HeadedRows;
use crate::rdf::well_known::{BROADER, DEPRECATED, IS_REPLACED_BY, TYPE};
use crate::rdf::{Dictionary, Id};
use crate::read::ReadError;
use crate::settings::{ColumnSetting, ValueColumn};
use crate::sheet::kinds::{self, Usage, ValueKind};
use crate::sheet::{Sheet, SheetContext, first_headers, languages, property_names};
use oxigraph::model::vocab::xsd;

/// The datatypes that a header may name without a prefix.
const XSD_TYPES: &str = "string boolean integer decimal double float date dateTime time gYear \
    gYearMonth anyURI duration nonNegativeInteger positiveInteger int long token language";

/// A column that holds the values of one property.
pub struct PropertyColumn {
    pub position: usize,
    /// Two alternatives for the column's property. The second applies to a row whose subject is a
    /// `skos:Concept`, and the first to any other row.
    pub properties: [Id; 2],
    pub kind: ValueKind,
    /// Whether the header or the settings state the language or the type.
    pub is_explicit: bool,
}

enum HeaderMeaning {
    Values(PropertyColumn),
    Ignored,
    Unknown,
}

/// Returns the columns that hold values. Fails if a column with no known meaning is not empty.
pub fn columns(
    sheet: &Sheet,
    dictionary: &mut Dictionary,
    context: &SheetContext<'_>,
    table: &HeadedRows<'_>,
) -> Result<Vec<PropertyColumn>, ReadError> {
    let mut reader =
        HeaderReader { usage: kinds::usage(dictionary, context.last), dictionary, context };
    let width =
        table.rows.iter().map(|row| row.cells.len()).fold(table.header.cells.len(), usize::max);
    let mut columns = Vec::new();
    for position in (0..width).filter(|&position| position != table.names) {
        let header = &table.header.cell(position).text;
        let refusal =
            |cause: &str| sheet.error(table.header.number, format!("column {header:?}: {cause}"));
        match reader.read(position, header).map_err(|cause| refusal(&cause))? {
            HeaderMeaning::Values(column) => columns.push(column),
            HeaderMeaning::Ignored => {}
            HeaderMeaning::Unknown => {
                if table.rows.iter().any(|row| !row.cell(position).text.is_empty()) {
                    return Err(refusal("its meaning was unknown when this release was published"));
                }
            }
        }
    }
    Ok(columns)
}

struct HeaderReader<'a> {
    dictionary: &'a mut Dictionary,
    context: &'a SheetContext<'a>,
    usage: Usage,
}

impl HeaderReader<'_> {
    fn read(&mut self, position: usize, header: &str) -> Result<HeaderMeaning, String> {
        if header.is_empty() {
            return Ok(HeaderMeaning::Unknown);
        }
        let (untyped, own_type) = match header.split_once("^^") {
            Some((name, own_type)) => (name.trim(), Some(own_type.trim())),
            None => (header, None),
        };
        let (base, language) = languages::split_code(untyped);
        let setting_for = |key: &str| self.context.scope.settings.columns.get(&key.to_lowercase());
        let (name, stated_type) = match setting_for(untyped).or_else(|| setting_for(base)) {
            None => (base, own_type),
            Some(ColumnSetting::Ignore) => return Ok(HeaderMeaning::Ignored),
            Some(ColumnSetting::Values(ValueColumn { properties, r#type, separators, .. }))
                if properties.len() == 1 && separators.is_empty() =>
            {
                (properties[0].as_str(), own_type.or(r#type.as_deref()))
            }
            // Any other `[columns]` setting leaves the header unknown. Such a setting either marks
            // a second column of term names, or is newer than this frozen reader.
            Some(_) => return Ok(HeaderMeaning::Unknown),
        };
        let Some((properties, takes_iris)) = self.properties(name) else {
            return Ok(HeaderMeaning::Unknown);
        };
        let stated_kind = self.stated_kind(language.as_deref(), stated_type)?;
        let is_explicit = stated_kind.is_some();
        let kind = match stated_kind {
            Some(kind) => kind,
            None if properties[0] == DEPRECATED => ValueKind::typed(xsd::BOOLEAN),
            None if takes_iris => ValueKind::Iri,
            None => self.kind_in_last_release(properties)?,
        };
        Ok(HeaderMeaning::Values(PropertyColumn { position, properties, kind, is_explicit }))
    }

    /// Returns the property that a header's `name` normally means and the one that it means on a
    /// `skos:Concept`. The flag says whether the property is known to take IRIs as its values.
    fn properties(&mut self, name: &str) -> Option<([Id; 2], bool)> {
        if let Some(properties) = first_headers::everyday_properties(name) {
            return Some((properties, matches!(properties[0], TYPE | BROADER | IS_REPLACED_BY)));
        }
        let property =
            property_names::resolve(self.dictionary, self.context.prefixes, &self.usage, name)?;
        Some(([property.id; 2], property.takes_iris))
    }

    /// Returns the language or type that is stated for a column, in its header or in its entry in
    /// the `[columns]` settings. The result holds `None` if neither states one.
    fn stated_kind(
        &self,
        language: Option<&str>,
        stated_type: Option<&str>,
    ) -> Result<Option<ValueKind>, String> {
        let kind = match (language, stated_type) {
            (Some(language), _) => text_in(language)?,
            (None, None) => return Ok(None),
            (None, Some(name)) if name.eq_ignore_ascii_case("text") => {
                text_in(&self.context.scope.settings.language)?
            }
            (None, Some(name)) if name.eq_ignore_ascii_case("iri") => ValueKind::Iri,
            (None, Some(name)) => {
                let bare =
                    XSD_TYPES.split_whitespace().find(|known| known.eq_ignore_ascii_case(name));
                let curie = bare.map_or_else(|| name.to_owned(), |bare| format!("xsd:{bare}"));
                let datatype = self.context.prefixes.expand(&curie);
                ValueKind::Typed(datatype.ok_or_else(|| format!("{name:?} is not a type"))?.into())
            }
        };
        Ok(Some(kind))
    }

    /// Chooses the type of value for a column that states no language or type. If all the values of
    /// the column's property in the last release are IRIs, or all have one datatype, the column
    /// holds the same. Otherwise it holds text in the vocabulary's language.
    fn kind_in_last_release(&self, properties: [Id; 2]) -> Result<ValueKind, String> {
        match self.usage.get(&properties[0]) {
            Some(Some(kind @ (ValueKind::Iri | ValueKind::Typed(_))))
                if properties[0] == properties[1] =>
            {
                Ok(kind.clone())
            }
            _ => text_in(&self.context.scope.settings.language),
        }
    }
}

fn text_in(language: &str) -> Result<ValueKind, String> {
    languages::tag(language).map(ValueKind::Text)
}
