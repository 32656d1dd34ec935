//! What a column's header means: one or more properties, and a language or a type.

use super::everyday::{self, Everyday};
use super::former::Corrections;
use super::grid::{Cell, SheetRow};
use super::header_keys::setting_for;
use super::kinds::{self, ColumnKind, Usage};
use super::name_column::is_level;
use super::{
    SheetContext, first_headers, languages, nearest_property, properties, property_names, robot,
    xls2rdf,
};
use crate::rdf::well_known::{DEPRECATE_ON, LABEL, PREF_LABEL};
use crate::rdf::{Dictionary, Id};
use crate::settings::{ColumnSetting, ValueColumn};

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
    /// Whether the `constant` follows from the table's layout. It then counts like a cell of each row.
    pub is_implied: bool,
    /// Whether the cells name the subjects of the statements, and the row's term is their value.
    pub is_inverse: bool,
    /// The properties by whose values the cells name other terms, if they do not give names.
    pub by: Option<[Id; 2]>,
    /// Whether the cells give another property too, so that they hold more than yes or no.
    pub has_other_property: bool,
}

impl Column {
    pub fn is_label(&self) -> bool {
        matches!(self.properties[0], LABEL | PREF_LABEL)
    }

    /// Returns the column's property as the settings write it: `label`, `definition`, a CURIE or an IRI.
    pub fn property_in_settings(&self, headers: &Headers<'_>) -> String {
        let direction = if self.is_inverse { "^" } else { "" };
        match self.properties {
            [LABEL, PREF_LABEL] => "label".to_owned(),
            [usual, on_concepts] if usual != on_concepts => "definition".to_owned(),
            [property, _] => {
                direction.to_owned() + &headers.context.prefixes.show(headers.dictionary, property)
            }
        }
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

/// Whether one `text` of a `header` row is an instruction for ROBOT or xls2rdf.
pub fn is_instruction(header: &SheetRow, text: &str) -> bool {
    robot::is_template_row(header) || text.contains('=') && text.contains(':')
}

/// Whether a header that names a language stands beside the same header with another language or none.
fn has_sibling(header: &SheetRow, position: usize) -> bool {
    let (name, language) = languages::split(&header.cell(position).text);
    let is_sibling = |other: &str| {
        let (other_name, other_language) = languages::split(other);
        other_language != language && other_name.to_lowercase() == name.to_lowercase()
    };
    language.is_some() && header.texts().any(is_sibling)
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

    /// Works out what the column at a `position` of a table's `header` means. The settings come first,
    /// and then any instruction in the header for ROBOT or xls2rdf.
    pub fn read_in(&mut self, header: &SheetRow, position: usize) -> Result<Meaning, String> {
        let settings = self.context.scope.settings;
        let text = &header.cell(position).text;
        let corrections = Corrections::under(settings);
        let instructed =
            if setting_for(settings, text).is_some() || !corrections.reads_whole_workbook() {
                None
            } else if robot::is_template_row(header) {
                Some(robot::setting(text)?)
            } else {
                xls2rdf::setting(header, position)?
            };
        match instructed {
            Some(ColumnSetting::Values(mapping)) => {
                self.mapped(position, text, &mapping, None, None)
            }
            Some(_) => Ok(Meaning::Ignored),
            None => {
                let is_translation = corrections.tells_translations_by_their_sibling()
                    && has_sibling(header, position);
                self.read_header(
                    position,
                    text,
                    is_translation.then(|| languages::split(text).1).flatten(),
                )
            }
        }
    }

    /// Returns the property whose name is most like a `header`.
    pub fn nearest_property(&self, header: &str) -> Option<String> {
        nearest_property::find(self.dictionary, self.context.scope.settings, &self.usage, header)
    }

    /// Works out what a header means by itself.
    pub fn read(&mut self, position: usize, header: &str) -> Result<Meaning, String> {
        self.read_header(position, header, None)
    }

    /// Works out what a header means. `sure_language` is one that it names in words, and that counts even
    /// if the settings map the whole header.
    fn read_header(
        &mut self,
        position: usize,
        header: &str,
        sure_language: Option<String>,
    ) -> Result<Meaning, String> {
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
                languages::split_code(untyped).1.or(sure_language)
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
        let mut meaning = if mapping.properties.is_empty() {
            let column = self.column(base, language, stated_type)?;
            let Some(column) = column else { return Ok(Meaning::Unknown) };
            Meaning::Values(vec![self.placed(column, position, header, mapping)?])
        } else {
            self.mapped(position, header, mapping, language, stated_type)?
        };
        if let Meaning::Values(columns) = &mut meaning {
            columns.iter_mut().for_each(|column| column.is_interpreted |= is_unusual_suffix);
        }
        Ok(meaning)
    }

    /// Makes a column for each property of a `mapping`.
    fn mapped(
        &mut self,
        position: usize,
        header: &str,
        mapping: &ValueColumn,
        language: Option<String>,
        stated_type: Option<&str>,
    ) -> Result<Meaning, String> {
        let mut columns = Vec::new();
        for property in &mapping.properties {
            let Some(column) = self.of_setting(property, language.clone(), stated_type)? else {
                let near = self.nearest_property(property);
                let advice = near.map(|near| format!("; did you mean {near}?")).unwrap_or_default();
                let is_stated = setting_for(self.context.scope.settings, header).is_some()
                    || !header.contains(property.as_str());
                let source = if is_stated { "[columns] gives it" } else { "it gives" };
                return Err(format!(
                    "{source} {property:?}, which is no known property, CURIE or IRI{advice}"
                ));
            };
            columns.push(self.placed(column, position, header, mapping)?);
        }
        Ok(Meaning::Values(columns))
    }

    /// Gives a column its place in the sheet, and the details from its `mapping`.
    fn placed(
        &mut self,
        mut column: Column,
        position: usize,
        header: &str,
        mapping: &ValueColumn,
    ) -> Result<Column, String> {
        if let Some(by) = &mapping.by {
            let property = self.property(by).ok_or_else(|| {
                format!("it names terms by {by:?}, which is no known property; write \"label\", or a CURIE")
            })?;
            column.by = Some(property.ids);
            column.holds = ColumnKind::of_links();
        }
        Ok(Column {
            position,
            header: header.to_owned(),
            separators: mapping.separators.clone(),
            has_other_property: mapping.properties.len() > 1,
            ..column
        })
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
        let is_inverse = name.starts_with('^');
        let Some(property) = self.property(name.trim_start_matches('^')) else { return Ok(None) };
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
            is_announcement: property.ids[0] == DEPRECATE_ON
                && Corrections::under(settings).reads_announcements_as_dates(),
        };
        Ok(Some(Column {
            position: 0,
            header: name.to_owned(),
            properties: property.ids,
            holds: if is_inverse {
                ColumnKind::of_links()
            } else {
                clues.column_kind(settings, self.context.prefixes)?
            },
            is_inverse,
            is_implied: false,
            by: None,
            has_other_property: false,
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
            let is_misspelt = Corrections::under(self.context.scope.settings)
                .knows_all_of_dcmi_and_owl()
                && properties::is_undefined(self.dictionary.text(property.id))
                && !self.usage.contains_key(&property.id)
                && !name.starts_with('<');
            return (!is_misspelt).then_some(NamedProperty {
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
