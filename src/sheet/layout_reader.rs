//! Works out the layout of a sheet: finds its table, and gives each column its meaning.

use super::columns::{Column, Headers, Meaning};
use super::everyday::Certainty;
use super::grid::SheetRow;
use super::header_row::HeadedGrid;
use super::kinds::ValueKind;
use super::layout::{NO_NAMES, SheetLayout};
use super::properties::DEFINITIONS;
use super::{Sheet, SheetContext, header_notes, name_column, suggestions};
use crate::hint::Hint;
use crate::model::Inventory;
use crate::rdf::Dictionary;
use crate::rdf::well_known::DESCRIPTION;
use crate::read::ReadError;

/// The columns of a sheet, divided into groups by what their headers mean.
#[derive(Default)]
pub(super) struct SortedColumns {
    pub values: Vec<Column>,
    languages: Vec<usize>,
    levels: Vec<usize>,
    unknown: Vec<usize>,
}

impl Sheet {
    pub(super) fn layout(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
        inventory: &Inventory,
    ) -> Result<SheetLayout<'_>, ReadError> {
        let mut layout = self.find_table(dictionary, context, inventory)?;
        let headers = &mut Headers::new(dictionary, context);
        let mut sorted = self.sort_columns(headers, &mut layout)?;
        if !layout.has_names() && sorted.levels.is_empty() {
            let first = suggestions::key_for(layout.header.texts().next().unwrap_or_default());
            let cause = format!(
                "this is the header, but none of its columns gives the terms' names. {}",
                (context.wording)(&Hint::ChooseNameColumn { key: first })
            );
            return Err(self.error(layout.header.number, cause));
        }
        sorted.settle_uncertain_headers(headers, inventory);
        self.refuse_unknown(headers, &mut layout, &sorted.unknown)?;
        sorted.assign_languages();
        layout.columns = sorted.values;
        if !sorted.levels.is_empty() {
            self.add_levels(headers, &mut layout, &sorted.levels)?;
        }
        let reading = header_notes::about_headers(headers, &layout)
            .map_err(|cause| self.error(layout.header.number, cause))?;
        layout.notes.extend(reading);
        layout.columns.extend(self.constants(headers)?);
        Ok(layout)
    }

    /// Finds the table of terms, its header row and its column of names. Returns a layout whose
    /// `columns` are still empty.
    fn find_table(
        &self,
        dictionary: &mut Dictionary,
        context: &SheetContext<'_>,
        inventory: &Inventory,
    ) -> Result<SheetLayout<'_>, ReadError> {
        let settings = context.scope.settings;
        let mut notes = Vec::new();
        let table = self.table(settings, context.wording, &mut notes)?;
        if let Some((row, cause)) = &table.grid.fault {
            return Err(self.error(*row, cause));
        }
        notes.extend(header_notes::about_rows_above(table));
        let header = self.whole_header(table)?;
        let is_term = |name: &str| {
            inventory.is_term(dictionary.intern_iri(&format!("{}{name}", settings.namespace)))
        };
        let names = name_column::find(settings, &header, table.rows(), is_term);
        Ok(SheetLayout {
            grid: table.grid,
            header,
            rows: table.rows().into(),
            names: names.unwrap_or(NO_NAMES),
            columns: Vec::new(),
            notes,
        })
    }

    /// Returns the header row. Where its cells are merged across several columns, each of those
    /// columns gets a copy of the text.
    pub(super) fn whole_header(&self, table: HeadedGrid<'_>) -> Result<SheetRow, ReadError> {
        let mut header = table.header_row().clone();
        let width = table.grid.rows.iter().map(|row| row.cells.len()).max().unwrap_or_default();
        for area in table.grid.merged.iter().filter(|area| area.rows.contains(&table.header)) {
            let cell = header.cell(*area.columns.start()).clone();
            // The sheet is refused if a merged header cell extends into the next row, and that row
            // has further headers. That second row of headers would otherwise be read as a term.
            let is_header_below = |row: &SheetRow| {
                row.cells.iter().enumerate().any(|(at, below)| {
                    !below.text.is_empty() && below.text != table.header_row().cell(at).text
                })
            };
            if area.rows.contains(&(table.header + 1))
                && !cell.text.is_empty()
                && table.rows().first().is_some_and(is_header_below)
            {
                return Err(self.error(header.number, "the header takes up two rows; give each column one cell, such as \"Label (fr)\", in a single row"));
            }
            for position in area.columns.clone().take_while(|&position| position < width) {
                *header.cell_mut(position) = cell.clone();
            }
        }
        Ok(header)
    }

    fn sort_columns(
        &self,
        headers: &mut Headers<'_>,
        layout: &mut SheetLayout<'_>,
    ) -> Result<SortedColumns, ReadError> {
        let mut sorted = SortedColumns::default();
        for position in (0..layout.width()).filter(|&position| position != layout.names) {
            let text = &layout.header.cell(position).text;
            if text.is_empty() {
                let Some(row) = layout.first_filled(position) else { continue };
                let cause = format!(
                    "{:?} is in column {}, which has no header; add one, or quote the cell before it",
                    row.cell(position).text,
                    position + 1
                );
                return Err(self.error(row.number, cause));
            }
            match headers.read(position, text).map_err(|cause| {
                self.error(layout.header.number, format!("column {text:?}: {cause}"))
            })? {
                Meaning::Values(columns) => sorted.values.extend(columns),
                Meaning::Language => sorted.languages.push(position),
                Meaning::Level => sorted.levels.push(position),
                Meaning::Unknown => sorted.unknown.push(position),
                Meaning::Ignored => {}
            }
        }
        Ok(sorted)
    }

    /// Fails if a column that holds something has no known meaning.
    fn refuse_unknown(
        &self,
        headers: &Headers<'_>,
        layout: &mut SheetLayout<'_>,
        unknown: &[usize],
    ) -> Result<(), ReadError> {
        let mut lines = Vec::new();
        let mut unexplained = Vec::new();
        for &position in unknown {
            let text = &layout.header.cell(position).text;
            if layout.first_filled(position).is_none() {
                let note =
                    format!("the column {text:?} is unknown and empty, so it is passed over");
                layout.notes.push(note);
                continue;
            }
            let line = suggestions::for_header(headers, text).line();
            if !lines.contains(&line) {
                lines.push(line);
                unexplained.push(format!("{text:?}"));
            }
        }
        if lines.is_empty() {
            return Ok(());
        }
        let cause = format!(
            "the meaning of some columns is unknown. {}",
            (headers.context.wording)(&Hint::MapColumns { headers: unexplained, lines })
        );
        Err(self.error(layout.header.number, cause))
    }
}

impl SortedColumns {
    /// Decides the meaning of the headers that depend on the sheet's other columns. For example,
    /// `Name` means the label only if no other column gives the label.
    pub(super) fn settle_uncertain_headers(
        &mut self,
        headers: &mut Headers<'_>,
        inventory: &Inventory,
    ) {
        let certainty = |column: &Column| {
            column.everyday.map_or(Certainty::Always, |(meaning, _)| meaning.certainty)
        };
        let certain = self.values.iter().filter(|column| certainty(column) == Certainty::Always);
        let mut labelled: Vec<ValueKind> = certain
            .clone()
            .filter(|column| column.is_label())
            .map(|column| column.holds.kind.clone())
            .collect();
        let has_definition =
            certain.clone().any(|column| DEFINITIONS.contains(&column.properties[0]));
        // A `Description` column can be read as the definition. But if the terms of the last
        // release have `dcterms:description` and no definitions, the column gives
        // `dcterms:description`.
        let last = headers.context.last;
        let is_used = |property| {
            inventory.terms.iter().any(|&term| last.about(term).object(property).is_some())
        };
        self.values.retain_mut(|column| match certainty(column) {
            Certainty::UnlessLabelled if labelled.contains(&column.holds.kind) => {
                self.unknown.push(column.position);
                false
            }
            Certainty::UnlessLabelled => {
                labelled.push(column.holds.kind.clone());
                true
            }
            Certainty::UnlessDefined
                if has_definition
                    || is_used(DESCRIPTION) && !DEFINITIONS.into_iter().any(is_used) =>
            {
                column.properties = [DESCRIPTION; 2];
                let description =
                    headers.of_setting("dcterms:description", None, None).ok().flatten();
                if let Some(description) = description.filter(|_| !column.holds.is_explicit) {
                    column.holds = description.holds;
                }
                true
            }
            _ => true,
        });
        self.unknown.sort_unstable();
    }

    /// A sheet may have language columns, whose cells give the language of the text in their row.
    /// This pairs each text column that states no language with the nearest language column to its
    /// right, or else to its left. If a language column comes before all the text columns, as in
    /// `Language, Label`, the nearest to the left is always used.
    fn assign_languages(&mut self) {
        let takes_language = |column: &&mut Column| {
            !column.holds.is_explicit && matches!(column.holds.kind, ValueKind::Text(_))
        };
        let texts: Vec<&mut Column> = self.values.iter_mut().filter(takes_language).collect();
        let stand_before =
            texts.iter().all(|column| Some(&column.position) > self.languages.first());
        for column in texts {
            let after = self.languages.iter().find(|&&position| position > column.position);
            let before = self.languages.iter().rfind(|&&position| position < column.position);
            column.language_column =
                if stand_before { before.copied() } else { after.or(before).copied() };
        }
    }
}
