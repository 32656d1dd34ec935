//! Finds which columns of a successor table hold the old and the new terms.

use crate::read::ReadError;
use crate::sheet::Sheet;
use crate::sheet::grid::{Grid, SheetRow};

/// How many rows of titles and notes may stand above the header.
const ROWS_ABOVE_HEADER: usize = 10;

const OLD_WORDS: [&str; 8] =
    ["old", "obsolete", "former", "previous", "legacy", "original", "from", "subject"];
const NEW_WORDS: [&str; 9] = [
    "new",
    "successor",
    "successors",
    "replacement",
    "replaced",
    "superseded",
    "to",
    "target",
    "object",
];
/// The words that say in a header that its column identifies terms, the most exact first.
const TERM_WORDS: [&str; 12] = [
    "iri",
    "uri",
    "url",
    "curie",
    "id",
    "identifier",
    "code",
    "key",
    "term",
    "class",
    "concept",
    "name",
];

/// The columns of a successor table, by position, and the rows below its header.
pub struct Columns<'a> {
    pub old: Vec<usize>,
    pub new: Vec<usize>,
    /// SSSOM's `predicate_id` and `predicate_modifier`.
    pub predicate: Option<usize>,
    pub modifier: Option<usize>,
    /// The column in which a table from `verbarium replacements` marks a mere suggestion.
    pub relation: Option<usize>,
    /// The row of headers, if its words were recognised.
    pub header: Option<&'a SheetRow>,
    pub rows: &'a [SheetRow],
}

impl<'a> Columns<'a> {
    /// Finds the columns by their headers. Without known headers, a table of two columns has the
    /// old terms first.
    pub fn find(sheet: &'a Sheet) -> Result<Self, ReadError> {
        let mut found = found_in(sheet, Self::by_header);
        if found.is_empty() {
            found = found_in(sheet, Self::by_position);
        }
        if sheet.is_from_workbook()
            && let [(first, _), (second, _), ..] = &found[..]
        {
            let cause = format!(
                "its sheets {:?} and {:?} could both be the successor table; keep only one",
                first.name, second.name
            );
            return Err(ReadError::new(&sheet.file, cause));
        }
        let Some((grid, columns)) = found.into_iter().next() else {
            let cause = "it does not say which columns hold the old and the new terms; give them \
                         the headers \"old\" and \"new\"";
            return Err(ReadError::new(&sheet.file, cause));
        };
        match &grid.fault {
            Some((row, cause)) => Err(sheet.error(*row, cause)),
            None => Ok(columns),
        }
    }

    fn by_header(grid: &'a Grid) -> Option<Self> {
        let rows = below_comments(grid);
        rows.iter().take(ROWS_ABOVE_HEADER).enumerate().find_map(|(position, header)| {
            let named = |name: &str| {
                let mut cells = header.filled_cells();
                cells.find(|(_, text)| words_of(text) == words_of(name)).map(|(column, _)| column)
            };
            // Without a column for the target, one for the source may say where a row is from.
            let has_target = columns_with(header, &["target"]).is_some();
            let old = columns_with(header, &OLD_WORDS)
                .or_else(|| columns_with(header, &["source"]).filter(|_| has_target))
                .or_else(|| columns_with(header, &TERM_WORDS))
                .or_else(|| columns_with(header, &["source", "deprecated"]))?;
            let new = columns_with(header, &NEW_WORDS).filter(|new| *new != old)?;
            Some(Self {
                old,
                new,
                predicate: named("predicate_id"),
                modifier: named("predicate_modifier"),
                relation: named("relation"),
                header: Some(header),
                rows: &rows[position + 1..],
            })
        })
    }

    fn by_position(grid: &'a Grid) -> Option<Self> {
        let rows = below_comments(grid);
        let last_filled = |row: &SheetRow| row.filled_cells().last().map(|(column, _)| column);
        let has_two_columns = rows.iter().filter_map(last_filled).max() == Some(1);
        has_two_columns.then_some(Self {
            old: vec![0],
            new: vec![1],
            predicate: None,
            modifier: None,
            relation: None,
            header: None,
            rows,
        })
    }
}

/// Returns each of a sheet's grids in which `find` finds the columns, with those columns.
fn found_in<'a>(
    sheet: &'a Sheet,
    find: fn(&'a Grid) -> Option<Columns<'a>>,
) -> Vec<(&'a Grid, Columns<'a>)> {
    sheet.grids.iter().filter_map(|grid| Some((grid, find(grid)?))).collect()
}

/// Returns a grid's rows without the comments that SSSOM has above its table.
fn below_comments(grid: &Grid) -> &[SheetRow] {
    let is_comment = |row: &&SheetRow| row.texts().next().is_none_or(|text| text.starts_with('#'));
    &grid.rows[grid.rows.iter().take_while(is_comment).count()..]
}

/// Returns the columns whose headers have one of the `wanted` words, and otherwise only words that say
/// how terms are identified. So `Old IRI` has the word "old", but `Old label` and `oldKite` do not.
/// Of `New IRI` and `New name`, only the more exact is returned.
fn columns_with(header: &SheetRow, wanted: &[&str]) -> Option<Vec<usize>> {
    let mut fitting = Vec::new();
    for (column, text) in header.filled_cells() {
        let words = words_of(text);
        let is_among = |known: &[&str], word: &String| known.contains(&word.as_str());
        let is_expected = |word: &String| {
            is_among(wanted, word)
                || is_among(&TERM_WORDS, word)
                || word.len() == 1 && word.starts_with(|c: char| c.is_ascii_digit())
                || is_among(&["by", "is", "deprecated", "dcterms", "dct"], word)
        };
        if words.iter().any(|word| is_among(wanted, word)) && words.iter().all(is_expected) {
            let exactness =
                TERM_WORDS.iter().position(|term| words.iter().any(|word| word == term));
            fitting.push((exactness, column));
        }
    }
    let (best, _) = *fitting.iter().min()?;
    fitting.retain(|(exactness, _)| *exactness == best);
    Some(fitting.into_iter().map(|(_, column)| column).collect())
}

/// Splits a header into words in lower case, at punctuation and where a capital or a digit starts a word.
pub fn words_of(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in header.chars() {
        if (letter.is_uppercase() || letter.is_ascii_digit())
            && spaced.ends_with(char::is_lowercase)
        {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
