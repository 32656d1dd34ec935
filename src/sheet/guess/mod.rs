//! Guesses the settings for a spreadsheet that starts a new vocabulary, as a person would read it.
//!
//! The reader follows fixed rules, because a release must always read the same. A guess is made only
//! once. It becomes explicit settings, which the maintainer can see and change, so it may be bolder.

mod cells;
mod class;
mod columns;
mod hierarchy;
mod identity;
mod language;
mod meaning;
mod missing_header;
mod names;
mod read_column;
mod sheets;
mod statuses;
mod values;
mod words;

use super::columns::Headers;
use super::name_column::marks_level;
use super::{Sheet, SheetContext};
use crate::model::Scope;
use crate::rdf::{Dictionary, Graph, Iri, Namespace};
use crate::settings::{ChosenSettings, ColumnSetting, DeprecatedWhen, IriPattern, Settings};
use columns::ColumnGuesser;
use std::collections::BTreeMap;

/// The settings that a spreadsheet seems to need, beyond those that are already stated.
#[derive(Debug, Clone, Default)]
pub struct SheetGuess {
    /// The sheets to read. This is empty if the file has only one.
    pub sheets: Vec<String>,
    pub prefixes: BTreeMap<String, String>,
    pub columns: Vec<GuessedColumn>,
    /// The columns that hold something, and for which nothing could be guessed.
    pub unknown: Vec<UnknownColumn>,
    /// Whether no column of the main table can give the terms' names.
    pub lacks_names: bool,
    /// The type for every term, as a CURIE.
    pub class: Option<&'static str>,
    /// Whether the terms are concepts that should be put into the list as their scheme.
    pub needs_scheme: bool,
    /// Pairs of a property and a value that mark a term as deprecated.
    pub deprecated_when: Vec<[String; 2]>,
    pub language: Option<String>,
    pub title: Option<String>,
    pub list: Option<Iri>,
    pub namespace: Option<Namespace>,
    pub doubts: Vec<SheetDoubt>,
}

/// A guess that the maintainer should look at. Its text and its remedy are whole sentences.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SheetDoubt {
    /// The setting that would settle it.
    pub key: &'static str,
    pub text: String,
    /// What to change in `vocabulary.toml` if the guess is wrong.
    pub remedy: String,
}

impl SheetDoubt {
    fn new(key: &'static str, text: impl Into<String>, remedy: &str) -> Self {
        Self { key, text: text.into(), remedy: remedy.to_owned() }
    }
}

#[derive(Debug, Clone)]
pub struct UnknownColumn {
    /// The header, which is empty if the column has none.
    pub header: String,
    /// A line for `[columns]` that the maintainer may want.
    pub line: String,
}

#[derive(Debug, Clone)]
pub struct GuessedColumn {
    /// The header as a key of `[columns]`, without line breaks or a final asterisk.
    pub header: String,
    pub setting: ColumnSetting,
    /// Whether the header is only somewhat like a known one, so that the guess may be wrong.
    pub is_doubtful: bool,
}

impl Sheet {
    /// Guesses what the `stated` settings lack. `namespace` is the one that the maintainer has given.
    pub fn guess(&self, stated: &Settings, namespace: Option<&Namespace>) -> SheetGuess {
        let mut guess = SheetGuess::default();
        let Some(chosen) = sheets::choose(self, stated, &mut guess) else { return guess };
        let main = chosen.tables[0];
        let has_levels = main.table.header_row().texts().any(|text| marks_level(stated, text));
        guess.lacks_names = main.names.is_none() && !has_levels;
        let prefixes = identity::prefixes(self, &chosen, stated, namespace, &mut guess);
        identity::guess(&chosen, &prefixes, namespace, &mut guess);

        let mut settings = stated.clone();
        settings.namespace = guess.namespace.clone().unwrap_or(settings.namespace);
        let dictionary = &mut Dictionary::default();
        let scope = &Scope::new(&settings, dictionary);
        let nothing = &Graph::default();
        let context = &SheetContext::new(scope, nothing, &prefixes);
        let headers = Headers::new(dictionary, context);
        let read = ColumnGuesser::new(headers, &chosen).guess(&mut guess);
        guess.language = language::guess(&chosen, &read, &mut guess.doubts);
        guess.doubts.extend(missing_header::doubt(&chosen));
        guess.doubts.extend(hierarchy::doubt(&chosen, &read));
        guess
    }

    /// Completes the `settings` of a vocabulary that a form starts from this sheet, and returns the guess.
    /// The form's `chosen` sheet and type count, but its other choices are still to be applied.
    pub fn start(
        &self,
        settings: &mut Settings,
        chosen: &ChosenSettings,
        namespace: Option<&Namespace>,
    ) -> SheetGuess {
        let mut guess = self.guess(settings, namespace);
        if let (Some(wanted), Some(main)) = (&chosen.sheet, guess.sheets.first())
            && wanted.trim() != main
        {
            settings.sheet.names = vec![wanted.clone()];
            guess = self.guess(settings, namespace);
        }
        if let Some(class) =
            chosen.class.as_deref().filter(|&class| class != guess.class.unwrap_or_default())
        {
            guess.class = None;
            guess.needs_scheme = class == "skos:Concept";
        }
        if let Some(list) = &guess.list {
            settings.iri = list.clone();
            settings.list_version_iri = IriPattern::default_for_list(list);
        }
        guess.apply(settings);
        guess
    }
}

impl SheetGuess {
    /// Adds what an `earlier` release's spreadsheet needs too, since one set of settings reads them all.
    pub fn include(&mut self, earlier: &Self) {
        for sheet in &earlier.sheets {
            if !self.sheets.contains(sheet) {
                self.sheets.push(sheet.clone());
            }
        }
        for (name, namespace) in &earlier.prefixes {
            self.prefixes.entry(name.clone()).or_insert_with(|| namespace.clone());
        }
        earlier.columns.iter().cloned().for_each(|column| self.add_column(column));
        earlier.unknown.iter().cloned().for_each(|column| self.add_unknown(column));
        let columns = &self.columns;
        self.unknown.retain(|unknown| !columns.iter().any(|column| column.is_for(&unknown.header)));
        for pair in &earlier.deprecated_when {
            if !self.deprecated_when.contains(pair) {
                self.deprecated_when.push(pair.clone());
            }
        }
    }

    /// Records a column's setting. If another column has the same header, that one's setting stays, and
    /// only gains the separators and the way of naming terms.
    fn add_column(&mut self, column: GuessedColumn) {
        let Some(known) = self.columns.iter_mut().find(|known| known.is_for(&column.header)) else {
            self.columns.push(column);
            return;
        };
        if let (ColumnSetting::Values(known), ColumnSetting::Values(other)) =
            (&mut known.setting, column.setting)
        {
            known.by = known.by.take().or(other.by);
            for separator in other.separators {
                if !known.separators.contains(&separator) {
                    known.separators.push(separator);
                }
            }
        }
    }

    fn add_unknown(&mut self, column: UnknownColumn) {
        if !self.unknown.iter().any(|known| known.line == column.line) {
            self.unknown.push(column);
        }
    }

    /// Returns the entries for `[constants]`, for a vocabulary whose list has the IRI `list`.
    pub fn constants(&self, list: &Iri) -> Vec<(&'static str, String)> {
        let class = self.class.map(|class| ("rdf:type", class.to_owned()));
        let scheme = self.needs_scheme.then(|| ("skos:inScheme", list.to_string()));
        class.into_iter().chain(scheme).collect()
    }

    /// Puts the guess into the `settings` that it was made for, apart from the namespace and the list.
    pub fn apply(&self, settings: &mut Settings) {
        if settings.sheet.names.is_empty() {
            settings.sheet.names.clone_from(&self.sheets);
        }
        settings.sheet.prefixes.extend(self.prefixes.clone());
        for column in &self.columns {
            settings.columns.insert(column.header.to_lowercase(), column.setting.clone());
        }
        for (key, value) in self.constants(&settings.iri) {
            settings.sheet.constants.insert(key.to_owned(), vec![value]);
        }
        let prefixes = settings.prefixes();
        for [property, text] in &self.deprecated_when {
            let iri = prefixes.expand(text);
            let pair = prefixes.expand(property).map(|property| DeprecatedWhen {
                property,
                iri,
                text: text.clone(),
            });
            settings.deprecated_when.extend(pair);
        }
        settings.language = self.language.clone().unwrap_or(settings.language.clone());
    }
}

impl GuessedColumn {
    /// Whether this is the setting for a column with a `header` as it stands in the sheet.
    pub fn is_for(&self, header: &str) -> bool {
        self.header.to_lowercase() == super::header_keys::tidied(header).to_lowercase()
    }
}
