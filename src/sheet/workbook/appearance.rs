//! How a sheet looks to a person, apart from the values of its cells: hidden rows, merged cells,
//! styles and hyperlinks. XLSX, XLS and ODS workbooks all use these types.

use crate::read::delimited::closing_quote;
use crate::sheet::grid::{Area, Breakage, Cell, Grid, Link, Origin, SheetRow, Style};
use std::ops::RangeInclusive;

/// The largest area that a sheet may cover, in cells. A grid is held in memory whole, so one stray
/// cell far from the rest could otherwise take all the memory.
const MOST_CELLS: usize = 50_000_000;

/// The formatting of one sheet, as it was found in an XLSX, XLS or ODS file. Rows and columns are
/// counted from 0.
#[derive(Default)]
pub struct Appearance {
    pub hidden_rows: Vec<RangeInclusive<usize>>,
    pub hidden_columns: Vec<RangeInclusive<usize>>,
    pub merged: Vec<Area>,
    features: Vec<(Area, Feature)>,
    /// The number of rows, as far as the last row that holds something.
    height: usize,
    /// The number of columns, as far as the last column that holds something.
    width: usize,
}

/// A fact about a cell that cannot be seen from its value.
pub enum Feature {
    Style(Style),
    /// The code of the value's format, such as `0.00%`.
    NumberFormat(String),
    /// The text that is shown for the value.
    ShownAs(String),
    Link(Link),
    /// The cell is a formula, and no result was saved with it.
    NotCalculated,
    /// The text that a `HYPERLINK` formula shows. It is used if no result was saved with the
    /// formula.
    FormulaText(String),
}

impl Appearance {
    pub fn add(&mut self, area: &Area, feature: Feature) {
        let says_nothing = match &feature {
            Feature::Style(style) => *style == Style::PLAIN,
            Feature::NumberFormat(code) => is_general(code),
            _ => false,
        };
        if !says_nothing {
            self.features.push((area.clone(), feature));
        }
    }

    /// Extends the sheet's known height and width to include an area whose cells hold something.
    pub fn cover(&mut self, area: &Area) {
        let rows = area.rows.end().saturating_add(1);
        let columns = area.columns.end().saturating_add(1);
        self.height = self.height.max(rows);
        self.width = self.width.max(columns);
    }

    /// Fails if the sheet is too large to hold in memory.
    pub fn admit(&self, name: &str) -> Result<(), String> {
        let Self { height: rows, width: columns, .. } = *self;
        if rows.saturating_mul(columns) > MOST_CELLS {
            return Err(format!(
                "the sheet {name:?} reaches to row {rows} and column {columns}; clear the stray cells"
            ));
        }
        Ok(())
    }

    /// Records the link of a cell whose formula calls `HYPERLINK`.
    pub fn add_formula(&mut self, row: usize, column: usize, formula: &str) {
        const CALL: &str = "HYPERLINK(";
        let Some(start) = formula.to_ascii_uppercase().find(CALL) else { return };
        let area = Area::of_cell(row, column);
        let is_whole_formula =
            formula[..start].trim_start_matches("of:").trim_matches(['=', ' ']).is_empty();
        let first = quoted_argument(&formula[start + CALL.len()..]).filter(|_| is_whole_formula);
        let Some((target, rest)) = first else {
            return self.add(&area, Feature::Link(Link::Unknown));
        };
        if let Some(link) = Link::to(&target) {
            self.add(&area, Feature::Link(link));
        }
        let text = if rest.is_empty() {
            Some(target)
        } else {
            quoted_argument(rest).filter(|(_, rest)| rest.is_empty()).map(|(text, _)| text)
        };
        if let Some(text) = text {
            self.add(&area, Feature::FormulaText(text));
        }
    }

    /// Builds a grid from a sheet's values in `rows` and from this formatting. The `rows` must
    /// start at the sheet's first row, even if that row is empty.
    pub fn applied_to(self, mut rows: Vec<SheetRow>) -> Grid {
        rows.extend(
            (rows.len() + 1..=self.height).map(|number| SheetRow { number, ..SheetRow::default() }),
        );
        for (area, feature) in &self.features {
            for row in within(&mut rows, &area.rows) {
                for column in area.columns.clone().take_while(|&column| column < self.width) {
                    feature.apply(row.cell_mut(column));
                }
            }
        }
        for hidden in &self.hidden_rows {
            within(&mut rows, hidden).for_each(|row| row.is_hidden = true);
        }
        self.merged.iter().for_each(|area| fill_merged(&mut rows, area));
        Grid { rows, hidden_columns: self.hidden_columns, merged: self.merged, ..Grid::default() }
    }
}

impl Feature {
    fn apply(&self, cell: &mut Cell) {
        let is_number = matches!(cell.origin, Origin::WholeNumber | Origin::Fraction);
        match self {
            Self::Style(style) => cell.style = cell.style.and(*style),
            Self::NumberFormat(code) if is_number && !shows_digits(code, &cell.text) => {
                cell.origin = Origin::Formatted
            }
            Self::ShownAs(shown) if is_number && !is_plain_form(shown, &cell.text) => {
                cell.origin = Origin::Formatted
            }
            Self::NumberFormat(code)
                if cell.origin == Origin::Date && hides_part_of_day(code)
                    || cell.origin == Origin::Text && alters_text(code) =>
            {
                cell.origin = Origin::Formatted;
            }
            Self::ShownAs(shown)
                if cell.origin == Origin::Date && is_part_of_day(shown)
                    || cell.origin == Origin::Text && !has_same_letters(shown, &cell.text) =>
            {
                cell.origin = Origin::Formatted;
            }
            Self::Link(link) => {
                let is_second = cell.link.as_deref().is_some_and(|first| first != link);
                cell.link = Some(Box::new(if is_second { Link::Unknown } else { link.clone() }));
            }
            Self::NotCalculated => cell.origin = Origin::Broken(Breakage::NotCalculated),
            Self::FormulaText(text)
                if cell.text.is_empty()
                    || cell.origin == Origin::Broken(Breakage::NotCalculated) =>
            {
                cell.text = Cell::new(text).text;
                cell.padded = Some(text.as_str().into());
                cell.origin = Origin::Text;
            }
            _ => {}
        }
    }
}

fn within<'a>(
    rows: &'a mut [SheetRow],
    range: &RangeInclusive<usize>,
) -> impl Iterator<Item = &'a mut SheetRow> + use<'a> {
    rows.iter_mut().take(range.end().saturating_add(1)).skip(*range.start())
}

/// Copies the value of a merged area into the area's first column in each of its rows, since the
/// value applies to all of them. The area's other cells are cleared, because they may hold old
/// values that nobody sees.
fn fill_merged(rows: &mut [SheetRow], area: &Area) {
    let first = *area.columns.start();
    let Some(value) = rows.get(*area.rows.start()).map(|row| row.cell(first).clone()) else {
        return;
    };
    for row in within(rows, &area.rows) {
        let covered = row.cells.iter_mut().take(area.columns.end().saturating_add(1)).skip(first);
        covered.for_each(|cell| *cell = Cell::default());
        if !value.text.is_empty() {
            *row.cell_mut(first) = value.clone();
        }
    }
}

/// Parses a quoted string at the start of a formula's arguments. Returns the string, and the text
/// after the `,`, `;` or `)` that follows it. Returns `None` if the first argument is anything
/// else.
fn quoted_argument(text: &str) -> Option<(String, &str)> {
    let quoted = text.trim_start().strip_prefix('"')?;
    let end = closing_quote(quoted.as_bytes(), 0, b'"')?;
    let rest = quoted[end + 1..].trim_start().strip_prefix([',', ';', ')'])?;
    Some((quoted[..end].replace("\"\"", "\""), rest.trim()))
}

fn is_general(code: &str) -> bool {
    ["general", "@", ""].iter().any(|general| code.eq_ignore_ascii_case(general))
}

/// Returns whether the number format `code`, such as `0.00` or `#,##0`, displays a number exactly
/// as the text `digits`, without padding, rounding or separators.
fn shows_digits(code: &str, digits: &str) -> bool {
    let (whole_code, fraction_code) = code.split_once('.').unwrap_or((code, ""));
    let (whole, fraction) = digits
        .trim_start_matches('-')
        .split_once('.')
        .unwrap_or((digits.trim_start_matches('-'), ""));
    let shows_whole = whole_code == "0" || whole_code == "#,##0" && whole.len() <= 3;
    shows_whole && fraction_code == "0".repeat(fraction.len())
}

/// Returns whether `shown`, the text that a spreadsheet displays for a number, is the same as the
/// number's plain `digits`. A decimal comma in place of a point still counts as the same, and so
/// does a long number that is rounded only to fit its column.
fn is_plain_form(shown: &str, digits: &str) -> bool {
    let shown = shown.replace(',', ".").replace('\u{2212}', "-");
    let is_rounded = || match (shown.parse::<f64>(), digits.parse::<f64>()) {
        (Ok(shown), Ok(value)) => (shown - value).abs() <= value.abs() * 1e-9,
        _ => false,
    };
    shown == digits || shown.len() < digits.len() && is_rounded()
}

/// Returns whether a date's format leaves out its year or its day, as `yyyy` and `d-mmm` do.
fn hides_part_of_day(code: &str) -> bool {
    // In a date's format code, the parts in quotation marks or square brackets are fixed text, a
    // colour or a locale. Their letters do not stand for parts of the date, so they are skipped.
    let letters: String =
        code.split(['"', '[', ']']).step_by(2).collect::<String>().to_ascii_lowercase();
    letters.contains('y') != letters.contains('d') && !letters.contains(['e', 'g'])
}

/// Returns whether the text that is shown for a date is too short to give its year, month and day.
fn is_part_of_day(shown: &str) -> bool {
    let parts = shown.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
    parts.count() < 3 && shown.bytes().filter(u8::is_ascii_digit).count() < 6
}

/// Returns whether a cell's format `code` hides its text, as `;;;` does, or adds to it, as
/// `"No. "@` does. In such a code, `@` stands for the cell's text.
fn alters_text(code: &str) -> bool {
    code == ";;;"
        || code.split(';').any(|section| {
            section.contains('@')
                && section.split('"').skip(1).step_by(2).any(|added| !added.trim().is_empty())
        })
}

fn has_same_letters(a: &str, b: &str) -> bool {
    a.split_whitespace().flat_map(str::chars).eq(b.split_whitespace().flat_map(str::chars))
}
