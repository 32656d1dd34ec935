//! Reads CSV, TSV and similar text, whose cells are separated by `,`, `;`, `|` or tabs.

use super::grid::{Cell, Grid, SheetRow, with_line_feeds};
use crate::read::delimited::{Dialect, RecordEnd, TextEnd};

/// Returns one grid for each possible separator, so that the caller can choose among them. If the
/// text starts with Excel's `sep=` line, only the separator that it names is used.
pub fn read(text: &str) -> Vec<Grid> {
    let (first_line, rest) = text.split_once('\n').unwrap_or((text, ""));
    if let Some(dialect) = Dialect::stated_by(first_line) {
        return vec![grid(&with_line_feeds(rest), &dialect)];
    }
    let text = with_line_feeds(text);
    let dialects = [b',', b';', b'\t', b'|'].map(Dialect::with_separator);
    dialects.iter().map(|dialect| grid_or_unquoted(&text, dialect)).collect()
}

/// Splits text into a grid of cells. If its quoting is faulty and the `dialect` has a fallback
/// without quoting, the text is split again with quotation marks as ordinary characters. That
/// second grid is used if all its rows are equally wide, apart from one-cell title rows at the top.
fn grid_or_unquoted(text: &str, dialect: &Dialect) -> Grid {
    let quoted = grid(text, dialect);
    let Some(fallback) = dialect.fallback().filter(|_| quoted.fault.is_some()) else {
        return quoted;
    };
    let unquoted = grid(text, &fallback);
    let mut widths = unquoted.rows.iter().map(|row| row.cells.len()).skip_while(|&width| width < 2);
    let first = widths.next();
    if widths.all(|width| Some(width) == first) { unquoted } else { quoted }
}

fn grid(mut text: &str, dialect: &Dialect) -> Grid {
    let mut grid = Grid { name: char::from(dialect.separator).to_string(), ..Grid::default() };
    let mut spans = Vec::new();
    let mut number = 0;
    while !text.is_empty() {
        number += 1;
        let length = match dialect.split(text, TextEnd::EndOfFile, &mut spans) {
            RecordEnd::Whole(length) => length,
            RecordEnd::BadQuotation(length) => {
                let cause = "a cell opens with a quotation mark that does not close it; \
                             double the marks that belong to its text";
                grid.fault.get_or_insert_with(|| (number, cause.to_owned()));
                length
            }
            // Neither of these two results can occur, because the whole text is given and the
            // dialect has no limit on the number of cells.
            RecordEnd::Unfinished | RecordEnd::TooManyCells => break,
        };
        let (record, rest) = text.split_at(length);
        text = rest;
        // When the text is split without quoting, empty lines are skipped. They would make the rows
        // unequal in width, and `grid_or_unquoted` would then reject the grid.
        if dialect.quote.is_some() || record != "\n" {
            let cells = spans.iter().map(|span| Cell::new(&dialect.value(record, span))).collect();
            grid.rows.push(SheetRow { number, cells, is_hidden: false });
        }
    }
    grid
}
