//! Guesses a setting for each column.

use super::meaning::Evidence;
use super::read_column::ReadColumn;
use super::sheets::{Chosen, NamedTable};
use super::values::{self, ValueGuesser};
use super::{GuessedColumn, SheetGuess, UnknownColumn, cells, class, statuses, words};
use crate::model::Inventory;
use crate::settings::{ColumnSetting, OTHER_COLUMNS, ValueColumn};
use crate::sheet::columns::{Column, Headers, Meaning, is_instruction};
use crate::sheet::header_keys::{setting_for, tidied};
use crate::sheet::header_row::is_prefixed_name;
use crate::sheet::kinds::ValueKind;
use crate::sheet::layout_reader::SortedColumns;
use crate::sheet::{properties, robot, suggestions, xls2rdf};

pub struct ColumnGuesser<'a> {
    headers: Headers<'a>,
    chosen: &'a Chosen<'a>,
}

impl<'a> ColumnGuesser<'a> {
    pub fn new(headers: Headers<'a>, chosen: &'a Chosen<'a>) -> Self {
        Self { headers, chosen }
    }

    /// Adds the columns' settings and the terms' type to the `guess`, and returns the columns that give values.
    pub fn guess(mut self, guess: &mut SheetGuess) -> Vec<ReadColumn<'a>> {
        let mut all = Vec::new();
        for &table in &self.chosen.tables {
            all.extend(self.read_table(table, guess));
        }
        let prefixes = self.headers.context.prefixes;
        let settings = self.headers.context.scope.settings;
        let values = ValueGuesser::new(self.chosen, prefixes, &all);
        all.iter_mut().filter(|read| !read.is_settled).for_each(|read| values.complete(read));
        all.iter().for_each(|read| statuses::guess(read, self.headers.context, guess));
        class::guess(self.chosen, &all, settings, guess);
        // `label` and `definition` give the properties of SKOS only to a concept.
        let has_collections = all.iter().any(|read| read.is("skos:member"));
        for read in all.iter().filter(|read| !read.is_settled) {
            let mut setting = read.setting.clone();
            if has_collections {
                setting.properties = setting.properties.iter().map(|it| in_skos(it)).collect();
            }
            if guess.class == Some(class::OWL_CLASS) {
                setting.properties =
                    setting.properties.iter().map(|it| class::in_obo(it)).collect();
            }
            if setting != ValueColumn::default() {
                let setting = ColumnSetting::Values(setting);
                guess.add_column(GuessedColumn {
                    header: tidied(read.header),
                    setting,
                    is_doubtful: read.is_doubtful,
                });
            }
        }
        all
    }

    fn read_table(&mut self, named: NamedTable<'a>, guess: &mut SheetGuess) -> Vec<ReadColumn<'a>> {
        let header = named.table.header_row();
        let settings = self.headers.context.scope.settings;
        let is_template = robot::is_template_row(header);
        let mut sorted = SortedColumns::default();
        let mut unknown = Vec::new();
        for (position, text) in header.filled_cells() {
            let is_stated = setting_for(settings, text).is_some();
            if Some(position) == named.names {
                if !is_stated && !is_template {
                    guess.add_column(sure(text, ColumnSetting::Term));
                }
                continue;
            }
            match self.headers.read_in(header, position) {
                Ok(Meaning::Values(columns)) => sorted.values.extend(columns.into_iter().take(1)),
                Ok(Meaning::Unknown) => unknown.push(position),
                // The reader's own message says best what is wrong with such a header.
                Ok(_) | Err(_) => {}
            }
        }
        sorted.settle_uncertain_headers(&mut self.headers, &Inventory::default());
        unknown.extend(&sorted.unknown);
        unknown.sort_unstable();
        let mut columns =
            Vec::from_iter(sorted.values.into_iter().map(|column| self.of_known(named, column)));
        for position in unknown {
            self.guess_unknown(named, position, &mut columns, guess);
        }
        values::find_label(&mut columns);

        let width = named.table.rows().iter().map(|row| row.cells.len()).max().unwrap_or_default();
        let lacks_header = |position| {
            header.cell(position).text.is_empty() && named.cells(position).next().is_some()
        };
        if (0..width).any(lacks_header)
            && !is_template
            && !settings.columns.contains_key(OTHER_COLUMNS)
        {
            // xls2rdf passes over such a column, so its author has not meant it to be published.
            if self.chosen.is_for_xls2rdf() {
                guess.add_column(sure(OTHER_COLUMNS, ColumnSetting::Ignore));
            } else {
                let line = "\"*\" = \"ignore\"   # or give each column a header".to_owned();
                guess.add_unknown(UnknownColumn { header: String::new(), line });
            }
        }
        columns
    }

    /// Describes a column whose header the reader knows.
    fn of_known(&self, named: NamedTable<'a>, column: Column) -> ReadColumn<'a> {
        let header = named.table.header_row();
        let text = header.cell(column.position).text.as_str();
        let dictionary = &*self.headers.dictionary;
        let has_instruction = is_instruction(header, text);
        let mut setting = ValueColumn::default();
        if column.everyday.is_some() {
            let language = match &column.holds.kind {
                ValueKind::Text(language) if column.holds.is_explicit => Some(language.as_str()),
                _ => None,
            };
            let property = column.property_in_settings(&self.headers);
            setting.properties.push(tagged(&property, language));
        }
        let cells = Vec::from_iter(named.cells(column.position));
        let is_stated = setting_for(self.headers.context.scope.settings, text).is_some();
        let mut is_settled = has_instruction || text.contains("^^") || is_stated;
        // xls2rdf makes a link of any address. An entry that says so replaces the header's parameters, so it
        // must repeat them.
        if let Ok(Some(ColumnSetting::Values(parameters))) =
            xls2rdf::setting(header, column.position)
            && !is_stated
            && column.holds.kind.is_text()
            && !column.holds.is_explicit
            && cells::are_links(&cells, self.headers.context.prefixes)
        {
            setting = parameters;
            is_settled = false;
        }
        ReadColumn {
            header: text,
            cells,
            property: dictionary.text(column.properties[1]).to_owned(),
            setting,
            is_settled,
            is_doubtful: false,
            column,
        }
    }

    /// Guesses what the unknown column at a `position` holds, and adds it to the `columns` if that is values.
    fn guess_unknown(
        &mut self,
        named: NamedTable<'a>,
        position: usize,
        columns: &mut Vec<ReadColumn<'a>>,
        guess: &mut SheetGuess,
    ) {
        let header = named.table.header_row().cell(position).text.as_str();
        let cells = Vec::from_iter(named.cells(position));
        let reading = words::read(header);
        let evidence =
            Evidence { named, position, cells: &cells, reading: &reading, others: columns };
        let meaning =
            evidence.meaning(self.chosen, self.headers.context.prefixes).map(str::to_owned);
        let is_doubtful = !reading.is_whole && !cells.is_empty();
        let word = match meaning.as_deref() {
            Some("ignore") => ColumnSetting::Ignore,
            Some("language") => ColumnSetting::Language,
            Some(properties) => {
                let properties = properties.split(" + ");
                let takes_language =
                    |property: &str| !properties::takes_iris(&properties::expand(property));
                let language =
                    |property| reading.language.as_deref().filter(|_| takes_language(property));
                let properties = Vec::from_iter(properties.map(|it| tagged(it, language(it))));
                if let Ok(Some(column)) = self.headers.of_setting(&properties[0], None, None) {
                    columns.push(ReadColumn {
                        header,
                        cells,
                        property: self.headers.dictionary.text(column.properties[1]).to_owned(),
                        column,
                        setting: ValueColumn { properties, ..ValueColumn::default() },
                        is_settled: false,
                        is_doubtful,
                    });
                }
                return;
            }
            None => {
                let ignores_others =
                    self.headers.context.scope.settings.columns.contains_key(OTHER_COLUMNS);
                if !cells.is_empty() && (!ignores_others || is_prefixed_name(header)) {
                    let line = suggestions::for_header(&self.headers, header).line();
                    guess.add_unknown(UnknownColumn { header: tidied(header), line });
                }
                return;
            }
        };
        guess.add_column(sure(header, word));
    }
}

fn sure(header: &str, setting: ColumnSetting) -> GuessedColumn {
    let header = if header == OTHER_COLUMNS { header.to_owned() } else { tidied(header) };
    GuessedColumn { header, setting, is_doubtful: false }
}

fn tagged(property: &str, language: Option<&str>) -> String {
    language
        .map_or(property.to_owned(), |language| format!("{property}@{}", language.to_lowercase()))
}

/// Returns a property of the settings with the SKOS property in place of `label` or `definition`.
fn in_skos(property: &str) -> String {
    match property.split('@').next() {
        Some("label") => property.replacen("label", "skos:prefLabel", 1),
        Some("definition") => format!("skos:{property}"),
        _ => property.to_owned(),
    }
}
