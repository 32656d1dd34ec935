//! A first look at a sheet, for a form: its first rows, and a guess at what each column holds.
//!
//! Unlike reading a sheet, a survey never fails. The person who fills in the form confirms or
//! corrects each guess.

use super::columns::{Column, Headers, Meaning, is_instruction};
use super::header_keys::{setting_for, tidied};
use super::header_row::HeadedGrid;
use super::kinds::ValueKind;
use super::layout_reader::SortedColumns;
use super::{Sheet, SheetContext, SheetGuess, languages, name_column, properties, suggestions};
use crate::model::Inventory;
use crate::rdf::Dictionary;
use crate::rdf::well_known::{LABEL, PREF_LABEL};
use crate::settings::ColumnChoice;
use std::cmp::Reverse;

/// How many rows below the header are shown.
const FIRST_ROWS: usize = 5;

#[derive(Default)]
pub struct Survey {
    /// The names of a workbook's sheets. This is empty unless there are several.
    pub sheets: Vec<String>,
    /// The name of the sheet that has the first table.
    pub sheet: String,
    pub tables: Vec<SurveyedTable>,
    /// The properties that the vocabulary uses, as CURIEs or IRIs.
    pub used_properties: Vec<String>,
    /// What has been guessed, if the sheet starts a new vocabulary.
    pub guess: SheetGuess,
}

#[derive(Default)]
pub struct SurveyedTable {
    pub sheet: String,
    pub columns: Vec<SurveyedColumn>,
    /// The first rows below the header row. Each has one text for each entry of `columns`.
    pub rows: Vec<Vec<String>>,
    pub all_rows: usize,
}

pub struct SurveyedColumn {
    pub choice: ColumnChoice,
    /// Whether the column's header was not recognised, so that `choice` is only a guess.
    pub is_doubtful: bool,
    /// Whether the header is an instruction for ROBOT or xls2rdf, which says more than a form can.
    pub is_instructed: bool,
}

impl Survey {
    pub fn columns(&self) -> impl Iterator<Item = &SurveyedColumn> {
        self.tables.iter().flat_map(|table| &table.columns)
    }
}

impl Sheet {
    /// Surveys the sheet under the settings in the `context`, which may include a `guess`.
    pub fn survey(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
        guess: SheetGuess,
    ) -> Survey {
        let settings = context.scope.settings;
        let contents = self.contents(settings, context.wording).unwrap_or_default();
        let mut tables = contents.tables;
        if tables.is_empty() {
            tables.extend(self.widest_table(settings.sheet.names.first().map(String::as_str)));
        }
        let prefixes = &context.prefixes.overridden_by(contents.prefixes);
        let inventory = context.scope.inventory(dictionary, context.last);
        let context = &SheetContext { prefixes, ..*context };
        let headers = &mut Headers::new(dictionary, context);
        let tables = Vec::from_iter(
            tables.into_iter().map(|table| self.survey_table(headers, table, &inventory, &guess)),
        );
        let used =
            headers.usage.keys().map(|&property| prefixes.show(headers.dictionary, property));
        let mut used_properties = Vec::from_iter(used);
        used_properties.sort();
        let has_several = !self.is_text && self.grids.len() > 1;
        Survey {
            sheets: self
                .grids
                .iter()
                .filter(|_| has_several)
                .map(|grid| grid.name.clone())
                .collect(),
            sheet: tables.first().map(|table| table.sheet.clone()).unwrap_or_default(),
            tables,
            used_properties,
            guess,
        }
    }

    fn survey_table(
        &self,
        headers: &mut Headers<'_>,
        table: HeadedGrid<'_>,
        inventory: &Inventory,
        guess: &SheetGuess,
    ) -> SurveyedTable {
        let settings = headers.context.scope.settings;
        let header = self.whole_header(table).unwrap_or_else(|_| table.header_row().clone());
        let is_term = |name: &str| {
            inventory.is_term(headers.dictionary.intern_iri(&settings.namespace.term(name)))
        };
        let names = name_column::find(settings, &header, table.rows(), is_term);

        let positions = Vec::from_iter(header.filled_cells().map(|(position, _)| position));
        let mut sorted = SortedColumns::default();
        let mut words = Vec::new();
        for &position in &positions {
            words.push(match headers.read_in(&header, position) {
                _ if Some(position) == names => Some("term"),
                Ok(Meaning::Language) => Some("language"),
                Ok(Meaning::Level) => Some("level"),
                Ok(Meaning::Ignored) => Some("ignore"),
                Ok(Meaning::Values(columns)) => {
                    sorted.values.extend(columns);
                    None
                }
                Ok(Meaning::Unknown) | Err(_) => None,
            });
        }
        sorted.settle_uncertain_headers(headers, inventory);
        let surveyed = |(&position, word): (&usize, Option<&str>)| {
            let text = &header.cell(position).text;
            let cells = table.rows().iter().map(|row| row.cell(position).text.as_str());
            let stated = setting_for(settings, text).map(|setting| ColumnChoice::of(text, setting));
            let read = sorted.values.iter().find(|column| column.position == position);
            let is_instructed = stated.is_none() && read.is_some() && is_instruction(&header, text);
            let known = stated
                .filter(|choice| !choice.meaning.is_empty())
                .or(word.map(|word| ColumnChoice::meaning(text, word)))
                .or(read.map(|column| choice_of(headers, column, cells.clone())));
            let is_empty = cells.clone().all(str::is_empty);
            let is_weak_guess =
                guess.columns.iter().any(|column| column.is_for(text) && column.is_doubtful);
            // What `init` would ask about, the form asks about too.
            let is_open = guess.unknown.iter().any(|column| column.header == tidied(text));
            let known = known.or_else(|| is_open.then(|| ColumnChoice::meaning(text, "")));
            SurveyedColumn {
                is_doubtful: is_open || is_weak_guess || known.is_none() && !is_empty,
                choice: known.unwrap_or_else(|| suggested_choice(headers, text, is_empty)),
                is_instructed,
            }
        };
        let filled = || table.rows().iter().filter(|row| row.texts().next().is_some());
        SurveyedTable {
            sheet: table.grid.name.clone(),
            columns: positions.iter().zip(words).map(surveyed).collect(),
            rows: filled()
                .take(FIRST_ROWS)
                .map(|row| positions.iter().map(|&at| row.cell(at).text.clone()).collect())
                .collect(),
            all_rows: filled().count(),
        }
    }

    /// Guesses the header row of a sheet in which no header is recognised. Of the first ten rows,
    /// it takes the one with the most filled cells. If the workbook has a sheet called `name`, the
    /// row is taken from that sheet.
    fn widest_table(&self, name: Option<&str>) -> Option<HeadedGrid<'_>> {
        let tables = self.grids.iter().flat_map(|grid| {
            (0..grid.rows.len().min(10)).map(move |header| HeadedGrid::new(grid, header))
        });
        tables.min_by_key(|table| {
            (Some(table.grid.name.as_str()) != name, Reverse(table.header_row().texts().count()))
        })
    }
}

fn choice_of<'a>(
    headers: &Headers<'_>,
    column: &Column,
    cells: impl Iterator<Item = &'a str> + Clone,
) -> ColumnChoice {
    let meaning = column.property_in_settings(headers);
    let language = match &column.holds.kind {
        ValueKind::Text(language) if column.holds.is_explicit => language.clone(),
        _ => String::new(),
    };
    let is_a_list = column.holds.kind == ValueKind::Iri
        || properties::is_list_of_words(headers.dictionary.text(column.properties[0]));
    let seen = ["|", ";", "\n"].into_iter().find(|separator| {
        is_a_list && cells.clone().any(|cell| cell.contains(separator) && !cell.contains("://"))
    });
    let separator =
        column.separators.first().map(String::as_str).or(seen).unwrap_or_default().to_owned();
    let by = match column.by {
        None => String::new(),
        Some([LABEL, PREF_LABEL]) => "label".to_owned(),
        Some([property, _]) => headers.context.prefixes.show(headers.dictionary, property),
    };
    ColumnChoice { header: column.header.clone(), meaning, language, separator, by }
}

/// Returns the choice to offer for a column whose header is unknown.
fn suggested_choice(headers: &Headers<'_>, header: &str, is_empty: bool) -> ColumnChoice {
    let choice = match suggestions::for_header(headers, header).meaning.as_str() {
        // The form does not preselect "ignore" for a column that holds data. The person who
        // fills it in must choose that deliberately.
        "ignore" if !is_empty => ColumnChoice::meaning(header, ""),
        meaning => ColumnChoice::meaning(header, meaning),
    };
    let named = languages::split(header)
        .1
        .filter(|_| choice.language.is_empty() && !header.ends_with("_id"));
    ColumnChoice {
        language: named.map_or(choice.language.clone(), |tag| tag.to_lowercase()),
        ..choice
    }
}
