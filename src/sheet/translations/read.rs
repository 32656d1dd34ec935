//! Reads a translator's sheet or a Babelon table, and applies it to the last release.

use super::{
    BABELON_KEY, CONFIRM, FORMER_SOURCE, KEY, KEY_START, NOT_TRANSLATED, OFFICIAL, PROPERTY,
    SOURCE, TERM, TRANSLATION, language_named,
};
use crate::model::translations::{self, RowFault, Translated, TranslationRow};
use crate::rdf::{Dictionary, obo_iri};
use crate::read::ReadError;
use crate::sheet::grid::{Grid, Origin, SheetRow};
use crate::sheet::names::{NameFault, Names};
use crate::sheet::place::RowPlace;
use crate::sheet::{Sheet, SheetContext, unguard};
use crate::text::{counted, some_of};
use std::collections::BTreeMap;
use unicode_normalization::UnicodeNormalization;

/// How many rows of titles and notes may stand above the header.
const ROWS_ABOVE_HEADER: usize = 10;

const YES: [&str; 12] = ["yes", "y", "x", "true", "1", "ok", "✓", "ja", "oui", "sí", "si", "wahr"];
const NO: [&str; 7] = ["", "no", "n", "false", "0", "nein", "non"];

/// The positions of a table's columns, and its rows.
struct Table<'a> {
    grid: &'a Grid,
    rows: &'a [SheetRow],
    term: usize,
    property: usize,
    source: usize,
    translation: usize,
    kind: TableKind,
}

enum TableKind {
    /// The translator's sheet, which has its `language` in a header.
    Own {
        language: String,
        confirm: Option<usize>,
        former_source: Option<usize>,
        key: Option<usize>,
    },
    Babelon {
        language: usize,
        status: Option<usize>,
        comment: Option<usize>,
    },
}

/// What a table of translations makes of the last release.
pub struct TranslatedRelease {
    pub translated: Translated,
    /// For each cause for which rows are passed over, those rows and the cause in words.
    pub skipped: Vec<String>,
    pub notes: Vec<String>,
}

/// The cells of a header, each with its column, its words and the language tag in its brackets.
struct Header(Vec<(usize, String, String)>);

impl Header {
    fn of(row: &SheetRow) -> Self {
        let cell = |(column, text): (usize, &str)| {
            let text = text.nfkc().collect::<String>().to_lowercase();
            let (words, tag) = text.split_once('(').unwrap_or((&text, ""));
            (column, words.trim().replace('_', " "), tag.trim_end_matches(')').trim().to_owned())
        };
        Self(row.filled_cells().map(cell).collect())
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.0
            .iter()
            .find(|(_, words, _)| *words == name.replace('_', " "))
            .map(|&(column, ..)| column)
    }

    /// Finds a column that must be there, and only once.
    fn required(&self, name: &str) -> Result<usize, String> {
        let column = self
            .find(name)
            .ok_or_else(|| format!("a table of translations needs the column {name:?}"))?;
        if self.0.iter().filter(|(_, words, _)| *words == name.replace('_', " ")).count() > 1 {
            return Err(format!(
                "the column {name:?} is there twice; give each language a sheet of its own"
            ));
        }
        Ok(column)
    }

    fn tag_of(&self, column: usize) -> String {
        self.0.iter().find(|cell| cell.0 == column).map(|(.., tag)| tag.clone()).unwrap_or_default()
    }
}

impl<'a> Table<'a> {
    /// Finds a table of translations in a grid. If it lacks a column, the result has its header's row and the cause.
    fn find(grid: &'a Grid) -> Option<Result<Self, (usize, String)>> {
        grid.rows.iter().enumerate().take(ROWS_ABOVE_HEADER).find_map(|(position, row)| {
            let header = Header::of(row);
            let has_several = |names: &[&str]| {
                names.iter().filter(|name| header.find(name).is_some()).count() > 1
            };
            let rows = &grid.rows[position + 1..];
            let table =
                if has_several(&["source_value", "translation_value", "translation_language"]) {
                    Self::babelon(grid, &header, rows)
                } else if has_several(&[SOURCE, TRANSLATION, FORMER_SOURCE])
                    && has_several(&[TERM, PROPERTY, KEY])
                {
                    Self::own(grid, &header, rows)
                } else {
                    return None;
                };
            Some(table.map_err(|cause| (row.number, cause)))
        })
    }

    fn own(grid: &'a Grid, header: &Header, rows: &'a [SheetRow]) -> Result<Self, String> {
        let translation = header.required(TRANSLATION)?;
        let language = header.tag_of(translation);
        if language.is_empty() {
            return Err(format!(
                "the column \"{TRANSLATION}\" names no language; write it as \"{TRANSLATION} (de)\""
            ));
        }
        Ok(Self {
            grid,
            rows,
            term: header.required(TERM)?,
            property: header.required(PROPERTY)?,
            source: header.required(SOURCE)?,
            translation,
            kind: TableKind::Own {
                language,
                confirm: header.find(CONFIRM),
                former_source: header.find(FORMER_SOURCE),
                key: header.find(KEY),
            },
        })
    }

    fn babelon(grid: &'a Grid, header: &Header, rows: &'a [SheetRow]) -> Result<Self, String> {
        Ok(Self {
            grid,
            rows,
            term: header.required("subject_id")?,
            property: header.required("predicate_id")?,
            source: header.required("source_value")?,
            translation: header.required("translation_value")?,
            kind: TableKind::Babelon {
                language: header.required("translation_language")?,
                status: header.find("translation_status"),
                comment: header.find("comment"),
            },
        })
    }

    /// Reads a row. Returns `None` if it has no translation.
    fn read(
        &self,
        dictionary: &mut Dictionary,
        names: Names<'_>,
        row: &SheetRow,
    ) -> Result<Option<TranslationRow>, String> {
        let text = |column: usize| match row.cell(column).origin {
            Origin::Broken(breakage) => Err(breakage.explain().to_owned()),
            _ => Ok(unguard(&row.cell(column).text)),
        };
        let optional = |column: Option<usize>| column.map_or("", |column| &row.cell(column).text);
        let source = text(self.source)?;
        let mut translation = text(self.translation)?;
        let shown;
        let mut former = String::new();
        let (language, confirms) = match self.kind {
            TableKind::Own { ref language, confirm, former_source, key } => {
                former = unguard(optional(former_source));
                shown = optional(key).strip_prefix(KEY_START).map(str::to_owned);
                (language.as_str(), is_yes(optional(confirm))?.then_some(true))
            }
            TableKind::Babelon { language, status, comment } => {
                let mut words = optional(comment).split_whitespace();
                shown = words.find_map(|word| word.strip_prefix(BABELON_KEY)).map(str::to_owned);
                // Some tools fill an untranslated row with the source text.
                if translation == NOT_TRANSLATED
                    || optional(status) == NOT_TRANSLATED && translation == source
                {
                    translation.clear();
                }
                (row.cell(language).text.as_str(), Some(optional(status) == OFFICIAL))
            }
        };
        if translation.is_empty() && row.cell(self.term).text.is_empty() {
            return Ok(None);
        }
        let mut id = |column: usize, what: &str| {
            let cell = text(column)?;
            if cell.is_empty() {
                return Err(format!("it has no {what}"));
            }
            let iri = names.read(&cell).or_else(|fault| match fault {
                _ if let Some(iri) = obo_iri(&cell) => Ok(iri),
                NameFault::NotOne => Err(format!("{cell:?} is not one {what}")),
                NameFault::Other(cause) => Err(cause),
            })?;
            Ok(dictionary.intern_iri(&iri))
        };
        Ok(Some(TranslationRow {
            subject: id(self.term, "term")?,
            property: id(self.property, "property")?,
            language: language_named(language)?,
            source,
            former_source: former,
            translation,
            shown,
            confirms,
        }))
    }

    /// Returns a note if a Babelon table has translations that it does not call official.
    fn note_on_unofficial(&self) -> Option<String> {
        let TableKind::Babelon { status: Some(status), .. } = self.kind else { return None };
        let is_unofficial = |row: &&SheetRow| {
            ![OFFICIAL, NOT_TRANSLATED, ""].contains(&row.cell(status).text.as_str())
        };
        let count = self.rows.iter().filter(is_unofficial).count();
        (count > 0).then(|| {
            format!("the status is not {OFFICIAL} in {}; a new translation there is added all the same, but a property whose translations are all unchanged is not confirmed", counted(count, "row"))
        })
    }
}

fn is_yes(cell: &str) -> Result<bool, String> {
    let word = cell.to_lowercase();
    if !YES.contains(&word.as_str()) && !NO.contains(&word.as_str()) {
        return Err(format!("it has {cell:?} under {CONFIRM}; write yes, or leave the cell empty"));
    }
    Ok(YES.contains(&word.as_str()))
}

impl Sheet {
    /// Whether this is a translator's sheet or a Babelon table, and not a table of terms.
    pub fn has_translations(&self) -> bool {
        self.grids.iter().any(|grid| Table::find(grid).is_some())
    }

    /// Applies the sheet's translations to the last release. A workbook may have a sheet for each language.
    pub fn translate(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
    ) -> Result<TranslatedRelease, ReadError> {
        let mut tables = Vec::new();
        // A text file has a grid for each separator that it may have.
        let most = if self.is_text { 1 } else { usize::MAX };
        for (grid, table) in
            self.grids.iter().filter_map(|grid| Some((grid, Table::find(grid)?))).take(most)
        {
            match table {
                Ok(table) => tables.push(table),
                Err((number, cause)) => {
                    let sheet = (!self.is_text).then_some(grid.name.as_str());
                    self.refuse_rows(vec![(RowPlace { sheet, number }, cause)])?;
                }
            }
        }
        let names = Names { settings: context.scope.settings, prefixes: context.prefixes };
        let mut rows = Vec::new();
        let mut places = Vec::new();
        let mut problems = Vec::new();
        for table in &tables {
            let sheet = (tables.len() > 1).then_some(table.grid.name.as_str());
            let place = |number| RowPlace { sheet, number };
            problems.extend(
                table.grid.fault.iter().map(|(number, cause)| (place(*number), cause.clone())),
            );
            for row in table.rows {
                match table.read(dictionary, names, row) {
                    Ok(Some(read)) => {
                        rows.push(read);
                        places.push(place(row.number));
                    }
                    Ok(None) => {}
                    Err(cause) => problems.push((place(row.number), cause)),
                }
            }
        }
        self.refuse_rows(problems)?;
        let translated =
            translations::apply(dictionary, context.scope, context.last, context.last, &rows);
        let mut by_fault = BTreeMap::<RowFault, Vec<usize>>::new();
        for &(position, fault) in &translated.faults {
            by_fault.entry(fault).or_default().push(position);
        }
        let named = |positions: &[usize]| {
            let mut positions = positions.to_vec();
            positions.sort_unstable();
            let name = |at: usize| {
                format!("{} ({})", places[at], names.show(dictionary.text(rows[at].subject)))
            };
            some_of(positions.into_iter().map(name), 20)
        };
        let skipped = by_fault
            .iter()
            .map(|(fault, positions)| format!("{}, because {}", named(positions), fault.explain()));
        let mut notes = Vec::from_iter(tables.iter().filter_map(Table::note_on_unofficial));
        for (positions, words) in [
            (
                &translated.replacing_unseen,
                "it replaces a published translation, which may be newer than the file, in",
            ),
            (
                &translated.partial,
                "only some of a property's texts are translated, so it still counts as missing, in",
            ),
        ] {
            notes.extend((!positions.is_empty()).then(|| format!("{words} {}", named(positions))));
        }
        if !translated.displaced.is_empty() {
            let texts = some_of(translated.displaced.iter().map(|text| format!("{text:?}")), 20);
            notes.push(format!("it replaces {texts}; if that translates one of the texts that are still missing, add it again"));
        }
        if translated.graph == *context.last && translated.claims.is_empty() && by_fault.is_empty()
        {
            notes.push(
                "no row has a new text in the column of translations, or confirms one".to_owned(),
            );
        }
        Ok(TranslatedRelease { skipped: skipped.collect(), translated, notes })
    }
}
