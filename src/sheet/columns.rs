//! What a column's header means: one or more properties, and a language or a type.

use super::everyday::{self, Everyday};
use super::grid::{Cell, SheetRow};
use super::kinds::{self, ColumnKind, Usage};
use super::{SheetContext, first_headers, languages, properties, property_names};
use crate::rdf::well_known::{LABEL, PREF_LABEL};
use crate::rdf::{Dictionary, Id};
use crate::settings::{ColumnSetting, Settings, ValueColumn};

/// A spreadsheet column that gives values of one property. If the settings map a header to several
/// properties, there is one `Column` for each of them.
#[derive(Debug, Clone)]
pub struct Column {
    pub position: usize,
    pub header: String,
    /// The property that the column normally means, and the one that it means on a `skos:Concept`.
    pub properties: [Id; 2],
    pub holds: ColumnKind,
    /// The texts that separate several values in one cell.
    pub separators: Vec<String>,
    /// The position of another column, whose cell in each row gives the language of this column's
    /// text.
    pub language_column: Option<usize>,
    /// The value that every row gets, if this is a virtual column made from an entry of
    /// `[constants]` in the settings. It is `None` for a real column of the sheet.
    pub constant: Option<Cell>,
    /// If the column's header is a known plain word, such as `Synonym`, this is that word's meaning
    /// and the language that the word is in.
    pub everyday: Option<(&'static Everyday, &'static str)>,
    /// Whether the meaning of the column's header was partly guessed. The sheet's author is then
    /// told how it was read.
    pub is_interpreted: bool,
}

impl Column {
    pub fn is_label(&self) -> bool {
        matches!(self.properties[0], LABEL | PREF_LABEL)
    }

    pub fn cell<'a>(&'a self, row: &'a SheetRow) -> &'a Cell {
        self.constant.as_ref().unwrap_or_else(|| row.cell(self.position))
    }
}

pub enum Meaning {
    Values(Vec<Column>),
    Language,
    Level,
    Ignored,
    Unknown,
}

/// The property that a column's header names, or that the settings give to a column.
struct NamedProperty {
    ids: [Id; 2],
    takes_iris: bool,
    everyday: Option<(&'static Everyday, &'static str)>,
    /// Whether the property was named by a plain word, such as `Synonym`, that is not among the
    /// original headers in [`first_headers`]. No early release can have such a column. So the
    /// property decides the type of its values in every edition, and not only from edition 2.
    is_new_word: bool,
}

/// Finds what the settings say about a header. People mark a required column with an asterisk and
/// break a long header over lines, and the settings need not repeat either.
pub fn setting_for<'a>(settings: &'a Settings, header: &str) -> Option<&'a ColumnSetting> {
    let header = header.to_lowercase();
    let tidied = || header.trim_end_matches('*').split_whitespace().collect::<Vec<_>>().join(" ");
    settings.columns.get(&header).or_else(|| settings.columns.get(&tidied()))
}

/// Returns whether a column's header names a numbered level of a hierarchy, as `Level 2` does.
pub fn is_level(header: &str) -> bool {
    let key = everyday::key(header);
    let word = key.trim_end_matches(|c: char| c.is_ascii_digit());
    word != key && ["level", "ebene", "niveau", "nivel"].contains(&word)
}

/// Works out what each header means, from the settings, the well-known properties and the way in
/// which the last release uses each property.
pub struct Headers<'a> {
    pub dictionary: &'a mut Dictionary,
    pub context: &'a SheetContext<'a>,
    /// The kind of each property's values in the last release, or `None` if it has several kinds.
    pub usage: Usage,
}

impl<'a> Headers<'a> {
    pub fn new(dictionary: &'a mut Dictionary, context: &'a SheetContext<'a>) -> Self {
        Self { usage: kinds::usage(dictionary, context.last), dictionary, context }
    }

    pub fn read(&mut self, position: usize, header: &str) -> Result<Meaning, String> {
        let settings = self.context.scope.settings;
        let (untyped, stated_type) = self.split_type(header);
        // A setting for the whole header has priority. Otherwise the setting for the header without
        // its language applies, so that a setting for `note` also covers `note@fr`.
        let (base, language) = self.split_language(untyped);
        let whole = setting_for(settings, header).or_else(|| setting_for(settings, untyped));
        // If the settings map the whole header to a property, only a code such as `@fr` in the
        // header gives the column a language. So with the setting
        // `"French name" = "skos:altLabel"`, the word `French` does not make the column French.
        let language = match whole {
            Some(ColumnSetting::Values(mapping)) if !mapping.properties.is_empty() => {
                languages::split_code(untyped).1
            }
            _ => language,
        };
        let setting = whole.or_else(|| setting_for(settings, base));
        let mapping = match setting {
            Some(ColumnSetting::Ignore) => return Ok(Meaning::Ignored),
            Some(ColumnSetting::Language) => return Ok(Meaning::Language),
            Some(ColumnSetting::Level) => return Ok(Meaning::Level),
            Some(ColumnSetting::Term) => {
                return Err("another column already gives the names".to_owned());
            }
            Some(ColumnSetting::Values(mapping)) => mapping,
            None if is_level(header) => return Ok(Meaning::Level),
            None => &ValueColumn::default(),
        };
        let stated_type = stated_type.or(mapping.r#type.as_deref());
        // The sheet's author is told about a language in the header that may be unintended. That is
        // so if it is not written as a plain code, or if its code is also a country's, such as
        // `uk`. It is also so for the suffix `_id`, which often means "identifier" but is read as
        // Indonesian.
        let is_unusual_suffix = language != languages::split_code(untyped).1
            || untyped.ends_with("_id")
            || !untyped.contains('@')
                && language.as_deref().and_then(languages::if_also_country).is_some();
        let place = |column: Column| Column {
            position,
            header: header.to_owned(),
            separators: mapping.separators.clone(),
            is_interpreted: column.is_interpreted || is_unusual_suffix,
            ..column
        };
        if mapping.properties.is_empty() {
            let column = self.column(base, language, stated_type)?;
            return Ok(
                column.map_or(Meaning::Unknown, |column| Meaning::Values(vec![place(column)]))
            );
        }
        let mapped = mapping.properties.iter().map(|property| {
            let column = self.of_setting(property, language.clone(), stated_type)?;
            column.map(place).ok_or_else(|| {
                format!("[columns] gives it {property:?}, which is no known property, CURIE or IRI")
            })
        });
        Ok(Meaning::Values(mapped.collect::<Result<_, _>>()?))
    }

    /// Makes a column for a property that is written in the settings as `text`. The text may state
    /// its own language or type, as in `skos:note@fr`, and that overrides `language` or
    /// `stated_type`. Returns `None` if the text names no property.
    pub fn of_setting(
        &mut self,
        text: &str,
        language: Option<String>,
        stated_type: Option<&str>,
    ) -> Result<Option<Column>, String> {
        let (untyped, own_type) = self.split_type(text);
        let (name, own_language) =
            if untyped.contains('@') { languages::split_code(untyped) } else { (untyped, None) };
        let column = self.column(name, own_language.or(language), own_type.or(stated_type))?;
        Ok(column.map(|column| Column { everyday: None, is_interpreted: false, ..column }))
    }

    /// Splits a header into its name and the type that it states after `^^`. An exported workbook
    /// has headers such as `Code [skos:notation^^string]`, of which only the part in square
    /// brackets counts.
    fn split_type<'h>(&self, header: &'h str) -> (&'h str, Option<&'h str>) {
        let bracketed = header.strip_suffix(']').and_then(|rest| Some(rest.split_once('[')?.1));
        let header = bracketed.filter(|exact| exact.contains(':')).unwrap_or(header);
        header
            .split_once("^^")
            .map_or((header, None), |(name, kind)| (name.trim(), Some(kind.trim())))
    }

    fn split_language<'h>(&self, header: &'h str) -> languages::NameAndLanguage<'h> {
        // A header that is a known phrase as a whole has no language suffix. Otherwise the last
        // word of the French `Sous-classe de` would be taken for the code of German.
        if languages::split_code(header).1.is_none() && everyday::find(header).is_some() {
            return (header, None);
        }
        languages::split(header)
    }

    fn column(
        &mut self,
        name: &str,
        language: Option<String>,
        stated_type: Option<&str>,
    ) -> Result<Option<Column>, String> {
        let Some(property) = self.property(name) else { return Ok(None) };
        let settings = self.context.scope.settings;
        let clues = kinds::Clues {
            language,
            stated_type,
            property: self.dictionary.text(property.ids[0]),
            takes_iris: property.takes_iris,
            usual_kind: self
                .usage
                .get(&property.ids[0])
                .and_then(Option::as_ref)
                .filter(|_| property.ids[0] == property.ids[1]),
            types_by_property: settings.edition.types_columns_by_property() || property.is_new_word,
        };
        Ok(Some(Column {
            position: 0,
            header: name.to_owned(),
            properties: property.ids,
            holds: clues.column_kind(settings, self.context.prefixes)?,
            separators: Vec::new(),
            language_column: None,
            constant: None,
            everyday: property.everyday,
            is_interpreted: property.is_new_word,
        }))
    }

    /// Finds the property that a column's header names. The name may be a plain word such as
    /// `Synonym`, an IRI, a CURIE, or a CURIE with an underscore as TDWG writes it (`skos_note`).
    fn property(&mut self, name: &str) -> Option<NamedProperty> {
        let is_new_word = first_headers::everyday_properties(name).is_none();
        if is_new_word
            && let Some(property) =
                property_names::resolve(self.dictionary, self.context.prefixes, &self.usage, name)
        {
            return Some(NamedProperty {
                ids: [property.id; 2],
                takes_iris: property.takes_iris,
                everyday: None,
                is_new_word: false,
            });
        }
        let everyday = everyday::find(name)?;
        let iris = everyday.0.iris();
        let takes_iris = properties::takes_iris(&iris[0]);
        let ids = iris.map(|iri| self.dictionary.intern_iri(&iri));
        Some(NamedProperty { ids, takes_iris, everyday: Some(everyday), is_new_word })
    }
}
