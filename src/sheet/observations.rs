//! Collects the possible mistakes that are noticed while a sheet's cells are read, and words them
//! as notes for the sheet's author.

use super::columns::Column;
use super::grid::SheetRow;
use super::header_keys;
use super::layout::SheetLayout;
use super::place::RowPlace;
use crate::hint::{Hint, HintWording};
use crate::rdf::well_known::{BROADER, NARROWER, SUB_CLASS_OF};
use crate::text::some_of;
use std::collections::{BTreeMap, BTreeSet};

/// The most rows, columns or cells that one note to a sheet's author lists.
pub const NAMED_PLACES: usize = 5;

/// Something in a sheet that may be a mistake. It does not stop the sheet from being published, but
/// the sheet's author gets a note about it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Observation {
    HiddenRow,
    HiddenColumn,
    Struck,
    Raised,
    Indented,
    /// A number, a date or a truth value is read as text.
    Converted,
    /// The text has an invisible control character, which is rarely intended.
    Unprintable,
    /// A definition or a note is only a word such as `NA`, which stands for no value.
    Placeholder,
    /// A cell with a value is merged across several columns.
    MergedAcross,
    /// Rows or columns are set apart from the rest by empty ones.
    SetApart,
    /// An apostrophe before `=`, `+`, `-` or `@` was removed, because it was taken for the escape
    /// that keeps a spreadsheet program from reading the text as a formula.
    ApostropheRemoved,
    /// A cell of several lines seems to contain other rows, as happens after a stray quotation mark
    /// in a CSV file.
    SwallowedRow,
    /// A cell gives a new label or definition, but the term also keeps an old one under another
    /// property. For example, it gains a `skos:prefLabel` and keeps its `rdfs:label`.
    OtherPropertyKept,
    /// A cell matches a value that was published as language-tagged text, under edition 1. The
    /// value is kept as it is, although the column now gives another type, such as dates.
    KeptAsText,
    /// A cell has a hyperlink whose target differs from the value in its text. The hyperlink was
    /// ignored.
    LinkIgnored,
    /// A cell of the column with this header seems to hold several values.
    SeveralValues(String),
}

/// The places in a sheet at which each observation was made.
#[derive(Default)]
pub struct Observations {
    places: BTreeMap<Observation, Vec<String>>,
    /// For the header of each column whose cells seem to hold several values, the separators that
    /// would split them.
    separators: BTreeMap<String, BTreeSet<String>>,
}

/// Names a cell in a message.
pub fn place(row: RowPlace<'_>, header: &str) -> String {
    format!("{row} under {header:?}")
}

impl Observations {
    pub fn add(&mut self, observation: Observation, place: String) {
        let places = self.places.entry(observation).or_default();
        // Do not record the same place twice in succession. That could happen because a column that
        // is mapped to several properties is read once for each of them.
        if places.last() != Some(&place) {
            places.push(place);
        }
    }

    pub fn add_several_values(&mut self, column: &Column, row: RowPlace<'_>, separator: &str) {
        let needed = self.separators.entry(column.header.clone()).or_default();
        needed.extend(column.separators.iter().cloned().chain([separator.to_owned()]));
        self.add(Observation::SeveralValues(column.header.clone()), row.to_string());
    }

    /// Records an observation for the formatting that is lost when the `rows` are published, such
    /// as hidden rows and struck-out text.
    pub fn add_appearance(&mut self, layout: &SheetLayout<'_>, rows: &[&SheetRow]) {
        let real = layout.columns.iter().filter(|column| column.constant.is_none());
        let names = (layout.names, layout.header.cell(layout.names).text.as_str());
        let read: Vec<(usize, &str)> = [names]
            .into_iter()
            .chain(real.clone().map(|column| (column.position, column.header.as_str())))
            .collect();
        for &(position, header) in &read {
            let is_hidden =
                layout.table.grid.hidden_columns.iter().any(|hidden| hidden.contains(&position));
            if is_hidden
                && position < layout.header.cells.len()
                && rows.iter().any(|row| !row.cell(position).text.is_empty())
            {
                self.add(Observation::HiddenColumn, format!("{header:?}"));
            }
        }
        for row in rows {
            if row.is_hidden {
                self.add(Observation::HiddenRow, layout.table.place(row).to_string());
            }
            for &(position, header) in
                read.iter().filter(|(position, _)| !row.cell(*position).text.is_empty())
            {
                let style = row.cell(position).style;
                if style.is_struck {
                    self.add(Observation::Struck, place(layout.table.place(row), header));
                }
                if style.is_raised {
                    self.add(Observation::Raised, place(layout.table.place(row), header));
                }
            }
        }
        self.add_structure(layout, rows, &read);
        if real
            .clone()
            .any(|column| matches!(column.properties[0], BROADER | NARROWER | SUB_CLASS_OF))
        {
            return;
        }
        let labels = real.filter(|column| column.is_label());
        let positions: Vec<usize> =
            labels.map(|column| column.position).chain([layout.names]).collect();
        let is_indented = |row: &&&SheetRow| {
            positions.iter().any(|&position| row.cell(position).style.is_indented)
        };
        // Indented text suggests that the author meant a hierarchy, so it is reported. If every row
        // is indented, the indentation is only a margin, and is not reported.
        if !rows.iter().all(|row| is_indented(&row)) {
            for row in rows.iter().filter(is_indented) {
                self.add(Observation::Indented, layout.table.place(row).to_string());
            }
        }
    }

    /// Records the signs that a sheet is not one plain table: cells that are merged across columns,
    /// and gaps between rows or columns. `read` has the position and the header of each column that
    /// is read.
    fn add_structure(
        &mut self,
        layout: &SheetLayout<'_>,
        rows: &[&SheetRow],
        read: &[(usize, &str)],
    ) {
        let numbers: BTreeSet<usize> = rows.iter().map(|row| row.number).collect();
        for area in layout
            .table
            .grid
            .merged
            .iter()
            .filter(|area| numbers.contains(&(area.rows.start() + 1)))
        {
            let mut covered = read.iter().filter(|(position, _)| area.columns.contains(position));
            let has_text = layout
                .table
                .grid
                .rows
                .get(*area.rows.start())
                .is_some_and(|row| !row.cell(*area.columns.start()).text.is_empty());
            if has_text
                && let Some((first, header)) = covered.next()
                && covered.any(|(other, _)| other != first)
            {
                self.add(
                    Observation::MergedAcross,
                    place(
                        RowPlace { sheet: layout.table.sheet, number: area.rows.start() + 1 },
                        header,
                    ),
                );
            }
        }
        // A gap of empty rows is reported only if it is the only gap, since it may then be the end
        // of the table, with remarks below it. Several gaps are just spacing.
        let follows_gap = |pair: &&[SheetRow]| {
            pair[0].texts().next().is_none()
                && numbers.contains(&pair[1].number)
                && numbers.first() != Some(&pair[1].number)
        };
        if let [pair] = layout.rows.windows(2).filter(follows_gap).collect::<Vec<_>>()[..] {
            self.add(
                Observation::SetApart,
                format!("the rows from {}", layout.table.place(&pair[1])),
            );
        }
        for &(position, header) in read.iter().filter(|&&(position, _)| {
            position > layout.names && position < layout.header.cells.len()
        }) {
            if layout.header.cell(position - 1).text.is_empty() {
                self.add(Observation::SetApart, format!("the columns from {header:?}"));
            }
        }
    }

    pub fn into_notes(self, wording: HintWording) -> impl Iterator<Item = String> {
        self.places.into_iter().map(move |(observation, places)| {
            let places = some_of(places.into_iter(), NAMED_PLACES);
            match observation {
                Observation::HiddenRow => format!("hidden rows are published like the others: {places}; delete any that should not be"),
                Observation::HiddenColumn => format!("hidden columns are published like the others: {places}; to leave one out, delete it or {}", wording(&Hint::IgnoreColumn)),
                Observation::Struck => format!("struck-out text is published like any other: {places}; delete the text, or to retire a term, write yes under \"deprecated\""),
                Observation::Raised => format!("superscripts and subscripts are published as ordinary text: {places}; to keep one, type a character such as ² or ₂"),
                Observation::Indented => format!("indentation is not read as a hierarchy: {places}; to give one, add a column \"broader\", or use the columns \"Level 1\", \"Level 2\" and so on"),
                Observation::Converted => format!("some cells hold numbers or dates, and are read as text: {places}; if that is not what they show, format them as text"),
                Observation::Unprintable => format!("some cells hold control characters, which cannot be seen but are published: {places}; if they are not meant, type those cells again"),
                Observation::Placeholder => format!("some cells only say that there is no value, but are published as text: {places}; to publish nothing, leave them empty"),
                Observation::MergedAcross => format!("a value that is merged across columns counts only for the first: {places}; if it is meant for each, unmerge the cells and repeat it"),
                Observation::SetApart => format!("what stands apart from the table is read as part of it: {places}; if that is a remark or a legend, move it to another sheet"),
                Observation::ApostropheRemoved => format!("an apostrophe before =, +, - or @ is taken for a guard against formulas, and removed: {places}; to keep it, write two"),
                Observation::SwallowedRow => format!("a cell seems to hold other rows: {places}; look for a stray quotation mark"),
                Observation::OtherPropertyKept => format!("\"label\" and \"definition\" mean SKOS properties on a concept and RDFS ones on other terms, so the other kind is kept beside the new text: {places}; to remove it, add an empty column such as rdfs:label"),
                Observation::KeptAsText => format!("values that were published as text in a language stay so until they are edited: {places}; to retype them all, publish a whole sheet whose header states the type, as skos:notation^^string does"),
                Observation::LinkIgnored => format!("a cell's text is published, and not the address that it links to: {places}; if the address is meant, type it into the cell"),
                Observation::SeveralValues(header) => {
                    let separator = match &Vec::from_iter(self.separators.get(&header).into_iter().flatten())[..] {
                        [one] => format!("{one:?}"),
                        several => format!("{several:?}"),
                    };
                    let key = header_keys::key_for(&header);
                    format!("each cell under {header:?} is read as one value, though some seem to hold several: {places}; to split them, {}", wording(&Hint::SplitCells { key, separator }))
                }
            }
        })
    }
}
