//! Guesses a setting for each column, and the type of the terms.

use super::cells::{self, Texts};
use super::sheets::{Chosen, NamedTable};
use super::{GuessedColumn, SheetDoubt, SheetGuess, UnknownColumn, words};
use crate::model::Inventory;
use crate::rdf::last_segment;
use crate::rdf::well_known::{LABEL, PREF_LABEL};
use crate::settings::{ColumnSetting, OTHER_COLUMNS, ValueColumn};
use crate::sheet::columns::{Column, Headers, Meaning, is_instruction, setting_for};
use crate::sheet::header_row::is_prefixed_name;
use crate::sheet::kinds::ValueKind;
use crate::sheet::layout_reader::SortedColumns;
use crate::sheet::suggestions::tidied;
use crate::sheet::tables::heads_collections;
use crate::sheet::{languages, literals, properties, robot, suggestions};
use crate::text::some_of;

/// A column that gives values, as far as it has been understood.
pub struct ReadColumn<'a> {
    pub header: &'a str,
    pub cells: Vec<&'a str>,
    /// The column as the reader would make it.
    pub column: Column,
    /// The IRI of its property.
    pub property: String,
    /// The setting to write for it. This has no properties if the header says which it is.
    setting: ValueColumn,
    /// Whether the settings or the header's own instructions say all about it.
    is_settled: bool,
    is_doubtful: bool,
}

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
        let texts_of = |wanted: &dyn Fn(&&ReadColumn<'_>) -> bool| -> Texts {
            all.iter().filter(wanted).flat_map(|read| read.cells.clone()).collect()
        };
        let targets = Targets {
            names: self.chosen.tables.iter().flat_map(|table| table.names()).collect(),
            labels: texts_of(&|read| read.column.is_label()),
            codes: texts_of(&|read| read.is("skos:notation")),
        };
        for read in all.iter_mut().filter(|read| !read.is_settled) {
            self.look_at_cells(read, &targets);
        }
        all.iter().for_each(|read| self.add_statuses(read, guess));
        self.choose_class(&all, guess);
        // `label` and `definition` give the properties of SKOS only to a concept.
        let has_collections = all.iter().any(|read| read.is("skos:member"));
        for read in all.iter().filter(|read| !read.is_settled) {
            let mut setting = read.setting.clone();
            if has_collections {
                setting.properties = setting.properties.iter().map(|it| in_skos(it)).collect();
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
        self.find_label(&mut columns);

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
        ReadColumn {
            header: text,
            cells: named.cells(column.position).collect(),
            property: dictionary.text(column.properties[1]).to_owned(),
            setting,
            is_settled: has_instruction
                || text.contains("^^")
                || setting_for(self.headers.context.scope.settings, text).is_some(),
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
        let meaning = self.meaning_of(named, position, &reading, columns);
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

    /// Returns the property or the keyword that an unknown column suggests.
    fn meaning_of(
        &self,
        named: NamedTable<'a>,
        position: usize,
        reading: &words::Reading,
        columns: &[ReadColumn<'_>],
    ) -> Option<String> {
        let header_row = named.table.header_row();
        let header = header_row.cell(position).text.as_str();
        let cells = Vec::from_iter(named.cells(position));
        let prefixes = self.headers.context.prefixes;
        let has = |property: &str| {
            let is_in_language = |read: &&ReadColumn<'_>| match &reading.language {
                Some(language) => {
                    read.column.holds.kind == ValueKind::Text(language.to_lowercase())
                }
                None => true,
            };
            columns.iter().filter(is_in_language).any(|read| read.is(property))
        };
        let is_language =
            |cell: &&str| languages::shortened(cell).is_some() || languages::of_cell(cell).is_ok();
        let repeats_names = !cells.is_empty()
            && named.table.rows().iter().all(|row| {
                let name = named.names.map_or("", |names| row.cell(names).text.as_str());
                let text = &row.cell(position).text;
                text.is_empty()
                    || name.ends_with(text) && last_segment(name).rsplit(':').next() == Some(text)
            });
        // If nothing else describes the terms, the column after their names usually has their labels.
        let is_first_text = || {
            let has_words = cells
                .iter()
                .all(|cell| cell.contains(char::is_alphabetic) && !cell.contains("://"));
            let is_next = named.names.is_some_and(|names| names + 1 == position);
            is_next
                && !header_row.texts().any(words::describes_terms)
                && has_words
                && !cells.is_empty()
                && cells::are_short(&cells)
        };
        // A CURIE that is unknown is misspelt, and xls2rdf reads no header but a CURIE.
        if is_prefixed_name(header) {
            return None;
        }
        let meaning = match reading.meaning {
            _ if self.chosen.is_for_xls2rdf() => "ignore",
            _ if words::is_language(header)
                && cells.iter().copied().filter(is_language).count() * 2 >= cells.len() =>
            {
                "language"
            }
            Some(meaning) if reading.is_whole && !["label", "definition"].contains(&meaning) => {
                meaning
            }
            _ if let Some(property) = caption_above(named, position) => {
                return Some(property.to_owned());
            }
            _ if words::is_status(header) => "vs:term_status",
            Some("label") if words::is_other_name(header) && has("skos:prefLabel") => {
                "skos:altLabel"
            }
            Some("label") if !has("skos:prefLabel") => "label",
            _ if repeats_names => "ignore",
            Some("label") if reading.is_whole => "skos:altLabel",
            Some("definition") if has("skos:definition") => "dcterms:description",
            Some(meaning) if meaning != "label" => meaning,
            _ if words::is_link(header) && cells::are_links(&cells, prefixes) => "rdfs:seeAlso",
            _ if words::is_identifier(header) && cells::are_distinct(&cells) => "skos:notation",
            _ if is_first_text() => "label",
            _ => return None,
        };
        Some(meaning.to_owned())
    }

    /// If a table has no labels, takes its definitions for labels if they are short. A list of codes often
    /// calls its labels descriptions.
    fn find_label(&mut self, columns: &mut [ReadColumn<'_>]) {
        if columns.iter().any(|read| read.column.is_label()) {
            return;
        }
        let may_be_label = |read: &&mut ReadColumn<'_>| {
            read.is("skos:definition")
                && !read.is_settled
                && !read.setting.properties.is_empty()
                && !read.cells.is_empty()
                && cells::are_short(&read.cells)
        };
        for read in columns.iter_mut().filter(may_be_label) {
            read.setting.properties[0] = read.setting.properties[0].replace("definition", "label");
            read.column.properties = [LABEL, PREF_LABEL];
            read.property = properties::expand("skos:prefLabel");
            read.is_doubtful = true;
        }
    }

    /// Completes a column's setting from what its cells hold.
    fn look_at_cells(&self, read: &mut ReadColumn<'_>, targets: &Targets) {
        let prefixes = self.headers.context.prefixes;
        let is_text = read.column.holds.kind.is_text();
        let takes_sentences = read.column.is_label()
            || read.property.contains("/skos/core#")
            || read.is("dcterms:description");
        let has_links = is_text
            && !takes_sentences
            && !read.column.holds.is_explicit
            && cells::are_links(&read.cells, prefixes);
        if has_links {
            read.setting.r#type = Some("iri".to_owned());
        }
        if read.column.holds.kind == ValueKind::Iri || has_links {
            self.look_at_links(read, targets);
        } else if read.is("owl:deprecated") {
            if read.cells.iter().any(|cell| literals::boolean(cell).is_none()) {
                read.setting.properties =
                    words::REASON_FOR_DEPRECATING.split(" + ").map(str::to_owned).collect();
                read.is_doubtful = true;
            }
        } else if properties::is_list_of_words(&read.property) {
            let is_plural =
                words::of(read.header).iter().any(|word| word.ends_with('s') && word != "skos");
            // VocExcel, whose first fact is the vocabulary's IRI, always splits synonyms at commas.
            let is_vocexcel = !read.header.contains(':')
                && self.chosen.preambles.iter().any(|it| it.list().is_some());
            read.setting.separators =
                cells::separators_of_words(&read.cells, is_plural || is_vocexcel);
            read.is_doubtful |=
                !is_vocexcel && read.setting.separators.iter().any(|it| it.trim() == ",");
        } else if read.column.is_label() {
            read.setting.separators = cells::separators_of_translations(&read.cells);
        } else if read.is("vs:term_status") {
            read.setting.r#type = Some("string".to_owned());
        }
    }

    fn look_at_links(&self, read: &mut ReadColumn<'_>, targets: &Targets) {
        let prefixes = self.headers.context.prefixes;
        let is_one = |cell: &str| targets.names.has(cell) || targets.labels.has(cell);
        read.setting.separators = cells::separators_of_links(&read.cells, is_one);
        let values = cells::values(&read.cells, &read.setting.separators);
        let is_link = |value: &&&str| cells::are_links(&[value], prefixes);
        let plain = Vec::from_iter(values.iter().filter(|value| !is_link(value)).copied());
        if plain.is_empty()
            || read.is("rdf:type") && plain.iter().all(|value| is_known_class(value))
        {
            return;
        }
        let as_names = targets.names.count_among(&plain);
        let as_labels = targets.labels.count_among(&plain);
        let as_codes = targets.codes.count_among(&plain);
        if as_labels > as_names.max(as_codes) {
            read.setting.by = Some("label".to_owned());
        } else if as_codes > as_names {
            read.setting.by = Some("skos:notation".to_owned());
        } else if as_names == 0 && !read.setting.properties.is_empty() {
            // The cells name no terms, so a link would lead nowhere. They are kept as text.
            let as_text = match last_segment(&read.property) {
                "type" => "dcterms:type",
                "domain" | "range" | "member" | "broader" => "dcterms:subject",
                _ => return,
            };
            read.setting =
                ValueColumn { properties: vec![as_text.to_owned()], ..ValueColumn::default() };
            read.property = properties::expand(as_text);
            read.is_doubtful = true;
        }
    }

    /// If a column gives each term's status, records which statuses mean that it is deprecated.
    fn add_statuses(&self, read: &ReadColumn<'_>, guess: &mut SheetGuess) {
        if !last_segment(&read.property).to_lowercase().ends_with("status") {
            return;
        }
        let prefixes = self.headers.context.prefixes;
        let asks_whether_active = words::of(read.header).iter().any(|word| word == "active");
        let statuses = cells::statuses(&read.cells, asks_whether_active);
        let in_full = |value: &str| prefixes.expand(value).map_or(value.to_owned(), String::from);
        let mut retired = Vec::from_iter(statuses.retired.iter().map(|value| in_full(value)));
        if retired.is_empty() && !asks_whether_active && !cells::are_links(&read.cells, prefixes) {
            // No term is deprecated yet, but the first that is must not stay in use.
            retired.extend(["deprecated", "Deprecated"].map(str::to_owned));
        }
        let property = self.headers.context.scope.settings.prefixes().curie(&read.property);
        let property = property.unwrap_or(read.property.clone());
        guess.deprecated_when.extend(retired.into_iter().map(|value| [property.clone(), value]));
        if !statuses.unclear.is_empty() {
            let unclear = some_of(statuses.unclear.iter().map(|value| format!("{value:?}")), 6);
            guess.doubts.push(SheetDoubt::new("deprecated-when", format!("The column {:?} has the status {unclear}, and such a term is taken to be in use.", tidied(read.header)),
                "If it is not, add that status to `deprecated-when`.",
            ));
        }
    }

    fn choose_class(&self, columns: &[ReadColumn<'_>], guess: &mut SheetGuess) {
        let main = self.chosen.tables[0];
        let header = main.table.header_row();
        let has_constants = !self.headers.context.scope.settings.sheet.constants.is_empty();
        if robot::is_template_row(header) || has_constants {
            return;
        }
        let has = |properties: &[&str]| {
            columns.iter().any(|read| properties.iter().any(|it| read.is(it)))
        };
        let types = columns.iter().filter(|read| read.is("rdf:type")).flat_map(|read| &read.cells);
        let types = Vec::from_iter(types);
        let others =
            self.chosen.tables.iter().filter(|table| !heads_collections(table.table.header_row()));
        let rows = others.map(|table| table.names().count()).max().unwrap_or_default();
        let names =
            main.names.map(|position| words::of(&header.cell(position).text)).unwrap_or_default();
        let names_fields = names.iter().any(|word| {
            ["field", "property", "attribute", "element", "variable"].contains(&word.as_str())
        });
        let has_fields = names_fields || has(&["rdfs:subPropertyOf", "rdfs:domain", "rdfs:range"]);
        guess.class = match (has(&["rdfs:subClassOf"]), has_fields) {
            _ if !types.is_empty() && types.len() >= rows => None,
            (true, true) => {
                guess.doubts.push(SheetDoubt::new("constants", "The sheet seems to hold both classes and properties, so its terms get no type.",
                    "To give them one, add a column \"type\".",
                ));
                None
            }
            (true, false) => Some("rdfs:Class"),
            (false, true) => Some("rdf:Property"),
            (false, false) => Some("skos:Concept"),
        };
        let has_concepts =
            guess.class == Some("skos:Concept") || types.iter().any(|it| it.ends_with("Concept"));
        let has_scheme =
            columns.iter().any(|read| read.is("skos:inScheme") && !read.cells.is_empty());
        guess.needs_scheme = has_concepts && !has_scheme;
    }
}

/// The texts by which a cell may name one of the sheet's terms.
struct Targets {
    names: Texts,
    labels: Texts,
    codes: Texts,
}

impl ReadColumn<'_> {
    /// Whether the column gives a concept the property with this CURIE.
    pub fn is(&self, curie: &str) -> bool {
        self.property == properties::expand(curie)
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

fn is_known_class(text: &str) -> bool {
    ["class", "property", "concept", "conceptscheme", "collection"]
        .contains(&text.to_lowercase().as_str())
}

/// Returns the one property that a row above the header names for a column.
fn caption_above(named: NamedTable<'_>, position: usize) -> Option<&str> {
    let above = named.table.grid.rows[..named.table.header].iter().rev().take(2);
    let mut captions =
        above.filter(|row| row.texts().count() > 2).map(|row| row.cell(position).text.as_str());
    captions.find(|text| is_prefixed_name(text) && !text.contains([',', ' ', '\n']))
}
