//! Guesses the CSV dialect of a data file, such as which character separates its cells.

use crate::read::delimited::{CellSpan, Dialect, RecordEnd, TextEnd};

/// Chooses the separator that splits the start of a file into the most rows of equal width. A tie
/// goes to the separator that the file's extension suggests. A first line such as `sep=;`, which is
/// Excel's way to state the separator, overrides this choice.
pub fn dialect(start: &str, extension: &str) -> Dialect {
    let first_line = start.lines().next().unwrap_or_default();
    if let Some(stated) = Dialect::stated_by(first_line) {
        return stated;
    }
    let usual = if matches!(extension, "tsv" | "tab") { b'\t' } else { b',' };
    // A space is a candidate only if the first line looks like `"a" "b"`, which is how the R
    // language's `write.table` writes headers.
    let space = first_line.trim_matches('"').contains("\" \"").then_some(b' ');
    let separators = space.into_iter().chain([b'|', b',', b';', b'\t', usual]);
    let fit = |&separator: &u8| {
        let dialect = Dialect::with_separator(separator);
        let unquoted = dialect.fallback().map(|unquoted| even_rows(&unquoted, start));
        even_rows(&dialect, start).max(unquoted.unwrap_or_default())
    };
    Dialect::with_separator(separators.max_by_key(fit).unwrap_or(usual))
}

/// Whether a record is really several rows of unquoted text, which two stray quotation marks have
/// joined. The sign of this is that all lines of the record have the same number of separators.
pub fn joins_rows(dialect: &Dialect, record: &str, cells: &[CellSpan]) -> bool {
    let separators = |text: &str| text.bytes().filter(|&byte| byte == dialect.separator).count();
    let spans_rows = |cell: &CellSpan| {
        let text = &record[cell.range.clone()];
        cell.is_quoted && text.contains('\n') && separators(text) > 0
    };
    if dialect.fallback().is_none() || !cells.iter().any(spans_rows) {
        return false;
    }
    let mut widths = record.lines().filter(|line| !line.is_empty()).map(separators);
    widths.next().is_some_and(|first| widths.all(|width| width == first))
}

/// Scores how well a dialect fits `text`, by counting the rows that have the commonest number of
/// cells. Rows of one cell are left out. The score is 0 if there are more than ten rows and most
/// have one cell, because the separator is then probably just a character in the text of a single
/// column.
fn even_rows(dialect: &Dialect, mut text: &str) -> usize {
    let mut widths = Vec::new();
    let mut cells = Vec::new();
    while !text.is_empty()
        && let RecordEnd::Whole(length) = dialect.split(text, TextEnd::EndOfFile, &mut cells)
    {
        if !text[..length].trim().is_empty() {
            widths.push(cells.len());
        }
        text = &text[length..];
    }
    let is_one_column =
        widths.len() > 10 && widths.iter().filter(|&&w| w == 1).count() * 2 > widths.len();
    if is_one_column {
        return 0;
    }
    widths.retain(|&width| width > 1);
    widths.sort_unstable();
    widths.chunk_by(usize::eq).map(<[_]>::len).max().unwrap_or_default()
}
