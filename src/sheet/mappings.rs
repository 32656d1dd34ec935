//! Reads a table of mappings in SSSOM, and turns it into statements that can be added to a release.
//!
//! What a row says about its mapping becomes an `owl:Axiom`, as in SSSOM's own RDF.

use super::grid::{Grid, SheetRow};
use super::place::RowPlace;
use super::{CurieMap, Sheet, SheetContext, unguard};
use crate::date::Date;
use crate::model::mappings::{self, COLUMNS, Mapping, UNSPECIFIED};
use crate::rdf::{Dictionary, Graph, Id, Iri, Prefixes, Triple, obo_iri};
use crate::read::ReadError;
use crate::text::{comma_separated, counted, some_of};
use std::collections::{BTreeMap, BTreeSet};

/// The prefixes that SSSOM predefines, besides those that every vocabulary has.
const BUILT_IN: [(&str, &str); 2] =
    [("semapv", "https://w3id.org/semapv/vocab/"), ("sssom", "https://w3id.org/sssom/")];
/// What stands for no term. Older files have the second.
const NO_TERM_FOUND: [&str; 2] =
    ["https://w3id.org/sssom/NoTermFound", "https://w3id.org/sssom/NoMapping"];

/// The columns that are read, or that only repeat what a vocabulary says, besides [`COLUMNS`].
const OTHER_COLUMNS: [&str; 9] = [
    "subject_id",
    "predicate_id",
    "object_id",
    "predicate_modifier",
    "mapping_date",
    "publication_date",
    "subject_label",
    "predicate_label",
    "object_label",
];

struct Table<'a> {
    grid: &'a Grid,
    /// The position of each column, under its header in lower case.
    columns: BTreeMap<String, usize>,
    rows: &'a [SheetRow],
    /// The YAML above the header, with its comment signs.
    metadata: String,
}

/// What a table of mappings adds to the last release.
pub struct AddedMappings {
    pub statements: Graph,
    /// The prefixes that the mappings use, and that the vocabulary does not have yet.
    pub prefixes: Prefixes,
    /// For each cause for which rows are passed over, those rows and the cause in words.
    pub skipped: Vec<String>,
    pub notes: Vec<String>,
}

/// The subject and the object of a mapping as they are written, and the day on which it was made.
pub type DatedMapping<'a> = ([&'a str; 2], Option<Date>);

impl<'a> Table<'a> {
    fn find(grid: &'a Grid, is_text: bool) -> Option<Self> {
        let is_above = |row: &SheetRow| {
            row.texts().next().is_none_or(|text| text.starts_with('#') || row.texts().count() == 1)
        };
        let position = grid.rows.iter().position(|row| !is_above(row))?;
        let columns = BTreeMap::from_iter(
            grid.rows[position]
                .filled_cells()
                .map(|(column, text)| (text.to_lowercase().replace(' ', "_"), column)),
        );
        let separator = if is_text { grid.name.as_str() } else { " " };
        let lines = grid.rows[..position]
            .iter()
            .map(|row| Vec::from_iter(row.texts()).join(separator) + "\n");
        let is_sssom = ["subject_id", "predicate_id", "object_id"]
            .iter()
            .all(|&name| columns.contains_key(name));
        is_sssom.then(|| Self {
            grid,
            columns,
            rows: &grid.rows[position + 1..],
            metadata: lines.collect(),
        })
    }

    fn filled_rows(&self) -> impl Iterator<Item = &'a SheetRow> {
        self.rows.iter().filter(|row| row.texts().next().is_some_and(|text| !text.starts_with('#')))
    }

    fn cell(&self, row: &'a SheetRow, column: &str) -> &'a str {
        self.columns.get(column).map_or("", |&position| &row.cell(position).text)
    }

    /// Returns the date in a column, or else the one that the metadata gives all the rows under that name.
    fn date(&self, row: &'a SheetRow, column: &str) -> Result<Option<Date>, String> {
        let stated = |line: &'_ str| {
            let value =
                line.trim_start_matches(['#', ' ']).strip_prefix(column)?.strip_prefix(':')?;
            let before_comment = value.split(" #").next()?;
            Some(before_comment.trim_matches([' ', '"', '\'']).to_owned())
        };
        let text = match self.cell(row, column) {
            "" => self.metadata.lines().find_map(stated).unwrap_or_default(),
            own => own.to_owned(),
        };
        let without_time = text.split(['T', ' ']).next().unwrap_or_default();
        let day = Date::exact(without_time).or_else(|| Date::unambiguous(&text));
        match day {
            None if !text.is_empty() => Err(format!(
                "its {column} {text:?} is not a date that can be read in only one way; write YYYY-MM-DD"
            )),
            Some(day) if day.is_to_come() => Err(format!("its {column} {day} is in the future")),
            _ => Ok(day),
        }
    }
}

/// Turns the rows of a table into mappings.
struct Reader<'a> {
    table: &'a Table<'a>,
    context: &'a SheetContext<'a>,
    dictionary: &'a mut Dictionary,
    declared: Prefixes,
    /// The prefixes that the file does not declare, each with the namespace that the vocabulary gives it.
    assumed: BTreeSet<String>,
    used_prefixes: BTreeSet<String>,
    turned_round: usize,
}

enum Row {
    Mapping(Mapping),
    Skipped(&'static str),
}

impl<'a> Reader<'a> {
    fn iri(&mut self, text: &str) -> Result<Id, String> {
        let prefix = text.split(':').next().unwrap_or_default();
        let is_own = |iri: &String| {
            self.dictionary.find_iri(iri).is_some_and(|id| !self.context.last.about(id).is_empty())
        };
        let iri = if text.contains("://") || self.declared.namespace_of(prefix).is_some() {
            // A CURIE of SSSOM may have characters that one of Turtle may not.
            let expanded = text.split_once(':').and_then(|(_, name)| {
                Some(format!("{}{name}", self.declared.namespace_of(prefix)?))
            });
            expanded
                .unwrap_or_else(|| text.trim_matches(['<', '>']).to_owned())
                .parse::<Iri>()
                .map_err(|_| format!("{text:?} gives no valid IRI"))?
                .to_string()
        } else {
            let known = self
                .context
                .prefixes
                .namespace_of(prefix)
                .and_then(|_| self.context.prefixes.expand(text))
                .map(String::from);
            let iri = known.or_else(|| obo_iri(text).filter(is_own)).ok_or_else(|| {
                format!("the prefix of {text:?} is not in the curie_map above the table")
            })?;
            if !["rdf", "rdfs", "owl", "skos", "xsd"].contains(&prefix) {
                let name = text.split_once(':').map_or("", |(_, name)| name);
                self.assumed
                    .insert(format!("{prefix}: as <{}>", iri.strip_suffix(name).unwrap_or(&iri)));
            }
            iri
        };
        self.used_prefixes.insert(prefix.to_owned());
        Ok(self.dictionary.intern_iri(&iri))
    }

    fn row(&mut self, row: &'a SheetRow) -> Result<Row, String> {
        let table = self.table;
        let is_a_row = |line: &str| {
            line.split(['\t', ',', ';'])
                .take(3)
                .filter(|cell| cell.contains(':') && !cell.trim().contains(' '))
                .count()
                == 3
        };
        if row.texts().any(|text| text.lines().skip(1).any(is_a_row)) {
            return Err("a cell opens with a quotation mark, and so holds the next rows too; close it, or double the marks that belong to its text".to_owned());
        }
        let cells =
            ["subject_id", "predicate_id", "object_id"].map(|column| table.cell(row, column));
        if cells.contains(&"") {
            return Ok(Row::Skipped("it lacks a subject_id, a predicate_id or an object_id"));
        }
        if !table.cell(row, "predicate_modifier").is_empty() {
            return Ok(Row::Skipped("it says that a mapping does not hold"));
        }
        let mut link = Triple::new(self.iri(cells[0])?, self.iri(cells[1])?, self.iri(cells[2])?);
        let SheetContext { scope, last, .. } = *self.context;
        if [link.subject, link.object]
            .iter()
            .any(|&end| NO_TERM_FOUND.contains(&self.dictionary.text(end)))
        {
            return Ok(Row::Skipped("it says that no term was found"));
        }
        if !scope.covers(self.dictionary, link.subject) {
            if !scope.covers(self.dictionary, link.object) {
                return Ok(Row::Skipped(
                    "neither its subject nor its object is in the vocabulary's namespace",
                ));
            }
            let Some(turned) = mappings::turned_round(self.dictionary, link) else {
                return Ok(Row::Skipped(
                    "only its object is the vocabulary's, and its predicate has no known inverse",
                ));
            };
            link = turned;
            self.turned_round += 1;
        }
        if last.about(link.subject).is_empty() {
            return Err(format!(
                "the last release has no term <{}>",
                self.dictionary.text(link.subject)
            ));
        }
        let mut day = table.date(row, "mapping_date")?;
        // The day of its publication adds nothing to a mapping that is there already.
        if day.is_none() && !last.contains(link) {
            day = table.date(row, "publication_date")?;
        }
        Ok(Row::Mapping(Mapping { link, day, details: self.details(row)? }))
    }

    /// Reads the columns that say how and by whom a mapping was made.
    fn details(&mut self, row: &'a SheetRow) -> Result<Vec<(Id, Id)>, String> {
        let mut details = Vec::new();
        for column in &COLUMNS {
            let text = self.table.cell(row, column.header);
            if text.is_empty() {
                continue;
            }
            let property = self.dictionary.intern_iri(column.property);
            if column.holds_iris {
                for part in text.split('|').map(str::trim).filter(|part| !part.is_empty()) {
                    details.push((property, self.iri(part)?));
                }
            } else {
                details.push((property, column.literal(self.dictionary, &unguard(text))?));
            }
        }
        details.retain(|&(_, value)| self.dictionary.text(value) != UNSPECIFIED);
        Ok(details)
    }
}

impl Sheet {
    /// Returns the tables in SSSOM. A text file has a grid for each separator that it may have, and only one is right.
    fn mapping_tables(&self) -> impl Iterator<Item = Table<'_>> {
        let most = if self.is_text { 1 } else { usize::MAX };
        self.grids.iter().filter_map(|grid| Table::find(grid, self.is_text)).take(most)
    }

    /// Whether this is a mapping set in SSSOM, and not a table of terms.
    pub fn has_mappings(&self) -> bool {
        self.mapping_tables().next().is_some()
    }

    /// Returns the number, the subject and the object of each row which says that a mapping does not hold.
    pub fn negated_mappings(&self) -> Vec<(usize, [&str; 2])> {
        let mut negated = Vec::new();
        for table in self.mapping_tables() {
            let rows =
                table.filled_rows().filter(|row| !table.cell(row, "predicate_modifier").is_empty());
            negated.extend(rows.map(|row| {
                (row.number, ["subject_id", "object_id"].map(|column| table.cell(row, column)))
            }));
        }
        negated
    }

    /// Returns the prefixes that are declared above the mappings.
    pub fn mapping_prefixes(&self) -> Vec<(String, String)> {
        self.mapping_tables().flat_map(|table| CurieMap::declared_in(&table.metadata)).collect()
    }

    pub fn mapping_days(&self) -> Result<Vec<DatedMapping<'_>>, ReadError> {
        let mut days = Vec::new();
        for table in self.mapping_tables() {
            for row in table.filled_rows() {
                let date =
                    |column| table.date(row, column).map_err(|cause| self.error(row.number, cause));
                let day = match date("mapping_date")? {
                    None => date("publication_date")?,
                    day => day,
                };
                days.push((["subject_id", "object_id"].map(|column| table.cell(row, column)), day));
            }
        }
        Ok(days)
    }

    pub fn mappings(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
    ) -> Result<AddedMappings, ReadError> {
        let mut statements = Vec::new();
        let mut prefixes = Prefixes::default();
        let mut notes = Vec::new();
        let mut problems = Vec::new();
        let mut skipped = BTreeMap::<_, Vec<String>>::new();
        for table in self.mapping_tables() {
            let place = |number| RowPlace {
                sheet: (!self.is_text).then_some(table.grid.name.as_str()),
                number,
            };
            problems.extend(
                table.grid.fault.iter().map(|(number, cause)| (place(*number), cause.clone())),
            );
            let declared = CurieMap::declared_in(&table.metadata);
            let declared = Prefixes::default().overridden_by(
                BUILT_IN
                    .into_iter()
                    .chain(declared.iter().map(|(name, iri)| (name.as_str(), iri.as_str()))),
            );
            let mut reader = Reader {
                table: &table,
                context,
                dictionary,
                declared,
                assumed: BTreeSet::new(),
                used_prefixes: BTreeSet::new(),
                turned_round: 0,
            };
            for row in table.filled_rows() {
                match reader.row(row) {
                    Ok(Row::Mapping(mapping)) => {
                        statements.extend(mapping.statements(reader.dictionary))
                    }
                    Ok(Row::Skipped(cause)) => {
                        skipped.entry(cause).or_default().push(place(row.number).to_string())
                    }
                    Err(cause) => problems.push((place(row.number), cause)),
                }
            }
            notes.extend(reader.notes());
            let is_new = |&(name, _): &(&str, &str)| {
                reader.used_prefixes.contains(name) && context.prefixes.namespace_of(name).is_none()
            };
            prefixes = prefixes.iter().chain(reader.declared.iter().filter(is_new)).collect();
        }
        self.refuse_rows(problems)?;
        let skipped = skipped
            .into_iter()
            .map(|(cause, rows)| format!("{}: {cause}", some_of(rows.into_iter(), 5)));
        Ok(AddedMappings {
            statements: statements.into(),
            prefixes,
            skipped: skipped.collect(),
            notes,
        })
    }
}

impl Reader<'_> {
    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.assumed.is_empty() {
            let assumed = Vec::from_iter(&self.assumed);
            notes.push(format!(
                "its curie_map lacks some prefixes, so it is read with the vocabulary's own: {}",
                comma_separated(&assumed)
            ));
        }
        if self.turned_round > 0 {
            let mappings = counted(self.turned_round, "mapping");
            notes.push(format!("the vocabulary's term is the object in {mappings}; each is added the other way round, with the inverse predicate"));
        }
        let is_read = |header: &str| {
            OTHER_COLUMNS.contains(&header) || COLUMNS.iter().any(|column| column.header == header)
        };
        let is_filled = |header: &str| {
            self.table.filled_rows().any(|row| !self.table.cell(row, header).is_empty())
        };
        let unread = Vec::from_iter(
            self.table.columns.keys().filter(|header| !is_read(header) && is_filled(header)),
        );
        if !unread.is_empty() {
            notes.push(format!("these columns are not kept: {}", comma_separated(&unread)));
        }
        notes
    }
}
