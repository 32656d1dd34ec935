//! The settings that someone chooses in a form, with no settings file.

use super::{ColumnSetting, Settings, ValueColumn};
use crate::text::collapse_whitespace;

/// The separator that a form shows between the properties of a column that has several.
const AND: &str = " + ";

/// The settings that come with an upload. Each setting that is given here replaces the stored
/// value.
#[derive(Debug, Clone, Default)]
pub struct ChosenSettings {
    pub title: Option<String>,
    pub language: Option<String>,
    pub sheet: Option<String>,
    /// The type that every term from a sheet gets. An empty text says that they get none.
    pub class: Option<String>,
    pub columns: Vec<ColumnChoice>,
    /// Whether a new vocabulary gets the settings that `init` would guess for its file.
    pub guesses_for_new: bool,
}

/// What an upload form says about one column of a spreadsheet. It corresponds to an entry of the
/// `[columns]` table in `vocabulary.toml`. An empty field means that nothing is chosen.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ColumnChoice {
    pub header: String,
    /// What the column holds. This is a property, or one of the keywords `term` (the terms' names),
    /// `language` (each row's language), `level` (a level of a hierarchy) and `ignore`.
    pub meaning: String,
    /// The language of the column's text, if it is not the vocabulary's.
    pub language: String,
    pub separator: String,
    /// The property by which the cells name other terms, such as `label`, if they do not give names.
    pub by: String,
}

impl ChosenSettings {
    pub fn apply(&self, settings: &mut Settings) {
        settings.sheet.title = self.title.clone().or(settings.sheet.title.take());
        if let Some(sheet) = &self.sheet
            && !settings.sheet.names.iter().any(|name| name.trim() == sheet.trim())
        {
            settings.sheet.names = vec![sheet.clone()];
        }
        if let Some(class) = self.class.as_ref().filter(|class| !class.is_empty()) {
            settings.sheet.constants.insert("rdf:type".to_owned(), vec![class.clone()]);
        }
        if let Some(language) = &self.language {
            settings.language.clone_from(language);
        }
        // Only one column of a table can hold the terms' names, so choosing one removes the `term`
        // setting of any column that is not chosen.
        let names = Vec::from_iter(self.columns.iter().filter(|column| column.meaning == "term"));
        if !names.is_empty() {
            let is_chosen = |key: &String| names.iter().any(|column| column.keys().contains(key));
            settings
                .columns
                .retain(|key, setting| *setting != ColumnSetting::Term || is_chosen(key));
        }
        self.columns.iter().for_each(|column| column.apply(settings));
    }
}

impl ColumnChoice {
    pub fn of(header: &str, setting: &ColumnSetting) -> Self {
        let column = match setting {
            ColumnSetting::Ignore => return Self::meaning(header, "ignore"),
            ColumnSetting::Term => return Self::meaning(header, "term"),
            ColumnSetting::Language => return Self::meaning(header, "language"),
            ColumnSetting::Level => return Self::meaning(header, "level"),
            ColumnSetting::Values(column) => column,
        };
        Self {
            separator: column.separators.first().cloned().unwrap_or_default(),
            by: column.by.clone().unwrap_or_default(),
            ..Self::meaning(header, &column.properties.join(AND))
        }
    }

    /// Makes the choice for the spreadsheet column with this `header`. `meaning` is a property or a
    /// keyword such as `ignore`, and may end in a language tag, as in `label@fr`.
    pub fn meaning(header: &str, meaning: &str) -> Self {
        let can_have_a_language = !meaning.contains(AND) && !meaning.contains('/');
        let tagged = if can_have_a_language { meaning.rsplit_once('@') } else { None };
        let (meaning, language) = tagged.unwrap_or((meaning, ""));
        Self {
            header: header.to_owned(),
            meaning: meaning.to_owned(),
            language: language.to_owned(),
            ..Self::default()
        }
    }

    pub fn key(&self) -> String {
        self.header.trim().to_lowercase()
    }

    /// Returns the keys under which the settings may have this column, the most exact first.
    fn keys(&self) -> [String; 2] {
        [self.key(), collapse_whitespace(self.key().trim_end_matches('*'))]
    }

    /// Stores this choice for a spreadsheet column in `settings`. If the column already has a
    /// setting that the upload form would show as this same choice, that setting is left alone.
    /// This preserves details that the form cannot show, such as a datatype.
    pub fn apply(&self, settings: &mut Settings) {
        let stored = self.keys().into_iter().find_map(|key| settings.columns.remove_entry(&key));
        let mut r#type = None;
        if let Some((key, stored)) = stored {
            let shown = Self::of(&self.header, &stored);
            if shown == *self {
                settings.columns.insert(key, stored);
                return;
            }
            if let ColumnSetting::Values(column) = stored {
                let has_same_meaning = shown.meaning.is_empty() || shown.meaning == self.meaning;
                r#type = column.r#type.filter(|_| has_same_meaning && self.language.is_empty());
            }
        }
        let tagged = |property: &str| {
            if self.language.is_empty() {
                property.to_owned()
            } else {
                format!("{property}@{}", self.language)
            }
        };
        let setting = match self.meaning.as_str() {
            "" => return,
            "ignore" => ColumnSetting::Ignore,
            "term" => ColumnSetting::Term,
            "language" => ColumnSetting::Language,
            "level" => ColumnSetting::Level,
            properties => ColumnSetting::Values(ValueColumn {
                properties: properties.split(AND).map(tagged).collect(),
                r#type,
                by: Some(self.by.clone()).filter(|by| !by.is_empty()),
                separators: if self.separator.is_empty() {
                    Vec::new()
                } else {
                    vec![self.separator.clone()]
                },
            }),
        };
        settings.columns.insert(self.key(), setting);
    }
}
