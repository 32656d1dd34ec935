//! Reads a spreadsheet under the settings that are guessed for it.

use super::given::Given;
use crate::model::Scope;
use crate::rdf::{Dictionary, Graph};
use crate::settings::{ColumnSetting, OTHER_COLUMNS, Settings};
use crate::sheet::{Sheet, SheetContext, SheetGuess};

/// What has been found out about a spreadsheet.
pub struct SurveyedSheet {
    pub guess: SheetGuess,
    /// Why it cannot be read with the guessed settings, even without its unknown columns.
    pub fault: Option<String>,
    /// What the reader has assumed or noticed, which is better known before anything is published.
    pub notes: Vec<String>,
}

impl SurveyedSheet {
    pub fn of(sheet: &Sheet, given: &Given) -> Self {
        let stated = given.stated.as_ref().map(|stated| stated.settings.clone());
        let mut guess =
            sheet.guess(&stated.unwrap_or_else(Settings::for_any_graph), given.namespace.as_ref());
        guess.doubts.retain(|doubt| !given.states(doubt.key));
        if given.states("language") {
            guess.language = None;
        }
        Self { guess, fault: None, notes: Vec::new() }
    }

    /// Completes the `settings` by the guess, and returns what the sheet says under them. If it cannot be
    /// read, the result is empty.
    pub fn read(
        &mut self,
        sheet: &Sheet,
        dictionary: &mut Dictionary,
        settings: &mut Settings,
    ) -> Graph {
        self.guess.apply(settings);
        for column in &self.guess.unknown {
            let key = if column.header.is_empty() { OTHER_COLUMNS } else { &column.header };
            settings.columns.insert(key.to_lowercase(), ColumnSetting::Ignore);
        }
        let scope = &Scope::new(settings, dictionary);
        let nothing = &Graph::default();
        match sheet.edit(dictionary, &SheetContext::new(scope, nothing, &settings.prefixes())) {
            Ok(edited) => {
                self.notes = edited.notes;
                edited.graph
            }
            Err(error) => {
                self.fault = Some(error.without_file());
                Graph::default()
            }
        }
    }
}
