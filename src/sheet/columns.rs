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
    /// Two alternatives for the column's property. The second applies to a row whose subject is a
    /// `skos:Concept`, and the first to any other row.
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
    /// Whether the property was named by a plain word, such as `Synonym`, that Verbarium's first
    /// sheet reader did not know (see [`first_headers`]). Normally a property decides the type of
    /// its column's values only from edition 2, so that early releases read as before. No early
    /// release can have this header, so here the property decides the type in every edition.
    is_new_word: bool,
}

/// Finds the entry for a column's header in the `[columns]` settings. The entry matches even if the
/// header in the sheet has extra line breaks, or ends in the asterisk with which people mark a
/// required column.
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
    /// For each property in the last release, the language or type that all its values have, or
    /// `None` if they differ.
    pub usage: Usage,
}

impl<'a> Headers<'a> {
    pub fn new(dictionary: &'a mut Dictionary, context: &'a SheetContext<'a>) -> Self {
        Self { usage: kinds::usage(dictionary, context.last), dictionary, context }
    }

    pub fn read(&mut self, position: usize, header: &str) -> Result<Meaning, String> {
        let settings = self.context.scope.settings;
        let (untyped, stated_type) = self.split_type(header);
        // Look in the `[columns]` settings for the whole header first, and then for the header
        // without its language. So a setting for `note` also covers the header `note@fr`.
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
        // The sheet's author gets a note if the header may give the column a language by accident.
        // There are three such cases: the language is not written as a plain code (`French label`),
        // its code is also a country's (`label_uk`), or the header ends in `_id`, which often means
        // "identifier" but is read as Indonesian.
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

    /// Splits a column header into the part before `^^` and the datatype after it. An exported
    /// workbook has headers such as `Code [skos:notation^^string]`, of which only the part in
    /// square brackets is read.
    fn split_type<'h>(&self, header: &'h str) -> (&'h str, Option<&'h str>) {
        let bracketed = header.strip_suffix(']').and_then(|rest| Some(rest.split_once('[')?.1));
        let header = bracketed.filter(|exact| exact.contains(':')).unwrap_or(header);
        header
            .split_once("^^")
            .map_or((header, None), |(name, kind)| (name.trim(), Some(kind.trim())))
    }

    fn split_language<'h>(&self, header: &'h str) -> languages::NameAndLanguage<'h> {
        // If the whole header is a known phrase, do not look for a language code at its end.
        // Otherwise the `de` of the French header `Sous-classe de` would be taken to mean German.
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

    /// Finds the property that a column's header refers to. `name` is the text to look up. It may
    /// be a plain word such as `Synonym`, an IRI, a CURIE, or a CURIE with an underscore as TDWG
    /// writes it (`skos_note`).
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
