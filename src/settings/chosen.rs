//! The settings that someone chooses in a form, with no settings file.

use super::{ColumnSetting, Settings, ValueColumn};

/// The separator that a form shows between the properties of a column that has several.
const AND: &str = " + ";

/// The settings that come with an upload. Each setting that is given here replaces the stored
/// value.
#[derive(Debug, Clone, Default)]
pub struct ChosenSettings {
    pub title: Option<String>,
    pub language: Option<String>,
    pub sheet: Option<String>,
    /// The type that every term from a sheet gets.
    pub class: Option<String>,
    pub columns: Vec<ColumnChoice>,
    /// Whether a new vocabulary that is an OWL ontology gets the settings with which it can be
    /// imported.
    pub serves_ontologies: bool,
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
}

impl ChosenSettings {
    pub fn apply(&self, settings: &mut Settings) {
        settings.sheet.title = self.title.clone().or(settings.sheet.title.take());
        if let Some(sheet) = self.sheet.as_ref().filter(|name| !settings.sheet.names.contains(name))
        {
            settings.sheet.names = vec![sheet.clone()];
        }
        if let Some(class) = &self.class {
            settings.sheet.constants.insert("rdf:type".to_owned(), vec![class.clone()]);
        }
        if let Some(language) = &self.language {
            settings.language.clone_from(language);
        }
        // Only one column can hold the terms' names, so choosing one removes the `term` setting of
        // any other column.
        if let Some(names) = self.columns.iter().find(|column| column.meaning == "term") {
            settings
                .columns
                .retain(|key, setting| *setting != ColumnSetting::Term || *key == names.key());
        }
        self.columns.iter().for_each(|column| column.apply(settings));
    }
}

impl ColumnChoice {
    pub fn of(header: &str, setting: &ColumnSetting) -> Self {
        let (meaning, separator) = match setting {
            ColumnSetting::Ignore => ("ignore".to_owned(), None),
            ColumnSetting::Term => ("term".to_owned(), None),
            ColumnSetting::Language => ("language".to_owned(), None),
            ColumnSetting::Level => ("level".to_owned(), None),
            ColumnSetting::Values(column) => {
                (column.properties.join(AND), column.separators.first().cloned())
            }
        };
        Self { separator: separator.unwrap_or_default(), ..Self::meaning(header, &meaning) }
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
            separator: String::new(),
        }
    }

    pub fn key(&self) -> String {
        self.header.trim().to_lowercase()
    }

    /// Stores this choice for a spreadsheet column in `settings`. If the column already has a
    /// setting that the upload form would show as this same choice, that setting is left alone.
    /// This preserves details that the form cannot show, such as a datatype.
    pub fn apply(&self, settings: &mut Settings) {
        if let Some(stored) = settings.columns.get(&self.key())
            && Self::of(&self.header, stored) == *self
        {
            return;
        }
        let tagged = |property: &str| {
            if self.language.is_empty() {
                property.to_owned()
            } else {
                format!("{property}@{}", self.language)
            }
        };
        let setting = match self.meaning.as_str() {
            "" => {
                settings.columns.remove(&self.key());
                return;
            }
            "ignore" => ColumnSetting::Ignore,
            "term" => ColumnSetting::Term,
            "language" => ColumnSetting::Language,
            "level" => ColumnSetting::Level,
            properties => ColumnSetting::Values(ValueColumn {
                properties: properties.split(AND).map(tagged).collect(),
                r#type: None,
                by: None,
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
