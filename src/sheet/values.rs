//! Reads the values in one cell.

use super::cell_text::{CellText, refuse_if_converted};
use super::columns::Column;
use super::former::Corrections;
use super::grid::{Cell, Origin};
use super::kinds::ValueKind;
use super::layout::TableRow;
use super::links::{self, LinkCell, LinkReader};
use super::observations::{self, Observation, Observations};
use super::{guard, header_keys, literals, marks, names, properties};
use crate::hint::Hint;
use crate::rdf::well_known::{DEPRECATED, TRUE};
use crate::rdf::{Dictionary, Id, is_forbidden_in_xml};
use oxigraph::model::vocab::xsd;

/// A cell with its place in the sheet.
#[derive(Clone, Copy)]
pub struct PlacedCell<'a> {
    pub row: TableRow<'a>,
    pub column: &'a Column,
    pub cell: &'a Cell,
    pub parts: Parts,
}

/// Which of a cell's values are read. A cell whose values [state their own kind](marks) is read once
/// for each kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parts {
    All,
    Unmarked,
    /// The values whose mark gives the expected kind.
    Marked,
    /// The cell has only marked values, so it counts as empty for its column's own kind.
    Nothing,
}

impl<'a> PlacedCell<'a> {
    pub fn new(row: TableRow<'a>, column: &'a Column) -> Self {
        Self { row, column, cell: column.cell(row.row), parts: Parts::All }
    }

    pub fn is_empty(self) -> bool {
        self.cell.text.is_empty() || self.parts == Parts::Nothing
    }

    /// Names the cell in a message.
    pub fn in_words(self) -> String {
        observations::place(self.row.place(), &self.column.header)
    }
}

/// What is known before a cell is read: its property, the kind of value to expect, and the
/// property's values in the last release. If the cell has the same text as one of those old values,
/// that value is kept unchanged.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    /// The subject of the cell's row.
    pub subject: Id,
    pub property: Id,
    pub kind: &'a ValueKind,
    /// The values in the last release that the cell's column replaces.
    pub stored: &'a [Id],
    /// The property's values in the last release whose type differs from `kind`. They are compared
    /// with the cell's text only if that text matches none of the values in `stored`.
    pub others: &'a [Id],
}

/// The text of one of the values in a cell.
struct CellPart<'a> {
    text: &'a str,
    /// Whether this value is the only one in its cell.
    is_whole_cell: bool,
}

pub struct ValueReader<'a> {
    pub dictionary: &'a mut Dictionary,
    pub links: LinkReader<'a>,
    pub observations: Observations,
    /// The place and the text of each cell that should name a term by its label, and names none.
    pub unlinked: Vec<(String, String)>,
}

/// Splits a cell's text at its column's separators. A separator inside round brackets does not
/// count, so that `wing (left, upper), tail` is two values.
pub fn split<'a>(text: &'a str, separators: &[String]) -> Vec<&'a str> {
    if separators.is_empty() {
        return vec![text];
    }
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for (at, c) in text.char_indices() {
        let separator = separators
            .iter()
            .filter(|separator| text[at..].starts_with(*separator))
            .max_by_key(|separator| separator.len());
        match (c, separator.filter(|_| depth == 0 && at >= start)) {
            (_, Some(separator)) => {
                parts.push(&text[start..at]);
                start = at + separator.len();
            }
            ('(', _) if text[at..].contains(')') => depth += 1,
            (')', _) => depth = depth.saturating_sub(1),
            // If a line break is one of the column's separators, it ends a value even inside
            // brackets. Otherwise one unclosed bracket would turn all the later lines into a single
            // value.
            ('\n', _) if separators.iter().any(|separator| separator == "\n") && at >= start => {
                parts.push(&text[start..at]);
                start = at + 1;
                depth = 0;
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts.into_iter().map(str::trim).filter(|part| !part.is_empty()).collect()
}

impl ValueReader<'_> {
    pub fn read(
        &mut self,
        placed: PlacedCell<'_>,
        expected: Expected<'_>,
    ) -> Result<Vec<Id>, String> {
        if let Origin::Broken(breakage) = placed.cell.origin {
            return Err(breakage.explain().to_owned());
        }
        if placed.is_empty() {
            return Ok(Vec::new());
        }
        let text = CellText::of(placed.cell).text;
        let parts = split(&text, &placed.column.separators);
        let mut values = Vec::new();
        for &written in &parts {
            let Some(part) = self.text_to_read(written, placed, expected.kind) else { continue };
            if let Some(by) = placed.column.by {
                values.extend(self.looked_up(part, by, placed, expected)?);
                continue;
            }
            let mut same = self.stored_as(part, placed, expected);
            if same.is_empty() && !expected.others.is_empty() {
                same =
                    self.stored_as(part, placed, Expected { stored: expected.others, ..expected });
                let link = self.links.targets.resolve(
                    self.dictionary,
                    expected.property,
                    names::without_label(part),
                );
                same.extend(link.ok().filter(|link| expected.others.contains(link)));
            }
            if same.is_empty() {
                self.refuse_markup(written, placed)?;
                let part = CellPart { text: part, is_whole_cell: parts.len() == 1 };
                values.extend(self.new_value(part, placed, expected)?);
            }
            let is_old_text = |&id: &Id| {
                self.dictionary.literal(id).is_some_and(|literal| literal.language().is_some())
            };
            if !matches!(expected.kind, ValueKind::Text(_)) && same.iter().any(is_old_text) {
                self.observations.add(Observation::KeptAsText, placed.in_words());
            }
            values.extend(same);
        }
        Ok(values)
    }

    /// Returns the text of one of a cell's values without any mark, or `None` if that value is read with
    /// those of another kind.
    fn text_to_read<'t>(
        &self,
        value: &'t str,
        placed: PlacedCell<'_>,
        kind: &ValueKind,
    ) -> Option<&'t str> {
        if placed.parts == Parts::All {
            return Some(value);
        }
        match marks::read(value, &placed.column.holds.kind, self.links.targets.names.prefixes) {
            Some(marked) => {
                (placed.parts == Parts::Marked && marked.kind == *kind).then_some(marked.text)
            }
            None => (placed.parts == Parts::Unmarked).then_some(value),
        }
    }

    /// Fails if a new value is several marked values, or is written in Turtle's brackets.
    fn refuse_markup(&self, value: &str, placed: PlacedCell<'_>) -> Result<(), String> {
        let names = self.links.targets.names;
        if !Corrections::under(names.settings).reads_marked_values() {
            return Ok(());
        }
        if marks::is_turtle(value, names.prefixes) {
            return Err(format!(
                "{value:?} is a blank node or a list in Turtle, which a sheet cannot give; publish RDF instead, or if it is text, write it as \"…\"@{}",
                names.settings.language
            ));
        }
        let may_be_several = placed.parts == Parts::Marked && !value.starts_with('"');
        let Some(separator) = marks::separator_in(value).filter(|_| may_be_several) else {
            return Ok(());
        };
        let key = header_keys::key_for(&placed.column.header);
        let advice =
            (self.links.wording)(&Hint::SplitCells { key, separator: format!("{separator:?}") });
        Err(format!("{value:?} seems to be in several languages; repeat the column, or {advice}"))
    }

    /// Reads a value that names a term by its label, or by its value of another property.
    fn looked_up(
        &mut self,
        text: &str,
        by: [Id; 2],
        placed: PlacedCell<'_>,
        expected: Expected<'_>,
    ) -> Result<Option<Id>, String> {
        let cell = LinkCell {
            property: expected.property,
            header: &placed.column.header,
            text,
            hyperlink: None,
        };
        let found = self.links.look_up(self.dictionary, &cell, by, expected.subject)?;
        let entry = (placed.in_words(), text.to_owned());
        if found.is_none() && !self.unlinked.contains(&entry) {
            self.unlinked.push(entry);
        }
        Ok(found)
    }

    fn is_flag(placed: PlacedCell<'_>, expected: Expected<'_>) -> bool {
        expected.kind.has_type(xsd::BOOLEAN)
            || expected.property == DEPRECATED && !placed.column.holds.is_explicit
    }

    /// Finds the values of the last release that a cell's text matches, so that they can be kept
    /// unchanged. The match is loose, because a cell loses surrounding white space and the kind of
    /// its line endings. A workbook also writes truth values differently, and omits a time of
    /// midnight.
    fn stored_as(&self, text: &str, placed: PlacedCell<'_>, expected: Expected<'_>) -> Vec<Id> {
        let truth = literals::boolean(text).filter(|_| Self::is_flag(placed, expected));
        let stored = |is_same: &dyn Fn(&str) -> bool| -> Vec<Id> {
            expected
                .stored
                .iter()
                .copied()
                .filter(|&id| is_same(&Cell::new(self.dictionary.text(id)).text))
                .collect()
        };
        let same = stored(&|stored| {
            stored == text || truth.is_some() && literals::boolean(stored) == truth
        });
        match placed.cell.origin {
            Origin::Boolean if same.is_empty() => {
                stored(&|stored| stored.eq_ignore_ascii_case(text))
            }
            // When LibreOffice saves a workbook, it drops the characters that XML cannot hold. It
            // also drops the tabs from a cell of several lines.
            Origin::Text if same.is_empty() => stored(&|stored| {
                let is_dropped = |c| is_forbidden_in_xml(c) || c == '\t' && stored.contains('\n');
                stored.replace(is_dropped, "").trim() == text
            }),
            Origin::Date if same.is_empty() => {
                stored(&|stored| stored.strip_suffix("T00:00:00") == Some(text))
            }
            _ => same,
        }
    }

    /// Makes a value from a cell's text that matches no value of the last release. Returns `None`
    /// for "no" under `owl:deprecated`, because a term that is in use gets no such statement.
    fn new_value(
        &mut self,
        part: CellPart<'_>,
        placed: PlacedCell<'_>,
        expected: Expected<'_>,
    ) -> Result<Option<Id>, String> {
        let CellPart { text, is_whole_cell } = part;
        let Expected { property, kind, stored, .. } = expected;
        let PlacedCell { cell, column, .. } = placed;
        if property == DEPRECATED && Self::is_flag(placed, expected) {
            // In a column that also gives a note, any text is the reason for deprecating the term.
            let truth = literals::boolean(text).or(column.has_other_property.then_some(true));
            let truth = truth.ok_or_else(|| format!("{text:?} is neither yes nor no"))?;
            return Ok(truth.then_some(TRUE));
        }
        let value = match kind {
            ValueKind::Iri => {
                refuse_if_converted(cell)?;
                let hyperlink = if is_whole_cell { cell.link.as_deref() } else { None };
                self.links.read(
                    self.dictionary,
                    &LinkCell { property, header: &column.header, text, hyperlink },
                    stored,
                )?
            }
            _ if column.holds.takes_any_date
                && !kind.is_text()
                && placed.parts != Parts::Marked =>
            {
                literals::any_date(self.dictionary, text, cell.origin)?
            }
            _ => literals::read(self.dictionary, kind, text, cell.origin)?,
        };
        if !stored.contains(&value) && column.constant.is_none() && is_whole_cell {
            self.observe(value, placed, expected);
        }
        Ok(Some(value))
    }

    /// Records the possible mistakes in a cell's new value, such as an invisible character or an
    /// ignored hyperlink, so that the sheet's author can be told.
    fn observe(&mut self, value: Id, placed: PlacedCell<'_>, expected: Expected<'_>) {
        let PlacedCell { row, column, cell, .. } = placed;
        let text = self.dictionary.text(value);
        let place = || placed.in_words();
        // Spreadsheet programs take `Esche@de` for an e-mail address, and link it.
        if links::leads_elsewhere(cell, text) && placed.parts != Parts::Marked {
            self.observations.add(Observation::LinkIgnored, place());
        }
        if !expected.kind.is_text() {
            return;
        }
        if matches!(cell.origin, Origin::Fraction | Origin::Date | Origin::Boolean) {
            self.observations.add(Observation::Converted, format!("{text:?} in {}", place()));
        }
        // A label or a code may well be `NA`.
        let is_prose = matches!(expected.kind, ValueKind::Text(_)) && !column.is_label();
        if is_prose && names::is_placeholder(text) {
            self.observations.add(Observation::Placeholder, format!("{text:?} in {}", place()));
        }
        if text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')) {
            self.observations.add(Observation::Unprintable, place());
        }
        if cell.text.len() > text.len() && guard::unguard(&cell.text) == text {
            self.observations.add(Observation::ApostropheRemoved, place());
        }
        let looks_like_row = |line: &str| {
            line.split_once([',', ';']).is_some_and(|(name, rest)| {
                !name.contains([' ', ':']) && rest.starts_with(char::is_alphanumeric)
            })
        };
        if cell.origin == Origin::Untyped && text.lines().skip(1).any(looks_like_row) {
            self.observations.add(Observation::SwallowedRow, place());
        }
        // A `|` always suggests that the cell holds several values. A comma, a semicolon or a line
        // break also occurs in ordinary sentences, so it suggests that only for a property whose
        // values are short, such as synonyms.
        let is_list = || properties::is_list_of_words(self.dictionary.text(expected.property));
        let separator = ["|", ";", "\n", ","]
            .into_iter()
            .find(|&separator| text.contains(separator) && (separator == "|" || is_list()));
        if let Some(separator) =
            separator.filter(|separator| !column.separators.iter().any(|set| set == separator))
        {
            self.observations.add_several_values(column, row.place(), separator);
        }
    }
}
