//! A first look at a sheet, for a form: its first rows, and a guess at what each column holds.
//!
//! Unlike reading a sheet, a survey never fails. The person who fills in the form confirms or
//! corrects each guess.

use super::columns::{Column, Headers, Meaning, setting_for};
use super::grid::SheetRow;
use super::header_row::HeadedGrid;
use super::kinds::ValueKind;
use super::layout_reader::SortedColumns;
use super::{Sheet, SheetContext, everyday, languages, name_column, properties, suggestions};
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
    pub sheet: String,
    pub columns: Vec<SurveyedColumn>,
    /// The first rows below the header row. Each has one text for each entry of `columns`.
    pub rows: Vec<Vec<String>>,
    pub all_rows: usize,
    /// The language that the headers are written in.
    pub language: &'static str,
    /// The properties that the vocabulary uses, as CURIEs or IRIs.
    pub used_properties: Vec<String>,
}

pub struct SurveyedColumn {
    pub choice: ColumnChoice,
    /// Whether the column's header was not recognised, so that `choice` is only a guess.
    pub is_doubtful: bool,
}

impl Sheet {
    pub fn survey(&self, dictionary: &mut Dictionary, context: &SheetContext<'_>) -> Survey {
        let settings = context.scope.settings;
        let found =
            self.contents(settings, context.wording).ok().map(|contents| contents.tables[0]);
        let Some(table) =
            found.or_else(|| self.widest_table(settings.sheet.names.first().map(String::as_str)))
        else {
            return Survey::default();
        };
        let header = self.whole_header(table).unwrap_or_else(|_| table.header_row().clone());
        let inventory = context.scope.inventory(dictionary, context.last);
        let is_term =
            |name: &str| inventory.is_term(dictionary.intern_iri(&settings.namespace.term(name)));
        let names = name_column::find(settings, &header, table.rows(), is_term);
        let headers = &mut Headers::new(dictionary, context);

        let positions =
            Vec::from_iter((0..header.cells.len()).filter(|&at| !header.cell(at).text.is_empty()));
        let mut sorted = SortedColumns::default();
        let mut words = Vec::new();
        for &position in &positions {
            words.push(match headers.read(position, &header.cell(position).text) {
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
        sorted.settle_uncertain_headers(headers, &inventory);
        let surveyed = |(&position, word): (&usize, Option<&str>)| {
            let text = &header.cell(position).text;
            let cells = table.rows().iter().map(|row| row.cell(position).text.as_str());
            let stated = setting_for(settings, text)
                .map(|setting| ColumnChoice::of(text, setting))
                .filter(|choice| !choice.meaning.is_empty());
            let read = sorted.values.iter().find(|column| column.position == position);
            let known = stated
                .or(word.map(|word| ColumnChoice::meaning(text, word)))
                .or(read.map(|column| choice_of(headers, column, cells.clone())));
            let is_empty = cells.clone().all(str::is_empty);
            let suggested = || match suggestions::for_header(headers, text).meaning.as_str() {
                // The form does not preselect "ignore" for a column that holds data. The person who
                // fills it in must choose that deliberately.
                "ignore" if !is_empty => ColumnChoice::meaning(text, ""),
                meaning => ColumnChoice::meaning(text, meaning),
            };
            SurveyedColumn {
                is_doubtful: known.is_none() && !is_empty,
                choice: known.unwrap_or_else(suggested),
            }
        };
        let filled = || table.rows().iter().filter(|row| row.texts().next().is_some());
        let mut used_properties = Vec::from_iter(
            headers
                .usage
                .keys()
                .map(|&property| context.prefixes.show(headers.dictionary, property)),
        );
        used_properties.sort();
        Survey {
            sheets: self
                .grids
                .iter()
                .filter(|_| !self.is_text && self.grids.len() > 1)
                .map(|grid| grid.name.clone())
                .collect(),
            sheet: table.grid.name.clone(),
            columns: positions.iter().zip(words).map(surveyed).collect(),
            rows: filled()
                .take(FIRST_ROWS)
                .map(|row| positions.iter().map(|&at| row.cell(at).text.clone()).collect())
                .collect(),
            all_rows: filled().count(),
            language: language_of(&header),
            used_properties,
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
    let meaning = match column.properties {
        [LABEL, PREF_LABEL] => "label".to_owned(),
        [usual, on_concepts] if usual != on_concepts => "definition".to_owned(),
        [property, _] => headers.context.prefixes.show(headers.dictionary, property),
    };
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
    ColumnChoice { header: column.header.clone(), meaning, language, separator }
}

/// Guesses the language in which the column headers are written. It is that of the first known
/// header that is not an English word, or English if there is no such header. English words prove
/// nothing, because many of them, such as `Definition`, are German or French words too.
fn language_of(header: &SheetRow) -> &'static str {
    let mut found = header
        .texts()
        .filter_map(|text| everyday::find(languages::split(text).0))
        .map(|(_, language)| language);
    found.find(|&language| language != "en").unwrap_or("en")
}
