//! Works out the layout of each table, by giving each of its columns a meaning.

use super::columns::{Column, Headers, Meaning};
use super::everyday::Certainty;
use super::former::Corrections;
use super::grid::{Cell, SheetRow};
use super::header_row::{HeadedGrid, is_prefixed_name};
use super::kinds::ValueKind;
use super::layout::{NO_NAMES, SheetLayout};
use super::properties::DEFINITIONS;
use super::{
    Sheet, header_keys, header_notes, local_dates, name_column, robot, suggestions, tables,
};
use crate::hint::Hint;
use crate::model::Inventory;
use crate::rdf::well_known::DESCRIPTION;
use crate::read::ReadError;
use crate::settings::OTHER_COLUMNS;
use crate::text::counted;
use crate::text::some_of;

/// The columns of a sheet, divided into groups by what their headers mean.
#[derive(Default)]
pub(super) struct SortedColumns {
    pub values: Vec<Column>,
    languages: Vec<usize>,
    levels: Vec<usize>,
    pub unknown: Vec<usize>,
}

impl Sheet {
    pub(super) fn layouts<'a>(
        &self,
        headers: &mut Headers<'_>,
        tables: &[HeadedGrid<'a>],
        inventory: &Inventory,
    ) -> Result<Vec<SheetLayout<'a>>, ReadError> {
        let mut unfinished = Vec::new();
        for &table in tables {
            let mut layout = self.with_names(headers, table, inventory)?;
            let mut sorted = self.sort_columns(headers, &layout)?;
            if !layout.has_names() && sorted.levels.is_empty() {
                let first = header_keys::key_for(layout.header.texts().next().unwrap_or_default());
                let cause = format!(
                    "this is the header, but none of its columns gives the terms' names. {}",
                    (headers.context.wording)(&Hint::ChooseNameColumn { key: first })
                );
                return Err(self.error(table.header_place(), cause));
            }
            sorted.settle_uncertain_headers(headers, inventory);
            sorted.pass_over_unknown(headers, &mut layout);
            unfinished.push((layout, sorted));
        }
        self.refuse_unknown(headers, &unfinished)?;
        unfinished
            .into_iter()
            .map(|(layout, sorted)| self.finish(headers, layout, sorted))
            .collect()
    }

    fn finish<'a>(
        &self,
        headers: &mut Headers<'_>,
        mut layout: SheetLayout<'a>,
        mut sorted: SortedColumns,
    ) -> Result<SheetLayout<'a>, ReadError> {
        sorted.assign_languages();
        layout.columns = sorted.values;
        if !sorted.levels.is_empty() {
            self.add_levels(headers, &mut layout, &sorted.levels)?;
        }
        let reading = header_notes::about_headers(headers, &layout)
            .map_err(|cause| self.error(layout.table.header_place(), cause))?;
        layout.notes.extend(reading);
        if Corrections::under(headers.context.scope.settings).reads_whole_workbook() {
            local_dates::convert(headers, &mut layout);
            add_implied_types(headers, &mut layout);
        }
        layout.columns.extend(self.constants(headers)?);
        Ok(layout)
    }

    /// Finds a table's column of names. Returns a layout whose `columns` are still empty.
    fn with_names<'a>(
        &self,
        headers: &mut Headers<'_>,
        table: HeadedGrid<'a>,
        inventory: &Inventory,
    ) -> Result<SheetLayout<'a>, ReadError> {
        let settings = headers.context.scope.settings;
        if let Some((row, cause)) = &table.grid.fault {
            return Err(self.error(*row, cause));
        }
        let header = self.whole_header(table)?;
        let is_term = |name: &str| {
            inventory
                .is_term(headers.dictionary.intern_iri(&format!("{}{name}", settings.namespace)))
        };
        let of_collections =
            || header.filled_cells().find(|(_, text)| tables::names_collections(text));
        let names = name_column::find(settings, &header, table.rows(), is_term)
            .or_else(|| of_collections().map(|(position, _)| position));
        Ok(SheetLayout {
            table,
            header,
            rows: table.rows().into(),
            names: names.unwrap_or(NO_NAMES),
            columns: Vec::new(),
            notes: Vec::new(),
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
                return Err(self.error(table.header_place(), "the header takes up two rows; give each column one cell, such as \"Label (fr)\", in a single row"));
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
        layout: &SheetLayout<'_>,
    ) -> Result<SortedColumns, ReadError> {
        let mut sorted = SortedColumns::default();
        let ignores_others = headers.context.scope.settings.columns.contains_key(OTHER_COLUMNS);
        let is_template = robot::is_template_row(&layout.header);
        for position in (0..layout.width()).filter(|&position| position != layout.names) {
            let text = &layout.header.cell(position).text;
            if text.is_empty() {
                let Some(row) = layout.first_filled(position) else { continue };
                // In a text file, a cell beyond the header's last comes from a stray separator.
                let is_column = !self.is_text || position < layout.header.cells.len();
                if is_column && (ignores_others || is_template) {
                    continue;
                }
                let cause = format!(
                    "{:?} is in column {}, which has no header; add one, or quote the cell before it",
                    row.cell(position).text,
                    position + 1
                );
                return Err(self.error(layout.table.place(row), cause));
            }
            match headers.read_in(&layout.header, position).map_err(|cause| {
                self.error(layout.table.header_place(), format!("column {text:?}: {cause}"))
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

    /// Fails if a column of any table has no known meaning. One error names them all.
    fn refuse_unknown(
        &self,
        headers: &Headers<'_>,
        tables: &[(SheetLayout<'_>, SortedColumns)],
    ) -> Result<(), ReadError> {
        let mut lines = Vec::new();
        let mut unexplained = Vec::new();
        for (layout, sorted) in tables {
            for &position in &sorted.unknown {
                let text = &layout.header.cell(position).text;
                let line = suggestions::for_header(headers, text).line();
                if !lines.contains(&line) {
                    lines.push(line);
                    unexplained.push(format!("{text:?}"));
                }
            }
        }
        let Some((first, _)) = tables.iter().find(|(_, sorted)| !sorted.unknown.is_empty()) else {
            return Ok(());
        };
        let cause = format!(
            "the meaning of some columns is unknown. {}",
            (headers.context.wording)(&Hint::MapColumns { headers: unexplained, lines })
        );
        Err(self.error(first.table.header_place(), cause))
    }
}

/// Adds a column of types to a table whose layout implies them. The rows of a ROBOT template are
/// classes unless they say otherwise, and those under `Collection IRI` are collections.
fn add_implied_types(headers: &mut Headers<'_>, layout: &mut SheetLayout<'_>) {
    let is_template = robot::is_template_row(&layout.header);
    let stated = layout.header.filled_cells().find(|(_, text)| is_template && *text == "TYPE");
    if let Some((position, _)) = stated {
        let names = layout.names;
        for row in layout.rows.to_mut().iter_mut().filter(|row| !row.cell(names).text.is_empty()) {
            if let Some(class) = robot::class_for(&row.cell(position).text) {
                *row.cell_mut(position) = Cell::new(class);
            }
        }
        return;
    }
    let class = if is_template {
        "owl:Class"
    } else if tables::names_collections(&layout.header.cell(layout.names).text) {
        "skos:Collection"
    } else {
        return;
    };
    let Ok(Some(column)) = headers.of_setting("rdf:type", None, None) else { return };
    layout.columns.push(Column { constant: Some(Cell::new(class)), is_implied: true, ..column });
}

impl SortedColumns {
    /// Forgets the unknown columns that are empty, or that the settings say to ignore. A header that looks
    /// like a property is never ignored with the others, because it may be misspelt.
    fn pass_over_unknown(&mut self, headers: &Headers<'_>, layout: &mut SheetLayout<'_>) {
        let text = |position: usize| &layout.header.cell(position).text;
        if headers.context.scope.settings.columns.contains_key(OTHER_COLUMNS) {
            let ignored =
                self.unknown.extract_if(.., |position| !is_prefixed_name(text(*position)));
            let filled = ignored.filter(|&position| layout.first_filled(position).is_some());
            let names = Vec::from_iter(filled.map(|position| format!("{:?}", text(position))));
            // A column may have been added since that line was written, so they are all named.
            if !names.is_empty() {
                let columns = counted(names.len(), "column");
                let names = some_of(names.into_iter(), 100);
                layout.notes.push(format!("\"*\" = \"ignore\" leaves out {columns}: {names}"));
            }
        }
        let empty =
            self.unknown.extract_if(.., |position| layout.first_filled(*position).is_none());
        let empty = Vec::from_iter(empty.map(|position| format!("{:?}", text(position))));
        let note = match &empty[..] {
            [] => return,
            [only] => format!("the column {only} is unknown and empty, so it is passed over"),
            _ => format!(
                "the columns {} are unknown and empty, so they are passed over",
                some_of(empty.into_iter(), 5)
            ),
        };
        layout.notes.push(note);
    }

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
