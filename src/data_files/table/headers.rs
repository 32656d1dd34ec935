//! Finds a table's row of headers, and the terms that they name.

use super::TableReading;
use super::header_match::HeaderNames;
use super::header_names;
use super::header_parts::{curie_without_colon, name_with_remark, term_with_label, term_with_mark};
use crate::data_files::cell::is_one_word;
use crate::data_files::edit::{self, Edit};
use crate::data_files::place::Place;
use crate::data_files::recognise::{Form, Mention, Mentioned, Recogniser, letters_and_digits};
use crate::data_files::uses::{BareNames, TablePart, Uses};
use crate::rdf::last_segment;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// A header needs this many letters and digits to be reported as a misspelt name. A shorter header
/// that resembles a name is more likely just another word.
const SHORTEST_MISSPELT_NAME: usize = 8;

/// The row that names the terms may have at most this many rows of human-readable headings above
/// it.
const MOST_ROWS_OF_HEADINGS: usize = 3;

/// One of the first rows of a table: its number, and the column and text of each cell that is not
/// empty.
#[derive(Default)]
pub(super) struct TopRow {
    pub number: usize,
    pub cells: Vec<(usize, String)>,
}

pub struct HeaderTerm {
    pub mention: Mention,
    /// Whether replacing the term would give two columns the same header.
    pub would_collide: bool,
    /// Where the term stands in the header, if the header has other text too, as
    /// `dwc:eventDate (UTC)` has.
    pub part: Option<Range<usize>>,
}

/// Returns the position of the row of headers among the top rows. Titles and comments may stand
/// above that row, and are recognised by having few cells.
pub(super) fn find_row(rows: &[TopRow], recogniser: &Recogniser<'_>) -> Option<usize> {
    let widest = rows.iter().map(|row| row.cells.len()).max()?;
    // A first column of row numbers often has no header. So if a row starts in the second column,
    // its empty first cell is counted in its width.
    let width = |row: &TopRow| {
        let (first_column, _) = row.cells[0];
        row.cells.len() + usize::from(first_column == 1)
    };
    let is_comment = |row: &TopRow| {
        let (_, first_text) = &row.cells[0];
        first_text.starts_with("# ")
    };
    let is_wide = |row: &TopRow| width(row) * 3 >= widest * 2 && !is_comment(row);
    let first_wide = rows.iter().position(is_wide).unwrap_or_default();
    let is_term = |text: &str| {
        !recogniser.holders_of(text).is_empty() || recogniser.identifier(text).is_some()
    };
    let names = |at: usize, is_name: &dyn Fn(&str) -> bool| {
        rows[at].cells.iter().filter(|(_, text)| is_name(text)).count()
    };
    // A data-entry template may have a row of human-readable headings, and the names of the terms
    // in a row below it. To avoid mistaking a row of data for that lower row, it must name more
    // than twice as many terms as any other row.
    let terms = Vec::from_iter((0..rows.len()).map(|at| names(at, &is_term)));
    let is_row_of_terms = |&at: &usize| {
        terms[at] * 2 > rows[at].cells.len().max(2)
            && (0..rows.len()).all(|other| other == at || terms[other] * 2 < terms[at])
    };
    let mut below = (first_wide + 1..rows.len() - 1).take(MOST_ROWS_OF_HEADINGS);
    below.find(is_row_of_terms).or_else(|| {
        let candidates =
            (0..=first_wide).filter(|&at| at == first_wide || rows[at].cells.len() > 1);
        candidates.max_by_key(|&at| names(at, &|text| !recogniser.holders_of(text).is_empty()))
    })
}

/// Returns the term that each header names, by its column.
///
/// Whether a header counts as a term's name depends on the other headers, so replacing one can
/// change how another is read. The headers are therefore read again with their deprecated terms
/// replaced, until that finds nothing more to replace.
pub(super) fn read(
    row: &TopRow,
    table: &TableReading<'_>,
    uses: &mut Uses<'_>,
) -> FxHashMap<usize, HeaderTerm> {
    let recogniser = uses.recogniser;
    let mut terms = read_once(row, table, uses);
    loop {
        let mended = |(column, text): &(usize, String)| {
            let new = terms.get(column).and_then(|term| term.replacement(text, recogniser));
            (*column, new.unwrap_or_else(|| text.clone()))
        };
        let mended = TopRow { number: row.number, cells: row.cells.iter().map(mended).collect() };
        if mended.cells == row.cells {
            return terms;
        }
        let mut again = read_once(&mended, table, &mut Uses::new(recogniser));
        let unchanged = row.cells.iter().zip(&mended.cells).filter(|(old, new)| old == new);
        let more = Vec::from_iter(unchanged.filter_map(|((column, text), _)| {
            let term = again.remove(column)?;
            term.replacement(text, recogniser).filter(|new| new != text).map(|_| (*column, term))
        }));
        if more.is_empty() {
            return terms;
        }
        for (column, term) in more {
            let list = term.mention.list;
            let earlier = terms.insert(column, term);
            if earlier.is_none_or(|known| known.mention.term().is_none()) {
                report_names(list, &[column], table, uses);
            }
        }
    }
}

impl HeaderTerm {
    fn replacement(&self, text: &str, recogniser: &Recogniser<'_>) -> Option<String> {
        let successor = recogniser.table.only_successor(self.mention.term()?)?;
        let range = self.part.clone().unwrap_or(0..text.len());
        let new = recogniser.respell(&text[range.clone()], &self.mention, successor);
        (!self.would_collide).then(|| edit::apply(text, &[Edit { range, text: new }]))
    }
}

fn report_names(list: usize, columns: &[usize], table: &TableReading<'_>, uses: &mut Uses<'_>) {
    let place =
        |&column: &usize| Place { row: Some(table.header_row), ..table.place_of_column(column) };
    uses.bare_names.push(BareNames {
        vocabulary: uses.recogniser.table.lists[list].name.clone(),
        found_in: TablePart::Headers,
        columns: columns.iter().map(place).collect(),
    });
}

fn read_once(
    row: &TopRow,
    table: &TableReading<'_>,
    uses: &mut Uses<'_>,
) -> FxHashMap<usize, HeaderTerm> {
    let recogniser = uses.recogniser;
    let mut mentions = Vec::new();
    let mut bare = Vec::new();
    let (ignored, cells): (Vec<_>, Vec<_>) =
        row.cells.iter().partition(|(column, _)| table.ignored_columns.contains(column));
    let mut parts = FxHashMap::default();
    for (column, text) in cells {
        if let Some((mention, part)) = term_with_mark(text, recogniser) {
            mentions.push((*column, mention));
            parts.insert(*column, part);
            continue;
        }
        let found = recogniser.identifier(text);
        let found = found.filter(|found| found.term().is_some() || is_one_word(text));
        match found.or_else(|| curie_without_colon(text, recogniser)) {
            Some(mention) => mentions.push((*column, mention)),
            None if let Some((mention, part)) = term_with_label(text, recogniser) => {
                mentions.push((*column, mention));
                parts.insert(*column, part);
            }
            None if let Some(part) = name_with_remark(text, recogniser) => {
                bare.push((*column, &text[part.clone()]));
                parts.insert(*column, part);
            }
            None => bare.push((*column, text.as_str())),
        }
    }
    let found = header_names::find(&bare, &table.of_part(), uses);
    for HeaderNames { list, terms, .. } in &found {
        let mut columns = Vec::new();
        for (column, _) in bare.extract_if(.., |(column, _)| terms.contains_key(column)) {
            mentions.push((column, Mention::bare(*list, Mentioned::Term(terms[&column]))));
            columns.push(column);
        }
        report_names(*list, &columns, table, uses);
    }
    for &HeaderNames { list, .. } in found.iter().filter(|names| names.is_main) {
        let names = Vec::from_iter(recogniser.folded_names_of(list));
        let misspelt = bare.extract_if(.., |(_, text)| is_misspelt(text, &names));
        let unknown = |text: &str| Mention::bare(list, Mentioned::Unknown(text.to_owned()));
        mentions.extend(misspelt.map(|(column, text)| (column, unknown(text))));
    }
    let ignored = ignored.iter().map(|(_, text)| text.as_str());
    let mut terms =
        with_collisions(mentions, bare.iter().map(|(_, text)| *text).chain(ignored), recogniser);
    terms.iter_mut().for_each(|(column, term)| term.part = parts.remove(column));
    terms
}

/// Whether a header matches one of `names` with at most one typing mistake, ignoring case and
/// punctuation. `names` must already be reduced to lower-case letters and digits. A header that
/// ends in a digit, such as `locality2`, never counts as misspelt.
fn is_misspelt(header: &str, names: &[&str]) -> bool {
    let header = letters_and_digits(header);
    let is_near = |name: &&str| {
        name.len().abs_diff(header.len()) <= 1 && strsim::osa_distance(name, &header) <= 1
    };
    header.len() >= SHORTEST_MISSPELT_NAME
        && !header.ends_with(|c: char| c.is_ascii_digit())
        && names.iter().any(is_near)
}

/// Returns the term in each column's header, with `would_collide` set if replacing the term by its
/// successor would give two columns the same header. `other_headers` are the headers that name no
/// term.
pub fn with_collisions(
    mentions: Vec<(usize, Mention)>,
    other_headers: impl IntoIterator<Item = impl AsRef<str>>,
    recogniser: &Recogniser<'_>,
) -> FxHashMap<usize, HeaderTerm> {
    let table = recogniser.table;
    let mut other_headers = FxHashSet::from_iter(
        other_headers.into_iter().map(|text| letters_and_digits(text.as_ref())),
    );
    let mut columns_of = FxHashMap::<&str, usize>::default();
    for (_, mention) in &mentions {
        match &mention.named {
            Mentioned::Term(term) => {
                let after = table.only_successor(*term).unwrap_or(&table.term(*term).iri);
                *columns_of.entry(after).or_default() += 1;
            }
            Mentioned::Unknown(name) if mention.form == Form::Bare => {
                other_headers.insert(letters_and_digits(name));
            }
            Mentioned::Unknown(_) => {}
        }
    }
    let collides = |successor: &str| {
        let spellings = [successor, last_segment(successor), &recogniser.short_form(successor)];
        columns_of[successor] > 1
            || spellings.iter().any(|text| other_headers.contains(&letters_and_digits(text)))
    };
    let header_term = |(column, mention): (usize, Mention)| {
        let successor = mention.term().and_then(|term| table.only_successor(term));
        let would_collide = successor.is_some_and(|iri| collides(iri));
        (column, HeaderTerm { mention, would_collide, part: None })
    };
    mentions.into_iter().map(header_term).collect()
}
